import { isDeepStrictEqual } from 'node:util';
import type { Json } from '../../support/api.js';
import {
  columnOf,
  columnWith,
  type Design,
  type ForeignKey,
  keysOf,
  orderOf,
  type Row,
  type Rows,
  type Table,
  tableOf,
} from '../design/design.js';

/** Whether the column holds two values equal. */
export function isEqualIn(table: Table, name: string, a: Json, b: Json) {
  const fold = (value: Json) =>
    columnOf(table, name)?.caseless && typeof value === 'string' ? value.toLowerCase() : value;
  return isDeepStrictEqual(fold(a), fold(b));
}

export const agreeIn = (table: Table, names: readonly string[], a: Row, b: Row) =>
  names.every((name) => isEqualIn(table, name, a[name], b[name]));

/** Whether two rows would break a unique key. */
export const collide = (table: Table, a: Row, b: Row) =>
  keysOf(table).some((key) => key.every((name) => (a[name] ?? null) !== null) && agreeIn(table, key, a, b));

export const isMarked = (table: Table, row: Row) => !!row[columnWith(table, 'softDelete')?.name ?? ''];

export const isSet = ({ columns, tag }: ForeignKey, row: Row) =>
  columns.every((name) => (row[name] ?? null) !== null) && (!tag || row[tag.column] === tag.value);

export function pointsAt(design: Design, key: ForeignKey, child: Row, parent: Row) {
  const table = tableOf(design, key.parent);
  return (
    isSet(key, child) && key.references.every((name, i) => isEqualIn(table, name, parent[name], child[key.columns[i]]))
  );
}

export const parentOf = (design: Design, rows: Rows, key: ForeignKey, child: Row) =>
  rows[key.parent].find((parent) => pointsAt(design, key, child, parent));

export const childrenOf = (design: Design, rows: Rows, key: ForeignKey, parent: Row) =>
  rows[key.child].filter((child) => pointsAt(design, key, child, parent));

/** The values with which a child points at this parent. */
export const pointerTo = ({ columns, references, tag }: ForeignKey, parent: Row): Row => ({
  ...Object.fromEntries(columns.map((name, i) => [name, parent[references[i]]])),
  ...(tag && { [tag.column]: tag.value }),
});

/** The rows by position, with NULL last. Ties keep the order given. */
export function byPosition(key: ForeignKey, rows: readonly Row[]) {
  const { column } = orderOf(key)!;
  return rows.toSorted((a, b) => (a[column] ?? Number.MAX_VALUE) - (b[column] ?? Number.MAX_VALUE));
}

/** The children of each parent, for an ordered relation. */
export const listsOf = (design: Design, rows: Rows, key: ForeignKey) =>
  rows[key.parent].map((parent) => ({ parent, list: byPosition(key, childrenOf(design, rows, key, parent)) }));

export const sameRowIn = (rows: Rows, table: string, row: Row) =>
  rows[table].find(({ serial }) => serial === row.serial);
