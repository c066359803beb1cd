import { beforeEach, describe, expect, test } from 'vitest';
import { ids, type Json, range, serve, writes } from '../support/api.js';
import { target } from '../support/databases.js';
import { fixture } from '../support/files.js';

const api = await serve(fixture('lifecycle'), { limits: { nestingDepth: 4 } });
const { prisma } = api;
const grants = () => prisma.grant.findMany({ orderBy: { roleId: 'asc' } });
const setRoles = async (roles: object[]) =>
  (
    await api.data(
      'mutation ($roles: [UserRolesEntry!]!) { it: setRolesOfUser(user: {id: 1}, roles: $roles) { added updated removed orphansDeleted } }',
      { roles },
    )
  ).it;
const entry = (id: number, edge?: object) => ({ role: { id }, edge });

beforeEach(async () => {
  await api.reset();
  await prisma.user.createMany({
    data: [
      { id: 1, name: 'one' },
      { id: 2, name: 'two' },
    ],
  });
  await prisma.role.createMany({ data: range(3).map((id) => ({ id })) });
});

describe('set', () => {
  test('with one change in 1,000 links writes one row', async () => {
    await prisma.role.createMany({ data: range(997, 4).map((id) => ({ id })) });
    await prisma.grant.createMany({ data: range(1000).map((roleId) => ({ userId: 1, roleId, level: 5 })) });
    const before = await grants();
    expect(await setRoles(range(1000).map((id) => entry(id, { level: id === 500 ? 6 : 5 })))).toEqual({
      added: 0,
      updated: 1,
      removed: 0,
      orphansDeleted: 0,
    });
    // The version counts every write of a row.
    expect(await grants()).toEqual(
      before.map((row: Json) => (row.roleId === 500 ? { ...row, level: 6, version: 1 } : row)),
    );
  });

  test('of 5,000 entries takes a handful of statements', async () => {
    await prisma.role.createMany({ data: range(7497, 4).map((id) => ({ id })) });
    await prisma.grant.createMany({ data: range(5000).map((roleId) => ({ userId: 1, roleId })) });
    let result;
    const sql = await api.sqlOf(
      async () => (result = await setRoles(range(5000, 2501).map((id) => entry(id, { level: id, note: `n${id}` })))),
    );
    expect(result).toEqual({ added: 2500, updated: 2500, removed: 2500, orphansDeleted: 2500 });
    // A cuid() key needs Prisma's createMany, which sends SQLite 999 values at a time.
    expect(sql.length).toBeLessThan(target === 'sqlite' ? 35 : 18);
    expect((await grants()).map(({ roleId, level, note }: Json) => [roleId, level, note])).toEqual(
      range(5000, 2501).map((id) => [id, id, `n${id}`]),
    );
  });

  test('keeps the edge values that an entry leaves out', async () => {
    await setRoles([entry(1, { level: 2, note: 'a' }), entry(2, { level: 3, note: 'b' })]);
    expect(await setRoles([entry(1), entry(2, { note: null }), entry(3)])).toMatchObject({
      added: 1,
      updated: 1,
    });
    expect(await grants()).toMatchObject([
      { level: 2, note: 'a' },
      { level: 3, note: null },
      { level: 1, note: null },
    ]);
  });

  test('refuses a duplicate, also under two different keys, and a missing member', async () => {
    await prisma.user.update({ where: { id: 1 }, data: { avatar: { create: { id: 9 } } } });
    expect(
      await api.refuse(
        'setUsersOfRole(role: {id: 1}, users: [{user: {id: 1}}, {user: {id: 2}}, {user: {avatarId: 9}}]) { added }',
      ),
    ).toEqual({
      code: 'BAD_USER_INPUT',
      message: 'Entries 0 and 2 of users are the same User. List each once.',
    });
    expect(
      (await api.refuse('setUsersOfRole(role: {id: 1}, users: [{user: {id: 1}}, {user: {id: 7}}]) { added }')).code,
    ).toBe('NOT_FOUND');
    expect(await grants()).toEqual([]);
  });
});

describe('nested changes', () => {
  test('create goes to any depth, and inserts each child once with its key', async () => {
    const sql = await api.sqlOf(() =>
      api.mutate(
        'createLeague(data: {id: 1, heroes: {create: [{hero: {id: 1, gadgets: {create: [{id: 1, parts: {create: [{id: 1}, {id: 2}]}}]}}, edge: {rank: 4}}]}}) { league { id } }',
      ),
    );
    // On a PostgreSQL server the two parts share a statement.
    const inserts = process.env.TEST_DATABASE === 'postgres' ? 5 : 6;
    expect(writes(sql).map((text) => text.split(' ')[0])).toEqual(Array(inserts).fill('INSERT'));
    expect(await api.dump()).toMatchObject({
      LeagueHero: [{ leagueId: 1, heroId: 1, rank: 4 }],
      Gadget: [{ id: 1, heroId: 1 }],
      Part: [{ gadgetId: 1 }, { gadgetId: 1 }],
    });
  });

  test('to-one relations connect, create and update, from either side of the key', async () => {
    await api.mutate('createNote(data: {id: 1, user: {create: {id: 3, profile: {create: {id: 1}}}}}) { note { id } }');
    await api.mutate(
      'updateNote(note: {id: 1}, data: {user: {update: {name: "three", profile: {update: {bio: "hi"}}}}}) { note { id } }',
    );
    expect(await prisma.user.findUnique({ where: { id: 3 }, include: { profile: true, notes: true } })).toMatchObject({
      name: 'three',
      profile: { bio: 'hi' },
      notes: [{ id: 1 }],
    });
    await api.mutate(
      'updateNote(note: {id: 1}, data: {user: {connect: {id: 2}, update: {name: "deux"}}}) { note { id } }',
    );
    expect(await prisma.note.findFirst({ include: { user: true } })).toMatchObject({
      user: { id: 2, name: 'deux' },
    });
  });

  test('the order of effect is remove, set, update, add, create, however the input is written', async () => {
    await prisma.note.createMany({ data: range(4).map((id) => ({ id, userId: id < 3 ? 1 : null })) });
    await api.mutate(
      'updateUser(user: {id: 1}, data: {notes: {create: [{id: 5}], add: [{note: {id: 1}}], set: [{note: {id: 3}}], remove: [{id: 3}]}}) { user { id } }',
    );
    expect(ids(await prisma.note.findMany({ where: { userId: 1 }, orderBy: { id: 'asc' } }))).toEqual([1, 3, 5]);
  });

  test('a released child makes room for a new one with its key', async () => {
    await api.mutate('createHero(data: {id: 1, gadgets: {create: [{id: 1, name: "old"}]}}) { hero { id } }');
    await api.mutate(
      'updateHero(hero: {id: 1}, data: {gadgets: {set: [], create: [{id: 1, name: "new"}]}}) { hero { id } }',
    );
    expect(await prisma.gadget.findMany()).toEqual([{ id: 1, name: 'new', heroId: 1 }]);
  });

  test('an update writes only the given columns, and its stamps', async () => {
    const [update] = writes(
      await api.sqlOf(() => api.mutate('updateUser(user: {id: 1}, data: {name: "x"}) { user { id } }')),
    );
    expect(
      update
        .split('WHERE')[0]
        .match(/\w+(?=. = )/g)!
        .sort(),
    ).toEqual(['name', 'updatedAt', 'version']);
  });

  test.each([
    ['createInvoice(data: {id: 1})', 'BAD_USER_INPUT', 'A new Invoice needs userId or user.'],
    ['createInvoice(data: {id: 1, userId: 9})', 'NOT_FOUND', 'There is no User with id 9.'],
    ['createInvoice(data: {id: 1, userId: 1, user: {connect: {id: 2}}})', 'BAD_USER_INPUT', 'two different values'],
    ['createInvoice(data: {id: 1, user: {disconnect: true}})', 'BAD_USER_INPUT', 'cannot be disconnected'],
    ['updateUser(user: {id: 1}, data: {profile: {update: {bio: "x"}}})', 'NOT_FOUND', 'has no profile to update'],
    [
      'updateUser(user: {id: 1}, data: {roles: {update: [{role: {id: 1}, edge: {level: 2}}]}})',
      'NOT_FOUND',
      'is not in User.roles',
    ],
    ['updateUser(user: {id: 1}, data: {roles: {removeWhere: {}}})', 'BAD_USER_INPUT', 'constrains nothing'],
    [
      `updateUser(user: {id: 1}, data: ${'{profile: {update: {user: {update: '.repeat(3)}{}${'}}}}'.repeat(3)})`,
      'LIMIT_EXCEEDED',
      'limits.nestingDepth',
    ],
  ])('%s is %s', async (field, code, message) => {
    const before = await api.dump();
    expect(await api.refuse(`${field} { __typename }`)).toEqual({
      code,
      message: expect.stringContaining(message),
    });
    expect(await api.dump()).toEqual(before);
  });
});

describe('bulk changes', () => {
  test('update and delete follow filters through relations', async () => {
    await prisma.grant.create({ data: { userId: 2, roleId: 1 } });
    await prisma.note.createMany({ data: range(3).map((id) => ({ id, userId: id === 1 ? 1 : 2 })) });
    expect(await api.mutate('updateUsers(where: {roles: {some: {}}}, data: {name: "staff"}) { count }')).toEqual({
      count: 1,
    });
    expect(await api.mutate('deleteNotes(where: {user: {name: {equals: "staff"}}}) { count }')).toEqual({
      count: 2,
    });
    expect(await api.mutate('updateUsers(all: true, data: {name: "x"}) { count }')).toEqual({ count: 2 });
    expect(await api.dump()).toMatchObject({
      Note: [{ id: 1 }],
      User: [
        { name: 'x', version: 1 },
        { name: 'x', version: 2 },
      ],
    });
  });

  test.each([
    '(where: {name: {equals: $n}})',
    '(where: {name: {equals: $n}, id: {gt: 0}})',
    '(where: {NOT: {name: {equals: $n}}})',
    '(where: {OR: [{name: {contains: $n}}, {id: {equals: 1}}]})',
    '(where: {notes: {none: {user: {name: {equals: $n}}}}})',
    '(where: {name: {equals: $n, mode: insensitive}})',
  ])('deleteUsers%s with $n not supplied deletes nothing', async (args) => {
    expect(await api.error(`mutation ($n: String) { deleteUsers${args} { count } }`)).toEqual({
      code: 'BAD_USER_INPUT',
      message: expect.stringContaining('constrains nothing'),
    });
    expect(await prisma.user.count()).toBe(2);
  });

  test.each([
    '',
    '(where: {})',
    '(where: {AND: []})',
    '(where: {id: {notIn: []}})',
    '(where: {name: {contains: ""}})',
    '(where: {notes: {every: {}}})',
    '(where: {NOT: {OR: []}})',
  ])('deleteUsers%s needs all: true', async (args) => {
    expect((await api.refuse(`deleteUsers${args} { count }`)).code).toBe('BAD_USER_INPUT');
    expect(await prisma.user.count()).toBe(2);
  });
});

describe('versions', () => {
  test('of an entity', async () => {
    expect(
      await api.mutate('updateUser(user: {id: 1}, data: {name: "a"}, expectedVersion: 0) { user { version } }'),
    ).toEqual({ user: { version: 1 } });
    expect(
      await api.refuse('updateUser(user: {id: 1}, data: {name: "b"}, expectedVersion: 0) { user { id } }'),
    ).toEqual({
      code: 'CONFLICT',
      message: 'The User is at version 1, not 0. Read it again, and send its version as expectedVersion.',
    });
    expect((await api.refuse('deleteUser(user: {id: 1}, expectedVersion: 0) { deleted }')).code).toBe('CONFLICT');
    expect(
      await api.mutate(
        'updateUser(user: {id: 1}, data: {roles: {add: [{role: {id: 1}}]}}, expectedVersion: 1) { user { name version } }',
      ),
    ).toEqual({ user: { name: 'a', version: 2 } });
  });

  test('of an edge', async () => {
    const ends = 'user: {id: 1}, role: {id: 1}';
    await api.mutate(`addRoleToUser(${ends}) { created }`);
    expect(
      await api.mutate(`updateRoleInUser(${ends}, edge: {level: 2}, expectedVersion: 0) { edge { version } }`),
    ).toEqual({ edge: { version: 1 } });
    for (const field of [
      `updateUserInRole(${ends}, edge: {level: 3}, expectedVersion: 0)`,
      `removeRoleFromUser(${ends}, expectedVersion: 0)`,
      'updateUser(user: {id: 1}, data: {roles: {update: [{role: {id: 1}, edge: {level: 3}, expectedEdgeVersion: 0}]}})',
    ]) {
      expect((await api.refuse(`${field} { __typename }`)).code).toBe('CONFLICT');
    }
    expect(await grants()).toMatchObject([{ level: 2, version: 1 }]);
  });

  test('of concurrent updates with one expected version, one wins', async () => {
    const results = await Promise.all(
      range(6).map((n) =>
        api.request(
          `mutation { updateUser(user: {id: 1}, data: {name: "${n}"}, expectedVersion: 0) { user { name } } }`,
        ),
      ),
    );
    const winners = results.filter(({ data }) => data);
    expect(winners).toHaveLength(1);
    expect(await prisma.user.findUnique({ where: { id: 1 } })).toMatchObject({
      ...winners[0].data.updateUser.user,
      version: 1,
    });
  });
});
