import type { Cache, Data, UpdateResolver } from '@urql/exchange-graphcache';
import { isValues, itemsIn, type Values } from './description.js';

// What has been written to a cache, which urql itself does not tell.

/** The fields that were selected of each type, and what was selected inside each. */
export type Shape = Map<string, Map<string, Shape>>;

/** One object of a result. */
interface Arrival {
  /** Its fields as they came, by alias. */
  copy: Values;
  isRow: boolean;
  /** The values that have been written so far, by the cache's keys for their fields. */
  written: [fieldKey: string, value: unknown][];
  shape: Shape;
}

const arrivals = new WeakMap<object, Arrival>();

/** urql asks for an object's key just before it writes the object. */
export function noteArrival(data: Data, key: string | null): string | null {
  if (!arrivals.has(data)) {
    arrivals.set(data, { copy: { ...data }, isRow: key !== null, written: [], shape: new Map() });
  }
  return key;
}

interface Contents {
  /** The keys of its rows, which may have lost every link to them and still come back into use. */
  rows: Set<string>;
  /** What was last selected of each page. */
  shapes: Map<string, Shape>;
}

const contents = new WeakMap<Cache, Contents>();

export function contentsOf(cache: Cache): Contents {
  const known = contents.get(cache) ?? { rows: new Set<string>(), shapes: new Map<string, Shape>() };
  contents.set(cache, known);
  return known;
}

/** The keys of the objects and fields that each result has written. urql has one `info` for a result. */
const writtenKeys = new WeakMap<object, Set<string>>();

/** Gives what has been written since the last call. */
export function takeWritten(info: object): ReadonlySet<string> {
  const keys = writtenKeys.get(info) ?? new Set<string>();
  writtenKeys.delete(info);
  return keys;
}

function addToShape(shape: Shape, typeName: string, fieldKey: string, value: unknown): void {
  const fields = shape.get(typeName) ?? new Map<string, Shape>();
  const inner: Shape = fields.get(fieldKey) ?? new Map<string, Map<string, Shape>>();
  shape.set(typeName, fields.set(fieldKey, inner));
  for (const item of itemsIn(value).filter(isValues)) {
    for (const [key, own] of arrivals.get(item)?.written ?? []) addToShape(inner, String(item.__typename), key, own);
  }
}

const noteField: UpdateResolver = (parent, _, cache, info) => {
  const { parentKey, parentTypeName, parentFieldKey, fieldName } = info;
  const arrival = arrivals.get(parent);
  if (!arrival) return;
  const value = parent[fieldName];
  // For an updater, urql puts an aliased value under the field's own name, where another alias may have had one.
  if (fieldName in arrival.copy) (parent as Values)[fieldName] = arrival.copy[fieldName];
  else delete parent[fieldName];

  arrival.written.push([parentFieldKey, value]);
  writtenKeys.set(
    info,
    (writtenKeys.get(info) ?? new Set<string>()).add(parentKey).add(`${parentKey}.${parentFieldKey}`),
  );
  if (arrival.isRow) contentsOf(cache).rows.add(parentKey);
  else if (['edges', 'nodes', 'pageInfo'].includes(fieldName)) {
    addToShape(arrival.shape, parentTypeName, parentFieldKey, value);
    contentsOf(cache).shapes.set(parentKey, arrival.shape);
  }
};

/** An updater for every field of a type. */
export const NOTE_FIELDS = new Proxy<Record<string, UpdateResolver>>(
  {},
  { get: (_, name) => (typeof name === 'string' ? noteField : undefined) },
);
