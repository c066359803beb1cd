import { expect, test } from 'vitest';
import { CLI, serveCli } from '../support/cli.js';
import { newDatabase, postgresUrl, runSql, schemaFile } from '../support/databases.js';
import { expand, tempFolder } from '../support/files.js';

const MODELS = expand(`
model Book { id Int @id; title String; body String }
model Dvd { id Int @id; minutes Int }
/// @gql.any(item, itemType, itemId, B: Book, D: Dvd)
model Loan { id Int @id; itemType String; itemId Int }`);
const CONFIG = `const all = { read: () => ({ id: { gt: 0 } }), update: true };
  export default { subscriptions: true, access: { Book: all, Loan: all } }`;

test.skipIf(!postgresUrl)('600 MB of text does not stop a server with a 512 MB heap', async () => {
  const schema = schemaFile(MODELS, 'postgres');
  const url = (await newDatabase(schema, 'postgres')).url!;
  await runSql(
    url,
    `INSERT INTO "Book" VALUES (1, 't', repeat('x', 600000));
    INSERT INTO "Book" SELECT n, title, body FROM "Book", generate_series(2, 1000) AS n;
    INSERT INTO "Loan" SELECT id, 'B', id FROM "Book"`,
  );
  const cwd = tempFolder({ 'edgewright.config.mjs': CONFIG });
  const server = await serveCli([schema, '--url', url], { cwd, node: ['--max-old-space-size=512', CLI] });

  await server.data('{ loans(first: 1000) { nodes { item { ... on Book { title } ... on Dvd { minutes } } } } }');
  await server.data('{ books(first: 1000) { nodes { title body @include(if: false) } } }');
  expect(await server.mutate('updateBooks(all: true, data: {title: "u"}) { count }')).toEqual({ count: 1000 });
  for (const query of [
    '{ books(first: 1000) { nodes { body } } }',
    '{ loans(first: 1000) { nodes { item { ... on Book { body } } } } }',
    '{ books(first: 1000, orderBy: [{body: ASC}]) { edges { cursor } } }',
  ]) {
    expect((await server.error(query)).code).toBe('LIMIT_EXCEEDED');
  }
  expect((await server.data('{ books(first: 70) { nodes { body } } }')).books.nodes[69].body).toHaveLength(600_000);
});
