import type { Column, Model, Provider, Table } from '../../model/types.js';
import type { IndexScans } from './index-scans.js';

export type Parameter = string | number | null;
/** Adds a parameter to the statement and returns the SQL that stands for it. */
export type Bind = (value: Parameter) => string;

/** `share` keeps a row from being deleted, `update` from being changed, and `delete` from being pointed at. */
export type Lock = 'share' | 'update' | 'delete';

/** Rows of values sent as a fixed number of parameters. */
export interface Batch {
  /** A FROM item. */
  source: string;
  /** An expression for each column. */
  values: string[];
  /** The row's place in the batch, from 1. */
  ordinal: string;
}

/** The rows that an UPDATE or DELETE is on. */
export interface ChangeTarget {
  table: string;
  alias: string;
  /** A further FROM item that the condition and the new values may use. */
  source?: string;
  condition: string;
}

/** Expressions on a JSON value. */
interface JsonSql {
  /** The value at a path, or NULL. A step made of digits is also an index of a list. */
  at(sql: string, path: readonly string[], bind: Bind): string;
  is(sql: string, type: 'number' | 'string' | 'array'): string;
  text(sql: string): string;
  number(sql: string): string;
  listHas(list: string, item: string): string;
  /** Where an index can answer it: whether a value contains the given JSON text. */
  contains?: (sql: string, text: string, bind: Bind) => string;
}

/** A path in the form of MySQL and SQLite: with its digits as indexes and, if it has any, with them as keys. */
export function dollarPaths(path: readonly string[], quote = (key: string): string => JSON.stringify(key)): string[] {
  const text = (indexes: boolean): string =>
    `$${path.map((step) => (indexes && /^\d{1,9}$/.test(step) ? `[${Number(step)}]` : `.${quote(step)}`)).join('')}`;
  return [...new Set([text(false), text(true)])];
}

export function standardSort(sql: string, descending: boolean, nulls?: 'FIRST' | 'LAST'): string {
  return sql + (descending ? ' DESC' : '') + (nulls ? ` NULLS ${nulls}` : '');
}

/** Everything that differs between databases. */
export interface Dialect {
  /** Whether a subquery in FROM can refer to the items before it. */
  lateral: boolean;
  /** Joins a batch of keys, or other rows that should come first, to the table that they are looked up in. */
  batchJoin: 'JOIN' | 'CROSS JOIN';
  /** Whether placeholders are `$1`, and so can repeat, or `?`. */
  numberedParameters: boolean;
  /** Whether one DELETE can remove rows that point at each other. */
  checksKeysPerStatement: boolean;
  /** Whether the condition of an UPDATE or DELETE may read the table being changed. */
  readsChangedTable: boolean;
  /** Whether an INSERT and an UPDATE can give back their rows. */
  supportsReturning: boolean;
  /** Whether RETURNING names a column without its table. */
  returnsBareColumns?: boolean;
  /** Ends an EXISTS subquery, and keeps the planner from reading all of its table into a hash. */
  lookUpEachRow?: string;
  /** A condition that the present transaction wrote the row. */
  writtenHere?: (alias: string) => string;
  /** The value that this connection last drew for an autoincrement column. */
  lastGenerated(column: Column, bind: Bind): string;
  /** Absent where the database has none. `list` selects their names. */
  sequences?: { next(column: Column, bind: Bind): [value: string, step: string]; list: string };
  /** Where there is no RETURNING: a condition for the rows that this connection's last insert gave an autoincrement value. */
  justGenerated?: (column: string, count: number) => string;
  /** Whether it has `tsvector` and the functions on it. */
  hasTextSearch?: boolean;
  /** Whether an index can be on an expression. MySQL's can, and MariaDB's cannot. */
  indexesExpressions: boolean;
  /** Gives the SQL of a computed field that field's type, so that a cursor holds just what was sorted by. */
  computed(column: Column, sql: string): string;
  /** Whether a time with too many digits is cut, and not rounded. */
  cutsTimes: boolean;
  /** Whether column names match in any letter case. */
  foldsColumnNames: boolean;
  provider: Provider;
  quote(name: string): string;
  table(table: Pick<Table, 'dbName' | 'schema'>): string;
  /** Selects a column in the form that its decoder takes. */
  select(column: Column, sql: string): string;
  /** A value to compare with the column or store in it. */
  value(column: Column, value: unknown, bind: Bind): string;
  /** Turns what `value` or `batch` gives into what the column holds, where that is another form. */
  stored?: (column: Column, sql: string) => string;
  /** Sends rows as a table. With `steady`, the database uses the same plan however many rows there are. */
  batch(columns: readonly Column[], rows: readonly unknown[][], alias: string, bind: Bind, steady?: boolean): Batch;
  /** A number of rows as a parameter, for LIMIT or OFFSET. */
  count(rows: number, bind: Bind): string;
  /** Where a list can be one parameter: whether `sql` is among the values, in a form that an index can answer. */
  inArray?: (column: Column, sql: string, values: readonly unknown[], bind: Bind) => string;
  scans: IndexScans;
  /** The column in a form that can be compared with `value`. */
  comparable(column: Column, sql: string): string;
  /** Makes `<` on a comparable agree with ORDER BY. */
  rank(column: Column, sql: string, bind: Bind): string;
  /** Where a sort looks only at the start of a long value: how many bytes it must look at, if more than usual. */
  sortLength?: (column: Column) => number | undefined;
  /** Has a statement's sorts look at so many bytes. */
  withSortLength?: (statement: string, bytes: number) => string;
  /** Compares a column with text that its character set cannot hold. Absent where a column can hold any. */
  compareInUnicode?: (sql: string, sign: string, text: string, bind: Bind) => string;
  asText(column: Column, sql: string): string;
  like(sql: string, pattern: string, insensitive: boolean): string;
  jsonEquals(column: Column, a: string, b: string): string;
  /** One field of a JSON object, in a form that `=` can compare with another. */
  jsonField(sql: string, name: string, bind: Bind): string;
  /** The first `length` characters of what `select` gives for a long column. */
  prefix(column: Column, sql: string, length: string): string;
  /** The bytes in what `select` gives for a long column. */
  byteLength(sql: string): string;
  /** An ORDER BY item. `nulls` is left out for a value that is never NULL. */
  sort(sql: string, descending: boolean, nulls?: 'FIRST' | 'LAST'): string;
  json: JsonSql;
  /** Waits for, and holds until the transaction ends, a lock on each of these texts. Absent where there are no such locks. */
  lockNames?: (names: readonly string[], bind: Bind) => string;
  average(sql: string): string;
  /** Gathers a result column into one JSON list. Set where that is cheaper than having the driver parse each row. */
  pack?: (sql: string) => string;
  /** `mayUpdate` is false where the role may only read the table. */
  lock(lock: Lock, alias: string, mayUpdate: boolean): string;
  /** Where `lock` gives nothing: a sort item that does not make the database choose the column's index. */
  unindexed?: (sql: string) => string;
  update(change: ChangeTarget, assignments: readonly (readonly [Column, string])[]): string;
  delete(change: ChangeTarget): string;
  /** A DELETE with no join, of all the rows that meet the condition or of `count` of them. That names the table unaliased. */
  deleteSome(table: string, condition: string, count?: number): string;
  /** Text in a form that equals only the same characters. */
  exactText: (sql: string) => string;
  /** Selects, for each column that these tables really have, the table's ordinal and then a `CatalogColumn` in order. */
  catalog(model: Model, bind: Bind): string;
}

export function doubleQuote(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** For a database that gives each row an address, in the hidden columns named. */
export function deleteByAddress(address: string): Dialect['deleteSome'] {
  return (table, condition, count) =>
    count === undefined
      ? `DELETE FROM ${table} WHERE ${condition}`
      : `DELETE FROM ${table} WHERE (${address}) IN (SELECT ${address} FROM ${table} WHERE ${condition} LIMIT ${count})`;
}

/** The UPDATE and DELETE of PostgreSQL and SQLite. */
export const standardChanges: Pick<Dialect, 'update' | 'delete'> = {
  update({ table, alias, source, condition }, assignments) {
    const set = assignments.map(([column, sql]) => `${doubleQuote(column.dbName)} = ${sql}`).join(', ');
    return `UPDATE ${table} AS ${alias} SET ${set}${source ? ` FROM ${source}` : ''} WHERE ${condition}`;
  },
  delete: ({ table, alias, condition }) => `DELETE FROM ${table} AS ${alias} WHERE ${condition}`,
};
