import { type Change, overlap, valuesBy } from './changes.js';
import {
  type Facts,
  type FieldDescription,
  isValues,
  itemsIn,
  ownIn,
  type TypeDescription,
  type Values,
} from './description.js';

// Which cached fields some changes may have made wrong.

/** An object in the cache. */
export interface Cached {
  typeName: string;
  valueOf(field: string): unknown;
  /** Whether the payload has it, which shows that it exists and can be seen. */
  isInPayload(): boolean;
}

/** The rows of a table that an object is about, as far as the cache knows. */
export interface Scope {
  table?: string;
  valueOf(column: string): unknown;
}

export const ANY_ROWS: Scope = { valueOf: () => undefined };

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

export class Staleness {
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
