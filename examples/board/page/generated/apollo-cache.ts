// Made by `edgewright schema --cache`. Make it again when the schema or its access rules change.
/* eslint-disable */
import type { FieldMergeFunction, FieldPolicy, InMemoryCache, InMemoryCacheConfig, Reference, TypePolicy } from '@apollo/client';

// What a cache knows of the server's tables. Columns go by their GraphQL names.

/**
 * Some facts of a table: the names of columns, `+` for rows that come, `-` for rows that go, and `?` for rows that the
 * caller starts or ceases to see. `*` is any fact, and the table `*` is any table.
 */
interface Facts {
  table: string;
  facts: string[];
  /** Which rows: the same as at hand, or those whose columns have the values named here. Left out, it is all. */
  by?: 'row' | Record<string, string>;
}

interface FieldDescription {
  /** The first one says which rows the objects inside the field's value are about. */
  reads: Facts[];
  /** For a field that gives one row or null: the facts of that row which decide whether it does. */
  finds?: Facts[];
  /** Set on a connection that takes `search`: what a search of it reads. */
  searches?: Facts[];
  /** The type whose members its `where`, its `orderBy` and its nested data name. */
  to?: string;
  /** Set on a connection. With `repeats`, it can have one node twice. */
  paged?: 'distinct' | 'repeats';
  /** Set if its value is an object of the user's own. */
  isForeign?: boolean;
  /** What data for it changes, besides the rows that it creates and updates. */
  writes?: Facts[];
  /** For a collection: the names that its entries have for the member and its `orCreate`. */
  entry?: { member: string; orCreate: string; holdsLinks?: boolean };
}

interface TypeDescription {
  table: string;
  /** Set if its objects are rows: the fields that identify one. */
  key?: string[];
  variants?: string[];
  /** The fields that are simply columns. */
  columns?: string[];
  /** The columns that the server sets in each update, and those whose given values it may replace in a create. */
  stamps?: string[];
  filled?: string[];
  /** Set if a deleted row can still be read. */
  keepsDeleted?: boolean;
  fields: Record<string, FieldDescription>;
}

/** What follows from a change to a table. */
interface Consequence {
  when: string[];
  unless?: string;
  then: Facts;
  isOrphan?: boolean;
}

/** A mutation or an event. Each value in a `by` is an argument and its field, such as `lane.id`. */
interface CallDescription {
  /** Set if this argument is a list, each of whose items has the arguments that the rest speaks of. */
  each?: string;
  changes?: (Facts & { unlessNull?: string })[];
  /** The arguments that hold data for rows. With `field`, each item of the argument has the data under that name. */
  data?: { argument: string; field?: string; type: string; creates?: boolean; key?: string }[];
}

interface Description {
  types: Record<string, TypeDescription>;
  consequences: Record<string, Consequence[]>;
  mutations: Record<string, CallDescription>;
  events: Record<string, CallDescription>;
}

type Values = Record<string, unknown>;

function isValues(value: unknown): value is Values {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** GraphQL takes one item for a list of it. */
function itemsIn(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [value];
}

/** Looks a name up that may come from a client's data, such as `constructor`. */
function ownIn<T>(record: Record<string, T> | undefined, name: string): T | undefined {
  return record && Object.prototype.hasOwnProperty.call(record, name) ? record[name] : undefined;
}

/** Each type by its name, and by those of its variants. */
function typesByName({ types }: Description): Map<string, TypeDescription> {
  const entries = Object.entries(types);
  return new Map(
    entries.flatMap(([name, type]) => [name, ...(type.variants ?? [])].map((own) => [own, type] as const)),
  );
}

// From a mutation and its arguments to everything that it may have changed.

/** Facts that may have changed in the rows that have, or had, these values. */
interface Change {
  table: string;
  facts: string[];
  where: Values;
}

/** Gives a field of a payload. For a row, it gives those of its columns that were selected. */
type PayloadReader = (field: string) => unknown;

/** An event has facts of its own, which nothing but its collection depends on. */
function isAnyFact(facts: readonly string[], other: string): boolean {
  return facts.includes('*') && !other.startsWith('~');
}

function overlap(some: readonly string[], others: readonly string[]): boolean {
  return (
    some.some((fact) => others.includes(fact) || isAnyFact(others, fact)) ||
    others.some((fact) => isAnyFact(some, fact))
  );
}

/** The values by which some facts name their rows. `valueOf` gives one of the row at hand. */
function valuesBy(by: Record<string, string>, valueOf: (name: string) => unknown): Values {
  return Object.fromEntries(Object.entries(by).map(([column, name]) => [column, valueOf(name)]));
}

function changeFrom({ table, facts, by }: Facts, where: Values): Change {
  return { table, facts, where: by === 'row' ? where : valuesBy(by ?? {}, (name) => where[name]) };
}

/** Follows a mutation's data into the rows that it creates and updates. */
class DataWalk {
  readonly changes: Change[] = [];
  private readonly types: Description['types'];

  constructor(types: Description['types']) {
    this.types = types;
  }

  create(typeName: string | undefined, given: unknown, key: Values = {}): void {
    const type = ownIn(this.types, typeName ?? '');
    if (!type) return;
    for (const data of itemsIn(given).filter(isValues)) {
      const known = Object.entries({ ...data, ...key }).filter(
        ([name]) => type.columns?.includes(name) && !type.filled?.includes(name),
      );
      const where = Object.fromEntries(known);
      this.changes.push({ table: type.table, facts: ['+'], where });
      this.members(type, data, where, true);
    }
  }

  update(typeName: string | undefined, data: unknown, key: Values): void {
    const type = ownIn(this.types, typeName ?? '');
    if (!type || !isValues(data)) return;
    const isChanged = (name: string): boolean => data[name] !== undefined && data[name] !== key[name];
    const facts = [...(type.columns ?? []).filter(isChanged), ...(type.stamps ?? [])];
    // A relation may share a column with the key, so nothing that the data can move is counted on.
    const moved = Object.keys(data).flatMap(
      (name) => ownIn(type.fields, name)?.writes?.filter(({ by }) => by === 'row') ?? [],
    );
    const stays = (name: string): boolean =>
      ![facts, ...moved.map((own) => own.facts)].some((own) => own.includes(name));
    const where = Object.fromEntries(Object.entries(key).filter(([name]) => stays(name)));
    this.changes.push({ table: type.table, facts, where });
    this.members(type, data, where, false);
  }

  private members(type: TypeDescription, data: Values, where: Values, isNew: boolean): void {
    for (const [name, value] of Object.entries(data)) {
      const field = ownIn(type.fields, name);
      if (!field || value === undefined) continue;
      const inner = ownIn(this.types, field.to ?? '');
      if (inner && !inner.key && !field.entry && isValues(value)) {
        // An embedded object is part of the same row.
        if (isNew) this.members(inner, value, where, true);
        else this.update(field.to, value, where);
        continue;
      }
      const verbs = isValues(value) ? Object.keys(value).filter((verb) => value[verb] !== undefined) : ['set'];
      const keepsLinks = field.entry ? !field.entry.holdsLinks && verbs.join() === 'create' : verbs.join() === 'update';
      for (const facts of keepsLinks ? [] : (field.writes ?? [])) {
        if (!isNew || facts.by !== 'row') this.changes.push(changeFrom(facts, where));
      }
      if (isValues(value)) this.nested(inner?.key ? field.to : inner?.fields.node?.to, field.entry, value);
    }
  }

  private nested(type: string | undefined, entry: FieldDescription['entry'], verbs: Values): void {
    if (!entry) {
      this.create(type, verbs.create ?? verbs.orCreate);
      return this.update(type, verbs.update, {});
    }
    const entries = (verb: string): Values[] => itemsIn(verbs[verb]).filter(isValues);
    for (const one of entries('create')) this.create(type, entry.holdsLinks ? (one[entry.member] ?? one) : one);
    for (const one of [...entries('add'), ...entries('set')]) this.create(type, one[entry.orCreate]);
    for (const { [entry.member]: key, data } of entries('update')) this.update(type, data, isValues(key) ? key : {});
  }
}

function directChanges({ types }: Description, call: CallDescription, args: Values, payload: PayloadReader): Change[] {
  const keyIn = (argument: string | undefined): Values => {
    const sources = argument ? [payload(argument), args[argument]].filter(isValues) : [];
    return Object.fromEntries(
      sources.flatMap((source) => Object.entries(source)).filter(([, value]) => value !== undefined),
    );
  };
  const walk = new DataWalk(types);
  for (const { argument, field, type, creates, key } of call.data ?? []) {
    for (const item of itemsIn(args[argument] ?? (key && {}))) {
      const data = field && isValues(item) ? item[field] : item;
      // The payload has the row as it is now, so only an argument can say which row it was.
      if (creates) walk.create(type, data, keyIn(key));
      else walk.update(type, data, key && isValues(args[key]) ? (args[key] as Values) : {});
    }
  }
  const fixed = (call.changes ?? []).filter(({ unlessNull }) => !unlessNull || payload(unlessNull) !== null);
  return walk.changes.concat(
    fixed.map(({ table, facts, by = {} }) => ({
      table,
      facts,
      where: valuesBy(by === 'row' ? {} : by, (path) => keyIn(path.split('.')[0])[path.split('.')[1] ?? '']),
    })),
  );
}

/** Past this many, changes are no longer told apart by their rows. */
const MOST_CHANGES = 200;

/** What a mutation may have changed, with its cascades, orphans and effects on what the caller sees. */
function changesOfMutation(
  description: Description,
  name: string,
  args: Values,
  payload: PayloadReader,
): Change[] {
  const call = ownIn(description.mutations, name) ?? {};
  const found = new Map<string, Change>();
  const add = (change: Change): void => {
    const kept = found.size < MOST_CHANGES ? change : { ...change, where: {} };
    found.set(JSON.stringify(kept), kept);
  };
  const calls = call.each ? itemsIn(args[call.each]).filter(isValues) : [args];
  for (const own of calls) directChanges(description, call, own, call.each ? () => undefined : payload).forEach(add);
  const hasOrphans = payload('orphansDeleted') !== 0;
  // A Map's forEach also visits the entries that are added meanwhile.
  found.forEach(({ table, facts, where }) => {
    const consequences = [...(ownIn(description.consequences, table) ?? []), ...(description.consequences['*'] ?? [])];
    for (const { when, unless = '', then, isOrphan } of consequences) {
      if (overlap(when, facts) && !facts.includes(unless) && (hasOrphans || !isOrphan)) add(changeFrom(then, where));
    }
  });
  return Array.from(found.values());
}

function changesOfEvent(description: Description, name: string, args: Values, payload: PayloadReader): Change[] {
  return directChanges(description, ownIn(description.events, name) ?? {}, args, payload);
}

// Which cached fields some changes may have made wrong.

/** An object in the cache. */
interface Cached {
  typeName: string;
  valueOf(field: string): unknown;
  /** Whether the payload has it, which shows that it exists and can be seen. */
  isInPayload(): boolean;
}

/** The rows of a table that an object is about, as far as the cache knows. */
interface Scope {
  table?: string;
  valueOf(column: string): unknown;
}

const ANY_ROWS: Scope = { valueOf: () => undefined };

/** The names in a filter that lead on to more of the same filter. */
const CONNECTIVES = ['AND', 'OR', 'NOT', 'some', 'every', 'none', 'edge'];
const TIME = /^\d{4}-\d\d-\d\dT/;

/** A database may ignore case, accents and padding in a key, and round a number or a time. */
function mayBeSame(a: unknown, b: unknown): boolean {
  if (a === undefined || b === undefined || a === null || b === null) return true;
  const [x, y] = [String(a), String(b)];
  if (TIME.test(x) && TIME.test(y)) return Math.abs(Date.parse(x) - Date.parse(y)) <= 1000;
  const plain = (text: string): string => text.toLowerCase().replace(/[\s-]/g, '');
  return Math.abs(Number(x) - Number(y)) < 1 || plain(x) === plain(y) || /[^ -~]/.test(x + y);
}

class Staleness {
  private readonly types: ReadonlyMap<string, TypeDescription>;
  private readonly changes: readonly Change[];

  constructor(types: ReadonlyMap<string, TypeDescription>, changes: readonly Change[]) {
    this.types = types;
    this.changes = changes;
  }

  /** A row is known by its own columns, and any other object by the field that holds it. */
  scopeOf(object: Cached, inherited: Scope): Scope {
    const type = this.types.get(object.typeName);
    if (!type?.key) return inherited;
    // The payload may have overwritten the value by which a change names the row.
    const isSteady = (column: string): boolean =>
      !!type.columns?.includes(column) &&
      !this.changes.some(({ table, facts }) => table === type.table && overlap(facts, [column]));
    return { table: type.table, valueOf: (column) => (isSteady(column) ? object.valueOf(column) : undefined) };
  }

  /** Gives undefined if the field is stale, and otherwise the scope of the objects inside its value. */
  judge(object: Cached, scope: Scope, name: string, args: Values, target: () => Cached | undefined): Scope | undefined {
    const type = this.types.get(object.typeName);
    if (!type || type.key?.includes(name)) return scope;
    const field = ownIn(type.fields, name) ?? (type.columns?.includes(name) ? columnField(type, name) : undefined);
    if (!field) return scope;

    const isGone = (): boolean =>
      this.touch({ table: type.table, facts: ['-'], by: 'row' }, scope) && !object.isInPayload();
    const searched = [args.where, args.orderBy].flatMap((input) => this.readBy(field.to, input));
    if (args.search) searched.push(...(field.searches ?? []));
    const isStale =
      field.reads.some((facts) => this.touch(facts, scope)) ||
      searched.some(({ table, facts }) => this.touch({ table, facts }, scope)) ||
      (!!field.finds && this.findsOther(field.finds, args, target())) ||
      // Another row may come under the key of one that is gone.
      (!!type.key && isGone());
    return isStale ? undefined : scopeFor(field.reads[0], scope);
  }

  private touch(read: Facts, scope: Scope, changes = this.changes): boolean {
    const rows = scopeFor(read, scope);
    return changes.some(
      ({ table, facts, where }) =>
        (table === read.table || table === '*' || read.table === '*') &&
        overlap(facts, read.facts) &&
        Object.entries(where).every(([column, value]) => mayBeSame(value, rows.valueOf(column))),
    );
  }

  /** Whether a field that gave this row, or none, may now give another. */
  private findsOther(finds: readonly Facts[], args: Values, row: Cached | undefined): boolean {
    const type = row && this.types.get(row.typeName);
    if (!row || !type) {
      return finds.some(({ table, facts }) => this.touch({ table, facts: ['+', '-', '?', ...facts] }, ANY_ROWS));
    }
    const scope = this.scopeOf(row, ANY_ROWS);
    const touches = (facts: string[], changes?: readonly Change[]): boolean =>
      this.touch({ table: type.table, facts, by: 'row' }, scope, changes);
    const columns = finds.flatMap(({ table, facts }) => (table === type.table ? facts : []));
    const isByKey = Object.keys(args).every((name) => type.key?.includes(name) || args[name] === undefined);
    if (!row.isInPayload()) return touches(['-', '?', ...columns]);
    // A change of any table at all is taken to leave the row in the payload its key.
    const known = isByKey ? this.changes.filter(({ table }) => table !== '*') : this.changes;
    return touches([...columns, ...(type.keepsDeleted ? ['-'] : [])], known);
  }

  /** What the members that a `where` or an `orderBy` names depend on. */
  private readBy(typeName: string | undefined, input: unknown): Facts[] {
    const type = this.types.get(typeName ?? '');
    if (!type) return [];
    return itemsIn(input)
      .filter(isValues)
      .flatMap((item) => Object.entries(item))
      .flatMap(([name, value]) => {
        const field = ownIn(type.fields, name);
        const found = (field?.finds ?? []).map(({ table }) => ({ table, facts: ['+', '-', '?'] }));
        // An embedded object can be tested for null as a whole.
        const members = field && value === null ? (field.writes ?? []).filter(({ by }) => by === 'row') : [];
        return [
          ...(type.columns?.includes(name) ? columnField(type, name).reads : []),
          ...(field ? [...field.reads, ...found, ...members, ...this.readBy(field.to, value)] : []),
          ...(CONNECTIVES.includes(name) ? this.readBy(typeName, value) : []),
        ];
      });
  }
}

function columnField({ table }: TypeDescription, name: string): FieldDescription {
  return { reads: [{ table, facts: [name], by: 'row' }] };
}

function scopeFor(read: Facts | undefined, scope: Scope): Scope {
  if (!read?.by) return ANY_ROWS;
  if (read.by === 'row') return read.table === scope.table ? scope : ANY_ROWS;
  const values = valuesBy(read.by, scope.valueOf);
  return { table: read.table, valueOf: (column) => ownIn(values, column) };
}

// Each page of a connection is stored by itself. A read adds to it the pages that `fetchMore` has brought since.

interface Item extends Partial<Reference> {
  cursor?: string;
  node?: Partial<Reference>;
}

interface Page extends Values {
  edges?: readonly Item[];
  nodes?: readonly Item[];
  pageInfo?: Values;
  /** When its rows came, and the `first` or `last` that they came for. */
  __written?: number;
  __size?: string;
}

const SIDES = {
  after: { cursor: 'endCursor', farEnd: ['hasPreviousPage', 'startCursor'] },
  before: { cursor: 'startCursor', farEnd: ['hasNextPage', 'endCursor'] },
};
type Side = keyof typeof SIDES;

/**
 * Apollo reads a query's page back as soon as it has written it, and never reads the page of a `fetchMore`. So the first
 * read of a page with a cursor shows whether it stands alone or extends a list.
 */
const roles = new WeakMap<Page, 'alone' | 'extends'>();
let lastWritten = 0;

function hasCursor(args: Values | null): boolean {
  return !!(args?.after ?? args?.before);
}

function sizeIn(args: Values | null): string {
  return [args?.first, args?.last].join();
}

function rowsIn({ nodes, edges }: Page): string | undefined {
  return (nodes ?? edges?.map(({ node }) => node))?.map((row) => row?.__ref).join();
}

/** A first page that comes again with the rows that it has keeps its time, and so the pages after it. */
function stamped(page: Page, args: Values | null, kept: Page | undefined): Page {
  const isSame = !hasCursor(args) && !!kept?.__written && !!rowsIn(page) && rowsIn(page) === rowsIn(kept);
  const isNew = !isSame && (page.edges ?? page.nodes ?? page.pageInfo);
  if (isNew) lastWritten = Math.max(lastWritten + 1, Date.now());
  return { ...page, __size: sizeIn(args), ...(isNew && { __written: lastWritten }) };
}

function sortedText(value: unknown): string {
  const sorted = (inner: Values): Values =>
    Object.fromEntries(Object.entries(inner).sort(([a], [b]) => (a < b ? -1 : 1)));
  return JSON.stringify(value, (_, inner: unknown) => (isValues(inner) ? sorted(inner) : inner));
}

/** `fetchMore` may ask for another size, so a page with a cursor is found without it. Its alias keeps two sizes apart. */
const pageKey: FieldPolicy['keyArgs'] = (args, { field }) => {
  const given = Object.fromEntries(Object.entries<unknown>(args ?? {}).filter(([, value]) => value !== null));
  return sortedText(
    hasCursor(given) ? { '@alias': field?.alias?.value, ...given, first: undefined, last: undefined } : given,
  );
};

function cursorAt({ pageInfo, edges = [] }: Page, side: Side): unknown {
  return pageInfo?.[SIDES[side].cursor] ?? edges[side === 'after' ? edges.length - 1 : 0]?.cursor;
}

function joined(list: Page, page: Page, side: Side, mayRepeat: boolean): Page {
  const idOf = (item: Item): unknown => (item.node ?? item).__ref ?? item;
  const join = (old?: readonly Item[], more?: readonly Item[]): Item[] | undefined => {
    // Someone else's change can have moved a row from one page to the next.
    const arrived = new Set(mayRepeat ? [] : more?.map(idOf));
    const kept = old?.filter((item) => !arrived.has(idOf(item)));
    return kept && more && (side === 'after' ? [...kept, ...more] : [...more, ...kept]);
  };
  const { cursor, farEnd } = SIDES[side];
  const unchanged = Object.entries(list.pageInfo ?? {}).filter(
    ([name]) => farEnd.includes(name) || (name === cursor && !page.pageInfo?.[name]),
  );
  return {
    ...list,
    ...page,
    edges: join(list.edges, page.edges),
    nodes: join(list.nodes, page.nodes),
    pageInfo: page.pageInfo && { ...page.pageInfo, ...Object.fromEntries(unchanged) },
  };
}

function pageReader(mayRepeat: boolean): FieldPolicy<Page>['read'] {
  return (first, { args, field, fieldName, readField }) => {
    // Without a field, this is the search for a further page below.
    if (!first || !field) return first;
    if (first.__size !== sizeIn(args)) return undefined;
    if (hasCursor(args) && !roles.has(first)) roles.set(first, 'alone');

    let list = first;
    // A query without the argument cannot be the one that loads more.
    const sides = (['after', 'before'] as const).filter((side) =>
      field.arguments?.some(({ name }) => name.value === side),
    );
    for (const side of sides) {
      for (let last = first, cursor = cursorAt(last, side); cursor; cursor = cursorAt(last, side)) {
        const next = readField<Page>({ fieldName, args: { ...args, [side]: cursor, '@alias': field.alias?.value } });
        // A list that was fetched again starts over.
        if (!next || roles.get(next) === 'alone' || (next.__written ?? 0) <= (last.__written ?? 0)) break;
        roles.set(next, 'extends');
        [list, last] = [joined(list, next, side, mayRepeat), next];
      }
    }
    return list;
  };
}

// The values that Apollo stores inside a row's fields: pages, edges, totals, and rows that were selected without a key.

function isInline(value: unknown): value is Values & { __typename: string } {
  return isValues(value) && typeof value.__typename === 'string';
}

function refIn(value: unknown): string | undefined {
  return isValues(value) && typeof value.__ref === 'string' ? value.__ref : undefined;
}

function asCached(object: Values, isInPayload = (): boolean => false): Cached {
  return { typeName: String(object.__typename), valueOf: (field) => object[field], isInPayload };
}

/** A field's arguments follow its name as JSON. */
function parseStoreName(storeName: string): { name: string; args: Values } {
  const name = storeName.replace(/\W.*/s, '');
  try {
    return { name, args: JSON.parse(/\{.*\}/s.exec(storeName)?.[0] ?? '{}') as Values };
  } catch {
    return { name, args: {} };
  }
}

/** Takes what is stale out of stored values. What it leaves as it was, it gives back as the same object. */
class Pruner {
  readonly staleness: Staleness;
  private readonly rowAt: (ref: string) => Cached | undefined;

  constructor(staleness: Staleness, rowAt: (ref: string) => Cached | undefined) {
    this.staleness = staleness;
    this.rowAt = rowAt;
  }

  /** Gives undefined if nothing of the field can be kept. */
  field(owner: Cached, scope: Scope, storeName: string, value: unknown): unknown {
    const { name, args } = parseStoreName(storeName);
    const target = (): Cached | undefined => (isInline(value) ? asCached(value) : this.rowAt(refIn(value) ?? ''));
    const inner = this.staleness.judge(owner, scope, name, args, target);
    const kept = inner && this.value(value, inner);
    return kept !== value && hasCursor(args) ? undefined : kept;
  }

  private value(value: unknown, inherited: Scope): unknown {
    if (Array.isArray(value)) {
      const items = value.map((item) => this.value(item, inherited));
      return items.every((item, i) => item === value[i]) ? value : items;
    }
    if (!isInline(value)) return value;
    const owner = asCached(value);
    const scope = this.staleness.scopeOf(owner, inherited);
    const fields = Object.entries(value).map(([name, own]) => [name, this.field(owner, scope, name, own)] as const);
    if (fields.every(([name, own]) => own === value[name])) return value;
    return Object.fromEntries(fields.filter(([, own]) => own !== undefined));
  }
}

function isSameEdge(a: unknown, b: unknown): boolean {
  if (!isValues(a) || !isValues(b)) return false;
  return (!!refIn(a.node) && refIn(a.node) === refIn(b.node)) || (a.cursor !== undefined && a.cursor === b.cursor);
}

/** Keeps what other selections have brought of one thing. `isPart` tells the types whose objects have no identity. */
function combined(existing: unknown, incoming: unknown, isPart: (typeName: string) => boolean): unknown {
  if (Array.isArray(existing) && Array.isArray(incoming)) {
    const areSame = existing.length === incoming.length && incoming.every((edge, i) => isSameEdge(existing[i], edge));
    return areSame ? incoming.map((edge, i) => combined(existing[i], edge, isPart)) : incoming;
  }
  if (!isInline(existing) || !isInline(incoming) || !isPart(incoming.__typename)) return incoming;
  const isEdge =
    [existing, incoming].some((own) => 'node' in own && 'cursor' in own) || !!refIn(existing.node ?? incoming.node);
  if (existing.__size !== incoming.__size || (isEdge && !isSameEdge(existing, incoming))) return incoming;
  const fields = Object.entries(incoming).map(([name, own]) => [name, combined(existing[name], own, isPart)] as const);
  return { ...existing, ...Object.fromEntries(fields) };
}

// A query's answer can be older than a mutation that ended while the answer was on its way. Apollo does not tell when a
// query was sent, but it sends one when it misses a field.

const MOST_REMEMBERED = 50;
const ANY_CHANGE: Change = { table: '*', facts: ['*'], where: {} };

/** What the latest mutations and events of one cache have changed. */
class Timeline {
  private count = 0;
  private latest: Change[][] = [];

  add(changes: Change[]): void {
    this.count++;
    this.latest = [...this.latest.slice(1 - MOST_REMEMBERED), changes];
  }

  /** `storage` is what Apollo keeps for one field of one row. */
  noteMiss(storage: Values): void {
    storage.missedAt ??= this.count;
  }

  /** For a field that a query has now brought: what has changed since it was first missed. */
  takeChangesSinceMiss(storage: Values): Change[] {
    const since = this.count - ((storage.missedAt as number | undefined) ?? this.count);
    storage.missedAt = undefined;
    return since > this.latest.length ? [ANY_CHANGE] : this.latest.slice(this.latest.length - since).flat();
  }
}

const timelines = new WeakMap<object, Timeline>();

function timelineOf(cache: object): Timeline {
  const timeline = timelines.get(cache) ?? new Timeline();
  timelines.set(cache, timeline);
  return timeline;
}

type Key = TypePolicy['keyFields'];

/** Apollo's own rule is right for a key named `id`. A row that is selected without its key is stored in its parent. */
const by = (...fields: string[]): Key =>
  fields.join() === 'id' ? undefined : (row) => fields.every((field) => row[field] !== undefined) && fields;
const embedded = false as Key;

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

function configOf(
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

const description: Description = {
  types: {
    ActivityConnection: {"table":"Activity","fields":{"aggregate":{"reads":[{"table":"Activity","facts":["id","at","actor","action","model","key","before","after","summary","projectId"],"by":"row"}]},"groups":{"reads":[{"table":"Activity","facts":["id","at","actor","action","model","key","before","after","summary","projectId"],"by":"row"}]},"groups_":{"reads":[{"table":"Activity","facts":["id","at","actor","action","model","key","before","after","summary","projectId"],"by":"row"}]}}},
    Activity: {"table":"Activity","key":["id"],"filled":["summary","projectId"],"columns":["id","at","actor","action","model","key","before","after","summary","projectId"],"fields":{"project":{"reads":[{"table":"Activity","facts":["projectId"],"by":"row"}],"finds":[{"table":"Project","facts":[]}],"to":"Project","writes":[{"table":"Activity","facts":["projectId"],"by":"row"}]}}},
    Project: {"table":"Project","key":["id"],"columns":["id","name","isPrivate","orgId"],"fields":{"org":{"reads":[{"table":"Project","facts":["orgId"],"by":"row"}],"finds":[{"table":"Org","facts":[]}],"to":"Org","writes":[{"table":"Project","facts":["orgId"],"by":"row"}]},"members":{"reads":[{"table":"_5","facts":["+","-","?","~Project.members","_6","_7"],"by":{"_6":"id"}}],"to":"User","paged":"distinct","writes":[{"table":"_5","facts":["+","-"],"by":{"_6":"id"}}],"entry":{"member":"member","orCreate":"orCreate","holdsLinks":true}},"lanes":{"reads":[{"table":"Lane","facts":["+","-","?","~Project.lanes","projectId","position"],"by":{"projectId":"id"}}],"to":"Lane","paged":"distinct","writes":[{"table":"Lane","facts":["projectId","position","-"],"by":{"projectId":"id"}},{"table":"Lane","facts":["projectId","position","="],"by":{}}],"entry":{"member":"lane","orCreate":"orCreate"}},"labels":{"reads":[{"table":"Label","facts":["+","-","?","~Project.labels","projectId"],"by":{"projectId":"id"}}],"to":"Label","paged":"distinct","writes":[{"table":"Label","facts":["projectId","-"],"by":{"projectId":"id"}},{"table":"Label","facts":["projectId","="],"by":{}}],"entry":{"member":"label","orCreate":"orCreate"}},"activities":{"reads":[{"table":"Activity","facts":["+","-","?","~Project.activities","projectId"],"by":{"projectId":"id"}}],"to":"Activity","paged":"distinct","writes":[{"table":"Activity","facts":["projectId","-"],"by":{"projectId":"id"}},{"table":"Activity","facts":["projectId","="],"by":{}}],"entry":{"member":"activity","orCreate":"orCreate"}}}},
    Org: {"table":"Org","key":["id"],"columns":["id","name"],"fields":{"users":{"reads":[{"table":"_3","facts":["+","-","?","~Org.users","orgId","_4"],"by":{"orgId":"id"}}],"to":"OrgUsersEdge","paged":"distinct","writes":[{"table":"_3","facts":["+","-"],"by":{"orgId":"id"}}],"entry":{"member":"user","orCreate":"orCreate","holdsLinks":true}},"invitations":{"reads":[{"table":"Invitation","facts":["+","-","?","~Org.invitations","orgId"],"by":{"orgId":"id"}}],"to":"Invitation","paged":"distinct","writes":[{"table":"Invitation","facts":["orgId","-"],"by":{"orgId":"id"}},{"table":"Invitation","facts":["orgId","="],"by":{}}],"entry":{"member":"invitation","orCreate":"orCreate"}},"projects":{"reads":[{"table":"Project","facts":["+","-","?","~Org.projects","orgId"],"by":{"orgId":"id"}}],"to":"Project","paged":"distinct","writes":[{"table":"Project","facts":["orgId","-"],"by":{"orgId":"id"}},{"table":"Project","facts":["orgId","="],"by":{}}],"entry":{"member":"project","orCreate":"orCreate"}}}},
    User: {"table":"User","key":["id"],"columns":["id"],"fields":{"orgs":{"reads":[{"table":"_3","facts":["+","-","?","~User.orgs","_4","orgId"],"by":{"_4":"id"}}],"to":"UserOrgsEdge","paged":"distinct","writes":[{"table":"_3","facts":["+","-"],"by":{"_4":"id"}}],"entry":{"member":"org","orCreate":"orCreate","holdsLinks":true}},"projects":{"reads":[{"table":"_5","facts":["+","-","?","~User.projects","_7","_6"],"by":{"_7":"id"}}],"to":"Project","paged":"distinct","writes":[{"table":"_5","facts":["+","-"],"by":{"_7":"id"}}],"entry":{"member":"project","orCreate":"orCreate","holdsLinks":true}}}},
    UserOrgsEdge: {"table":"_3","fields":{"node":{"reads":[],"to":"Org"}}},
    UserOrgsConnection: {"table":"_3","fields":{"aggregate":{"reads":[{"table":"_3","facts":["orgId","_4"],"by":"row"},{"table":"Org","facts":["id","name"],"by":"row"}]},"groups":{"reads":[{"table":"_3","facts":["orgId","_4"],"by":"row"},{"table":"Org","facts":["id","name"],"by":"row"}]},"groups_":{"reads":[{"table":"_3","facts":["orgId","_4"],"by":"row"},{"table":"Org","facts":["id","name"],"by":"row"}]}}},
    ProjectConnection: {"table":"Project","fields":{"aggregate":{"reads":[{"table":"Project","facts":["id","name","isPrivate","orgId"],"by":"row"}]},"groups":{"reads":[{"table":"Project","facts":["id","name","isPrivate","orgId"],"by":"row"}]},"groups_":{"reads":[{"table":"Project","facts":["id","name","isPrivate","orgId"],"by":"row"}]}}},
    OrgUsersEdge: {"table":"_3","fields":{"node":{"reads":[],"to":"User"}}},
    OrgUsersConnection: {"table":"_3","fields":{"aggregate":{"reads":[{"table":"_3","facts":["orgId","_4"],"by":"row"},{"table":"User","facts":["id"],"by":"row"}]},"groups":{"reads":[{"table":"_3","facts":["orgId","_4"],"by":"row"},{"table":"User","facts":["id"],"by":"row"}]},"groups_":{"reads":[{"table":"_3","facts":["orgId","_4"],"by":"row"},{"table":"User","facts":["id"],"by":"row"}]}}},
    Invitation: {"table":"Invitation","key":["code"],"columns":["code","orgId"],"fields":{"org":{"reads":[{"table":"Invitation","facts":["orgId"],"by":"row"}],"finds":[{"table":"Org","facts":[]}],"to":"Org","writes":[{"table":"Invitation","facts":["orgId"],"by":"row"}]}}},
    InvitationConnection: {"table":"Invitation","fields":{"aggregate":{"reads":[{"table":"Invitation","facts":["code","orgId"],"by":"row"}]},"groups":{"reads":[{"table":"Invitation","facts":["code","orgId"],"by":"row"}]},"groups_":{"reads":[{"table":"Invitation","facts":["code","orgId"],"by":"row"}]}}},
    UserConnection: {"table":"User","fields":{"aggregate":{"reads":[{"table":"User","facts":["id"],"by":"row"}]},"groups":{"reads":[{"table":"User","facts":["id"],"by":"row"}]},"groups_":{"reads":[{"table":"User","facts":["id"],"by":"row"}]}}},
    Lane: {"table":"Lane","key":["id"],"columns":["id","name","position","projectId"],"fields":{"project":{"reads":[{"table":"Lane","facts":["projectId"],"by":"row"}],"finds":[{"table":"Project","facts":[]}],"to":"Project","writes":[{"table":"Lane","facts":["projectId"],"by":"row"}]},"cards":{"reads":[{"table":"Card","facts":["+","-","?","~Lane.cards","projectId","laneId","position"],"by":{"projectId":"projectId","laneId":"id"}}],"to":"Card","paged":"distinct","searches":[{"table":"Card","facts":["title"]}],"writes":[{"table":"Card","facts":["projectId","laneId","position","updatedAt","-"],"by":{"projectId":"projectId","laneId":"id"}},{"table":"Card","facts":["projectId","laneId","position","updatedAt","="],"by":{}}],"entry":{"member":"card","orCreate":"orCreate"}}}},
    Card: {"table":"Card","key":["id"],"stamps":["updatedAt"],"columns":["id","title","position","dueAt","updatedAt","projectId","laneId","overdue"],"fields":{"lane":{"reads":[{"table":"Card","facts":["projectId","laneId"],"by":"row"}],"finds":[{"table":"Lane","facts":[]}],"to":"Lane","writes":[{"table":"Card","facts":["projectId","laneId"],"by":"row"}]},"labels":{"reads":[{"table":"_0","facts":["+","-","?","~Card.labels","_1","_2"],"by":{"_1":"id"}}],"to":"CardLabelsEdge","paged":"distinct","writes":[{"table":"_0","facts":["+","-"],"by":{"_1":"id"}}],"entry":{"member":"label","orCreate":"orCreate","holdsLinks":true}},"history":{"reads":[{"table":"Activity","facts":["+","-","?"]}],"to":"Activity","paged":"distinct"}}},
    Label: {"table":"Label","key":["id"],"columns":["id","name","hue","projectId"],"fields":{"project":{"reads":[{"table":"Label","facts":["projectId"],"by":"row"}],"finds":[{"table":"Project","facts":[]}],"to":"Project","writes":[{"table":"Label","facts":["projectId"],"by":"row"}]},"cards":{"reads":[{"table":"_0","facts":["+","-","?","~Label.cards","_2","_1"],"by":{"_2":"id"}}],"to":"LabelCardsEdge","paged":"distinct","searches":[{"table":"Card","facts":["title"]}],"writes":[{"table":"_0","facts":["+","-"],"by":{"_2":"id"}}],"entry":{"member":"card","orCreate":"orCreate","holdsLinks":true}}}},
    LabelCardsEdge: {"table":"_0","fields":{"node":{"reads":[],"to":"Card"}}},
    LabelCardsConnection: {"table":"_0","fields":{"aggregate":{"reads":[{"table":"_0","facts":["_1","_2"],"by":"row"},{"table":"Card","facts":["id","title","position","dueAt","updatedAt","projectId","laneId","overdue"],"by":"row"}]},"groups":{"reads":[{"table":"_0","facts":["_1","_2"],"by":"row"},{"table":"Card","facts":["id","title","position","dueAt","updatedAt","projectId","laneId","overdue"],"by":"row"}]},"groups_":{"reads":[{"table":"_0","facts":["_1","_2"],"by":"row"},{"table":"Card","facts":["id","title","position","dueAt","updatedAt","projectId","laneId","overdue"],"by":"row"}]}}},
    CardLabelsEdge: {"table":"_0","fields":{"node":{"reads":[],"to":"Label"}}},
    CardLabelsConnection: {"table":"_0","fields":{"aggregate":{"reads":[{"table":"_0","facts":["_1","_2"],"by":"row"},{"table":"Label","facts":["id","name","hue","projectId"],"by":"row"}]},"groups":{"reads":[{"table":"_0","facts":["_1","_2"],"by":"row"},{"table":"Label","facts":["id","name","hue","projectId"],"by":"row"}]},"groups_":{"reads":[{"table":"_0","facts":["_1","_2"],"by":"row"},{"table":"Label","facts":["id","name","hue","projectId"],"by":"row"}]}}},
    CardConnection: {"table":"Card","fields":{"aggregate":{"reads":[{"table":"Card","facts":["id","title","position","dueAt","updatedAt","projectId","laneId","overdue"],"by":"row"}]},"groups":{"reads":[{"table":"Card","facts":["id","title","position","dueAt","updatedAt","projectId","laneId","overdue"],"by":"row"}]},"groups_":{"reads":[{"table":"Card","facts":["id","title","position","dueAt","updatedAt","projectId","laneId","overdue"],"by":"row"}]}}},
    LaneConnection: {"table":"Lane","fields":{"aggregate":{"reads":[{"table":"Lane","facts":["id","name","position","projectId"],"by":"row"}]},"groups":{"reads":[{"table":"Lane","facts":["id","name","position","projectId"],"by":"row"}]},"groups_":{"reads":[{"table":"Lane","facts":["id","name","position","projectId"],"by":"row"}]}}},
    LabelConnection: {"table":"Label","fields":{"aggregate":{"reads":[{"table":"Label","facts":["id","name","hue","projectId"],"by":"row"}]},"groups":{"reads":[{"table":"Label","facts":["id","name","hue","projectId"],"by":"row"}]},"groups_":{"reads":[{"table":"Label","facts":["id","name","hue","projectId"],"by":"row"}]}}},
    OrgConnection: {"table":"Org","fields":{"aggregate":{"reads":[{"table":"Org","facts":["id","name"],"by":"row"}]},"groups":{"reads":[{"table":"Org","facts":["id","name"],"by":"row"}]},"groups_":{"reads":[{"table":"Org","facts":["id","name"],"by":"row"}]}}},
    Query: {"table":"","fields":{"activity":{"reads":[],"finds":[{"table":"Activity","facts":["id"]}]},"activities":{"reads":[{"table":"Activity","facts":["+","-","?"]}],"to":"Activity","paged":"distinct"},"card":{"reads":[],"finds":[{"table":"Card","facts":["id"]}]},"cards":{"reads":[{"table":"Card","facts":["+","-","?"]}],"to":"Card","paged":"distinct","searches":[{"table":"Card","facts":["title"]}]},"invitation":{"reads":[],"finds":[{"table":"Invitation","facts":["code"]}]},"invitations":{"reads":[{"table":"Invitation","facts":["+","-","?"]}],"to":"Invitation","paged":"distinct"},"label":{"reads":[],"finds":[{"table":"Label","facts":["id","projectId","name"]}]},"labels":{"reads":[{"table":"Label","facts":["+","-","?"]}],"to":"Label","paged":"distinct"},"lane":{"reads":[],"finds":[{"table":"Lane","facts":["id","projectId"]}]},"lanes":{"reads":[{"table":"Lane","facts":["+","-","?"]}],"to":"Lane","paged":"distinct"},"org":{"reads":[],"finds":[{"table":"Org","facts":["id"]}]},"orgs":{"reads":[{"table":"Org","facts":["+","-","?"]}],"to":"Org","paged":"distinct"},"project":{"reads":[],"finds":[{"table":"Project","facts":["id"]}]},"projects":{"reads":[{"table":"Project","facts":["+","-","?"]}],"to":"Project","paged":"distinct"},"user":{"reads":[],"finds":[{"table":"User","facts":["id"]}]},"users":{"reads":[{"table":"User","facts":["+","-","?"]}],"to":"User","paged":"distinct"},"node":{"reads":[],"finds":[{"table":"Activity","facts":[]},{"table":"Card","facts":[]},{"table":"Invitation","facts":[]},{"table":"Label","facts":[]},{"table":"Lane","facts":[]},{"table":"Org","facts":[]},{"table":"Project","facts":[]},{"table":"User","facts":[]}]}}},
  },
  consequences: {
    Activity: [{"when":["id"],"then":{"table":"Activity","facts":["+","-"],"by":"row"}},{"when":["projectId"],"then":{"table":"Activity","facts":["?"],"by":"row"}},{"when":["summary"],"then":{"table":"Activity","facts":["?"],"by":"row"}}],
    Project: [{"when":["-"],"then":{"table":"Activity","facts":["?"]}},{"when":["orgId"],"then":{"table":"Activity","facts":["?"]}},{"when":["isPrivate"],"then":{"table":"Activity","facts":["?"]}},{"when":["-"],"then":{"table":"Card","facts":["?"]}},{"when":["orgId"],"then":{"table":"Card","facts":["?"]}},{"when":["isPrivate"],"then":{"table":"Card","facts":["?"]}},{"when":["-"],"then":{"table":"_0","facts":["?"]}},{"when":["orgId"],"then":{"table":"_0","facts":["?"]}},{"when":["isPrivate"],"then":{"table":"_0","facts":["?"]}},{"when":["-"],"then":{"table":"Label","facts":["?"]}},{"when":["orgId"],"then":{"table":"Label","facts":["?"]}},{"when":["isPrivate"],"then":{"table":"Label","facts":["?"]}},{"when":["-"],"then":{"table":"Lane","facts":["?"]}},{"when":["orgId"],"then":{"table":"Lane","facts":["?"]}},{"when":["isPrivate"],"then":{"table":"Lane","facts":["?"]}},{"when":["id"],"then":{"table":"Project","facts":["+","-"],"by":"row"}},{"when":["id"],"then":{"table":"_5","facts":["_6"]}},{"when":["-"],"then":{"table":"_5","facts":["-"],"by":{"_6":"id"}}},{"when":["-","?"],"then":{"table":"_5","facts":["?"],"by":{"_6":"id"}}},{"when":["id"],"then":{"table":"Lane","facts":["projectId"]}},{"when":["-"],"then":{"table":"Lane","facts":["-"],"by":{"projectId":"id"}}},{"when":["id"],"then":{"table":"Label","facts":["projectId"]}},{"when":["-"],"then":{"table":"Label","facts":["-"],"by":{"projectId":"id"}}},{"when":["id"],"then":{"table":"Activity","facts":["projectId"]}},{"when":["-"],"then":{"table":"Activity","facts":["-"],"by":{"projectId":"id"}}},{"when":["orgId"],"then":{"table":"Project","facts":["?"],"by":"row"}},{"when":["isPrivate"],"then":{"table":"Project","facts":["?"],"by":"row"}}],
    Org: [{"when":["-"],"then":{"table":"Activity","facts":["?"]}},{"when":["-"],"then":{"table":"Card","facts":["?"]}},{"when":["-"],"then":{"table":"_0","facts":["?"]}},{"when":["-"],"then":{"table":"Invitation","facts":["?"]}},{"when":["-"],"then":{"table":"Label","facts":["?"]}},{"when":["-"],"then":{"table":"Lane","facts":["?"]}},{"when":["-"],"then":{"table":"_3","facts":["?"]}},{"when":["id"],"then":{"table":"Org","facts":["+","-"],"by":"row"}},{"when":["id"],"then":{"table":"_3","facts":["orgId"]}},{"when":["-"],"then":{"table":"_3","facts":["-"],"by":{"orgId":"id"}}},{"when":["-","?"],"then":{"table":"_3","facts":["?"],"by":{"orgId":"id"}}},{"when":["id"],"then":{"table":"Invitation","facts":["orgId"]}},{"when":["-"],"then":{"table":"Invitation","facts":["-"],"by":{"orgId":"id"}}},{"when":["id"],"then":{"table":"Project","facts":["orgId"]}},{"when":["-"],"then":{"table":"Project","facts":["-"],"by":{"orgId":"id"}}},{"when":["-"],"then":{"table":"Project","facts":["?"]}},{"when":["-"],"then":{"table":"User","facts":["?"]}}],
    _3: [{"when":["orgId"],"then":{"table":"Activity","facts":["?"]}},{"when":["+","-"],"then":{"table":"Activity","facts":["?"]}},{"when":["_4"],"then":{"table":"Activity","facts":["?"]}},{"when":["orgId"],"then":{"table":"Card","facts":["?"]}},{"when":["+","-"],"then":{"table":"Card","facts":["?"]}},{"when":["_4"],"then":{"table":"Card","facts":["?"]}},{"when":["orgId"],"then":{"table":"_0","facts":["?"]}},{"when":["+","-"],"then":{"table":"_0","facts":["?"]}},{"when":["_4"],"then":{"table":"_0","facts":["?"]}},{"when":["orgId"],"then":{"table":"Invitation","facts":["?"]}},{"when":["+","-"],"then":{"table":"Invitation","facts":["?"]}},{"when":["_4"],"then":{"table":"Invitation","facts":["?"]}},{"when":["orgId"],"then":{"table":"Label","facts":["?"]}},{"when":["+","-"],"then":{"table":"Label","facts":["?"]}},{"when":["_4"],"then":{"table":"Label","facts":["?"]}},{"when":["orgId"],"then":{"table":"Lane","facts":["?"]}},{"when":["+","-"],"then":{"table":"Lane","facts":["?"]}},{"when":["_4"],"then":{"table":"Lane","facts":["?"]}},{"when":["orgId","_4"],"then":{"table":"_3","facts":["+","-"],"by":"row"}},{"when":["orgId"],"then":{"table":"_3","facts":["?"],"by":"row"}},{"when":["orgId"],"then":{"table":"_3","facts":["?"]}},{"when":["+","-"],"then":{"table":"_3","facts":["?"]}},{"when":["_4"],"then":{"table":"_3","facts":["?"]}},{"when":["orgId"],"then":{"table":"Org","facts":["?"]}},{"when":["+","-"],"then":{"table":"Org","facts":["?"]}},{"when":["_4"],"then":{"table":"Org","facts":["?"]}},{"when":["orgId"],"then":{"table":"Project","facts":["?"]}},{"when":["+","-"],"then":{"table":"Project","facts":["?"]}},{"when":["_4"],"then":{"table":"Project","facts":["?"]}},{"when":["_4"],"then":{"table":"User","facts":["?"]}},{"when":["+","-"],"then":{"table":"User","facts":["?"]}},{"when":["orgId"],"then":{"table":"User","facts":["?"]}}],
    _5: [{"when":["_6"],"then":{"table":"Activity","facts":["?"]}},{"when":["+","-"],"then":{"table":"Activity","facts":["?"]}},{"when":["_7"],"then":{"table":"Activity","facts":["?"]}},{"when":["_6"],"then":{"table":"Card","facts":["?"]}},{"when":["+","-"],"then":{"table":"Card","facts":["?"]}},{"when":["_7"],"then":{"table":"Card","facts":["?"]}},{"when":["_6"],"then":{"table":"_0","facts":["?"]}},{"when":["+","-"],"then":{"table":"_0","facts":["?"]}},{"when":["_7"],"then":{"table":"_0","facts":["?"]}},{"when":["_6"],"then":{"table":"Label","facts":["?"]}},{"when":["+","-"],"then":{"table":"Label","facts":["?"]}},{"when":["_7"],"then":{"table":"Label","facts":["?"]}},{"when":["_6"],"then":{"table":"Lane","facts":["?"]}},{"when":["+","-"],"then":{"table":"Lane","facts":["?"]}},{"when":["_7"],"then":{"table":"Lane","facts":["?"]}},{"when":["_6"],"then":{"table":"Project","facts":["?"]}},{"when":["+","-"],"then":{"table":"Project","facts":["?"]}},{"when":["_7"],"then":{"table":"Project","facts":["?"]}},{"when":["_6","_7"],"then":{"table":"_5","facts":["+","-"],"by":"row"}}],
    User: [{"when":["-"],"then":{"table":"Activity","facts":["?"]}},{"when":["id"],"then":{"table":"Activity","facts":["?"]}},{"when":["-"],"then":{"table":"Card","facts":["?"]}},{"when":["id"],"then":{"table":"Card","facts":["?"]}},{"when":["-"],"then":{"table":"_0","facts":["?"]}},{"when":["id"],"then":{"table":"_0","facts":["?"]}},{"when":["-"],"then":{"table":"Label","facts":["?"]}},{"when":["id"],"then":{"table":"Label","facts":["?"]}},{"when":["-"],"then":{"table":"Lane","facts":["?"]}},{"when":["id"],"then":{"table":"Lane","facts":["?"]}},{"when":["-"],"then":{"table":"Project","facts":["?"]}},{"when":["id"],"then":{"table":"Project","facts":["?"]}},{"when":["id"],"then":{"table":"User","facts":["+","-"],"by":"row"}},{"when":["id"],"then":{"table":"_3","facts":["_4"]}},{"when":["-"],"then":{"table":"_3","facts":["-"],"by":{"_4":"id"}}},{"when":["-","?"],"then":{"table":"_3","facts":["?"],"by":{"_4":"id"}}},{"when":["id"],"then":{"table":"_5","facts":["_7"]}},{"when":["-"],"then":{"table":"_5","facts":["-"],"by":{"_7":"id"}}},{"when":["-","?"],"then":{"table":"_5","facts":["?"],"by":{"_7":"id"}}}],
    Card: [{"when":["id"],"then":{"table":"Card","facts":["+","-"],"by":"row"}},{"when":["id"],"then":{"table":"_0","facts":["_1"]}},{"when":["-"],"then":{"table":"_0","facts":["-"],"by":{"_1":"id"}}},{"when":["-","?"],"then":{"table":"_0","facts":["?"],"by":{"_1":"id"}}},{"when":["+","-","projectId","laneId","position"],"then":{"table":"Card","facts":["position"],"by":{"projectId":"projectId","laneId":"laneId"}}},{"when":["+","-","id","title","position","dueAt","updatedAt","projectId","laneId"],"then":{"table":"Activity","facts":["+"]}},{"when":["id","title","position","dueAt","updatedAt","projectId","laneId"],"then":{"table":"Card","facts":["overdue"],"by":"row"}},{"when":["projectId","laneId"],"then":{"table":"Card","facts":["?"],"by":"row"}}],
    Lane: [{"when":["-"],"then":{"table":"Card","facts":["?"]}},{"when":["projectId"],"then":{"table":"Card","facts":["?"]}},{"when":["id"],"then":{"table":"Lane","facts":["+","-"],"by":"row"}},{"when":["projectId","id"],"then":{"table":"Card","facts":["projectId","laneId"]}},{"when":["-"],"then":{"table":"Card","facts":["-"],"by":{"projectId":"projectId","laneId":"id"}}},{"when":["+","-","projectId","position"],"then":{"table":"Lane","facts":["position"],"by":{"projectId":"projectId"}}},{"when":["projectId"],"then":{"table":"Lane","facts":["?"],"by":"row"}}],
    _0: [{"when":["_1","_2"],"then":{"table":"_0","facts":["+","-"],"by":"row"}},{"when":["+","-","_1","_2"],"then":{"table":"*","facts":["*"]}},{"when":["_2"],"then":{"table":"_0","facts":["?"],"by":"row"}}],
    Label: [{"when":["-"],"then":{"table":"_0","facts":["?"]}},{"when":["projectId"],"then":{"table":"_0","facts":["?"]}},{"when":["id"],"then":{"table":"Label","facts":["+","-"],"by":"row"}},{"when":["id"],"then":{"table":"_0","facts":["_2"]}},{"when":["-"],"then":{"table":"_0","facts":["-"],"by":{"_2":"id"}}},{"when":["-","?"],"then":{"table":"_0","facts":["?"],"by":{"_2":"id"}}},{"when":["projectId"],"then":{"table":"Label","facts":["?"],"by":"row"}}],
    Invitation: [{"when":["code"],"then":{"table":"Invitation","facts":["+","-"],"by":"row"}},{"when":["orgId"],"then":{"table":"Invitation","facts":["?"],"by":"row"}}],
  },
  mutations: {
    createCard: {"data":[{"argument":"data","type":"Card","creates":true,"key":"card"}]},
    updateCard: {"data":[{"argument":"data","type":"Card","key":"card"},{"argument":"increment","type":"Card","key":"card"}]},
    deleteCard: {"changes":[{"table":"Card","facts":["-"],"by":{"id":"card.id"}}]},
    updateCards: {"data":[{"argument":"data","type":"Card"},{"argument":"increment","type":"Card"}]},
    deleteCards: {"changes":[{"table":"Card","facts":["-"]}]},
    createCards: {"data":[{"argument":"data","type":"Card","creates":true}]},
    upsertCard: {"data":[{"argument":"create","type":"Card","creates":true,"key":"card"},{"argument":"update","type":"Card","key":"card"},{"argument":"increment","type":"Card","key":"card"}]},
    upsertCards: {"each":"entries","data":[{"argument":"create","type":"Card","creates":true,"key":"card"},{"argument":"update","type":"Card","key":"card"},{"argument":"increment","type":"Card","key":"card"}]},
    addLabelToCard: {"changes":[{"table":"_0","facts":["+"],"by":{"_2":"label.id","_1":"card.id"}}],"data":[{"type":"Label","creates":true,"argument":"orCreate"}]},
    removeLabelFromCard: {"changes":[{"table":"_0","facts":["-"],"by":{"_2":"label.id","_1":"card.id"}}]},
    setLabelsOfCard: {"changes":[{"table":"_0","facts":["+","-"],"by":{"_1":"card.id"}}],"data":[{"type":"Label","creates":true,"argument":"labels","field":"orCreate"}]},
    createInvitation: {"data":[{"argument":"data","type":"Invitation","creates":true,"key":"invitation"}]},
    deleteInvitation: {"changes":[{"table":"Invitation","facts":["-"],"by":{"code":"invitation.code"}}]},
    deleteInvitations: {"changes":[{"table":"Invitation","facts":["-"]}]},
    createInvitations: {"data":[{"argument":"data","type":"Invitation","creates":true}]},
    upsertInvitation: {"data":[{"argument":"create","type":"Invitation","creates":true,"key":"invitation"},{"argument":"update","type":"Invitation","key":"invitation"},{"argument":"increment","type":"Invitation","key":"invitation"}]},
    upsertInvitations: {"each":"entries","data":[{"argument":"create","type":"Invitation","creates":true,"key":"invitation"},{"argument":"update","type":"Invitation","key":"invitation"},{"argument":"increment","type":"Invitation","key":"invitation"}]},
    createLabel: {"data":[{"argument":"data","type":"Label","creates":true,"key":"label"}]},
    createLabels: {"data":[{"argument":"data","type":"Label","creates":true}]},
    upsertLabel: {"data":[{"argument":"create","type":"Label","creates":true,"key":"label"},{"argument":"update","type":"Label","key":"label"},{"argument":"increment","type":"Label","key":"label"}]},
    upsertLabels: {"each":"entries","data":[{"argument":"create","type":"Label","creates":true,"key":"label"},{"argument":"update","type":"Label","key":"label"},{"argument":"increment","type":"Label","key":"label"}]},
    addCardToLabel: {"changes":[{"table":"_0","facts":["+"],"by":{"_1":"card.id","_2":"label.id"}}],"data":[{"type":"Card","creates":true,"argument":"orCreate"}]},
    removeCardFromLabel: {"changes":[{"table":"_0","facts":["-"],"by":{"_1":"card.id","_2":"label.id"}}]},
    setCardsOfLabel: {"changes":[{"table":"_0","facts":["+","-"],"by":{"_2":"label.id"}}],"data":[{"type":"Card","creates":true,"argument":"cards","field":"orCreate"}]},
    addCardToLane: {"changes":[{"table":"Card","facts":["projectId","laneId","position","updatedAt","="],"by":{"id":"card.id","projectId":"lane.projectId","laneId":"lane.id"}},{"table":"Card","facts":["projectId","laneId","position","updatedAt","="],"by":{"id":"card.id","projectId":"previousLane.projectId","laneId":"previousLane.id"},"unlessNull":"previousLane"}],"data":[{"type":"Card","creates":true,"argument":"orCreate"}]},
    moveCardInLane: {"changes":[{"table":"Card","facts":["position"],"by":{"id":"card.id","projectId":"lane.projectId","laneId":"lane.id"}}]},
    addInvitationToOrg: {"changes":[{"table":"Invitation","facts":["orgId","="],"by":{"code":"invitation.code","orgId":"org.id"}},{"table":"Invitation","facts":["orgId","="],"by":{"code":"invitation.code","orgId":"previousOrg.id"},"unlessNull":"previousOrg"}],"data":[{"type":"Invitation","creates":true,"argument":"orCreate"}]},
    addLabelToProject: {"changes":[{"table":"Label","facts":["projectId","="],"by":{"id":"label.id","name":"label.name","projectId":"project.id"}},{"table":"Label","facts":["projectId","="],"by":{"id":"label.id","name":"label.name","projectId":"previousProject.id"},"unlessNull":"previousProject"}],"data":[{"type":"Label","creates":true,"argument":"orCreate"}]},
    acceptInvitation: {"changes":[{"table":"*","facts":["*"]}]},
  },
  events: {
    labelsOfCardChanged: {"changes":[{"table":"_0","facts":["~Card.labels"],"by":{"_1":"card.id"}}]},
    cardsOfLabelChanged: {"changes":[{"table":"_0","facts":["~Label.cards"],"by":{"_2":"label.id"}}]},
    cardsOfLaneChanged: {"changes":[{"table":"Card","facts":["~Lane.cards"],"by":{"projectId":"lane.projectId","laneId":"lane.id"}}]},
    usersOfOrgChanged: {"changes":[{"table":"_3","facts":["~Org.users"],"by":{"orgId":"org.id"}}]},
    invitationsOfOrgChanged: {"changes":[{"table":"Invitation","facts":["~Org.invitations"],"by":{"orgId":"org.id"}}]},
    projectsOfOrgChanged: {"changes":[{"table":"Project","facts":["~Org.projects"],"by":{"orgId":"org.id"}}]},
    membersOfProjectChanged: {"changes":[{"table":"_5","facts":["~Project.members"],"by":{"_6":"project.id"}}]},
    lanesOfProjectChanged: {"changes":[{"table":"Lane","facts":["~Project.lanes"],"by":{"projectId":"project.id"}}]},
    labelsOfProjectChanged: {"changes":[{"table":"Label","facts":["~Project.labels"],"by":{"projectId":"project.id"}}]},
    activitiesOfProjectChanged: {"changes":[{"table":"Activity","facts":["~Project.activities"],"by":{"projectId":"project.id"}}]},
    orgsOfUserChanged: {"changes":[{"table":"_3","facts":["~User.orgs"],"by":{"_4":"user.id"}}]},
    projectsOfUserChanged: {"changes":[{"table":"_5","facts":["~User.projects"],"by":{"_7":"user.id"}}]},
  },
};

const keys = {
  Activity: by('id'),
  ActivityAggregate: embedded,
  ActivityAverages: embedded,
  ActivityChange: embedded,
  ActivityConnection: embedded,
  ActivityEdge: embedded,
  ActivityExtremes: embedded,
  ActivityGroup: embedded,
  ActivityGroupKey: embedded,
  ActivitySums: embedded,
  AddCardToLabelPayload: embedded,
  AddCardToLanePayload: embedded,
  AddInvitationToOrgPayload: embedded,
  AddLabelToCardPayload: embedded,
  AddLabelToProjectPayload: embedded,
  Card: by('id'),
  CardAggregate: embedded,
  CardAverages: embedded,
  CardChange: embedded,
  CardConnection: embedded,
  CardEdge: embedded,
  CardExtremes: embedded,
  CardGroup: embedded,
  CardGroupKey: embedded,
  CardLabelEdgeAggregate: embedded,
  CardLabelsAggregate: embedded,
  CardLabelsChange: embedded,
  CardLabelsConnection: embedded,
  CardLabelsEdge: embedded,
  CardLabelsGroup: embedded,
  CardLabelsGroupKey: embedded,
  CardSums: embedded,
  CreateCardPayload: embedded,
  CreateCardsPayload: embedded,
  CreateInvitationPayload: embedded,
  CreateInvitationsPayload: embedded,
  CreateLabelPayload: embedded,
  CreateLabelsPayload: embedded,
  DeleteCardPayload: embedded,
  DeleteCardsPayload: embedded,
  DeleteInvitationPayload: embedded,
  DeleteInvitationsPayload: embedded,
  Invitation: by('code'),
  InvitationAggregate: embedded,
  InvitationAverages: embedded,
  InvitationChange: embedded,
  InvitationConnection: embedded,
  InvitationEdge: embedded,
  InvitationExtremes: embedded,
  InvitationGroup: embedded,
  InvitationGroupKey: embedded,
  InvitationSums: embedded,
  Label: by('id'),
  LabelAggregate: embedded,
  LabelAverages: embedded,
  LabelCardsAggregate: embedded,
  LabelCardsChange: embedded,
  LabelCardsConnection: embedded,
  LabelCardsEdge: embedded,
  LabelCardsGroup: embedded,
  LabelCardsGroupKey: embedded,
  LabelChange: embedded,
  LabelConnection: embedded,
  LabelEdge: embedded,
  LabelExtremes: embedded,
  LabelGroup: embedded,
  LabelGroupKey: embedded,
  LabelSums: embedded,
  Lane: by('id'),
  LaneAggregate: embedded,
  LaneAverages: embedded,
  LaneCardsChange: embedded,
  LaneChange: embedded,
  LaneConnection: embedded,
  LaneEdge: embedded,
  LaneExtremes: embedded,
  LaneGroup: embedded,
  LaneGroupKey: embedded,
  LaneSums: embedded,
  MembershipEdgeAggregate: embedded,
  MoveCardInLanePayload: embedded,
  Org: by('id'),
  OrgAggregate: embedded,
  OrgAverages: embedded,
  OrgChange: embedded,
  OrgConnection: embedded,
  OrgEdge: embedded,
  OrgExtremes: embedded,
  OrgGroup: embedded,
  OrgGroupKey: embedded,
  OrgInvitationsChange: embedded,
  OrgProjectsChange: embedded,
  OrgSums: embedded,
  OrgUsersAggregate: embedded,
  OrgUsersChange: embedded,
  OrgUsersConnection: embedded,
  OrgUsersEdge: embedded,
  OrgUsersGroup: embedded,
  OrgUsersGroupKey: embedded,
  PageInfo: embedded,
  Project: by('id'),
  ProjectActivitiesChange: embedded,
  ProjectAggregate: embedded,
  ProjectAverages: embedded,
  ProjectChange: embedded,
  ProjectConnection: embedded,
  ProjectEdge: embedded,
  ProjectExtremes: embedded,
  ProjectGroup: embedded,
  ProjectGroupKey: embedded,
  ProjectLabelsChange: embedded,
  ProjectLanesChange: embedded,
  ProjectMembersChange: embedded,
  ProjectSums: embedded,
  RemoveCardFromLabelPayload: embedded,
  RemoveLabelFromCardPayload: embedded,
  SetCardsOfLabelPayload: embedded,
  SetLabelsOfCardPayload: embedded,
  UpdateCardPayload: embedded,
  UpdateCardsPayload: embedded,
  UpsertCardPayload: embedded,
  UpsertCardsPayload: embedded,
  UpsertInvitationPayload: embedded,
  UpsertInvitationsPayload: embedded,
  UpsertLabelPayload: embedded,
  UpsertLabelsPayload: embedded,
  User: by('id'),
  UserAggregate: embedded,
  UserChange: embedded,
  UserConnection: embedded,
  UserEdge: embedded,
  UserExtremes: embedded,
  UserGroup: embedded,
  UserGroupKey: embedded,
  UserOrgsAggregate: embedded,
  UserOrgsChange: embedded,
  UserOrgsConnection: embedded,
  UserOrgsEdge: embedded,
  UserOrgsGroup: embedded,
  UserOrgsGroupKey: embedded,
  UserProjectsChange: embedded,
};

const possibleTypes = {
  Node: ['Activity', 'Card', 'Invitation', 'Label', 'Lane', 'Org', 'Project', 'User'],
};

export const cacheConfig: InMemoryCacheConfig = configOf(description, keys, possibleTypes);
