import { PGlite } from '@electric-sql/pglite';
import { PrismaPGlite } from 'pglite-prisma-adapter';
import { sequenceNameOf, usesDatabaseSequence } from '../../model/sequences.js';
import type { Column, Table } from '../../model/types.js';
import { overriding } from '../prisma/overriding.js';
import { loadExtensions } from './extensions.js';
import { quoted, type Store, type StoreOptions } from './store.js';
import { type GeneratedVector, generatedVectors, withoutVectors } from './text-vectors.js';

export async function openPglite({ model, path, extensions, notify }: StoreOptions): Promise<Store> {
  const database = await PGlite.create({ dataDir: path, extensions: await loadExtensions(extensions) });
  await database.exec("SET TimeZone = 'UTC'");
  const factory = new PrismaPGlite(database);
  const adapter = await factory.connect();

  const vectors = generatedVectors(model);

  async function migrate(schema: string): Promise<string[]> {
    const { pushSchema } = await import('./schema-engine.js');
    await database.exec('BEGIN');
    try {
      for (const name of extensions) await database.exec(`CREATE EXTENSION IF NOT EXISTS ${quoted(name)} CASCADE`);
      const portable = await withKnownTypes(
        database,
        withoutVectors(schema, vectors)
          .replace(/^extensions\s*=.*$/m, '')
          .replace('"postgresqlExtensions"', '"views"'),
        notify,
      );
      const { rows } = await database.query<{ name: string }>(
        "SELECT format('%I.%I', schemaname, viewname) AS name FROM pg_views WHERE definition ~* 'WHERE false;$'",
      );
      for (const { name } of rows) await database.exec(`DROP VIEW ${name}`);
      for (const { drop } of (await database.query<{ drop: string }>(GENERATED_VECTORS)).rows) {
        await database.exec(drop);
      }
      // The adapter does not wait for a script, so it would lose the script's error.
      const waiting = overriding(adapter, {
        executeScript: async (script) => void (await database.exec(script)),
      });
      const reasons = await pushSchema(overriding(factory, { connect: () => Promise.resolve(waiting) }), portable);
      if (reasons.length === 0) {
        for (const view of model.tables.filter(({ kind }) => kind === 'view')) await database.exec(emptyView(view));
        for (const vector of vectors) await database.exec(addVector(vector));
      }
      await database.exec(reasons.length === 0 ? 'COMMIT' : 'ROLLBACK');
      return reasons;
    } catch (error) {
      await database.exec('ROLLBACK');
      throw error;
    }
  }
  const sequences = model.tables.flatMap(({ columns }) => columns).filter(usesDatabaseSequence);
  const createSequences = async (): Promise<void> => {
    for (const column of sequences) {
      await database.exec(`CREATE SEQUENCE IF NOT EXISTS ${qualified(sequenceNameOf(column))}`);
    }
  };
  return { adapter, migrate, createSequences, close: () => database.close() };
}

/** The API never reads an Unsupported column, so text can stand in for a type that only the user's server has. */
async function withKnownTypes(database: PGlite, schema: string, notify: StoreOptions['notify']): Promise<string> {
  for (const [whole, type] of new Map(
    [...schema.matchAll(/Unsupported\("([^"\\(]+)[^"]*"\)/g)].map((match) => [match[0], match[1]!]),
  )) {
    const { rows } = await database.query<{ known: boolean }>('SELECT to_regtype($1) IS NOT NULL AS known', [type]);
    if (rows[0]!.known) continue;
    notify(`The embedded database lacks the type ${type}, so such columns are text there.`);
    schema = schema.replaceAll(whole, 'Unsupported("text")');
  }
  return schema;
}

function qualified({ schema, dbName }: { schema?: string; dbName: string }): string {
  return (schema ? `${quoted(schema)}.` : '') + quoted(dbName);
}

const GENERATED_VECTORS =
  "SELECT format('ALTER TABLE %s DROP COLUMN %I', attrelid::regclass, attname) AS drop FROM pg_attribute WHERE attgenerated = 's' AND atttypid = 'tsvector'::regtype";

function addVector({ table, dbName, defaultSql }: GeneratedVector): string {
  return `ALTER TABLE ${qualified(table)} ADD COLUMN ${quoted(dbName)} tsvector GENERATED ALWAYS AS (${defaultSql}) STORED;
    CREATE INDEX ON ${qualified(table)} USING gin (${quoted(dbName)})`;
}

const TYPES: Record<string, string> = {
  String: 'text',
  Int: 'int4',
  Float: 'float8',
  DateTime: 'timestamp',
  Json: 'jsonb',
  Bytes: 'bytea',
};

function typeOf({ kind, native, enum: values, list }: Column): string {
  const own = native && ['Uuid', 'Citext', 'Inet', 'Timestamptz'].includes(native.name) ? native.name : undefined;
  return (values ? qualified(values) : (own ?? TYPES[kind] ?? kind)) + (list ? '[]' : '');
}

/** A schema does not hold a view's query, so the view is made with its columns and no rows. */
function emptyView(view: Table): string {
  const columns = view.columns.map((column) => `NULL::${typeOf(column)} AS ${quoted(column.dbName)}`);
  const schema = view.schema ? `CREATE SCHEMA IF NOT EXISTS ${quoted(view.schema)};` : '';
  return `${schema} CREATE VIEW ${qualified(view)} AS SELECT ${columns.join(', ')} WHERE false`;
}
