import DataLoader from 'dataloader';
import type { Session } from '../database/types.js';
import type { Filter } from '../filter/filter.js';
import { isSameFilter } from '../filter/inspect.js';
import type { Column, Row } from '../model/types.js';
import type { Compiler, Statement } from '../sql/builder.js';
import { fingerprint, valuesOf } from '../sql/codec.js';
import type { Collection } from '../sql/collection.js';
import { decoderFor } from '../sql/decoders.js';
import type { SelectQuery } from '../sql/statements/select.js';
import type { Budget } from './budget.js';
import type { TimeForms } from './search/time-forms.js';

/** How a request looks for rows. */
export interface Search {
  /** How many keys of related rows may be read ahead of a statement. */
  mostKeys: number;
  /** Set on SQLite. */
  times?: TimeForms;
  /** Set if the request changes nothing, so that what is read ahead of one statement holds for the others. */
  answers?: Map<string, Promise<unknown[][]>>;
}

export interface Searcher extends Compiler {
  session: Session;
  search: Search;
}

/** What reads need of a request. */
export interface Reader extends Searcher {
  budget: Budget;
}

/** Runs a statement that prepares for another, and only once in a request that changes nothing. */
export function queryOnce({ session, search: { answers } }: Searcher, statement: Statement): Promise<unknown[][]> {
  if (!answers) return session.query(statement);
  const id = JSON.stringify([statement.text, statement.values]);
  if (!answers.has(id)) answers.set(id, session.query(statement));
  return answers.get(id)!;
}

/** Makes the function that turns a result row into an object. A value that may have been cut is left undefined. */
export function rowDecoder(columns: readonly Column[], cut?: SelectQuery['cut']): (wire: readonly unknown[]) => Row {
  const decoders = columns.map((column) => {
    const decode = decoderFor(column);
    if (!cut?.columns.includes(column)) return decode;
    return (wire: unknown) => (typeof wire === 'string' && wire.length >= cut.cutAt ? undefined : decode(wire));
  });
  return (wire) => {
    const row: Row = {};
    for (let i = 0; i < columns.length; i++) row[columns[i]!.name] = decoders[i]!(wire[i]);
    return row;
  };
}

/**
 * Batches loads by parent. `load` gets each distinct key once, and `finish` sees each parent's result.
 * Nothing is cached between batches, so a read after a write is never stale.
 */
export function parentLoader<T>(
  key: readonly Column[],
  load: (keys: unknown[][]) => Promise<readonly T[]>,
  finish?: (results: readonly T[]) => void,
): DataLoader<Row, T> {
  return new DataLoader<Row, T>(
    async (parents) => {
      const keys: unknown[][] = [];
      const known = new Map<unknown, number>();
      const places = parents.map((parent) => {
        const id = fingerprint(key, parent);
        let place = known.get(id);
        if (place === undefined) known.set(id, (place = keys.push(valuesOf(key, parent)) - 1));
        return place;
      });
      const distinct = await load(keys);
      const results = keys.length === parents.length ? distinct : places.map((place) => distinct[place]!);
      finish?.(results);
      return results;
    },
    { cache: false },
  );
}

/** A statement has a branch for each filter, and databases bound their number. */
const MOST_FILTERS = 100;

/** Like `parentLoader`, for parents that are each a `where`. */
function filterLoader<T>(
  load: (filters: unknown[][]) => Promise<readonly T[]>,
  finish?: (results: readonly T[]) => void,
): DataLoader<Row, T> {
  return new DataLoader<Row, T>(
    async (filters) => {
      const distinct: Row[] = [];
      const places = filters.map((filter) => {
        const known = distinct.findIndex((other) => isSameFilter(other as Filter, filter as Filter));
        return known === -1 ? distinct.push(filter) - 1 : known;
      });
      const loaded = await load(distinct.map((filter) => [filter]));
      const results = places.map((place) => loaded[place]!);
      finish?.(results);
      return results;
    },
    { cache: false, maxBatchSize: MOST_FILTERS },
  );
}

/** Batches the reads of a collection, whatever its parents are. A whole table has none. */
export function collectionLoader<T>(
  { toLinks, byFilter }: Collection,
  read: (parents?: unknown[][]) => Promise<readonly T[]>,
  finish?: (results: readonly T[]) => void,
): (parent: Row) => Promise<T> {
  if (!toLinks && !byFilter) return () => read().then((results) => (finish?.(results), results[0]!));
  const loader = toLinks ? parentLoader(toLinks.from, read, finish) : filterLoader(read, finish);
  return (parent) => loader.load(parent);
}
