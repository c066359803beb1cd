import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { indexOver } from '../../src/model/indexes.js';
import { ids, type Json, serve } from '../support/api.js';
import { type Both, column, list, person, same, wrap } from '../support/drawn-filters.js';
import { fixture } from '../support/files.js';
import { OPEN } from '../support/meetings.js';
import { fillPeople, VALUES } from '../support/people.js';

// A search first reads the keys of the related rows that it asks for, where indexes lead to them. Here every column
// counts as indexed, and Prisma Client says which rows are right.

let rule: Json = true;
const api = await serve(fixture('reading'), {
  access: {
    Person: { ...OPEN, read: () => rule },
    ...Object.fromEntries(['Company', 'Passport', 'Club', 'Seat', 'Hobby'].map((name) => [name, OPEN])),
  },
});
await fillPeople(api);
const declared = api.model.tables.map(({ indexes }) => indexes);
for (const table of api.model.tables) table.indexes = table.columns.map((own) => indexOver([own]));

const equal = (name: string, values: readonly unknown[]) =>
  fc.oneof(
    fc.constantFrom(...values).map((equals) => same({ [name]: { equals } })),
    fc.subarray([...values], { minLength: 1 }).map((items) => same({ [name]: { in: items } })),
  );
const some = (name: string, { ours, theirs }: Both, theirName = name): Both => ({
  ours: { [name]: { some: ours } },
  theirs: { [theirName]: { some: theirs } },
});

/** Mostly filters that indexes can answer from the far end of their relations, with any other mixed in. */
function searchable(depth: number): fc.Arbitrary<Both> {
  const own = fc.oneof(equal('age', VALUES.age), equal('nick', VALUES.nick), equal('id', [1, 2, 3, 40]));
  if (depth === 0) return own;
  const inner = searchable(depth - 1);
  const several = fc.array(fc.oneof(inner, inner, inner, own, person(1)), { minLength: 2, maxLength: 3 });
  return fc.oneof(
    several.map((items) => list('AND', items)),
    several.map((items) => list('OR', items)),
    inner.map((item) => wrap('boss', item)),
    inner.map((item) => some('reports', item)),
    fc.oneof(equal('name', VALUES.nick), column('id', [1, 2, 6], false)).map((item) => wrap('company', item)),
    equal('code', ['p3', 'p6', 'none']).map((item) => wrap('passport', item)),
    equal('name', ['hobby 1', 'hobby 2']).map((item) => some('hobbies', item)),
    equal('rank', [1, 2]).map(({ ours, theirs }) => some('clubs', { ours: { edge: ours }, theirs }, 'seats')),
  );
}

const SEARCH = `query ($where: PersonWhere) { people(where: $where, last: 7, orderBy: [{name: ASC}]) {
  totalCount nodes { id } aggregate { max { id } } groups(by: [active]) { aggregate { count } }
} }`;

/** Gives how many statements read keys. */
async function check(where: Json, theirs: Json) {
  const rows: Json[] = await api.prisma.person.findMany({ where: theirs, orderBy: [{ name: 'asc' }, { id: 'asc' }] });
  const sent = await api.sqlOf(async () => {
    const { totalCount, nodes, aggregate, groups } = (await api.data(SEARCH, { where })).people;
    const grouped = groups.reduce((sum: number, group: Json) => sum + group.aggregate.count, 0);
    expect([totalCount, grouped, ids(nodes), aggregate.max.id]).toEqual([
      rows.length,
      rows.length,
      ids(rows.slice(-7)),
      rows.length > 0 ? Math.max(...rows.map(({ id }) => id)) : null,
    ]);
  });
  return sent.length - 4;
}

describe.each([1000, 2])('with %i keys at most', (most) => {
  async function holds(seed: number, search: (filter: Both) => Promise<number>) {
    api.runtime.limits.keysReadAhead = most;
    let hinted = 0;
    const property = fc.asyncProperty(fc.noBias(searchable(3)), async (filter) => {
      if ((await search(filter)) > 0) hinted++;
    });
    await fc.assert(property, { seed: seed + most, numRuns: 60 }).finally(() => (rule = true));
    expect(hinted).toBeGreaterThan(30);
  }

  test("a client's filter finds the rows that Prisma Client finds", () =>
    holds(41, ({ ours, theirs }) => check(ours, theirs)));

  test('so does a rule', () => holds(42, ({ theirs }) => check(null, (rule = theirs))));

  test('a bulk update changes just those rows', () => {
    let mark = 100;
    return holds(43, async ({ ours, theirs }) => {
      const read = async (where: Json) => ids(await api.prisma.person.findMany({ where, orderBy: { id: 'asc' } }));
      const expected = await read(theirs);
      const sent = await api.sqlOf(() =>
        api.data(
          'mutation ($where: PersonWhere!, $score: Float) { updatePeople(where: $where, all: true, data: {score: $score}) { count } }',
          {
            where: ours,
            score: ++mark,
          },
        ),
      );
      expect(await read({ score: mark })).toEqual(expected);
      return sent.filter((text) => text.includes(`LIMIT ${most + 1}`)).length;
    });
  });
});

test('keys are read once for a request, and not for a row by key, under a parent, or without an index', async () => {
  api.runtime.limits.keysReadAhead = 1000;
  rule = { company: { OR: [{ name: 'ann' }, { people: { some: { age: 30 } } }] } };
  const lookups = async (fields: string) =>
    (await api.sqlOf(() => api.data(`{ ${fields} }`))).filter((text) => text.includes('LIMIT 1001')).length;
  expect(await lookups('a: people { totalCount nodes { id } } b: people(last: 2) { nodes { id } }')).toBe(1);
  expect(await lookups('person(id: 1) { id } company(id: 1) { people { nodes { id } } }')).toBe(0);
  expect(await lookups('people(where: {companyId: {equals: 1}}) { totalCount }')).toBe(0);
  api.model.tables.forEach((table, i) => (table.indexes = declared[i]));
  expect(await lookups('people { totalCount }')).toBe(0);
  rule = true;
});

test.each(['equals', 'lt', 'lte', 'gt', 'gte'] as const)(
  'a count that stops at its bound is right for %s',
  async (name) => {
    const all: Json[] = await api.prisma.person.findMany({ include: { reports: true }, orderBy: { id: 'asc' } });
    for (const bound of [-1, 0, 1, 2, 6]) {
      const holds = ({ reports: { length } }: Json) =>
        ({
          equals: length === bound,
          lt: length < bound,
          lte: length <= bound,
          gt: length > bound,
          gte: length >= bound,
        })[name];
      const test = `{reports: {count: {${name}: ${bound}}}}`;
      const { yes, no } = await api.data(
        `{ yes: people(where: ${test}) { nodes { id } } no: people(where: {NOT: ${test}}) { nodes { id } } }`,
      );
      expect([ids(yes.nodes), ids(no.nodes)]).toEqual([ids(all.filter(holds)), ids(all.filter((row) => !holds(row)))]);
    }
  },
);
