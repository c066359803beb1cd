import { AnyNull, DbNull, JsonNull } from '@prisma/client/runtime/client';
import type { JsonComparison } from '../../filter/filter.js';
import type { Column } from '../../model/types.js';
import type { Builder } from '../builder.js';
import { and, type Condition, or, render, SIGNS } from './condition.js';

export function likePattern(before: string, text: string, after: string): string {
  return before + text.replace(/[!%_]/g, '!$&') + after;
}

/** Where the path leads nowhere, the value is NULL. */
export function compileJsonComparison(
  sql: Builder,
  alias: string,
  { column, path, operator, value }: JsonComparison,
): Condition {
  const { dialect } = sql;
  const { json } = dialect;
  const at = json.at(sql.comparable(alias, column), path, sql.bind);
  const asJson = (item: unknown): string => sql.value(column, { toJSON: () => item });
  // A value of another type fails the test. The CASE keeps it from being cast.
  const ifType = (type: 'number' | 'string' | 'array', test: string): string =>
    `(CASE WHEN ${json.is(at, type)} THEN ${test} WHEN ${at} IS NOT NULL THEN 1 = 0 END)`;
  const like = (before: string, after: string): string =>
    ifType('string', dialect.like(json.text(at), sql.bind(likePattern(before, value as string, after)), false));

  switch (operator) {
    case 'array_contains':
      return ifType('array', render(and([value].flat().map((item) => json.listHas(at, asJson(item))))));
    case 'string_contains':
      return like('%', '%');
    case 'string_starts_with':
      return like('', '%');
    case 'string_ends_with':
      return like('%', '');
  }
  if (typeof value === 'number') {
    return ifType('number', `${json.number(at)} ${SIGNS[operator]} ${sql.value({ kind: 'Float' } as Column, value)}`);
  }
  if (typeof value === 'string' && operator !== 'equals') {
    return ifType('string', `${json.text(at)} ${SIGNS[operator]} ${sql.bind(value)}`);
  }
  if (value === DbNull) return `${at} IS NULL`;
  if (value === null || value === AnyNull) return or([`${at} IS NULL`, dialect.jsonEquals(column, at, asJson(null))]);
  return dialect.jsonEquals(column, at, asJson(value === JsonNull ? null : value));
}

/** A step that PostgreSQL may take as an index into a list. */
const MAY_BE_INDEX = /^\s*[+-]?\d+\s*$/;

/** Whether the values that equal this one are all spelled alike in JSON. A float may have more digits than show. */
function isExact(value: unknown): boolean {
  if (typeof value === 'number') return Number.isSafeInteger(value);
  return value !== null && value !== DbNull && value !== JsonNull && value !== AnyNull;
}

/** A condition that holds wherever the comparison does, and that an index on the whole column can answer. */
export function containment(sql: Builder, alias: string, { column, path, operator, value }: JsonComparison): Condition {
  const { contains } = sql.dialect.json;
  const sought = operator === 'array_contains' ? [value].flat() : operator === 'equals' ? value : null;
  if (!contains || !isExact(sought) || path.some((step) => MAY_BE_INDEX.test(step))) return undefined;
  const text = path.reduceRight((inner, step) => `{${JSON.stringify(step)}:${inner}}`, JSON.stringify(sought));
  return contains(sql.comparable(alias, column.maskOf ?? column), text, sql.bind);
}
