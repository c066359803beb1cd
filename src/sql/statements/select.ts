import type { Filter, Keys } from '../../filter/filter.js';
import type { Column, Row, Table } from '../../model/types.js';
import { Builder, type Compiler, type Statement } from '../builder.js';
import { limitClause, selectList, type Window } from '../clauses.js';
import type { Lock } from '../dialects/dialect.js';
import { and, type Condition, render, whereClause } from '../filters/condition.js';
import { compileWhere, type Scope } from '../filters/where.js';

export interface RowSet {
  table: Table;
  where?: Filter;
  lock?: Lock;
}

/** What a statement gives of each row. */
export interface Selected {
  columns: readonly Column[];
  /** Filters whose verdict each row gets as a further boolean, under the given name. */
  tests?: Readonly<Record<string, Filter>>;
  /** Columns of which only the start is wanted, and how many characters. */
  cut?: { columns: readonly Column[]; cutAt: number };
}

export interface SelectQuery extends RowSet, Selected {
  /** Finds rows by these keys. Each result then ends with the ordinal of its key. */
  keys?: Keys;
  limit?: number;
  /** Set for a search of the table whose best plan depends on its values. */
  needsOwnPlan?: boolean;
}

export function selectedItems(
  sql: Builder,
  scope: Scope,
  { columns, tests = {}, cut }: Selected,
  nameOf = (column: Column): string => sql.column(scope.alias, column),
): string[] {
  return [
    ...columns.map((column) => sql.select(column, nameOf(column), cut?.columns.includes(column) ? cut : undefined)),
    ...Object.values(tests).map((test) => `CASE WHEN ${render(compileWhere(sql, scope, test))} THEN 1 ELSE 0 END`),
  ];
}

/** Locks are taken in key order, so that two statements on the same rows cannot deadlock. */
function lockClause(sql: Builder, { table, lock }: RowSet, alias: string, limit = ''): string {
  const clause = lock && sql.lock(table, lock, alias);
  return clause
    ? ` ORDER BY ${table.identity.map((column) => sql.column(alias, column)).join(', ')}${limit}${clause}`
    : limit;
}

/** A database that needs no locks gives the rows in that order too, so that a write treats them alike on each. */
function orderWithoutLock(sql: Builder, { table, lock }: RowSet, alias: string): string {
  const { unindexed } = sql.dialect;
  if (!lock || !unindexed || table.identity.length === 0) return '';
  return ` ORDER BY ${table.identity.map((column) => unindexed(sql.column(alias, column))).join(', ')}`;
}

export function selectStatement(compiler: Compiler, query: SelectQuery): Statement {
  const sql = new Builder(compiler);
  const { table, keys } = query;
  const alias = sql.alias();
  const list = selectedItems(sql, { table, alias }, query);
  let from = sql.table(table, alias);
  let byKey: Condition;
  if (keys?.rows.length === 1) {
    list.push('1');
    byKey = compileWhere(sql, { table, alias }, { kind: 'keys', ...keys });
  } else if (keys) {
    const batch = sql.batch(keys.columns, keys.rows, !query.lock);
    list.push(batch.ordinal);
    from = `${batch.source} ${sql.dialect.batchJoin} ${from} ON ${sql.equal(alias, keys.columns, batch.values)}`;
  }
  const items = selectList(list) || '1 AS c0';
  const filter = whereClause(and([byKey, compileWhere(sql, { table, alias }, query.where)]));
  const limit = query.limit === undefined ? '' : limitClause({ limit: query.limit });
  return sql.finish(
    `SELECT ${items} FROM ${from}${filter}${orderWithoutLock(sql, query, alias)}${lockClause(sql, query, alias, limit)}`,
    query.needsOwnPlan,
  );
}

/** Some columns of some rows that meet any of the filters. A row that meets several comes once for each. */
export function keysStatement(
  compiler: Compiler,
  table: Table,
  columns: readonly Column[],
  wheres: readonly Filter[],
  window: Window,
): Statement {
  const sql = new Builder(compiler);
  const limit = limitClause(window);
  const selects = wheres.map((where) => {
    const scope = { table, alias: sql.alias() };
    const list = selectList(selectedItems(sql, scope, { columns })) || '1 AS c0';
    return `SELECT ${list} FROM ${sql.table(table, scope.alias)}${whereClause(compileWhere(sql, scope, where))}${limit}`;
  });
  const text =
    selects.length > 1
      ? selects.map((select) => `SELECT * FROM (${select}) AS part`).join(' UNION ALL ') + limit
      : selects[0]!;
  return sql.finish(text, true);
}

/** One row with the size of each set. The rows are locked if asked, but never sent. */
export function countStatement(compiler: Compiler, sets: readonly RowSet[]): Statement {
  const sql = new Builder(compiler);
  const counts = sets.map((set, i) => {
    const alias = sql.alias();
    const rows = sql.table(set.table, alias) + whereClause(compileWhere(sql, { table: set.table, alias }, set.where));
    const lock = lockClause(sql, set, alias);
    return `(SELECT COUNT(*) FROM ${lock ? `(SELECT 1 AS one FROM ${rows}${lock}) AS ${sql.alias()}` : rows}) AS c${i}`;
  });
  return sql.finish(`SELECT ${counts.join(', ')}`);
}

/** The value of an expression from the schema, such as a `dbgenerated` default, in the form of a column. */
export function expressionStatement(compiler: Compiler, column: Column, expression: string): Statement {
  const sql = new Builder(compiler);
  return sql.finish(`SELECT ${sql.select(column, `(${expression})`)} AS c0`);
}

/** Whether a filter lets every row through, whatever the table holds. */
export function constrainsNothing(compiler: Compiler, table: Table, where: Filter): boolean {
  const sql = new Builder(compiler);
  return compileWhere(sql, { table, alias: sql.alias() }, where) === true;
}

/** The ordinals of the given rows that meet a filter, whether or not the table still has them. */
export function imageStatement(compiler: Compiler, table: Table, rows: readonly Row[], where: Filter): Statement {
  const sql = new Builder(compiler);
  const alias = sql.alias();
  const filter = whereClause(compileWhere(sql, { table, alias }, where));
  return sql.finish(`SELECT ${alias}.${sql.dialect.quote('$n')} AS n FROM ${sql.images(table, rows, alias)}${filter}`);
}

/** Where the dialect has `lockNames`. They are taken in order, so that two such statements cannot deadlock. */
export function lockNamesStatement(compiler: Compiler, names: readonly string[]): Statement {
  const sql = new Builder(compiler);
  return sql.finish(sql.dialect.lockNames!(names.toSorted(), sql.bind));
}
