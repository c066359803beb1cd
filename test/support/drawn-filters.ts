import fc from 'fast-check';
import type { Json } from './api.js';
import { onPostgres } from './databases.js';
import { VALUES } from './people.js';

// Random filters on the `reading` fixture.

/** One filter, as GraphQL takes it and as Prisma does. */
export type Both = { ours: Json; theirs: Json };
export const same = (filter: Json): Both => ({ ours: filter, theirs: filter });
export const wrap = (key: string, { ours, theirs }: Both): Both => ({
  ours: { [key]: ours },
  theirs: { [key]: theirs },
});
export const list = (key: string, items: Both[]): Both =>
  wrap(key, { ours: items.map(({ ours }) => ours), theirs: items.map(({ theirs }) => theirs) });

export function column(name: string, values: readonly unknown[], nullable = true): fc.Arbitrary<Both> {
  const value = fc.constantFrom(...values);
  const ordered = !['active', 'level'].includes(name);
  const text = ['name', 'nick', 'note'].includes(name);
  const operators = [
    fc.tuple(fc.constantFrom('equals', 'not'), nullable ? fc.option(value) : value),
    ...(name === 'active' ? [] : [fc.tuple(fc.constantFrom('in', 'notIn'), fc.array(value, { maxLength: 3 }))]),
    ...(ordered ? [fc.tuple(fc.constantFrom('lt', 'lte', 'gt', 'gte'), value)] : []),
    // Prisma passes % and _ on as wildcards, so those have a test of their own.
    ...(text
      ? [fc.tuple(fc.constantFrom('contains', 'startsWith', 'endsWith'), fc.constantFrom('b', 'B', 'n', "'", '!', ''))]
      : []),
  ];
  const plain = fc.oneof(...operators).map(([operator, operand]) => same({ [name]: { [operator]: operand } }));
  const between = fc
    .tuple(value, value)
    .map(([gte, lte]) => wrap(name, { ours: { between: [gte, lte] }, theirs: { gte, lte } }));
  const insensitive = fc
    .tuple(fc.constantFrom('equals', 'contains', 'not'), fc.constantFrom('BOB', 'aNn'))
    .map(([operator, operand]) => same({ [name]: { [operator]: operand, mode: 'insensitive' } }));
  return fc.oneof(plain, plain, plain, ...(ordered ? [between] : []), ...(text && onPostgres ? [insensitive] : []));
}

const labels = fc
  .oneof(
    fc.record({ has: fc.constantFrom(...VALUES.nick) }),
    fc.record({ hasSome: fc.subarray(VALUES.nick) }),
    fc.record({ hasEvery: fc.subarray(VALUES.nick) }),
    fc.record({ equals: fc.subarray(VALUES.nick) }),
    fc.record({ isEmpty: fc.boolean() }),
  )
  .map((filter) => same({ labels: filter }));

function logical(inner: fc.Arbitrary<Both>) {
  const some = fc.array(inner, { minLength: 1, maxLength: 3 });
  return [
    some.map((items) => list('AND', items)),
    some.map((items) => list('OR', items)),
    inner.map((item) => wrap('NOT', item)),
  ];
}

const quantified = (ours: string, theirs: string, inner: fc.Arbitrary<Both>) =>
  fc.tuple(fc.constantFrom('some', 'every', 'none'), inner).map(([key, item]): Both => ({
    ours: { [ours]: { [key]: item.ours } },
    theirs: { [theirs]: { [key]: item.theirs } },
  }));

export function seat(toMember: string, node: fc.Arbitrary<Both>): fc.Arbitrary<Both> {
  const leaf = fc.oneof(
    fc
      .oneof(column('rank', [1, 2, 3]), column('note', VALUES.nick))
      .map(({ ours, theirs }) => ({ ours: { edge: ours }, theirs })),
    node.map(({ ours, theirs }) => ({ ours: { node: ours }, theirs: { [toMember]: theirs } })),
  );
  return fc.oneof(leaf, ...logical(leaf));
}

export function person(depth: number): fc.Arbitrary<Both> {
  const own = fc.oneof(
    ...Object.entries(VALUES).map(([name, values]) => column(name, values, name !== 'name')),
    ...(onPostgres ? [labels] : []),
  );
  if (depth === 0) return own;
  const inner = person(depth - 1);
  return fc.oneof(
    own,
    ...logical(inner),
    column('name', VALUES.nick).map((item) => wrap('company', item)),
    inner.map((item) => wrap('boss', item)),
    fc.constantFrom(same({ company: null }), same({ passport: null }), same({ passport: { code: { gt: 'p3' } } })),
    quantified('reports', 'reports', inner),
    quantified('hobbies', 'hobbies', column('id', [1, 2, 3], false)),
    quantified('clubs', 'seats', seat('club', column('name', VALUES.nick))),
  );
}
