import { type Design, keysTo, orderOf, type Row, type Rows, type Table, tableOf } from '../design/design.js';
import { childrenOf, listsOf } from './related.js';

/** A row, and all that point at it or at each other from there. */
export function withDependents(design: Design, rows: Rows, table: Table, row: Row) {
  const found = new Map([[row, table]]);
  for (const [parent, own] of found) {
    for (const key of keysTo(design, own)) {
      for (const child of childrenOf(design, rows, key, parent)) found.set(child, tableOf(design, key.child));
    }
  }
  return found;
}

export const withoutRows = (rows: Rows, leaving: { has(row: Row): boolean }): Rows =>
  Object.fromEntries(Object.entries(rows).map(([name, own]) => [name, own.filter((row) => !leaving.has(row))]));

/** A copy of the rows in which no dense list has a gap. */
export function closeGaps(design: Design, rows: Rows) {
  const copy = structuredClone(rows);
  for (const key of design.foreignKeys.filter((found) => orderOf(found)?.from !== undefined)) {
    const { column, from } = orderOf(key)!;
    for (const { list } of listsOf(design, copy, key)) list.forEach((row, i) => (row[column] = from! + i));
  }
  return copy;
}
