import type { Filter } from '../../filter/filter.js';
import type { Association, Column, OrderTerm } from '../../model/types.js';
import { Builder, type Compiler, type Statement } from '../builder.js';
import { From } from '../from.js';
import { orderClause, sortKeys } from '../keyset.js';
import { Increment, joinedByKey, updateStatement } from './change.js';
import { integer } from './page.js';

// The statements that keep a dense list's positions.

/** Adds to the position of each matching row. */
export function shiftStatement(compiler: Compiler, position: Column, where: Filter, by: number): Statement {
  const amount = position.kind === 'BigInt' ? BigInt(by) : by;
  return updateStatement(compiler, position.table, where, { [position.name]: new Increment(amount) });
}

/** Numbers each owner's matching rows from `first`, in the given order, plus `offset`. Rows that have their number are left alone. */
export function closeGapsStatement(
  compiler: Compiler,
  { position, toLinks, denseFrom }: Association,
  where: Filter,
  order: readonly OrderTerm[],
  offset: number,
): Statement {
  const sql = new Builder(compiler);
  const table = toLinks.target;
  const from = new From(sql, { table });
  const owner = toLinks.to.map((column) => sql.column(from.alias, column)).join(', ');
  const rank = `ROW_NUMBER() OVER (PARTITION BY ${owner}${orderClause(sql, sortKeys(sql, from, order))})`;
  const change = joinedByKey(
    sql,
    table,
    from,
    where,
    `, CAST(${rank} AS DECIMAL(20,0)) + ${integer(denseFrom! - 1)} AS r`,
  );
  const present = sql.column(change.alias, position!);
  const condition = `${change.condition} AND (${present} IS NULL OR ${present} <> chosen.r)`;
  return sql.finish(sql.dialect.update({ ...change, condition }, [[position!, `chosen.r + ${integer(offset)}`]]));
}
