import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ids, type Json, serve } from '../support/api.js';
import { onPostgres } from '../support/databases.js';
import { person, seat } from '../support/drawn-filters.js';
import { fixture } from '../support/files.js';
import { fillPeople, VALUES } from '../support/people.js';

const api = await serve(fixture('reading'));
await fillPeople(api);
const people = async (where: object) =>
  ids(
    (await api.data('query ($where: PersonWhere) { people(where: $where) { nodes { id } } }', { where })).people.nodes,
  );

test('random filters give the rows that Prisma Client gives', async () => {
  const sizes = new Set();
  const agrees = fc.asyncProperty(person(3), async ({ ours, theirs }) => {
    const expected = ids(
      await api.prisma.person.findMany({ where: theirs, select: { id: true }, orderBy: { id: 'asc' } }),
    );
    sizes.add(expected.length);
    expect(await people(ours)).toEqual(expected);
  });
  await fc.assert(agrees, { seed: 11, numRuns: 400 });
  expect(sizes.size).toBeGreaterThan(30);
});

test('random filters on a join give the same edges, count and totals for every parent', async () => {
  const query = `query ($where: ClubPeopleWhere) { clubs { nodes { people(where: $where, orderBy: [{node: {id: ASC}}]) {
    totalCount nodes { id } aggregate { edge { sum { rank } min { rank } } }
  } } } }`;
  const agrees = fc.asyncProperty(seat('person', person(1)), async ({ ours, theirs }) => {
    const seats: Json[] = await api.prisma.seat.findMany({ where: theirs, orderBy: { personId: 'asc' } });
    const expected = [1, 2, 3, 4, 5].map((clubId) => {
      const own = seats.filter((row) => row.clubId === clubId);
      const ranks = own.flatMap(({ rank }) => rank ?? []);
      const [sum, min] = ranks.length > 0 ? [ranks.reduce((a, b) => a + b), Math.min(...ranks)] : [null, null];
      return {
        people: {
          totalCount: own.length,
          nodes: own.map((row) => ({ id: row.personId })),
          aggregate: { edge: { sum: { rank: sum }, min: { rank: min } } },
        },
      };
    });
    expect((await api.data(query, { where: ours })).clubs.nodes).toEqual(expected);
  });
  await fc.assert(agrees, { seed: 12, numRuns: 100 });
});

test.each(['%', '_', '\\', '!'])('%s is a plain character', async (character) => {
  const all: Json[] = await api.prisma.person.findMany({ orderBy: { id: 'asc' } });
  const expected = ids(all.filter(({ name }) => name.includes(character)));
  expect(expected.length).toBeGreaterThan(0);
  expect(await people({ name: { contains: character } })).toEqual(expected);
});

test('empty filters mean what they mean in Prisma', async () => {
  const filters = [
    {},
    { AND: [] },
    { OR: [] },
    { NOT: {} },
    { name: {} },
    { OR: [{}] },
    { OR: [{}, { age: { equals: 30 } }] },
    { reports: { some: {} } },
    { reports: { none: {} } },
    { reports: { every: {} } },
  ];
  for (const where of filters) {
    expect(await people(where), JSON.stringify(where)).toEqual(
      ids(await api.prisma.person.findMany({ where, orderBy: { id: 'asc' } })),
    );
  }
});

test('mode: insensitive works on every database', async () => {
  expect(await people({ name: { equals: 'BOB', mode: 'insensitive' } })).toEqual(
    await people({ name: { in: ['Bob', 'bob'] } }),
  );
});

test('aggregates agree with Prisma Client, on a table and through an implicit link', async () => {
  const fields = 'aggregate { count sum { age wage } avg { age } min { seen name } max { big } }';
  const data = await api.data(
    `{ people(first: 0, where: {age: {gte: 0}}) { ${fields} } hobby(id: 1) { people { ${fields} } } }`,
  );
  for (const [actual, where] of [
    [data.people, { age: { gte: 0 } }],
    [data.hobby.people, { hobbies: { some: { id: 1 } } }],
  ]) {
    const { _count, _sum, _avg, _min } = await api.prisma.person.aggregate({
      where,
      _count: true,
      _sum: { age: true, wage: true },
      _avg: { age: true },
      _min: { name: true },
    });
    expect(actual.aggregate).toEqual({
      count: _count,
      sum: { age: _sum.age, wage: _sum.wage.toFixed() },
      avg: { age: expect.closeTo(_avg.age, 3) },
      min: { seen: VALUES.seen[0], name: _min.name },
      max: { big: '9007199254740993' },
    });
  }
});

test('a null operand is refused, except where it means IS NULL', async () => {
  expect(await api.error('{ people(where: {age: {lt: null}}) { totalCount } }')).toEqual({
    code: 'BAD_USER_INPUT',
    message: 'where.age.lt must not be null. Leave it out instead.',
  });
});

test('a variable that is not supplied is no filter, and a null one is IS NULL', async () => {
  const count = async (variables: object) =>
    (await api.data('query ($n: String) { people(where: {nick: {equals: $n}}) { totalCount } }', variables)).people
      .totalCount;
  expect([await count({}), await count({ n: null })]).toEqual([
    60,
    await api.prisma.person.count({ where: { nick: null } }),
  ]);
});

test.runIf(onPostgres)('hasEvery of nothing constrains nothing, so it cannot delete', async () => {
  expect((await api.refuse('deletePeople(where: {labels: {hasEvery: []}}) { count }')).message).toContain(
    'constrains nothing',
  );
});
