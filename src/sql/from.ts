import { type Comparison, type Filter, hasOne } from '../filter/filter.js';
import { implies, isPlainComparison, namesRowsByKey, requiredTests, testsIn } from '../filter/inspect.js';
import { withoutRequired } from '../filter/rewrite.js';
import { comparesWholeValue, isSearchable } from '../filter/searchable.js';
import { isIndexed } from '../model/indexes.js';
import { formulaOf } from '../model/mappings/computed.js';
import type { Column, Relation } from '../model/types.js';
import type { Builder } from './builder.js';
import { type Collection, filterOf } from './collection.js';
import type { Batch } from './dialects/dialect.js';
import { cannotHold } from './filters/column-filter.js';
import { and, type Condition, render } from './filters/condition.js';
import { compileGuard, compileWhere } from './filters/where.js';
import { isHistory, sinceRowBegan } from './history.js';
import { walkBatch } from './walk.js';

interface Join {
  alias: string;
  table: string;
  on: string;
  isInner: boolean;
}

/** A FROM clause that joins a to-one path when something first asks for it. */
export class From {
  readonly alias: string;
  readonly #sql: Builder;
  readonly #collection: Collection;
  readonly #joins = new Map<string, Join>();
  /** The collection's own filter, together with the client's read rules. */
  readonly #filter: Filter;
  /** A path that is joined so that the database may start from its end. */
  #leadingPath: readonly Relation[] = [];

  constructor(sql: Builder, collection: Collection) {
    this.#sql = sql;
    this.#collection = collection;
    this.alias = sql.alias();
    this.#filter = filterOf(sql, collection);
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
    this.#joins.set(id, { alias, table: sql.table(relation.target, alias), on: render(on), isInner: inner });
    return alias;
  }

  /** A column of the row at the end of a path. Where there is no such row, a formula is NULL as any column is. */
  columnAt(path: readonly Relation[], column: Column): string {
    const alias = this.aliasOf(path);
    const own = this.#sql.column(alias, column);
    const [key] = formulaOf(column) && !this.isInner(path) ? (path.at(-1)?.to ?? []) : [];
    return key ? `(CASE WHEN ${this.#sql.column(alias, key)} IS NOT NULL THEN ${own} END)` : own;
  }

  /** Whether every row of the collection has a row at the end of the path. */
  isInner(path: readonly Relation[]): boolean {
    const isToMember = path.length === 1 && path[0] === this.#collection.toMember;
    return isToMember || path.every((relation, i) => relation === this.#leadingPath[i]);
  }

  /** Lets the database start from the end of a path, if no row can lack one there. Call it before asking for the path. */
  leadWith(path: readonly Relation[]): boolean {
    const isSure = path.every((relation, i) => {
      const { holdsKey, nullable, enforced, target, from, to } = relation;
      const guard = this.#sql.guard(target);
      const isSeen = !guard || (i === 0 && implies(this.#filter, hasOne(relation, guard)));
      const mayBeHidden = target.underPolicies || target.hasPolicies || [...from, ...to].some(({ masked }) => masked);
      return holdsKey && !nullable && enforced && isSeen && !mayBeHidden;
    });
    if (isSure) this.#leadingPath = path;
    return isSure;
  }

  /** Whether the filter lists the keys of its rows, so that there is nothing to search for. */
  isByKey(): boolean {
    return namesRowsByKey(this.#filter, this.#collection.toLinks?.to);
  }

  /** The tests that give a column one value in all the collection's rows. */
  equalities(): Comparison[] {
    return requiredTests(this.#filter)
      .filter(isPlainComparison)
      .filter(({ column, operator, value }) => {
        if (operator !== 'equals' || cannotHold(column, value)) return false;
        return value === null || this.comparesAsStored(column);
      });
  }

  /** The required tests that compare one column's value, and that any row with the same value would pass too. */
  boundsOn(column: string): Filter[] {
    const isBound = (test: Filter): boolean =>
      isPlainComparison(test) && comparesWholeValue(test) && this.#sql.column(this.alias, test.column) === column;
    return requiredTests(this.#filter).filter((test) => testsIn(test).every(isBound));
  }

  /** The required tests that an index can answer by itself. */
  indexedTests(): Filter[] {
    return requiredTests(this.#filter).filter((test) => isPlainComparison(test) && isSearchable(test));
  }

  comparesAsStored(column: Column): boolean {
    return this.#sql.comparable(this.alias, column) === this.#sql.column(this.alias, column);
  }

  /** The collection's filter and the client's read rules, without the tests that the caller makes in its own way. */
  condition(without: readonly Filter[] = []): Condition {
    const { table, toMember } = this.#collection;
    const scope = {
      table,
      alias: this.alias,
      joined: toMember && { relation: toMember, alias: () => this.aliasOf([toMember]) },
    };
    return compileWhere(this.#sql, scope, withoutRequired(this.#filter, without));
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
    const { toLinks, withEarlierRows } = this.#collection;
    const related = this.#sql.equal(this.alias, toLinks!.to, parents.values);
    return isHistory(toLinks) && !withEarlierRows
      ? `${related} AND ${sinceRowBegan(this.#sql, toLinks, this.alias, parents.values)}`
      : related;
  }

  /** Call this last, when every path has been asked for. */
  render(parents?: Batch): string {
    const { batchJoin } = this.#sql.dialect;
    const joins = [...this.#joins.values()];
    let head = this.#sql.table(this.#collection.table, this.alias);
    if (parents) head = `${parents.source} ${batchJoin} ${head} ON ${this.belongsTo(parents)}`;
    else if (this.#startsAtPathEnd()) {
      const { table, on } = joins.shift()!;
      head = `${table} ${batchJoin} ${head} ON ${on}`;
    }
    return head + joins.map(({ table, on, isInner }) => ` ${isInner ? '' : 'LEFT '}JOIN ${table} ON ${on}`).join('');
  }

  /** SQLite does not see for itself that the related table's index gives the order. A filter may have a better index. */
  #startsAtPathEnd(): boolean {
    const [relation, second] = this.#leadingPath;
    return !!relation && !second && isIndexed(relation.from) && !isSearchable(this.#filter);
  }
}
