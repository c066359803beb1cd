import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ids, type Json, serve } from '../support/api.js';
import { onPostgres, providerOf, target } from '../support/databases.js';
import { fixture } from '../support/files.js';
import { fillPeople } from '../support/people.js';

const api = await serve(fixture('reading'));
await fillPeople(api);

test.each([
  ['siblings', 5],
  ['filtered-join', 4],
])('%s takes %i statements for 1 parent or 50', async (name, count) => {
  const query = readFileSync(`test/recorded/${name}.graphql`, 'utf8');
  const one = await api.sqlOf(() => api.data(query, { first: 1 }));
  const many = await api.sqlOf(() => api.data(query, { first: 50 }));
  expect([one.length, many.length]).toEqual([count, count]);
  // Past the root, the text does not depend on the batch, so it is prepared once.
  if (onPostgres) expect(many.slice(1).sort()).toEqual(one.slice(1).sort());

  await expect(`${many.toSorted().join(';\n\n')};\n`).toMatchFileSnapshot(
    `../recorded/${name}.${providerOf(target)}.sql`,
  );
  await expect(`${JSON.stringify(await api.data(query, { first: 2 }), null, 2)}\n`).toMatchFileSnapshot(
    `../recorded/${name}.result`,
  );
});

test('sibling collections never share a statement, and each parent gets its own members', async () => {
  let data: Json;
  const sql = await api.sqlOf(
    async () =>
      (data = await api.data(
        '{ people { nodes { hobbies { nodes { id } } clubs { nodes { id } } reports { nodes { id } } } } }',
      )),
  );
  expect(sql.filter((text) => text.includes('Hobby') && text.includes('Seat'))).toEqual([]);
  const include = {
    hobbies: { orderBy: { id: 'asc' } },
    seats: { orderBy: { clubId: 'asc' } },
    reports: { orderBy: { id: 'asc' } },
  };
  const expected: Json[] = await api.prisma.person.findMany({ include, orderBy: { id: 'asc' } });
  expect(
    data.people.nodes.map((node: Json) => [ids(node.hobbies.nodes), ids(node.clubs.nodes), ids(node.reports.nodes)]),
  ).toEqual(expected.map((row) => [ids(row.hobbies), row.seats.map(({ clubId }: Json) => clubId), ids(row.reports)]));
});

test('an absent to-one costs no statement of its own', async () => {
  expect(
    await api.sqlOf(() => api.data('{ people(where: {company: null}) { nodes { company { name } } } }')),
  ).toHaveLength(1);
  let data: Json;
  expect(
    await api.sqlOf(async () => (data = await api.data('{ people { nodes { passport { code } } } }'))),
  ).toHaveLength(2);
  expect(data.people.nodes.slice(0, 3)).toEqual([{ passport: null }, { passport: null }, { passport: { code: 'p3' } }]);
});

test('only the selected columns are read, and a count loads no rows', async () => {
  const [page] = await api.sqlOf(() => api.data('{ people { nodes { age } } }'));
  expect(page).not.toMatch(/name|nick|wage/);
  expect(await api.sqlOf(() => api.data('{ people { totalCount } }'))).toEqual([expect.stringContaining('COUNT(*)')]);
});

test('aliases with different arguments or fields do not mix', async () => {
  const { clubs } = await api.data(`{ clubs(first: 2) { nodes {
    a: people(first: 1, orderBy: [{node: {id: ASC}}]) { nodes { id } }
    b: people(first: 2, orderBy: [{node: {id: DESC}}]) { nodes { id x: name } }
    c: people(where: {edge: {rank: {equals: 1}}}) { totalCount }
  } } }`);
  for (const [i, { a, b, c }] of clubs.nodes.entries()) {
    const seats: Json[] = await api.prisma.seat.findMany({
      where: { clubId: i + 1 },
      orderBy: { personId: 'asc' },
      include: { person: true },
    });
    expect(a.nodes).toEqual([{ id: seats[0].personId }]);
    expect(b.nodes).toEqual(
      seats
        .slice(-2)
        .reverse()
        .map(({ person }) => ({ id: person.id, x: person.name })),
    );
    expect(c.totalCount).toBe(seats.filter(({ rank }) => rank === 1).length);
  }
});

test('fragments, merged fields and directives select what they say', async () => {
  const query = `query ($on: Boolean!) { person(id: 3) { ...A ... on Node { nodeId } passport @include(if: $on) { personId } } }
    fragment A on Person { passport { code } }`;
  expect((await api.data(query, { on: true })).person.passport).toEqual({ code: 'p3', personId: 3 });
  expect((await api.data(query, { on: false })).person.passport).toEqual({ code: 'p3' });
});

test('no loader outlives its request', async () => {
  const name = async () => (await api.data('{ passport(code: "p3") { person { name } } }')).passport.person.name;
  await name();
  await api.prisma.person.update({ where: { id: 3 }, data: { name: 'changed' } });
  expect(await name()).toBe('changed');
});

test('node and keys find one row', async () => {
  const { nodeId } = (await api.data('{ passport(personId: 6) { nodeId } }')).passport;
  // A stored id must keep working, so its form is pinned.
  expect(nodeId).toBe('WyJQYXNzcG9ydCIsInA2Il0');
  expect(
    (await api.data(`{ node(nodeId: "${nodeId}") { __typename ... on Passport { code person { id } } } }`)).node,
  ).toEqual({ __typename: 'Passport', code: 'p6', person: { id: 6 } });
  expect(await api.data('{ person(id: 999) { id } }')).toEqual({ person: null });
  for (const key of ['', '(code: "p6", personId: 6)']) {
    expect((await api.error(`{ passport${key} { code } }`)).message).toBe(
      'passport needs exactly one complete key of Passport: code, or personId.',
    );
  }
});
