import { beforeEach, describe, expect, test } from 'vitest';
import { ids, numbers, range, serve, type TestApi } from '../support/api.js';
import { target } from '../support/databases.js';
import { fixture } from '../support/files.js';

const enforced = await serve(fixture('cascades'));
const emulated = await serve(
  fixture('cascades').replaceAll('NoAction', 'Restrict'),
  {},
  target,
  'relationMode = "prisma"',
);

describe.each<[string, TestApi]>([
  ['foreign keys', enforced],
  ['relationMode = "prisma"', emulated],
])('with %s', (_, api) => {
  const { prisma } = api;
  const left = async (model: string) => ids(await api.delegate(model).findMany({ orderBy: { id: 'asc' } }));
  const folders = async (parents: (number | null)[]) =>
    prisma.folder.createMany({ data: parents.map((parentId, i) => ({ id: i + 1, parentId })) });
  beforeEach(() => api.reset());

  test('a subtree goes with its root, and the rest stays', async () => {
    await folders([null, 1, 2, 2, 3, 1]);
    await prisma.file.createMany({ data: range(6).map((id) => ({ id, folderId: id })) });
    await prisma.revision.createMany({ data: range(6).map((id) => ({ id, fileId: id })) });
    expect(await api.mutate('deleteFolder(folder: {id: 2}) { orphansDeleted }')).toEqual({
      orphansDeleted: 3,
    });
    expect([await left('Folder'), await left('File'), await left('Revision')]).toEqual([
      [1, 6],
      [1, 6],
      [1, 6],
    ]);
  });

  test('a chain 1,500 deep takes as many statements as one 3 deep', async () => {
    const cost = async (depth: number) => {
      await folders([null, ...range(depth)]);
      return (await api.sqlOf(() => api.mutate('deleteFolder(folder: {id: 1}) { deleted }'))).length;
    };
    expect(await cost(3)).toBe(await cost(1500));
    expect(await left('Folder')).toEqual([]);
  });

  test('rows that form a ring, or point at themselves, all go', async () => {
    await folders([null, 1, 2, null, null]);
    await prisma.folder.update({ where: { id: 1 }, data: { parentId: 3 } });
    await prisma.folder.update({ where: { id: 4 }, data: { parentId: 4 } });
    expect(await api.mutate('deleteFolders(where: {id: {in: [2, 4]}}) { count orphansDeleted }')).toEqual({
      count: 2,
      orphansDeleted: 2,
    });
    expect(await left('Folder')).toEqual([5]);
  });

  test.each(['deleteHen(hen: {id: 2})', 'deleteEgg(egg: {id: 1})'])('%s follows a cycle of tables', async (field) => {
    for (const id of range(4)) {
      await prisma.hen.create({
        data: { id, fromId: id === 2 || id === 3 ? id - 1 : null, eggs: { create: { id } } },
      });
    }
    await prisma.hen.update({ where: { id: 1 }, data: { fromId: 3 } });
    await api.mutate(`${field} { deleted }`);
    expect([await left('Hen'), await left('Egg')]).toEqual([[4], [4]]);
  });

  test('a row that is deleted too does not restrict, and one that is not does', async () => {
    for (const id of [1, 2]) await prisma.team.create({ data: { id, projects: { create: { id } } } });
    await prisma.team.update({ where: { id: 1 }, data: { mainId: 1 } });
    await prisma.task.createMany({ data: [1, 2].map((id) => ({ id, teamId: id, projectId: 1 })) });
    expect((await api.refuse('deleteTeam(team: {id: 1}) { deleted }')).message).toContain(
      'Project.tasks holds 1 Task row.',
    );
    await api.mutate('deleteTask(task: {id: 2}) { deleted } deleteTeam(team: {id: 1}) { deleted }');
    expect([await left('Team'), await left('Project'), await left('Task')]).toEqual([[2], [2], []]);
  });

  test('a foreign key to nowhere is refused', async () => {
    expect((await api.refuse('createFile(data: {id: 1, folderId: 9}) { file { id } }')).code).toBe('NOT_FOUND');
  });
});

test('an owner of 100,000 children with children takes the statements of 10, and no row is loaded', async () => {
  const api = enforced;
  async function deleteOwnerOf(count: number) {
    await api.reset();
    await api.prisma.folder.create({ data: { id: 1 } });
    await api.raw(`INSERT INTO "File" ("id", "folderId") SELECT n, 1 FROM ${numbers(count)}`);
    await api.raw('INSERT INTO "Revision" ("id", "fileId") SELECT "id", "id" FROM "File"');
    return api.sqlOf(() => api.mutate('deleteFolder(folder: {id: 1}) { deleted }'));
  }
  const [few, many] = [await deleteOwnerOf(10), await deleteOwnerOf(100_000)];
  expect(many).toEqual(few);
  expect(
    many.filter((text) => /^SELECT.*(File|Revision)/.test(text) && !text.startsWith('SELECT (SELECT COUNT(*)')),
  ).toEqual([]);
  expect([await api.prisma.file.count(), await api.prisma.revision.count()]).toEqual([0, 0]);
});

test.runIf(target === 'postgres')("a slow delete outlasts Prisma's five seconds", async () => {
  const api = enforced;
  await api.reset();
  await api.raw(
    'CREATE FUNCTION slow() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN PERFORM pg_sleep(5.3); RETURN NULL; END $$',
  );
  await api.raw('CREATE TRIGGER slow AFTER DELETE ON "Revision" EXECUTE FUNCTION slow()');
  await api.mutate(
    'a: createFolder(data: {id: 1, files: {create: [{id: 1}]}}) { __typename } deleteFolder(folder: {id: 1}) { deleted } b: createFolder(data: {id: 2}) { __typename }',
  );
  expect(ids(await api.prisma.folder.findMany())).toEqual([2]);
});
