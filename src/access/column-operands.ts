import { AnyNull, DbNull, Decimal, isObjectEnumValue, JsonNull } from '@prisma/client/runtime/client';
import { isPlainObject } from '../filter/prisma-where.js';
import { suggest } from '../model/suggest.js';
import type { Column } from '../model/types.js';
import { expected, type PlaceInRule, refuseAnswer, step } from './rule-problems.js';

// Checks the operators and values that a rule gives for one column.

type Operators = Readonly<Record<string, unknown>>;

export const ORDERED: readonly string[] = ['lt', 'lte', 'gt', 'gte'];
const TEXTUAL = ['contains', 'startsWith', 'endsWith', 'mode'];
const PATH_OPERATORS = [
  'equals',
  'not',
  ...ORDERED,
  'contains',
  'array_contains',
  'string_contains',
  'string_starts_with',
  'string_ends_with',
];
const ISO_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/;

function operatorsOf({ kind, list }: Column): string[] {
  if (list) return ['equals', 'has', 'hasSome', 'hasEvery', 'isEmpty'];
  if (kind === 'Json' || kind === 'Boolean') return ['equals', 'not'];
  const unordered = kind === 'Enum' || kind === 'Bytes';
  return ['equals', 'not', 'in', 'notIn', ...(unordered ? [] : ORDERED), ...(kind === 'String' ? TEXTUAL : [])];
}

export function checkColumnFilter(column: Column, filter: unknown, at: PlaceInRule): unknown {
  if (!isPlainObject(filter)) {
    return column.list || column.kind === 'Json'
      ? expected(at, 'a filter, such as { equals: … }', filter)
      : valueOrNull(column, filter, at);
  }
  if (column.kind === 'Json' && !column.list && 'path' in filter) return pathFilter(filter, at);
  const entries = Object.entries(filter).map(([name, value]) => {
    const known = operatorsOf(column);
    if (!known.includes(name)) {
      refuseAnswer(step(at, name), `is not a filter that rules can use on this column.${suggest(name, known)}`);
    }
    return [name, operand(column, name, value, step(at, name, name === 'not' || name === 'notIn'))] as const;
  });
  if (entries.every(([name]) => name === 'mode')) refuseAnswer(at, 'has no condition');
  return Object.fromEntries(entries);
}

/** Prisma takes a path as a list on PostgreSQL, and as text such as `$.a[0]` elsewhere. Both work here. */
function pathSteps(path: unknown, at: PlaceInRule): string[] {
  const STEP = /\.(\w+)|\."([^"\\]*)"|\[(\d+)\]/g;
  if (typeof path === 'string' && path.replace(STEP, '') === '$') {
    return [...path.matchAll(STEP)].map(([, plain, quoted, index]) => (plain ?? quoted ?? index)!);
  }
  if (!Array.isArray(path)) return expected(at, 'a list of keys, or text such as $.a.b', path);
  return Array.from(path, (key: unknown, i) => (typeof key === 'string' ? key : expected(step(at, i), 'text', key)));
}

function pathFilter({ path, ...filter }: Operators, at: PlaceInRule): Operators {
  const entries = Object.entries(filter).map(([name, value]) => {
    const here = step(at, name);
    if (!PATH_OPERATORS.includes(name)) {
      refuseAnswer(here, `is not a filter that rules can use on a path.${suggest(name, PATH_OPERATORS)}`);
    }
    if (name === 'equals' || name === 'not') return [name, jsonOperand(value, here)] as const;
    if (name.startsWith('string_') && typeof value !== 'string') expected(here, 'text', value);
    if (ORDERED.includes(name) && typeof value !== 'string' && typeof value !== 'number') {
      expected(here, 'text or a number', value);
    }
    return [name, json(value, here)] as const;
  });
  if (entries.length === 0) refuseAnswer(at, 'has no condition');
  return { path: pathSteps(path, step(at, 'path')), ...Object.fromEntries(entries) };
}

function operand(column: Column, operator: string, value: unknown, at: PlaceInRule): unknown {
  if (operator === 'mode') {
    return value === 'default' || value === 'insensitive' ? value : expected(at, 'default or insensitive', value);
  }
  if (operator === 'isEmpty') return typeof value === 'boolean' ? value : expected(at, 'a boolean', value);
  if (['in', 'notIn', 'hasSome', 'hasEvery'].includes(operator) || (column.list && operator === 'equals')) {
    return Array.isArray(value)
      ? Array.from(value, (item, i) => scalar(column, item, step(at, i)))
      : expected(at, 'a list', value);
  }
  if (column.kind === 'Json' && !column.list) return jsonOperand(value, at);
  if (operator === 'not') return checkColumnFilter(column, value, at);
  return (operator === 'equals' ? valueOrNull : scalar)(column, value, at);
}

/** Null in a required column would match every row if it were negated. */
function valueOrNull(column: Column, value: unknown, at: PlaceInRule): unknown {
  return value === null && (column.nullable || !at.negated) ? null : scalar(column, value, at);
}

/** The user's client may have a runtime of its own, whose three nulls are other objects than ours. */
function jsonOperand(value: unknown, at: PlaceInRule): unknown {
  const name =
    isObjectEnumValue(value) || (value instanceof Object && '_getNamespace' in value) ? value.constructor.name : '';
  const special = new Map<string, unknown>(Object.entries({ DbNull, JsonNull, AnyNull })).get(name);
  return special ?? (value === null ? expected(at, 'DbNull, JsonNull or AnyNull', value) : json(value, at));
}

function json(value: unknown, at: PlaceInRule): unknown {
  if (Array.isArray(value)) return Array.from(value, (item, i) => json(item, step(at, i)));
  if (isPlainObject(value)) {
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, json(item, step(at, key))]));
  }
  const simple = value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
  return simple ? value : expected(at, 'JSON', value);
}

function scalar(column: Column, value: unknown, at: PlaceInRule): unknown {
  if (column.kind === 'Json') return json(value, at);
  return fits(column, value) ? value : expected(at, `a value of type ${column.enum?.name ?? column.kind}`, value);
}

/** Whether Prisma Client would take the value for the column, or for an element of its list. */
export function fits(column: Column, value: unknown): boolean {
  const isText = (pattern: RegExp): boolean => typeof value === 'string' && pattern.test(value);
  switch (column.kind) {
    case 'String':
      return typeof value === 'string';
    case 'Boolean':
      return typeof value === 'boolean';
    case 'Int':
      return Number.isSafeInteger(value);
    case 'BigInt':
      return typeof value === 'bigint' || Number.isSafeInteger(value) || isText(/^-?\d{1,19}$/);
    case 'Float':
      return Number.isFinite(value);
    case 'Decimal':
      return Number.isFinite(value) || isText(/^-?\d+(\.\d+)?$/) || (Decimal.isDecimal(value) && value.isFinite());
    case 'Bytes':
      return value instanceof Uint8Array;
    case 'Enum':
      return column.enum!.values.some(({ name }) => name === value);
    default:
      return (value instanceof Date || isText(ISO_TIME)) && !Number.isNaN(new Date(value as string).getTime());
  }
}
