import { describe, expect, test } from 'vitest';
import { type Json, serve } from '../support/api.js';
import { target } from '../support/databases.js';
import { expand } from '../support/files.js';

const KEYS: [name: string, type: string, a: string, b: string][] = [
  ['Blob', target === 'mysql' ? 'Bytes @db.VarBinary(8)' : 'Bytes', '"AAE="', '"/w=="'],
  ['Big', 'BigInt', '"9007199254740992"', '"9007199254740993"'],
  ['Moment', 'DateTime', '"2020-01-01T00:00:00.001Z"', '"2020-01-01T00:00:00.002Z"'],
  [
    'Guid',
    target === 'mysql' ? 'String' : 'String @db.Uuid',
    '"0b0e7dee-87f3-4fc1-b6a0-000000000001"',
    '"0b0e7dee-87f3-4fc1-b6a0-000000000002"',
  ],
  ['Suit', 'Colour', 'BLACK', 'RED'],
  ['Price', 'Decimal @db.Decimal(6,2)', '"1.5"', '"2.25"'],
];

// Each has a self join, so one model shows its key type as an argument, a foreign key, a cursor and a node id.
const keyed = KEYS.map(
  ([name, type]) => `
model ${name} { key ${type} @id; outgoing ${name}Link[] @relation("from"); incoming ${name}Link[] @relation("to") }
model ${name}Link { fromKey ${type}; toKey ${type}; source ${name} @relation("from", fields: [fromKey], references: [key], onDelete: Cascade); friend ${name} @relation("to", fields: [toKey], references: [key], onDelete: Cascade); @@id([fromKey, toKey]) }`,
);

const api = await serve(
  expand(`${keyed.join('')}
enum Colour { BLACK @map("b"); RED }

model Shop { tenant Int; code Int; id String?; stocks Stock[]; @@id([tenant, code]) }
model Item { tenant Int; code Int; stocks Stock[]; parentCode Int?; parent Item? @relation("tree", fields: [tenant, parentCode], references: [tenant, code], onDelete: NoAction, onUpdate: NoAction); children Item[] @relation("tree"); @@id([tenant, code]) }
model Stock { tenant Int; shopCode Int; itemCode Int; node Int?; cursor Int?; shop Shop @relation(fields: [tenant, shopCode], references: [tenant, code]); item Item @relation(fields: [tenant, itemCode], references: [tenant, code]); @@id([tenant, shopCode, itemCode]) }

model Reader { id Int @id; email String? @unique; likes Like[]; ratings Rating[]; follows Reader[] @relation("follow"); followers Reader[] @relation("follow"); approvals Rating[] @relation("approver") }
model Post { slug String @unique; likes Like[]; ratings Rating[] }
model Like { email String; slug String; reader Reader @relation(fields: [email], references: [email]); post Post @relation(fields: [slug], references: [slug]); @@unique([email, slug]) }
model Rating { id Int @id @default(autoincrement()); readerId Int; slug String; stars Int; approverId Int?; approver Reader? @relation("approver", fields: [approverId], references: [id]); reader Reader @relation(fields: [readerId], references: [id]); post Post @relation(fields: [slug], references: [slug]); /// @gql.cascade
 replies Reply[]; @@unique([readerId, slug]) }
model Reply { id Int @id; ratingId Int; rating Rating @relation(fields: [ratingId], references: [id]) }
view Tally { slug String; total Int }`),
);

describe.each(KEYS)('a key of type %s', (name, _, a, b) => {
  const one = name.toLowerCase();
  const ends = (friend: string) => `${one}: {key: ${a}}, friend: {key: ${friend}}`;
  const value = (literal: string) => literal.replaceAll('"', '');

  test('links, pages, finds by node id, unlinks and deletes', async () => {
    for (const key of [a, b]) await api.mutate(`create${name}(data: {key: ${key}}) { ${one} { key } }`);
    const add = (friend: string) =>
      api.mutate(`addFriendTo${name}(${ends(friend)}) { created edge { cursor node { nodeId } } }`);
    const [first, second, again] = [await add(a), await add(b), await add(b)];
    expect([first.created, second.created, again.created]).toEqual([true, true, false]);

    const data = await api.data(`{
      it: ${one}(key: ${a}) { friends(after: "${first.edge.cursor}") { nodes { key sources { totalCount } } } }
      node(nodeId: "${second.edge.node.nodeId}") { ... on ${name} { key } }
    }`);
    const after = name === 'Suit' && target === 'sqlite' ? [] : [{ key: value(b), sources: { totalCount: 1 } }];
    expect(data).toEqual({ it: { friends: { nodes: after } }, node: { key: value(b) } });

    expect(
      await api.mutate(`setFriendsOf${name}(${one}: {key: ${a}}, friends: [{friend: {key: ${b}}}]) { added removed }`),
    ).toEqual({ added: 0, removed: 1 });
    await api.mutate(`delete${name}(${one}: {key: ${b}}) { deleted }`);
    expect([await api.delegate(name).count(), await api.delegate(`${name}Link`).count()]).toEqual([1, 0]);
  });
});

test('composite keys that share a column must agree on it', async () => {
  await api.prisma.shop.create({ data: { tenant: 1, code: 1, id: 'not the key' } });
  await api.prisma.item.createMany({
    data: [
      [1, 1],
      [1, 2],
      [2, 1],
    ].map(([tenant, code]) => ({ tenant, code })),
  });
  const shop = 'shop: {tenant: 1, code: 1}';
  const { shop: result } = await api.mutate(
    `setItemsOfShop(${shop}, items: [{item: {tenant: 1, code: 1}, edge: {edgeNode: 5, edgeCursor: 6}}, {item: {tenant: 1, code: 2}}]) { shop { id items { edges { edgeNode edgeCursor node { code } } } } }`,
  );
  expect(result).toEqual({
    id: 'not the key',
    items: {
      edges: [
        { edgeNode: 5, edgeCursor: 6, node: { code: 1 } },
        { edgeNode: null, edgeCursor: null, node: { code: 2 } },
      ],
    },
  });
  expect((await api.refuse(`addItemToShop(${shop}, item: {tenant: 2, code: 1}) { created }`)).message).toContain(
    'must agree on tenant',
  );

  const family = 'item: {tenant: 1, code: 1}, child: {tenant: 1, code: 2}';
  await api.mutate(`addChildToItem(${family}) { created }`);
  expect(
    (await api.refuse('addChildToItem(item: {tenant: 1, code: 2}, child: {tenant: 2, code: 1}) { created }')).message,
  ).toContain('must agree on tenant');
  await api.mutate(`removeChildFromItem(${family}) { removed }`);
  expect(await api.prisma.item.findMany({ where: { code: 2 } })).toEqual([{ tenant: 1, code: 2, parentCode: null }]);
});

describe('readers and posts', async () => {
  await api.prisma.reader.createMany({ data: [{ id: 1, email: 'a@example.com' }, { id: 2 }] });
  await api.prisma.post.create({ data: { slug: 'hello' } });

  test('a foreign key may point at a unique that is not the primary key', async () => {
    await api.mutate('addLikeToReader(reader: {id: 1}, like: {slug: "hello"}) { created }');
    expect(await api.prisma.like.findMany()).toEqual([{ email: 'a@example.com', slug: 'hello' }]);
    expect((await api.refuse('addLikeToReader(reader: {id: 2}, like: {slug: "hello"}) { created }')).message).toContain(
      'This Reader has no email',
    );
    expect(
      (await api.data('{ readers { nodes { likes { totalCount } } } }')).readers.nodes.map(
        ({ likes }: Json) => likes.totalCount,
      ),
    ).toEqual([1, 0]);
  });

  test('a join that others point at is an edge and a type', async () => {
    const ends = 'reader: {id: 1}, rating: {slug: "hello"}';
    const { edge } = await api.mutate(
      `addRatingToReader(${ends}, edge: {stars: 4, approverId: 2}) { edge { id approver { id } } }`,
    );
    await api.mutate(`createReply(data: {id: 1, ratingId: ${edge.id}}) { reply { id } }`);
    expect(
      await api.data(
        '{ rating(readerId: 1, slug: "hello") { stars } post(slug: "hello") { ratings { edges { approver { id } replies { totalCount } } } } }',
      ),
    ).toEqual({
      rating: { stars: 4 },
      post: { ratings: { edges: [{ approver: { id: 2 }, replies: { totalCount: 1 } }] } },
    });
    await api.mutate(`removeRatingFromReader(${ends}) { removed }`);
    expect([await api.prisma.rating.count(), await api.prisma.reply.count()]).toEqual([0, 0]);
  });

  test('an implicit self relation runs the way Prisma Client reads it', async () => {
    await api.mutate('addFollowToReader(reader: {id: 1}, follow: {id: 2}) { created }');
    expect(
      await api.prisma.reader.findUnique({
        where: { id: 1 },
        select: { follows: { select: { id: true } }, followers: true },
      }),
    ).toEqual({ follows: [{ id: 2 }], followers: [] });
  });
});

test('a keyless view is paged by offset, and cannot be written', async () => {
  await api.raw('DROP VIEW "Tally"');
  await api.raw(
    `CREATE VIEW "Tally" AS SELECT 'b' AS "slug", 1 AS "total" UNION ALL SELECT 'a', 2 UNION ALL SELECT 'a', 2`,
  );
  const page = async (args: string) =>
    (await api.data(`{ tallies(${args}) { nodes { slug } pageInfo { endCursor hasNextPage } } }`)).tallies;
  const first = await page('first: 1');
  const rest = await page(`after: "${first.pageInfo.endCursor}"`);
  expect([first.pageInfo.hasNextPage, rest.nodes]).toEqual([true, [{ slug: 'a' }, { slug: 'b' }]]);
  expect((await page(`last: 1, before: "${rest.pageInfo.endCursor}"`)).nodes).toEqual([{ slug: 'a' }]);
  expect(Object.keys(api.schema.getMutationType()!.getFields()).filter((name) => name.includes('Tall'))).toEqual([]);
});

test('a boolean in a primary key is written, shown and paged by', async () => {
  const own = await serve('model Switch {\n id Int\n isOn Boolean\n @@id([id, isOn])\n}');
  for (const isOn of [true, false]) {
    expect(await own.mutate(`createSwitch(data: {id: 1, isOn: ${isOn}}) { switch { isOn } }`)).toEqual({
      switch: { isOn },
    });
  }
  const { endCursor } = (await own.data('{ switches(first: 1) { pageInfo { endCursor } } }')).switches.pageInfo;
  expect((await own.data(`{ switches(after: "${endCursor}") { nodes { isOn } } }`)).switches.nodes).toEqual([
    { isOn: true },
  ]);
});
