import { expect, test } from 'vitest';
import { sql } from '../../src/index.js';
import { ids, range, serve, start } from '../support/api.js';
import { emptyDatabase, postgresUrl, runSql, schemaFile } from '../support/databases.js';
import { expand } from '../support/files.js';
import { PAGE_FIELDS, walkPages } from '../support/paging.js';

test('the embedded database finds nearest neighbours with pgvector, among the rows of one tenant', async () => {
  const api = await serve(
    expand('model Passage { id Int @id; org Int; embedding Unsupported("vector(2)")? }'),
    {
      context: () => ({ org: 1 }),
      access: { Passage: { read: ({ org }) => ({ org }) } },
      computed: {
        Passage: {
          distance: {
            type: 'Float',
            args: { to: 'String' },
            sql: (row, { to }) => sql`${row.embedding} <-> ${to}::vector`,
          },
        },
      },
    },
    'pglite',
  );
  const rows = range(9).map((id) => `(${id}, ${id % 3 === 0 ? 2 : 1}, '[${id}, 0]')`);
  await api.raw(`INSERT INTO "Passage" VALUES ${rows.join()}, (10, 1, NULL)`);

  const to = 'to: "[6, 0]"';
  const nearest = `orderBy: [{distance: {args: {${to}}, order: ASC}}]`;
  const { passages } = await api.data(`{ passages(${nearest}, first: 3) { nodes { id distance(${to}) } } }`);
  expect(passages.nodes.map(Object.values)).toEqual([
    [5, 1],
    [7, 1],
    [4, 2],
  ]);
  const page = async (args: string) =>
    (await api.data(`{ passages(${nearest}, ${args}) { ${PAGE_FIELDS} } }`)).passages;
  for (const backward of [false, true]) expect(await walkPages(page, 2, backward)).toEqual([5, 7, 4, 8, 2, 1, 10]);
  const near = await api.data(`{ passages(where: {distance: {args: {${to}}, lt: 1.5}}) { nodes { id } } }`);
  expect(ids(near.passages.nodes)).toEqual([5, 7]);

  for (const bad of ['oops', '[1, 2, 3]']) {
    const { code } = await api.error(`{ passages { nodes { distance(to: "${bad}") } } }`);
    expect(code).toBe('BAD_USER_INPUT');
  }
});

const article = (vector: string, title = '') =>
  expand(
    `/// @gql.fullText(words, language: "english")\nmodel Article { id Int @id; ${title}title String; words Unsupported("tsvector")${vector} }`,
  );

async function createsAndFinds(api: Awaited<ReturnType<typeof start>>) {
  await api.mutate('createArticle(data: {id: 1, title: "Running dogs"}) { article { id } }');
  await api.mutate('createArticles(data: [{id: 2, title: "Cats"}]) { count }');
  await api.mutate('updateArticle(article: {id: 2}, data: {title: "Cats run and run"}) { article { id } }');
  expect(ids((await api.data('{ articles(search: "runs") { nodes { id } } }')).articles.nodes)).toEqual([2, 1]);
}

test('a generated tsvector column is made on the embedded database, and outlives a change of the schema', async () => {
  const generated = ` @default(dbgenerated("to_tsvector('english', title)"))`;
  const api = await serve(article(generated), {}, 'pglite');
  await createsAndFinds(api);
  await api.close();
  const next = await start({ ...api.options, schema: schemaFile(article(generated, 'note String?\n'), 'pglite') });
  expect(ids((await next.data('{ articles(search: "dog") { nodes { id } } }')).articles.nodes)).toEqual([1]);
});

test.runIf(postgresUrl)('a required generated tsvector column leaves its model a create mutation', async () => {
  const url = await emptyDatabase('postgres');
  await runSql(
    url,
    `CREATE TABLE "Article" (id int PRIMARY KEY, title text NOT NULL, words tsvector NOT NULL GENERATED ALWAYS AS (to_tsvector('english', title)) STORED)`,
  );
  await createsAndFinds(await start({ url, schema: schemaFile(article(''), 'postgres') }));
  const hidden = schemaFile(article('', '/// @gql.hidden\n'), 'postgres');
  await expect(start({ url, schema: hidden })).rejects.toThrow(/cannot search title.*words is generated from it/);
});
