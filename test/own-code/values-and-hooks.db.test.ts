import { GraphQLError } from 'graphql';
import { beforeEach, expect, test } from 'vitest';
import { readable } from '../../src/index.js';
import { type Json, range, serve, start } from '../support/api.js';
import { rivalHolding, target } from '../support/databases.js';
import { expand } from '../support/files.js';

const MODELS = expand(`
model Org { id Int @id; boards Board[] }
model Board { id Int @id; name String @unique; /// @gql.readOnly; orgId Int; org Org @relation(fields: [orgId], references: [id]); editedBy Int?; /// @gql.orphanRemoval; cards Card[]; /// @gql.orphanRemoval; pins Pin[] }
/// @gql.omit(delete)
model Card { id Int @id; text String; boardId Int; board Board @relation(fields: [boardId], references: [id]); /// @gql.softDelete; gone Boolean @default(false) }
model Label { id Int @id; pins Pin[] }
model Pin { boardId Int; labelId Int; /// @gql.readOnly; by Int; board Board @relation(fields: [boardId], references: [id]); label Label @relation(fields: [labelId], references: [id]); @@id([boardId, labelId]) }`);

let calls: string[] = [];
let veto: (changes: Json[]) => unknown = () => undefined;
const note = (moment: string, model: string) => (changes: Json[]) => {
  calls.push(`${moment} ${model} ${changes.map(({ action }) => action).join()}`);
  return veto(moment === 'before' ? changes : []);
};
const hooksOf = (model: string) => ({ beforeCommit: note('before', model), afterCommit: note('after', model) });
const open = { read: true, create: true, update: true, delete: true };

const api = await serve(MODELS, {
  context: () => ({ me: 7 }),
  access: { Board: open, Card: { ...open, read: () => ({ text: { not: 'secret' } }) }, Label: open, Pin: open },
  values: {
    Board: { create: { orgId: () => 1 }, update: { editedBy: ({ me }) => me } },
    Card: { create: { text: async (_, { text }) => (text === 'wrong' ? 1 : text.toUpperCase()) } },
    Pin: { create: { by: ({ me }) => me } },
  },
  hooks: { Board: hooksOf('Board'), Label: hooksOf('Label'), Pin: hooksOf('Pin') },
  extend(builder) {
    builder.prismaObjectFields('Board', (t) => ({
      own: t.rows({
        type: 'Card',
        args: { from: t.arg.int() },
        where: ({ id }, { from }) => ({ boardId: id, id: { gte: from } }),
      }),
      top: t.row({ type: 'Card', where: ({ id }) => ({ boardId: id }) }),
    }));
    builder.queryField('seen', (t) =>
      t.int({
        args: { model: t.arg.string({ required: true }) },
        resolve: (_, { model }, context) =>
          context.prisma[model.toLowerCase()].count({ where: { AND: [readable(context, model)] } }),
      }),
    );
    builder.mutationFields((t) => ({
      discard: t.boolean({
        resolve: async (_, __, { mutate }) => (await mutate('deleteCard', { card: { id: 1 } })).deleted,
      }),
      clash: t.int({ resolve: (_, __, { prisma }) => prisma.board.create({ data: { id: 9, name: 'b1', orgId: 1 } }) }),
    }));
  },
});
const { prisma } = api;

beforeEach(async () => {
  await api.reset();
  await prisma.org.create({ data: { id: 1 } });
  await prisma.board.createMany({ data: range(2).map((id) => ({ id, name: `b${id}`, orgId: 1 })) });
  await prisma.label.createMany({ data: range(3).map((id) => ({ id })) });
  [calls, veto] = [[], () => undefined];
});

test('values reach entities and edges by every route, and may name a parent that the caller cannot see', async () => {
  await api.mutate(
    'createBoard(data: {id: 3, name: "c", cards: {create: [{id: 1, text: "a"}]}, labels: {add: [{label: {id: 1}}]}}) { __typename }',
  );
  await api.mutate('addLabelToBoard(board: {id: 1}, label: {id: 2}) { created }');
  await api.mutate('setBoardsOfLabel(label: {id: 3}, boards: [{board: {id: 1}}]) { added }');
  await api.mutate('updateBoard(board: {id: 1}, data: {name: "x", editedBy: 1}) { __typename }');
  await api.mutate('updateBoards(where: {id: {equals: 2}}, data: {name: "y"}) { count }');
  const { Board, Card, Pin } = await api.dump();
  expect(Board.map(({ orgId, editedBy }) => [orgId, editedBy])).toEqual([
    [1, 7],
    [1, 7],
    [1, null],
  ]);
  expect([Card[0].text, ...Pin.map(({ by }) => by)]).toEqual(['A', 7, 7, 7]);
});

test('a value that is missing or of the wrong type is named', async () => {
  expect(await api.refuse('createCard(data: {id: 1, boardId: 1}) { __typename }')).toEqual({
    code: 'BAD_USER_INPUT',
    message: 'A new Card needs text.',
  });
  await api.refuse('createCard(data: {id: 1, boardId: 1, text: "wrong"}) { __typename }');
  expect(JSON.stringify(api.logs)).toContain('values.Card.create.text must give a value of type String');
});

test('hooks hear once of a request’s changes, with cascades and orphans', async () => {
  await api.mutate(
    'a: addLabelToBoard(board: {id: 1}, label: {id: 1}) { created } b: addLabelToBoard(board: {id: 1}, label: {id: 2}) { created }',
  );
  expect(calls.splice(0)).toEqual(['before Pin CREATE,CREATE', 'after Pin CREATE,CREATE']);
  const seen: Json[] = [];
  veto = (changes) => seen.push(...changes);
  await api.mutate('deleteBoard(board: {id: 1}) { deleted }');
  expect(calls.slice(0, 3)).toEqual(['before Board DELETE', 'before Label DELETE,DELETE', 'before Pin DELETE,DELETE']);
  expect(seen[0]).toEqual({ action: 'DELETE', before: { id: 1, name: 'b1', orgId: 1, editedBy: null }, after: null });
});

test('a throw before the commit rolls back, and one after it is only logged', async () => {
  const rename = 'updateBoard(board: {id: 1}, data: {name: "new"}) { __typename }';
  veto = () => Promise.reject(new GraphQLError('No.'));
  expect((await api.refuse(rename)).message).toBe('No.');
  expect([calls, await prisma.board.count({ where: { name: 'new' } })]).toEqual([['before Board UPDATE'], 0]);
  veto = (changes) => changes.length === 0 && Promise.reject(new Error('The mail server is down.'));
  await api.mutate(rename);
  expect(await prisma.board.count({ where: { name: 'new' } })).toBe(1);
  expect(JSON.stringify(api.logs)).toContain('hooks.Board.afterCommit failed');
});

test.skipIf(target !== 'postgres')('afterCommit runs once after a deadlock was retried', async () => {
  const rival = await rivalHolding(api.options.url!, `SET deadlock_timeout = '30s'; SELECT FROM "Org" FOR UPDATE`);
  const sql = api.sqlOf(() => api.mutate('updateBoard(board: {id: 1}, data: {name: "new"}) { __typename }'));
  await expect
    .poll(
      async () =>
        (await rival.query('SELECT FROM pg_locks WHERE pg_backend_pid() = ANY(pg_blocking_pids(pid))')).rowCount,
    )
    .toBeGreaterThan(0);
  await rival.query('SELECT FROM "Board" FOR UPDATE; COMMIT');
  expect((await sql).filter((text) => text === 'BEGIN')).toHaveLength(2);
  expect(calls.filter((call) => call.startsWith('after'))).toEqual(['after Board UPDATE']);
});

test('t.rows and t.row keep the rules, in as many statements for 50 parents as for one', async () => {
  await prisma.board.createMany({ data: range(48, 3).map((id) => ({ id, name: `b${id}`, orgId: 1 })) });
  const cards = range(200).map((id) => ({ id, boardId: Math.ceil(id / 4), text: id % 4 === 1 ? 'secret' : 'x' }));
  await prisma.card.createMany({ data: cards });
  const query = (count: number) =>
    `{ boards(first: ${count}) { nodes { top { id } none: own { totalCount } own(from: 0, first: 2, orderBy: [{id: DESC}]) { totalCount nodes { id } pageInfo { hasNextPage } } } } }`;
  expect((await api.data(query(50))).boards.nodes).toEqual(
    range(50).map((n) => ({
      top: { id: 4 * n - 2 },
      none: { totalCount: 0 },
      own: { totalCount: 3, nodes: [{ id: 4 * n }, { id: 4 * n - 1 }], pageInfo: { hasNextPage: true } },
    })),
  );
  const count = async (parents: number) => (await api.sqlOf(() => api.data(query(parents)))).length;
  expect([await count(1), await count(50)]).toEqual([5, 5]);
});

test('readable holds the rule and soft delete, and context.mutate reaches what is omitted', async () => {
  await prisma.card.createMany({ data: ['a', 'b', 'secret'].map((text, i) => ({ id: i + 1, text, boardId: 1 })) });
  expect((await api.refuse('deleteCard(card: {id: 1}) { deleted }')).message).toContain('Cannot query field');
  expect(await api.mutate('discard')).toBe(true);
  expect(await api.data('{ cards: seen(model: "Card") orgs: seen(model: "Org") }')).toEqual({ cards: 1, orgs: 0 });
});

test('a unique violation from context.prisma names its field', async () => {
  expect(await api.refuse('clash')).toEqual({
    code: 'CONFLICT',
    message: expect.stringContaining('Another Board already has this name'),
  });
});

test.each([
  [{ values: { Bord: {} } }, 'values.Bord is not a model of the Prisma schema. Did you mean Board?'],
  [{ values: { Card: { create: { txt: () => 1 } } } }, 'values.Card.create.txt is not a column of Card'],
  [{ hooks: { Card: { aftercommit() {} } } }, 'Did you mean afterCommit?'],
])('%j stops the start', (more, message) => expect(start({ ...api.options, ...more })).rejects.toThrow(message));
