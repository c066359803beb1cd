import type { FieldMergeFunction, FieldPolicy, InMemoryCache, InMemoryCacheConfig, TypePolicy } from '@apollo/client';
import { timelineOf } from './apollo-late-answers.js';
import { type Page, pageKey, pageReader, sortedText, stamped } from './apollo-pages.js';
import { asCached, combined, isInline, Pruner, refIn } from './apollo-values.js';
import { type Change, changesOfEvent, changesOfMutation, type PayloadReader } from './changes.js';
import { type Description, isValues, type TypeDescription, typesByName, type Values } from './description.js';
import { ANY_ROWS, type Cached, Staleness } from './staleness.js';

type Key = TypePolicy['keyFields'];

/** Apollo's own rule is right for a key named `id`. A row that is selected without its key is stored in its parent. */
export const by = (...fields: string[]): Key =>
  fields.join() === 'id' ? undefined : (row) => fields.every((field) => row[field] !== undefined) && fields;
export const embedded = false as Key;

/** One field of a mutation, or an event. */
interface Call {
  changes(payload: PayloadReader): Change[];
  payload?: unknown;
}

/** The calls in each result that is being written. Apollo makes one object of variables for each write. */
const callsInWrite = new WeakMap<object, Map<unknown, Call>>();

/** What came in for each value that was then merged with an older one. */
const beforeMerge = new WeakMap<object, unknown>();

/** A row without a key may be another than the one that was there, so merges inside it are undone. */
function unmerged(value: unknown): unknown {
  if (!isInline(value)) return value;
  return (
    beforeMerge.get(value) ?? Object.fromEntries(Object.entries(value).map(([name, own]) => [name, unmerged(own)]))
  );
}

/** An optimistic answer is written into a layer, which has a parent. Nothing is stale until the real one comes. */
function isOptimistic(cache: InMemoryCache): boolean {
  return 'parent' in (cache as unknown as { data: object }).data;
}

function holdsRows(value: unknown): boolean {
  return isValues(value) && Object.values(value).some((own) => typeof own === 'object' && own !== null);
}

/** Removes each cached field that may have changed, unless `write` has just brought it. */
function evictStale(
  cache: InMemoryCache,
  types: Map<string, TypeDescription>,
  changes: readonly Change[],
  rows: Record<string, Values | undefined>,
  write?: object,
): void {
  const written = new Map<string, Set<string>>();
  const writtenOf = (id: string): Set<string> => {
    const names = written.get(id) ?? new Set<string>();
    const note = (value: unknown, { storeFieldName, storage }: { storeFieldName: string; storage: Values }): never => {
      if (storage.write === write) names.add(storeFieldName);
      return value as never;
    };
    if (!written.has(id) && write) cache.modify({ id, fields: note, broadcast: false });
    return written.set(id, names) && names;
  };
  const rowAt = (id: string): Cached | undefined => rows[id] && asCached(rows[id], () => writtenOf(id).size > 0);
  const pruner = new Pruner(new Staleness(types, changes), rowAt);

  for (const [id, row = {}] of Object.entries(rows)) {
    const owner = rowAt(id);
    if (!owner || !types.has(owner.typeName)) continue;
    const scope = pruner.staleness.scopeOf(owner, ANY_ROWS);
    const pruned = Object.entries(row)
      .map(([name, value]) => [name, pruner.field(owner, scope, name, value)] as const)
      .filter(([name, kept]) => kept !== row[name] && !writtenOf(id).has(name));
    if (pruned.length === 0) continue;
    const kept = new Map(pruned);
    cache.modify({
      id,
      fields: (value, { storeFieldName: name, DELETE }) =>
        (kept.has(name) ? (kept.get(name) ?? DELETE) : value) as never,
      broadcast: false,
    });
  }
}

function finishCalls(
  cache: InMemoryCache,
  types: Map<string, TypeDescription>,
  calls: readonly Call[],
  write: object,
): void {
  const rows = cache.extract() as Record<string, Values | undefined>;
  const changes = calls.flatMap(({ changes: of, payload }) =>
    of((field) => (isValues(payload) ? (rows[refIn(payload[field]) ?? ''] ?? payload[field]) : undefined)),
  );
  timelineOf(cache).add(changes);
  // An earlier field's payload shows the state before the later ones.
  const isCurrent = !calls.slice(0, -1).some(({ payload }) => holdsRows(payload));
  evictStale(cache, types, changes, rows, isCurrent ? write : undefined);
}

const lateChanges = new WeakMap<object, Set<Change>>();

/** Waits until Apollo has handed the answer to its query, which otherwise would not see the fields go. */
function evictLateAnswer(cache: InMemoryCache, types: Map<string, TypeDescription>, changes: readonly Change[]): void {
  if (changes.length === 0) return;
  const waiting = lateChanges.get(cache);
  const all = waiting ?? new Set<Change>();
  changes.forEach((change) => all.add(change));
  if (waiting) return;
  lateChanges.set(cache, all);
  setTimeout(() => {
    lateChanges.delete(cache);
    cache.batch({ update: () => evictStale(cache, types, Array.from(all), cache.extract()) });
  });
}

function responseKey(
  field: { alias?: { value: string }; name: { value: string } } | null | undefined,
): string | undefined {
  return (field?.alias ?? field?.name)?.value;
}

/** Its key is made before any row of the result is merged, and it is itself merged after all of them. */
function callPolicy(
  types: Map<string, TypeDescription>,
  changesOf: (args: Values, payload: PayloadReader) => Change[],
): FieldPolicy<unknown> {
  return {
    keyArgs(args, { field, variables = {} }) {
      const calls = callsInWrite.get(variables) ?? new Map<unknown, Call>();
      if (!calls.has(responseKey(field))) {
        calls.set(responseKey(field), { changes: (payload) => changesOf(args ?? {}, payload) });
      }
      callsInWrite.set(variables, calls);
      // Two calls with the same arguments have payloads of their own.
      return JSON.stringify({ ...args, '@alias': field?.alias?.value });
    },
    merge(_, payload, { cache, field, variables = {} }) {
      const calls = callsInWrite.get(variables);
      const all = Array.from(calls?.values() ?? []);
      const call = calls?.get(responseKey(field));
      if (call) call.payload = payload;
      if (call && call === all[all.length - 1] && !isOptimistic(cache)) finishCalls(cache, types, all, variables);
      return payload;
    },
  };
}

/** Notes that a field came with this write, and keeps of its old value what is not stale. */
function fieldMerger(
  types: Map<string, TypeDescription>,
  typeName: string,
  isPage: boolean,
  isPart: (typeName: string) => boolean,
): FieldMergeFunction<unknown> {
  const pruners = new WeakMap<object, Pruner>();
  return (existing, given, { args, cache, field, storage, storeFieldName, variables = {} }) => {
    const calls = callsInWrite.get(variables);
    if (calls) storage.write = variables;
    else evictLateAnswer(cache, types, timelineOf(cache).takeChangesSinceMiss(storage));
    if (!field?.selectionSet || !isInline(given)) return given;

    let kept = existing;
    if (calls && existing && !isOptimistic(cache)) {
      const changes = (): Change[] => Array.from(calls.values()).flatMap((call) => call.changes(() => undefined));
      const pruner = pruners.get(variables) ?? new Pruner(new Staleness(types, changes()), () => undefined);
      pruners.set(variables, pruner);
      kept = pruner.field(
        asCached({ __typename: typeName }, () => true),
        ANY_ROWS,
        storeFieldName,
        existing,
      );
    }
    const incoming = isPage
      ? stamped(unmerged(given) as Page, args, kept as Page | undefined)
      : (unmerged(given) as Values);
    const merged = combined(kept, incoming, isPart) as Values;
    if (merged !== incoming) beforeMerge.set(merged, incoming);
    return merged;
  };
}

/** Apollo leaves the arguments out of the key of a field that has both `read` and `merge`, unless it is told. */
const argumentsKey: FieldPolicy['keyArgs'] = (args) =>
  args && Object.keys(args).length > 0 ? sortedText(args) : false;

export function configOf(
  description: Description,
  keys: Record<string, Key>,
  possibleTypes: Record<string, string[]>,
): InMemoryCacheConfig {
  const types = typesByName(description);
  const isPart = (typeName: string): boolean => keys[typeName] === embedded && !types.get(typeName)?.key;
  const policiesOf = (
    names: string[],
    policy: (name: string) => FieldPolicy<never> | FieldPolicy<unknown>,
  ): TypePolicy['fields'] => Object.fromEntries(names.map((name) => [name, policy(name) as FieldPolicy]));

  const typePolicies: Record<string, TypePolicy> = {};
  for (const [name, keyFields] of Object.entries(keys)) typePolicies[name] = { keyFields };
  types.forEach(({ key, columns = [], fields }, typeName) => {
    if (!key && typeName !== 'Query') return;
    const names = [...(key ?? []), ...columns, ...Object.keys(fields).filter((name) => !fields[name]?.isForeign)];
    const policy = (name: string): FieldPolicy<unknown> => {
      const paged = fields[name]?.paged;
      const merge = fieldMerger(types, typeName, !!paged, isPart);
      const readPage = paged && (pageReader(paged === 'repeats') as FieldPolicy<unknown>['read']);
      return {
        merge,
        keyArgs: paged ? pageKey : argumentsKey,
        read(existing, options) {
          if (existing === undefined && options.field) timelineOf(options.cache).noteMiss(options.storage);
          return readPage ? readPage(existing, options) : existing;
        },
      };
    };
    typePolicies[typeName] = { ...typePolicies[typeName], fields: policiesOf(names, policy) };
  });
  for (const [root, calls, changesOf] of [
    ['Mutation', description.mutations, changesOfMutation],
    ['Subscription', description.events, changesOfEvent],
  ] as const) {
    const policy = (name: string): FieldPolicy<unknown> =>
      callPolicy(types, (args, payload) => changesOf(description, name, args, payload));
    typePolicies[root] = { fields: policiesOf(Object.keys(calls), policy) };
  }
  return { possibleTypes, typePolicies };
}
