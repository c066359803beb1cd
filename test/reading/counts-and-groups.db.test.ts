import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ids, type Json, range, serve, start } from '../support/api.js';
import { expand } from '../support/files.js';

const MODELS = expand(`
enum Role { LEAD; HELP }
model Team { id Int @id; due Int?; meta Json?; seats Seat[]; notes Note[]; tags Tag[] }
model Person { id Int @id; land String?; seats Seat[] }
model Seat { teamId Int; personId Int; role Role; hours Int; team Team @relation(fields: [teamId], references: [id]); person Person @relation(fields: [personId], references: [id]); @@id([teamId, personId]) }
model Note { id Int @id; /// @gql.softDelete; gone Boolean; teamId Int; team Team @relation(fields: [teamId], references: [id]) }
model Tag { id Int @id; odd Boolean; teams Team[] }`);
const access = {
  Team: { read: true },
  Person: { read: () => ({ id: { not: 1 } }) },
  Seat: { read: true },
  Note: { read: true },
  Tag: { read: true },
};
const api = await serve(MODELS, { access });

const VALUES = [1, 2.5, 10, 'a%b', 'b', true, null, [1, 'b'], { c: 1 }];
const people = range(6).map((id) => ({ id, land: [null, 'fr', 'de'][id % 3] }));
const teams = range(24).map((id) => ({
  id,
  due: id % 4 ? id % 5 : null,
  meta: id % 12 < VALUES.length ? { a: { 'b c': VALUES[id % 12] }, list: [VALUES[id % 12]] } : id % 2 ? {} : undefined,
}));
const seats = teams.flatMap(({ id }) =>
  range(id % 7).map((personId) => ({
    teamId: id,
    personId,
    role: (id + personId) % 3 ? 'HELP' : 'LEAD',
    hours: id * personId,
  })),
);
const notes = range(40).map((id) => ({ id, teamId: ((id * id) % 24) + 1, gone: id % 5 === 0 }));
await api.prisma.person.createMany({ data: people });
await api.prisma.team.createMany({ data: teams });
await api.prisma.seat.createMany({ data: seats });
await api.prisma.note.createMany({ data: notes });
for (const id of range(4)) {
  await api.prisma.tag.create({
    data: { id, odd: id % 2 === 1, teams: { connect: range(id * 3).map((team) => ({ id: team })) } },
  });
}

/** What the caller can see, worked out in memory. */
const seen = seats.filter(({ personId }) => personId !== 1);
const MEASURES: Record<string, (team: Json) => number | null> = {
  due: ({ due }) => due,
  people: ({ id }) => seen.filter(({ teamId }) => teamId === id).length,
  notes: ({ id }) => notes.filter(({ teamId, gone }) => teamId === id && !gone).length,
  tags: ({ id }) => range(4).filter((tag) => id <= tag * 3).length,
};
const TESTS: Record<string, (a: Json, b: Json) => boolean> = {
  equals: (a, b) => a === b,
  not: (a, b) => a !== b,
  lt: (a, b) => a < b,
  gte: (a, b) => a >= b,
};
const found = async (where: object, on = api) =>
  ids((await on.data('query($where: TeamWhere) { teams(where: $where) { nodes { id } } }', { where })).teams.nodes);

test('walking pages by counts, with nulls placed and a filter on a count, gives each row once', async () => {
  const term = fc.tuple(
    fc.constantFrom(...Object.keys(MEASURES)),
    fc.constantFrom('ASC', 'DESC', 'ASC_NULLS_FIRST', 'DESC_NULLS_LAST'),
  );
  const filter = fc.tuple(
    fc.constantFrom('people', 'notes', 'tags'),
    fc.constantFrom(...Object.keys(TESTS)),
    fc.nat(3),
  );
  const draws = fc.tuple(
    fc.uniqueArray(term, { minLength: 1, maxLength: 2, selector: ([name]) => name }),
    filter,
    fc.boolean(),
  );
  for (const [terms, [counted, operator, n], backward] of fc.sample(fc.noBias(draws), { seed: 3, numRuns: 40 })) {
    const rank = (team: Json, [name, order]: string[]) =>
      (MEASURES[name](team) ?? (order.includes('NULLS') ? -99 : 99)) * (order.startsWith('DESC') ? -1 : 1);
    const expected = teams
      .filter((team) => TESTS[operator](MEASURES[counted](team), n))
      .sort((a, b) => terms.map((each) => rank(a, each) - rank(b, each)).find(Boolean) ?? 0);
    const orderBy = terms.map(([name, order]) => (name === 'due' ? `{due: ${order}}` : `{${name}: {count: ${order}}}`));
    const window = backward ? 'last: 5, before: $cursor' : 'first: 5, after: $cursor';
    const query = `query($cursor: String) { teams(where: {${counted}: {count: {${operator}: ${n}}}}, orderBy: [${orderBy}], ${window}) { nodes { id } pageInfo { more: ${backward ? 'hasPreviousPage' : 'hasNextPage'} cursor: ${backward ? 'startCursor' : 'endCursor'} } } }`;
    const walked: unknown[] = [];
    for (let page = { more: true, cursor: null }; page.more;) {
      const { nodes, pageInfo } = (await api.data(query, { cursor: page.cursor })).teams;
      walked.splice(backward ? 0 : walked.length, 0, ...ids(nodes));
      page = pageInfo;
    }
    expect(walked, query).toEqual(ids(expected));
  }
});

test('a Json path compares values of one type, and a path that leads nowhere matches nothing', async () => {
  const having = (test: (value: Json) => boolean) =>
    ids(teams.filter(({ meta }: Json) => meta?.a && test(meta.a['b c'])));
  for (const path of [
    ['a', 'b c'],
    ['list', '0'],
  ]) {
    for (const value of VALUES.filter((each) => each !== null)) {
      const isSame = (other: unknown) => JSON.stringify(other) === JSON.stringify(value);
      expect(await found({ meta: { path, equals: value } })).toEqual(having(isSame));
      expect(await found({ meta: { path, not: value } })).toEqual(having((other) => !isSame(other)));
      for (const operator of ['number', 'string'].includes(typeof value) ? ['lt', 'gte'] : []) {
        expect(await found({ meta: { path, [operator]: value } })).toEqual(
          having((other) => typeof other === typeof value && TESTS[operator](other, value)),
        );
      }
    }
    for (const part of ['b', '%', 1]) {
      const has = (other: Json) =>
        (Array.isArray(other) || (typeof other === 'string' && part !== 1)) && other.includes(part as never);
      expect(await found({ meta: { path, contains: part } })).toEqual(having(has));
    }
    expect(await found({ meta: { path, not: null } })).toEqual(having((other) => other !== null));
  }
  expect(await found({ meta: { path: ['"\\\'.$[', '*'], equals: 1 } })).toEqual([]);
  expect((await api.error('{ teams(where: {meta: {path: ["a"], lt: true}}) { totalCount } }')).code).toBe(
    'BAD_USER_INPUT',
  );
});

test.skipIf(!api.options.url)('rules take paths and counts', async () => {
  const read = () => ({ OR: [{ meta: { path: '$.list[0]', gte: 10 } }, { notes: { count: { gte: 5 } } }] });
  const ruled = await start({ ...api.options, access: { Team: { read } } });
  expect(await found({}, ruled)).toEqual(ids(teams.filter((team) => team.id % 12 === 2 || MEASURES.notes(team)! >= 5)));
});

test('groups of a join take columns of the edge and of the node, for all parents in one statement', async () => {
  let nodes!: Json[];
  const groups =
    'groups(by: [{edge: role}, {node: land}], first: 3) { key { edge { role hours } node { land } } aggregate { edge { count sum { hours } } } }';
  const statements = await api.sqlOf(
    async () => ({ nodes } = (await api.data(`{ teams { nodes { people { ${groups} } } } }`)).teams),
  );
  expect(statements).toHaveLength(2);
  const roles = api.model.provider === 'sqlite' ? ['HELP', 'LEAD'] : ['LEAD', 'HELP'];
  const expected = ({ id }: Json) =>
    roles
      .flatMap((role) =>
        ['de', 'fr', null].map((land) => ({
          role,
          land,
          rows: seen.filter(
            (seat) => seat.teamId === id && seat.role === role && people[seat.personId - 1].land === land,
          ),
        })),
      )
      .filter(({ rows }) => rows.length > 0)
      .slice(0, 3)
      .map(({ role, land, rows }) => ({
        key: { edge: { role, hours: null }, node: { land } },
        aggregate: { edge: { count: rows.length, sum: { hours: rows.reduce((sum, { hours }) => sum + hours, 0) } } },
      }));
  expect(nodes.map((team) => team.people.groups)).toEqual(teams.map(expected));
});

test('groups of a table, and of an implicit many-to-many, cover what where matches', async () => {
  expect(
    await api.data(
      '{ people(where: {id: {lt: 6}}, first: 1) { groups(by: [land]) { key { land } aggregate { count } } } team(id: 4) { tags { groups(by: [odd]) { key { odd } aggregate { max { id } } } } } }',
    ),
  ).toEqual({
    people: {
      groups: [
        ['de', 2],
        ['fr', 1],
        [null, 1],
      ].map(([land, count]) => ({ key: { land }, aggregate: { count } })),
    },
    team: {
      tags: {
        groups: [
          [false, 4],
          [true, 3],
        ].map(([odd, id]) => ({ key: { odd }, aggregate: { max: { id } } })),
      },
    },
  });
  expect((await api.error('{ people { groups(by: []) { __typename } } }')).code).toBe('BAD_USER_INPUT');
});
