import { beforeEach, expect, test } from 'vitest';
import { ids, range, serve } from '../support/api.js';
import { expand } from '../support/files.js';

const OWNS = '/// @gql.orphanRemoval';
const api = await serve(
  expand(`
model Post { id Int @id; ${OWNS}; tags Tag[]; ${OWNS}; notes Note[]; ${OWNS}; reviews Review[] }
model Video { id Int @id; ${OWNS}; tags Tag[]; ${OWNS}; notes Note[]; ${OWNS}; reviews Review[] }
model Tag { id Int @id; name String? @unique; posts Post[]; videos Video[]; feeds Feed[]; pins Pin[]; aliases Alias[] }
model Feed { id Int @id; tags Tag[] }
model Pin { id Int @id; tagId Int?; tag Tag? @relation(fields: [tagId], references: [id]) }
model Alias { id Int @id; tagId Int; tag Tag @relation(fields: [tagId], references: [id], onDelete: Cascade) }
model Note { id Int @id; postId Int?; videoId Int?; post Post? @relation(fields: [postId], references: [id]); video Video? @relation(fields: [videoId], references: [id]) }
model Review { id Int @id; code String? @unique; postId Int; videoId Int?; post Post @relation(fields: [postId], references: [id]); video Video? @relation(fields: [videoId], references: [id]) }
model Order { id Int @id; billId Int? @unique; shipId Int? @unique; ${OWNS}; bill Address? @relation("b", fields: [billId], references: [id]); ${OWNS}; ship Address? @relation("s", fields: [shipId], references: [id]) }
model Address { id Int @id; billed Order? @relation("b"); shipped Order? @relation("s") }`),
);
const { prisma } = api;
const left = async (model: string) => ids((await api.dump())[model]);
const deleted = async (field: string) => (await api.mutate(`${field} { orphansDeleted }`)).orphansDeleted;

beforeEach(async () => {
  await api.reset();
  await prisma.post.create({ data: { id: 1, tags: { create: { id: 1, name: 'one' } } } });
  await prisma.video.create({ data: { id: 1 } });
});

test.each([
  'removeTagFromPost(post: {id: 1}, tag: {id: 1})',
  'setTagsOfPost(post: {id: 1}, tags: [])',
  'deletePost(post: {id: 1})',
])('%s leaves a tag that a video holds, until the video lets go', async (field) => {
  await api.mutate('addTagToVideo(video: {id: 1}, tag: {id: 1}) { created }');
  expect([await deleted(field), await left('Tag')]).toEqual([0, [1]]);
  expect([await deleted('deleteVideo(video: {id: 1})'), await left('Tag')]).toEqual([1, []]);
});

test.each([
  ['createFeed(data: {id: 1, tags: {add: [{tag: {id: 1}}]}})', [1]],
  ['createPin(data: {id: 1, tagId: 1})', [1]],
  ['createAlias(data: {id: 1, tagId: 1})', []],
])('an ordinary relation keeps a shared target, unless it is a part of it: %s', async (field, tags) => {
  await api.mutate(`${field} { __typename } removeTagFromPost(post: {id: 1}, tag: {id: 1}) { removed }`);
  expect(await left('Tag')).toEqual(tags);
});

test('two owned rows can swap places, and one that is replaced goes', async () => {
  await prisma.address.createMany({ data: range(2).map((id) => ({ id })) });
  await prisma.order.create({ data: { id: 1, billId: 1, shipId: 2 } });
  expect(await deleted('updateOrder(order: {id: 1}, data: {billId: 2, shipId: 1})')).toBe(0);
  expect(await deleted('updateOrder(order: {id: 1}, data: {billId: 1, shipId: null})')).toBe(1);
  expect(await api.dump()).toMatchObject({ Order: [{ billId: 1, shipId: null }], Address: [{ id: 1 }] });
});

test('a child passes from one kind of owner to another, and outlives one of two', async () => {
  await prisma.note.createMany({
    data: [
      { id: 1, postId: 1 },
      { id: 2, postId: 1, videoId: 1 },
      { id: 3, postId: 1 },
    ],
  });
  expect(await deleted('updateNote(note: {id: 1}, data: {postId: null, videoId: 1})')).toBe(0);
  expect(await deleted('deletePost(post: {id: 1})')).toBe(2);
  expect((await api.dump()).Note).toEqual([1, 2].map((id) => ({ id, postId: null, videoId: 1 })));
});

test.each(['removeReviewFromPost(post: {id: 1}, review: {id: 1})', 'deletePost(post: {id: 1})'])(
  '%s is refused while a child that needs its post has another owner',
  async (field) => {
    await prisma.review.create({ data: { id: 1, postId: 1, videoId: 1 } });
    const before = await api.dump();
    expect((await api.refuse(`${field} { __typename }`)).code).toBe('RESTRICTED');
    expect(await api.dump()).toEqual(before);
    await api.mutate(`removeReviewFromVideo(video: {id: 1}, review: {id: 1}) { removed } ${field} { __typename }`);
    expect(await left('Review')).toEqual([]);
  },
);

test('a child that set drops is kept if the same field connects it again, even past a create', async () => {
  await prisma.review.create({ data: { id: 1, postId: 1, code: 'a' } });
  const video = '{create: {id: 2, reviews: {add: [{review: {id: 1}}]}}}';
  expect(
    (
      await api.refuse(
        `updatePost(post: {id: 1}, data: {reviews: {set: [], create: [{id: 2, video: ${video}}]}}) { __typename }`,
      )
    ).code,
  ).toBe('RESTRICTED');
  expect(
    await deleted(
      'updatePost(post: {id: 1}, data: {reviews: {set: [], update: [{review: {id: 1}, data: {post: {connect: {id: 1}}}}], create: [{id: 2, code: "b"}]}})',
    ),
  ).toBe(0);
  expect(await left('Review')).toEqual([1, 2]);
});

test('a removed row frees its unique value for the rest of the data', async () => {
  await prisma.review.createMany({ data: ['a', 'b'].map((code, i) => ({ id: i + 1, postId: 1, code })) });
  const reviews = '{remove: [{id: 1}], update: [{review: {id: 2}, data: {code: "a"}}]}';
  expect(
    await deleted(
      `updatePost(post: {id: 1}, data: {reviews: ${reviews}, tags: {set: [], create: [{id: 2, name: "one"}]}})`,
    ),
  ).toBe(2);
  expect(await api.dump()).toMatchObject({ Review: [{ id: 2, code: 'a' }], Tag: [{ id: 2, name: 'one' }] });
});
