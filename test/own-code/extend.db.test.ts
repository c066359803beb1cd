import { GraphQLError } from 'graphql';
import { expect, test } from 'vitest';
import { type Json, serve } from '../support/api.js';
import { onPostgres } from '../support/databases.js';
import { fixture } from '../support/files.js';
import { fillPeople } from '../support/people.js';

let calls = 0;
const api = await serve(fixture('reading'), {
  context: ({ request }) => ({ user: request.headers.get('x-user') }),
  extend(builder) {
    builder.prismaObjectField('Person', 'label', (t) =>
      t.string({ resolve: (person, _, { user }) => `${person.id}:${person.name}:${user}` }),
    );
    builder.prismaObjectField('Person', 'employer', (t) => t.relation('company', { nullable: true }));
    builder.prismaObjectField('Club', 'seatRows', (t) =>
      t.relation('seats', { query: { take: 1, orderBy: { personId: 'asc' } } }),
    );
    builder.queryField('lastPerson', (t) =>
      t.prismaField({
        type: 'Person',
        resolve: (query, _, __, { prisma }) => prisma.person.findFirst({ ...query, orderBy: { id: 'desc' } }),
      }),
    );
    builder.mutationField('join', (t) =>
      t.string({
        args: { person: t.arg.int({ required: true }) },
        async resolve(_, { person }, { mutate }) {
          const { key } = await mutate('createClub', { data: { id: person + 100 } });
          const results = await Promise.allSettled(
            [1, person].map((id) => mutate('addPersonToClub', { club: key, person: { id }, edge: { rank: 7 } })),
          );
          return JSON.stringify(results);
        },
      }),
    );
    builder.queryField('typeOf', (t) =>
      t.string({ args: { id: t.arg.globalID({ required: true }) }, resolve: (_, { id }) => id.typename }),
    );
    builder.queryField('broken', (t) =>
      t.string({ resolve: () => Promise.reject(new Error('SELECT secret FROM /etc/passwd')) }),
    );
    builder.mutationField('addHobby', (t) =>
      t.int({
        args: { id: t.arg.int({ required: true }), fail: t.arg.boolean(), swallow: t.arg.boolean() },
        async resolve(_, { id, fail, swallow }, { prisma }) {
          calls++;
          await prisma.hobby
            .create({ data: { id, name: `hobby ${id}` } })
            .catch((error: unknown) => swallow || Promise.reject(error));
          if (fail) throw new GraphQLError('Not today.', { extensions: { code: 'MINE' } });
          return swallow ? 0 : prisma.hobby.count();
        },
      }),
    );
  },
});
await fillPeople(api);

test('an added field gets the whole row and the context, wherever the row comes from', async () => {
  const { name } = await api.prisma.person.findUnique({ where: { id: 3 } });
  const data = await api
    .with({ 'x-user': 'me' })
    .data(
      '{ person(id: 3) { label } passport(code: "p3") { person { label } } people(skip: 2, first: 1) { nodes { label } } }',
    );
  expect([data.person.label, data.passport.person.label, data.people.nodes[0].label]).toEqual(
    Array(3).fill(`3:${name}:me`),
  );
});

test('t.relation and t.prismaField work, and generated fields work under them', async () => {
  const data = await api.data(
    '{ people { nodes { employer { id } company { id } } } lastPerson { id employer { id } clubs { totalCount } } club(id: 1) { seatRows { clubId person { id } } } }',
  );
  for (const { employer, company } of data.people.nodes) expect(employer).toEqual(company);
  expect(data.lastPerson).toMatchObject({
    id: 60,
    clubs: { totalCount: await api.prisma.seat.count({ where: { personId: 60 } }) },
  });
  expect(data.club.seatRows).toEqual([{ clubId: 1, person: { id: expect.any(Number) } }]);
});

test("an added mutation shares the request's transaction", async () => {
  expect(
    await api.data('mutation { createHobby(data: {id: 10, name: "ten"}) { hobby { id } } addHobby(id: 11) }'),
  ).toMatchObject({ addHobby: 6 });
  const result = await api.request(
    'mutation { deleteHobby(hobby: {id: 10}) { deleted } addHobby(id: 12, fail: true) }',
  );
  expect(result).toMatchObject({
    data: null,
    errors: [{ message: 'Not today.', extensions: { code: 'MINE' } }],
  });
  expect(await api.prisma.hobby.count()).toBe(6);
});

test('an added mutation does not run after a failed field, and its Prisma errors get their code', async () => {
  calls = 0;
  await api.refuse('deleteHobby(hobby: {id: 999}) { deleted } addHobby(id: 13)');
  expect(calls).toBe(0);
  expect((await api.refuse('addHobby(id: 1)')).code).toBe('CONFLICT');
});

test.runIf(onPostgres)('a swallowed database error is not reported as a commit', async () => {
  const result = await api.request(
    'mutation { createHobby(data: {id: 20, name: "x"}) { hobby { id } } addHobby(id: 1, swallow: true) }',
  );
  expect(result.data).toBeNull();
  expect(await api.prisma.hobby.count({ where: { id: 20 } })).toBe(0);
});

test('an unexpected error is logged and not sent', async () => {
  const result = await api.request('{ broken }');
  expect(result.errors).toEqual([
    {
      message: 'Unexpected error. The server log has the cause.',
      locations: [{ line: 1, column: 3 }],
      path: ['broken'],
      extensions: { code: 'INTERNAL_SERVER_ERROR' },
    },
  ]);
  expect(JSON.stringify(api.logs)).toContain('SELECT secret');
});

test('an added mutation calls link operations in the same transaction, and cannot keep half of a failed one', async () => {
  expect(JSON.parse((await api.data('mutation { join(person: 2) }')).join)).toMatchObject(
    Array(2).fill({ value: { created: true, orphansDeleted: 0 } }),
  );
  expect((await api.refuse('join(person: 999)')).code).toBe('NOT_FOUND');
  expect(await api.prisma.seat.findMany({ where: { rank: 7 }, orderBy: { personId: 'asc' } })).toMatchObject(
    [1, 2].map((personId) => ({ clubId: 102, personId })),
  );
});

test("an added field has the Relay plugin's own global ids", async () => {
  expect(await api.data(`{ typeOf(id: "${btoa('Ticket:7')}") }`)).toEqual({ typeOf: 'Ticket' });
});

test('a list of promises keeps its length and its order when some are rejected', async () => {
  const late = (ms: number) => new Promise<number>((resolve) => setTimeout(resolve, ms, ms));
  const failing = (ms: number) => late(ms).then(() => Promise.reject(new GraphQLError('Emoji cannot represent that.')));
  const own = await serve('model Row {\n id Int @id\n}', {
    federation: true,
    extend: (builder) =>
      builder.queryFields((t) => ({
        first: t.intList({ nullable: { list: false, items: true }, resolve: () => [failing(9), late(1)] }),
        last: t.intList({ nullable: { list: false, items: true }, resolve: () => [late(9), failing(1)] }),
      })),
  });
  await own.prisma.row.create({ data: { id: 1 } });
  const references = '[{__typename: "Row", id: 1}, {__typename: "Row"}]';
  const { data, errors } = await own.request(`{ first last _entities(representations: ${references}) { __typename } }`);
  expect(data).toEqual({ first: [null, 1], last: [9, null], _entities: [{ __typename: 'Row' }, null] });
  expect(errors.map(({ extensions }: Json) => extensions.code)).toEqual(Array(3).fill('BAD_USER_INPUT'));
});
