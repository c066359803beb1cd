import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ids, type Json, range, serve } from '../support/api.js';
import { expand, modelOf } from '../support/files.js';
import { PAGE_FIELDS, walkPages } from '../support/paging.js';

const MODELS = expand(`
model Shelf { id Int @id; notes Note[] }
model Tag { id Int @id; notes Note[] }
/// @gql.fullText(title, body)
model Note { id Int @id; org Int @default(1); title String; body String?; shelfId Int @default(1); shelf Shelf @relation(fields: [shelfId], references: [id]); tags Tag[]; @@fulltext([title, body]) // only mysql
}`);
const api = await serve(MODELS, {
  access: { Note: { read: () => ({ org: 1 }) }, Shelf: { read: true }, Tag: { read: true } },
});
const { prisma, data } = api;

const texts: [string, string | null][] = [
  ['Green apple', 'A pie of apple, apple and pear'],
  ['Pear', null],
  ['Apple', 'green tea'],
  ['The ox', '100% o_k'],
  ['Crème brûlée', 'sweet'],
];
const many = range(23, 101).map((id) => ({ id, title: 'walnut '.repeat(1 + (id % 3)), shelfId: 1 + (id % 2) }));
await prisma.shelf.createMany({ data: [{ id: 1 }, { id: 2 }] });
await prisma.note.createMany({
  data: [
    ...texts.map(([title, body], i) => ({ id: i + 1, title, body })),
    ...many,
    { id: 50, org: 2, title: 'apple apple apple apple walnut', body: 'classified' },
  ],
});
await prisma.tag.create({ data: { id: 1, notes: { connect: [1, 2, 3, 50].map((id) => ({ id })) } } });

const QUERY = 'query ($text: String) { notes(search: $text, orderBy: [{id: ASC}]) { totalCount nodes { id } } }';
async function found(text: string | null) {
  const { notes } = await data(QUERY, { text });
  expect(notes.totalCount).toBe(notes.nodes.length);
  return ids(notes.nodes);
}

test.each<[string, number[]]>([
  ['apple', [1, 3]],
  ['APPLE', [1, 3]],
  ['apple pear', [1]],
  ['  pear,  ', [1, 2]],
  ['"green apple"', [1]],
  ['“green apple”', [1]],
  ['apple - pear & pie -', [1]],
  ['apple -pear', [3]],
  ['tea or pie', [1, 3]],
  ['ox', [4]],
  ['the ox', [4]],
  ['brûlée', [5]],
  ['classified', []],
  ["' or ''='", []],
  ["apple'; DROP TABLE Note; --", []],
])('a search for %j', async (text, expected) => {
  expect(await found(text)).toEqual(expected);
});

test('blank text is no condition', async () => {
  for (const text of [null, '', ' \n\t']) expect(await found(text)).toHaveLength(texts.length + many.length);
});

test('no text is an error, or finds a hidden row', async () => {
  const pieces = [...'"\'-+*~<>()@\\%_:&|!\0 ', ' or ', 'apple', 'walnut', '\ud800', '😀', '日本', 'x'.repeat(3000)];
  const property = fc.asyncProperty(fc.array(fc.constantFrom(...pieces), { maxLength: 60 }), async (parts) => {
    const { notes } = await data('query ($text: String) { notes(search: $text) { nodes { id } } }', {
      text: parts.join(''),
    });
    expect(ids(notes.nodes)).not.toContain(50);
  });
  await fc.assert(property, { seed: 7, numRuns: 150 });
});

test('the best match comes first, in every connection, and where and totals apply', async () => {
  const page = 'totalCount nodes { id }';
  const answer = await data(`{
    notes(search: "apple") { ${page} aggregate { max { id } } }
    narrowed: notes(search: "apple", where: {id: {gt: 1}}) { ${page} }
    shelf(id: 1) { notes(search: "apple") { ${page} } }
    tag(id: 1) { notes(search: "apple") { ${page} } }
  }`);
  const both = { totalCount: 2, nodes: [{ id: 1 }, { id: 3 }] };
  expect(answer).toEqual({
    notes: { ...both, aggregate: { max: { id: 3 } } },
    narrowed: { totalCount: 1, nodes: [{ id: 3 }] },
    shelf: { notes: both },
    tag: { notes: both },
  });
});

test.each([false, true])('pages by rank give each row once, with ties (backward: %s)', async (backward) => {
  const field = (args: string) => `notes(search: "walnut", ${args}) { ${PAGE_FIELDS} }`;
  const ranked = many.toSorted((a, b) => b.title.length - a.title.length);
  const byLength = (list: unknown[]) => list.map((id) => many.find((note) => note.id === id)!.title.length);
  const whole = await walkPages(async (args) => (await data(`{ ${field(args)} }`)).notes, 4, backward);
  expect(byLength(whole)).toEqual(byLength(ids(ranked)));
  expect(whole).toEqual(ids((await data('{ notes(search: "walnut") { nodes { id } } }')).notes.nodes));
  const ofShelf = async (args: string) =>
    (await data(`{ shelves { nodes { ${field(args)} } } }`)).shelves.nodes[1].notes;
  expect(await walkPages(ofShelf, 4, backward)).toEqual(whole.filter((id: Json) => id % 2 === 1));
});

test('a cursor is refused under another text, and hidden rows do not change it', async () => {
  const first = async () =>
    (await data('{ notes(search: "walnut", first: 1) { pageInfo { endCursor } } }')).notes.pageInfo.endCursor;
  const cursor = await first();
  for (const search of ['search: "apple",', '']) {
    expect((await api.error(`{ notes(${search} after: "${cursor}") { nodes { id } } }`)).code).toBe('BAD_USER_INPUT');
  }
  await prisma.note.createMany({ data: range(20, 200).map((id) => ({ id, org: 2, title: 'walnut' })) });
  expect(await first()).toBe(cursor);
});

test.each([
  ['/// @gql.hidden; body String', /cannot search body, because not every reader may read it/],
  ['/// @gql.writeOnly; body String', /cannot search body/],
  ['body Int', /names body, which is not plain text/],
  ['bodies String', /names body, which is not a column of Note/],
])('a search over `%s` stops the start', (column, message) => {
  expect(() => modelOf(`/// @gql.fullText(body)\nmodel Note { id Int @id; ${column} }`)).toThrow(message);
});

test('a search over a column with a read rule stops the start', async () => {
  const access = { Note: { read: true, fields: { body: { read: () => ({ org: 1 }) } } } };
  await expect(serve(MODELS, { access })).rejects.toThrow(/cannot search body/);
});
