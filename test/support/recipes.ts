import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join, resolve } from 'node:path';
import { SignJWT } from 'jose';
import { vi } from 'vitest';
import { seed } from '../../prisma/seed.js';
import type { ApiOptions } from '../../src/index.js';
import { clientFor, type Json, start } from './api.js';
import { run } from './cli.js';
import { pgliteFolder } from './databases.js';
import { blocksIn } from './docs.js';
import { onExit } from './files.js';

// Runs the code blocks of docs/guides/other-servers.md. A block imports this file in place of `edgewright`.

export { jwtVerifier } from '../../src/index.js';

export const JWT_SECRET = 'a secret that only these tests ever use';

/** The code blocks under a heading, up to the next heading. */
export function blocksUnder(heading: string) {
  const sections = readFileSync('docs/guides/other-servers.md', 'utf8').split(/^#+ /m);
  const section = sections.find((text) => text.startsWith(`${heading}\n`))!;
  return blocksIn(section).map(({ code }) => code);
}

/** Makes a change that the page describes in words. */
export function replaced(code: string, text: string, replacement: string) {
  if (!code.includes(text)) throw new Error(`The example no longer has ${text}.`);
  return code.replace(text, replacement);
}

let added: ApiOptions = {};

/** Gives the block's API a seeded database, and the means to watch its statements. */
export async function createApi(options: ApiOptions) {
  const api = await start({ ...options, ...added, dataDir: await pgliteFolder() });
  await seed!(api.prisma);
  await api.prisma.book.create({ data: { title: 'Draft' } });
  return api;
}

/** The id of the one book that has no year. */
export const DRAFT = 5;

/** Inside the package, where imports find it and its dependencies by name. */
function scratchFolder() {
  mkdirSync('.scratch', { recursive: true });
  const folder = mkdtempSync(resolve('.scratch/recipe-'));
  onExit(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** Compiles these files as one strict program, and gives the first line of each error. */
export async function typeErrorsIn(files: Record<string, string>) {
  const cwd = scratchFolder();
  for (const [name, code] of Object.entries(files)) writeFileSync(join(cwd, name), code);
  const flags = '--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --target es2023 --types node';
  const node = [resolve('node_modules/typescript/bin/tsc')];
  const { stdout } = await run([...flags.split(' '), ...Object.keys(files)], { cwd, node });
  return stdout.match(/^\S.*/gm) ?? [];
}

/** Runs a block, and gives the values of these names in it. `options` are added to those of its API. */
export async function runBlock(
  code: string,
  names: string[],
  options: ApiOptions = {},
  env: Record<string, string | undefined> = {},
): Promise<Json> {
  const file = join(scratchFolder(), 'block.ts');
  const program = code.replace("from 'edgewright'", "from '../../test/support/recipes.js'");
  writeFileSync(file, `${program}\nexport default { ${names.join()} };`);
  added = options;
  for (const [name, value] of Object.entries({ JWT_SECRET, PORT: '0', ...env })) vi.stubEnv(name, value);
  try {
    return (await import(file)).default;
  } finally {
    vi.unstubAllEnvs();
  }
}

/** The address of a server that was told to listen. It is closed when the test file ends. */
export async function addressOf(server: Server) {
  onExit(() => server.close().closeAllConnections());
  if (!server.listening) await once(server, 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/graphql`;
}

const token = await new SignJWT({ staff: true }).setProtectedHeader({ alg: 'HS256' }).sign(Buffer.from(JWT_SECRET));
export const STAFF = { authorization: `Bearer ${token}` };

export const callersAt = (url: string) => ({ visitor: clientFor(fetch, url), staff: clientFor(fetch, url, STAFF) });
