import { beforeEach, expect, test } from 'vitest';
import { ids, serve } from '../support/api.js';
import { expand } from '../support/files.js';

const MARK = '/// @gql.softDelete; deletedAt DateTime?';
const api = await serve(
  expand(`
model Project { id Int @id; ${MARK}; /// @gql.cascade; tasks Task[]; /// @gql.cascade; book Book?; card Card?; badge Badge? }
model Task { id Int @id; ${MARK} @db.Timestamp(0); projectId Int; project Project @relation(fields: [projectId], references: [id]) }
model Card { id Int @id; ${MARK}; projectId Int? @unique; project Project? @relation(fields: [projectId], references: [id]) }
model Badge { id Int @id; ${MARK}; projectId Int @unique; project Project @relation(fields: [projectId], references: [id]) }
model Book { id Int @id; ${MARK}; project Project @relation(fields: [id], references: [id]) }
/// @gql.any(item, itemType, itemId, B: Book)
model Loan { id Int @id; itemType String; itemId Int }`),
);
const { prisma } = api;
const run = async (...fields: string[]) => {
  for (const field of fields) await api.mutate(`${field} { __typename }`);
};
const liveTasks = async () => ids(await prisma.task.findMany({ where: { deletedAt: null } }));
const [DELETE, RESTORE] = ['delete', 'restore'].map((verb) => `${verb}Project(project: {id: 1})`);

beforeEach(async () => {
  await api.reset();
  const marked = { create: { id: 1, deletedAt: new Date(0) } };
  await prisma.project.create({
    data: { id: 1, tasks: { create: [{ id: 1 }, { id: 2 }] }, card: marked, badge: marked },
  });
});

test('with marks of whole seconds, a restore brings back only what went with the row', async () => {
  await run('deleteTask(task: {id: 1})', DELETE, RESTORE);
  expect(await liveTasks()).toEqual([2]);
  await run('restoreTask(task: {id: 1})', DELETE, 'restoreTask(task: {id: 2})', 'deleteTask(task: {id: 2})', RESTORE);
  expect(await liveTasks()).toEqual([1]);
});

test.each([
  ['updateProject(project: {id: 1}, data: {card: {create: {id: 2}}})', [null, 1]],
  ['createCard(data: {id: 2, project: {connect: {id: 1}}})', [null, 1]],
  ['createCard(data: {id: 2, projectId: 1})', [null, 1]],
  ['updateProject(project: {id: 1}, data: {card: {disconnect: true}})', [null]],
])('a marked partner gives way to %s', async (field, keys) => {
  await run(field);
  expect((await api.dump()).Card.map(({ projectId }) => projectId)).toEqual(keys);
});

test('a marked partner with a required key goes for good when replaced, and a live one restricts', async () => {
  const replace = (id: number) => `updateProject(project: {id: 1}, data: {badge: {create: {id: ${id}}}})`;
  await run(replace(2));
  expect((await api.refuse(`${replace(3)} { __typename }`)).code).toBe('RESTRICTED');
  expect((await api.dump()).Badge).toEqual([{ id: 2, projectId: 1, deletedAt: null }]);
});

test.each([DELETE, 'updateProject(project: {id: 1}, data: {id: 2})'])(
  '%s cannot take away what a @gql.any refers to',
  async (field) => {
    await run('createBook(data: {id: 1})', 'createLoan(data: {id: 1, itemType: "B", itemId: 1})');
    const before = await api.dump();
    expect((await api.refuse(`${field} { __typename }`)).code).toBe('RESTRICTED');
    expect(await api.dump()).toEqual(before);
    await run('deleteLoans(all: true)', field);
  },
);
