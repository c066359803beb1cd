import { expect, test } from 'vitest';
import { range, serve } from '../support/api.js';
import { expand } from '../support/files.js';

const api = await serve(
  expand(`
model Book { id Int @id; title String; body String @db.Text; cover Bytes?; meta Json? }
model Dvd { id Int @id; minutes Int }
/// @gql.any(item, itemType, itemId, B: Book, D: Dvd)
model Loan { id Int @id; itemType String; itemId Int }`),
  { limits: { responseBytes: 300_000 } },
);
const body = 'é'.repeat(20_000);
await api.prisma.book.createMany({ data: range(10).map((id) => ({ id, title: 't', body, meta: [body] })) });
await api.prisma.loan.createMany({ data: range(10).map((id) => ({ id, itemType: 'B', itemId: 1 })) });
const { nodeId } = (await api.data('{ book(id: 1) { nodeId } }')).book;

test.each([
  'query ($full: Boolean = false) { books { nodes { title body @include(if: $full) } } }',
  'query ($short: Boolean = true) { books { nodes { ...Parts } } } fragment Parts on Book { title ... @skip(if: $short) { body } }',
  '{ loans { nodes { item { ... on Book { title } ... on Dvd { minutes } } } } }',
  `{ node(nodeId: "${nodeId}") { ... on Book { title } ... on Dvd { minutes } } }`,
])('a column that the answer lacks is not read: %s', async (query) => {
  expect((await api.sqlOf(() => api.data(query))).join()).not.toContain('body');
});

test('each value of a condition gets its own columns, past the variants that are kept too', async () => {
  const names = ['id', 'title', 'cover', 'nodeId'];
  const query = `query (${names.map((name) => `$${name}: Boolean!`)}) { book(id: 1) { ...F } }
    fragment F on Book { ${names.map((name) => `${name} @include(if: $${name})`)} }`;
  const whole = { id: 1, title: 't', cover: null, nodeId };
  for (const mask of [...range(16, 0), ...range(16, 0)]) {
    const on = Object.fromEntries(names.map((name, i) => [name, !!(mask & (1 << i))]));
    expect((await api.data(query, on)).book).toEqual(
      Object.fromEntries(Object.entries(whole).filter(([name]) => on[name])),
    );
  }
});

test('values longer than their share of a page still arrive whole', async () => {
  const query = '{ books(first: 1000, where: {id: {lte: 2}}) { nodes { body meta } aggregate { max { body } } } }';
  expect((await api.data(query)).books).toEqual({
    nodes: Array(2).fill({ body, meta: [body] }),
    aggregate: { max: { body } },
  });
});

test.each([
  '{ books { nodes { body } } }',
  '{ books(first: 1000) { nodes { meta } } }',
  '{ loans { nodes { item { ... on Book { body } } } } }',
  `{ book(id: 1) { ${range(10).map((n) => `a${n}: body`)} } }`,
  `mutation { updateBook(book: {id: 1}, data: {title: "x"}) { book { ${range(10).map((n) => `a${n}: body`)} } } }`,
])('a response past limits.responseBytes is refused: %s', async (query) => {
  expect(await api.error(query)).toMatchObject({
    code: 'LIMIT_EXCEEDED',
    message: expect.stringContaining('responseBytes'),
  });
  expect(await api.data('{ book(id: 1) { title } }')).toEqual({ book: { title: 't' } });
});
