import { areUnique } from '../../model/keys.js';
import type { Builder } from '../builder.js';
import { limitClause, selectList, type Window } from '../clauses.js';
import { equality, PLAIN_SCANS, type Point } from '../dialects/index-scans.js';
import { and, type Condition, whereClause } from '../filters/condition.js';
import type { Fit } from './index-fit.js';
import { atPoint, type Range, splitAtNulls } from './ranges.js';
import { hasNullsFirst, orderBy, sortItem, type SortKey } from './sort-keys.js';

/** The rows that a page is taken from. */
export interface Source {
  from: string;
  /** The condition besides the `held` points. It may leave out what is sure to hold at the `found` ones. */
  filter(found: readonly Point[]): Condition;
  /** A point for each of the fit's held columns. */
  held: readonly Point[];
  /** In reading order. */
  keys: readonly SortKey[];
  fit: Fit;
  /** What to select. The items are named `c0` and so on. */
  items: readonly string[];
}

/** A select that follows an index. */
interface Scan {
  range: Range;
  /** How many of the order's keys it sorts by. */
  sorted: number;
}

/**
 * Selects the first rows of some ranges, in order, with scans that each follow the index and stop early. Gives undefined
 * if that would take more than `mostScans`.
 *
 * One scan is not enough where the order and the index disagree. If they put NULLs at different ends, the NULLs get a
 * scan of their own. If they disagree about the ties of a key, as in "newest first, then by id", one scan finds the
 * rows that come before the page's last value, and the ties of that value are a range of their own.
 */
export function selectRanges(
  sql: Builder,
  source: Source,
  window: Window,
  ranges: readonly Range[],
  mostScans: () => number,
): string | undefined {
  return new RangeReader(sql, source, window).select(ranges, mostScans);
}

/** Gathers the parts of one select. */
class RangeReader {
  readonly #sql: Builder;
  readonly #source: Source;
  readonly #window: Window;
  /** The number of rows up to the end of the page. */
  readonly #count: number;
  /** The source's items, and then what the scans must give for their rows to be sorted again. */
  readonly #items: string[];
  readonly #named: string[] = [];

  constructor(sql: Builder, source: Source, window: Window) {
    this.#sql = sql;
    this.#source = source;
    this.#window = window;
    this.#count = window.limit + (window.offset ?? 0);
    this.#items = [...source.items];
  }

  select(ranges: readonly Range[], mostScans: () => number): string | undefined {
    const { keys, items } = this.#source;
    const [only, second] = ranges;
    const isOneScan = only && !second && this.#scanFor(only);
    if (isOneScan) return this.#select(isOneScan, this.#window);

    this.#items.push(...new Set(keys.flatMap(({ sql, raw }) => [sql, raw]).filter((item) => !items.includes(item))));
    const parts = ranges.flatMap((range) => this.#partsOf(range));
    if (parts.length === 0 || parts.length > mostScans()) return undefined;
    const union = parts.map((part) => `SELECT * FROM (${part}) AS part`).join(' UNION ALL ');
    const enough = this.#sql.dialect.scans.runsUnionsInTurn ? ` LIMIT ${this.#count}` : '';
    const head = this.#named.length > 0 ? `WITH ${this.#named.join(', ')} ` : '';
    const list = items.map((_, i) => `c${i}`).join(', ');
    return `${head}SELECT ${list} FROM (${union}${enough}) AS parts${this.#orderOfResults(keys)}${limitClause(this.#window)}`;
  }

  /** The place in the order of the first key that can differ within a range. */
  #firstFree({ points }: Range): number {
    const { keys, fit } = this.#source;
    const free = keys.findIndex(
      ({ term }, i) => i >= points.length && (i >= fit.depth || !fit.held.includes(term.column)),
    );
    return free === -1 ? keys.length : free;
  }

  #mayBeNull(range: Range, place: number): boolean {
    return this.#source.keys[place]!.nullable && !(range.bounds.length > 0 && place === range.points.length);
  }

  /** Whether a key is read against the direction of its column in the index. */
  #isBackward({ term, descending }: SortKey): boolean {
    return descending !== this.#source.fit.index.descending.includes(term.column);
  }

  /** The one scan that gives a range in order, if there is one. */
  #scanFor(range: Range): Scan | undefined {
    const { keys, fit, held } = this.#source;
    const { nullsAreLow, sortsTiesAlone } = this.#sql.dialect.scans;
    const first = this.#firstFree(range);
    const settled = [...held, ...range.points].flatMap(({ column, value }) => (value === null ? [] : column));
    for (const [place, key] of keys.slice(0, fit.depth).entries()) {
      const { column, path } = key.term;
      if (place < first || fit.held.includes(column)) continue;
      const mayBeNull = this.#mayBeNull(range, place);
      if (mayBeNull && hasNullsFirst(key) !== (key.descending !== nullsAreLow)) return undefined;
      if (this.#isBackward(key) !== this.#isBackward(keys[first]!)) return undefined;
      if (mayBeNull || path.length > 0) continue;
      settled.push(column);
      if (areUnique(settled)) return { range, sorted: place + 1 };
    }
    return sortsTiesAlone || first >= fit.depth || fit.depth === keys.length
      ? { range, sorted: keys.length }
      : undefined;
  }

  /** Selects that together hold the first rows of a range, each in order and after the one before. */
  #partsOf(range: Range): string[] {
    const { keys } = this.#source;
    const scan = this.#scanFor(range);
    if (scan) return [this.#select(scan)];
    const place = this.#firstFree(range);
    const key = keys[place]!;
    const start = this.#pastHeldKeys(range, place);
    if (this.#mayBeNull(start, place)) return splitAtNulls(start, key).flatMap((part) => this.#partsOf(part));

    const name = this.#sql.alias();
    this.#named.push(`${name} AS (${this.#select({ range: start, sorted: place + 1 })})`);
    const [value, byKey] = [this.#nameOf(key.raw), this.#orderOfResults([{ ...key, nullable: false }])];
    // It is NULL if the range has fewer rows than are wanted.
    const last = `(SELECT ${value} FROM ${name}${byKey} LIMIT 1 OFFSET ${this.#count - 1})`;
    const earlier = `SELECT * FROM ${name} WHERE (${value} = ${last}) IS NOT TRUE${this.#orderOfResults(keys)} LIMIT ${this.#count}`;
    // The last value is within the bounds. Given those too, MariaDB would scan all that they allow.
    return [earlier, ...this.#partsOf(atPoint({ ...start, bounds: [] }, key, last, true))];
  }

  /** The same range, with a point for each key before `place`. Those that it lacks are on held columns. */
  #pastHeldKeys(range: Range, place: number): Range {
    const { keys, held } = this.#source;
    return keys.slice(range.points.length, place).reduce((wider, key) => {
      const { value, isComputed } = held.find(({ column }) => column === key.term.column)!;
      return atPoint(wider, key, value, isComputed);
    }, range);
  }

  #nameOf(item: string): string {
    return `c${this.#items.indexOf(item)}`;
  }

  #orderOfResults(keys: readonly SortKey[]): string {
    return orderBy(keys.map((key) => sortItem(this.#sql, { ...key, sql: this.#nameOf(key.sql) })));
  }

  #select({ range, sorted }: Scan, window: Window = { limit: this.#count }): string {
    const { dialect } = this.#sql;
    const { from, held, keys, fit } = this.#source;
    const isHeld = ({ column }: Point): boolean => fit.held.includes(column);
    const points = [...held, ...range.points.filter((point) => !isHeld(point))];
    const first = this.#firstFree(range);
    // Past the keys that the index gives, the rows must be sorted, and any way to find them will do.
    const scans = points.length > 0 && first < fit.depth ? dialect.scans : PLAIN_SCANS;
    const { conditions, staysInOrder } = scans.pin(points);
    const onHeld = range.points.filter(
      (point) => isHeld(point) && !held.some((other) => equality(other) === equality(point)),
    );
    const filter = this.#source.filter(points.slice(held.length).filter(({ isComputed }) => isComputed));
    const where = whereClause(and([...conditions, ...onHeld.map(equality), ...range.bounds, ...range.rest, filter]));

    const isBackward = first < fit.depth && this.#isBackward(keys[first]!);
    const ofPoints = (staysInOrder ? points : []).map(({ column, sql }) =>
      dialect.sort(sql, isBackward !== fit.index.descending.includes(column)),
    );
    const ofKeys = keys.slice(first, sorted).flatMap((key, i) => {
      if (first + i >= fit.depth) return sortItem(this.#sql, key);
      return fit.held.includes(key.term.column) ? [] : dialect.sort(key.raw, key.descending);
    });
    const select = `SELECT ${selectList(this.#items)} FROM ${from}${where}${orderBy([...ofPoints, ...ofKeys])}`;
    // The database knows well enough how many rows are NULL.
    const hasValue = points.some(({ value }) => value !== null);
    return (hasValue ? scans.stoppingEarly(select, this.#count) : select) + limitClause(window);
  }
}
