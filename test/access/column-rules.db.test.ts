import { type GraphQLObjectType } from 'graphql';
import { beforeEach, expect, test } from 'vitest';
import type { ApiOptions } from '../../src/index.js';
import { type Json, serve, start, type TestApi } from '../support/api.js';
import { subscribe } from '../support/events.js';
import { expand } from '../support/files.js';
import { callsOf } from '../support/walk-schema.js';

const MODELS = expand(`
/// @gql.audited(Log)
model Person { id Int @id; name String; email String; salary Int; level Int @default(0); desks Desk[]; mentorId Int?; mentor Person? @relation("m", fields: [mentorId], references: [id]); /// @gql.orderBy(salary: desc); pupils Person[] @relation("m") }
model Room { id Int @id; desks Desk[] }
model Desk { personId Int; roomId Int; rent Int @default(0); person Person @relation(fields: [personId], references: [id]); room Room @relation(fields: [roomId], references: [id]); @@id([personId, roomId]) }
model Log { id Int @id @default(autoincrement()); at DateTime; actor String?; action String; model String; key String; before Json?; after Json? }`);

const self = ({ me }: Json) => ({ id: me });
const open = { read: true, create: true, update: true, delete: true };
const options: ApiOptions = {
  subscriptions: true,
  context: ({ request }) => ({ me: Number(request.headers.get('me') ?? 1) }),
  access: {
    Person: {
      ...open,
      fields: {
        email: { read: self },
        salary: { read: self, update: self },
        mentorId: { read: self },
        level: { create: false, update: ({ me }) => ({ id: me, level: { lt: 3 } }) },
      },
    },
    Room: open,
    Desk: {
      ...open,
      fields: { rent: { read: ({ me }) => ({ personId: me }), create: ({ me }) => ({ personId: me }) } },
    },
    Log: { read: true },
  },
  extend(builder) {
    builder.queryFields((t) => ({
      everyone: t.rows({ type: 'Person', where: () => true }),
      raw: t.prismaField({
        type: ['Person'],
        resolve: (query, _, __, { prisma }) => prisma.person.findMany({ ...query, orderBy: { id: 'asc' } }),
      }),
    }));
  },
};

// The two databases differ only in what person 1 may not read.
const [api, twin] = [await serve(MODELS, options), await serve(MODELS, options)];
const { prisma } = api;

async function fill({ prisma, reset }: TestApi, secret: number) {
  await reset();
  const people = [1, 101, 102].map((id) => {
    const salary = id === 1 ? 50 : id === 101 ? secret : 102 - secret;
    return { id, name: 'n', email: salary === 1 ? 'of tenant 2' : `e${salary}`, salary };
  });
  await prisma.person.createMany({ data: people });
  await prisma.person.update({ where: { id: 101 }, data: { mentorId: secret === 1 ? 1 : 102 } });
  await prisma.room.create({ data: { id: 1 } });
  await prisma.desk.createMany({ data: people.map(({ id, salary }) => ({ personId: id, roomId: 1, rent: salary })) });
  const entry = { at: new Date(0), action: 'CREATE', model: 'Person' };
  await prisma.log.createMany({
    data: people.map((after) => ({ ...entry, id: after.id + 1000, key: `["${after.id}"]`, after })),
  });
}
const refill = () => Promise.all([fill(api, 1), fill(twin, 101)]);
beforeEach(refill);

async function askBoth(query: string) {
  const [result, other] = await Promise.all([api.request(query), twin.request(query)]);
  expect(result, query).toEqual(other);
  return result;
}

test('a ruled column is null where its rule fails, also in the rows of a user’s resolver', async () => {
  const shown = [
    { email: 'e50', mentor: null },
    { email: null, mentor: null },
    { email: null, mentor: null },
  ];
  const fields = '{ email mentor { id } }';
  expect(await api.data(`{ raw ${fields} people { nodes ${fields} aggregate { sum { salary } } } }`)).toEqual({
    raw: shown,
    people: { nodes: shown, aggregate: { sum: { salary: 50 } } },
  });
  const own = await api
    .with({ me: '101' })
    .data(
      `{ person(id: 101) { ...f } raw { ...f } } fragment f on Person { salary mentor { id } history { nodes { after } } }`,
    );
  const expected = {
    salary: 1,
    mentor: { id: 1 },
    history: { nodes: [{ after: expect.objectContaining({ salary: 1 }) }] },
  };
  expect([own.person, own.raw[1]]).toEqual([expected, expected]);
});

test.each(['person', 'people', 'everyone', 'room', 'rooms'])(
  'no read through Query.%s tells hidden values apart',
  async (name) => {
    const field = api.schema.getQueryType()!.getFields()[name];
    const withRows = (call: string) => call.replace('totalCount', 'totalCount edges { cursor node { id } }');
    const calls = [...callsOf(field, 0, 4), ...callsOf(field, 3, 0).map(withRows)];
    let answered = 0;
    for (const call of calls) if ((await askBoth(`{ ${call} }`)).data) answered++;
    expect(answered).toBeGreaterThan(calls.length / 2);
  },
);

test('nor do the arguments of a collection', async () => {
  for (const [root, type, name] of [
    ['room', 'Room', 'people'],
    ['person', 'Person', 'pupils'],
    ['person', 'Person', 'history'],
  ]) {
    const field = (api.schema.getType(type) as GraphQLObjectType).getFields()[name];
    for (const call of callsOf(field, 2, 0)) {
      await askBoth(
        `{ ${root}(id: ${name === 'history' ? 101 : 1}) { ${call.replace('totalCount', 'totalCount edges { cursor }')} } }`,
      );
    }
  }
});

test.each([
  'updatePerson(person: {id: 101}, data: {salary: 1}) { person { salary } }',
  'updatePerson(person: {id: 101}, data: {email: "of tenant 2"}) { person { history { totalCount nodes { before after } } } }',
  'updatePeople(where: {salary: {equals: 1}}, data: {name: "x"}) { count }',
  'deletePeople(where: {mentor: {id: {equals: 1}}}) { count }',
  'setPeopleOfRoom(room: {id: 1}, people: [{person: {id: 101}, edge: {rent: 1}}]) { updated removed }',
  'removePupilFromPerson(person: {id: 1}, pupil: {id: 101}) { removed }',
  'setPupilsOfPerson(person: {id: 1}, pupils: [{pupil: {id: 101}}]) { added }',
])('nor does %s', async (call) => {
  expect((await askBoth(`mutation { ${call} }`)).errors?.[0].extensions.code ?? 'done').toMatch(/done|FORBIDDEN/);
});

test('nor do events', async () => {
  const heard = [];
  for (const on of [api, twin]) {
    const rows = await subscribe(on, 'personChanged { kind person { email salary } }');
    const pupils = await subscribe(on, 'pupilsOfPersonChanged(person: {id: 1}) { kind nodeId }');
    await on.with({ me: '101' }).mutate('updatePerson(person: {id: 101}, data: {salary: 1}) { __typename }');
    await on.mutate('addPupilToPerson(person: {id: 1}, pupil: {id: 1}) { created }');
    heard.push([await rows.take(2), await pupils.take(1)]);
  }
  expect(heard[0]).toEqual(heard[1]);
  expect([heard[0][0][0].person, heard[0][1].length]).toEqual([{ email: null, salary: null }, 1]);
});

test('a write rule holds by every route, for the old value and the new', async () => {
  const before = await api.dump();
  for (const call of [
    'createPerson(data: {id: 5, name: "n", email: "e", salary: 1, level: 1})',
    'updatePerson(person: {id: 101}, data: {level: 1})',
    'updatePerson(person: {id: 1}, data: {level: 3})',
    'updatePeople(all: true, data: {level: 1})',
    'updateRoom(room: {id: 1}, data: {people: {update: [{person: {id: 101}, data: {level: 1}}]}})',
    'createRoom(data: {id: 2, people: {add: [{person: {id: 1}, edge: {rent: 5}}, {person: {id: 101}, edge: {rent: 5}}]}})',
    'a: createRoom(data: {id: 2}) { __typename } addPersonToRoom(room: {id: 2}, person: {id: 101}, edge: {rent: 5})',
  ]) {
    expect((await api.refuse(`${call} { __typename }`)).code, call).toBe('FORBIDDEN');
  }
  expect(await api.dump()).toEqual(before);

  await api.mutate('createPerson(data: {id: 5, name: "n", email: "e", salary: 1, level: 0}) { __typename }');
  await api.mutate('updatePerson(person: {id: 101}, data: {name: "same level", level: 0}) { __typename }');
  await api.mutate('updatePerson(person: {id: 1}, data: {level: 2}) { __typename }');
  await api.mutate(
    'createRoom(data: {id: 2, people: {add: [{person: {id: 1}, edge: {rent: 5}}, {person: {id: 101}}]}}) { __typename }',
  );
  expect(await prisma.person.count({ where: { OR: [{ level: 2 }, { name: 'same level' }, { id: 5 }] } })).toBe(3);
  expect(await prisma.desk.count({ where: { roomId: 2 } })).toBe(2);
});

test.each([
  [
    { Person: { fields: { emial: { read: true } } } },
    'access.Person.fields.emial is not a column of Person. Did you mean email?',
  ],
  [{ Person: { fields: { email: { delete: true } } } }, 'access.Person.fields.email.delete is not an action'],
  [{ Desk: { fields: { roomId: { read: false } } } }, 'an end of a join'],
])('%j stops the start', (access, message) => expect(start({ ...api.options, access })).rejects.toThrow(message));
