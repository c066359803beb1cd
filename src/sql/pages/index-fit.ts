import { indexOver } from '../../model/indexes.js';
import type { Column, Index } from '../../model/types.js';
import type { SortKey } from './sort-keys.js';

/** How an index gives the start of an order. */
export interface Fit {
  index: Index;
  /** The index's first columns, in which all the rows have one value. */
  held: Column[];
  /** How many of the order's keys it gives. Those on held columns count. */
  depth: number;
}

/** Each key that an index gives can double the number of ranges. */
const MOST_KEYS = 4;

function fitOf(index: Index, keys: readonly SortKey[], fixed: readonly Column[]): Fit {
  const sorted = index.columns.slice(0, index.sorted);
  const free = sorted.findIndex((column) => !fixed.includes(column));
  const held = free === -1 ? sorted : sorted.slice(0, free);
  const next = sorted.slice(held.length, held.length + MOST_KEYS);
  let depth = 0;
  for (const [i, { term, isAsIndexed }] of keys.entries()) {
    // An order through a relation gets only its first key from an index.
    if (!isAsIndexed || (i > 0 && term.path.length + keys[0]!.term.path.length > 0)) break;
    if (held.includes(term.column)) continue;
    if (term.column !== next.shift()) break;
    depth = i + 1;
  }
  return { index, held, depth };
}

/**
 * The index that gives most of an order, if any gives its first key. All the rows have one value in the `fixed`
 * columns. An index for the page of a parent must begin with the parent's columns, which are among those.
 */
export function bestFit(
  keys: readonly SortKey[],
  fixed: readonly Column[],
  parentColumns: readonly Column[],
): Fit | undefined {
  const [first] = keys;
  if (!first) return undefined;
  const isOwn = first.term.path.length === 0;
  const { column } = first.term;
  // A schema cannot declare an index on an expression, so the order is read as if the best one were there.
  const assumed = column.computed
    ? [indexOver([...parentColumns, column, ...column.table.identity.filter((own) => !parentColumns.includes(own))])]
    : [];
  return [...assumed, ...column.table.indexes]
    .map((index) => fitOf(index, keys, isOwn ? fixed : []))
    .filter(({ held, depth }) => depth > 0 && parentColumns.every((column) => held.includes(column)))
    .sort((a, b) => b.depth - a.depth || b.held.length - a.held.length)[0];
}
