import { beforeAll, beforeEach, expect, test } from 'vitest';
import { type Json, serve, type TestApi } from '../support/api.js';

let api: TestApi;
beforeAll(async () => {
  api = await serve(
    `model Team {
      id Int @id @default(autoincrement())
      /// @gql.length(min: 1, max: 5)
      /// @gql.name(title)
      name String @unique
      /// @gql.embedded(address.zip)
      /// @gql.pattern("^[0-9]+$")
      zip String? @unique
      /// @gql.range(max: 4)
      rank Int @default(0)
      seats Seat[]
      /// @gql.values(text)
      words Word[]
    }
    model User {
      id Int @id
      /// @gql.length(min: 3)
      email String @unique
      seats Seat[]
    }
    model Seat {
      teamId Int
      userId Int
      /// @gql.range(min: 1)
      number Int
      role String
      team Team @relation(fields: [teamId], references: [id])
      user User @relation(fields: [userId], references: [id])
      @@id([teamId, userId])
    }
    model Word {
      teamId Int
      /// @gql.length(max: 2)
      text String
      team Team @relation(fields: [teamId], references: [id])
      @@id([teamId, text])
    }`,
    {
      extend: (builder) =>
        builder.mutationField('copy', (t) =>
          t.int({
            resolve: async (_, __, { prisma }) => (await prisma.team.create({ data: { id: 100, name: 'new' } })).id,
          }),
        ),
    },
  );
});
beforeEach(async () => {
  await api.reset();
  await api.prisma.team.create({ data: { id: 100, name: 'red', zip: '1' } });
  await api.prisma.user.create({ data: { id: 1, email: 'taken' } });
});

async function errorOf(field: string) {
  const before = await api.dump();
  const { errors } = await api.request(`mutation { ${field}${field === 'copy' ? '' : ' { __typename }'} }`);
  expect(await api.dump()).toEqual(before);
  return errors[0];
}
const listed = ({ extensions }: Json) => extensions.fields?.map(({ path, rule }: Json) => `${path.join('.')} ${rule}`);

test('every bad value is listed with its path, and the first gives the message', async () => {
  const { message, extensions } = await errorOf('createTeam(data: {title: "", rank: 9})');
  expect(message).toBe('data.title must have at least 1 character.');
  expect(extensions).toEqual({
    code: 'BAD_USER_INPUT',
    fields: [
      { path: ['data', 'title'], rule: 'length', message },
      { path: ['data', 'rank'], rule: 'range', message: 'data.rank must be at most 4.' },
    ],
  });
});

test.each([
  [
    'createTeam(data: {title: "ok", address: {zip: "x"}, words: ["a", "long"], users: {add: [{user: {id: 2}, orCreate: {email: "x"}, edge: {number: 0}}]}})',
    [
      'data.address.zip pattern',
      'data.users.add.0.orCreate.email length',
      'data.users.add.0.edge.number range',
      'data.words.1 length',
    ],
  ],
  [
    'createUsers(data: [{id: 2, email: "x"}, {id: 3, email: "fine"}, {id: 4, email: "y"}])',
    ['data.0.email length', 'data.2.email length'],
  ],
  [
    'upsertTeam(team: {title: "too long"}, create: {rank: 5}, update: {rank: 6})',
    ['create.rank range', 'team.title length', 'update.rank range'],
  ],
  [
    'updateTeam(team: {id: 100}, data: {title: null}, increment: {rank: null})',
    ['data.title required', 'increment.rank required'],
  ],
  ['addWordToTeam(team: {id: 999}, word: "long")', ['word length']],
  ['addUserToTeam(team: {id: 100}, user: {id: 1})', ['edge.number required', 'edge.role required']],
  ['updateTeam(team: {id: 100}, increment: {rank: 5})', ['increment.rank range']],
])('%s', async (field, expected) => {
  const error = await errorOf(field);
  expect([error.extensions.code, listed(error)]).toEqual(['BAD_USER_INPUT', expected]);
});

test.each([
  ['createTeam(data: {title: "red"})', ['data.title']],
  ['createTeam(data: {title: "blue", address: {zip: "1"}})', ['data.address.zip']],
  ['createTeam(data: {id: 100, title: "blue"})', ['data.id']],
  ['upsertUser(user: {id: 2}, create: {email: "taken"})', ['create.email']],
  ['createUsers(data: [{id: 2, email: "fine"}, {id: 3, email: "taken"}])', ['data.email']],
  [
    'updateTeam(team: {id: 100}, data: {users: {create: [{user: {id: 2, email: "taken"}, edge: {number: 1, role: "r"}}]}})',
    ['data.users.create.0.user.email'],
  ],
])('a taken value is listed as unique: %s', async (field, paths) => {
  const error = await errorOf(field);
  expect(error.message).toMatch(/Give a different one/);
  expect([error.extensions.code, listed(error)]).toEqual(['CONFLICT', paths.map((path) => `${path} unique`)]);
});

test('an id that the database generated is not blamed on the client', async () => {
  const { team } = await api.mutate('createTeam(data: {title: "one"}) { team { id } }');
  await api.prisma.team.create({ data: { id: team.id + 1, name: 'squat' } });
  const { errors } = await api.request('mutation { createTeam(data: {title: "two"}) { __typename } }');
  // MySQL and SQLite count on from the greatest id.
  if (api.model.provider !== 'postgresql') return expect(errors).toBeUndefined();
  expect(errors).toMatchObject([{ message: expect.stringMatching(/the database generated.*Send the request again/) }]);
  expect(errors[0].extensions).toEqual({ code: 'CONFLICT' });
  await api.mutate('createTeam(data: {title: "two"}) { __typename }');
});

test("a resolver's own write gets no advice about an id, which it may not have given", async () => {
  const error = await errorOf('copy');
  expect([error.message, listed(error)]).toEqual(['Another Team already has this id.', ['id unique']]);
});
