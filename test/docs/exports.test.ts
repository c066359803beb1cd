import ts from 'typescript';
import { expect, test } from 'vitest';
import { quotedIn, sectionsOf } from '../support/docs.js';
import { publicExports } from '../support/exports.js';

const all = publicExports();

test('each export, and each property of the options, the limits and the API, has a doc comment', () => {
  expect(all.map(({ name }) => name)).toEqual(expect.arrayContaining(['createApi', 'Limits', 'graphiqlPage']));
  const properties = all
    .filter(({ name }) => ['Api', 'ApiOptions', 'Limits'].includes(name))
    .flatMap((of) => of.members);
  expect([...all, ...properties].filter(({ comment }) => !comment).map(({ name }) => name)).toEqual([]);
});

test('each function has an @example and a section in the reference, and each type a row', () => {
  const { Types, ...sections } = sectionsOf('docs/reference/library.md');
  const isFunction = ({ flags }: (typeof all)[number]) => (flags & ts.SymbolFlags.Function) !== 0;
  const namesOf = (some: typeof all) => [...new Set(some.map(({ name }) => name))].sort();

  expect(namesOf(all.filter((one) => isFunction(one) && one.examples.length === 0))).toEqual([]);
  expect(Object.keys(sections).sort()).toEqual(namesOf(all.filter(isFunction)));
  const rows = Types.split('\n').filter((line) => line.startsWith('| `'));
  expect(rows.flatMap((row) => quotedIn(row.split('|')[1])).sort()).toEqual(
    namesOf(all.filter((one) => !isFunction(one))),
  );
});
