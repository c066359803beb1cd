import { expect, test } from 'vitest';
import { ids, serve } from '../support/api.js';
import { SEAT_RULES, SEATS } from '../support/seats.js';

let compiled: boolean | undefined;
const api = await serve(SEATS, {
  access: { ...SEAT_RULES, Player: { read: true } },
  extend(builder) {
    builder.queryField('anyTeam', (t) =>
      t.prismaField({
        type: 'Team',
        resolve: (query, _, __, { prisma }) => prisma.team.findFirst({ ...query, where: { id: 2 } }),
      }),
    );
    // graphql-js calls a resolver from executeField, and compiled code does not.
    builder.queryField('probe', (t) =>
      t.boolean({ resolve: () => (compiled = !new Error().stack!.includes('executeField')) }),
    );
  },
});
await api.prisma.player.create({ data: { id: 1, name: 'p', org: 1 } });
for (const id of [1, 2]) {
  await api.prisma.team.create({ data: { id, name: 'a', org: id, seats: { create: { playerId: 1, role: 'x' } } } });
}

test.each([
  [{ on: true }, [1]],
  [{ on: true, name: 'b' }, []],
  [{ on: true, name: null }, []],
  [{ on: false }, undefined],
])('a document with a condition and an optional filter stays compiled: %o', async (variables, expected) => {
  compiled = undefined;
  const { teams } = await api.data(
    'query ($on: Boolean!, $name: String) { probe teams(where: {name: {equals: $name}}) @include(if: $on) { nodes { id } } }',
    variables,
  );
  expect([compiled, teams && ids(teams.nodes)]).toEqual([true, expected]);
});

test('a null in a required place of an argument is still an error', async () => {
  const query = 'mutation ($id: Int = 1) { deleteTeam(team: {id: $id}) { deleted } }';
  expect((await api.error(query, { id: null })).message).toContain('invalid value');
});

test("a link's rule does not test its parent again, unless a user's field gave that parent", async () => {
  const [, links] = await api.sqlOf(() => api.data('{ teams { nodes { players { nodes { id } } } } }'));
  expect(links).not.toContain('Team');
  expect(await api.data('{ anyTeam { id players { totalCount } } player(id: 1) { teams { totalCount } } }')).toEqual({
    anyTeam: { id: 2, players: { totalCount: 0 } },
    player: { teams: { totalCount: 1 } },
  });
});
