import { allOf, type Filter } from '../filter/filter.js';
import { subsetOf } from '../filter/related-rows.js';
import type { Association, Relation, Table } from '../model/types.js';
import type { Builder } from './builder.js';
import type { Batch } from './dialects/dialect.js';
import { and, type Condition, render, whereClause } from './filters/condition.js';
import { compileGuard, compileWhere } from './filters/where.js';
import { sinceRowBegan } from './history.js';
import { type Walk, walkBatch } from './walk.js';

/** The rows behind a connection: a whole table, or each parent's part of one. */
export interface Collection {
  table: Table;
  /** From the parent to `table`. */
  toLinks?: Relation;
  /** From `table` to the node, when `table` holds links. */
  toMember?: Relation;
  where?: Filter;
  /** Set for `descendants` and `ancestors`. `toLinks` then leads from the parent to its own row. */
  walk?: Walk;
  /** Set when each parent is a filter of its own on `table`, and not a key. */
  byFilter?: boolean;
  /** Leaves out the client's rules. Positions need that, since hidden links have them too. */
  unguarded?: boolean;
  includeDeleted?: boolean;
  /** Set when each parent has just been read under its own rule. */
  parentPassed?: boolean;
}

export function collectionOf(association: Association, where?: Filter): Collection {
  const { toLinks, toMember, walks } = association;
  return {
    table: toLinks.target,
    toLinks,
    toMember,
    where: allOf(subsetOf(association), where),
    walk: walks && { step: walks, minDepth: 1 },
  };
}

/** A subquery for the number of members that the client can see in one row's collection. */
export function countOfMembers(sql: Builder, association: Association, owner: string): string {
  const from = new From(sql, collectionOf(association));
  const filter = whereClause(and([sql.joinOn(association.toLinks, owner, from.alias), from.condition()]));
  return `(SELECT COUNT(*) FROM ${from.render()}${filter})`;
}

/** A FROM clause that joins a to-one path when something first asks for it. */
export class From {
  readonly alias: string;
  readonly #sql: Builder;
  readonly #collection: Collection;
  readonly #joins = new Map<string, { alias: string; sql: string }>();

  constructor(sql: Builder, collection: Collection) {
    this.#sql = sql;
    this.#collection = collection;
    this.alias = sql.alias();
    // A link may dangle where there is no foreign key, or lead to a row that a policy hides. Only the join leaves it out.
    const { toMember } = collection;
    if (toMember && (!toMember.enforced || toMember.target.underPolicies)) this.aliasOf([toMember]);
  }

  aliasOf(path: readonly Relation[]): string {
    const relation = path.at(-1);
    if (!relation) return this.alias;
    const id = path.map(({ name }) => name).join('.');
    const known = this.#joins.get(id);
    if (known) return known.alias;
    const sql = this.#sql;
    const from = this.aliasOf(path.slice(0, -1));
    const alias = sql.alias();
    const inner = this.isInner(path);
    const on = and([
      sql.joinOn(relation, from, alias),
      inner ? undefined : compileGuard(sql, { table: relation.target, alias }),
      sql.shows(from, relation.from),
      sql.shows(alias, relation.to),
    ]);
    this.#joins.set(id, {
      alias,
      sql: ` ${inner ? '' : 'LEFT '}JOIN ${sql.table(relation.target, alias)} ON ${render(on)}`,
    });
    return alias;
  }

  /** Whether every row of the collection has a row at the end of the path. */
  isInner(path: readonly Relation[]): boolean {
    return path.length === 0 || (path.length === 1 && path[0] === this.#collection.toMember);
  }

  /** The collection's own filter, together with the client's read rules. */
  condition(): Condition {
    const { table, toLinks, toMember, where, unguarded, includeDeleted, parentPassed, walk } = this.#collection;
    const scope = {
      table,
      alias: this.alias,
      joined: toMember && { relation: toMember, alias: () => this.aliasOf([toMember]) },
    };
    return and([
      // A walk has judged each row on its way.
      unguarded || walk ? undefined : compileGuard(this.#sql, scope, toLinks, includeDeleted, parentPassed),
      compileWhere(this.#sql, scope, where),
    ]);
  }

  /** With `byFilter`: the condition for each parent's rows. */
  filtersOf(parents: readonly unknown[][]): Condition[] {
    const scope = { table: this.#collection.table, alias: this.alias };
    return parents.map(([where]) => compileWhere(this.#sql, scope, where as Filter));
  }

  /** The parents, or the rows of their walks, as something to join. */
  batchOf(parents: readonly unknown[][]): Batch {
    const collection = this.#collection;
    return collection.walk
      ? walkBatch(this.#sql, collection, parents)
      : this.#sql.batch(collection.toLinks!.to, parents);
  }

  belongsTo(parents: Pick<Batch, 'values'>): string {
    const { table, walk } = this.#collection;
    if (walk) {
      return table.identity
        .map((column, i) => `${this.#sql.column(this.alias, column)} = ${parents.values[i]}`)
        .join(' AND ');
    }
    const rows = this.#collection.toLinks!;
    const related = this.#sql.equal(this.alias, rows.to, parents.values) + this.#sql.andTag(rows, this.alias);
    const isHistory = rows === rows.table.history?.toLinks;
    return isHistory ? `${related} AND ${sinceRowBegan(this.#sql, rows, this.alias, parents.values)}` : related;
  }

  /** Call this last, when every path has been asked for. */
  render(parents?: Batch): string {
    const table = this.#sql.table(this.#collection.table, this.alias);
    const head = parents
      ? `${parents.source} ${this.#sql.dialect.batchJoin} ${table} ON ${this.belongsTo(parents)}`
      : table;
    return head + [...this.#joins.values()].map((join) => join.sql).join('');
  }
}
