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
    AuthorConnection: {"table":"Author","fields":{"aggregate":{"reads":[{"table":"Author","facts":["id","name","born"],"by":"row"}]},"groups":{"reads":[{"table":"Author","facts":["id","name","born"],"by":"row"}]},"groups_":{"reads":[{"table":"Author","facts":["id","name","born"],"by":"row"}]}}},
    Author: {"table":"Author","key":["id"],"columns":["id","name","born"],"fields":{"books":{"reads":[{"table":"_0","facts":["+","-","?","~Author.books","_1","bookId"],"by":{"_1":"id"}},{"table":"Book","facts":["published"]}],"to":"AuthorBooksEdge","paged":"distinct","writes":[{"table":"_0","facts":["+","-","role","royalty"],"by":{"_1":"id"}}],"entry":{"member":"book","orCreate":"orCreate","holdsLinks":true}},"penNames":{"reads":[{"table":"_8","facts":["+","-","?","~Author.penNames","_1","name"],"by":{"_1":"id"}}],"writes":[{"table":"_8","facts":["+","-","name"],"by":{"_1":"id"}}]}}},
    Book: {"table":"Book","key":["id"],"stamps":["version"],"columns":["id","slug","title","published","price","version","formats"],"fields":{"authors":{"reads":[{"table":"_0","facts":["+","-","?","~Book.authors","bookId","_1"],"by":{"bookId":"id"}}],"to":"BookAuthorsEdge","paged":"distinct","writes":[{"table":"_0","facts":["+","-","role","royalty"],"by":{"bookId":"id"}}],"entry":{"member":"author","orCreate":"orCreate","holdsLinks":true}},"illustrators":{"reads":[{"table":"_0","facts":["+","-","?","~Book.illustrators","bookId","_1","role"],"by":{"bookId":"id"}}],"to":"BookIllustratorsEdge","paged":"distinct","writes":[{"table":"_0","facts":["+","-","role","royalty"],"by":{"bookId":"id"}}],"entry":{"member":"illustrator","orCreate":"orCreate","holdsLinks":true}},"identifiers":{"reads":[{"table":"_5","facts":["+","-","?","~Book.identifiers","bookId","_6","_7"],"by":{"bookId":"id"}}],"writes":[{"table":"_5","facts":["+","-","_6","_7"],"by":{"bookId":"id"}}]},"chapters":{"reads":[{"table":"Chapter","facts":["+","-","?","~Book.chapters","bookId","position"],"by":{"bookId":"id"}}],"to":"Chapter","paged":"distinct","writes":[{"table":"Chapter","facts":["bookId","position","-"],"by":{"bookId":"id"}},{"table":"Chapter","facts":["bookId","position","="],"by":{}}],"entry":{"member":"chapter","orCreate":"orCreate"}},"tags":{"reads":[{"table":"_11","facts":["+","-","?","~Book.tags","_12","_13"],"by":{"_12":"id"}}],"to":"Tag","paged":"distinct","writes":[{"table":"_11","facts":["+","-"],"by":{"_12":"id"}}],"entry":{"member":"tag","orCreate":"orCreate","holdsLinks":true}},"shelves":{"reads":[{"table":"_9","facts":["+","-","?","~Book.shelves","bookId","_10"],"by":{"bookId":"id"}}],"to":"BookShelvesEdge","paged":"distinct","writes":[{"table":"_9","facts":["+","-","position","addedAt"],"by":{"bookId":"id"}}],"entry":{"member":"shelf","orCreate":"orCreate","holdsLinks":true}},"loans":{"reads":[{"table":"Loan","facts":["+","-","?","~Book.loans","itemId","itemType"],"by":{"itemId":"id"}}],"to":"Loan","paged":"distinct","writes":[{"table":"Loan","facts":["itemId","itemType","-"],"by":{"itemId":"id"}},{"table":"Loan","facts":["itemId","itemType","="],"by":{}}],"entry":{"member":"loan","orCreate":"orCreate"}}}},
    BookAuthorsEdge: {"table":"_0","columns":["role","royalty"],"fields":{"node":{"reads":[],"to":"Author"}}},
    BookAuthorsConnection: {"table":"_0","fields":{"aggregate":{"reads":[{"table":"_0","facts":["_1","bookId","role","royalty"],"by":"row"},{"table":"Author","facts":["id","name","born"],"by":"row"}]},"groups":{"reads":[{"table":"_0","facts":["_1","bookId","role","royalty"],"by":"row"},{"table":"Author","facts":["id","name","born"],"by":"row"}]},"groups_":{"reads":[{"table":"_0","facts":["_1","bookId","role","royalty"],"by":"row"},{"table":"Author","facts":["id","name","born"],"by":"row"}]}}},
    BookIllustratorsEdge: {"table":"_0","columns":["role","royalty"],"fields":{"node":{"reads":[],"to":"Author"}}},
    BookIllustratorsConnection: {"table":"_0","fields":{"aggregate":{"reads":[{"table":"_0","facts":["_1","bookId","role","royalty"],"by":"row"},{"table":"Author","facts":["id","name","born"],"by":"row"}]},"groups":{"reads":[{"table":"_0","facts":["_1","bookId","role","royalty"],"by":"row"},{"table":"Author","facts":["id","name","born"],"by":"row"}]},"groups_":{"reads":[{"table":"_0","facts":["_1","bookId","role","royalty"],"by":"row"},{"table":"Author","facts":["id","name","born"],"by":"row"}]}}},
    Chapter: {"table":"Chapter","key":["id"],"columns":["id","title","position","bookId"],"fields":{"book":{"reads":[{"table":"Chapter","facts":["bookId"],"by":"row"}],"finds":[{"table":"Book","facts":[]}],"to":"Book","writes":[{"table":"Chapter","facts":["bookId"],"by":"row"}]}}},
    ChapterConnection: {"table":"Chapter","fields":{"aggregate":{"reads":[{"table":"Chapter","facts":["id","title","position","bookId"],"by":"row"}]},"groups":{"reads":[{"table":"Chapter","facts":["id","title","position","bookId"],"by":"row"}]},"groups_":{"reads":[{"table":"Chapter","facts":["id","title","position","bookId"],"by":"row"}]}}},
    Tag: {"table":"Tag","key":["id"],"columns":["id","name"],"fields":{"books":{"reads":[{"table":"_11","facts":["+","-","?","~Tag.books","_13","_12"],"by":{"_13":"id"}}],"to":"Book","paged":"distinct","writes":[{"table":"_11","facts":["+","-"],"by":{"_13":"id"}}],"entry":{"member":"book","orCreate":"orCreate","holdsLinks":true}}}},
    BookConnection: {"table":"Book","fields":{"aggregate":{"reads":[{"table":"Book","facts":["id","slug","title","published","price","version","formats"],"by":"row"}]},"groups":{"reads":[{"table":"Book","facts":["id","slug","title","published","price","version","formats"],"by":"row"}]},"groups_":{"reads":[{"table":"Book","facts":["id","slug","title","published","price","version","formats"],"by":"row"}]}}},
    TagConnection: {"table":"Tag","fields":{"aggregate":{"reads":[{"table":"Tag","facts":["id","name"],"by":"row"}]},"groups":{"reads":[{"table":"Tag","facts":["id","name"],"by":"row"}]},"groups_":{"reads":[{"table":"Tag","facts":["id","name"],"by":"row"}]}}},
    Shelf: {"table":"Shelf","key":["id"],"columns":["id","name"],"fields":{"books":{"reads":[{"table":"_9","facts":["+","-","?","~Shelf.books","_10","bookId","position"],"by":{"_10":"id"}}],"to":"ShelfBooksEdge","paged":"distinct","writes":[{"table":"_9","facts":["+","-","position","addedAt"],"by":{"_10":"id"}}],"entry":{"member":"book","orCreate":"orCreate","holdsLinks":true}}}},
    ShelfBooksEdge: {"table":"_9","columns":["position","addedAt"],"fields":{"node":{"reads":[],"to":"Book"}}},
    ShelfBooksConnection: {"table":"_9","fields":{"aggregate":{"reads":[{"table":"_9","facts":["_10","bookId","position","addedAt"],"by":"row"},{"table":"Book","facts":["id","slug","title","published","price","version","formats"],"by":"row"}]},"groups":{"reads":[{"table":"_9","facts":["_10","bookId","position","addedAt"],"by":"row"},{"table":"Book","facts":["id","slug","title","published","price","version","formats"],"by":"row"}]},"groups_":{"reads":[{"table":"_9","facts":["_10","bookId","position","addedAt"],"by":"row"},{"table":"Book","facts":["id","slug","title","published","price","version","formats"],"by":"row"}]}}},
    BookShelvesEdge: {"table":"_9","columns":["position","addedAt"],"fields":{"node":{"reads":[],"to":"Shelf"}}},
    BookShelvesConnection: {"table":"_9","fields":{"aggregate":{"reads":[{"table":"_9","facts":["_10","bookId","position","addedAt"],"by":"row"},{"table":"Shelf","facts":["id","name"],"by":"row"}]},"groups":{"reads":[{"table":"_9","facts":["_10","bookId","position","addedAt"],"by":"row"},{"table":"Shelf","facts":["id","name"],"by":"row"}]},"groups_":{"reads":[{"table":"_9","facts":["_10","bookId","position","addedAt"],"by":"row"},{"table":"Shelf","facts":["id","name"],"by":"row"}]}}},
    Loan: {"table":"Loan","key":["id"],"columns":["id","due","itemType","itemId","memberId"],"fields":{"item":{"reads":[{"table":"Loan","facts":["itemId","itemType"],"by":"row"}],"finds":[{"table":"Book","facts":[]},{"table":"Dvd","facts":[]}],"to":"LoanItem","writes":[{"table":"Loan","facts":["itemId","itemType"],"by":"row"}]},"member":{"reads":[{"table":"Loan","facts":["memberId"],"by":"row"}],"finds":[{"table":"Member","facts":[]}],"to":"Member","writes":[{"table":"Loan","facts":["memberId"],"by":"row"}]}}},
    LoanItem: {"table":"Loan","fields":{"book":{"reads":[{"table":"Loan","facts":["itemId","itemType"],"by":"row"}],"finds":[{"table":"Book","facts":[]}],"to":"Book","writes":[{"table":"Loan","facts":["itemId","itemType"],"by":"row"}]},"dvd":{"reads":[{"table":"Loan","facts":["itemId","itemType"],"by":"row"}],"finds":[{"table":"Dvd","facts":[]}],"to":"Dvd","writes":[{"table":"Loan","facts":["itemId","itemType"],"by":"row"}]}}},
    Dvd: {"table":"Dvd","key":["id"],"columns":["id","title","minutes"],"fields":{"loans":{"reads":[{"table":"Loan","facts":["+","-","?","~Dvd.loans","itemId","itemType"],"by":{"itemId":"id"}}],"to":"Loan","paged":"distinct","writes":[{"table":"Loan","facts":["itemId","itemType","-"],"by":{"itemId":"id"}},{"table":"Loan","facts":["itemId","itemType","="],"by":{}}],"entry":{"member":"loan","orCreate":"orCreate"}}}},
    LoanConnection: {"table":"Loan","fields":{"aggregate":{"reads":[{"table":"Loan","facts":["id","due","itemType","itemId","memberId"],"by":"row"}]},"groups":{"reads":[{"table":"Loan","facts":["id","due","itemType","itemId","memberId"],"by":"row"}]},"groups_":{"reads":[{"table":"Loan","facts":["id","due","itemType","itemId","memberId"],"by":"row"}]}}},
    Member: {"table":"Member","key":["id"],"keepsDeleted":true,"columns":["id","name","adult","leftAt"],"fields":{"address":{"reads":[{"table":"Member","facts":[],"by":"row"}],"to":"MemberAddress","writes":[{"table":"Member","facts":["street","city"],"by":"row"}]},"loans":{"reads":[{"table":"Loan","facts":["+","-","?","~Member.loans","memberId"],"by":{"memberId":"id"}}],"to":"Loan","paged":"distinct","writes":[{"table":"Loan","facts":["memberId","-"],"by":{"memberId":"id"}},{"table":"Loan","facts":["memberId","="],"by":{}}],"entry":{"member":"loan","orCreate":"orCreate"}}}},
    MemberAddress: {"table":"Member","columns":["street","city"],"fields":{}},
    AuthorBooksEdge: {"table":"_0","columns":["role","royalty"],"fields":{"node":{"reads":[],"to":"Book"}}},
    AuthorBooksConnection: {"table":"_0","fields":{"aggregate":{"reads":[{"table":"_0","facts":["_1","bookId","role","royalty"],"by":"row"},{"table":"Book","facts":["id","slug","title","published","price","version","formats"],"by":"row"}]},"groups":{"reads":[{"table":"_0","facts":["_1","bookId","role","royalty"],"by":"row"},{"table":"Book","facts":["id","slug","title","published","price","version","formats"],"by":"row"}]},"groups_":{"reads":[{"table":"_0","facts":["_1","bookId","role","royalty"],"by":"row"},{"table":"Book","facts":["id","slug","title","published","price","version","formats"],"by":"row"}]}}},
    BarConnection: {"table":"Bar","fields":{"aggregate":{"reads":[{"table":"Bar","facts":["id","name"],"by":"row"}]},"groups":{"reads":[{"table":"Bar","facts":["id","name"],"by":"row"}]},"groups_":{"reads":[{"table":"Bar","facts":["id","name"],"by":"row"}]}}},
    Bar: {"table":"Bar","key":["id"],"columns":["id","name"],"fields":{"foos":{"reads":[{"table":"_2","facts":["+","-","?","~Bar.foos","_4","_3"],"by":{"_4":"id"}}],"to":"BarFoosEdge","paged":"distinct","writes":[{"table":"_2","facts":["+","-","additionalInformation"],"by":{"_4":"id"}}],"entry":{"member":"foo","orCreate":"orCreate","holdsLinks":true}}}},
    Foo: {"table":"Foo","key":["id"],"columns":["id","name"],"fields":{"bars":{"reads":[{"table":"_2","facts":["+","-","?","~Foo.bars","_3","_4"],"by":{"_3":"id"}}],"to":"FooBarsEdge","paged":"distinct","writes":[{"table":"_2","facts":["+","-","additionalInformation"],"by":{"_3":"id"}}],"entry":{"member":"bar","orCreate":"orCreate","holdsLinks":true}}}},
    FooBarsEdge: {"table":"_2","columns":["additionalInformation"],"fields":{"node":{"reads":[],"to":"Bar"}}},
    FooBarsConnection: {"table":"_2","fields":{"aggregate":{"reads":[{"table":"_2","facts":["_3","_4","additionalInformation"],"by":"row"},{"table":"Bar","facts":["id","name"],"by":"row"}]},"groups":{"reads":[{"table":"_2","facts":["_3","_4","additionalInformation"],"by":"row"},{"table":"Bar","facts":["id","name"],"by":"row"}]},"groups_":{"reads":[{"table":"_2","facts":["_3","_4","additionalInformation"],"by":"row"},{"table":"Bar","facts":["id","name"],"by":"row"}]}}},
    BarFoosEdge: {"table":"_2","columns":["additionalInformation"],"fields":{"node":{"reads":[],"to":"Foo"}}},
    BarFoosConnection: {"table":"_2","fields":{"aggregate":{"reads":[{"table":"_2","facts":["_3","_4","additionalInformation"],"by":"row"},{"table":"Foo","facts":["id","name"],"by":"row"}]},"groups":{"reads":[{"table":"_2","facts":["_3","_4","additionalInformation"],"by":"row"},{"table":"Foo","facts":["id","name"],"by":"row"}]},"groups_":{"reads":[{"table":"_2","facts":["_3","_4","additionalInformation"],"by":"row"},{"table":"Foo","facts":["id","name"],"by":"row"}]}}},
    DvdConnection: {"table":"Dvd","fields":{"aggregate":{"reads":[{"table":"Dvd","facts":["id","title","minutes"],"by":"row"}]},"groups":{"reads":[{"table":"Dvd","facts":["id","title","minutes"],"by":"row"}]},"groups_":{"reads":[{"table":"Dvd","facts":["id","title","minutes"],"by":"row"}]}}},
    FooConnection: {"table":"Foo","fields":{"aggregate":{"reads":[{"table":"Foo","facts":["id","name"],"by":"row"}]},"groups":{"reads":[{"table":"Foo","facts":["id","name"],"by":"row"}]},"groups_":{"reads":[{"table":"Foo","facts":["id","name"],"by":"row"}]}}},
    MemberConnection: {"table":"Member","fields":{"aggregate":{"reads":[{"table":"Member","facts":["id","name","street","city","adult","leftAt"],"by":"row"}]},"groups":{"reads":[{"table":"Member","facts":["id","name","street","city","adult","leftAt"],"by":"row"}]},"groups_":{"reads":[{"table":"Member","facts":["id","name","street","city","adult","leftAt"],"by":"row"}]}}},
    ShelfConnection: {"table":"Shelf","fields":{"aggregate":{"reads":[{"table":"Shelf","facts":["id","name"],"by":"row"}]},"groups":{"reads":[{"table":"Shelf","facts":["id","name"],"by":"row"}]},"groups_":{"reads":[{"table":"Shelf","facts":["id","name"],"by":"row"}]}}},
    Query: {"table":"","fields":{"author":{"reads":[],"finds":[{"table":"Author","facts":["id"]}]},"authors":{"reads":[{"table":"Author","facts":["+","-","?"]}],"to":"Author","paged":"distinct"},"bar":{"reads":[],"finds":[{"table":"Bar","facts":["id"]}]},"bars":{"reads":[{"table":"Bar","facts":["+","-","?"]}],"to":"Bar","paged":"distinct"},"book":{"reads":[],"finds":[{"table":"Book","facts":["id","slug"]}]},"books":{"reads":[{"table":"Book","facts":["+","-","?"]}],"to":"Book","paged":"distinct"},"chapter":{"reads":[],"finds":[{"table":"Chapter","facts":["id","bookId","position"]}]},"chapters":{"reads":[{"table":"Chapter","facts":["+","-","?"]}],"to":"Chapter","paged":"distinct"},"dvd":{"reads":[],"finds":[{"table":"Dvd","facts":["id"]}]},"dvds":{"reads":[{"table":"Dvd","facts":["+","-","?"]}],"to":"Dvd","paged":"distinct"},"foo":{"reads":[],"finds":[{"table":"Foo","facts":["id"]}]},"foos":{"reads":[{"table":"Foo","facts":["+","-","?"]}],"to":"Foo","paged":"distinct"},"loan":{"reads":[],"finds":[{"table":"Loan","facts":["id"]}]},"loans":{"reads":[{"table":"Loan","facts":["+","-","?"]}],"to":"Loan","paged":"distinct"},"member":{"reads":[],"finds":[{"table":"Member","facts":["id"]}]},"members":{"reads":[{"table":"Member","facts":["+","-","?"]}],"to":"Member","paged":"distinct"},"shelf":{"reads":[],"finds":[{"table":"Shelf","facts":["id","name"]}]},"shelves":{"reads":[{"table":"Shelf","facts":["+","-","?"]}],"to":"Shelf","paged":"distinct"},"tag":{"reads":[],"finds":[{"table":"Tag","facts":["id","name"]}]},"tags":{"reads":[{"table":"Tag","facts":["+","-","?"]}],"to":"Tag","paged":"distinct"},"node":{"reads":[],"finds":[{"table":"Author","facts":[]},{"table":"Bar","facts":[]},{"table":"Book","facts":[]},{"table":"Chapter","facts":[]},{"table":"Dvd","facts":[]},{"table":"Foo","facts":[]},{"table":"Loan","facts":[]},{"table":"Member","facts":[]},{"table":"Shelf","facts":[]},{"table":"Tag","facts":[]}]}}},
  },
  consequences: {
    Author: [{"when":["id"],"then":{"table":"Author","facts":["+","-"],"by":"row"}},{"when":["id"],"then":{"table":"_0","facts":["_1"]}},{"when":["-","?"],"then":{"table":"_0","facts":["?"],"by":{"_1":"id"}}},{"when":["id"],"then":{"table":"_8","facts":["_1"]}},{"when":["-"],"then":{"table":"_8","facts":["-"],"by":{"_1":"id"}}}],
    Bar: [{"when":["id"],"then":{"table":"Bar","facts":["+","-"],"by":"row"}},{"when":["id"],"then":{"table":"_2","facts":["_4"]}},{"when":["-"],"then":{"table":"_2","facts":["-"],"by":{"_4":"id"}}},{"when":["-","?"],"then":{"table":"_2","facts":["?"],"by":{"_4":"id"}}}],
    Book: [{"when":["id"],"then":{"table":"Book","facts":["+","-"],"by":"row"}},{"when":["id"],"then":{"table":"_0","facts":["bookId"]}},{"when":["-"],"then":{"table":"_0","facts":["-"],"by":{"bookId":"id"}}},{"when":["-","?"],"then":{"table":"_0","facts":["?"],"by":{"bookId":"id"}}},{"when":["id"],"then":{"table":"_5","facts":["bookId"]}},{"when":["-"],"then":{"table":"_5","facts":["-"],"by":{"bookId":"id"}}},{"when":["id"],"then":{"table":"Chapter","facts":["bookId"]}},{"when":["-"],"then":{"table":"Chapter","facts":["-"],"by":{"bookId":"id"}}},{"when":["id"],"then":{"table":"_11","facts":["_12"]}},{"when":["-"],"then":{"table":"_11","facts":["-"],"by":{"_12":"id"}}},{"when":["-","?"],"then":{"table":"_11","facts":["?"],"by":{"_12":"id"}}},{"when":["id"],"then":{"table":"_9","facts":["bookId"]}},{"when":["-"],"then":{"table":"_9","facts":["-"],"by":{"bookId":"id"}}},{"when":["-","?"],"then":{"table":"_9","facts":["?"],"by":{"bookId":"id"}}},{"when":["id"],"then":{"table":"Loan","facts":["itemId","itemType"]}}],
    Chapter: [{"when":["id"],"then":{"table":"Chapter","facts":["+","-"],"by":"row"}},{"when":["bookId"],"unless":"=","then":{"table":"Chapter","facts":["-"],"by":"row"},"isOrphan":true},{"when":["+","-","bookId","position"],"then":{"table":"Chapter","facts":["position"],"by":{"bookId":"bookId"}}}],
    _0: [{"when":["_1","bookId"],"then":{"table":"_0","facts":["+","-"],"by":"row"}}],
    Dvd: [{"when":["id"],"then":{"table":"Dvd","facts":["+","-"],"by":"row"}},{"when":["id"],"then":{"table":"Loan","facts":["itemId","itemType"]}}],
    Foo: [{"when":["id"],"then":{"table":"Foo","facts":["+","-"],"by":"row"}},{"when":["id"],"then":{"table":"_2","facts":["_3"]}},{"when":["-"],"then":{"table":"_2","facts":["-"],"by":{"_3":"id"}}},{"when":["-","?"],"then":{"table":"_2","facts":["?"],"by":{"_3":"id"}}}],
    _2: [{"when":["_3","_4"],"then":{"table":"_2","facts":["+","-"],"by":"row"}}],
    _5: [{"when":["bookId","_6"],"then":{"table":"_5","facts":["+","-"],"by":"row"}}],
    Loan: [{"when":["id"],"then":{"table":"Loan","facts":["+","-"],"by":"row"}}],
    Member: [{"when":["id"],"then":{"table":"Member","facts":["+","-"],"by":"row"}},{"when":["id"],"then":{"table":"Loan","facts":["memberId"]}},{"when":["-"],"then":{"table":"Member","facts":["leftAt"],"by":"row"}}],
    _8: [{"when":["_1","name"],"then":{"table":"_8","facts":["+","-"],"by":"row"}}],
    Shelf: [{"when":["id"],"then":{"table":"Shelf","facts":["+","-"],"by":"row"}},{"when":["id"],"then":{"table":"_9","facts":["_10"]}},{"when":["-"],"then":{"table":"_9","facts":["-"],"by":{"_10":"id"}}},{"when":["-","?"],"then":{"table":"_9","facts":["?"],"by":{"_10":"id"}}}],
    _9: [{"when":["_10","bookId"],"then":{"table":"_9","facts":["+","-"],"by":"row"}},{"when":["+","-","_10","position"],"then":{"table":"_9","facts":["position"],"by":{"_10":"_10"}}}],
    Tag: [{"when":["id"],"then":{"table":"Tag","facts":["+","-"],"by":"row"}},{"when":["id"],"then":{"table":"_11","facts":["_13"]}},{"when":["-"],"then":{"table":"_11","facts":["-"],"by":{"_13":"id"}}},{"when":["-","?"],"then":{"table":"_11","facts":["?"],"by":{"_13":"id"}}}],
    _11: [{"when":["-","_13"],"then":{"table":"Tag","facts":["-"],"by":{"id":"_13"}},"isOrphan":true},{"when":["_12","_13"],"then":{"table":"_11","facts":["+","-"],"by":"row"}}],
  },
  mutations: {
    createAuthor: {"data":[{"argument":"data","type":"Author","creates":true,"key":"author"}]},
    updateAuthor: {"data":[{"argument":"data","type":"Author","key":"author"},{"argument":"increment","type":"Author","key":"author"}]},
    deleteAuthor: {"changes":[{"table":"Author","facts":["-"],"by":{"id":"author.id"}}]},
    updateAuthors: {"data":[{"argument":"data","type":"Author"},{"argument":"increment","type":"Author"}]},
    deleteAuthors: {"changes":[{"table":"Author","facts":["-"]}]},
    createAuthors: {"data":[{"argument":"data","type":"Author","creates":true}]},
    upsertAuthor: {"data":[{"argument":"create","type":"Author","creates":true,"key":"author"},{"argument":"update","type":"Author","key":"author"},{"argument":"increment","type":"Author","key":"author"}]},
    upsertAuthors: {"each":"entries","data":[{"argument":"create","type":"Author","creates":true,"key":"author"},{"argument":"update","type":"Author","key":"author"},{"argument":"increment","type":"Author","key":"author"}]},
    addBookToAuthor: {"changes":[{"table":"_0","facts":["+","role","royalty"],"by":{"bookId":"book.id","_1":"author.id"}}],"data":[{"type":"Book","creates":true,"argument":"orCreate"}]},
    removeBookFromAuthor: {"changes":[{"table":"_0","facts":["-"],"by":{"bookId":"book.id","_1":"author.id"}}]},
    updateBookInAuthor: {"changes":[{"table":"_0","facts":["role","royalty"],"by":{"bookId":"book.id","_1":"author.id"}}]},
    setBooksOfAuthor: {"changes":[{"table":"_0","facts":["+","-","role","royalty"],"by":{"_1":"author.id"}}],"data":[{"type":"Book","creates":true,"argument":"books","field":"orCreate"}]},
    addPenNameToAuthor: {"changes":[{"table":"_8","facts":["+","name"],"by":{"_1":"author.id"}}]},
    removePenNameFromAuthor: {"changes":[{"table":"_8","facts":["-"],"by":{"_1":"author.id"}}]},
    setPenNamesOfAuthor: {"changes":[{"table":"_8","facts":["+","-","name"],"by":{"_1":"author.id"}}]},
    createBar: {"data":[{"argument":"data","type":"Bar","creates":true,"key":"bar"}]},
    updateBar: {"data":[{"argument":"data","type":"Bar","key":"bar"},{"argument":"increment","type":"Bar","key":"bar"}]},
    deleteBar: {"changes":[{"table":"Bar","facts":["-"],"by":{"id":"bar.id"}}]},
    updateBars: {"data":[{"argument":"data","type":"Bar"},{"argument":"increment","type":"Bar"}]},
    deleteBars: {"changes":[{"table":"Bar","facts":["-"]}]},
    createBars: {"data":[{"argument":"data","type":"Bar","creates":true}]},
    upsertBar: {"data":[{"argument":"create","type":"Bar","creates":true,"key":"bar"},{"argument":"update","type":"Bar","key":"bar"},{"argument":"increment","type":"Bar","key":"bar"}]},
    upsertBars: {"each":"entries","data":[{"argument":"create","type":"Bar","creates":true,"key":"bar"},{"argument":"update","type":"Bar","key":"bar"},{"argument":"increment","type":"Bar","key":"bar"}]},
    addFoo: {"changes":[{"table":"_2","facts":["+","additionalInformation"],"by":{"_3":"foo.id","_4":"bar.id"}}],"data":[{"type":"Foo","creates":true,"argument":"orCreate"}]},
    removeFoo: {"changes":[{"table":"_2","facts":["-"],"by":{"_3":"foo.id","_4":"bar.id"}}]},
    updateFooEdge: {"changes":[{"table":"_2","facts":["additionalInformation"],"by":{"_3":"foo.id","_4":"bar.id"}}]},
    setFoos: {"changes":[{"table":"_2","facts":["+","-","additionalInformation"],"by":{"_4":"bar.id"}}],"data":[{"type":"Foo","creates":true,"argument":"foos","field":"orCreate"}]},
    createBook: {"data":[{"argument":"data","type":"Book","creates":true,"key":"book"}]},
    updateBook: {"data":[{"argument":"data","type":"Book","key":"book"},{"argument":"increment","type":"Book","key":"book"}]},
    deleteBook: {"changes":[{"table":"Book","facts":["-"],"by":{"id":"book.id","slug":"book.slug"}}]},
    updateBooks: {"data":[{"argument":"data","type":"Book"},{"argument":"increment","type":"Book"}]},
    deleteBooks: {"changes":[{"table":"Book","facts":["-"]}]},
    createBooks: {"data":[{"argument":"data","type":"Book","creates":true}]},
    upsertBook: {"data":[{"argument":"create","type":"Book","creates":true,"key":"book"},{"argument":"update","type":"Book","key":"book"},{"argument":"increment","type":"Book","key":"book"}]},
    upsertBooks: {"each":"entries","data":[{"argument":"create","type":"Book","creates":true,"key":"book"},{"argument":"update","type":"Book","key":"book"},{"argument":"increment","type":"Book","key":"book"}]},
    addAuthorToBook: {"changes":[{"table":"_0","facts":["+","role","royalty"],"by":{"_1":"author.id","bookId":"book.id"}}],"data":[{"type":"Author","creates":true,"argument":"orCreate"}]},
    removeAuthorFromBook: {"changes":[{"table":"_0","facts":["-"],"by":{"_1":"author.id","bookId":"book.id"}}]},
    updateAuthorInBook: {"changes":[{"table":"_0","facts":["role","royalty"],"by":{"_1":"author.id","bookId":"book.id"}}]},
    setAuthorsOfBook: {"changes":[{"table":"_0","facts":["+","-","role","royalty"],"by":{"bookId":"book.id"}}],"data":[{"type":"Author","creates":true,"argument":"authors","field":"orCreate"}]},
    addIllustratorToBook: {"changes":[{"table":"_0","facts":["+","role","royalty"],"by":{"_1":"illustrator.id","bookId":"book.id"}}],"data":[{"type":"Author","creates":true,"argument":"orCreate"}]},
    removeIllustratorFromBook: {"changes":[{"table":"_0","facts":["-"],"by":{"_1":"illustrator.id","bookId":"book.id"}}]},
    updateIllustratorInBook: {"changes":[{"table":"_0","facts":["role","royalty"],"by":{"_1":"illustrator.id","bookId":"book.id"}}]},
    setIllustratorsOfBook: {"changes":[{"table":"_0","facts":["+","-","role","royalty"],"by":{"bookId":"book.id"}}],"data":[{"type":"Author","creates":true,"argument":"illustrators","field":"orCreate"}]},
    putIdentifierInBook: {"changes":[{"table":"_5","facts":["+","_6","_7"],"by":{"bookId":"book.id"}}]},
    removeIdentifierFromBook: {"changes":[{"table":"_5","facts":["-"],"by":{"bookId":"book.id"}}]},
    setIdentifiersOfBook: {"changes":[{"table":"_5","facts":["+","-","_6","_7"],"by":{"bookId":"book.id"}}]},
    addChapterToBook: {"changes":[{"table":"Chapter","facts":["bookId","position","="],"by":{"id":"chapter.id","position":"chapter.position","bookId":"book.id"}},{"table":"Chapter","facts":["bookId","position","="],"by":{"id":"chapter.id","position":"chapter.position","bookId":"previousBook.id"},"unlessNull":"previousBook"}],"data":[{"type":"Chapter","creates":true,"argument":"orCreate"}]},
    removeChapterFromBook: {"changes":[{"table":"Chapter","facts":["bookId","position","-"],"by":{"id":"chapter.id","position":"chapter.position","bookId":"book.id"}}]},
    moveChapterInBook: {"changes":[{"table":"Chapter","facts":["position"],"by":{"id":"chapter.id","position":"chapter.position","bookId":"book.id"}}]},
    setChaptersOfBook: {"changes":[{"table":"Chapter","facts":["bookId","position","-"],"by":{"bookId":"book.id"}},{"table":"Chapter","facts":["bookId","position","="],"by":{}}],"data":[{"type":"Chapter","creates":true,"argument":"chapters","field":"orCreate"}]},
    addTagToBook: {"changes":[{"table":"_11","facts":["+"],"by":{"_13":"tag.id","_12":"book.id"}}],"data":[{"type":"Tag","creates":true,"argument":"orCreate"}]},
    removeTagFromBook: {"changes":[{"table":"_11","facts":["-"],"by":{"_13":"tag.id","_12":"book.id"}}]},
    setTagsOfBook: {"changes":[{"table":"_11","facts":["+","-"],"by":{"_12":"book.id"}}],"data":[{"type":"Tag","creates":true,"argument":"tags","field":"orCreate"}]},
    addShelfToBook: {"changes":[{"table":"_9","facts":["+","position","addedAt"],"by":{"_10":"shelf.id","bookId":"book.id"}}],"data":[{"type":"Shelf","creates":true,"argument":"orCreate"}]},
    removeShelfFromBook: {"changes":[{"table":"_9","facts":["-"],"by":{"_10":"shelf.id","bookId":"book.id"}}]},
    updateShelfInBook: {"changes":[{"table":"_9","facts":["position","addedAt"],"by":{"_10":"shelf.id","bookId":"book.id"}}]},
    setShelvesOfBook: {"changes":[{"table":"_9","facts":["+","-","position","addedAt"],"by":{"bookId":"book.id"}}],"data":[{"type":"Shelf","creates":true,"argument":"shelves","field":"orCreate"}]},
    addLoanToBook: {"changes":[{"table":"Loan","facts":["itemId","itemType","="],"by":{"id":"loan.id","itemId":"book.id"}},{"table":"Loan","facts":["itemId","itemType","="],"by":{"id":"loan.id","itemId":"previousBook.id"},"unlessNull":"previousBook"}],"data":[{"type":"Loan","creates":true,"argument":"orCreate"}]},
    addFormatToBook: {"changes":[{"table":"Book","facts":["formats","version"],"by":{"id":"book.id","slug":"book.slug"}}]},
    removeFormatFromBook: {"changes":[{"table":"Book","facts":["formats","version"],"by":{"id":"book.id","slug":"book.slug"}}]},
    setFormatsOfBook: {"changes":[{"table":"Book","facts":["formats","version"],"by":{"id":"book.id","slug":"book.slug"}}]},
    createChapter: {"data":[{"argument":"data","type":"Chapter","creates":true,"key":"chapter"}]},
    updateChapter: {"data":[{"argument":"data","type":"Chapter","key":"chapter"},{"argument":"increment","type":"Chapter","key":"chapter"}]},
    deleteChapter: {"changes":[{"table":"Chapter","facts":["-"],"by":{"id":"chapter.id","bookId":"chapter.bookId","position":"chapter.position"}}]},
    updateChapters: {"data":[{"argument":"data","type":"Chapter"},{"argument":"increment","type":"Chapter"}]},
    deleteChapters: {"changes":[{"table":"Chapter","facts":["-"]}]},
    createChapters: {"data":[{"argument":"data","type":"Chapter","creates":true}]},
    upsertChapter: {"data":[{"argument":"create","type":"Chapter","creates":true,"key":"chapter"},{"argument":"update","type":"Chapter","key":"chapter"},{"argument":"increment","type":"Chapter","key":"chapter"}]},
    upsertChapters: {"each":"entries","data":[{"argument":"create","type":"Chapter","creates":true,"key":"chapter"},{"argument":"update","type":"Chapter","key":"chapter"},{"argument":"increment","type":"Chapter","key":"chapter"}]},
    createDvd: {"data":[{"argument":"data","type":"Dvd","creates":true,"key":"dvd"}]},
    updateDvd: {"data":[{"argument":"data","type":"Dvd","key":"dvd"},{"argument":"increment","type":"Dvd","key":"dvd"}]},
    deleteDvd: {"changes":[{"table":"Dvd","facts":["-"],"by":{"id":"dvd.id"}}]},
    updateDvds: {"data":[{"argument":"data","type":"Dvd"},{"argument":"increment","type":"Dvd"}]},
    deleteDvds: {"changes":[{"table":"Dvd","facts":["-"]}]},
    createDvds: {"data":[{"argument":"data","type":"Dvd","creates":true}]},
    upsertDvd: {"data":[{"argument":"create","type":"Dvd","creates":true,"key":"dvd"},{"argument":"update","type":"Dvd","key":"dvd"},{"argument":"increment","type":"Dvd","key":"dvd"}]},
    upsertDvds: {"each":"entries","data":[{"argument":"create","type":"Dvd","creates":true,"key":"dvd"},{"argument":"update","type":"Dvd","key":"dvd"},{"argument":"increment","type":"Dvd","key":"dvd"}]},
    addLoanToDvd: {"changes":[{"table":"Loan","facts":["itemId","itemType","="],"by":{"id":"loan.id","itemId":"dvd.id"}},{"table":"Loan","facts":["itemId","itemType","="],"by":{"id":"loan.id","itemId":"previousDvd.id"},"unlessNull":"previousDvd"}],"data":[{"type":"Loan","creates":true,"argument":"orCreate"}]},
    createFoo: {"data":[{"argument":"data","type":"Foo","creates":true,"key":"foo"}]},
    updateFoo: {"data":[{"argument":"data","type":"Foo","key":"foo"},{"argument":"increment","type":"Foo","key":"foo"}]},
    deleteFoo: {"changes":[{"table":"Foo","facts":["-"],"by":{"id":"foo.id"}}]},
    updateFoos: {"data":[{"argument":"data","type":"Foo"},{"argument":"increment","type":"Foo"}]},
    deleteFoos: {"changes":[{"table":"Foo","facts":["-"]}]},
    createFoos: {"data":[{"argument":"data","type":"Foo","creates":true}]},
    upsertFoo: {"data":[{"argument":"create","type":"Foo","creates":true,"key":"foo"},{"argument":"update","type":"Foo","key":"foo"},{"argument":"increment","type":"Foo","key":"foo"}]},
    upsertFoos: {"each":"entries","data":[{"argument":"create","type":"Foo","creates":true,"key":"foo"},{"argument":"update","type":"Foo","key":"foo"},{"argument":"increment","type":"Foo","key":"foo"}]},
    addBar: {"changes":[{"table":"_2","facts":["+","additionalInformation"],"by":{"_4":"bar.id","_3":"foo.id"}}],"data":[{"type":"Bar","creates":true,"argument":"orCreate"}]},
    removeBar: {"changes":[{"table":"_2","facts":["-"],"by":{"_4":"bar.id","_3":"foo.id"}}]},
    updateBarEdge: {"changes":[{"table":"_2","facts":["additionalInformation"],"by":{"_4":"bar.id","_3":"foo.id"}}]},
    setBars: {"changes":[{"table":"_2","facts":["+","-","additionalInformation"],"by":{"_3":"foo.id"}}],"data":[{"type":"Bar","creates":true,"argument":"bars","field":"orCreate"}]},
    createLoan: {"data":[{"argument":"data","type":"Loan","creates":true,"key":"loan"}]},
    updateLoan: {"data":[{"argument":"data","type":"Loan","key":"loan"},{"argument":"increment","type":"Loan","key":"loan"}]},
    deleteLoan: {"changes":[{"table":"Loan","facts":["-"],"by":{"id":"loan.id"}}]},
    updateLoans: {"data":[{"argument":"data","type":"Loan"},{"argument":"increment","type":"Loan"}]},
    deleteLoans: {"changes":[{"table":"Loan","facts":["-"]}]},
    createLoans: {"data":[{"argument":"data","type":"Loan","creates":true}]},
    upsertLoan: {"data":[{"argument":"create","type":"Loan","creates":true,"key":"loan"},{"argument":"update","type":"Loan","key":"loan"},{"argument":"increment","type":"Loan","key":"loan"}]},
    upsertLoans: {"each":"entries","data":[{"argument":"create","type":"Loan","creates":true,"key":"loan"},{"argument":"update","type":"Loan","key":"loan"},{"argument":"increment","type":"Loan","key":"loan"}]},
    createMember: {"data":[{"argument":"data","type":"Member","creates":true,"key":"member"}]},
    restoreMember: {"changes":[{"table":"Member","facts":["-"],"by":{"id":"member.id"}}]},
    updateMember: {"data":[{"argument":"data","type":"Member","key":"member"},{"argument":"increment","type":"Member","key":"member"}]},
    deleteMember: {"changes":[{"table":"Member","facts":["-"],"by":{"id":"member.id"}}]},
    updateMembers: {"data":[{"argument":"data","type":"Member"},{"argument":"increment","type":"Member"}]},
    deleteMembers: {"changes":[{"table":"Member","facts":["-"]}]},
    createMembers: {"data":[{"argument":"data","type":"Member","creates":true}]},
    upsertMember: {"data":[{"argument":"create","type":"Member","creates":true,"key":"member"},{"argument":"update","type":"Member","key":"member"},{"argument":"increment","type":"Member","key":"member"}]},
    upsertMembers: {"each":"entries","data":[{"argument":"create","type":"Member","creates":true,"key":"member"},{"argument":"update","type":"Member","key":"member"},{"argument":"increment","type":"Member","key":"member"}]},
    addLoanToMember: {"changes":[{"table":"Loan","facts":["memberId","="],"by":{"id":"loan.id","memberId":"member.id"}},{"table":"Loan","facts":["memberId","="],"by":{"id":"loan.id","memberId":"previousMember.id"},"unlessNull":"previousMember"}],"data":[{"type":"Loan","creates":true,"argument":"orCreate"}]},
    createShelf: {"data":[{"argument":"data","type":"Shelf","creates":true,"key":"shelf"}]},
    updateShelf: {"data":[{"argument":"data","type":"Shelf","key":"shelf"},{"argument":"increment","type":"Shelf","key":"shelf"}]},
    deleteShelf: {"changes":[{"table":"Shelf","facts":["-"],"by":{"id":"shelf.id","name":"shelf.name"}}]},
    updateShelves: {"data":[{"argument":"data","type":"Shelf"},{"argument":"increment","type":"Shelf"}]},
    deleteShelves: {"changes":[{"table":"Shelf","facts":["-"]}]},
    createShelves: {"data":[{"argument":"data","type":"Shelf","creates":true}]},
    upsertShelf: {"data":[{"argument":"create","type":"Shelf","creates":true,"key":"shelf"},{"argument":"update","type":"Shelf","key":"shelf"},{"argument":"increment","type":"Shelf","key":"shelf"}]},
    upsertShelves: {"each":"entries","data":[{"argument":"create","type":"Shelf","creates":true,"key":"shelf"},{"argument":"update","type":"Shelf","key":"shelf"},{"argument":"increment","type":"Shelf","key":"shelf"}]},
    addBookToShelf: {"changes":[{"table":"_9","facts":["+","position","addedAt"],"by":{"bookId":"book.id","_10":"shelf.id"}}],"data":[{"type":"Book","creates":true,"argument":"orCreate"}]},
    removeBookFromShelf: {"changes":[{"table":"_9","facts":["-"],"by":{"bookId":"book.id","_10":"shelf.id"}}]},
    updateBookInShelf: {"changes":[{"table":"_9","facts":["position","addedAt"],"by":{"bookId":"book.id","_10":"shelf.id"}}]},
    moveBookInShelf: {"changes":[{"table":"_9","facts":["position"],"by":{"bookId":"book.id","_10":"shelf.id"}}]},
    setBooksOfShelf: {"changes":[{"table":"_9","facts":["+","-","position","addedAt"],"by":{"_10":"shelf.id"}}],"data":[{"type":"Book","creates":true,"argument":"books","field":"orCreate"}]},
    createTag: {"data":[{"argument":"data","type":"Tag","creates":true,"key":"tag"}]},
    updateTag: {"data":[{"argument":"data","type":"Tag","key":"tag"},{"argument":"increment","type":"Tag","key":"tag"}]},
    deleteTag: {"changes":[{"table":"Tag","facts":["-"],"by":{"id":"tag.id","name":"tag.name"}}]},
    updateTags: {"data":[{"argument":"data","type":"Tag"},{"argument":"increment","type":"Tag"}]},
    deleteTags: {"changes":[{"table":"Tag","facts":["-"]}]},
    createTags: {"data":[{"argument":"data","type":"Tag","creates":true}]},
    upsertTag: {"data":[{"argument":"create","type":"Tag","creates":true,"key":"tag"},{"argument":"update","type":"Tag","key":"tag"},{"argument":"increment","type":"Tag","key":"tag"}]},
    upsertTags: {"each":"entries","data":[{"argument":"create","type":"Tag","creates":true,"key":"tag"},{"argument":"update","type":"Tag","key":"tag"},{"argument":"increment","type":"Tag","key":"tag"}]},
    addBookToTag: {"changes":[{"table":"_11","facts":["+"],"by":{"_12":"book.id","_13":"tag.id"}}],"data":[{"type":"Book","creates":true,"argument":"orCreate"}]},
    removeBookFromTag: {"changes":[{"table":"_11","facts":["-"],"by":{"_12":"book.id","_13":"tag.id"}}]},
    setBooksOfTag: {"changes":[{"table":"_11","facts":["+","-"],"by":{"_13":"tag.id"}}],"data":[{"type":"Book","creates":true,"argument":"books","field":"orCreate"}]},
  },
  events: {
    booksOfAuthorChanged: {"changes":[{"table":"_0","facts":["~Author.books"],"by":{"_1":"author.id"}}]},
    foosOfBarChanged: {"changes":[{"table":"_2","facts":["~Bar.foos"],"by":{"_4":"bar.id"}}]},
    authorsOfBookChanged: {"changes":[{"table":"_0","facts":["~Book.authors"],"by":{"bookId":"book.id"}}]},
    illustratorsOfBookChanged: {"changes":[{"table":"_0","facts":["~Book.illustrators"],"by":{"bookId":"book.id"}}]},
    chaptersOfBookChanged: {"changes":[{"table":"Chapter","facts":["~Book.chapters"],"by":{"bookId":"book.id"}}]},
    tagsOfBookChanged: {"changes":[{"table":"_11","facts":["~Book.tags"],"by":{"_12":"book.id"}}]},
    shelvesOfBookChanged: {"changes":[{"table":"_9","facts":["~Book.shelves"],"by":{"bookId":"book.id"}}]},
    loansOfBookChanged: {"changes":[{"table":"Loan","facts":["~Book.loans"],"by":{"itemId":"book.id"}}]},
    loansOfDvdChanged: {"changes":[{"table":"Loan","facts":["~Dvd.loans"],"by":{"itemId":"dvd.id"}}]},
    barsOfFooChanged: {"changes":[{"table":"_2","facts":["~Foo.bars"],"by":{"_3":"foo.id"}}]},
    loansOfMemberChanged: {"changes":[{"table":"Loan","facts":["~Member.loans"],"by":{"memberId":"member.id"}}]},
    booksOfShelfChanged: {"changes":[{"table":"_9","facts":["~Shelf.books"],"by":{"_10":"shelf.id"}}]},
    booksOfTagChanged: {"changes":[{"table":"_11","facts":["~Tag.books"],"by":{"_13":"tag.id"}}]},
  },
};

const keys = {
  AddAuthorToBookPayload: embedded,
  AddBarPayload: embedded,
  AddBookToAuthorPayload: embedded,
  AddBookToShelfPayload: embedded,
  AddBookToTagPayload: embedded,
  AddChapterToBookPayload: embedded,
  AddFooPayload: embedded,
  AddFormatToBookPayload: embedded,
  AddIllustratorToBookPayload: embedded,
  AddLoanToBookPayload: embedded,
  AddLoanToDvdPayload: embedded,
  AddLoanToMemberPayload: embedded,
  AddPenNameToAuthorPayload: embedded,
  AddShelfToBookPayload: embedded,
  AddTagToBookPayload: embedded,
  Author: by('id'),
  AuthorAggregate: embedded,
  AuthorAverages: embedded,
  AuthorBooksAggregate: embedded,
  AuthorBooksChange: embedded,
  AuthorBooksConnection: embedded,
  AuthorBooksEdge: embedded,
  AuthorBooksGroup: embedded,
  AuthorBooksGroupKey: embedded,
  AuthorChange: embedded,
  AuthorConnection: embedded,
  AuthorEdge: embedded,
  AuthorExtremes: embedded,
  AuthorGroup: embedded,
  AuthorGroupKey: embedded,
  AuthorSums: embedded,
  Bar: by('id'),
  BarAggregate: embedded,
  BarAverages: embedded,
  BarChange: embedded,
  BarConnection: embedded,
  BarEdge: embedded,
  BarExtremes: embedded,
  BarFoosAggregate: embedded,
  BarFoosChange: embedded,
  BarFoosConnection: embedded,
  BarFoosEdge: embedded,
  BarFoosGroup: embedded,
  BarFoosGroupKey: embedded,
  BarGroup: embedded,
  BarGroupKey: embedded,
  BarSums: embedded,
  Book: by('id'),
  BookAggregate: embedded,
  BookAuthorsAggregate: embedded,
  BookAuthorsChange: embedded,
  BookAuthorsConnection: embedded,
  BookAuthorsEdge: embedded,
  BookAuthorsGroup: embedded,
  BookAuthorsGroupKey: embedded,
  BookAverages: embedded,
  BookChange: embedded,
  BookChaptersChange: embedded,
  BookConnection: embedded,
  BookEdge: embedded,
  BookExtremes: embedded,
  BookGroup: embedded,
  BookGroupKey: embedded,
  BookIdentifiersElement: embedded,
  BookIllustratorsAggregate: embedded,
  BookIllustratorsChange: embedded,
  BookIllustratorsConnection: embedded,
  BookIllustratorsEdge: embedded,
  BookIllustratorsGroup: embedded,
  BookIllustratorsGroupKey: embedded,
  BookLoansChange: embedded,
  BookShelvesAggregate: embedded,
  BookShelvesChange: embedded,
  BookShelvesConnection: embedded,
  BookShelvesEdge: embedded,
  BookShelvesGroup: embedded,
  BookShelvesGroupKey: embedded,
  BookSums: embedded,
  BookTagsChange: embedded,
  Chapter: by('id'),
  ChapterAggregate: embedded,
  ChapterAverages: embedded,
  ChapterChange: embedded,
  ChapterConnection: embedded,
  ChapterEdge: embedded,
  ChapterExtremes: embedded,
  ChapterGroup: embedded,
  ChapterGroupKey: embedded,
  ChapterSums: embedded,
  CreateAuthorPayload: embedded,
  CreateAuthorsPayload: embedded,
  CreateBarPayload: embedded,
  CreateBarsPayload: embedded,
  CreateBookPayload: embedded,
  CreateBooksPayload: embedded,
  CreateChapterPayload: embedded,
  CreateChaptersPayload: embedded,
  CreateDvdPayload: embedded,
  CreateDvdsPayload: embedded,
  CreateFooPayload: embedded,
  CreateFoosPayload: embedded,
  CreateLoanPayload: embedded,
  CreateLoansPayload: embedded,
  CreateMemberPayload: embedded,
  CreateMembersPayload: embedded,
  CreateShelfPayload: embedded,
  CreateShelvesPayload: embedded,
  CreateTagPayload: embedded,
  CreateTagsPayload: embedded,
  CreditEdgeAggregate: embedded,
  CreditEdgeAverages: embedded,
  CreditEdgeExtremes: embedded,
  CreditEdgeGroupKey: embedded,
  CreditEdgeSums: embedded,
  DeleteAuthorPayload: embedded,
  DeleteAuthorsPayload: embedded,
  DeleteBarPayload: embedded,
  DeleteBarsPayload: embedded,
  DeleteBookPayload: embedded,
  DeleteBooksPayload: embedded,
  DeleteChapterPayload: embedded,
  DeleteChaptersPayload: embedded,
  DeleteDvdPayload: embedded,
  DeleteDvdsPayload: embedded,
  DeleteFooPayload: embedded,
  DeleteFoosPayload: embedded,
  DeleteLoanPayload: embedded,
  DeleteLoansPayload: embedded,
  DeleteMemberPayload: embedded,
  DeleteMembersPayload: embedded,
  DeleteShelfPayload: embedded,
  DeleteShelvesPayload: embedded,
  DeleteTagPayload: embedded,
  DeleteTagsPayload: embedded,
  Dvd: by('id'),
  DvdAggregate: embedded,
  DvdAverages: embedded,
  DvdChange: embedded,
  DvdConnection: embedded,
  DvdEdge: embedded,
  DvdExtremes: embedded,
  DvdGroup: embedded,
  DvdGroupKey: embedded,
  DvdLoansChange: embedded,
  DvdSums: embedded,
  Foo: by('id'),
  FooAggregate: embedded,
  FooAverages: embedded,
  FooBarEdgeAggregate: embedded,
  FooBarEdgeAverages: embedded,
  FooBarEdgeExtremes: embedded,
  FooBarEdgeGroupKey: embedded,
  FooBarEdgeSums: embedded,
  FooBarsAggregate: embedded,
  FooBarsChange: embedded,
  FooBarsConnection: embedded,
  FooBarsEdge: embedded,
  FooBarsGroup: embedded,
  FooBarsGroupKey: embedded,
  FooChange: embedded,
  FooConnection: embedded,
  FooEdge: embedded,
  FooExtremes: embedded,
  FooGroup: embedded,
  FooGroupKey: embedded,
  FooSums: embedded,
  Loan: by('id'),
  LoanAggregate: embedded,
  LoanAverages: embedded,
  LoanChange: embedded,
  LoanConnection: embedded,
  LoanEdge: embedded,
  LoanExtremes: embedded,
  LoanGroup: embedded,
  LoanGroupKey: embedded,
  LoanSums: embedded,
  Member: by('id'),
  MemberAddress: embedded,
  MemberAggregate: embedded,
  MemberAverages: embedded,
  MemberChange: embedded,
  MemberConnection: embedded,
  MemberEdge: embedded,
  MemberExtremes: embedded,
  MemberGroup: embedded,
  MemberGroupKey: embedded,
  MemberLoansChange: embedded,
  MemberSums: embedded,
  MoveBookInShelfPayload: embedded,
  MoveChapterInBookPayload: embedded,
  PageInfo: embedded,
  PutIdentifierInBookPayload: embedded,
  RemoveAuthorFromBookPayload: embedded,
  RemoveBarPayload: embedded,
  RemoveBookFromAuthorPayload: embedded,
  RemoveBookFromShelfPayload: embedded,
  RemoveBookFromTagPayload: embedded,
  RemoveChapterFromBookPayload: embedded,
  RemoveFooPayload: embedded,
  RemoveFormatFromBookPayload: embedded,
  RemoveIdentifierFromBookPayload: embedded,
  RemoveIllustratorFromBookPayload: embedded,
  RemovePenNameFromAuthorPayload: embedded,
  RemoveShelfFromBookPayload: embedded,
  RemoveTagFromBookPayload: embedded,
  RestoreMemberPayload: embedded,
  SetAuthorsOfBookPayload: embedded,
  SetBarsPayload: embedded,
  SetBooksOfAuthorPayload: embedded,
  SetBooksOfShelfPayload: embedded,
  SetBooksOfTagPayload: embedded,
  SetChaptersOfBookPayload: embedded,
  SetFoosPayload: embedded,
  SetFormatsOfBookPayload: embedded,
  SetIdentifiersOfBookPayload: embedded,
  SetIllustratorsOfBookPayload: embedded,
  SetPenNamesOfAuthorPayload: embedded,
  SetShelvesOfBookPayload: embedded,
  SetTagsOfBookPayload: embedded,
  Shelf: by('id'),
  ShelfAggregate: embedded,
  ShelfAverages: embedded,
  ShelfBooksAggregate: embedded,
  ShelfBooksChange: embedded,
  ShelfBooksConnection: embedded,
  ShelfBooksEdge: embedded,
  ShelfBooksGroup: embedded,
  ShelfBooksGroupKey: embedded,
  ShelfChange: embedded,
  ShelfConnection: embedded,
  ShelfEdge: embedded,
  ShelfExtremes: embedded,
  ShelfGroup: embedded,
  ShelfGroupKey: embedded,
  ShelfSums: embedded,
  ShelvingEdgeAggregate: embedded,
  ShelvingEdgeAverages: embedded,
  ShelvingEdgeExtremes: embedded,
  ShelvingEdgeGroupKey: embedded,
  ShelvingEdgeSums: embedded,
  Tag: by('id'),
  TagAggregate: embedded,
  TagAverages: embedded,
  TagBooksChange: embedded,
  TagChange: embedded,
  TagConnection: embedded,
  TagEdge: embedded,
  TagExtremes: embedded,
  TagGroup: embedded,
  TagGroupKey: embedded,
  TagSums: embedded,
  UpdateAuthorInBookPayload: embedded,
  UpdateAuthorPayload: embedded,
  UpdateAuthorsPayload: embedded,
  UpdateBarEdgePayload: embedded,
  UpdateBarPayload: embedded,
  UpdateBarsPayload: embedded,
  UpdateBookInAuthorPayload: embedded,
  UpdateBookInShelfPayload: embedded,
  UpdateBookPayload: embedded,
  UpdateBooksPayload: embedded,
  UpdateChapterPayload: embedded,
  UpdateChaptersPayload: embedded,
  UpdateDvdPayload: embedded,
  UpdateDvdsPayload: embedded,
  UpdateFooEdgePayload: embedded,
  UpdateFooPayload: embedded,
  UpdateFoosPayload: embedded,
  UpdateIllustratorInBookPayload: embedded,
  UpdateLoanPayload: embedded,
  UpdateLoansPayload: embedded,
  UpdateMemberPayload: embedded,
  UpdateMembersPayload: embedded,
  UpdateShelfInBookPayload: embedded,
  UpdateShelfPayload: embedded,
  UpdateShelvesPayload: embedded,
  UpdateTagPayload: embedded,
  UpdateTagsPayload: embedded,
  UpsertAuthorPayload: embedded,
  UpsertAuthorsPayload: embedded,
  UpsertBarPayload: embedded,
  UpsertBarsPayload: embedded,
  UpsertBookPayload: embedded,
  UpsertBooksPayload: embedded,
  UpsertChapterPayload: embedded,
  UpsertChaptersPayload: embedded,
  UpsertDvdPayload: embedded,
  UpsertDvdsPayload: embedded,
  UpsertFooPayload: embedded,
  UpsertFoosPayload: embedded,
  UpsertLoanPayload: embedded,
  UpsertLoansPayload: embedded,
  UpsertMemberPayload: embedded,
  UpsertMembersPayload: embedded,
  UpsertShelfPayload: embedded,
  UpsertShelvesPayload: embedded,
  UpsertTagPayload: embedded,
  UpsertTagsPayload: embedded,
};

const possibleTypes = {
  LoanItem: ['Book', 'Dvd'],
  Node: ['Author', 'Bar', 'Book', 'Chapter', 'Dvd', 'Foo', 'Loan', 'Member', 'Shelf', 'Tag'],
};

export const cacheConfig: InMemoryCacheConfig = configOf(description, keys, possibleTypes);
