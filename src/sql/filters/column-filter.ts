import { AnyNull, DbNull, JsonNull } from '@prisma/client/runtime/client';
import type { Comparison, Sign } from '../../filter/filter.js';
import type { Builder } from '../builder.js';
import { isOutsideCharset } from '../charsets.js';
import { type Condition, or, SIGNS } from './condition.js';
import { likePattern } from './json-filter.js';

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
  const like = (before: string, after: string): string =>
    dialect.like(text, sql.bind(likePattern(before, value as string, after)), insensitive);

  if (isOutsideCharset(column, value)) {
    const sign = operator !== 'equals' && operator in SIGNS && SIGNS[operator as Sign];
    // No row has such text. Like any comparison, this one is NULL for a NULL.
    if (!sign) return `${raw} <> ${raw}`;
    return `CONVERT(${raw} USING utf8mb4) ${sign} CONVERT(${sql.bind(value as string)} USING utf8mb4)`;
  }

  switch (operator) {
    case 'equals':
      if (value === null || value === DbNull) return `${raw} IS NULL`;
      if (value === AnyNull) return or([equalTo(DbNull), equalTo(JsonNull)]);
      if (value === JsonNull) return dialect.jsonEquals(left, right({ toJSON: () => null }));
      return column.kind === 'Json' && !column.list
        ? dialect.jsonEquals(left, right(value))
        : `${left} = ${right(value)}`;
    case 'in': {
      const given = value as unknown[];
      const items = given.filter((item) => !isOutsideCharset(column, item));
      if (items.length <= 1) return equalTo(items[0] ?? given[0]);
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
