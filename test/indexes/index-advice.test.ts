import { expect, test } from 'vitest';
import { loadModel } from '../../src/model/parse/load.js';
import { helpfulIndexes } from '../../src/tools/index-advice.js';
import { findTraps } from '../../src/tools/traps.js';
import { modelOf } from '../support/files.js';
import { to } from '../support/meetings.js';

const advice = (models: string, provider?: string) =>
  findTraps(modelOf(models, provider)).flatMap((warning) => /@@index.*/.exec(warning) ?? []);
const shelves = (note: string, index = '') => `
model Shelf { id Int @id; ${note}; jars Jar[] }
model Jar { id Int @id; made DateTime; place Int; shelfId Int; ${to('shelf', 'Shelf')}; ${index} }`;

test.each([
  ['a foreign key', '', '[shelfId, id]'],
  ['a default order', '/// @gql.orderBy(made: desc)', '[shelfId, made, id]'],
  ['an ordered collection', '/// @gql.orderColumn(place)', '[shelfId, place]'],
])('%s with no index is told of the one that serves it', (_, note, columns) => {
  for (const provider of ['postgresql', 'sqlite']) {
    expect(advice(shelves(note), provider)).toEqual([`@@index(${columns})`]);
    expect(advice(shelves(note, `@@index(${columns})`), provider)).toEqual([]);
  }
});

test('an index on the foreign key alone is no fault, and the one that also gives the order is named', () => {
  const models = shelves('', '@@index([shelfId])');
  expect(advice(models)).toEqual([]);
  expect(helpfulIndexes(modelOf(models))).toEqual(['Shelf.jars: add to Jar: @@index([shelfId, id])']);
  expect(helpfulIndexes(modelOf(models, 'sqlite'))).toEqual([]);
});

test('MySQL indexes a foreign key itself, but no order', () => {
  expect(advice(shelves(''), 'mysql')).toEqual([]);
  expect(advice(shelves('/// @gql.orderBy(made: desc)'), 'mysql')).toEqual(['@@index([shelfId, made, id])']);
});

test('an index that cannot find a value, or that starts elsewhere, does not count', () => {
  for (const index of ['@@index([shelfId], type: Brin)', '@@index([made, shelfId])']) {
    expect(advice(shelves('', index))).toEqual(['@@index([shelfId, id])']);
  }
  expect(advice(shelves('', '@@index([shelfId], type: Hash)'))).toEqual([]);
});

test('a tree is named as one, and an index on its tenant alone does not serve it', () => {
  const parent = 'parent Box? @relation("in", fields: [parentId, org], references: [id, org])';
  const model = modelOf(
    `model Box { org Int; id Int; parentId Int?; ${parent}; /// @gql.tree; boxes Box[] @relation("in"); @@id([org, id]); @@unique([id, org]) }`,
  );
  expect(findTraps(model)).toEqual([
    'Box.parent has no index, so each step down the tree scans the whole table. Add to Box: @@index([parentId, org, id])',
  ]);
});

test('a history is told of its index once', () => {
  const entry =
    'id Int @id @default(autoincrement()); at DateTime; actor String?; action String; model String; key String; before Json?; after Json?';
  const audited = (name: string) => `/// @gql.audited(Log)\nmodel ${name} { id Int @id }`;
  expect(advice(`${audited('Cup')}\n${audited('Mug')}\nmodel Log { ${entry} }`)).toEqual(['@@index([model, key, id])']);
});

test.each(['prisma', 'examples/blog/schema.prisma'])('the example in %s lacks no index', async (path) => {
  expect(findTraps(await loadModel(path)).filter((warning) => warning.includes('@@index'))).toEqual([]);
});
