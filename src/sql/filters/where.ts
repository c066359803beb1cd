import {
  type Comparison,
  type CountTest,
  type Filter,
  type Keys,
  type RelationTest,
  type Sign,
  unless,
} from '../../filter/filter.js';
import { namesRowsByKey } from '../../filter/inspect.js';
import { matching } from '../../filter/related-rows.js';
import { simplified } from '../../filter/rewrite.js';
import { isIndexed } from '../../model/indexes.js';
import { invariant } from '../../model/invariant.js';
import { takesArguments } from '../../model/mappings/computed.js';
import type { Column, Relation, Table } from '../../model/types.js';
import type { Builder } from '../builder.js';
import { tuple } from '../clauses.js';
import { compileMatch } from '../computed/search.js';
import { compileComparison, compileSearch } from './column-filter.js';
import { and, type Condition, evaluatedIf, negate, or, render, SIGNS, whereClause } from './condition.js';
import { compileJsonComparison, containment } from './json-filter.js';
import { compareCount, RelatedRows } from './related-rows.js';

export interface Scope {
  /** Set where only the rows that a statement wrote are tested, so that their parents are looked up by key. */
  hasFewRows?: boolean;
  /** Set where the filter names its rows by key, so that their collections are looked into one row at a time. */
  isByKey?: boolean;
  table: Table;
  alias: string;
  /** Whether relations lead only to rows that the client may see. */
  guarded?: boolean;
  /** Whether an odd number of NOTs stands above, within this subquery. If not, a test need only be right about true. */
  negated?: boolean;
  /** Set under any NOT or count, also outside this subquery. A row that a test misses could then let another pass. */
  excludes?: boolean;
  /** A required relation that the statement has joined, and guarded, already. */
  joined?: { relation: Relation; alias: () => string };
}

export function compileWhere(sql: Builder, scope: Scope, where: Filter | undefined): Condition {
  return where && compile(sql, scope, simplified(where));
}

/** What a client may see of a table. */
export function compileGuard(
  sql: Builder,
  scope: Scope,
  reachedBy?: Relation,
  includeDeleted?: boolean,
  parentPassed?: boolean,
): Condition {
  return compileWhere(
    sql,
    { ...scope, guarded: false, negated: false },
    sql.guard(scope.table, reachedBy, includeDeleted, parentPassed),
  );
}

function compile(sql: Builder, scope: Scope, filter: Filter): Condition {
  const { alias } = scope;
  switch (filter.kind) {
    case 'and': {
      const inner = !scope.isByKey && namesRowsByKey(filter) ? { ...scope, isByKey: true } : scope;
      return and(filter.parts.map((part) => compileWhere(sql, inner, part))) ?? true;
    }
    case 'or':
      return or(filter.parts.map((part) => compileWhere(sql, scope, part)));
    case 'not':
      return negate(compileWhere(sql, { ...scope, negated: !scope.negated, excludes: true }, filter.part));
    case 'unless': {
      const inner = compileWhere(sql, { ...scope, negated: false, excludes: true }, filter.part);
      return typeof inner === 'string' ? `(${inner}) IS NOT TRUE` : inner === false;
    }
    case 'asClient':
      return compileWhere(sql, { ...scope, guarded: true }, filter.part);
    case 'compare':
      return onlyInSight(sql, scope, filter.column, compare(sql, scope, filter));
    case 'jsonPath': {
      const forIndex = scope.negated || filter.column.computed ? undefined : containment(sql, alias, filter);
      return onlyInSight(sql, scope, filter.column, and([forIndex, compileJsonComparison(sql, alias, filter)]));
    }
    case 'search':
      return compileMatch(sql, alias, filter.table, filter.search);
    case 'some':
      return exists(sql, scope, filter, (inner) => compileWhere(sql, inner, filter.where));
    case 'is':
      return toOne(sql, scope, filter);
    case 'count':
      return count(sql, scope, filter);
    case 'keys':
      return keys(sql, alias, filter);
    case 'relatedTo': {
      const { from, to, target } = filter.relation;
      return `${tuple(from.map((column) => sql.column(alias, column)))} IN (${selectKeys(sql, target, to, filter.wheres)})`;
    }
    case 'subtree':
      return subtree(sql, scope, filter.relations, filter.roots);
    case 'writtenHere':
      return sql.dialect.writtenHere?.(alias) ?? false;
    case 'lastGenerated':
      return `${sql.column(alias, filter.column)} = ${sql.dialect.lastGenerated(filter.column, sql.bind)}`;
    case 'justGenerated':
      invariant(
        sql.dialect.justGenerated,
        'Only a database without RETURNING is asked for the rows that it just numbered.',
      );
      return `(${sql.dialect.justGenerated(sql.column(alias, filter.column), filter.count)})`;
  }
}

/**
 * A database tests conditions in any order. With arguments of their choosing, a client could have a computed field fail
 * on a hidden row that holds some value, and so learn of it. CASE keeps such a field from seeing that row.
 */
function onlyInSight(sql: Builder, scope: Scope, column: Column, test: Condition): Condition {
  if (!takesArguments(column)) return test;
  return evaluatedIf(compileGuard(sql, { table: scope.table, alias: scope.alias }, undefined, true), test);
}

function compare(sql: Builder, scope: Scope, comparison: Comparison): Condition {
  const { column, operator, value } = comparison;
  const collection = column.computed?.kind === 'count' && column.computed.of;
  if (collection && operator in SIGNS && value !== null) {
    const members = sql.membersOf(collection, scope.alias);
    return compareCount(members, operator as Sign, value as number);
  }
  const compileIt = scope.negated ? compileComparison : compileSearch;
  if (!scope.excludes || !column.stored?.mayBeLoose) return compileIt(sql, scope.alias, comparison);
  return compileComparison(sql, scope.alias, {
    ...comparison,
    column: { ...column, stored: { ...column.stored, isLoose: true } },
  });
}

/** What finds the related rows that pass a test. Where the past counts, that is more than one source. */
function relatedRows(sql: Builder, scope: Scope, relation: Relation, test: (inner: Scope) => Condition): RelatedRows[] {
  const inner = { table: relation.target, alias: sql.alias(), guarded: scope.guarded, excludes: scope.excludes };
  const guard = scope.guarded
    ? and([sql.shows(scope.alias, relation.from), compileGuard(sql, inner, relation)])
    : undefined;
  const condition = and([guard, test(inner)]);
  if (condition === false) return [];
  const found = (source: string, more?: Condition): RelatedRows =>
    new RelatedRows(sql, { relation, owner: scope.alias, alias: inner.alias, source }, and([condition, more]));
  const past = sql.past?.get(inner.table);
  if (!past || past.rows.length + past.changed.length === 0) return [found(sql.table(inner.table, inner.alias))];
  const unchanged = compileWhere(sql, inner, unless(matching(inner.table.identity, past.changed)));
  return [
    found(sql.table(inner.table, inner.alias), unchanged),
    ...(past.rows.length > 0 ? [found(sql.images(inner.table, past.rows, inner.alias))] : []),
  ];
}

function exists(
  sql: Builder,
  scope: Scope,
  { relation, checks }: RelationTest,
  test: (inner: Scope) => Condition,
): Condition {
  const { lookUpEachRow = '' } = sql.dialect;
  const looksUp = checks === 'each row' || (scope.hasFewRows && relation.holdsKey);
  // Left to itself, PostgreSQL may read a whole collection to join it to one row.
  const looksForOne = scope.isByKey && relation.list && lookUpEachRow && isIndexed(relation.to);
  const found = relatedRows(sql, scope, relation, test).map((rows) => {
    if (checks === 'all at once') return rows.includeOwnersKey();
    return looksForOne ? rows.areAtLeast(1) : `EXISTS (SELECT 1 ${rows.clauses()}${looksUp ? lookUpEachRow : ''})`;
  });
  // A database turns only a bare subquery into a join.
  return or(found.map((condition) => (checks && typeof condition === 'string' ? `(${condition}) IS TRUE` : condition)));
}

function count(sql: Builder, scope: Scope, { relation, where, operator, value }: CountTest): Condition {
  const sources = relatedRows(sql, scope, relation, (inner) => compileWhere(sql, { ...inner, excludes: true }, where));
  if (sources.length === 1) return compareCount(sources[0]!, operator, value);
  const total = sources.map((rows) => rows.count()).join(' + ') || '0';
  return `(${total}) ${SIGNS[operator]} ${sql.value({ kind: 'Int' } as Column, value)}`;
}

function toOne(sql: Builder, scope: Scope, filter: RelationTest): Condition {
  const { relation, where } = filter;
  const { negated, excludes, joined, guarded } = scope;
  const test = (inner: Scope): Condition => compileWhere(sql, { ...inner, negated }, where);
  if (joined?.relation === relation) return test({ table: relation.target, alias: joined.alias(), guarded, excludes });
  // Prisma joins the row, so a NULL comparison stays NULL under NOT. EXISTS would make it false.
  return exists(sql, scope, filter, (inner) => {
    const condition = test(inner);
    return negated && typeof condition === 'string' ? `(${condition}) IS NOT FALSE` : condition;
  });
}

function keys(sql: Builder, alias: string, { columns, rows, exact }: Keys & { exact?: boolean }): Condition {
  const batch = rows.length === 1 ? undefined : sql.batch(columns, rows);
  const pairs = columns.flatMap((column, i) => {
    const value = (): string => batch?.values[i] ?? sql.value(column, rows[0]![i]);
    const own = sql.comparable(alias, column);
    const spelling = exact && column.kind === 'String' ? [[own, value()].map(sql.dialect.exactText)] : [];
    return [[own, value()], ...spelling] as [own: string, value: string][];
  });
  if (!batch) return and(pairs.map(([own, value]) => `${own} = ${value}`));
  const values = pairs.map(([, value]) => value);
  return `${tuple(pairs.map(([own]) => own))} IN (SELECT ${values.join(', ')} FROM ${batch.source})`;
}

function selectKeys(sql: Builder, table: Table, columns: readonly Column[], wheres: readonly Filter[]): string {
  const selects = wheres.map((where) => {
    const alias = sql.alias();
    const list = columns.map((column) => sql.column(alias, column)).join(', ');
    return `SELECT ${list} FROM ${sql.table(table, alias)}${whereClause(compileWhere(sql, { table, alias }, where))}`;
  });
  return selects.join(' UNION ');
}

function subtree(
  sql: Builder,
  { table, alias }: Scope,
  relations: readonly Relation[],
  roots: readonly Filter[],
): Condition {
  const [found, child] = [sql.alias(), sql.alias()];
  const carried = [...new Set([...table.identity, ...relations.flatMap((relation) => relation.to)])];
  const list = (from: string, columns: readonly Column[]): string[] =>
    columns.map((column) => sql.column(from, column));
  const isChild = render(or(relations.map((relation) => `(${sql.joinOn(relation, child, found)})`)));
  const step = `SELECT ${list(child, carried).join(', ')} FROM ${found} JOIN ${sql.table(table, child)} ON ${isChild}`;
  // UNION drops rows that were seen before, which ends the walk on a cycle.
  const walk = `WITH RECURSIVE ${found} AS (${selectKeys(sql, table, carried, roots)} UNION ${step})`;
  return `${tuple(list(alias, table.identity))} IN (${walk} SELECT ${list(found, table.identity).join(', ')} FROM ${found})`;
}
