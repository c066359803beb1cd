import { expect, test } from 'vitest';
import { ids, serve, start } from '../support/api.js';
import { target } from '../support/databases.js';
import { expand, fixture } from '../support/files.js';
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

test('without foreign keys, it updates a row that a table with no key points at, and that row’s parent', async () => {
  const own = await serve(
    expand(`model Depot { id Int @id; vans Van[] }
model Van { id Int @id; seats Int?; depotId Int; depot Depot @relation(fields: [depotId], references: [id]); /// @gql.values(bay); stops Stop[] @ignore }
model Stop { bay Int; vanId Int; van Van @relation(fields: [vanId], references: [id]); @@ignore }
model Gate { id Int @id; width Int?; passes Pass[] @ignore }
model Pass { gateId Int; gate Gate @relation(fields: [gateId], references: [id]); @@ignore }`),
    {},
    target,
    'relationMode = "prisma"',
  );
  const lent = await start({ schema: own.options.schema, prisma: own.prisma });
  for (const field of [
    'createDepot(data: {id: 1, vans: {create: [{id: 1, stops: [7]}]}})',
    'createGate(data: {id: 1})',
    'updateVan(van: {id: 1}, data: {seats: 2})',
    'updateDepot(depot: {id: 1}, data: {id: 2})',
    'updateGate(gate: {id: 1}, data: {width: 3})',
  ]) {
    await lent.mutate(`${field} { __typename }`);
  }
  expect(await own.prisma.van.findMany()).toEqual([{ id: 1, seats: 2, depotId: 2 }]);
  expect(await own.prisma.gate.findMany()).toEqual([{ id: 1, width: 3 }]);
});
