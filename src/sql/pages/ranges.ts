import type { Builder } from '../builder.js';
import { equality, type Point } from '../dialects/index-scans.js';
import type { Condition } from '../filters/condition.js';
import { beyond, hasNullsFirst, pastValue, reversed, type SortKey, valueIn } from './sort-keys.js';

/** A stretch of an order, whose rows lie together in an index. */
export interface Range {
  /** The one value of each of the order's first keys. */
  points: readonly Point[];
  /** The conditions on the key after those. No NULL meets any. */
  bounds: readonly Condition[];
  /** What else its rows meet. */
  rest: readonly Condition[];
}

const WHOLE_ORDER: Range = { points: [], bounds: [], rest: [] };

/** The part of a range in which its next key has one value. */
export function atPoint(range: Range, { term, raw }: SortKey, value: string | null, isComputed?: boolean): Range {
  const point = { column: term.column, sql: raw, value, isComputed };
  return { points: [...range.points, point], bounds: [], rest: [...range.rest, ...range.bounds] };
}

function within(range: Range, bound: Condition): Range {
  return { ...range, bounds: [...range.bounds, bound] };
}

/** The rows of a range whose next key is NULL, and the others, in the key's order. */
export function splitAtNulls(range: Range, key: SortKey): Range[] {
  const parts = [atPoint(range, key, null), within(range, `${key.raw} IS NOT NULL`)];
  return hasNullsFirst(key) ? parts : parts.reverse();
}

/** The rows of a range that sort after a cursor, as ranges in that order. The index gives `depth` keys. */
function rangesAfter(
  sql: Builder,
  keys: readonly SortKey[],
  depth: number,
  cursor: readonly unknown[],
  range = WHOLE_ORDER,
): Range[] {
  const level = range.points.length;
  const [key, value] = [keys[level], cursor[level]];
  if (!key) return [];
  if (level === depth) return [{ ...range, rest: [beyond(sql, keys.slice(level), cursor.slice(level))] }];

  const tied = atPoint(range, key, value === null ? null : valueIn(sql, key, value));
  const ties = rangesAfter(sql, keys, depth, cursor, tied);
  if (value === null) return hasNullsFirst(key) ? [...ties, within(range, `${key.raw} IS NOT NULL`)] : ties;
  const nulls = key.nullable && !hasNullsFirst(key) ? [atPoint(range, key, null)] : [];
  return [...ties, within(range, pastValue(sql, key, value)), ...nulls];
}

/** Only the database can compare two values, so an overlap may turn out to be empty. */
function overlap(a: Range, b: Range): Range {
  const [more, fewer] = a.points.length >= b.points.length ? [a, b] : [b, a];
  const isSameKey = fewer.points.length === more.points.length;
  return {
    points: more.points,
    bounds: [...more.bounds, ...(isSameKey ? fewer.bounds : [])],
    rest: [...more.rest, ...fewer.rest, ...fewer.points.map(equality), ...(isSameKey ? [] : fewer.bounds)],
  };
}

export interface Cursors {
  /** The sort values of the row after which reading starts, and of the row before which it stops. */
  start?: readonly unknown[];
  stop?: readonly unknown[];
}

/** The rows between two cursors, as ranges in reading order. */
export function rangesBetween(
  sql: Builder,
  keys: readonly SortKey[],
  depth: number,
  { start, stop }: Cursors,
): Range[] {
  const fromStart = start ? rangesAfter(sql, keys, depth, start) : [WHOLE_ORDER];
  const toStop = stop ? rangesAfter(sql, reversed(keys), depth, stop).reverse() : [WHOLE_ORDER];
  return fromStart
    .flatMap((a) => toStop.map((b) => overlap(a, b)))
    .filter(({ bounds, rest }) => ![...bounds, ...rest].includes(false));
}
