import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createClient } from '@libsql/client';
import { expect, test } from 'vitest';
import { type Json, start } from '../support/api.js';
import { emptyDatabase, providerOf, runSql, target } from '../support/databases.js';
import { corpus, tempFolder } from '../support/files.js';

const read = (name: string) => readFileSync(`${corpus}/data/chinook/${name}`, 'utf8').replace('\ufeff', '');
const pascal = (name: string) => name.replace(/(?:^|_)(\w)/g, (_, letter) => letter.toUpperCase());

/** The MySQL and SQLite dumps spell in PascalCase what the PostgreSQL one, and so its schema, spells in snake_case. */
function schemaText() {
  const text = read('schema.prisma');
  if (target === 'postgres') return text;
  return text
    .replace('postgresql', providerOf(target))
    .replace(target === 'sqlite' ? /@db\.\w+(\([^)]*\))?/g : /@db\.Timestamp\(6\)/g, '')
    .replace(/^ {2}(\w+) +(Int|String|DateTime|Decimal)\b.*/gm, (line, name) => `${line} @map("${pascal(name)}")`)
    .replace(/^model (\w+) \{([^}]*)\}/gm, (_, name, body) => `model ${name} {${body}  @@map("${pascal(name)}")\n}`);
}

async function load() {
  if (target === 'sqlite') {
    const path = join(tempFolder(), 'chinook.db');
    const client = createClient({ url: pathToFileURL(path).href });
    await client.executeMultiple(read('Chinook_Sqlite_AutoIncrementPKs.sql'));
    client.close();
    return `file:${path}`;
  }
  const url = await emptyDatabase(target as 'postgres' | 'mysql');
  const dump = read(target === 'mysql' ? 'Chinook_MySql.sql' : 'Chinook_PostgreSql_SerialPKs.sql');
  // What comes before the first table drops and makes a database of its own.
  await runSql(url, dump.slice(dump.indexOf('CREATE TABLE')));
  return url;
}

test.skipIf(!corpus || target === 'pglite')('Chinook', async () => {
  const api = await start({ schema: tempFolder({ 'schema.prisma': schemaText() }), url: await load() });
  expect(
    await api.data(`{
    playlist(playlistId: 1) { tracks { totalCount } credited: tracks(where: {node: {composer: {not: null}}}) { totalCount } }
    track(trackId: 1) { unitPrice }
    invoices(where: {invoiceDate: {equals: "2021-01-01T00:00:00Z"}}) { nodes { invoiceId invoiceDate total } }
  }`),
  ).toEqual({
    playlist: { tracks: { totalCount: 3290 }, credited: { totalCount: 2526 } },
    track: { unitPrice: '0.99' },
    invoices: { nodes: [{ invoiceId: 1, invoiceDate: '2021-01-01T00:00:00.000Z', total: '1.98' }] },
  });

  const { groups } = (
    await api.data('{ tracks { groups(by: [genreId]) { key { genreId } aggregate { count sum { milliseconds } } } } }')
  ).tracks;
  const [table, genre, length] = ['track', 'genre_id', 'milliseconds'].map((name) =>
    target === 'postgres' ? name : pascal(name),
  );
  const text = `SELECT ${genre} AS genre, COUNT(*) AS n, SUM(${length}) AS length FROM ${table} GROUP BY 1 ORDER BY 1`;
  expect(groups.map(({ key, aggregate }: Json) => [key.genreId, aggregate.count, aggregate.sum.milliseconds])).toEqual(
    (await api.runtime.database.query({ text, values: [] })).map((row) => row.map(Number)),
  );

  const query =
    'query ($after: String) { playlist(playlistId: 1) { tracks(first: 97, after: $after, orderBy: [{node: {composer: ASC}}]) { nodes { trackId composer } pageInfo { hasNextPage endCursor } } } }';
  const seen: Json[] = [];
  for (let page: Json = { hasNextPage: true }; page.hasNextPage;) {
    const { nodes, pageInfo } = (await api.data(query, { after: page.endCursor })).playlist.tracks;
    seen.push(...nodes);
    page = pageInfo;
  }
  expect([
    seen.length,
    new Set(seen.map(({ trackId }) => trackId)).size,
    seen.findIndex(({ composer }) => composer === null),
  ]).toEqual([3290, 3290, 2526]);
});
