import { allOf, equals, type Filter } from '../filter/filter.js';
import { dependsOnValues, namesRowsByKey } from '../filter/inspect.js';
import { subsetOf } from '../filter/related-rows.js';
import type { Association, Relation, Table } from '../model/types.js';
import type { Builder } from './builder.js';
import { type Walk } from './walk.js';

/** The rows behind a connection: a whole table, or each parent's part of one. */
export interface Collection {
  table: Table;
  /** From the parent to `table`. */
  toLinks?: Relation;
  /** From `table` to the node, when `table` holds links. */
  toMember?: Relation;
  where?: Filter;
  /** Set for `descendants` and `ancestors`. `toLinks` then leads from the parent to its own row. */
  walk?: Walk;
  /** Set when each parent is a filter of its own on `table`, and not a key. */
  byFilter?: boolean;
  /** Leaves out the client's rules. Positions need that, since hidden links have them too. */
  unguarded?: boolean;
  /** Set when the client's rules are part of `where` already. */
  whereHasGuard?: boolean;
  includeDeleted?: boolean;
  /** In a history: keeps the entries of the rows that had the parent's key before it. */
  withEarlierRows?: boolean;
  /** Set when each parent has just been read under its own rule. */
  parentPassed?: boolean;
}

export function collectionOf(association: Association, where?: Filter): Collection {
  const { toLinks, toMember, walks } = association;
  return {
    table: toLinks.target,
    toLinks,
    toMember,
    where: allOf(subsetOf(association), where),
    walk: walks && { step: walks, minDepth: 1 },
  };
}

/** All that a collection's rows must meet, apart from having one of its parents. */
export function filterOf({ guard }: Pick<Builder, 'guard'>, collection: Collection): Filter {
  const { table, toLinks, where, unguarded, whereHasGuard, includeDeleted, parentPassed, walk } = collection;
  // A walk has judged each row on its way.
  const visible = unguarded || whereHasGuard || walk ? undefined : guard(table, toLinks, includeDeleted, parentPassed);
  return allOf(toLinks?.tag && equals(toLinks.tag.column, toLinks.tag.value), visible, where);
}

/** Whether a statement on a collection should be planned for its values. Rules alone are much the same each time. */
export function needsOwnPlan({ where, byFilter, walk }: Collection, parents: readonly unknown[][] = []): boolean {
  const filter = allOf(where, ...(byFilter ? parents.map(([own]) => own as Filter) : []));
  return !walk && dependsOnValues(filter) && !namesRowsByKey(filter);
}
