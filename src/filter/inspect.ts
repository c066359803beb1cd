import { isDeepStrictEqual } from 'node:util';
import { isInSomeIndex } from '../model/indexes.js';
import { areUnique } from '../model/keys.js';
import type { Column, Table } from '../model/types.js';
import type { Comparison, Filter } from './filter.js';

// Questions about a filter.

/** The tests that a filter makes of the row itself, whatever logic joins them. */
export function testsIn(filter: Filter): Filter[] {
  if ('parts' in filter) return filter.parts.flatMap(testsIn);
  return 'part' in filter ? testsIn(filter.part) : [filter];
}

/** The row's own columns that a filter depends on, foreign keys included. */
export function columnsTested(filter: Filter): Column[] {
  return testsIn(filter).flatMap((test) => {
    if ('column' in test) return [test.column];
    if ('columns' in test) return test.columns;
    return 'relation' in test ? test.relation.from : [];
  });
}

/** Whether a filter tests only the row's own columns. */
export function isAboutRowAlone(filter: Filter): boolean {
  return testsIn(filter).every(({ kind }) => ['compare', 'jsonPath', 'keys', 'search'].includes(kind));
}

/** Whether a rule's relations lead to a table, at any depth. */
export function leadsTo(rule: Filter, table: Table): boolean {
  return testsIn(rule).some(
    (test) => 'where' in test && (test.relation.target === table || leadsTo(test.where, table)),
  );
}

/** Whether one more row in a table could turn a rule from true to false. */
export function isThreatenedBy(rule: Filter, table: Table, isNegated = false): boolean {
  if ('parts' in rule) return rule.parts.some((part) => isThreatenedBy(part, table, isNegated));
  if ('part' in rule) return isThreatenedBy(rule.part, table, isNegated !== (rule.kind !== 'asClient'));
  if (rule.kind !== 'some' && rule.kind !== 'is') return leadsTo(rule, table);
  return (isNegated && rule.relation.target === table) || isThreatenedBy(rule.where, table, isNegated);
}

/** Columns and relations are compared by identity, and values by content. */
export function isSameFilter(a: Filter, b: Filter): boolean {
  if (a === b) return true;
  if (a.kind !== b.kind) return false;
  return Object.entries(a).every(([name, own]: [string, unknown]) => {
    const other = (b as Record<string, unknown>)[name];
    const pairs = (same: (x: never, y: never) => boolean): boolean =>
      (own as never[]).length === (other as never[]).length &&
      (own as never[]).every((item, i) => same(item, (other as never[])[i]!));
    if (name === 'part' || name === 'where') return isSameFilter(own as Filter, other as Filter);
    if (name === 'parts' || name === 'wheres' || name === 'roots') return pairs(isSameFilter);
    if (name === 'columns' || name === 'relations') return pairs(Object.is);
    return name === 'column' || name === 'relation' ? own === other : isDeepStrictEqual(own, other);
  });
}

/** The conditions that a filter requires all of. */
export function conditionsOf(filter: Filter): readonly Filter[] {
  return filter.kind === 'and' ? filter.parts : [filter];
}

/** True only if every row that meets `known` meets `wanted`. False may also mean that this is not plain to see. */
export function implies(known: Filter, wanted: Filter): boolean {
  const proves = (fact: Filter, condition: Filter): boolean =>
    fact.kind === 'is' && condition.kind === 'is'
      ? fact.relation === condition.relation && implies(fact.where, condition.where)
      : isSameFilter(fact, condition);
  return conditionsOf(wanted).every((condition) => conditionsOf(known).some((fact) => proves(fact, condition)));
}

/** Whether a filter's SQL may hold a subquery. */
export function needsSubquery(filter: Filter): boolean {
  return testsIn(filter).some((test) => {
    if (test.kind === 'keys') return test.rows.length > 1;
    if (test.kind !== 'compare' && test.kind !== 'jsonPath') return true;
    return test.operator === 'in' || !!test.column.computed || !!test.column.maskOf;
  });
}

/** Like `conditionsOf`, and it also looks inside a client's filter. What it gives there has lost the client's guards. */
export function requiredTests(filter: Filter): readonly Filter[] {
  if (filter.kind === 'asClient') return requiredTests(filter.part);
  return filter.kind === 'and' ? filter.parts.flatMap(requiredTests) : [filter];
}

/** Whether a test compares a column as it is stored, so that an index on the column can answer it. */
export function isPlainComparison(test: Filter): test is Comparison {
  if (test.kind !== 'compare' || test.insensitive) return false;
  const { maskOf, computed, list, kind } = test.column;
  return !maskOf && !computed && !list && kind !== 'Json';
}

/** Whether a filter lists the keys of all the rows that it can find. The values of the `known` columns are given besides. */
export function namesRowsByKey(filter: Filter, known: readonly Column[] = []): boolean {
  const tests = requiredTests(filter);
  const named = tests.flatMap((test) => {
    if (test.kind === 'keys') return test.columns;
    const isListed = isPlainComparison(test) && (test.operator === 'in' || test.operator === 'equals');
    return isListed && test.value !== null ? test.column : [];
  });
  return (
    (named.length > 0 && areUnique([...named, ...known])) ||
    tests.some((test) => test.kind === 'or' && test.parts.every((part) => namesRowsByKey(part, known)))
  );
}

/**
 * Whether the best way to find a filter's rows depends on its values. A pattern, a Json path, a search or a computed
 * field may have an index that a schema cannot declare.
 */
export function dependsOnValues(filter: Filter): boolean {
  return testsIn(filter).some((test) => {
    if ('where' in test) return dependsOnValues(test.where);
    if (test.kind !== 'compare') return test.kind === 'jsonPath' || test.kind === 'search';
    if (test.column.computed?.kind === 'formula') return true;
    const isPlain = ['equals', 'lt', 'lte', 'gt', 'gte'].includes(test.operator) && !test.insensitive;
    return test.value !== null && (!isPlain || isInSomeIndex(test.column.maskOf ?? test.column));
  });
}
