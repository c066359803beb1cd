import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SetupError } from '../../src/model/errors.js';
import { parseComment } from '../../src/model/parse/annotation-syntax.js';
import { modelOf } from '../support/files.js';
import { joined, schemaOf } from '../support/sdl.js';

const onCollection = (doc: string) => joined('Foo', 'Bar', 'Link', { doc: `/// ${doc}`, extra: 'position Int' });
const onColumn = (doc: string) => `model Foo { id Int @id; /// ${doc}\n name String }`;

test.each([
  [
    onCollection('@gql.orphanRemovel'),
    'schema.prisma:3: @gql.orphanRemovel is not an annotation. Did you mean @gql.orphanRemoval?',
  ],
  [
    onColumn('@gql.orphanRemoval'),
    'schema.prisma:3: @gql.orphanRemoval does not apply to this column. Put it on the line above a collection or to-one relation.',
  ],
  [
    onCollection('@gql.orderColumn(postion)'),
    'names postion, which is not an Int or Float column of Link outside its keys. For one in the primary key, add from: 0. Did you mean position?',
  ],
  [onCollection('@gql.orderColumn'), 'has the wrong arguments. Write @gql.orderColumn(position) or'],
  [onCollection('@gql.orderBy(id: up)'), 'sorts by asc or desc, not up.'],
  [onCollection('@gql.orderColumn(position'), 'has arguments that cannot be read'],
  [onColumn('@gql.range(min: 1)'), 'does not apply to a String column'],
  [onColumn('@gql.length(min: 5, max: 2)'), 'has a min above its max'],
  [onColumn('@gql.pattern("(")'), 'cannot be compiled'],
  [onColumn('@gql.name(id) @gql.name(b)'), 'is given twice'],
  [onColumn('@gql.name("a b")'), 'is not a GraphQL name'],
  [onColumn('@GQL.hidden'), 'is misspelt'],
  ['model Foo { id Int @id; /// @gql.hidden\n}', 'schema.prisma:3: @gql.hidden is misplaced'],
  [
    '/// @gql.entity\nmodel Foo { id Int @id; bars Bar[] }\nmodel Bar { id Int @id; foos Foo[] }',
    'applies to a join, and Foo is not one',
  ],
])('a wrong annotation stops the start with its place (%#)', (models, message) => {
  expect(() => modelOf(models)).toThrow(message);
});

test('one in a // comment is noted, since it looks as if it were in force', () => {
  expect(schemaOf('model Foo { id Int @id; // @gql.hidden\n name String }').notes).toEqual([
    'schema.prisma:3: @gql.hidden has no effect in a // comment. Write /// to turn it on.',
  ]);
});

test('join, entity, hidden and readOnly change what is served', () => {
  const marked = (doc: string) =>
    schemaOf(joined('Foo', 'Bar', 'Link').replace('model Link', `/// ${doc}\nmodel Link`));
  expect(marked('@gql.join(false)').fields('Foo')).toEqual(['nodeId', 'id', 'links']);
  expect(marked('@gql.entity').fields('Query')).toEqual(expect.arrayContaining(['link', 'links']));
  expect(marked('@gql.entity').fields('Foo')).toContain('bars');
  expect(marked('@gql.hidden').sdl).not.toMatch(/Link|FooBars/);
  expect(
    marked('@gql.readOnly')
      .fields('Mutation')
      .filter((name) => /To|From|Of/.test(name)),
  ).toEqual([]);

  const { fields } = schemaOf(
    'model Foo { id Int @id; /// @gql.hidden\n a Int?; /// @gql.readOnly\n b Int?; /// @gql.writeOnly\n c Int?; /// @gql.searchable\n d Int? }',
  );
  expect([fields('Foo'), fields('FooUpdateInput'), fields('FooWhere'), fields('FooOrderBy')]).toEqual([
    ['nodeId', 'id', 'b', 'd'],
    ['id', 'c', 'd'],
    ['d', 'AND', 'OR', 'NOT'],
    ['d'],
  ]);
});

test('@gql.join picks ends that only one end makes unique', () => {
  const models = joined('Foo', 'Bar', 'Link')
    .replace('@@id([aId, bId])', '@@id([bId])')
    .replace('model Link', '/// @gql.join(foo, bar)\nmodel Link');
  expect(schemaOf(models).sdl).toContain('foo: BarFooEdge\n');
});

test('random comments either parse or give a SetupError', () => {
  const piece = fc.oneof(
    fc.constantFrom(
      '@gql.',
      'orderBy',
      'orderColumn',
      'name',
      'length',
      'pattern',
      'constructor',
      '__proto__',
      'position',
      'min',
      '(',
      ')',
      '"',
      '\\',
      ':',
      ',',
      ' ',
      '.',
      '1',
    ),
    fc.string({ unit: 'grapheme', maxLength: 2 }),
  );
  const outcomes = new Set<boolean>();
  const property = fc.property(
    fc.array(piece, { maxLength: 10 }),
    fc.constantFrom(onCollection, onColumn),
    (pieces, place) => {
      const text = `@gql.${pieces.join('')}`.replace(/[\n\r;{}]/g, '');
      for (const attempt of [() => parseComment({ path: 'a', line: 1, text }), () => modelOf(place(text))]) {
        try {
          attempt();
          outcomes.add(true);
        } catch (error) {
          expect(error).toBeInstanceOf(SetupError);
          outcomes.add(false);
        }
      }
    },
  );
  fc.assert(property, { seed: 52, numRuns: 1500 });
  expect(outcomes.size).toBe(2);
});
