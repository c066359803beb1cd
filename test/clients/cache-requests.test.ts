import { beforeEach, describe, expect, test, vi } from 'vitest';
import type { ApiOptions } from '../../src/index.js';
import { cacheSettings } from '../../src/tools/cache/settings.js';
import { ids, type Json, serve } from '../support/api.js';
import { expand } from '../support/files.js';
import { CLIENTS, frontEndOf, withoutTypenames } from '../support/front-ends.js';
import { OPEN, to } from '../support/meetings.js';

const MODELS = expand(`model Team { id Int @id; open Boolean; members Person[]; lanes Lane[] }
enum Role { ADMIN; USER }
model Person { id Int @id; role Role @default(USER); name String @default(""); teams Team[] }
model Lane { id Int @id; name String @default(""); teamId Int; ${to('team', 'Team')}; /// @gql.orderColumn(place); cards Card[] }
model Card { id Int @id; title String; points Int @default(1); place Int?; laneId Int?; ${to('lane', 'Lane?', ', onDelete: Cascade')}; /// @gql.orphanRemoval; tags Tag[]; parentId Int?; parent Card? @relation("tree", fields: [parentId], references: [id]); /// @gql.tree; parts Card[] @relation("tree") }
model Tag { slug String @id; cards Card[] }
model Note { id Int @id }`);
const ROWS = [
  'INSERT INTO "Team" VALUES (1, false)',
  'INSERT INTO "Person" (id) VALUES (1), (2)',
  'INSERT INTO "_PersonToTeam" VALUES (1, 1)',
  'INSERT INTO "Lane" (id, "teamId") VALUES (1, 1), (2, 1), (3, 1)',
  `INSERT INTO "Card" (id, title, place, "laneId", "parentId") VALUES (1, 'a', 1, 1, NULL), (2, 'b', 2, 1, 1), (3, 'c', 3, 1, 2), (4, 'd', 1, 2, NULL), (5, 'e', 1, 3, NULL)`,
  `INSERT INTO "Tag" VALUES ('red'), ('tan')`,
  `INSERT INTO "_CardToTag" VALUES (1, 'red'), (1, 'tan'), (4, 'tan')`,
  'INSERT INTO "Note" VALUES (1)',
];
const inTeam = ({ role, me }: Json) => role === 'ADMIN' || { OR: [{ open: true }, { members: { some: { id: me } } }] };
const OPTIONS: ApiOptions = {
  context: () => ({ me: 1, role: 'USER' }),
  access: {
    ...Object.fromEntries(['Person', 'Team', 'Tag', 'Note'].map((name) => [name, OPEN])),
    Lane: { ...OPEN, read: (caller) => ({ team: inTeam(caller) === true ? {} : inTeam(caller) }) },
    Card: OPEN,
  },
  extend(builder) {
    builder.queryFields((t) => ({
      me: t.row({ type: 'Person', where: (_, __, { me }) => ({ id: me }) }),
      tagged: t.rows({
        type: 'Card',
        args: { slug: t.arg.string({ required: true }) },
        where: (_, { slug }) => ({ tags: { some: { slug } } }),
      }),
      noteCount: t.int({ resolve: (_, __, { prisma }) => prisma.note.count() }),
    }));
    builder.mutationField('clearNotes', (t) =>
      t.int({ resolve: async (_, __, { prisma }) => (await prisma.note.deleteMany()).count }),
    );
  },
};
const api = await serve(MODELS, OPTIONS, 'sqlite');
const warnings = [vi.spyOn(console, 'warn'), vi.spyOn(console, 'error')];
beforeEach(async () => {
  await api.reset();
  for (const text of ROWS) await api.raw(text);
  return () => expect(warnings.flatMap(({ mock }) => mock.calls.splice(0))).toEqual([]);
});

const cardsOf = (lane: number, args = '') =>
  `{ lane(id: ${lane}) { id cards${args} { totalCount nodes { id title } } } }`;
const LANE = '{ id cards { totalCount nodes { id title } } }';
const MOVE = 'moveCardInLane(lane: {id: 1}, card: {id: 1}, index: 2)';
const QUERIES = {
  lane1: cardsOf(1),
  lane2: cardsOf(2),
  lane3: cardsOf(3),
  lastOfLane1: cardsOf(1, '(last: 1)'),
  titled: '{ cards(where: {title: {lt: "c"}}) { nodes { id } } }',
  total: '{ cards { totalCount } }',
  points:
    '{ cards(first: 0) { aggregate { sum { points } } groups(by: [points]) { key { points } aggregate { count } } } }',
  laneOfCard1: '{ card(id: 1) { id lane { id } } }',
  card9: '{ card(id: 9) { id } }',
  tree: '{ card(id: 1) { id descendants { nodes { id } } } }',
  tags: '{ tags { nodes { slug } } }',
  tanCards: '{ tag(slug: "tan") { slug cards { nodes { id } } } }',
  red: '{ tagged(slug: "red") { nodes { id } } }',
  tan: '{ tagged(slug: "tan") { nodes { id } } }',
  me: '{ me { id name } }',
  notes: '{ notes { totalCount } }',
};

describe.each(CLIENTS)('%s', (name) => {
  /** Asks each query of the client and of the server, and gives the names of those that the client had to send. */
  async function sentOf(client: ReturnType<typeof frontEndOf>, queries: Record<string, string>) {
    const sent = [];
    for (const [title, query] of Object.entries(queries)) {
      const before = client.requests;
      expect(withoutTypenames(await client.ask(query)), title).toEqual(await api.data(query));
      if (client.requests > before) sent.push(title);
    }
    return sent.join(' ');
  }

  test.each([
    [`moveCardInLane(lane: {id: 1}, card: {id: 1}, index: 2) { lane ${LANE} }`, 'lastOfLane1 points'],
    [
      `addCardToLane(lane: {id: 2}, card: {id: 1}, index: 0) { lane ${LANE} previousLane ${LANE} }`,
      'lastOfLane1 points laneOfCard1',
    ],
    [`addCardToLane(lane: {id: 2}, card: {id: 1}) { lane ${LANE} }`, 'lane1 lane3 lastOfLane1 points laneOfCard1'],
    [`removeCardFromLane(lane: {id: 1}, card: {id: 1}) { lane ${LANE} card { id lane { id } } }`, 'lastOfLane1 points'],
    ['updateCard(card: {id: 4}, data: {title: "aa"}) { card { id title } }', 'titled points'],
    ['updateCard(card: {id: 4}, data: {title: "aa"}) { __typename }', 'lane2 titled points'],
    ['updateCard(card: {id: 3}, data: {parent: {disconnect: true}}) { __typename }', 'points tree'],
    ['updateCards(all: true, increment: {points: 1}) { count }', 'points'],
    ['createCard(data: {id: 9, title: "z", laneId: 3}) { __typename }', 'lane3 titled total points card9 tree red tan'],
    ['removeTagFromCard(card: {id: 1}, tag: {slug: "red"}) { orphansDeleted }', 'tags red tan'],
    ['removeTagFromCard(card: {id: 1}, tag: {slug: "tan"}) { orphansDeleted }', 'tanCards red tan'],
    ['removeMemberFromTeam(team: {id: 1}, member: {id: 1}) { removed }', 'lane1 lane2 lane3 laneOfCard1'],
    ['updatePerson(person: {id: 2}, data: {name: "x"}) { __typename }', ''],
    ['createNote(data: {id: 2}) { __typename }', 'notes'],
    [
      `a: moveCardInLane(lane: {id: 1}, card: {id: 1}, index: 2) { __typename } b: moveCardInLane(lane: {id: 1}, card: {id: 2}, index: 2) { lane ${LANE} }`,
      'lastOfLane1 points',
    ],
    [
      `a: moveCardInLane(lane: {id: 1}, card: {id: 1}, index: 2) { lane ${LANE} } b: moveCardInLane(lane: {id: 1}, card: {id: 2}, index: 2) { __typename }`,
      'lane1 lastOfLane1 points',
    ],
    [
      `a: ${MOVE} { __typename } b: moveCardInLane(lane: {id: 1}, card: {id: 2}, index: 2) { __typename } a: ${MOVE} { lane ${LANE} }`,
      'lane1 lastOfLane1 points',
    ],
  ])('after %s, fetches only: %s', async (fields, expected) => {
    const client = frontEndOf(name, api);
    await sentOf(client, QUERIES);
    expect(await sentOf(client, QUERIES)).toBe('');
    expect(await client.ask(`mutation { ${fields} }`)).toBeDefined();
    expect(await sentOf(client, QUERIES)).toBe(expected);
  });

  test('a cascade, and a row that takes a deleted one’s key, show everywhere', async () => {
    const client = frontEndOf(name, api);
    await sentOf(client, QUERIES);
    await client.ask('mutation { deleteLane(lane: {id: 2}) { deleted } }');
    await client.ask('mutation { createCard(data: {id: 4, title: "new", laneId: 3}) { card { id } } }');
    expect(await sentOf(client, { card4: '{ card(id: 4) { id title } }', ...QUERIES })).not.toMatch(/\bme\b|notes/);
  });

  test('a field or a mutation of the user’s own is taken to read or change anything', async () => {
    const client = frontEndOf(name, api);
    const queries = { count: '{ noteCount }', notes: QUERIES.notes };
    await sentOf(client, queries);
    for (const field of ['createNote(data: {id: 2}) { __typename }', 'clearNotes']) {
      await client.ask(`mutation { ${field} }`);
      expect(await sentOf(client, queries)).toBe('count notes');
    }
  });

  test('each page is its own, also beside another in one query', async () => {
    const client = frontEndOf(name, api);
    const page = (args: string) => `cards(${args}) { nodes { id } pageInfo { hasNextPage hasPreviousPage } }`;
    const pages = Object.fromEntries(
      ['first: 2', 'last: 2', 'first: 4', 'first: 2, skip: 1', 'first: 1'].map((args) => [args, `{ ${page(args)} }`]),
    );
    const both = `{ a: ${page('first: 3')} ${page('last: 3')} card(id: 1) { id body: title title: points } }`;
    expect(await sentOf(client, { ...pages, both })).toBe([...Object.keys(pages), 'both'].join(' '));
    expect(await sentOf(client, { ...pages, both })).toBe('');
  });

  const PAGED = `query ($first: Int, $after: String, $last: Int, $before: String) {
    cards(first: $first, after: $after, last: $last, before: $before) {
      totalCount nodes { id title } pageInfo { startCursor endCursor hasNextPage hasPreviousPage } } }`;
  const shown = ({ data }: Json) =>
    data && [ids(data.cards.nodes), data.cards.pageInfo.hasPreviousPage, data.cards.pageInfo.hasNextPage];

  test('further pages of any size are appended, and earlier ones put in front', async () => {
    const client = frontEndOf(name, api);
    const [forward, backward] = [client.screen(PAGED, { first: 1, after: null }), client.screen(PAGED, { last: 2 })];
    await expect
      .poll(() => [forward, backward].map(shown))
      .toEqual([
        [[1], false, true],
        [[4, 5], true, false],
      ]);
    await forward.more({ first: 2, after: forward.data.cards.pageInfo.endCursor });
    await backward.more({ before: backward.data.cards.pageInfo.startCursor });
    await expect
      .poll(() => [forward, backward].map(shown))
      .toEqual([
        [[1, 2, 3], false, true],
        [[2, 3, 4, 5], true, false],
      ]);
    await forward.more({ first: 9, after: forward.data.cards.pageInfo.endCursor });
    await expect.poll(() => shown(forward)).toEqual([[1, 2, 3, 4, 5], false, false]);

    const before = client.requests;
    await client.ask('mutation { updateCard(card: {id: 1}, data: {title: "z"}) { card { id title } } }');
    await expect.poll(() => forward.data.cards.nodes.map(({ title }: Json) => title).join('')).toBe('zbcde');
    expect(client.requests).toBe(before + 1);

    // Apollo goes back to its first page, and urql fetches the page that it was last asked for.
    await client.ask('mutation { deleteCard(card: {id: 5}) { deleted } }');
    await expect.poll(() => forward.data?.cards.totalCount).toBe(4);
    expect(shown(forward)).toEqual(name === 'apollo' ? [[1], false, true] : [[4], true, false]);
  });

  test('another query of the first page neither grows with a list nor cuts it short', async () => {
    const client = frontEndOf(name, api);
    const [list, other] = [
      client.screen(PAGED, { first: 2 }),
      client.screen('{ cards(first: 2) { nodes { id points } } }'),
    ];
    await expect.poll(() => shown(list) && other.data).toBeDefined();
    for (const expected of [
      [1, 2, 3, 4],
      [1, 2, 3, 4, 5],
    ]) {
      await list.more({ after: list.data.cards.pageInfo.endCursor });
      await expect.poll(() => shown(list)?.[0]).toEqual(expected);
      await client.ask(`{ cards(first: 2) { nodes { id ${expected.length > 4 ? 'place' : 'laneId'} } } }`);
      expect([shown(list)[0], ids(other.data.cards.nodes)]).toEqual([expected, [1, 2]]);
    }
    expect(ids((await client.ask(PAGED, { first: 2 })).cards.nodes)).toEqual(
      name === 'apollo' ? [1, 2, 3, 4, 5] : [1, 2],
    );
  });

  test.each([
    ['deleteCard(card: {id: 2})', ['c']],
    ['updateCard(card: {id: 2}, data: {title: "z"})', ['z', 'c']],
  ])('an answer that %s overtakes is fetched again', async (overtaking, titles) => {
    let [held, waiting] = [Promise.resolve(), 0];
    const client = frontEndOf(
      name,
      api,
      {},
      async (body) => void (body.includes('mutation') || (waiting++, await held)),
    );
    const screen = client.screen(cardsOf(1));
    await expect.poll(() => screen.data?.lane.cards.totalCount).toBe(3);
    let release = () => {};
    held = new Promise((resolve) => (release = resolve));
    await client.ask('mutation { removeCardFromLane(lane: {id: 1}, card: {id: 1}) { __typename } }');
    await expect.poll(() => waiting).toBe(2);
    await client.ask(`mutation { ${overtaking} { __typename } }`);
    release();
    await expect.poll(() => screen.data?.lane.cards.nodes.map(({ title }: Json) => title)).toEqual(titles);
  });

  test('a query with a cursor never fails for what an earlier page lacks, and leaves that page as it was', async () => {
    const client = frontEndOf(name, api);
    const first = '{ cards(first: 2) { nodes { id } pageInfo { endCursor } } }';
    const { endCursor } = (await client.ask(first)).cards.pageInfo;
    const second = `{ cards(first: 2, after: "${endCursor}") { nodes { id title } } }`;
    expect(await sentOf(client, { second, first })).toBe('second');
  });

  test('a screen fetches again by itself, once', async () => {
    const client = frontEndOf(name, api);
    const screen = client.screen(cardsOf(1));
    await expect.poll(() => screen.data?.lane.cards.totalCount).toBe(3);
    await client.ask('mutation { addCardToLane(lane: {id: 2}, card: {id: 1}) { created } }');
    await expect.poll(() => screen.data && ids(screen.data.lane.cards.nodes)).toEqual([2, 3]);
    expect(client.requests).toBe(3);
  });
});

test('an optimistic answer leaves Apollo’s lists on screen until the real one comes', async () => {
  const client = frontEndOf('apollo', api);
  const screen = client.screen(cardsOf(1));
  await expect.poll(() => screen.data?.lane.cards.totalCount).toBe(3);
  const optimistic = { deleteCard: { __typename: 'DeleteCardPayload', deleted: true } };
  const deleting = client.ask('mutation { deleteCard(card: {id: 9}) { deleted } }', {}, optimistic);
  expect(client.peek!(cardsOf(1))).toEqual(screen.data);
  expect([await deleting, client.requests]).toEqual([undefined, 2]);
});

test.each(CLIENTS)('the settings for %s follow a rule on what is hidden, and do not name it', async (name) => {
  const hidden = await serve(
    expand(`model Post { id Int @id; /// @gql.hidden; suspected Boolean @default(false); bans Blacklist[] }
    /// @gql.hidden
    model Blacklist { id Int @id; postId Int; ${to('post', 'Post')} }`),
    {
      access: { Post: { ...OPEN, read: () => ({ suspected: false, bans: { none: {} } }) } },
      values: { Post: { update: { suspected: () => true } } },
    },
    'sqlite',
  );
  expect(cacheSettings(name, hidden.runtime, hidden.schema).match(/suspected|Blacklist|bans/g)).toBeNull();
  await hidden.raw('INSERT INTO "Post" VALUES (1, false)');
  const client = frontEndOf(name, hidden);
  const total = async () => (await client.ask('{ posts { totalCount } }')).posts.totalCount;
  expect(await total()).toBe(1);
  await client.ask('mutation { updatePost(post: {id: 1}, data: {id: 1}) { __typename } }');
  expect(await total()).toBe(0);
});
