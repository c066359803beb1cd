import {
  type CallDescription,
  type Description,
  type Facts,
  type FieldDescription,
  isValues,
  itemsIn,
  ownIn,
  type TypeDescription,
  type Values,
} from './description.js';

// From a mutation and its arguments to everything that it may have changed.

/** Facts that may have changed in the rows that have, or had, these values. */
export interface Change {
  table: string;
  facts: string[];
  where: Values;
}

/** Gives a field of a payload. For a row, it gives those of its columns that were selected. */
export type PayloadReader = (field: string) => unknown;

/** An event has facts of its own, which nothing but its collection depends on. */
function isAnyFact(facts: readonly string[], other: string): boolean {
  return facts.includes('*') && !other.startsWith('~');
}

export function overlap(some: readonly string[], others: readonly string[]): boolean {
  return (
    some.some((fact) => others.includes(fact) || isAnyFact(others, fact)) ||
    others.some((fact) => isAnyFact(some, fact))
  );
}

/** The values by which some facts name their rows. `valueOf` gives one of the row at hand. */
export function valuesBy(by: Record<string, string>, valueOf: (name: string) => unknown): Values {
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
export function changesOfMutation(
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

export function changesOfEvent(description: Description, name: string, args: Values, payload: PayloadReader): Change[] {
  return directChanges(description, ownIn(description.events, name) ?? {}, args, payload);
}
