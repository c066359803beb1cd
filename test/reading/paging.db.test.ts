import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ids, type Json, serve } from '../support/api.js';
import { fixture } from '../support/files.js';
import { addMicroseconds, fillPeople, VALUES } from '../support/people.js';

const api = await serve(fixture('reading'));
await fillPeople(api);
await addMicroseconds(api);

const PAGE =
  'orderBy: $orderBy, first: $first, after: $after, last: $last, before: $before) { edges { cursor node { id } } pageInfo { hasNextPage hasPreviousPage startCursor endCursor } }';
const header = (order: string) =>
  `query ($orderBy: [${order}!], $first: Int, $after: String, $last: Int, $before: String)`;
const rootPage = async (variables: object) =>
  (await api.data(`${header('PersonOrderBy')} { people(${PAGE} }`, variables)).people;
// Two parents, so that the statement is the batched one.
const joinPage = async (variables: object) =>
  (await api.data(`${header('ClubPeopleOrderBy')} { clubs(first: 2) { nodes { people(${PAGE} } } }`, variables)).clubs
    .nodes[1].people;

async function walk(page: (variables: object) => Promise<Json>, orderBy: Json, size: number, backward: boolean) {
  const seen: unknown[] = [];
  for (let cursor = null, more = true; more && seen.length <= 60;) {
    const { edges, pageInfo }: Json = await page(
      backward ? { orderBy, last: size, before: cursor } : { orderBy, first: size, after: cursor },
    );
    expect(edges.length).toBeGreaterThan(0);
    seen[backward ? 'unshift' : 'push'](...edges.map(({ node }: Json) => node.id));
    [cursor, more] = backward
      ? [pageInfo.startCursor, pageInfo.hasPreviousPage]
      : [pageInfo.endCursor, pageInfo.hasNextPage];
  }
  return seen;
}

const nest = (path: string[], value: unknown) => path.reduceRight((inner, key) => ({ [key]: inner }), value);
const personPaths = [
  ...Object.keys(VALUES).map((name) => [name]),
  ['seen'],
  ['company', 'name'],
  ['boss', 'level'],
  ['boss', 'company', 'name'],
];
const terms = (paths: string[][]) =>
  fc.uniqueArray(fc.tuple(fc.constantFrom(...paths), fc.boolean()), {
    maxLength: 3,
    selector: ([path]) => path.join(),
  });
const prismaOrder = (path: string[], down: boolean) => {
  const sort = down ? 'desc' : 'asc';
  const required = path.at(-1) === 'name' && !path.includes('company');
  return nest(path, required ? sort : { sort, nulls: down ? 'first' : 'last' });
};

test('pages of a table, either way under a random order, give each row once and in the order of Prisma Client', async () => {
  const property = fc.asyncProperty(
    terms(personPaths),
    fc.integer({ min: 5, max: 25 }),
    fc.boolean(),
    async (order, size, backward) => {
      const expected = await api.prisma.person.findMany({
        orderBy: [...order.map(([path, down]) => prismaOrder(path, down)), { id: 'asc' }],
        select: { id: true },
      });
      const orderBy = order.map(([path, down]) => nest(path, down ? 'DESC' : 'ASC'));
      expect(await walk(rootPage, orderBy, size, backward)).toEqual(ids(expected));
    },
  );
  await fc.assert(property, { seed: 21, numRuns: 80 });
});

test('so do pages of a join, sorted on edge and node', async () => {
  const paths = [['edge', 'rank'], ['edge', 'note'], ...personPaths.map((path) => ['node', ...path])];
  const property = fc.asyncProperty(
    terms(paths).filter((order) => order.length > 0),
    fc.integer({ min: 3, max: 12 }),
    fc.boolean(),
    async (order, size, backward) => {
      const theirs = order.map(([[side, ...path], down]) =>
        prismaOrder(side === 'node' ? ['person', ...path] : path, down),
      );
      const expected: Json[] = await api.prisma.seat.findMany({
        where: { clubId: 2 },
        orderBy: [...theirs, { personId: 'asc' }],
      });
      const orderBy = order.map(([path, down]) => nest(path, down ? 'DESC' : 'ASC'));
      expect(await walk(joinPage, orderBy, size, backward)).toEqual(expected.map(({ personId }) => personId));
    },
  );
  await fc.assert(property, { seed: 22, numRuns: 60 });
});

test('@gql.orderBy is the default order', async () => {
  expect(await walk(joinPage, null, 7, false)).toEqual(
    await walk(joinPage, [{ edge: { rank: 'DESC' } }, { node: { name: 'ASC' } }], 50, false),
  );
  expect(await walk(joinPage, null, 7, false)).not.toEqual(await walk(joinPage, [{ node: { id: 'ASC' } }], 50, false));
});

test('skip counts from the cursor, in the direction of the page', async () => {
  const { edges } = await rootPage({ first: 20 });
  const page = async (args: string) => ids((await api.data(`{ people(${args}) { nodes { id } } }`)).people.nodes);
  expect(await page(`first: 2, skip: 3, after: "${edges[4].cursor}"`)).toEqual([9, 10]);
  expect(await page(`last: 2, skip: 3, before: "${edges[9].cursor}"`)).toEqual([5, 6]);
  expect(await page(`after: "${edges[4].cursor}", before: "${edges[7].cursor}"`)).toEqual([6, 7]);
});

test('a cursor outlives its row, and is refused under another order', async () => {
  await api.prisma.person.create({ data: { id: 0, name: 'gone' } });
  const { cursor } = (await rootPage({ first: 1 })).edges[0];
  await api.prisma.person.delete({ where: { id: 0 } });
  expect((await rootPage({ first: 1, after: cursor })).edges[0].node.id).toBe(1);
  expect(await api.error(`{ people(orderBy: [{id: DESC}], after: "${cursor}") { nodes { id } } }`)).toMatchObject({
    code: 'BAD_USER_INPUT',
    message: expect.stringContaining('another collection, order or search'),
  });
});

test.each([
  ['first: 1001', 'LIMIT_EXCEEDED'],
  ['first: 1, last: 1', 'BAD_USER_INPUT'],
  ['skip: -1', 'BAD_USER_INPUT'],
  ['orderBy: [{name: ASC, age: DESC}]', 'BAD_USER_INPUT'],
])('people(%s) is %s', async (args, code) => {
  expect((await api.error(`{ people(${args}) { nodes { id } } }`)).code).toBe(code);
});

test('a page has 100 rows unless asked', async () => {
  await api.prisma.hobby.createMany({
    data: Array.from({ length: 150 }, (_, i) => ({ id: 100 + i, name: `extra ${i}` })),
  });
  const { hobbies } = await api.data('{ hobbies { totalCount nodes { id } pageInfo { hasNextPage } } }');
  expect([hobbies.totalCount, hobbies.nodes.length, hobbies.pageInfo.hasNextPage]).toEqual([154, 100, true]);
});
