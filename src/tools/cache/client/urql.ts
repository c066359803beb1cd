import type { Cache, CacheExchangeOpts, KeyGenerator, UpdateResolver } from '@urql/exchange-graphcache';
import { type Change, changesOfEvent, changesOfMutation, type PayloadReader } from './changes.js';
import { type Description, isValues, itemsIn, type TypeDescription, typesByName, type Values } from './description.js';
import { ANY_ROWS, type Cached, type Scope, Staleness } from './staleness.js';
import { pageResolver } from './urql-pages.js';
import { contentsOf, NOTE_FIELDS, noteArrival, takeWritten } from './urql-writes.js';

/** A row that is selected without its key is stored in its parent. */
export const by =
  (...fields: string[]): KeyGenerator =>
  (data) =>
    noteArrival(
      data,
      fields.every((field) => data[field] !== undefined)
        ? fields.map((field) => JSON.stringify(data[field])).join()
        : null,
    );
export const embedded: KeyGenerator = (data) => noteArrival(data, null);
const byUrqlsRule: KeyGenerator = (data) => noteArrival(data, String(data.id ?? data._id ?? '') || null);

/** Invalidates each cached field that may have changed, and that the payload has not brought. */
function invalidateStale(
  cache: Cache,
  types: Map<string, TypeDescription>,
  changes: Change[],
  written: ReadonlySet<string>,
): void {
  const staleness = new Staleness(types, changes);
  const { rows, shapes } = contentsOf(cache);
  const stale: [key: string, fieldKey: string][] = [];
  const cachedAt = (key: unknown): Cached | undefined => {
    if (typeof key !== 'string') return undefined;
    const typeName = key === 'Query' ? key : cache.resolve(key, '__typename');
    if (typeof typeName !== 'string') return undefined;
    return { typeName, valueOf: (field) => cache.resolve(key, field), isInPayload: () => written.has(key) };
  };

  /** With no scope, the object is inside a stale field. Gives whether there is such an object. */
  function visit(key: string, inherited: Scope | undefined): boolean {
    const object = cachedAt(key);
    if (!object) return false;
    const scope = inherited && staleness.scopeOf(object, inherited);
    for (const { fieldName, fieldKey, arguments: args } of cache.inspectFields(key)) {
      const value = cache.resolve(key, fieldKey);
      if (value === undefined || fieldName === '__typename') continue;
      const inner = scope && staleness.judge(object, scope, fieldName, args ?? {}, () => cachedAt(value));
      const path = `${key}.${fieldKey}`;
      if (!inner && !written.has(path)) stale.push([key, fieldKey]);
      if (types.get(object.typeName)?.columns?.includes(fieldName)) continue;

      // An object without a key is stored under its path, and stays there when the field no longer leads to it.
      const items = itemsIn(value);
      visit(path, inner);
      for (let i = 0; visit(`${path}.${i}`, inner) || i < items.length; i++) {
        // The rows of a cache that was loaded from storage have not been noted.
        const item = items[i];
        if (typeof item === 'string' && !item.startsWith(path) && cachedAt(item)) rows.add(item);
      }
    }
    return true;
  }

  visit('Query', ANY_ROWS);
  rows.forEach((key) => visit(key, ANY_ROWS) || rows.delete(key));
  for (const [key, fieldKey] of stale) cache.invalidate(key, fieldKey);
  shapes.forEach((_, page) => cachedAt(page) ?? shapes.delete(page));
}

const callsInResult = new WeakMap<object, Map<string, Change[]>>();

export function configOf(
  description: Description,
  ownKeys: Record<string, KeyGenerator>,
  possibleTypes: Record<string, string[]>,
): CacheExchangeOpts {
  const types = typesByName(description);
  const keys = { ...ownKeys };
  const resolvers: NonNullable<CacheExchangeOpts['resolvers']> = {};
  types.forEach(({ key, fields }, typeName) => {
    if (key && !(typeName in possibleTypes)) keys[typeName] ??= byUrqlsRule;
    const paged = Object.entries(fields).filter(([, field]) => field.paged);
    if (paged.length === 0 || typeName in possibleTypes) return;
    resolvers[typeName] = Object.fromEntries(
      paged.map(([name, field]) => [name, pageResolver(field.paged === 'repeats')]),
    );
  });

  const updaters = (fields: object, changesOf: typeof changesOfEvent): Record<string, UpdateResolver> => {
    const update: UpdateResolver = (result, args, cache, info) => {
      const payload = result[info.fieldName];
      const read: PayloadReader = (field) => (isValues(payload) ? payload[field] : undefined);
      const written = takeWritten(info);
      if (info.optimistic) return;
      const calls = callsInResult.get(info) ?? new Map<string, Change[]>();
      // A field that a document repeats ran at its first place, so its payload is older than the calls in between.
      const isRepeated = calls.has(info.parentFieldKey);
      const changes = changesOf(description, info.fieldName, args as Values, read);
      const all = isRepeated ? Array.from(calls.values()).flat().concat(changes) : changes;
      callsInResult.set(info, calls.set(info.parentFieldKey, changes));
      invalidateStale(cache, types, all, isRepeated ? new Set() : written);
    };
    return Object.fromEntries(Object.keys(fields).map((name) => [name, update]));
  };
  const updates = {
    ...Object.fromEntries(Object.keys(keys).map((typeName) => [typeName, NOTE_FIELDS])),
    Mutation: updaters(description.mutations, changesOfMutation),
    Subscription: updaters(description.events, changesOfEvent),
  };
  return { keys, resolvers, updates, possibleTypes };
}
