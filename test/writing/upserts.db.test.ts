import { beforeEach, expect, test } from 'vitest';
import { type Json, range, serve, start } from '../support/api.js';
import { target } from '../support/databases.js';
import { brief, subscribe } from '../support/events.js';
import { expand } from '../support/files.js';

const MODELS = expand(`
model Post { id Int @id @default(autoincrement()); title String; note String?; /// @gql.range(min: 0, max: 1000); views Int @default(0); price Decimal?; by Int?; tags Tag[]; /// @gql.orderColumn(place); parts Part[]; votes Vote[]; topicId String?; topic Topic? @relation(fields: [topicId], references: [id]) }
model Tag { id Int @id @default(autoincrement()); /// @gql.length(max: 8); name String @unique; secret Boolean @default(false); posts Post[] }
model Topic { id String @id @default(cuid()); name String @unique; posts Post[] }
model Part { id Int @id; place Int; postId Int; post Post @relation(fields: [postId], references: [id]) }
model Voter { id Int @id; /// @gql.readOnly; code Int? @unique; votes Vote[] }
model Vote { postId Int; voterId Int; weight Int @default(1); post Post @relation(fields: [postId], references: [id]); voter Voter @relation(fields: [voterId], references: [id]); @@id([postId, voterId]) }`);

const open = { read: true, create: true, update: true, delete: true };
const heard: Json[] = [];
const api = await serve(MODELS, {
  subscriptions: true,
  access: {
    Post: { ...open, create: () => ({ title: { not: 'refused' } }) },
    Tag: { ...open, read: () => ({ secret: false }) },
    Part: { ...open, create: () => ({ post: { parts: { count: { lt: 3 } } } }) },
    Topic: open,
    Voter: open,
    Vote: { ...open, create: () => ({ post: { votes: { count: { lt: 2 } } } }) },
  },
  values: { Post: { create: { by: () => 7 } } },
  hooks: { Topic: { afterCommit: (changes) => heard.push(changes.length) } },
  extend: (builder) => builder.mutationField('upsertVoter', (t) => t.string({ resolve: () => 'mine' })),
});
const { prisma } = api;
const POST = 'post: {id: 9000}';

beforeEach(async () => {
  await api.reset();
  await prisma.post.create({ data: { id: 9000, title: 'first' } });
});

test('ten tags by name, four of them new, take as many statements as two', async () => {
  await prisma.tag.createMany({ data: range(6).map((n) => ({ name: `t${n}` })) });
  const set = (names: number[]) =>
    api.sqlOf(() =>
      api.mutate(
        `setTagsOfPost(${POST}, tags: [${names.map((n) => `{tag: {name: "t${n}"}, orCreate: {}}`)}]) { added }`,
      ),
    );
  const ten = await set(range(10));
  expect(ten.filter((text) => /^INSERT/.test(text))).toHaveLength(2);
  expect([await prisma.tag.count(), (await api.dump())._PostToTag.length]).toEqual([10, 10]);
  await api.mutate(`setTagsOfPost(${POST}, tags: []) { removed }`);
  expect(ten.length).toBe((await set([1, 11, 12])).length);
});

test.each([
  `addTagToPost(${POST}, tag: {name: "race"}, orCreate: {}) { created }`,
  'upsertTag(tag: {name: "race"}, update: {secret: false}) { created }',
])('twenty of %s at once all succeed, and leave one row', async (call) => {
  const servers = [api, api.options.url ? await start(api.options) : api];
  const results = await Promise.all(range(20).map((n) => servers[n % 2].mutate(call)));
  expect([results.filter(({ created }) => created).length, await prisma.tag.count()]).toEqual([1, 1]);
});

test('a key that a hidden row holds changes nothing, and fails as a create does', async () => {
  await prisma.tag.create({ data: { name: 'hidden', secret: true } });
  const [before, asCreate] = [await api.dump(), await api.refuse('createTag(data: {name: "hidden"}) { __typename }')];
  expect(await api.refuse('upsertTag(tag: {name: "hidden"}, update: {secret: false}) { created }')).toEqual(asCreate);
  expect(await api.refuse(`addTagToPost(${POST}, tag: {name: "hidden"}, orCreate: {}) { created }`)).toEqual(asCreate);
  expect(await api.dump()).toEqual(before);
});

test('orCreate works beside connect and in a one-to-many, and its key is validated', async () => {
  for (let round = 0; round < 2; round++) {
    await api.mutate(`updatePost(${POST}, data: {topic: {connect: {name: "orm"}, orCreate: {}}}) { __typename }`);
  }
  expect(await prisma.topic.count({ where: { posts: { some: { id: 9000 } } } })).toBe(1);
  expect(await api.mutate(`addPartToPost(${POST}, part: {id: 1}, orCreate: {}) { created }`)).toEqual({
    created: true,
  });
  await api.mutate(`addPartToPost(${POST}, part: {id: 2}, orCreate: {}, before: {id: 1}) { created }`);
  expect((await prisma.part.findMany({ orderBy: { place: 'asc' } })).map(({ id }: Json) => id)).toEqual([2, 1]);
  expect((await api.refuse('upsertTag(tag: {name: "far too long"}) { created }')).message).toBe(
    'tag.name must have at most 8 characters.',
  );
  expect((await api.refuse('upsertTag(tag: {name: "a"}, create: {name: "b"}) { created }')).message).toContain(
    'differs from the key',
  );
  expect(
    (await api.refuse(`addVoterToPost(${POST}, voter: {code: 1}, orCreate: {id: 1}) { created }`)).message,
  ).toContain('cannot be given its code');
});

test('a name that extend has stays the user’s', async () => {
  expect(await api.data('mutation { upsertVoter upsertVoter_(voter: {id: 1}) { created } }')).toEqual({
    upsertVoter: 'mine',
    upsertVoter_: { created: true },
  });
});

test('100 increments at once add 100, and a sum must stay in its range', async () => {
  await Promise.all(
    range(100).map(() => api.mutate(`updatePost(${POST}, increment: {views: 1, price: "0.25"}) { __typename }`)),
  );
  await api.mutate(
    `updatePosts(all: true, increment: {views: -10}) { count } upsertPost(${POST}, increment: {views: -10}) { created }`,
  );
  for (const [call, message] of [
    [`updatePost(${POST}, increment: {views: -81})`, 'views must be at least 0'],
    ['updatePosts(all: true, increment: {views: 1000})', 'views must be at most 1000'],
    [`updatePost(${POST}, increment: {views: 1}, data: {views: 1})`, 'both set and incremented'],
    [`updatePost(${POST})`, 'Give data or increment'],
  ]) {
    expect(await api.refuse(`${call} { __typename }`)).toEqual({
      code: 'BAD_USER_INPUT',
      message: expect.stringContaining(message),
    });
  }
  const { views, price } = await prisma.post.findFirst();
  expect([views, Number(price)]).toEqual([80, 25]);

  const ends = `${POST}, voter: {id: 1}`;
  await api.mutate(
    `addVoterToPost(${ends}, orCreate: {}) { created } updateVoterInPost(${ends}, increment: {weight: 4}) { __typename }`,
  );
  expect((await prisma.vote.findFirst()).weight).toBe(5);
  await api.mutate(`updateVoterInPost(${ends}, increment: {weight: 5}) { __typename }`);
  expect((await prisma.vote.findFirst()).weight).toBe(10);
  expect((await api.refuse(`updateVoterInPost(${ends}, increment: {weight: 2147483647}) { __typename }`)).code).toBe(
    'BAD_USER_INPUT',
  );
});

test('5,000 rows are created in order, in a handful of statements', async () => {
  await prisma.topic.create({ data: { name: 'orm' } });
  const data = range(5000).map((n) => ({
    title: `p${n}`,
    ...(n % 2 && { note: 'odd', topic: { connect: { name: 'orm' } } }),
  }));
  let result!: Json;
  const statements = await api.sqlOf(async () => {
    result = (
      await api.data('mutation($data: [PostCreateInput!]!) { createPosts(data: $data) { count posts { title by } } }', {
        data,
      })
    ).createPosts;
  });
  expect(result).toEqual({ count: 5000, posts: data.map(({ title }) => ({ title, by: 7 })) });
  expect(statements.length).toBeLessThanOrEqual(target === 'mysql' ? 11 : 10);
  const stored = await prisma.post.findMany({ where: { by: 7 }, orderBy: { id: 'asc' } });
  expect(stored.map(({ title, topicId }: Json) => [title, !!topicId])).toEqual(
    data.map(({ title, note }) => [title, !!note]),
  );
});

test('a bulk create meets rules, hooks and subscribers, with ids that Prisma makes', async () => {
  const events = await subscribe(api, 'topicChanged { kind }');
  heard.length = 0;
  const { topics } = await api.mutate('createTopics(data: [{name: "b"}, {name: "a"}]) { topics { id name } }');
  expect(topics).toEqual(await prisma.topic.findMany({ orderBy: { name: 'desc' } }));
  expect([brief(await events.take(2)), heard]).toEqual([['ADDED', 'ADDED'], [2]]);

  const parts = (count: number) =>
    `createParts(data: [${range(count).map((id) => `{id: ${id}, postId: 9000}`)}]) { count }`;
  for (const call of ['createPosts(data: [{title: "fine"}, {title: "refused"}]) { count }', parts(4)]) {
    expect((await api.refuse(call)).code).toBe('FORBIDDEN');
  }
  expect([await prisma.post.count(), await api.mutate(parts(3))]).toEqual([1, { count: 3 }]);
});

test('a rule that counts is not got round by adding many links at once', async () => {
  const set = (count: number) =>
    `setVotersOfPost(${POST}, voters: [${range(count).map((id) => `{voter: {id: ${id}}, orCreate: {}}`)}]) { added }`;
  expect((await api.refuse(set(3))).code).toBe('FORBIDDEN');
  expect([await prisma.voter.count(), await api.mutate(set(2))]).toEqual([0, { added: 2 }]);
});

test('a key that the same request takes twice is pointed at, although it first looks like a race', async () => {
  const tree = await serve(
    expand(
      'model Bee { id Int @id; parentId Int?; parent Bee? @relation("tree", fields: [parentId], references: [id]); children Bee[] @relation("tree") }',
    ),
  );
  const { errors } = await tree.request(
    'mutation { upsertBee(bee: {id: 7}, create: {parent: {create: {id: 7}}}) { created } }',
  );
  expect(errors[0].extensions).toMatchObject({
    code: 'CONFLICT',
    fields: expect.arrayContaining([expect.objectContaining({ path: ['bee', 'id'], rule: 'unique' })]),
  });
});
