import { AnyNull, DbNull, JsonNull } from '@prisma/client/runtime/client';
import { expect, test } from 'vitest';
import { ids, type Json, serve } from '../support/api.js';
import { expand } from '../support/files.js';

let current: unknown;
const rule = () => current as boolean;
const api = await serve(
  expand(`
model Project { id Int @id; org Int; tasks Task[] }
model Task { id Int @id; name String @default(""); done Boolean @default(false); meta Json?; projectId Int; project Project @relation(fields: [projectId], references: [id]); shares Share[] }
model Team { id Int @id; /// @gql.softDelete; deletedAt DateTime?; shares Share[] }
model Share { taskId Int; teamId Int; task Task @relation(fields: [taskId], references: [id]); team Team @relation(fields: [teamId], references: [id]); @@id([taskId, teamId]) }`),
  { access: { Task: { read: rule, delete: rule } } },
);
const { prisma } = api;
await prisma.project.create({
  data: { id: 1, org: 1, tasks: { create: [DbNull, JsonNull, { a: 1 }].map((meta, i) => ({ id: i + 1, meta })) } },
});
await prisma.team.createMany({ data: [{ id: 1 }, { id: 2, deletedAt: new Date() }] });
await prisma.share.createMany({ data: [1, 2].map((id) => ({ taskId: id, teamId: id })) });
const seen = async (where: unknown) => (
  (current = where),
  ids((await api.data('{ tasks { nodes { id } } }')).tasks.nodes)
);

test.each([
  ['.project', { project: false }],
  ['.project', { project: true }],
  ['.project', { project: Promise.resolve({ org: 1 }) }],
  ['.project', { project: () => ({ org: 1 }) }],
  ['.project', { project: [] }],
  ['.project', { project: new Map() }],
  ['.project', { project: { is: {}, org: 2 } }],
  ['.project.is', { project: { is: 0 } }],
  ['.project.org', { project: { org: '1' } }],
  ['.project.org', { project: { org: {} } }],
  ['.project.org.not', { project: { org: { not: null } } }],
  ['.AND.0', { AND: [false] }],
  ['.AND.0', { AND: [[]] }],
  ['.NOT', { NOT: true }],
  ['.OR', { OR: { id: 1 } }],
  ['.shares', { shares: {} }],
  ['.shares', { shares: false }],
  ['.shares.none', { shares: { none: null } }],
  ['.done', { done: 'false' }],
  ['.id.notIn', { id: { notIn: '' } }],
  ['.id.gte', { id: { gte: prisma.task.fields.projectId } }],
  ['.id.not', { id: { not: DbNull } }],
  ['.name.contains', { name: { contains: [] } }],
  ['.meta.path', { meta: { path: 1, equals: 1 } }],
  ['.$unless', { $unless: { id: 0 } }],
  ['', []],
  ['', () => true],
  ['', 'yes'],
  ['', new Date()],
])('a rule that is not understood at "%s" allows nothing, and is logged: %o', async (path, where) => {
  current = where;
  api.logs.length = 0;
  expect((await api.request('{ tasks { totalCount } }')).data).toBeNull();
  await api.refuse('deleteTasks(all: true) { count }');
  expect(await prisma.task.count()).toBe(3);
  expect(api.logs.map(([entry]: Json) => entry.error?.message).join()).toMatch(
    new RegExp(`access\\.Task\\.read${path.replace(/[.$]/g, '\\$&')} `),
  );
});

test.each([
  { id: undefined },
  { OR: [{ id: 1 }, undefined] },
  { id: { notIn: [undefined] } },
  { projectId: null },
  0,
  null,
])('a caller who lacks a value sees nothing, with no error: %o', async (where) =>
  expect(await seen(where)).toEqual([]),
);

test("Prisma's three nulls mean what they mean there", async () => {
  for (const value of [DbNull, JsonNull, AnyNull, { a: 1 }]) {
    for (const where of [{ meta: { equals: value } }, { meta: { not: value } }]) {
      expect(await seen(where)).toEqual(ids(await prisma.task.findMany({ where, orderBy: { id: 'asc' } })));
    }
  }
});

test('a link to a soft-deleted member counts for nothing', async () => {
  expect([
    await seen({ shares: { some: { team: { id: { gt: 0 } } } } }),
    await seen({ shares: { some: { teamId: 2 } } }),
    await seen({ shares: { none: {} } }),
    await seen({ shares: { every: { teamId: 3 } } }),
  ]).toEqual([[1], [], [2, 3], [2, 3]]);
});
