import { expect, test } from 'vitest';
import { ids, serve, start } from '../support/api.js';
import { fixture } from '../support/files.js';
import { fillPeople } from '../support/people.js';

const opened = await serve(fixture('reading'));
await fillPeople(opened);
const api = await start({ schema: opened.options.schema, prisma: opened.prisma });

test("reads through the user's client give what reads through ours do", async () => {
  const query = `{ people(where: {score: {gt: 0.1}, active: {equals: true}, wage: {in: ["10.5", "10"]}}, orderBy: [{seen: DESC}]) {
    totalCount aggregate { sum { big wage } avg { age } }
    edges { cursor node { id name big score wage active level seen company { name } clubs(first: 2) { totalCount edges { rank node { id } } } } }
  } }`;
  const expected = await opened.data(query);
  expect(expected.people.edges.length).toBeGreaterThan(1);
  expect(await api.data(query)).toEqual(expected);
});

test('writes through it commit together or not at all, with their codes', async () => {
  await api.mutate(
    'createClub(data: {id: 9, people: {add: [{person: {id: 1}, edge: {rank: 1}}, {person: {id: 2}}]}}) { club { id } }',
  );
  expect(
    (
      await api.refuse(
        'setPeopleOfClub(club: {id: 9}, people: []) { removed } createClub(data: {id: 9}) { club { id } }',
      )
    ).code,
  ).toBe('CONFLICT');
  expect(await opened.prisma.seat.count({ where: { clubId: 9 } })).toBe(2);
  await api.close();
  expect(ids(await opened.prisma.club.findMany({ where: { id: 9 } }))).toEqual([9]);
});
