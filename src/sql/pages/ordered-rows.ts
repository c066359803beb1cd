import { ALL_ROWS, allOf, type Filter } from '../../filter/filter.js';
import { isIndexed, isInSomeIndex } from '../../model/indexes.js';
import { takesArguments } from '../../model/mappings/computed.js';
import type { OrderTerm } from '../../model/types.js';
import type { Builder } from '../builder.js';
import { limitClause, selectList, type Window } from '../clauses.js';
import { type Collection } from '../collection.js';
import type { Point } from '../dialects/index-scans.js';
import { and, type Condition, evaluatedIf, render, whereClause } from '../filters/condition.js';
import { From } from '../from.js';
import { isHistory, sinceRowBegan, startMarkedBy } from '../history.js';
import { bestFit, type Fit } from './index-fit.js';
import { selectRanges } from './range-reader.js';
import { type Cursors, rangesBetween } from './ranges.js';
import { beyond, orderClause, reversed, type SortKey, sortKeys } from './sort-keys.js';

/** The key of one parent, in SQL. */
export interface Parent {
  values: string[];
  /** Set if the values come from a batch, and are not parameters. */
  isComputed?: boolean;
}

export interface Reading extends Window, Cursors {
  /** What to select. The items are named `c0` and so on. */
  items: readonly string[];
  parent?: Parent;
  /** How many selects like this one the statement has. */
  copies?: number;
}

/** Each scan repeats the filter, and a statement can have only so many parameters. */
const MOST_SCANS = 24;
const MOST_PARAMETERS = 20_000;
/** Room in each scan for the values of its parent and its cursors. */
const CURSOR_PARAMETERS = 50;

/** A collection's rows in some order. */
export class OrderedRows {
  readonly from: From;
  /** In reading order. */
  readonly keys: readonly SortKey[];
  /** Set if one of the schema's indexes gives the start of the order. */
  readonly fit?: Fit;
  readonly #sql: Builder;
  readonly #collection: Collection;

  constructor(sql: Builder, collection: Collection, order: readonly OrderTerm[], backward = false) {
    this.#sql = sql;
    this.#collection = collection;
    const from = (this.from = new From(sql, collection));
    const [first] = order;
    const { toLinks, walk } = collection;
    const parentColumns = toLinks?.to ?? [];
    const mayFit =
      !!first &&
      !walk &&
      !order.some(({ column }) => takesArguments(column)) &&
      (isInSomeIndex(first.column) || (first.path.length === 0 && sql.couldHaveIndex(from.alias, first.column))) &&
      !from.isByKey() &&
      parentColumns.every((column) => from.comparesAsStored(column)) &&
      (first.path.length === 0 || (!toLinks && isIndexed([first.column]) && from.leadWith(first.path)));
    const keys = sortKeys(sql, from, order);
    this.keys = backward ? reversed(keys) : keys;
    if (mayFit) {
      const fixed = [...parentColumns, ...from.equalities().map(({ column }) => column)];
      this.fit = bestFit(this.keys, fixed, parentColumns);
    }
  }

  /** The collection's condition, for the rows between two cursors. */
  between({ start, stop }: Cursors): Condition {
    const [sql, keys] = [this.#sql, this.keys];
    const own = this.from.condition();
    const bounds = [start && beyond(sql, keys, start), stop && beyond(sql, reversed(keys), stop)];
    // As in a filter, a computed field with arguments must not see a hidden row.
    return and([
      own,
      ...bounds.map((bound) =>
        keys.some(({ term }) => takesArguments(term.column)) ? evaluatedIf(own, bound) : bound,
      ),
    ]);
  }

  /** Selects some rows in order, as ranges of an index where one fits. */
  select(reading: Reading): string {
    return (this.fit && reading.limit > 0 && this.#selectRanges(this.fit, reading)) || this.selectPlainly(reading);
  }

  /** Selects some rows in order, and leaves to the database how. */
  selectPlainly(reading: Reading): string {
    const { from, keys } = this;
    const { items, parent } = reading;
    const filter = whereClause(and([parent && from.belongsTo(parent), this.between(reading)]));
    return `SELECT ${selectList(items)} FROM ${from.render()}${filter}${orderClause(this.#sql, keys)}${limitClause(reading)}`;
  }

  /** In a history: the condition for the parent's own entries. For the newest ones, no older entry need be looked at. */
  #historyCondition(parent: Parent, { limit, offset = 0, start }: Reading): Condition {
    const sql = this.#sql;
    const { table, toLinks, where, withEarlierRows } = this.#collection;
    if (withEarlierRows || !isHistory(toLinks)) return undefined;
    const [{ term, descending }] = this.keys as [SortKey];
    const isNewest =
      term.column === table.identity[0] && descending && !start && allOf(where, sql.guard(table, toLinks)) === ALL_ROWS;
    const all = isNewest && new OrderedRows(sql, { table, toLinks, withEarlierRows: true }, [{ ...term, descending }]);
    const starts = all
      ? all.select({ items: [startMarkedBy(sql, toLinks, all.from.alias)], parent, limit: offset + limit })
      : undefined;
    return sinceRowBegan(sql, toLinks, this.from.alias, parent.values, starts);
  }

  #selectRanges(fit: Fit, reading: Reading): string | undefined {
    const [sql, { from, keys }] = [this.#sql, this];
    const { items, parent, copies = 1 } = reading;
    const parentColumns = this.#collection.toLinks?.to ?? [];
    const equalities = from.equalities();
    const tests = fit.held.flatMap((held) =>
      parentColumns.includes(held) ? [] : equalities.find(({ column }) => column === held)!,
    );
    const held = fit.held.map((column): Point => {
      const own = { column, sql: sql.column(from.alias, column) };
      const test = tests.find((other) => other.column === column);
      if (test) return { ...own, value: test.value === null ? null : sql.value(column, test.value) };
      return { ...own, value: parent!.values[parentColumns.indexOf(column)]!, isComputed: parent!.isComputed };
    });
    const inHistory = parent && this.#historyCondition(parent, reading);
    const conditionWithout = (more: readonly Filter[]): Condition =>
      and([inHistory, from.condition([...tests, ...more])]);
    const usual = conditionWithout([]);
    const filter = (found: readonly Point[]): Condition => {
      const implied = found.flatMap((point) => from.boundsOn(point.sql));
      return implied.length > 0 ? conditionWithout(implied) : usual;
    };
    const source = { from: from.render(), filter, held, keys, fit, items };

    const mostScans = (): number => {
      const repeated = [source.from, render(usual), ...items, ...keys.map((key) => key.sql)].join();
      return Math.min(MOST_SCANS, MOST_PARAMETERS / copies / (sql.parametersIn(repeated) + CURSOR_PARAMETERS));
    };
    return selectRanges(sql, source, reading, rangesBetween(sql, keys, fit.depth, reading), mostScans);
  }
}
