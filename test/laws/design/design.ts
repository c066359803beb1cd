import type { Provider } from '../../../src/model/types.js';
import type { Json } from '../../support/api.js';

// A design is a Prisma schema and a config, as plain data. The laws read their facts from it, and never from the
// product's own model, so that a misread annotation shows as a fault.

export type { Provider };

/** A row by Prisma names. Times are ISO text, and all numbers are numbers. `serial` tells it apart when its key changes. */
export type Row = Record<string, Json>;
export type Rows = Record<string, Row[]>;

/** A `@gql.` annotation. */
export type Note = [name: string, ...args: string[]];

export interface Column {
  name: string;
  type: string;
  /** Such as `Timestamp(0)`. SQLite has none. */
  native?: string;
  optional?: boolean;
  default?: Json;
  madeBy?: 'autoincrement' | 'cuid' | 'now' | 'updatedAt' | 'sequence';
  /** Whether the database compares it without case. */
  caseless?: boolean;
  notes: Note[];
  /** The values that rows and requests use. They are few, so that they meet. */
  pool: Json[];
  /** Values that are stored in another form, or that name a row of the pool in another spelling. */
  aliases?: Json[];
  /** Values that fail the column's validation. Old rows may hold them. */
  invalid?: Json[];
}

export interface Table {
  name: string;
  /** An `implicit` table is the one that Prisma makes for a many-to-many with no model. */
  role: 'entity' | 'join' | 'implicit' | 'elements' | 'history';
  columns: Column[];
  /** Empty in a bag, which has no key. */
  id: string[];
  uniques: string[][];
  notes: Note[];
}

export interface ForeignKey {
  child: string;
  parent: string;
  /** The relation field on the child, and the one on the parent. */
  name: string;
  back: string;
  notes: Note[];
  backNotes: Note[];
  columns: string[];
  references: string[];
  optional: boolean;
  /** Whether a parent has one child at most. */
  single?: boolean;
  /** Set on the two ends of a join, and on the key from an element to its owner. */
  isEnd?: boolean;
  onDelete: 'Cascade' | 'Restrict' | 'SetNull' | 'SetDefault';
  onUpdate: 'Cascade' | 'Restrict' | 'SetNull';
  /** Set on one alternative of a `@gql.any`, which the database does not guard. */
  tag?: { column: string; value: string };
}

/** A Prisma `where`, in which `$org` and `$me` stand for the caller's. */
export type Rule = boolean | Record<string, Json>;
export type Action = 'read' | 'create' | 'update' | 'delete' | 'link';
export type ModelRules = Partial<Record<Action, Rule>> & { fields?: Record<string, Partial<Record<Action, Rule>>> };

/** What a function of `values` does. */
export type Filler =
  | { kind: 'fixed'; value: Json }
  | { kind: 'lowerCase' }
  /** Reads the `org` of the required parent that this relation names. */
  | { kind: 'fromParent'; relation: string };

export interface Config {
  access?: Record<string, ModelRules>;
  values?: Record<string, Partial<Record<'create' | 'update', Record<string, Filler>>>>;
  /** The models with hooks. `beforeCommit` refuses the title `VETO`, and `afterCommit` records what it hears. */
  hooks?: string[];
  /** The tables under a policy, which is "in my org" or, for reading, also "open". Turns on `sessionSettings`. */
  policies?: Record<string, 'own' | 'ownOrOpen' | 'all'>;
  /** The models with computed fields. Their columns decide which. */
  computed?: string[];
  hideDenied?: boolean;
  /** The generated columns then have `readOnly` among their notes, and the schema's text leaves that out. */
  protectGenerated?: boolean;
  federation?: boolean;
  /** Whether Pothos's scope-auth plugin guards the mutation `call`. Every caller has its scope. */
  pothos?: boolean;
  subscriptions?: boolean;
  limits?: Record<string, number>;
  /** Whether it is served through a Prisma Client of the user's. */
  prisma?: boolean;
}

export interface Design {
  tables: Table[];
  foreignKeys: ForeignKey[];
  /** False under `relationMode = "prisma"`. */
  enforced: boolean;
  /** The seed of its `@@index` lines, if it has any. They change no result, but choose the form of each search. */
  indexSeed?: number;
  config: Config;
}

export interface Caller {
  org: number;
  me: number;
  /** A call of `mutate` for the first `beforeCommit` hook to make. */
  later?: [name: string, args: Json];
}

/** In alphabetical order, so that every database sorts them alike. */
export const ENUMS: Record<string, string[]> = { Kind: ['DRONE', 'QUEEN', 'WORKER'], Trait: ['BOLD', 'CALM', 'SLY'] };
export const VETO = 'veto';
/** A column that is renamed gets this suffix, and one that is embedded goes in this group. */
export const RENAMED = 'Renamed';
export const GROUP = 'box';

/** The arguments of an annotation, or undefined if it is absent. */
export const noteIn = (notes: Note[], name: string) => notes.find(([found]) => found === name)?.slice(1);
export const has = (on: { notes: Note[] }, name: string) => noteIn(on.notes, name) !== undefined;

export const tableOf = (design: Design, name: string) => design.tables.find((table) => table.name === name)!;
export const columnOf = (table: Table, name: string) => table.columns.find((column) => column.name === name);
export const columnWith = (table: Table, note: string) => table.columns.find((column) => has(column, note));
export const isBag = ({ id }: Table) => id.length === 0;
export const keysOf = (table: Table) => (isBag(table) ? [] : [table.id, ...table.uniques]);

export const keysFrom = (design: Design, table: Table) =>
  design.foreignKeys.filter(({ child }) => child === table.name);
export const keysTo = (design: Design, table: Table) =>
  design.foreignKeys.filter(({ parent }) => parent === table.name);
export const endsOf = (design: Design, table: Table) => keysFrom(design, table).filter(({ isEnd }) => isEnd);

/** The other end of a join. */
export const farEnd = (design: Design, key: ForeignKey) =>
  key.isEnd ? endsOf(design, tableOf(design, key.child)).find((end) => end !== key) : undefined;

/** The columns of a foreign key, apart from the tenant's. */
export const ownColumns = (key: ForeignKey) => key.columns.filter((name) => name !== 'org');

/** How the children of a parent are ordered. `from` is set if their positions are dense. */
export function orderOf(key: ForeignKey) {
  const [column, from] = noteIn(key.backNotes, 'orderColumn') ?? [];
  return column ? { column, from: from === undefined ? undefined : Number(from.split(':')[1]) } : undefined;
}

export const positionsOf = (design: Design, table: Table) =>
  keysFrom(design, table).flatMap((key) => orderOf(key)?.column ?? []);

/** The columns that every update of a row changes. */
export const stampsOf = (table: Table) =>
  table.columns.filter((column) => has(column, 'version') || column.madeBy === 'updatedAt').map(({ name }) => name);

export const isGenerated = ({ madeBy }: Column) => !!madeBy && madeBy !== 'cuid';
export const isSecret = (column: Column) => has(column, 'hidden') || has(column, 'writeOnly');

export const pickFrom = (row: Row, names: readonly string[]): Row =>
  Object.fromEntries(names.map((name) => [name, row[name]]));
export const omitFrom = (row: Row, names: readonly string[]): Row =>
  Object.fromEntries(Object.entries(row).filter(([name]) => !names.includes(name)));
