import { AnyNull, DbNull, type Decimal, JsonNull } from '@prisma/client/runtime/client';
import type { Comparison, Sign } from '../../filter/filter.js';
import type { Column } from '../../model/types.js';
import type { Builder } from '../builder.js';
import { isOutsideCharset } from '../charsets.js';
import { isOutsideDecimal, nearestDecimal, needsOwnCast } from '../decimals.js';
import { and, type Condition, or, SIGNS } from './condition.js';
import { likePattern } from './json-filter.js';

/** A longer list of times is not sent a second time for the sake of an index. */
const MOST_TIMES = 20;

/**
 * Like `compileComparison`, for a place where it matters only whether the comparison is true. It then need not be
 * NULL where the plain form is, and can be one that an index on the column answers.
 */
export function compileSearch(sql: Builder, alias: string, comparison: Comparison): Condition {
  const { column, operator, value } = comparison;
  const holdsForNull = ['bits', 'isEmpty'].includes(operator) || [null, DbNull, AnyNull].includes(value as null);
  if (column.maskOf && !column.maskOf.mapping && !column.computed && !holdsForNull) {
    const unmasked = compileSearch(sql, alias, { ...comparison, column: column.maskOf });
    return and([sql.shows(alias, [column.maskOf]), unmasked]);
  }
  const plain = compileComparison(sql, alias, comparison);
  if (!comparison.asStored || holdsForNull) return plain;
  // The plain form stays, so that a time in another form cannot be found wrongly.
  const stored = [value].flat().map((item) => sql.stored(column, sql.value(column, item)));
  if (stored.length > MOST_TIMES) return plain;
  const test = operator === 'in' ? `IN (${stored.join(', ')})` : `${SIGNS[operator as Sign]} ${stored[0]}`;
  return and([`${sql.column(alias, column)} ${test}`, plain]);
}

/** Whether no row can have the value, and the database would not take it as it is. */
export function cannotHold(column: Column, value: unknown): boolean {
  return !Array.isArray(value) && (isOutsideCharset(column, value) || isOutsideDecimal(column, value));
}

/** Like any comparison, one with such a value is NULL for a NULL. */
function compareWithOutsider(sql: Builder, alias: string, { column, operator, value }: Comparison): Condition {
  const raw = sql.column(alias, column);
  const always = (holds: boolean): string =>
    `${sql.dialect.asText(column, raw)} ${holds ? '=' : '<>'} ${sql.dialect.asText(column, raw)}`;
  if (operator === 'equals' || !(operator in SIGNS)) return always(false);
  if (typeof value === 'string') {
    return (
      sql.dialect.compareInUnicode?.(sql.dialect.asText(column, raw), SIGNS[operator as Sign], value, sql.bind) ??
      always(false)
    );
  }
  const seeksLess = operator === 'lt' || operator === 'lte';
  const bound = nearestDecimal(column, value as Decimal, seeksLess ? 'below' : 'above');
  if (!bound) return always(seeksLess === (value as Decimal).isPositive());
  return `${raw} ${seeksLess ? '<=' : '>='} ${sql.value(column, bound)}`;
}

export function compileComparison(sql: Builder, alias: string, comparison: Comparison): Condition {
  const { column, operator, value, insensitive } = comparison;
  const { dialect } = sql;
  const raw = sql.column(alias, column);
  const text = dialect.asText(column, raw);
  const fold = (operand: string): string => (insensitive ? `LOWER(${operand})` : operand);
  const asText = insensitive || column.native?.name === 'Xml';
  const left = asText ? fold(text) : sql.comparable(alias, column);
  const right = (item: unknown): string => fold(sql.value(column, item));
  const equalTo = (item: unknown): Condition =>
    compileComparison(sql, alias, { ...comparison, operator: 'equals', value: item });
  const pattern = (own: string): string => (sql.noteValuesFor(column), sql.bind(own));
  const like = (before: string, after: string): string =>
    dialect.like(text, pattern(likePattern(before, value as string, after)), insensitive);

  if (cannotHold(column, value)) return compareWithOutsider(sql, alias, comparison);

  switch (operator) {
    case 'equals':
      if (value === null || value === DbNull) return `${raw} IS NULL`;
      if (value === AnyNull) return or([equalTo(DbNull), equalTo(JsonNull)]);
      if (value === JsonNull) return dialect.jsonEquals(column, left, right({ toJSON: () => null }));
      // An array whose first index is not 1 equals no other, but its slice does. `@>` is for an index.
      if (column.list) return `(${left} @> ${right(value)} AND (${left})[:] = ${right(value)})`;
      return column.kind === 'Json' ? dialect.jsonEquals(column, left, right(value)) : `${left} = ${right(value)}`;
    case 'in': {
      const given = value as unknown[];
      const items = given.filter((item) => !cannotHold(column, item));
      if (items.length <= 1) return equalTo(items[0] ?? given[0]);
      const large = items.filter((item) => needsOwnCast(column, item));
      if (large.length > 0 && large.length < items.length) {
        const rest = items.filter((item) => !large.includes(item));
        return or([large, rest].map((part) => compileComparison(sql, alias, { ...comparison, value: part })));
      }
      const listed = asText ? undefined : sql.inList(column, left, items);
      if (listed) return listed;
      const batch = sql.batch(
        [asText ? { ...column, native: undefined, stored: { ...column.stored, type: undefined } } : column],
        items.map((item) => [item]),
      );
      return `${left} IN (SELECT ${fold(batch.values[0]!)} FROM ${batch.source})`;
    }
    case 'lt':
    case 'lte':
    case 'gt':
    case 'gte':
      return `${left} ${SIGNS[operator]} ${right(value)}`;
    case 'contains':
      return like('%', '%');
    case 'startsWith':
      return like('', '%');
    case 'endsWith':
      return like('%', '');
    case 'hasEvery':
      return `${left} @> ${right(value)}`;
    case 'hasSome':
      return `${left} && ${right(value)}`;
    case 'bits': {
      const [mask, expected] = (value as bigint[]).map((bits) => sql.value({ ...column, kind: 'BigInt' }, bits));
      return `(COALESCE(${raw}, 0) & ${mask}) = ${expected}`;
    }
    case 'isEmpty':
      return `COALESCE(cardinality(${raw}), 0) ${value ? '=' : '>'} 0`;
  }
}
