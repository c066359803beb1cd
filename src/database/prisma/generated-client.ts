import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir, tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { SetupError } from '../../model/errors.js';
import type { Model } from '../../model/types.js';
import type { Client } from '../types.js';
import { clientSchema, runPrismaGenerate } from './prisma-generate.js';
import type { ClientFactory } from './shared-transaction.js';

const require = createRequire(import.meta.url);

/** Generates Prisma Client for the schema, unless it is cached. Its code is loaded when a client is first made. */
export async function generateClient(model: Model, notify: (message: string) => void): Promise<ClientFactory> {
  const schema = clientSchema(model);
  const runtime = require.resolve('@prisma/client/runtime/client');
  const { version } = require('@prisma/client/package.json') as { version: string };
  const name = createHash('sha256').update([version, runtime, schema].join('\0')).digest('hex').slice(0, 24);
  const project = existsSync('node_modules') ? [resolve('node_modules')] : [];
  const caches = [...project, homedir()].map((parent) => join(parent, '.cache', 'edgewright'));

  let folder = caches.map((cache) => join(cache, name)).find(existsSync);
  if (!folder) {
    const cache = caches.find(isWritable);
    const parent = cache ?? temporaryFolder();
    notify(
      `Generating Prisma Client for this schema. ${cache ? 'Later starts reuse it.' : `No cache can be written, so this happens at every start. ${BUILD_ADVICE}`}`,
    );
    folder = join(parent, name);
    save((await runPrismaGenerate(schema, parent)).code, runtime, folder);
  }
  return (adapter) => {
    const { PrismaClient } = require(join(folder, 'index.js')) as { PrismaClient: new (options: object) => Client };
    return new PrismaClient({ adapter });
  };
}

const BUILD_ADVICE = 'Run edgewright build ahead of time, and serve with edgewright/runtime.';

function isWritable(folder: string): boolean {
  try {
    mkdirSync(folder, { recursive: true });
    rmSync(mkdtempSync(join(folder, 'probe-')), { recursive: true });
    return true;
  } catch {
    return false;
  }
}

function temporaryFolder(): string {
  if (!isWritable(tmpdir())) {
    throw new SetupError(`Prisma Client has to be generated, and no folder can be written for it. ${BUILD_ADVICE}`);
  }
  const folder = mkdtempSync(join(tmpdir(), 'edgewright-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/**
 * Keeps only the schema's own code, and points it at the installed runtime rather than an 8 MB copy. It works in a
 * folder of its own and renames that at the end, so that two processes can start at once.
 */
function save(code: string, runtime: string, folder: string): void {
  const provider = /"activeProvider": "(\w+)"/.exec(code)![1];
  const compiler = join(dirname(runtime), `query_compiler_fast_bg.${provider}`);
  const forward = (target: string): string => `module.exports = require(${JSON.stringify(target)});\n`;
  const files = {
    'index.js': code,
    'package.json': '{"type": "commonjs"}\n',
    'runtime/client.js': forward(runtime),
    'query_compiler_fast_bg.js': forward(`${compiler}.js`),
    'query_compiler_fast_bg.wasm-base64.js': forward(`${compiler}.wasm-base64.js`),
  };
  const work = mkdtempSync(`${folder}-`);
  try {
    mkdirSync(join(work, 'runtime'));
    for (const [name, text] of Object.entries(files)) writeFileSync(join(work, name), text);
    renameSync(work, folder);
  } catch (error) {
    if (!existsSync(folder)) throw error;
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}
