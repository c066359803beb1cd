import { allOf, equals, not } from '../../filter/filter.js';
import type { Column, Relation } from '../../model/types.js';
import { Builder, type Compiler, type Statement } from '../builder.js';
import { selectList } from '../clauses.js';
import { type Collection, needsOwnPlan } from '../collection.js';
import { and, whereClause } from '../filters/condition.js';
import { From } from '../from.js';
import { OrderedRows, type Parent } from '../pages/ordered-rows.js';

export type AggregateFunction = 'sum' | 'avg' | 'min' | 'max';

export interface Measure {
  fn: AggregateFunction;
  path: readonly Relation[];
  column: Column;
}

/** The column that a measure's result behaves as. A sum of Ints outgrows an Int, so it is a Float. */
export function resultColumn({ fn, column }: Pick<Measure, 'fn' | 'column'>): Column {
  if (fn === 'min' || fn === 'max') return column;
  const exact = column.kind === 'Decimal' || (column.kind === 'BigInt' && fn === 'sum');
  return { ...column, kind: exact ? column.kind : 'Float', native: undefined };
}

export function operandOf(sql: Builder, from: From, { path, column }: Measure): string {
  return sql.dialect.asText(column, sql.comparable(from.aliasOf(path), column));
}

export function measured({ dialect }: Builder, { fn }: Measure, operand: string): string {
  return fn === 'avg' ? dialect.average(operand) : `${fn.toUpperCase()}(${operand})`;
}

/** What is wanted of a collection's rows. */
export interface TotalsQuery {
  measures: readonly Measure[];
  /** Set if the count is not wanted. It may then come as 0. */
  skipsCount?: boolean;
}

/** Each repeats the filter. */
const MOST_EXTREMES = 8;

/** A subquery for a least or greatest value that reads one row, if an index has the rows in that order. */
function extremeOf(sql: Builder, collection: Collection, measure: Measure, parent?: Parent): string | undefined {
  const { fn, path, column } = measure;
  const where = allOf(collection.where, column.nullable && not(equals(column, null)));
  const term = { path, column, descending: fn === 'max', nullsLow: sql.dialect.scans.nullsAreLow };
  const rows = new OrderedRows(sql, { ...collection, where }, [term]);
  const raw = sql.column(rows.from.alias, column);
  if (!rows.fit || sql.dialect.asText(column, raw) !== raw) return undefined;
  return `(${rows.select({ items: [sql.select(column, raw)], limit: 1, parent })})`;
}

/** The totals, if they are all extremes that indexes give. */
function fromIndexes(
  sql: Builder,
  collection: Collection,
  { measures, skipsCount }: TotalsQuery,
  parents?: readonly unknown[][],
): string | undefined {
  const areExtremes = measures.every(({ fn, path }) => (fn === 'min' || fn === 'max') && path.length === 0);
  if (!skipsCount || !areExtremes || measures.length > MOST_EXTREMES || collection.walk || collection.byFilter) {
    return undefined;
  }
  const batch = parents && sql.batch(collection.toLinks!.to, parents, true);
  const parent = batch && { values: batch.values, isComputed: true };
  const extremes = measures.flatMap((measure) => extremeOf(sql, collection, measure, parent) ?? []);
  if (extremes.length === 0 || extremes.length < measures.length) return undefined;
  return `SELECT ${batch?.ordinal ?? 1} AS n, 0 AS total, ${selectList(extremes)}${batch ? ` FROM ${batch.source}` : ''}`;
}

function fromAllRows(
  sql: Builder,
  collection: Collection,
  { measures }: TotalsQuery,
  parents?: readonly unknown[][],
): string {
  const from = new From(sql, collection);
  const results = measures.map(
    (measure, i) =>
      `${sql.select(resultColumn(measure), measured(sql, measure, operandOf(sql, from, measure)))} AS c${i}`,
  );
  const list = ['COUNT(*) AS total', ...results].join(', ');
  const filter = from.condition();
  if (!parents) return `SELECT 1 AS n, ${list} FROM ${from.render()}${whereClause(filter)}`;
  if (collection.byFilter) {
    return from
      .filtersOf(parents)
      .map((own, i) => `SELECT ${i + 1} AS n, ${list} FROM ${from.render()}${whereClause(and([own, filter]))}`)
      .join(' UNION ALL ');
  }

  if (sql.dialect.lateral && !collection.walk) {
    const batch = sql.batch(collection.toLinks!.to, parents, true);
    const each = `SELECT ${list} FROM ${from.render()}${whereClause(and([from.belongsTo(batch), filter]))}`;
    return `SELECT ${batch.ordinal} AS n, p.* FROM ${batch.source} CROSS JOIN LATERAL (${each}) AS p`;
  }
  const batch = from.batchOf(parents);
  return `SELECT ${batch.ordinal} AS n, ${list} FROM ${from.render(batch)}${whereClause(filter)} GROUP BY ${batch.ordinal}`;
}

/** Selects the parent's ordinal, the count, then each measure. A parent with no rows may be left out. */
export function aggregateStatement(
  compiler: Compiler,
  collection: Collection,
  query: TotalsQuery,
  parents?: readonly unknown[][],
): Statement {
  const sql = new Builder(compiler, !!parents && parents.length > 1);
  const text = fromIndexes(sql, collection, query, parents) ?? fromAllRows(sql, collection, query, parents);
  return sql.finish(text, needsOwnPlan(collection, parents));
}
