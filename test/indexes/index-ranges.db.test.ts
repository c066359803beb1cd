import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Index } from '../../src/model/types.js';
import { ids, type Json, numbers, range, serve } from '../support/api.js';
import { onPostgres, target } from '../support/databases.js';
import { expand } from '../support/files.js';
import { to } from '../support/meetings.js';

// An index chooses how a page is cut into ranges, and must never change the page. So each case gives the model an
// index of its own, which the database need not have, and asks Prisma Client for the right rows.

const api = await serve(
  expand(`
enum Mood { WRY; CALM @map("calm"); GLAD }
model Rack { id Int @id; name String; books Book[]; @@index([name]) }
model Book { id Int @id; rackId Int; ${to('rack', 'Rack')}; stars Int; pages Int?; title String?; mood Mood?; tone Mood; code String? @unique; due DateTime?; @@index([due]) }`),
);
const MOODS = ['WRY', 'CALM', 'GLAD'];
const VALUES = {
  stars: [1, 2, 3],
  pages: [null, 10, 20, 30],
  title: [null, 'ash', 'Ash', 'elm', ''],
  mood: [null, ...MOODS],
  tone: MOODS,
  due: [null, '1969-12-31T23:59:59.999Z', '2020-06-01T12:00:00.000Z', '2020-06-01T12:00:00.001Z'],
};
await api.prisma.rack.createMany({ data: range(6).map((id) => ({ id, name: ['oak', 'fir', 'yew'][id % 3] })) });
const drawn = fc.record({
  rackId: fc.constantFrom(1, 1, 1, 2, 2, 3, 4, 5),
  ...Object.fromEntries(Object.entries(VALUES).map(([name, values]) => [name, fc.constantFrom<unknown>(...values)])),
});
await api.prisma.book.createMany({
  data: fc
    .sample(fc.noBias(drawn), { seed: 3, numRuns: 70 })
    .map((row, i) => ({ ...row, id: i + 1, code: i % 3 ? `c${(i * 37) % 70}` : null })),
});

const book = api.model.tables.find(({ name }) => name === 'Book')!;
const columnsOf = (names: string[]) => [...new Set(names)].map((name) => book.columns.find((c) => c.name === name)!);
const DIRECTIONS = {
  ASC: ['asc', 'last'],
  DESC: ['desc', 'first'],
  ASC_NULLS_FIRST: ['asc', 'first'],
  DESC_NULLS_LAST: ['desc', 'last'],
};
type Term = [name: string, direction: keyof typeof DIRECTIONS];

const NAMES = [...Object.keys(VALUES), 'code', 'rackId', 'id'];
const term = fc.tuple(fc.constantFrom(...NAMES), fc.constantFrom(...Object.keys(DIRECTIONS))) as fc.Arbitrary<Term>;
const cases = fc.noBias(
  fc.record({
    order: fc.uniqueArray(term, { minLength: 1, maxLength: 3, selector: ([name]) => name }),
    /** How many of the order's keys the index has, and which of its columns descend. */
    depth: fc.constantFrom(1, 2, 4, 4),
    descending: fc.oneof(fc.constant([]), fc.subarray(NAMES)),
    where: fc.constantFrom<Json>({}, {}, {}, { stars: 2 }, { pages: null }, { tone: 'CALM' }, { mood: null, stars: 1 }),
    size: fc.integer({ min: 1, max: 9 }),
    skip: fc.constantFrom(0, 0, 0, 3),
    backward: fc.boolean(),
    after: fc.option(fc.nat(69), { freq: 3 }),
    before: fc.option(fc.nat(69), { freq: 2 }),
  }),
);
type Case = typeof cases extends fc.Arbitrary<infer Drawn> ? Drawn : never;

function giveIndex({ order, depth, descending, where }: Case, start: string[]) {
  const keys = [...order.map(([name]) => name), 'id'].slice(0, depth);
  const columns = columnsOf([...start, ...Object.keys(where), ...keys]);
  const index: Index = { columns, descending: columnsOf(descending), sorted: columns.length };
  book.indexes = [index];
}

const nest = (name: string, value: unknown) => (name === 'rack' ? { rack: { name: value } } : { [name]: value });

function inPrismasOrder(order: Term[]): Promise<Json[]> {
  const terms = order.map(([name, direction]) => {
    const [sort, nulls] = DIRECTIONS[direction];
    return nest(name, name !== 'rack' && columnsOf([name])[0].nullable ? { sort, nulls } : sort);
  });
  return api.prisma.book.findMany({ orderBy: [...terms, { id: 'asc' }] });
}

const HEAD =
  'query ($where: BookWhere, $orderBy: [BookOrderBy!], $first: Int, $last: Int, $skip: Int, $after: String, $before: String)';
const BOOKS =
  'books(where: $where, orderBy: $orderBy, first: $first, last: $last, skip: $skip, after: $after, before: $before)';

/** Compares one page of all books, or of each of the first racks. Gives whether it was read as several ranges. */
async function check(given: Case, racks?: number) {
  const { order, where, size, skip, backward, after, before } = given;
  const orderBy = order.map(([name, direction]) => {
    const isNullable = name !== 'rack' && columnsOf([name])[0].nullable;
    return nest(name, isNullable ? direction : direction.split('_')[0]);
  });
  const all = await inPrismasOrder(order);
  const { edges } = (await api.data(`${HEAD} { ${BOOKS} { edges { cursor } } }`, { orderBy, first: 70 })).books;
  const variables = {
    where: Object.fromEntries(Object.entries(where).map(([name, equals]) => [name, { equals }])),
    orderBy,
    [backward ? 'last' : 'first']: size,
    skip,
    after: after === null ? null : edges[after].cursor,
    before: before === null ? null : edges[before].cursor,
  };
  const between = all
    .slice(after === null ? 0 : after + 1, before ?? undefined)
    .filter((row) => Object.entries(where).every(([name, value]) => row[name] === value));
  const pageOf = (rows: Json[]) => ({
    ids: ids(
      backward
        ? rows
            .toReversed()
            .slice(skip, skip + size)
            .reverse()
        : rows.slice(skip, skip + size),
    ),
    more: rows.length > skip + size,
  });

  const page = `${BOOKS} { nodes { id } pageInfo { more: ${backward ? 'hasPreviousPage' : 'hasNextPage'} } }`;
  let data: Json;
  const sent = await api.sqlOf(async () => {
    data = await api.data(`${HEAD} { ${racks ? `racks(first: ${racks}) { nodes { ${page} } }` : page} }`, variables);
  });
  const found = (racks ? data.racks.nodes : [data]).map(({ books }: Json) => ({
    ids: ids(books.nodes),
    ...books.pageInfo,
  }));
  const lists = racks ? range(racks).map((id) => between.filter(({ rackId }) => rackId === id)) : [between];
  expect(found).toEqual(lists.map(pageOf));
  return sent.some((text) => text.includes(' AS parts'));
}

test('a page of a table is the same under any index', async () => {
  let cut = 0;
  const property = fc.asyncProperty(cases, async (given) => {
    giveIndex(given, []);
    if (await check(given)) cut++;
  });
  await fc.assert(property, { seed: 31, numRuns: 200 });
  expect(cut).toBeGreaterThan(100);
});

test('so are the pages of one parent, of a few and of many', async () => {
  let cut = 0;
  const property = fc.asyncProperty(cases, fc.constantFrom(1, 2, 3, 6), async (given, racks) => {
    giveIndex(given, ['rackId']);
    if (await check(given, racks)) cut++;
  });
  await fc.assert(property, { seed: 32, numRuns: 120 });
  expect(cut).toBeGreaterThan(40);
});

test('so is a page in the order of a required relation', async () => {
  const property = fc.asyncProperty(cases, fc.constantFrom<Term[1]>('ASC', 'DESC'), async (given, direction) => {
    giveIndex(given, []);
    await check({ ...given, order: [['rack', direction], ...given.order.slice(1)] });
  });
  await fc.assert(property, { seed: 33, numRuns: 40 });
  const [text] = await api.sqlOf(() => api.data('{ books(orderBy: [{rack: {name: ASC}}]) { nodes { id } } }'));
  expect(text).toMatch(/(?<!LEFT) JOIN/);
});

test.each(['pages', 'due', 'stars'])('the least and greatest %s are the same from an index', async (name) => {
  const totals = `books(where: {tone: {not: WRY}}) { aggregate { min { ${name} } max { ${name} } } }`;
  const read = () => api.data(`{ ${totals} racks { nodes { ${totals} } } }`);
  book.indexes = [];
  const plain = await read();
  book.indexes = [[name], ['rackId', name]].map((names) => ({
    columns: columnsOf(names),
    descending: [],
    sorted: names.length,
  }));
  const sent = await api.sqlOf(async () => expect(await read()).toEqual(plain));
  expect(sent.filter((text) => text.includes('COUNT(*)'))).toEqual([]);
  expect(plain.racks.nodes.at(-1).books.aggregate.max).toEqual({ [name]: null });
});

test('without a fitting index a page is one scan', async () => {
  book.indexes = [{ columns: columnsOf(['stars']), descending: [], sorted: 1 }];
  const sent = await api.sqlOf(() => api.data('{ books(orderBy: [{pages: DESC_NULLS_LAST}]) { nodes { id } } }'));
  expect(sent).toEqual([expect.not.stringContaining('UNION')]);
});

test('large collections among many parents give their own pages', async () => {
  const tone = target === 'postgres' || target === 'pglite' ? `'WRY'::"Mood"` : `'WRY'`;
  await api.raw(
    `INSERT INTO "Book" ("id", "rackId", "stars", "tone") SELECT 100 + n, 2 + 3 * (n % 2), n % 5, ${tone} FROM ${numbers(1200)}`,
  );
  book.indexes = [{ columns: columnsOf(['rackId', 'stars', 'id']), descending: [], sorted: 3 }];
  const all = await inPrismasOrder([['stars', 'DESC']]);
  const sent = await api.sqlOf(async () => {
    const { racks } = await api.data(
      '{ racks { nodes { books(first: 4, skip: 1, orderBy: [{stars: DESC}]) { nodes { id } } } } }',
    );
    expect(racks.nodes.map(({ books }: Json) => ids(books.nodes))).toEqual(
      range(6).map((id) => ids(all.filter(({ rackId }) => rackId === id).slice(1, 5))),
    );
  });
  expect(sent).toHaveLength(onPostgres ? 2 : 3);
});
