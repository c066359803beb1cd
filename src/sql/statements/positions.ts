import type { Filter } from '../../filter/filter.js';
import type { Column, OrderTerm } from '../../model/types.js';
import { Builder, type Compiler, type Statement } from '../builder.js';
import { integer } from '../clauses.js';
import { whereClause } from '../filters/condition.js';
import { From } from '../from.js';
import { orderClause, sortKeys } from '../pages/sort-keys.js';
import { DEFAULT, Increment, joinedByKey } from './change.js';

/** As a new position: `base + step`, `base + 2 * step` and so on in the given order, for each owner anew. */
export class Ranked {
  constructor(
    readonly column: Column,
    readonly owner: readonly Column[],
    readonly order: readonly OrderTerm[],
    readonly base: number,
    readonly step: number,
    /** Added to the position of each row that does not have its own already. */
    readonly lift = 0,
  ) {}

  raisedBy(lift: number): Ranked {
    return new Ranked(this.column, this.owner, this.order, this.base, this.step, lift);
  }
}

/** As a new position: the old one plus an amount. */
export function shiftBy(position: Column, by: number): Increment {
  return new Increment(position.kind === 'BigInt' ? BigInt(by) : by);
}

/** Whether the database works the new value out. */
export function isExpression(value: unknown): boolean {
  return value instanceof Increment || value instanceof Ranked || value === DEFAULT;
}

function positionSql(sql: Builder, from: From, { owner, order, base, step }: Ranked): string {
  const partition = owner.map((column) => sql.column(from.alias, column)).join(', ');
  const rank = `ROW_NUMBER() OVER (PARTITION BY ${partition}${orderClause(sql, sortKeys(sql, from, order))})`;
  return `${integer(base)} + CAST(${rank} AS DECIMAL(20,0)) * ${integer(step)}`;
}

/** Gives the matching rows their positions. Those that have theirs are left alone. */
export function rankStatement(compiler: Compiler, ranked: Ranked, where: Filter): Statement {
  const sql = new Builder(compiler);
  const { column, lift } = ranked;
  const from = new From(sql, { table: column.table });
  const target = joinedByKey(sql, column.table, from, where, `, ${positionSql(sql, from, ranked)} AS r`);
  const present = sql.column(target.alias, column);
  const condition = `${target.condition} AND (${present} IS NULL OR ${present} <> chosen.r)`;
  return sql.finish(sql.dialect.update({ ...target, condition }, [[column, `chosen.r + ${integer(lift)}`]]));
}

/** Selects some columns of the matching rows, and then the position that `rankStatement` would give each. */
export function ranksStatement(
  compiler: Compiler,
  ranked: Ranked,
  where: Filter,
  columns: readonly Column[],
): Statement {
  const sql = new Builder(compiler);
  const from = new From(sql, { table: ranked.column.table, where, unguarded: true });
  const position = sql.select({ kind: 'Decimal' } as Column, `(${positionSql(sql, from, ranked)})`);
  const items = [...columns.map((column) => sql.select(column, sql.column(from.alias, column))), position];
  const filter = whereClause(from.condition());
  return sql.finish(`SELECT ${items.map((item, i) => `${item} AS c${i}`).join(', ')} FROM ${from.render()}${filter}`);
}
