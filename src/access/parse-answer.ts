import { ALL_ROWS, allOf, type Filter, hasOne, NO_ROWS, not, type Sign, viaLinks } from '../filter/filter.js';
import { presentRows } from '../filter/live-rows.js';
import {
  columnFilter,
  conjunction,
  isLogical,
  isPlainObject,
  logical,
  type OptionalFilter,
  quantified,
} from '../filter/prisma-where.js';
import { suggest } from '../model/suggest.js';
import type { Column, Relation, Table } from '../model/types.js';
import { checkColumnFilter, ORDERED } from './column-operands.js';
import { entriesOf, expected, HoldsUndefined, type PlaceInRule, refuseAnswer, step } from './rule-problems.js';

/**
 * Parses what a rule, or a function like one, answered. A `where` is checked at least as strictly as Prisma Client
 * would, and soft-deleted members count for nothing in it. Whatever is falsy denies, since `userId && { … }` is a common
 * rule, and so does a `where` that holds `undefined`. Anything else that is wrong throws, with its path and not its value.
 */
export function parseAnswer(
  table: Table,
  answer: unknown,
  name: string,
  onUndefined?: (path: string) => void,
): Filter | boolean {
  if (answer === undefined) onUndefined?.(name);
  if (!answer || answer === true) return answer === true;
  try {
    const filter = rowFilter(table, answer, { path: name, negated: false }) ?? ALL_ROWS;
    return filter === ALL_ROWS || filter;
  } catch (error) {
    if (!(error instanceof HoldsUndefined)) throw error;
    onUndefined?.(error.at.path);
    return false;
  }
}

function rowFilter(table: Table, where: unknown, at: PlaceInRule): OptionalFilter {
  const parts = entriesOf(where, at, `a where on ${table.name}`).map(([name, value]): OptionalFilter => {
    const here = step(at, name, name === 'NOT');
    if (isLogical(name)) {
      if (Array.isArray(value)) {
        return logical(
          name,
          Array.from(value, (item, i) => rowFilter(table, item, step(here, i))),
        );
      }
      return name === 'OR' ? expected(here, 'a list', value) : logical(name, [rowFilter(table, value, here)]);
    }
    const column = table.columns.find((candidate) => candidate.name === name);
    if (column) return ofColumn(column, value, here);
    const relation = table.relations.find((candidate) => candidate.name === name);
    if (relation) return (relation.list ? toMany : toOne)(relation, value, here);
    if (value === undefined) throw new HoldsUndefined(here);
    if (table.computed.some((field) => field.name === name)) {
      refuseAnswer(here, 'is a computed field, which only a client can test');
    }
    const known = [...table.columns, ...table.relations].map((member) => member.name);
    return refuseAnswer(here, `is not a field of ${table.name}.${suggest(name, known)}`);
  });
  return conjunction(parts);
}

/** Null in a required column matches no row, which is how a caller with no id looks. */
function ofColumn(column: Column, value: unknown, at: PlaceInRule): OptionalFilter {
  const checked = checkColumnFilter(column, value, at);
  const wantsNull = checked === null || (isPlainObject(checked) && checked.equals === null);
  return wantsNull && !column.nullable ? NO_ROWS : columnFilter(column, checked);
}

function toMany(relation: Relation, filter: unknown, at: PlaceInRule): Filter {
  const toMember = relation.through ?? relation;
  const present = presentRows(toMember.target, toMember);
  const parts = entriesOf(filter, at, 'an object with some, every or none').map(([quantifier, value]) => {
    const here = step(at, quantifier, quantifier === 'none');
    if (quantifier === 'count') return countFilter(relation, viaLinks(relation, present ?? ALL_ROWS), value, here);
    if (!['some', 'every', 'none'].includes(quantifier)) {
      refuseAnswer(at, `takes some, every, none or count, not ${quantifier}`);
    }
    return quantified(relation, quantifier, rowFilter(toMember.target, value, here), present);
  });
  if (parts.length === 0) refuseAnswer(at, 'needs some, every or none');
  return allOf(...parts);
}

function countFilter(relation: Relation, where: Filter, filter: unknown, at: PlaceInRule): Filter {
  const entries =
    typeof filter === 'number' ? [['equals', filter] as const] : entriesOf(filter, at, 'a filter, such as { gte: 1 }');
  if (entries.length === 0) refuseAnswer(at, 'has no condition');
  const parts = entries.map(([name, value]) => {
    if (!['equals', 'not', ...ORDERED].includes(name)) refuseAnswer(step(at, name), 'is not a filter on a count');
    if (!Number.isSafeInteger(value)) expected(step(at, name), 'an integer', value);
    const operator = (name === 'not' ? 'equals' : name) as Sign;
    const test: Filter = { kind: 'count', relation, where, operator, value: value as number };
    return name === 'not' ? not(test) : test;
  });
  return allOf(...parts);
}

function toOne(relation: Relation, filter: unknown, at: PlaceInRule): OptionalFilter {
  const { target, holdsKey, opposite } = relation;
  // A join with a unique end is a collection of one.
  const present = !holdsKey && target.join?.ends.includes(opposite) ? presentRows(target, relation) : undefined;
  const test = (operator: 'is' | 'isNot', value: unknown, here: PlaceInRule): Filter => {
    if (value === null && here.negated && !relation.optional) {
      refuseAnswer(here, 'is null, and the relation is required');
    }
    const found = hasOne(relation, allOf(present, value !== null && rowFilter(target, value, here)));
    return (operator === 'is') === (value !== null) ? found : not(found);
  };
  const entries = filter === null ? [] : entriesOf(filter, at, `a where on ${target.name}`);
  if (!entries.some(([key]) => key === 'is' || key === 'isNot')) {
    return filter !== null && entries.length === 0 ? undefined : test('is', filter, at);
  }
  const parts = entries.map(([key, value]) =>
    key === 'is' || key === 'isNot'
      ? test(key, value, step(at, key, key === 'isNot'))
      : refuseAnswer(at, `mixes ${key} with is or isNot`),
  );
  return allOf(...parts);
}
