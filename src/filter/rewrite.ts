import type { Relation, Table } from '../model/types.js';
import { ALL_ROWS, allOf, anyOf, asClient, type Filter, hasOne, not, type RelationTest, unless } from './filter.js';
import { conditionsOf, implies, isSameFilter } from './inspect.js';

// Passes that turn a filter into another.

/** The filter with its logic kept, and each test of the row replaced. `negated` counts the negations above the test. */
export function mapTests(filter: Filter, replace: (test: Filter, negated: boolean) => Filter, negated = false): Filter {
  switch (filter.kind) {
    case 'and':
      return allOf(...filter.parts.map((part) => mapTests(part, replace, negated)));
    case 'or':
      return anyOf(filter.parts.map((part) => mapTests(part, replace, negated)));
    case 'not':
      return not(mapTests(filter.part, replace, !negated));
    case 'unless':
      return unless(mapTests(filter.part, replace, !negated));
    case 'asClient':
      return asClient(mapTests(filter.part, replace, negated));
    default:
      return replace(filter, negated);
  }
}

/** Like `mapTests`, for the tests that nothing negates. If one of these finds fewer rows, so does the filter. */
export function mapSoughtTests(filter: Filter, replace: (test: Filter) => Filter): Filter {
  if (filter.kind === 'not' || filter.kind === 'unless') return filter;
  if (filter.kind === 'asClient') return asClient(mapSoughtTests(filter.part, replace));
  if (!('parts' in filter)) return replace(filter);
  const parts = filter.parts.map((part) => mapSoughtTests(part, replace));
  return filter.kind === 'and' ? allOf(...parts) : anyOf(parts);
}

/** The filter without some of the tests that `requiredTests` gives. */
export function withoutRequired(filter: Filter, tests: readonly Filter[]): Filter {
  if (tests.length === 0) return filter;
  if (filter.kind === 'asClient') return asClient(withoutRequired(filter.part, tests));
  if (filter.kind === 'and') return allOf(...filter.parts.map((part) => withoutRequired(part, tests)));
  return tests.includes(filter) ? ALL_ROWS : filter;
}

/** Drops repeated conditions, and makes one test of all those on the same parent. */
export function simplified(filter: Filter): Filter {
  if (filter.kind !== 'and' || filter.parts.length < 2) return filter;
  const parts: Filter[] = [];
  for (const part of filter.parts) {
    const isOnSameParent = (other: Filter): other is RelationTest =>
      part.kind === 'is' && other.kind === 'is' && other.relation === part.relation && part.relation.holdsKey;
    const twin = parts.find(isOnSameParent);
    if (twin) parts[parts.indexOf(twin)] = { ...twin, where: allOf(twin.where, (part as RelationTest).where) };
    else if (!parts.some((other) => isSameFilter(other, part))) parts.push(part);
  }
  return allOf(...parts);
}

/** A child's rule without its tests of the parent that the parent is known to pass. */
export function withoutProved(rule: Filter, toParent: Relation, parentPasses: Filter): Filter {
  const known = hasOne(toParent, parentPasses);
  return allOf(...conditionsOf(rule).filter((condition) => !implies(known, condition)));
}

/** A rule whose relations find, of one table, only the rows that meet `among`. */
export function findingOnly(rule: Filter, table: Table, among: Filter): Filter {
  return mapTests(rule, (test) => {
    if (!('where' in test)) return test;
    return { ...test, where: allOf(findingOnly(test.where, table, among), test.relation.target === table && among) };
  });
}
