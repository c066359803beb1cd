import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import {
  bindMigrationAwareSqlAdapterFactory,
  type SqlMigrationAwareDriverAdapterFactory,
} from '@prisma/driver-adapter-utils';
import * as bindings from '@prisma/schema-engine-wasm/schema_engine_bg';
import { messageOf, SetupError } from '../../model/errors.js';
import { sharedByCopies } from '../../model/shared-state.js';

/** The bindings can serve only one instance of the engine. */
const loadedBindings = sharedByCopies('schemaEngines', () => new WeakSet<object>());

/** Prisma's WebAssembly schema engine, so that no native binary has to be downloaded. */
function load(): void {
  if (loadedBindings.has(bindings.SchemaEngine)) return;
  const folder = dirname(createRequire(import.meta.url).resolve('@prisma/schema-engine-wasm'));
  const module = new WebAssembly.Module(readFileSync(join(folder, 'schema_engine_bg.wasm')));
  const { exports } = new WebAssembly.Instance(module, {
    './schema_engine_bg.js': bindings as unknown as WebAssembly.ModuleImports,
  });
  (bindings as unknown as { __wbg_set_wasm(exports: unknown): void }).__wbg_set_wasm(exports);
  (exports.__wbindgen_start as () => void)();
  loadedBindings.add(bindings.SchemaEngine);
}

/** These changes lose nothing: they either fit the data or fail. */
const HARMLESS = /^A unique constraint covering/;

export async function openSchemaEngine(
  factory: SqlMigrationAwareDriverAdapterFactory,
  schema: string,
): Promise<bindings.SchemaEngine> {
  load();
  const bound = bindMigrationAwareSqlAdapterFactory(factory);
  return bindings.SchemaEngine.new({ datamodels: [['schema.prisma', schema]] }, () => undefined, bound);
}

/** Brings the tables in line with the schema. Returns the reasons why it cannot without losing data, if any. */
export async function pushSchema(factory: SqlMigrationAwareDriverAdapterFactory, schema: string): Promise<string[]> {
  const engine = await openSchemaEngine(factory, schema);
  const push = (force: boolean): ReturnType<typeof engine.schemaPush> =>
    engine.schemaPush({
      force,
      schema: { files: [{ path: 'schema.prisma', content: schema }] },
      filters: { externalTables: [], externalEnums: [] },
    });
  try {
    const { warnings, unexecutable } = await push(false);
    const reasons = [...unexecutable, ...warnings.filter((warning) => !HARMLESS.test(warning))];
    if (reasons.length === 0 && warnings.length > 0) await push(true);
    return reasons;
  } catch (error) {
    // The engine appends a numbered trace of its own source.
    throw new SetupError(
      messageOf(error)
        .split(/\n\s*0: /)[0]!
        .trim(),
    );
  } finally {
    engine.free();
  }
}
