import { beforeEach, expect, test } from 'vitest';
import { type Json, range, serve, start } from '../support/api.js';
import { expand } from '../support/files.js';

const MODELS = expand(`
model Shop { id Int @id; items Item[] }
/// @gql.audited(History)
model Item { id Int @id @default(autoincrement()); sku String @unique; org Int; name String @default(""); /// @gql.range(min: 0); stock Int @default(0); /// @gql.version; version Int @default(0); shopId Int?; shop Shop? @relation(fields: [shopId], references: [id]); /// @gql.orphanRemoval; parts Part[] }
model Part { id Int @id; itemId Int?; item Item? @relation(fields: [itemId], references: [id]) }
model History { id Int @id @default(autoincrement()); at DateTime; actor String?; action String; model String; key String; before Json?; after Json? }`);

const open = { read: true, create: true, update: true, delete: true };
const mine = () => ({ org: 1 });
const api = await serve(MODELS, {
  access: {
    Item: { read: mine, create: mine, update: () => ({ org: 1, name: { not: 'locked' } }) },
    Shop: open,
    Part: open,
  },
  values: { Item: { create: { org: () => 1 } } },
  limits: { bodyBytes: 5_000_000 },
});
const { prisma } = api;
const mutation = (fields: string) =>
  `mutation ($entries: [ItemUpsertEntry!]!) { upsertItems(entries: $entries) { ${fields} } }`;
const upsert = async (entries: Json[], fields = 'created updated', server = api) =>
  (await server.data(mutation(fields), { entries })).upsertItems;
const stored = (select: object) => prisma.item.findMany({ select, orderBy: { sku: 'asc' } });

beforeEach(async () => {
  await api.reset();
  await prisma.shop.create({ data: { id: 1 } });
  await prisma.item.createMany({
    data: [
      { sku: 'b', org: 1, stock: 5 },
      { sku: 'd', org: 1, stock: 7 },
      { sku: 'hidden', org: 2 },
      { sku: 'locked', org: 1, name: 'locked' },
    ],
  });
});

test('each entry does what upsertItem does, and the rows come in the order given', async () => {
  const entries = [
    { item: { sku: 'd' }, create: { stock: 100 }, increment: { stock: 1 } },
    { item: { sku: 'c' }, create: { name: 'new', shop: { connect: { id: 1 } } }, update: { name: 'unused' } },
    { item: { sku: 'b' }, update: { name: 'old', shop: { connect: { id: 1 } } }, increment: { stock: -2 } },
    { item: { sku: 'locked' } },
    { item: { sku: 'a' } },
  ];
  const fields = 'sku name stock version shopId';
  const { items, ...counts } = await upsert(entries, `created updated orphansDeleted items { ${fields} }`);
  expect(counts).toEqual({ created: 2, updated: 2, orphansDeleted: 0 });
  expect(items.map(Object.values)).toEqual([
    ['d', '', 8, 1, null],
    ['c', 'new', 0, 0, 1],
    ['b', 'old', 3, 1, 1],
    ['locked', 'locked', 0, 0, null],
    ['a', '', 0, 0, null],
  ]);
  const rows = await stored(Object.fromEntries(fields.split(' ').map((name) => [name, true])));
  expect(rows).toEqual(expect.arrayContaining(items));
  expect((await api.dump()).History.map(({ action }) => action).sort()).toEqual([
    'CREATE',
    'CREATE',
    'UPDATE',
    'UPDATE',
  ]);
});

test('an entry may change a collection, and its orphans are counted', async () => {
  await prisma.item.update({ where: { sku: 'b' }, data: { parts: { create: [{ id: 1 }, { id: 2 }] } } });
  const entries = [
    { item: { sku: 'b' }, update: { parts: { remove: [{ id: 1 }] } } },
    { item: { sku: 'a' }, create: { parts: { create: [{ id: 3 }] } } },
  ];
  expect(await upsert(entries, 'orphansDeleted')).toEqual({ orphansDeleted: 1 });
  expect((await api.dump()).Part.map(({ id }) => id)).toEqual([2, 3]);
});

test('no entries change nothing', async () => {
  expect(await upsert([], 'created updated items { id }')).toEqual({ created: 0, updated: 0, items: [] });
});

test.each<[string, (idOfB: number) => Json, string]>([
  ['the key of an earlier entry', () => ({ item: { sku: 'a' } }), 'BAD_USER_INPUT'],
  ['the row of an earlier entry by another key', (id) => ({ item: { id } }), 'BAD_USER_INPUT'],
  ['a sum that fails validation', () => ({ item: { sku: 'd' }, increment: { stock: -8 } }), 'BAD_USER_INPUT'],
  ['a row that may not be updated', () => ({ item: { sku: 'locked' }, update: { stock: 1 } }), 'FORBIDDEN'],
  ['the key of a hidden row', () => ({ item: { sku: 'hidden' }, update: { stock: 1 } }), 'CONFLICT'],
  ['a missing parent', () => ({ item: { sku: 'd' }, update: { shopId: 9 } }), 'NOT_FOUND'],
])('an entry with %s fails them all', async (_, last, code) => {
  const before = await api.dump();
  const { id } = await prisma.item.findUnique({ where: { sku: 'b' } });
  const entries = [{ item: { sku: 'a' } }, { item: { sku: 'b' }, increment: { stock: 1 } }, last(id)];
  expect((await api.error(mutation('created'), { entries })).code).toBe(code);
  expect(await api.dump()).toEqual(before);
});

const counting = (numbers: number[]) =>
  numbers.map((n) => ({
    item: { sku: `s${n}` },
    create: { stock: 1 },
    update: { name: `n${n}` },
    increment: { stock: 1 },
  }));
const withHalf = (count: number) =>
  prisma.item.createMany({ data: range(count / 2).map((n) => ({ sku: `s${2 * n}`, org: 1 })) });

test('5,000 entries, half of them new, take a handful of statements', async () => {
  await withHalf(5000);
  let payload: Json;
  const sent = await api.sqlOf(async () => (payload = await upsert(counting(range(5000)))));
  expect(payload).toEqual({ created: 2500, updated: 2500 });
  expect(await prisma.item.count({ where: { sku: { startsWith: 's' }, stock: 1 } })).toBe(5000);
  expect(await prisma.item.findUnique({ where: { sku: 's5000' } })).toMatchObject({ name: 'n5000', version: 1 });
  expect(sent.length).toBeLessThanOrEqual(16);
});

test.each([20, 1000])('two requests at once, over the same %i keys in opposite orders, both succeed', async (count) => {
  await withHalf(count);
  const other = api.options.url ? await start(api.options) : api;
  const entries = counting(range(count));
  const both = await Promise.all([upsert(entries), upsert(entries.toReversed(), undefined, other)]);
  expect(both.map(({ created }) => created).sort()).toEqual([0, count / 2]);
  expect(await prisma.item.count({ where: { sku: { startsWith: 's' }, stock: 2 } })).toBe(count);
});
