import { allOf, type Filter, type RelationTest } from '../../filter/filter.js';
import { isAboutRowAlone, namesRowsByKey, requiredTests } from '../../filter/inspect.js';
import { mapSoughtTests } from '../../filter/rewrite.js';
import { isSearchable, namesOneParent } from '../../filter/searchable.js';
import type { Table } from '../../model/types.js';
import { keysStatement } from '../../sql/statements/select.js';
import { queryOnce, type Searcher } from '../reader.js';
import { fansOut, havingKeys, RelatedKeys } from './related-keys.js';

// No one statement serves "the newest tasks in projects that I can see" well for everyone: whether to start from the
// tasks or from the projects depends on how many the caller can see. So the projects' keys are read first, and the
// database plans with those. They are added to the filter and replace nothing in it, so they can open no row.

/**
 * The same filter, with the keys of the related rows that it asks for, where a scan of the table threatens.
 * `stopsEarly` is for a page that an index may give in order.
 */
export async function withKeyHints(
  searcher: Searcher,
  table: Table,
  filter: Filter,
  stopsEarly = false,
): Promise<Filter> {
  if (isAboutRowAlone(filter) || namesRowsByKey(filter) || namesOneParent(table, filter)) return filter;
  const keys = new RelatedKeys(searcher);
  const searches = requiredTests(filter).filter((test) => !isAboutRowAlone(test) && isSearchable(test));
  const hints = (await Promise.all(searches.map((test) => keys.superset(test)))).filter(isSearchable);
  if (keys.found.size === 0) return filter;
  const { scans } = searcher.dialect;
  if (stopsEarly && scans.plansWithoutValues && (await findManyRows(searcher, table, hints))) return filter;

  /** Keeps the database from starting at a relation whose keys say that it should not. */
  function withCheck(test: Filter): Filter {
    if (test.kind !== 'some' && test.kind !== 'is') return test;
    const found = keys.found.get(test);
    if (typeof found === 'object') {
      if (!fansOut(test.relation)) return test;
      if (stopsEarly || !scans.hashesSubqueries) return { ...test, checks: 'each row' };
      return { ...test, checks: 'all at once', where: allOf(havingKeys(test.relation.to, found), test.where) };
    }
    // With so many related rows, a page is soon filled by reading the table in order.
    const checks = found && stopsEarly && scans.joinsWithoutLimit ? 'each row' : undefined;
    return { ...test, checks, where: allOf(...keysWithin(test), mapSoughtTests(test.where, withCheck)) };
  }

  /** The keys that were read on the way to a relation's own, for the rows that it leads to. */
  function keysWithin({ where }: RelationTest): Filter[] {
    return requiredTests(where).flatMap((test) => {
      const found = (test.kind === 'some' || test.kind === 'is') && keys.found.get(test);
      return typeof found === 'object' ? havingKeys((test as RelationTest).relation.from, found) : [];
    });
  }

  return allOf(...hints, mapSoughtTests(filter, withCheck));
}

/** Whether so many rows meet the hints that sorting them would cost more than to read the table in order. */
async function findManyRows(searcher: Searcher, table: Table, hints: readonly Filter[]): Promise<boolean> {
  if (hints.length === 0) return false;
  const statement = keysStatement(searcher, table, [], [allOf(...hints)], {
    limit: 1,
    offset: searcher.search.mostKeys,
  });
  return (await queryOnce(searcher, statement)).length > 0;
}
