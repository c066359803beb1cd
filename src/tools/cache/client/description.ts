// What a cache knows of the server's tables. Columns go by their GraphQL names.

/**
 * Some facts of a table: the names of columns, `+` for rows that come, `-` for rows that go, and `?` for rows that the
 * caller starts or ceases to see. `*` is any fact, and the table `*` is any table.
 */
export interface Facts {
  table: string;
  facts: string[];
  /** Which rows: the same as at hand, or those whose columns have the values named here. Left out, it is all. */
  by?: 'row' | Record<string, string>;
}

export interface FieldDescription {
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

export interface TypeDescription {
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
export interface Consequence {
  when: string[];
  unless?: string;
  then: Facts;
  isOrphan?: boolean;
}

/** A mutation or an event. Each value in a `by` is an argument and its field, such as `lane.id`. */
export interface CallDescription {
  /** Set if this argument is a list, each of whose items has the arguments that the rest speaks of. */
  each?: string;
  changes?: (Facts & { unlessNull?: string })[];
  /** The arguments that hold data for rows. With `field`, each item of the argument has the data under that name. */
  data?: { argument: string; field?: string; type: string; creates?: boolean; key?: string }[];
}

export interface Description {
  types: Record<string, TypeDescription>;
  consequences: Record<string, Consequence[]>;
  mutations: Record<string, CallDescription>;
  events: Record<string, CallDescription>;
}

export type Values = Record<string, unknown>;

export function isValues(value: unknown): value is Values {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** GraphQL takes one item for a list of it. */
export function itemsIn(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [value];
}

/** Looks a name up that may come from a client's data, such as `constructor`. */
export function ownIn<T>(record: Record<string, T> | undefined, name: string): T | undefined {
  return record && Object.prototype.hasOwnProperty.call(record, name) ? record[name] : undefined;
}

/** Each type by its name, and by those of its variants. */
export function typesByName({ types }: Description): Map<string, TypeDescription> {
  const entries = Object.entries(types);
  return new Map(
    entries.flatMap(([name, type]) => [name, ...(type.variants ?? [])].map((own) => [own, type] as const)),
  );
}
