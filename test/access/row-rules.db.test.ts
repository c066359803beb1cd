import { beforeEach, describe, expect, test } from 'vitest';
import type { ApiOptions } from '../../src/index.js';
import { ids, start } from '../support/api.js';
import { bearer, fillTenant, serveTenants } from '../support/tenants.js';

const api = await serveTenants();
const { prisma } = api;
const lead = api.with(await bearer({ tenantId: 1, userId: 1 }));
const colleague = api.with(await bearer({ tenantId: 1, userId: 2 }));
const withRules = (access: ApiOptions['access']) => start({ schema: api.options.schema, prisma, access });

beforeEach(async () => {
  await api.reset();
  await fillTenant(api, 1);
  await fillTenant(api, 2);
});

describe('the multi-tenant example', () => {
  test.each([
    'addTeamToUser(user: {id: 2}, team: {id: 1})',
    'addTeamToUser(user: {id: 2}, team: {id: 1}, edge: {admin: true})',
    'addUserToTeam(user: {id: 2}, team: {id: 1}, edge: {admin: true})',
    'setTeamsOfUser(user: {id: 2}, teams: [{team: {id: 2}}, {team: {id: 1}, edge: {admin: true}}])',
    'updateUser(user: {id: 2}, data: {teams: {add: [{team: {id: 1}, edge: {admin: true}}]}})',
    'removeTeamFromUser(user: {id: 1}, team: {id: 1})',
    'setUsersOfTeam(team: {id: 1}, users: [])',
    'updateTeamInUser(user: {id: 1}, team: {id: 1}, edge: {admin: false})',
  ])("a user cannot join or change someone else's team: %s", async (field) => {
    const before = await api.dump();
    expect((await colleague.refuse(`${field} { __typename }`)).code).toBe('FORBIDDEN');
    expect(await api.dump()).toEqual(before);
  });

  test('a lead adds members, who cannot promote themselves, and a new team takes its first lead', async () => {
    await lead.mutate('addTeamToUser(user: {id: 2}, team: {id: 1}) { created }');
    expect(
      (await colleague.refuse('addUserToTeam(user: {id: 2}, team: {id: 1}, edge: {admin: true}) { created }')).code,
    ).toBe('FORBIDDEN');
    await colleague.mutate(
      'createTeam(data: {id: 9, tenantId: 1, name: "new", users: {add: [{user: {id: 2}, edge: {admin: true}}]}}) { team { id } }',
    );
    expect(await prisma.membership.findMany({ where: { userId: 2 }, orderBy: { teamId: 'asc' } })).toMatchObject([
      { teamId: 1, admin: false },
      { teamId: 2 },
      { teamId: 9, admin: true },
    ]);
  });

  test('a write must satisfy its rule afterwards too', async () => {
    for (const field of [
      'updateProject(project: {id: 1}, data: {tenantId: 2})',
      'updateProjects(all: true, data: {tenantId: 2})',
      'createLabel(data: {id: 9, tenantId: 2, name: "x"})',
    ]) {
      expect((await lead.refuse(`${field} { __typename }`)).code).toBe('FORBIDDEN');
    }
  });

  test('a child moves within the tenant, and neither out of it nor into it', async () => {
    await lead.mutate('addTaskToProject(project: {id: 2}, task: {id: 1}) { created }');
    for (const field of [
      'addTaskToProject(project: {id: 101}, task: {id: 1})',
      'addTaskToProject(project: {id: 1}, task: {id: 101})',
      'updateTask(task: {id: 1}, data: {projectId: 101})',
    ]) {
      expect((await lead.refuse(`${field} { __typename }`)).code).toBe('NOT_FOUND');
    }
    expect(await prisma.task.findMany({ where: { id: { in: [1, 101] } }, orderBy: { id: 'asc' } })).toMatchObject([
      { projectId: 2 },
      { projectId: 101 },
    ]);
  });

  test('set leaves alone the links that its caller cannot see', async () => {
    await prisma.project.update({ where: { id: 101 }, data: { teamId: 1 } });
    const result = await lead.data(`mutation {
      a: setProjectsOfTeam(team: {id: 1}, projects: []) { removed }
      b: setLabelsOfTask(task: {id: 1}, labels: []) { removed }
      c: setUsersOfTeam(team: {id: 1}, users: []) { removed }
    }`);
    expect(Object.values(result)).toEqual(Array(3).fill({ removed: 1 }));
    expect(
      await prisma.team.findUnique({ where: { id: 1 }, include: { projects: true, memberships: true } }),
    ).toMatchObject({ projects: [{ id: 101 }], memberships: [{ userId: 101 }] });
    expect(ids(await prisma.label.findMany({ where: { tasks: { some: { id: 1 } } } }))).toEqual([101]);
  });

  test('a to-one that may not be read is null in fields, filters and sorts', async () => {
    await prisma.project.update({ where: { id: 1 }, data: { teamId: 101 } });
    await prisma.team.update({ where: { id: 101 }, data: { name: 'aaa' } });
    expect(
      await lead.data(`{
      project(id: 1) { team { id } }
      a: projects(where: {team: {name: {equals: "aaa"}}}) { totalCount }
      b: projects(where: {team: null}) { totalCount }
      c: projects(orderBy: [{team: {name: ASC}}]) { nodes { id } }
    }`),
    ).toEqual({
      project: { team: null },
      a: { totalCount: 0 },
      b: { totalCount: 1 },
      c: { nodes: [{ id: 2 }, { id: 1 }] },
    });
  });

  test('rules add no statement to a read, and pages stay full', async () => {
    let data;
    const sql = await api.sqlOf(
      async () =>
        (data = await lead.data(
          '{ users(last: 1) { nodes { id } } teams { nodes { users(last: 1) { nodes { id } } } } }',
        )),
    );
    expect([sql.length, data]).toEqual([
      3,
      {
        users: { nodes: [{ id: 2 }] },
        teams: { nodes: [1, 2].map((id) => ({ users: { nodes: [{ id }] } })) },
      },
    ]);
  });

  test('no token sees nothing, and a bad one is refused', async () => {
    expect(await api.data('{ projects { totalCount } user(id: 1) { id } }')).toEqual({
      projects: { totalCount: 0 },
      user: null,
    });
    expect((await api.refuse('createLabel(data: {tenantId: 1, name: "x"}) { label { id } }')).code).toBe('FORBIDDEN');
    const unsigned = `Bearer ${['{"alg":"none"}', '{"tenantId":1}'].map((part) => Buffer.from(part).toString('base64url')).join('.')}.`;
    for (const headers of [
      await bearer({ tenantId: 1 }, 'another secret of at least 32 bytes'),
      await bearer({ tenantId: 1, exp: 1 }),
      { authorization: unsigned },
      { authorization: 'x' },
    ]) {
      expect((await api.with(headers).error('{ projects { totalCount } }')).code).toBe('FORBIDDEN');
    }
  });
});

describe('rules', () => {
  test('whatever is not allowed is denied', async () => {
    const closed = await withRules({
      Team: { read: true },
      User: { read: true },
      Task: { read: true, update: true },
      Label: { read: true },
    });
    expect(
      await closed.data(
        '{ projects { totalCount } team(id: 1) { users { totalCount } } task(id: 1) { project { id } labels { totalCount } } }',
      ),
    ).toEqual({
      projects: { totalCount: 0 },
      team: { users: { totalCount: 0 } },
      task: { project: null, labels: { totalCount: 2 } },
    });
    for (const field of [
      'deleteTeam(team: {id: 1})',
      'deleteTeams(all: true)',
      'addLabelToTask(task: {id: 2}, label: {id: 2})',
      'removeTaskFromLabel(task: {id: 1}, label: {id: 1})',
    ]) {
      expect((await closed.refuse(`${field} { __typename }`)).code, field).toBe('FORBIDDEN');
    }
  });

  test('cascades and orphan removal need no rule', async () => {
    const owner = await withRules({ Project: { read: true, delete: true } });
    await owner.mutate('deleteProject(project: {id: 1}) { deleted }');
    expect(ids(await prisma.task.findMany({ orderBy: { id: 'asc' } }))).toEqual([101, 102]);
  });

  test('a bulk change reaches only the rows that its rule allows', async () => {
    const partial = await withRules({ Label: { read: true, delete: () => ({ tenantId: 1 }) } });
    expect(await partial.mutate('deleteLabels(all: true) { count }')).toEqual({ count: 2 });
    expect(await prisma.label.count()).toBe(2);
  });

  test("take Prisma's shorthands, and give the rows that Prisma gives", async () => {
    const wheres = [
      { team: { is: { id: 1 } } },
      { team: { isNot: { tenantId: 1 } } },
      { team: { isNot: null }, NOT: [{ id: 1 }, { id: 2 }] },
      { id: { not: { in: [1, 101] } } },
      { AND: { teamId: 2 } },
    ];
    let current = {};
    const ruled = await withRules({ Project: { read: () => current } });
    for (current of wheres) {
      expect(ids((await ruled.data('{ projects { nodes { id } } }')).projects.nodes)).toEqual(
        ids(await prisma.project.findMany({ where: current, orderBy: { id: 'asc' } })),
      );
    }
  });

  test.each([
    ['a promise', async () => true],
    ['an unknown field', () => ({ tenant: 1 })],
    ['an unknown operator', () => ({ name: { search: 'x' } })],
  ])('one that gives %s fails closed', async (_, read) => {
    const result = await (await withRules({ Label: { read } })).request('{ labels { totalCount } }');
    expect(result).toMatchObject({ data: null, errors: [{ extensions: { code: 'INTERNAL_SERVER_ERROR' } }] });
  });

  test('a misspelt model, action or option stops the start', async () => {
    await expect(withRules({ Lable: { read: true } })).rejects.toThrow(
      'access.Lable is not a model of the Prisma schema. Did you mean Label?',
    );
    await expect(withRules({ Label: { raed: true } as object })).rejects.toThrow('Did you mean read?');
    await expect(start({ acess: {} } as object)).rejects.toThrow('acess is not an option. Did you mean access?');
  });
});
