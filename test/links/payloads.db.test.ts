import { expect, test } from 'vitest';
import { meeting, OPEN, to } from '../support/meetings.js';

const MODELS = (
  order: string,
) => `model Lane { id Int @id; open Boolean @default(true); /// @gql.orderColumn(${order}); cards Card[]; /// @gql.orderColumn(${order}); /// @gql.name(pins); pins Pin[] }
model Card { id Int @id; place Int?; laneId Int?; ${to('lane', 'Lane?')}; pins Pin[]; /// @gql.orphanRemoval; tags Tag[] }
model Tag { id Int @id; cards Card[] }
model Pin { laneId Int; cardId Int; place Int; ${to('lane', 'Lane')}; ${to('card', 'Card')}; @@id([laneId, cardId]) }`;
const ROWS = [
  'INSERT INTO "Lane" VALUES (1, true), (2, true), (3, false)',
  'INSERT INTO "Card" VALUES (1, 0, 1), (2, 1, 1), (3, 0, 2), (4, 0, 3), (5, NULL, NULL)',
  'INSERT INTO "Pin" VALUES (1, 1, 0), (1, 2, 1)',
  'INSERT INTO "Tag" VALUES (1), (2)',
  'INSERT INTO "_CardToTag" VALUES (1, 1), (1, 2), (2, 2)',
];

test.each(['place', 'place, from: 0'])(
  'an add puts its member at an index, under @gql.orderColumn(%s)',
  async (order) => {
    const api = await meeting(MODELS(order), ROWS);
    const inOrder = async (model: string, key: string) =>
      (await api.delegate(model).findMany({ where: { laneId: 1 }, orderBy: { place: 'asc' } })).map(
        (row: Record<string, number>) => row[key],
      );
    for (const [card, index, expected] of [
      ['{id: 3}', 1, [1, 3, 2]],
      ['{id: 5}', 99, [1, 3, 2, 5]],
      ['{id: 5}', 0, [5, 1, 3, 2]],
      ['{id: 5}', 0, [5, 1, 3, 2]],
      ['{id: 6}, orCreate: {}', 2, [5, 1, 6, 3, 2]],
    ] as const) {
      await api.mutate(`addCardToLane(lane: {id: 1}, card: ${card}, index: ${index}) { created }`);
      await api.mutate(`addPinToLane(lane: {id: 1}, pin: ${card}, index: ${index}) { created }`);
      expect([await inOrder('Card', 'id'), await inOrder('Pin', 'cardId')]).toEqual([expected, expected]);
    }
    for (const place of ['index: -1', 'index: 0, before: {id: 1}']) {
      expect(await api.outcome(`addCardToLane(lane: {id: 1}, card: {id: 4}, ${place})`)).toBe('BAD_USER_INPUT');
    }
  },
);

test('an add tells which owner a child was taken from, if the caller can see that one', async () => {
  const access = { Lane: { ...OPEN, read: () => ({ open: true }) }, Card: OPEN };
  const api = await meeting(MODELS('place'), ROWS, { access });
  const previous = async (card: number) =>
    (await api.mutate(`addCardToLane(lane: {id: 2}, card: {id: ${card}}) { previousLane { id cards { totalCount } } }`))
      .previousLane;
  expect([await previous(1), await previous(1), await previous(4), await previous(5)]).toEqual([
    { id: 1, cards: { totalCount: 1 } },
    null,
    null,
    null,
  ]);
});

test('a foreign key with a read rule does not show through a previous owner', async () => {
  const access = { Lane: OPEN, Card: { ...OPEN, fields: { laneId: { read: () => ({ id: 1 }) } } } };
  const api = await meeting(MODELS('place'), ROWS, { access });
  expect((await api.refuse('addCardToLane(lane: {id: 2}, card: {id: 2}) { previousLane { id } }')).message).toMatch(
    /^Cannot query field/,
  );
});

test('a remove gives its member, unless that went as an orphan', async () => {
  const api = await meeting(MODELS('place'), ROWS);
  const removed = async (tag: number) =>
    (await api.mutate(`removeTagFromCard(card: {id: 1}, tag: {id: ${tag}}) { tag { cards { nodes { id } } } }`)).tag;
  expect([await removed(1), await removed(2)]).toEqual([null, { cards: { nodes: [{ id: 2 }] } }]);
});
