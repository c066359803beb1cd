import { spawn } from 'node:child_process';
import { cpSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { clientFor } from '../support/api.js';
import { newDatabase, postgresUrl, runSql } from '../support/databases.js';
import { codeIn, sectionsOf } from '../support/docs.js';
import { onExit, tempFolder } from '../support/files.js';
import { install, pack, sh } from '../support/package.js';
import { freePort } from '../support/postgres-cluster.js';

const HOSTS = 'graphql@16 next@16 react@19 react-dom@19 express@5 fastify@5 esbuild relay-compiler@20 relay-runtime@20';
const TRACING = '@envelop/opentelemetry@9 @opentelemetry/api@1 @opentelemetry/sdk-trace-node@2';
const TYPES = 'typescript@5 @types/node@20 @types/react@19 @types/express@5';

describe.skipIf(!process.env.TEST_PACKAGE || !postgresUrl)('a built model', { timeout: 600_000 }, () => {
  const project = tempFolder({ 'package.json': '{"private": true}' });
  const npx = (line: string) => sh(project, 'npx', ...line.split(' '));
  let url: string;
  let nextId = 0;

  beforeAll(async () => {
    cpSync('test/fixtures/hosts', project, { recursive: true });
    await install(project, await pack(), ...`${HOSTS} ${TRACING} ${TYPES}`.split(' '));
    await npx('edgewright build');
    url = (await newDatabase(join(project, 'schema.prisma'), 'postgres')).url!;
  }, 600_000);

  /** Starts a server, sends it a mutation and a query, and gives its address. */
  async function serves(cwd: string, ...args: string[]) {
    const PORT = String(await freePort());
    const env = { PATH: process.env.PATH, DATABASE_URL: url, PORT, HOSTNAME: '127.0.0.1', LOG_LEVEL: 'warn' };
    const server = spawn(process.execPath, args, { cwd, env, stdio: ['ignore', 'ignore', 'inherit'] });
    onExit(() => server.kill('SIGKILL'));
    const address = `http://127.0.0.1:${PORT}/api/graphql`;
    const api = clientFor(fetch, address);
    await expect
      .poll(() => api.request('{ __typename }'), { timeout: 30_000 })
      .toEqual({ data: { __typename: 'Query' } });
    const id = ++nextId;
    await api.mutate(`createBook(data: {id: ${id}, title: "t"}) { __typename }`);
    expect(await api.data(`{ book(id: ${id}) { title } }`)).toEqual({ book: { title: 't' } });
    expect(await runSql(url, `SELECT FROM "Book" WHERE id = ${id}`)).toHaveLength(1);
    return address;
  }

  test('is served by Next.js, from its standalone output alone', async () => {
    writeFileSync(join(project, 'next.config.mjs'), "export default { output: 'standalone' };");
    await npx('next build');
    const copy = tempFolder();
    cpSync(join(project, '.next/standalone'), copy, { recursive: true, verbatimSymlinks: true });
    await serves(copy, 'server.js');
  });

  test('is served by one file of 10 MB at most, with no right to write or to start a process', async () => {
    const folder = tempFolder();
    const file = join(folder, 'server.cjs');
    await sh(
      project,
      'npx',
      'esbuild',
      'servers/single.ts',
      '--bundle',
      '--minify',
      '--platform=node',
      `--outfile=${file}`,
    );
    expect(statSync(file).size).toBeLessThan(10_000_000);
    const permission = process.allowedNodeEnvironmentFlags.has('--permission')
      ? '--permission'
      : '--experimental-permission';
    await serves(folder, permission, `--allow-fs-read=${file}`, file);
  });

  test.each(['express', 'fastify'])('is served by %s, in a CommonJS TypeScript project', async (host) => {
    const flags = '--strict --skipLibCheck --esModuleInterop --module commonjs --target es2022';
    await npx(`tsc servers/${host}.ts servers/single.ts ${flags}`);
    await serves(project, `servers/${host}.js`);
  });

  test("gives a span for an operation, with its SQL, by the docs' OpenTelemetry recipe", async () => {
    const [recipe] = codeIn(sectionsOf('docs/guides/hosting.md')['Trace with OpenTelemetry'], 'js');
    writeFileSync(join(project, 'traced.mjs'), recipe);
    const spans = JSON.parse(await sh(project, process.execPath, 'trace.mjs', url));
    expect(spans).toEqual([{ name: 'query.Books', statements: [expect.stringMatching(/^SELECT .*"Book"/)] }]);
  });

  test('is paged and added to by Relay', async () => {
    await npx('edgewright schema --out schema.graphql');
    const settings = JSON.parse(await npx('edgewright schema --cache relay'));
    writeFileSync(
      join(project, 'relay.config.json'),
      JSON.stringify({ ...settings, language: 'javascript', eagerEsModules: true }),
    );
    await npx('relay-compiler');
    await runSql(
      url,
      `INSERT INTO "Shelf" VALUES (1); INSERT INTO "Book" SELECT n, n FROM generate_series(11, 14) AS n; INSERT INTO "_BookToShelf" VALUES (11, 1), (12, 1), (13, 1)`,
    );
    await npx('esbuild servers/single.ts --bundle --platform=node --outfile=relay-server.cjs');
    await npx('esbuild src/shelf.js --bundle --platform=node --format=esm --packages=external --outfile=shelf.mjs');
    const seen = await sh(project, process.execPath, 'shelf.mjs', await serves(project, 'relay-server.cjs'));
    expect(JSON.parse(seen).map(String)).toEqual(['11,12', '11,12,13', '11,12,13,14']);
  });
});
