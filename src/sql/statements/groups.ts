import type { OrderTerm } from '../../model/types.js';
import { Builder, type Compiler, type Statement } from '../builder.js';
import { integer } from '../clauses.js';
import { type Collection, needsOwnPlan } from '../collection.js';
import type { Batch } from '../dialects/dialect.js';
import { and, type Condition, whereClause } from '../filters/condition.js';
import { From } from '../from.js';
import { rank } from '../pages/sort-keys.js';
import { type Measure, measured, operandOf, resultColumn } from './aggregate.js';

export interface GroupQuery {
  by: readonly Omit<OrderTerm, 'descending'>[];
  measures: readonly Measure[];
  /** For each parent. */
  limit: number;
}

/** Selects the parent's ordinal, the count, each column of the key, then each measure. `most` caps the whole result. */
export function groupsStatement(
  compiler: Compiler,
  collection: Collection,
  { by, measures, limit }: GroupQuery,
  most: number,
  parents?: readonly unknown[][],
): Statement {
  const sql = new Builder(compiler, !!parents && parents.length > 1);
  const from = new From(sql, collection);
  // The keys get names first, because a database cannot tell that two expressions with parameters are the same.
  const inputs = [
    ...by.map(({ path, column }, i) => `${sql.comparable(from.aliasOf(path), column)} AS k${i}`),
    ...measures.map((measure, i) => `${operandOf(sql, from, measure)} AS v${i}`),
  ].join(', ');
  const filter = from.condition();
  const select = (ordinal: string | number, batch?: Batch, own?: Condition): string =>
    `SELECT ${ordinal} AS n, ${inputs} FROM ${from.render(batch)}${whereClause(and([own, filter]))}`;
  const batch = parents && !collection.byFilter ? from.batchOf(parents) : undefined;
  const rows =
    parents && !batch
      ? from
          .filtersOf(parents)
          .map((own, i) => select(i + 1, undefined, own))
          .join(' UNION ALL ')
      : select(batch?.ordinal ?? 1, batch);

  const keys = by.map((_, i) => `k${i}`).join(', ');
  const totals = measures.map((measure, i) => `, ${measured(sql, measure, `v${i}`)} AS m${i}`).join('');
  const grouped = `SELECT n, COUNT(*) AS total, ${keys}${totals} FROM (${rows}) AS each_row GROUP BY n, ${keys}`;
  const order = by.map(({ column }, i) => sql.dialect.sort(rank(sql, column, `g.k${i}`), false, 'LAST')).join(', ');
  const ranked = `SELECT g.*, ROW_NUMBER() OVER (PARTITION BY g.n ORDER BY ${order}) AS r FROM (${grouped}) AS g`;
  const list = [
    ...by.map(({ column }, i) => sql.select(column, `p.k${i}`)),
    ...measures.map((measure, i) => sql.select(resultColumn(measure), `p.m${i}`)),
  ].map((item, i) => `${item} AS c${i}`);
  return sql.finish(
    `SELECT p.n, p.total, ${list.join(', ')} FROM (${ranked}) AS p WHERE p.r <= ${integer(limit)} ORDER BY p.n, p.r LIMIT ${integer(most)}`,
    needsOwnPlan(collection, parents),
  );
}
