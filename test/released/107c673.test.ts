import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { buildSchema, findBreakingChanges } from 'graphql';
import { expect, test } from 'vitest';
import example from '../../prisma/edgewright.config.js';
import * as edgewright from '../../src/index.js';
import * as runtime from '../../src/runtime.js';
import { OPTION_NAMES } from '../../src/server/options.js';
import { type Json, start } from '../support/api.js';
import { run, serveCli } from '../support/cli.js';
import { newDatabase, postgresUrl, schemaFile } from '../support/databases.js';
import { tempFolder } from '../support/files.js';

const FOLDER = 'test/released/107c673';
const read = (name: string) => readFileSync(`${FOLDER}/${name}`, 'utf8');
const ANSWER = JSON.parse(read('answer.json'));

function storedDatabase() {
  const dataDir = tempFolder();
  const input = brotliDecompressSync(readFileSync(`${FOLDER}/sqlite.tar.br`));
  execFileSync('tar', ['-xf', '-', '-C', dataDir], { input });
  return dataDir;
}

/** Serves the release's build with today's package, in a process of its own. */
function serveBuilt(provider: string, url: string) {
  const cwd = tempFolder({
    'main.mjs': `import { createServer } from 'node:http';
      import { createApi } from 'edgewright/runtime';
      import { model } from './built/index.js';
      const server = createServer((await createApi({ model })).yoga);
      server.listen(0, '127.0.0.1', () => console.log('http://127.0.0.1:' + server.address().port + '/graphql'));`,
  });
  cpSync(`${FOLDER}/built/${provider}`, join(cwd, 'built'), { recursive: true });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(resolve('.'), join(cwd, 'node_modules/edgewright'), 'junction');
  return serveCli([], { cwd, node: ['main.mjs'], isProgram: true, env: { DATABASE_URL: url } });
}

test("its example's schema has no breaking change", async () => {
  const today = buildSchema(await edgewright.printSchema({ ...example, schema: 'prisma' }));
  expect(findBreakingChanges(buildSchema(read('example.graphql')), today)).toEqual([]);
});

test('the exports, options and flags that it added are still there', async () => {
  expect(Object.keys(edgewright)).toContain('readable');
  expect(Object.keys(runtime)).toEqual(
    expect.arrayContaining(['createApi', 'defineConfig', 'jwtVerifier', 'readable']),
  );
  expect(OPTION_NAMES).toEqual(
    expect.arrayContaining(['values', 'hooks', 'hideDenied', 'sessionSettings', 'endpoint']),
  );
  for (const [command, flags] of Object.entries({ serve: ['watch'], build: ['out', 'check'], check: ['verbose'] })) {
    const { stdout } = await run([command, '--help']);
    for (const flag of flags) expect(stdout).toContain(`--${flag} `);
  }
});

test('its dense lists read as they did, go on from its cursors, and stay dense', async () => {
  const api = await start({ schema: schemaFile(read('models.prisma'), 'sqlite'), dataDir: storedDatabase() });
  expect(await api.data(read('read.graphql'))).toEqual(ANSWER);

  const [first] = ANSWER.agenda.items.edges;
  const { agenda } = await api.data(`{ agenda(id: 1) { items(after: "${first.cursor}") { nodes { id } } } }`);
  expect(agenda.items.nodes).toEqual([{ id: 1 }, { id: 3 }]);

  await api.mutate('moveItemInAgenda(agenda: {id: 1}, item: {id: 3}, index: 0) { __typename }');
  await api.mutate('removeSpeakerFromAgenda(agenda: {id: 1}, speaker: {name: "b"}) { removed }');
  const { Item, Seat } = await api.dump();
  expect(Object.fromEntries(Item.map(({ id, idx }: Json) => [id, idx]))).toEqual({ 3: 0, 4: 1, 1: 2 });
  expect(Object.fromEntries(Seat.map(({ speakerName, place }: Json) => [speakerName, place]))).toEqual({ c: 1, a: 2 });
});

test('its built model for SQLite serves its stored data, and takes a write', async () => {
  const api = await serveBuilt('sqlite', `file:${join(storedDatabase(), 'sqlite.db')}`);
  expect(await api.data(read('read.graphql'))).toEqual(ANSWER);
  expect(await api.mutate('createItem(data: {id: 5, agendaId: 1}) { item { idx } }')).toEqual({ item: { idx: 3 } });
});

test.skipIf(!postgresUrl)('its built model for PostgreSQL gives its answer after the same writes', async () => {
  const { url } = await newDatabase(schemaFile(read('models.prisma'), 'postgres'), 'postgres');
  const api = await serveBuilt('postgresql', url!);
  await api.data(read('writes.graphql'));
  expect(await api.data(read('read.graphql'))).toEqual(ANSWER);
});
