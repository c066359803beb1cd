import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { brotliDecompressSync } from 'node:zlib';
import { buildSchema, findBreakingChanges } from 'graphql';
import { describe, expect, test } from 'vitest';
import example from '../../prisma/edgewright.config.js';
import * as edgewright from '../../src/index.js';
import { type Json, start } from '../support/api.js';
import { run } from '../support/cli.js';
import { schemaFile } from '../support/databases.js';
import { tempFolder } from '../support/files.js';

const read = (name: string) => readFileSync(`test/released/1/${name}`);

describe('release 1', () => {
  test("its example's schema has no breaking change", async () => {
    const today = buildSchema(await edgewright.printSchema({ ...example, schema: 'prisma' }));
    expect(findBreakingChanges(buildSchema(`${read('example.graphql')}`), today)).toEqual([]);
  });

  test('its exports, options and flags are still taken', async () => {
    expect(Object.keys(edgewright)).toEqual(
      expect.arrayContaining(['createApi', 'defineConfig', 'jwtVerifier', 'printSchema']),
    );
    const options =
      `prisma url databaseSchema dataDir seed context access openAccess extend limits plugins subscriptions
      replicas origins hosts graphiql persistedOperations logger logSql`.split(/\s+/);
    const unset = Object.fromEntries(options.map((name) => [name, undefined]));
    expect(await edgewright.printSchema({ ...unset, schema: 'prisma' })).toContain('type Query');
    const flags = {
      serve: 'url port host data-dir log-sql open-access',
      schema: 'out check cache',
      check: 'url',
      diagram: 'config',
    };
    for (const [command, names] of Object.entries(flags)) {
      const { stdout } = await run([command, '--help']);
      for (const name of names.split(' ')) expect(stdout).toContain(`--${name} `);
    }
  });

  test.each([
    ['postgresql', 'pglite'],
    ['sqlite', 'sqlite'],
  ] as const)('its %s data folder opens whole, and takes further writes', async (provider, on) => {
    const dataDir = tempFolder();
    execFileSync('tar', ['-xf', '-', '-C', dataDir], { input: brotliDecompressSync(read(`${provider}.tar.br`)) });
    const api = await start({ schema: schemaFile(`${read('models.prisma')}`, on), dataDir });
    const stored = JSON.parse(`${read(`${provider}.json`)}`);
    expect(await api.data(`${read('read.graphql')}`)).toEqual(stored);

    await api.mutate('restoreShelf(shelf: {id: 2}) { restored }');
    for (const { nodeId } of Object.values<Json>(stored).flatMap(({ nodes }) => nodes)) {
      expect((await api.data(`{ node(nodeId: "${nodeId}") { nodeId } }`)).node).toEqual({ nodeId });
    }
    const { shelf } = await api.mutate(`moveBookInShelf(shelf: {id: 1}, book: {code: "b"}, index: 0) {
      shelf { books(first: 2) { edges { node { code } history { totalCount } } } } }`);
    expect(shelf.books.edges).toEqual(['b', 'c'].map((code) => ({ node: { code }, history: { totalCount: 2 } })));
  });
});
