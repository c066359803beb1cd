import { beforeEach, expect, test } from 'vitest';
import { ids, type Json, range, serve, start } from '../support/api.js';
import { fixture } from '../support/files.js';

const api = await serve(fixture('soft-delete'));
const { prisma } = api;
const marked = async (model: string) => ids((await api.dump())[model].filter((row) => row.deletedAt || row.gone));
const seat = 'project: {id: 1}, user: {id: 1}';

beforeEach(async () => {
  await api.reset();
  await prisma.user.createMany({ data: range(2).map((id) => ({ id })) });
  await prisma.project.create({
    data: {
      id: 1,
      tasks: { create: [{ id: 1 }, { id: 2 }] },
      files: { create: { id: 1 } },
      topics: { create: [{ id: 1 }, { id: 2 }] },
      seats: {
        create: [
          { userId: 1, role: 'lead', position: 1 },
          { userId: 2, position: 2 },
        ],
      },
    },
  });
  await prisma.project.create({ data: { id: 2, topics: { connect: { id: 2 } } } });
});

const VIEW = `{
  project(id: 1) { id }
  projects { totalCount aggregate { min { id } } }
  user(id: 1) { projects { totalCount edges { role } } }
  users(where: {projects: {some: {}}}) { totalCount }
  file(id: 1) { project { id } }
  tasks { totalCount }
  topics { nodes { id } }
}`;

test('a deleted row vanishes everywhere, and a restore brings it back with its links and what went with it', async () => {
  await api.mutate('deleteTask(task: {id: 2}) { deleted }');
  const before = await api.data(VIEW);
  const { nodeId } = (await api.data('{ project(id: 1) { nodeId } }')).project;
  expect(await api.mutate('deleteProject(project: {id: 1}) { orphansDeleted }')).toEqual({
    orphansDeleted: 2,
  });

  expect(await api.data(VIEW)).toEqual({
    project: null,
    projects: { totalCount: 1, aggregate: { min: { id: 2 } } },
    user: { projects: { totalCount: 0, edges: [] } },
    users: { totalCount: 0 },
    file: { project: null },
    tasks: { totalCount: 0 },
    topics: { nodes: [{ id: 2 }] },
  });
  expect(await api.data(`{ node(nodeId: "${nodeId}") { nodeId } }`)).toEqual({ node: null });
  expect([
    await marked('Project'),
    await marked('Task'),
    await marked('Topic'),
    await prisma.seat.count({ where: { gone: false } }),
  ]).toEqual([[1], [1, 2], [1], 2]);
  for (const field of [
    'deleteProject(project: {id: 1})',
    `addUserToProject(${seat})`,
    'createFile(data: {id: 2, projectId: 1})',
  ]) {
    expect((await api.refuse(`${field} { __typename }`)).code).toBe('NOT_FOUND');
  }

  expect(
    await api.data(
      '{ project(id: 1, includeDeleted: true) { users { totalCount } } projects(includeDeleted: true) { totalCount } user(id: 1) { projects(includeDeleted: true) { nodes { id } } } }',
    ),
  ).toEqual({
    project: { users: { totalCount: 2 } },
    projects: { totalCount: 2 },
    user: { projects: { nodes: [{ id: 1 }] } },
  });

  const restore = () => api.mutate('restoreProject(project: {id: 1}) { restored project { deletedAt } }');
  expect([await restore(), (await restore()).restored]).toEqual([
    { restored: true, project: { deletedAt: null } },
    false,
  ]);
  expect([await api.data(VIEW), await marked('Task')]).toEqual([before, [2]]);
});

test('on a join, remove marks the link and add revives it, at the end of the order', async () => {
  expect(
    await api.mutate(
      `removeUserFromProject(${seat}) { removed project { users { totalCount } all: users(includeDeleted: true) { edges { gone } } } }`,
    ),
  ).toEqual({
    removed: true,
    project: { users: { totalCount: 1 }, all: { edges: [{ gone: true }, { gone: false }] } },
  });
  expect(await api.mutate(`removeUserFromProject(${seat}) { removed }`)).toEqual({ removed: false });
  const { created, project } = await api
    .mutate(`addProjectToUser(${seat}) { created user { id } } `)
    .then(async (result) => ({
      ...result,
      ...(await api.data('{ project(id: 1) { users { edges { role node { id } } } } }')),
    }));
  expect([created, project.users.edges]).toEqual([
    true,
    [
      { role: null, node: { id: 2 } },
      { role: 'lead', node: { id: 1 } },
    ],
  ]);

  expect(await api.mutate('setUsersOfProject(project: {id: 1}, users: []) { removed }')).toEqual({
    removed: 2,
  });
  await api.mutate('setUsersOfProject(project: {id: 1}, users: [{user: {id: 1}, edge: {role: "back"}}]) { added }');
  expect((await api.dump()).Seat).toMatchObject([{ role: 'back', gone: false }, { gone: true }]);
});

test('a marked link does not hold its end, and a live one does', async () => {
  expect((await api.refuse('deleteUser(user: {id: 1}) { deleted }')).code).toBe('RESTRICTED');
  await api.mutate(`removeUserFromProject(${seat}) { removed } deleteUser(user: {id: 1}) { deleted }`);
  expect((await api.dump()).Seat).toMatchObject([{ userId: 2 }]);
});

test('an orphan is marked, and keeps its owner for a restore', async () => {
  expect(
    await api.data(`mutation {
    a: removeTaskFromProject(project: {id: 1}, task: {id: 1}) { orphansDeleted }
    b: updateTask(task: {id: 2}, data: {projectId: null}) { orphansDeleted }
    c: setTopicsOfProject(project: {id: 1}, topics: []) { orphansDeleted }
  }`),
  ).toEqual({ a: { orphansDeleted: 1 }, b: { orphansDeleted: 1 }, c: { orphansDeleted: 1 } });
  expect([await marked('Task'), await marked('Topic')]).toEqual([[1, 2], [1]]);
  expect(await api.mutate('restoreTask(task: {id: 1}) { task { project { id } } }')).toEqual({
    task: { project: { id: 1 } },
  });
});

test('a cascade from a real delete never destroys a live row that can be marked', async () => {
  await api.mutate('createUser(data: {id: 3, drafts: {create: [{id: 1}]}, posts: {create: [{id: 1}]}}) { __typename }');
  expect((await api.refuse('deleteUser(user: {id: 3}) { deleted }')).message).toContain('User.posts holds 1 Post row');
  await api.mutate('deletePosts(all: true) { count } deleteUser(user: {id: 3}) { deleted }');
  expect(await api.dump()).toMatchObject({ Draft: [{ id: 1, gone: true, userId: null }], Post: [] });
});

test('a removed link stops satisfying rules, and deleted rows are under them too', async () => {
  const seated = () => ({ seats: { some: { userId: 1 } } });
  const ruled = await start({ schema: api.options.schema, prisma, access: { Project: { read: seated } } });
  const seen = async (): Promise<Json> =>
    ids((await ruled.data('{ projects(includeDeleted: true) { nodes { id } } }')).projects.nodes);
  await api.mutate('deleteProject(project: {id: 2}) { deleted }');
  expect(await seen()).toEqual([1]);
  expect([
    (await ruled.refuse('restoreProject(project: {id: 2}) { restored }')).code,
    (await ruled.refuse('restoreProject(project: {id: 1}) { restored }')).code,
  ]).toEqual(['NOT_FOUND', 'FORBIDDEN']);
  await api.mutate(`removeUserFromProject(${seat}) { removed }`);
  expect(await seen()).toEqual([]);
});
