import { beforeEach, describe, expect, test } from 'vitest';
import { ids, range, serve } from '../support/api.js';
import { fixture } from '../support/files.js';

const api = await serve(fixture('lifecycle'));
const { prisma } = api;
const left = async (model: string) => ids(await api.delegate(model).findMany({ orderBy: { id: 'asc' } }));

beforeEach(async () => {
  await api.reset();
  await prisma.league.createMany({ data: [{ id: 1 }, { id: 2 }] });
  await prisma.hero.createMany({ data: range(3).map((id) => ({ id })) });
  await prisma.leagueHero.createMany({
    data: [1, 2].map((heroId) => ({ leagueId: 1, heroId, rank: heroId })),
  });
  await prisma.gadget.create({ data: { id: 1, heroId: 1, parts: { create: [{ id: 1 }, { id: 2 }] } } });
  await prisma.org.create({ data: { id: 1 } });
  await prisma.role.createMany({ data: range(3).map((id) => ({ id })) });
  await prisma.tag.createMany({ data: range(3).map((id) => ({ id })) });
  await prisma.user.create({
    data: {
      id: 1,
      org: { connect: { id: 1 } },
      addresses: { create: [{ id: 1, city: 'Oslo' }, { id: 2 }] },
      notes: { create: [{ id: 1 }] },
      grants: { create: [{ roleId: 1 }, { roleId: 2 }] },
      profile: { create: { id: 1 } },
      avatar: { create: { id: 1 } },
      tags: { connect: [{ id: 1 }, { id: 2 }] },
    },
  });
  await prisma.user.create({
    data: { id: 2, grants: { create: [{ roleId: 1 }] }, tags: { connect: [{ id: 1 }] } },
  });
  await prisma.address.create({ data: { id: 3 } });
});

describe('a league owns heroes through a join table', () => {
  test.each([
    'removeHeroFromLeague(league: {id: 1}, hero: {id: 1})',
    'removeLeagueFromHero(hero: {id: 1}, league: {id: 1})',
    'setHeroesOfLeague(league: {id: 1}, heroes: [{hero: {id: 2}}])',
    'updateLeague(league: {id: 1}, data: {heroes: {remove: [{id: 1}]}})',
    'updateLeague(league: {id: 1}, data: {heroes: {removeWhere: {edge: {rank: {equals: 1}}}}})',
    'updateHero(hero: {id: 1}, data: {league: {remove: [{id: 1}]}})',
  ])('%s deletes the link, the hero and what the hero owns', async (field) => {
    expect(await api.mutate(`${field} { orphansDeleted }`)).toEqual({ orphansDeleted: 2 });
    expect(await prisma.leagueHero.findMany()).toEqual([{ leagueId: 1, heroId: 2, rank: 2 }]);
    expect([await left('Hero'), await left('Gadget'), await left('Part')]).toEqual([[2, 3], [], []]);
  });

  test.each(['deleteLeague(league: {id: 1})', 'deleteLeagues(where: {heroes: {some: {node: {id: {equals: 2}}}}})'])(
    '%s takes its heroes, and not one that was never linked',
    async (field) => {
      expect(await api.mutate(`${field} { orphansDeleted }`)).toEqual({ orphansDeleted: 3 });
      expect([await left('League'), await left('Hero'), await prisma.leagueHero.count()]).toEqual([[2], [3], 0]);
    },
  );

  test.each([
    'addHeroToLeague(league: {id: 2}, hero: {id: 1})',
    'addLeagueToHero(hero: {id: 1}, league: {id: 2})',
    'setHeroesOfLeague(league: {id: 2}, heroes: [{hero: {id: 1}}])',
    'updateHero(hero: {id: 1}, data: {league: {remove: [{id: 1}], add: [{league: {id: 2}}]}})',
  ])('%s moves the hero, who is no orphan', async (field) => {
    await api.mutate(`${field} { __typename }`);
    expect(
      await api.data('{ hero(id: 1) { league { rank node { id } } } none: hero(id: 3) { league { rank } } }'),
    ).toEqual({ hero: { league: { rank: null, node: { id: 2 } } }, none: { league: null } });
    expect([await prisma.leagueHero.count(), await left('Gadget')]).toEqual([2, [1]]);
  });

  test('an orphan goes at the end of its field, so the next field cannot adopt it', async () => {
    const before = await api.dump();
    expect(
      (
        await api.refuse(
          'removeHeroFromLeague(league: {id: 1}, hero: {id: 1}) { removed } addHeroToLeague(league: {id: 2}, hero: {id: 1}) { created }',
        )
      ).code,
    ).toBe('NOT_FOUND');
    expect(await api.dump()).toEqual(before);
  });
});

describe('a user owns addresses', () => {
  test.each([
    'removeAddressFromUser(user: {id: 1}, address: {id: 1})',
    'setAddressesOfUser(user: {id: 1}, addresses: [{address: {id: 2}}])',
    'updateAddress(address: {id: 1}, data: {user: {disconnect: true}})',
    'updateAddress(address: {id: 1}, data: {userId: null})',
    'updateAddresses(where: {city: {equals: "Oslo"}}, data: {userId: null})',
    'updateUser(user: {id: 1}, data: {addresses: {removeWhere: {city: {equals: "Oslo"}}}})',
  ])('%s deletes the address', async (field) => {
    expect(await api.mutate(`${field} { orphansDeleted }`)).toEqual({ orphansDeleted: 1 });
    expect(await left('Address')).toEqual([2, 3]);
  });

  test('without orphan removal a child is only unlinked, by remove or by deleting its owner', async () => {
    expect(await api.mutate('removeNoteFromUser(user: {id: 1}, note: {id: 1}) { removed orphansDeleted }')).toEqual({
      removed: true,
      orphansDeleted: 0,
    });
    expect(await prisma.note.findMany()).toEqual([{ id: 1, userId: null }]);
    await api.mutate('addNoteToUser(user: {id: 2}, note: {id: 1}) { created } deleteUser(user: {id: 2}) { deleted }');
    expect(await prisma.note.findMany()).toEqual([{ id: 1, userId: null }]);
  });

  test("a moved address, an unowned one and another owner's are all kept", async () => {
    await api.mutate(
      'updateAddress(address: {id: 1}, data: {userId: 2}) { __typename } updateAddress3: updateAddress(address: {id: 3}, data: {userId: null}) { __typename }',
    );
    expect(await api.mutate('removeAddressFromUser(user: {id: 2}, address: {id: 2}) { removed }')).toEqual({
      removed: false,
    });
    expect(
      (await prisma.address.findMany({ orderBy: { id: 'asc' } })).map(({ userId }: { userId: number }) => userId),
    ).toEqual([2, 1, null]);
  });

  test('a child with a required key is deleted, unless the same field adds it again', async () => {
    await api.mutate('updateHero(hero: {id: 1}, data: {gadgets: {set: [], add: [{gadget: {id: 1}}]}}) { __typename }');
    expect(await left('Part')).toEqual([1, 2]);
    expect(await api.mutate('removeGadgetFromHero(hero: {id: 1}, gadget: {id: 1}) { removed orphansDeleted }')).toEqual(
      { removed: true, orphansDeleted: 1 },
    );
    expect([await left('Gadget'), await left('Part')]).toEqual([[], []]);
  });
});

describe('many-to-many', () => {
  test.each([
    ['Role', 'role'],
    ['Tag', 'tag'],
  ])('a shared %s survives the first removal and goes with the second', async (Type, argument) => {
    expect(await api.mutate(`remove${Type}FromUser(user: {id: 1}, ${argument}: {id: 1}) { orphansDeleted }`)).toEqual({
      orphansDeleted: 0,
    });
    expect(await left(Type)).toEqual([1, 2, 3]);
    expect(await api.mutate(`removeUserFrom${Type}(user: {id: 2}, ${argument}: {id: 1}) { orphansDeleted }`)).toEqual({
      orphansDeleted: 1,
    });
    expect(await left(Type)).toEqual([2, 3]);
  });

  test('a target that a restricting relation holds is kept', async () => {
    await prisma.policy.create({ data: { id: 1, roleId: 2 } });
    expect(await api.mutate('removeRoleFromUser(user: {id: 1}, role: {id: 2}) { removed orphansDeleted }')).toEqual({
      removed: true,
      orphansDeleted: 0,
    });
    expect(await left('Role')).toEqual([1, 2, 3]);
  });

  test('deleting the target does not delete the owner', async () => {
    await api.mutate('deleteRole(role: {id: 1}) { deleted }');
    expect([await left('User'), await prisma.grant.count()]).toEqual([[1, 2], 1]);
  });
});

describe('one-to-one', () => {
  test.each([
    ['profile: {disconnect: true}', 'Profile', []],
    ['profile: {create: {id: 5}}', 'Profile', [5]],
    ['avatar: {disconnect: true}', 'Avatar', []],
    ['avatar: {create: {id: 5}}', 'Avatar', [5]],
    ['avatarId: null', 'Avatar', []],
  ])('%s deletes the old one', async (change, model, expected) => {
    expect(await api.mutate(`updateUser(user: {id: 1}, data: {${change}}) { orphansDeleted }`)).toEqual({
      orphansDeleted: 1,
    });
    expect(await left(model)).toEqual(expected);
  });

  test('one that another owner takes, or that is connected again, is kept', async () => {
    const connect = (id: number) =>
      api.mutate(
        `updateUser(user: {id: ${id}}, data: {profile: {connect: {id: 1}}, avatar: {connect: {id: 1}}}) { orphansDeleted }`,
      );
    expect([await connect(1), await connect(2)]).toEqual([{ orphansDeleted: 0 }, { orphansDeleted: 0 }]);
    expect(await prisma.user.findMany({ where: { profile: { id: 1 }, avatarId: 1 }, select: { id: true } })).toEqual([
      { id: 2 },
    ]);
  });
});

test.each(['deleteUser(user: {id: 1})', 'deleteUsers(where: {addresses: {some: {}}})', 'deleteOrg(org: {id: 1})'])(
  '%s removes every kind of orphan',
  async (field) => {
    expect(await api.mutate(`${field} { orphansDeleted }`)).toEqual({ orphansDeleted: 6 });
    const tables = await Promise.all(['User', 'Address', 'Role', 'Tag', 'Profile', 'Avatar', 'Note'].map(left));
    expect(tables).toEqual([[2], [3], [1, 3], [1, 3], [], [], [1]]);
  },
);

test('a restricted delete names the relation and its rows, and changes nothing', async () => {
  await prisma.invoice.createMany({ data: [1, 2].map((id) => ({ id, userId: 1 })) });
  const before = await api.dump();
  expect(await api.refuse('deleteOrg(org: {id: 1}) { deleted }')).toEqual({
    code: 'RESTRICTED',
    message: 'This Org cannot be deleted: User.invoices holds 2 Invoice rows. Remove or delete those first.',
  });
  expect(await api.dump()).toEqual(before);
});
