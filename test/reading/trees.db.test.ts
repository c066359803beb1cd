import { beforeEach, expect, test } from 'vitest';
import { ids, type Json, range, serve, start } from '../support/api.js';
import { expand, modelOf } from '../support/files.js';

const api = await serve(
  expand(
    'model Folder { id Int @id; name String @default(""); /// @gql.softDelete; gone Boolean @default(false); parentId Int?; parent Folder? @relation("t", fields: [parentId], references: [id]); /// @gql.tree; children Folder[] @relation("t") }',
  ),
  { access: { Folder: { read: () => ({ name: { not: 'hidden' } }), create: true, update: true, delete: true } } },
);
const { folder } = api.prisma;

/** Row n has the children 2n and 2n + 1. */
beforeEach(async () => {
  await api.reset();
  await folder.createMany({ data: range(255).map((id) => ({ id, parentId: id >> 1 || null })) });
});

const below = (id: number): number[] =>
  [2 * id, 2 * id + 1].filter((child) => child < 256).flatMap((child) => [child, ...below(child)]);
async function walk(id: number, field: string) {
  const { edges } = (await api.data(`{ folder(id: ${id}) { walk: ${field} { edges { depth node { id } } } } }`)).folder
    .walk;
  return edges.map(({ depth, node }: Json) => `${depth}:${node.id}`).join(' ');
}

test('both walks give the nearest first', async () => {
  expect(await walk(2, 'descendants(maxDepth: 2)')).toBe('1:4 1:5 2:8 2:9 2:10 2:11');
  expect([await walk(21, 'ancestors'), await walk(1, 'ancestors'), await walk(1, 'descendants(maxDepth: 0)')]).toEqual([
    '1:10 2:5 3:2 4:1',
    '',
    '',
  ]);
});

test('the descendants of 50 rows are one statement, with a filter, an order, a page and a count', async () => {
  let nodes!: Json[];
  const page = 'descendants(where: {id: {not: 200}}, orderBy: [{id: DESC}], first: 3) { totalCount nodes { id } }';
  const statements = await api.sqlOf(
    async () => ({ nodes } = (await api.data(`{ folders(first: 50) { nodes { ${page} } } }`)).folders),
  );
  expect(statements).toHaveLength(2);
  expect(nodes.map(({ descendants }) => [descendants.totalCount, ids(descendants.nodes)])).toEqual(
    range(50)
      .map((id) =>
        below(id)
          .filter((other) => other !== 200)
          .sort((a, b) => b - a),
      )
      .map((all) => [all.length, all.slice(0, 3)]),
  );
});

test('pages give each row once, and totals cover the whole walk', async () => {
  const seen = [];
  for (let after = null, more = true; more;) {
    const query =
      'query($after: String) { folder(id: 4) { descendants(first: 25, after: $after) { totalCount nodes { id } pageInfo { endCursor hasNextPage } aggregate { max { id } } groups(by: [name]) { aggregate { count } } } } }';
    const { nodes, pageInfo, ...totals } = (await api.data(query, { after })).folder.descendants;
    expect(totals).toEqual({ totalCount: 62, aggregate: { max: { id: 159 } }, groups: [{ aggregate: { count: 62 } }] });
    seen.push(...ids(nodes));
    [after, more] = [pageInfo.endCursor, pageInfo.hasNextPage];
  }
  expect(seen).toEqual(below(4).sort((a, b) => a - b));
});

test('a hidden or soft-deleted row hides what lies beyond it', async () => {
  await folder.update({ where: { id: 4 }, data: { name: 'hidden' } });
  await folder.update({ where: { id: 10 }, data: { gone: true } });
  expect([await walk(2, 'descendants(maxDepth: 3)'), await walk(17, 'ancestors'), await walk(40, 'ancestors')]).toEqual(
    ['1:5 2:11 3:22 3:23', '1:8', '1:20'],
  );
});

test('a cycle in the data ends the walk', async () => {
  await folder.update({ where: { id: 4 }, data: { parentId: 16 } });
  expect(await walk(128, 'ancestors')).toBe('1:64 2:32 3:16 4:8 5:4');
  expect(await walk(8, 'ancestors')).toBe('1:4 2:16');
  expect((await api.data('{ folder(id: 8) { descendants { totalCount } } }')).folder.descendants.totalCount).toBe(62);
});

test('no route makes a cycle, not even through a hidden row', async () => {
  await folder.update({ where: { id: 4 }, data: { name: 'hidden' } });
  const before = await api.dump();
  for (const call of [
    'updateFolder(folder: {id: 2}, data: {parentId: 2})',
    'updateFolder(folder: {id: 2}, data: {parent: {connect: {id: 16}}})',
    'addChildToFolder(folder: {id: 10}, child: {id: 1})',
    'setChildrenOfFolder(folder: {id: 10}, children: [{child: {id: 3}}, {child: {id: 5}}])',
    'updateFolders(where: {id: {in: [3, 5]}}, data: {parentId: 20})',
    'upsertFolder(folder: {id: 2}, update: {parentId: 5})',
    'createFolder(data: {id: 300, parentId: 5, children: {add: [{child: {id: 2}}]}})',
  ]) {
    expect(await api.refuse(`${call} { __typename }`), call).toEqual({
      code: 'BAD_USER_INPUT',
      message: expect.stringContaining('its own ancestor'),
    });
  }
  expect(await api.dump()).toEqual(before);
  expect(
    await api.mutate('createFolders(data: [{id: 300}, {id: 301, parentId: 300}, {id: 302, parentId: 300}]) { count }'),
  ).toEqual({ count: 3 });
});

test.skipIf(!api.options.url)('two moves at once, through two servers, never make one', async () => {
  const other = await start(api.options);
  for (const a of range(8).map((n) => 14 + 2 * n)) {
    const move = (id: number, under: number) =>
      `mutation { updateFolder(folder: {id: ${id}}, data: {parentId: ${under * 4}}) { __typename } }`;
    const results = await Promise.all([api.request(move(a, a + 1)), other.request(move(a + 1, a))]);
    expect(results.map(({ errors }) => errors?.[0].extensions.code ?? 'done').sort()).toEqual([
      'BAD_USER_INPUT',
      'done',
    ]);
  }
});

test('@gql.tree needs a relation to the same model', () => {
  const models =
    'model A { id Int @id; /// @gql.tree; bs B[] }\nmodel B { id Int @id; aId Int; a A @relation(fields: [aId], references: [id]) }';
  expect(() => modelOf(models)).toThrow('from a model to itself');
});
