import type { Column, Table } from '../model/types.js';
import { ALL_ROWS, type Filter, NO_ROWS } from './filter.js';
import { testsIn } from './inspect.js';
import { mapTests } from './rewrite.js';

/** What may not be known when a filter is judged. */
export interface Unknowns {
  /** `related` is false for the judged row's own columns. */
  column(column: Column, related: boolean): boolean;
  table(table: Table): boolean;
}

function testsUnknown(filter: Filter, unknown: Unknowns): boolean {
  return testsIn(filter).some((test) =>
    'where' in test
      ? unknown.table(test.relation.target) || testsUnknown(test.where, unknown)
      : 'column' in test && unknown.column(test.column, true),
  );
}

/**
 * A filter in which each test of something unknown has gone the way that `hopeful` says. A row that passes with
 * `hopeful` false passes the real filter, and one that fails with it true fails the real filter.
 */
export function boundFilter(filter: Filter, unknown: Unknowns, hopeful: boolean, related = false): Filter {
  return mapTests(filter, (test, negated) => {
    const hope = hopeful !== negated;
    const assumed = hope ? ALL_ROWS : NO_ROWS;
    if ('column' in test) return unknown.column(test.column, related) ? assumed : test;
    if (!('where' in test)) return test;
    // A count can go either way with an unknown row, so it has no bound of its own.
    if (test.kind === 'count') return testsUnknown(test, unknown) ? assumed : test;
    if (unknown.table(test.relation.target)) return assumed;
    return { ...test, where: boundFilter(test.where, unknown, hope, true) };
  });
}
