import { ALL_ROWS, allOf, type Filter } from '../../filter/filter.js';
import { isPlainComparison } from '../../filter/inspect.js';
import { mapSoughtTests } from '../../filter/rewrite.js';
import { isInSomeIndex } from '../../model/indexes.js';
import type { Column } from '../../model/types.js';
import type { Compiler } from '../../sql/builder.js';
import { type Collection, filterOf } from '../../sql/collection.js';
import { queryOnce, type Searcher } from '../reader.js';
import { withKeyHints } from './key-hints.js';

// What is found out before a statement that searches a table, so that it can use the indexes.

function timesInOneForm(searcher: Searcher, columns: readonly Column[]): Promise<ReadonlySet<Column>> | undefined {
  return searcher.search.times?.among(columns, (statement) => queryOnce(searcher, statement));
}

/** Like `mapSoughtTests`, for the comparisons, and also those within relations. */
function mapSoughtComparisons(filter: Filter, replace: (test: Filter & { kind: 'compare' }) => Filter): Filter {
  return mapSoughtTests(filter, (test) => {
    if (test.kind === 'some' || test.kind === 'is') {
      return { ...test, where: mapSoughtComparisons(test.where, replace) };
    }
    return isPlainComparison(test) ? replace(test) : test;
  });
}

/**
 * On SQLite: lets a client's filter find times by their index. Should another program just have written a time in
 * another form, the filter may miss that row, and never finds one too many. A rule must be exact, and is left alone.
 */
export async function withIndexedTimes(searcher: Searcher, filter: Filter): Promise<Filter> {
  if (!searcher.search.times) return filter;
  const tested: Column[] = [];
  mapSoughtComparisons(filter, (test) => (tested.push(test.column), test));
  const found = await timesInOneForm(searcher, tested);
  if (!found?.size) return filter;
  return mapSoughtComparisons(filter, (test) => (found.has(test.column) ? { ...test, asStored: true } : test));
}

export interface PreparedCollection extends Pick<Compiler, 'timesInOneForm'> {
  /** These stand for the same rows as those that were given. */
  collection: Collection;
  parents?: unknown[][];
}

/** For a statement on a collection. `sorted` has the columns whose order it needs. */
export async function prepareCollection(
  searcher: Searcher,
  given: Collection,
  parents: unknown[][] | undefined,
  { sorted = [], isPage }: { sorted?: readonly Column[]; isPage?: boolean } = {},
): Promise<PreparedCollection> {
  const collection =
    given.where && searcher.search.times ? { ...given, where: await withIndexedTimes(searcher, given.where) } : given;
  const prepared = { collection, parents, timesInOneForm: await timesInOneForm(searcher, sorted) };
  const [own, second] = collection.byFilter ? parents!.map(([where]) => where as Filter) : [];
  // Under a parent, its index leads to the rows.
  if (parents && (!own || second)) return prepared;

  const filter = allOf(filterOf(searcher, collection), own);
  const stopsEarly = isPage && sorted.slice(0, 1).some(isInSomeIndex);
  const where = await withKeyHints(searcher, collection.table, filter, stopsEarly);
  if (where === filter) return prepared;
  return { ...prepared, collection: { ...collection, where, whereHasGuard: true }, parents: parents && [[ALL_ROWS]] };
}
