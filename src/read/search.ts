import { allOf, type Filter } from '../filter/filter.js';
import { columnsTested } from '../filter/inspect.js';
import type { Column, Table } from '../model/types.js';
import type { Compiler } from '../sql/builder.js';
import { type Collection, filterOf } from '../sql/from.js';
import { withKeyHints } from './key-hints.js';
import { queryOnce, type Searcher } from './reader.js';

// What is found out before a statement that searches a table, so that it can use the indexes.

type Learned = Pick<Compiler, 'timesInOneForm'>;

async function learnTimes(searcher: Searcher, columns: () => readonly Column[]): Promise<Learned> {
  const { times } = searcher.search;
  return { timesInOneForm: await times?.among(columns(), (statement) => queryOnce(searcher, statement)) };
}

/** For a select of all of a table's rows that meet a filter. */
export async function prepareFilter(
  searcher: Searcher,
  table: Table,
  filter: Filter,
): Promise<Learned & { where: Filter }> {
  const where = await withKeyHints(searcher, table, filter);
  return { ...(await learnTimes(searcher, () => columnsTested(where))), where };
}

export interface PreparedCollection extends Learned {
  /** These stand for the same rows as those that were given. */
  collection: Collection;
  parents?: unknown[][];
}

/** For a statement on a collection. `sorted` has the columns whose order it needs. */
export async function prepareCollection(
  searcher: Searcher,
  collection: Collection,
  parents: unknown[][] | undefined,
  { sorted = [], isForPage }: { sorted?: readonly Column[]; isForPage?: boolean } = {},
): Promise<PreparedCollection> {
  const filters = collection.byFilter ? parents!.map(([where]) => where as Filter) : [];
  const whole = (): Filter => allOf(filterOf(searcher, collection), ...filters);
  const learned = await learnTimes(searcher, () => [...sorted, ...columnsTested(whole())]);
  // Under a parent, its index leads to the rows.
  if (parents && filters.length !== 1) return { ...learned, collection, parents };

  const filter = whole();
  const where = await withKeyHints(searcher, collection.table, filter, isForPage);
  if (where === filter) return { ...learned, collection, parents };
  return { ...learned, collection: { ...collection, where, unguarded: true }, parents: parents && [[allOf()]] };
}
