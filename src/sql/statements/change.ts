import type { Decimal } from '@prisma/client/runtime/client';
import type { Filter } from '../../filter/filter.js';
import { needsSubquery, testsIn } from '../../filter/inspect.js';
import { invariant } from '../../model/invariant.js';
import type { Column, Row, Table } from '../../model/types.js';
import { Builder, type Compiler, type Statement } from '../builder.js';
import { valuesOf } from '../codec.js';
import type { ChangeTarget } from '../dialects/dialect.js';
import { and, render, whereClause } from '../filters/condition.js';
import { compileWhere } from '../filters/where.js';
import { From } from '../from.js';
import { type RowSet, type Selected, selectedItems } from './select.js';

/** As a new value: the old one plus an amount. NULL counts as 0. */
export class Increment {
  readonly by: unknown;

  constructor(by: unknown) {
    this.by = by;
  }

  addedTo(value: unknown): unknown {
    const { by } = this;
    if (typeof by === 'object') return (by as Decimal).plus((value ?? 0) as Decimal);
    if (typeof by === 'bigint' || typeof value === 'bigint') {
      return BigInt(by as bigint) + BigInt((value ?? 0) as bigint);
    }
    return (by as number) + ((value ?? 0) as number);
  }
}

/** As a new value: the column's default. */
export const DEFAULT: unique symbol = Symbol('default');

export function columnsIn(table: Table, values: Row): Column[] {
  return table.columns.filter((column) => values[column.name] !== undefined);
}

function storedValue(sql: Builder, column: Column, value: unknown): string {
  return sql.stored(column, sql.value(column, value));
}

/** An amount may be negative, though its column may not. */
function amountOf(column: Column): Column {
  return column.native?.name.startsWith('Unsigned') ? { ...column, native: undefined } : column;
}

function sum(sql: Builder, alias: string, column: Column, amount: string): string {
  return `COALESCE(${sql.comparable(alias, column)}, 0) + ${amount}`;
}

function assignments(sql: Builder, table: Table, alias: string, values: Row): [Column, string][] {
  return columnsIn(table, values).map((column) => {
    const value = values[column.name];
    if (value instanceof Increment) return [column, sum(sql, alias, column, sql.value(amountOf(column), value.by))];
    return [column, value === DEFAULT ? 'DEFAULT' : storedValue(sql, column, value)];
  });
}

function returning(sql: Builder, table: Table, alias: string, returned: Selected | undefined): string {
  if (!returned) return '';
  const { dialect } = sql;
  invariant(dialect.supportsReturning, 'This database has no RETURNING.');
  const prefix = dialect.returnsBareColumns ? '' : `${alias}.`;
  const items = selectedItems(
    sql,
    { table, alias, hasFewRows: true },
    returned,
    ({ dbName }) => prefix + dialect.quote(dbName),
  );
  return ` RETURNING ${items.map((item, i) => `${item} AS c${i}`).join(', ')}`;
}

/** Only the identity of a bag can hold NULL. */
function sameKey({ table, nullable }: Column, a: string, b: string): string {
  return table.isBag && nullable ? `(${a} = ${b} OR (${a} IS NULL AND ${b} IS NULL))` : `${a} = ${b}`;
}

/** Joins the table to a subquery that selects its key and, after that, `extra`. */
export function joinedByKey(sql: Builder, table: Table, from: From, where: Filter, extra = ''): ChangeTarget {
  const alias = sql.alias();
  const key = table.identity.map((column, i) => `${sql.column(from.alias, column)} AS k${i}`).join(', ');
  const filter = whereClause(compileWhere(sql, { table, alias: from.alias }, where));
  return {
    table: sql.dialect.table(table),
    alias,
    source: `(SELECT DISTINCT ${key}${extra} FROM ${from.render()}${filter}) AS chosen`,
    condition: table.identity
      .map((column, i) => sameKey(column, sql.column(alias, column), `chosen.k${i}`))
      .join(' AND '),
  };
}

/** MySQL lets no subquery read the changed table, and tests one on a batch of keys row by row. It gets a join instead. */
function changeOf(sql: Builder, table: Table, where: Filter): ChangeTarget {
  if (!sql.dialect.readsChangedTable && needsSubquery(where)) {
    return joinedByKey(sql, table, new From(sql, { table }), where);
  }
  const alias = sql.alias();
  return { table: sql.dialect.table(table), alias, condition: render(compileWhere(sql, { table, alias }, where)) };
}

/** A join would find rows by their keys again, and so could take a repeat that the filter or `atMost` spares. */
export function deleteStatement(compiler: Compiler, table: Table, where: Filter, atMost?: number): Statement {
  const sql = new Builder(compiler);
  if (atMost !== undefined || testsIn(where).some((test) => test.kind === 'keys' && test.exact)) {
    const condition = render(compileWhere(sql, { table, alias: sql.dialect.quote(table.dbName) }, where));
    return sql.finish(sql.dialect.deleteSome(sql.dialect.table(table), condition, atMost));
  }
  return sql.finish(sql.dialect.delete(changeOf(sql, table, where)));
}

/** Gives every matching row the same values. */
export function updateStatement(
  compiler: Compiler,
  table: Table,
  where: Filter,
  values: Row,
  returned?: Selected,
): Statement {
  const sql = new Builder(compiler);
  const change = changeOf(sql, table, where);
  return sql.finish(
    sql.dialect.update(change, assignments(sql, table, change.alias, values)) +
      returning(sql, table, change.alias, returned),
  );
}

export interface RowValues {
  key: Row;
  values: Row;
}

/** Gives each row its own values for `columns`, and all of them `shared`. A column is incremented in all rows or none. */
export function updateEachStatement(
  compiler: Compiler,
  table: Table,
  columns: readonly Column[],
  rows: readonly RowValues[],
  shared: Row,
  returned?: Selected,
): Statement {
  const { identity } = table;
  const sql = new Builder(compiler);
  const alias = sql.alias();
  const isSum = columns.map(({ name }) => rows[0]?.values[name] instanceof Increment);
  const sent = (value: unknown): unknown => (value instanceof Increment ? value.by : value);
  const batch = sql.batch(
    [...identity, ...columns.map((column, i) => (isSum[i] ? amountOf(column) : column))],
    rows.map(({ key, values }) => [...valuesOf(identity, key), ...valuesOf(columns, values).map(sent)]),
  );
  const change = {
    table: sql.dialect.table(table),
    alias,
    source: batch.source,
    condition: identity
      .map((column, i) => sameKey(column, sql.comparable(alias, column), batch.values[i]!))
      .join(' AND '),
  };
  const own = columns.map((column, i) => {
    const value = batch.values[identity.length + i]!;
    return [column, isSum[i] ? sum(sql, alias, column, value) : sql.stored(column, value)] as const;
  });
  return sql.finish(
    sql.dialect.update(change, [...own, ...assignments(sql, table, alias, shared)]) +
      returning(sql, table, alias, returned),
  );
}

interface InsertOptions {
  returned?: Selected;
  /** For one row: it is inserted only if each of `present` has a row, and none of `absent` has. */
  conditions?: { present: readonly RowSet[]; absent: readonly RowSet[] };
  /** Whether to list the values in the statement, and not send them as a batch. */
  asValues?: boolean;
}

/** Inserts rows that all have the given columns. */
export function insertStatement(
  compiler: Compiler,
  table: Table,
  columns: readonly Column[],
  rows: readonly Row[],
  { returned, conditions, asValues = rows.length === 1 }: InsertOptions = {},
): Statement {
  const sql = new Builder(compiler);
  const { quote } = sql.dialect;
  const head = `INSERT INTO ${sql.dialect.table(table)} (${columns.map(({ dbName }) => quote(dbName)).join(', ')})`;
  const tail = returning(sql, table, quote(table.dbName), returned);
  const listOf = (row: Row): string => columns.map((column) => storedValue(sql, column, row[column.name])).join(', ');
  if (conditions) {
    const [row, second] = rows;
    invariant(row && !second, 'Only an insert of one row takes conditions.');
    const exists = ({ table: other, where }: RowSet): string => {
      const alias = sql.alias();
      return `EXISTS (SELECT 1 FROM ${sql.table(other, alias)}${whereClause(compileWhere(sql, { table: other, alias }, where))})`;
    };
    const tests = [...conditions.present.map(exists), ...conditions.absent.map((set) => `NOT ${exists(set)}`)];
    return sql.finish(`${head} SELECT ${listOf(row)}${whereClause(and(tests))}${tail}`);
  }
  if (asValues) return sql.finish(`${head} VALUES ${rows.map((row) => `(${listOf(row)})`).join(', ')}${tail}`);
  const batch = sql.batch(
    columns,
    rows.map((row) => valuesOf(columns, row)),
  );
  const values = columns.map((column, i) => sql.stored(column, batch.values[i]!));
  return sql.finish(`${head} SELECT ${values.join(', ')} FROM ${batch.source}${tail}`);
}
