import { isDeepStrictEqual } from 'node:util';
import {
  type Design,
  type ForeignKey,
  keysFrom,
  omitFrom,
  orderOf,
  positionsOf,
  type Row,
  type Rows,
  stampsOf,
  type Table,
} from '../design/design.js';
import { isMarked, listsOf, sameRowIn } from './related.js';

/** One row that differs between two states of the tables. */
export interface RowChange {
  table: Table;
  before?: Row;
  after?: Row;
  /** In an update: the columns that differ. */
  columns: string[];
}

export function changesBetween(design: Design, before: Rows, after: Rows): RowChange[] {
  return design.tables
    .filter(({ role }) => role !== 'history')
    .flatMap((table) => {
      const old = before[table.name].flatMap((was): RowChange[] => {
        const is = sameRowIn(after, table.name, was);
        const columns = is ? Object.keys(was).filter((name) => !isDeepStrictEqual(was[name], is[name])) : [];
        return is && columns.length === 0 ? [] : [{ table, before: was, after: is, columns }];
      });
      const added = after[table.name].filter((is) => !sameRowIn(before, table.name, is));
      return [...old, ...added.map((is) => ({ table, after: is, columns: [] }))];
    });
}

/** Whether a live row was deleted or marked. */
export const went = ({ table, before, after }: RowChange) =>
  !!before && !isMarked(table, before) && (!after || isMarked(table, after));

/** Whether a live row was created or brought back. */
export const came = ({ table, before, after }: RowChange) =>
  !!after && !isMarked(table, after) && (!before || isMarked(table, before));

/** The changed columns, apart from those that Edgewright keeps by itself. */
export function contentOf(design: Design, { table, columns }: RowChange) {
  const upkeep = [...positionsOf(design, table), ...stampsOf(table), 'gone'];
  return columns.filter((name) => !upkeep.includes(name));
}

/** Rows as sorted text, so that two lists of them can be compared. */
export const sortedText = (rows: readonly Row[]) =>
  rows.map((row) => JSON.stringify(Object.fromEntries(Object.entries(row).sort()))).sort();

/**
 * The tables without what may differ between two right results: serials, history, and the numbers of sparse positions.
 * With `ranked`, the order of that relation counts only among those rows.
 */
export function comparable(design: Design, rows: Rows, ranked?: { key: ForeignKey; serials: number[] }) {
  const copy = structuredClone(rows);
  const tables = design.tables.filter(({ role }) => role !== 'history');
  for (const key of tables.flatMap((table) => keysFrom(design, table))) {
    const order = orderOf(key);
    if (!order || (order.from !== undefined && key !== ranked?.key)) continue;
    const counts = ({ serial }: Row) => key !== ranked?.key || ranked.serials.includes(serial);
    const lists = listsOf(design, copy, key);
    for (const row of copy[key.child]) row[order.column] = null;
    for (const { list } of lists) list.filter(counts).forEach((row, i) => (row[order.column] = `#${i}`));
  }
  return Object.fromEntries(
    tables.map(({ name }) => [name, sortedText(copy[name].map((row) => omitFrom(row, ['serial'])))]),
  );
}

/** The rows that only one of two results of `comparable` has, or undefined if they are equal. */
export function differenceOf(first: Record<string, string[]>, second: Record<string, string[]>) {
  const only = (own: string[], other: string[]) => {
    const left = [...other];
    return own.filter((row) => !left.includes(row) || !left.splice(left.indexOf(row), 1));
  };
  const lines = Object.keys(first).flatMap((name) => [
    ...only(first[name], second[name]).map((row) => `first only: ${name} ${row}`),
    ...only(second[name], first[name]).map((row) => `second only: ${name} ${row}`),
  ]);
  return lines.length > 0 ? lines.join('\n') : undefined;
}
