import type { Sign } from '../../filter/filter.js';
import { isIndexed } from '../../model/indexes.js';
import type { Column, Relation } from '../../model/types.js';
import type { Builder } from '../builder.js';
import { tuple } from '../clauses.js';
import { and, type Condition, negate, render, whereClause } from './condition.js';

interface Place {
  relation: Relation;
  /** The alias of the row that the relation leads from. */
  owner: string;
  /** The alias of the related rows, and the FROM clause that gives it. */
  alias: string;
  source: string;
}

/** Subqueries on the rows that a relation leads to from one row, and that meet a condition. */
export class RelatedRows {
  readonly #sql: Builder;
  readonly #place: Place;
  readonly #condition: Condition;

  constructor(sql: Builder, place: Place, condition: Condition) {
    this.#sql = sql;
    this.#place = place;
    this.#condition = condition;
  }

  /** The FROM and WHERE clauses. */
  clauses(): string {
    const { relation, owner, alias, source } = this.#place;
    return `FROM ${source} WHERE ${render(and([this.#sql.joinOn(relation, owner, alias), this.#condition]))}`;
  }

  /** Like EXISTS, with a subquery that does not depend on the owner, and so runs once. */
  includeOwnersKey(): string {
    const { relation, owner, alias, source } = this.#place;
    const sql = this.#sql;
    const keyOf = (row: string, columns: readonly Column[]): string[] =>
      columns.map((column) => sql.column(row, column));
    const keys = `SELECT ${keyOf(alias, relation.to).join(', ')} FROM ${source}${whereClause(this.#condition)}`;
    return `${tuple(keyOf(owner, relation.from))} IN (${keys})${sql.andTag(relation, owner)}`;
  }

  count(): string {
    return `(SELECT COUNT(*) ${this.clauses()})`;
  }

  /** Reads no more rows than that, and through the relation's index if it has one. */
  areAtLeast(count: number): Condition {
    if (count <= 0) return true;
    const { relation, owner, alias, source } = this.#place;
    const sql = this.#sql;
    // The bound is a value of the client's, so it is a parameter.
    const window = ` LIMIT 1${count > 1 ? ` OFFSET ${sql.dialect.count(count - 1, sql.bind)}` : ''}`;
    const [column, second] = relation.to;
    if (second || !column || !isIndexed([column])) return `(SELECT 1 ${this.clauses()}${window}) IS NOT NULL`;

    const { scans } = sql.dialect;
    const [key, value] = [sql.column(alias, column), sql.column(owner, relation.from[0]!)];
    const { conditions, staysInOrder } = scans.pin([{ column, sql: key, value, isComputed: true }]);
    const related = conditions.join(' AND ') + sql.andTag(relation, alias);
    const select = `SELECT 1 FROM ${source} WHERE ${render(and([related, this.#condition]))}${staysInOrder ? ` ORDER BY ${key}` : ''}`;
    return `(${scans.stoppingEarly(select, count > 1 ? sql.dialect.count(count, sql.bind) : 1)}${window}) IS NOT NULL`;
  }
}

/** Compares the number of rows with a value, and stops counting once the answer is known. */
export function compareCount(rows: RelatedRows, operator: Sign, value: number): Condition {
  const [reaches, passes] = [Math.ceil(value), Math.floor(value) + 1];
  switch (operator) {
    case 'gte':
      return rows.areAtLeast(reaches);
    case 'gt':
      return rows.areAtLeast(passes);
    case 'lt':
      return negate(rows.areAtLeast(reaches));
    case 'lte':
      return negate(rows.areAtLeast(passes));
    case 'equals':
      return and([rows.areAtLeast(reaches), negate(rows.areAtLeast(passes))]);
  }
}
