import type { Decimal } from '@prisma/client/runtime/client';
import type { Filter } from '../../filter/filter.js';
import { compare } from '../../model/naming/words.js';
import type { Column, OrderTerm, Relation, Row, Table } from '../../model/types.js';
import { Builder, type Compiler, type Statement } from '../builder.js';
import { valuesOf } from '../codec.js';
import type { Change } from '../dialects/dialect.js';
import { render, whereClause } from '../filters/condition.js';
import { compileWhere } from '../filters/where.js';
import { From } from '../from.js';
import { orderClause, sortKeys } from '../keyset.js';
import { integer } from './page.js';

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

function assignments(sql: Builder, table: Table, alias: string, values: Row): [Column, string][] {
  return columnsIn(table, values).map((column) => {
    const value = values[column.name];
    if (value instanceof Increment) {
      return [
        column,
        `COALESCE(${sql.comparable(alias, column)}, 0) + ${sql.value(column.native?.name.startsWith('Unsigned') ? { ...column, native: undefined } : column, value.by)}`,
      ];
    }
    return [column, value === DEFAULT ? 'DEFAULT' : storedValue(sql, column, value)];
  });
}

function returning(sql: Builder, alias: string, columns: readonly Column[] | undefined): string {
  const items = columns?.map((column, i) => `${sql.select(column, sql.dialect.returned!(alias, column))} AS c${i}`);
  return items ? ` RETURNING ${items.join(', ')}` : '';
}

/** Joins the table to a subquery that selects its key and, after that, `extra`. */
export function joinedByKey(sql: Builder, table: Table, from: From, where: Filter, extra = ''): Change {
  const alias = sql.alias();
  const key = table.identity.map((column, i) => `${sql.column(from.alias, column)} AS k${i}`).join(', ');
  const filter = whereClause(compileWhere(sql, { table, alias: from.alias }, where));
  return {
    table: sql.dialect.table(table),
    alias,
    source: `(SELECT DISTINCT ${key}${extra} FROM ${from.render()}${filter}) AS chosen`,
    condition: table.identity.map((column, i) => `${sql.column(alias, column)} = chosen.k${i}`).join(' AND '),
  };
}

function changeOf(sql: Builder, table: Table, where: Filter): Change {
  const alias = sql.alias();
  const condition = render(compileWhere(sql, { table, alias }, where));
  if (sql.dialect.readsChangedTable || !condition.includes('SELECT')) {
    return { table: sql.dialect.table(table), alias, condition };
  }
  return joinedByKey(sql, table, new From(sql, { table }), where);
}

export function deleteStatement(compiler: Compiler, table: Table, where: Filter): Statement {
  const sql = new Builder(compiler);
  return sql.finish(sql.dialect.delete(changeOf(sql, table, where)));
}

/** Gives every matching row the same values. */
export function updateStatement(
  compiler: Compiler,
  table: Table,
  where: Filter,
  values: Row,
  returned?: readonly Column[],
): Statement {
  const sql = new Builder(compiler);
  const change = changeOf(sql, table, where);
  return sql.finish(
    sql.dialect.update(change, assignments(sql, table, change.alias, values)) + returning(sql, change.alias, returned),
  );
}

/** Gives each row, found by its values of `by`, its own values for `columns`, and all of them `shared`. */
export function updateEachStatement(
  compiler: Compiler,
  table: Table,
  columns: readonly Column[],
  rows: readonly { key: Row; values: Row }[],
  shared: Row,
  { by: identity = table.identity, returned }: { by?: readonly Column[]; returned?: readonly Column[] } = {},
): Statement {
  const sql = new Builder(compiler);
  const alias = sql.alias();
  const batch = sql.batch(
    [...identity, ...columns],
    rows.map(({ key, values }) => [...valuesOf(identity, key), ...valuesOf(columns, values)]),
  );
  const change = {
    table: sql.dialect.table(table),
    alias,
    source: batch.source,
    condition: sql.equal(alias, identity, batch.values),
  };
  const own = columns.map((column, i) => [column, sql.stored(column, batch.values[identity.length + i]!)] as const);
  return sql.finish(
    sql.dialect.update(change, [...own, ...assignments(sql, table, alias, shared)]) + returning(sql, alias, returned),
  );
}

/** Numbers the matching rows `base + step`, `base + 2 * step` and so on, in the given order. */
export function renumberStatement(
  compiler: Compiler,
  position: Column,
  where: Filter,
  order: readonly OrderTerm[],
  { base, step }: { base: number; step: number },
): Statement {
  const sql = new Builder(compiler);
  const { table } = position;
  const from = new From(sql, { table });
  const rank = `, ROW_NUMBER() OVER (${orderClause(sql, sortKeys(sql, from, order)).trim()}) AS r`;
  const change = joinedByKey(sql, table, from, where, rank);
  return sql.finish(
    sql.dialect.update(change, [[position, `${integer(base)} + CAST(chosen.r AS DECIMAL(20,0)) * ${integer(step)}`]]),
  );
}

/** Inserts rows that all have the given columns. */
export function insertStatement(
  compiler: Compiler,
  table: Table,
  columns: readonly Column[],
  rows: readonly Row[],
  returned?: readonly Column[],
  asValues = rows.length === 1,
): Statement {
  const sql = new Builder(compiler);
  const head = insertInto(sql, table, columns);
  const tail = returning(sql, sql.dialect.quote(table.dbName), returned);
  if (asValues) {
    const tuples = rows.map(
      (row) => `(${columns.map((column) => storedValue(sql, column, row[column.name])).join(', ')})`,
    );
    return sql.finish(`${head} VALUES ${tuples.join(', ')}${tail}`);
  }
  const batch = sql.batch(
    columns,
    rows.map((row) => valuesOf(columns, row)),
  );
  const values = columns.map((column, i) => sql.stored(column, batch.values[i]!));
  return sql.finish(`${head} SELECT ${values.join(', ')} FROM ${batch.source}${tail}`);
}

function insertInto({ dialect }: Builder, table: Table, columns: readonly Column[]): string {
  return `INSERT INTO ${dialect.table(table)} (${columns.map(({ dbName }) => dialect.quote(dbName)).join(', ')})`;
}

/** Inserts the link between the two rows that the filters find, unless an end is missing or the link is there. */
export function linkStatement(
  compiler: Compiler,
  table: Table,
  ends: readonly (readonly [Relation, Filter])[],
  edge: Row,
): Statement {
  const sql = new Builder(compiler);
  const link = sql.alias();
  const sides = ends
    .toSorted(([a], [b]) => compare(a.target.name, b.target.name) || compare(a.name, b.name))
    .map(([end, where]) => {
      const alias = sql.alias();
      const key = end.to.map((column) => sql.column(alias, column));
      const filter = whereClause(compileWhere(sql, { table: end.target, alias }, where));
      const source = `(SELECT ${key.join(', ')} FROM ${sql.table(end.target, alias)}${filter}) AS ${alias}`;
      return { columns: end.from, key, source, on: sql.joinOn(end, link, alias) };
    });
  const own = columnsIn(table, edge);
  const values = [
    ...sides.flatMap(({ key }) => key),
    ...own.map((column) => storedValue(sql, column, edge[column.name])),
  ];
  const absent = `NOT EXISTS (SELECT 1 FROM ${sql.table(table, link)} WHERE ${sides.map(({ on }) => on).join(' AND ')})`;
  const head = insertInto(sql, table, [...sides.flatMap(({ columns }) => columns), ...own]);
  return sql.finish(
    `${head} SELECT ${values.join(', ')} FROM ${sides.map(({ source }) => source).join(', ')} WHERE ${absent}`,
  );
}
