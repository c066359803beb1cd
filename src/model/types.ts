import type { Annotations } from './annotations.js';
import type { AssociationNames, GroupNames, JoinNames, MutationNames, TableNames } from './naming/names.js';
import type { SchemaFile } from './parse/source.js';

export type Provider = 'postgresql' | 'sqlite' | 'mysql';

/** How a column's values are represented. Prisma's DateTime is split by native type. */
export type ScalarKind =
  | 'String'
  | 'Boolean'
  | 'Int'
  | 'BigInt'
  | 'Float'
  | 'Decimal'
  | 'DateTime'
  | 'Date'
  | 'Time'
  | 'Json'
  | 'Bytes'
  | 'Enum';

/** Values as Prisma Client gives them, by Prisma field name. */
export type Row = Record<string, unknown>;

export interface Enum {
  name: string;
  typeName: string;
  dbName: string;
  schema?: string;
  description?: string;
  values: { name: string; graphqlName: string; dbName: string; description?: string }[];
}

export interface Column {
  table: Table;
  /** The Prisma field name. */
  name: string;
  dbName: string;
  /** The GraphQL field name. */
  fieldName: string;
  kind: ScalarKind;
  enum?: Enum;
  /** The schema's `@db.` type or, once the catalogue has been read, the one that the column really has. */
  native?: { name: string; args: readonly string[] };
  stored?: StoredAs;
  list: boolean;
  nullable: boolean;
  /** The function that gives the default, such as `now`, or `literal`. */
  defaultFrom?: string;
  /** A `literal` default, as Prisma's parser gives it. */
  defaultLiteral?: unknown;
  /** The SQL of a `dbgenerated` default, if the schema gives it. */
  defaultSql?: string;
  updatedAt: boolean;
  readable: boolean;
  writable: boolean;
  /** Whether clients may filter and sort by it. */
  searchable: boolean;
  /** Set when `values` gives it a value in a new row. */
  filledByServer?: boolean;
  hasReadRule?: boolean;
  /** Set by `@gql.readOnly` or `protectGenerated`. */
  isReadOnly?: boolean;
  /** The twin that clients read in its place, if it has a read rule or a large object. `maskOf` leads back. */
  masked?: Column;
  maskOf?: Column;
  /** Set when clients see another type than the stored one. */
  mapping?: Mapping;
  /** The discriminator values of the rows that have this column. Unset means all. */
  only?: unknown[];
  /** Set on a column that a statement works out. */
  computed?: Computation;
  /** Set if `sequence` names a table of next values: how many ids Hibernate may take for each value that it draws. */
  allocationSize?: number;
  /** Set by `@gql.sequence`. */
  sequence?: string;
  description?: string;
  annotations: Annotations;
}

export type Computation =
  /** The size of a collection. */
  | { kind: 'count'; of: Association }
  /** The depth in a walk. */
  | { kind: 'depth' }
  | Formula
  /** How well a row matches a search. */
  | { kind: 'rank'; search: SearchText };

/** A field of the option `computed`. */
export interface Formula {
  kind: 'formula';
  /** The user's function, which gives an `sql` template. */
  write(row: object, args: Row, context: unknown): unknown;
  /** The field's arguments, each described as a column. */
  parameters: readonly Column[];
  /** Their values in one use of the field. */
  args?: Row;
}

/** What a client searches for: alternatives, each with the words and phrases that a row must have or lack. */
export type SearchText = readonly (readonly { text: string; isExcluded: boolean }[])[];

/** What `@gql.fullText` searches: some text columns, or one `tsvector`. */
export interface FullText {
  columns: readonly Column[];
  vector?: UnservedColumn;
  /** The name of a PostgreSQL text search configuration. */
  language?: string;
  /** Whether the schema has a `@@fulltext` over just these columns. */
  hasIndex: boolean;
  /** The best match has the greatest. `rankFor` gives it a search. */
  rank: Column;
}

/** An `Unsupported` or ignored field. */
export interface UnservedColumn {
  name: string;
  dbName: string;
  isTextVector: boolean;
  /** The SQL of a `dbgenerated` default, if the schema gives it. */
  defaultSql?: string;
}

/** What the database's catalogue says of a column that a Prisma schema cannot. */
export interface StoredAs {
  /** A PostgreSQL type that Prisma has no name for, or the real type of an enum column. */
  type?: string;
  /** A PostgreSQL type that does not compare as its values show. They are compared as their kind, and cast to be stored. */
  castTo?: string;
  /** A MySQL column's, or a PostgreSQL database's that is not UTF-8. */
  charset?: string;
  /** On MySQL. */
  collation?: string;
  /** On MySQL: the most characters, and the most bytes, that a value can have. */
  longest?: number;
  mostBytes?: number;
  /** Set on a String that is a MySQL ENUM or SET. */
  members?: { values: readonly string[]; takesMany: boolean };
  /** Set on a MySQL decimal. */
  hasFixedDigits?: boolean;
  /** Set on a computed time, which has no native type to say so. */
  hasMicroseconds?: boolean;
  /** Set on a MariaDB Json column, which holds text as it was spelled. */
  isJsonText?: boolean;
  /** Set on a column that may hold one value in several forms, such as true as 1, 2 or 't'. */
  isLoose?: boolean;
  /** Set on one that could, and is taken not to for the sake of its index. */
  mayBeLoose?: boolean;
  /** Set on a MySQL boolean whose column is text. */
  isLetters?: boolean;
  /** Set on a MySQL enum whose type lists the schema's values, in the schema's order. */
  sortsAsDeclared?: boolean;
  /** Set on a PostgreSQL float whose text the server would round. */
  roundsAsText?: boolean;
  /** Set on a SQLite time that the file's application keeps as milliseconds. */
  asMilliseconds?: boolean;
}

type Mapping =
  | { kind: 'boolean'; yes: unknown; no: unknown }
  | { kind: 'flags' | 'enum'; enum: Enum }
  | { kind: 'largeObject'; content: 'String' | 'Bytes' };

/** A column with one fixed value. */
export interface Fixed {
  column: Column;
  value: unknown;
}

export type OnDelete = 'Cascade' | 'Restrict' | 'SetNull' | 'SetDefault';

/** One direction of a foreign key. Rows are related when `from[i] = to[i]` for every i. */
export interface Relation {
  table: Table;
  target: Table;
  name: string;
  fieldName: string;
  opposite: Relation;
  from: Column[];
  to: Column[];
  /** Whether `from` is the foreign key. */
  holdsKey: boolean;
  list: boolean;
  /** Whether the schema writes it with `?`. Prisma allows that even over required columns. */
  optional: boolean;
  /** Whether a row can exist with no related row. */
  nullable: boolean;
  /** What deleting the referenced row does to the key's holder. The same on both directions. */
  onDelete: OnDelete;
  /** What changing the referenced key does to the key's holder. The same on both directions. */
  onUpdate: OnDelete;
  /** Whether the database guards the foreign key. */
  enforced: boolean;
  /** Whether the target is deleted when it loses its last owner through this relation. */
  removesOrphans: boolean;
  /** Set when a delete cascades along it only because of `@gql.orphanRemoval`, and the children can have other owners. */
  sparesHeld?: boolean;
  /** Set on an implicit many-to-many: `target` is the link table, and this leads on to the far model. */
  through?: Relation;
  /** Set on both directions of one alternative of a `@gql.any`: the key means this target only where the tag has this value. */
  tag?: Fixed;
  hidden: boolean;
  writable: boolean;
  description?: string;
  annotations: Annotations;
}

export interface Key {
  columns: Column[];
  constraint: string;
}

export interface Index {
  columns: readonly Column[];
  descending: readonly Column[];
  /** How many of its first columns it keeps in order. A hash, or a prefix of a text, keeps none. */
  sorted: number;
}

interface Join {
  ends: [Relation, Relation];
  pairsAreUnique: boolean;
  /** Set when nothing but an id or a position tells the rows of one pair apart. They are then changed together. */
  pairsRepeat: boolean;
  /** The columns and to-one relations that are fields of the edge. */
  columns: Column[];
  relations: Relation[];
  names: JoinNames;
}

/** Members shown under one field: the columns of a value object, or the alternatives of a `@gql.any`. */
export interface Group {
  name: string;
  fieldName: string;
  columns: Column[];
  alternatives: Relation[];
  names: GroupNames;
}

/** One of the types in a table with a discriminator. */
export interface Variant {
  /** As rows hold it. */
  value: unknown;
  type: string;
  createInput: string;
  create: MutationNames;
}

export interface Table {
  /** The Prisma model name. */
  name: string;
  dbName: string;
  schema?: string;
  /** `implicit` is the link table of an implicit many-to-many, which has no Prisma model. */
  kind: 'model' | 'view' | 'implicit';
  columns: Column[];
  /** The fields of the option `computed`. Only reads know them. */
  computed: Column[];
  unserved: UnservedColumn[];
  fullText?: FullText;
  relations: Relation[];
  /** The relations that lead here and remove orphans. A row is an orphan when none of them holds it. */
  owners: Relation[];
  /** The primary key, then the unique constraints. */
  uniques: Key[];
  /** The indexes that find rows by a column's value: keys, `@@index` and those that the database adds. */
  indexes: Index[];
  /** The columns that identify a row. Empty on a keyless view. */
  identity: Column[];
  /** Set on the table of a `@gql.values` that has no key. Its identity is all of its columns, and may repeat or be NULL. */
  isBag?: boolean;
  /** The unique keys that clients may use. */
  keys: Column[][];
  /** The columns in a `nodeId`. Empty when no key is both readable and non-null. */
  nodeKey: Column[];
  join?: Join;
  /** Whether it has a GraphQL type and root fields. */
  entity: boolean;
  /** The database names of the ignored tables that point at it. */
  ignoredReferrers?: string[];
  /** Whether a table with no key points at it: a bag, or an ignored table. */
  hasKeylessChild?: boolean;
  /** Set on the model that a `@gql.audited` names. */
  holdsHistory?: boolean;
  /** Set on a history model without `@gql.entity`: it has a type, but no root fields and no `nodeId`. */
  rootless?: boolean;
  /** Set by `@gql.tree`. */
  tree?: { descendants: Association; ancestors: Association };
  /** Set on a history model whose entries hold columns that have a read rule. */
  holdsMaskedValues?: boolean;
  /** Set with `sessionSettings`: the database itself may hide rows. */
  underPolicies?: boolean;
  /** Set by `@gql.audited`. */
  history?: Association;
  hidden: boolean;
  writable: boolean;
  creatable: boolean;
  /** Set if Prisma Client has no create for it, though the database fills what Prisma cannot write. */
  isBeyondPrismaCreate?: boolean;
  /** A required column, or relation, that keeps it from being creatable. */
  unfilled?: string;
  /** Set once the catalogue has shown that it has row-level security which can bind a caller. */
  hasPolicies?: boolean;
  /** Set once it has shown a trigger or rule that can drop a new row, or put it elsewhere. */
  reroutesInserts?: boolean;
  /** Set on MySQL once it, or a failed write, has shown a trigger on the table. */
  hasTriggers?: boolean;
  /** Set once it has shown that no trigger or rule can change a row after its statement has returned it. */
  keepsReturnedRows?: boolean;
  /** Set once it has shown that the login role may read and update every row. */
  isOpenToLogin?: boolean;
  version?: Column;
  softDelete?: Column;
  discriminator?: Column;
  variants: Variant[];
  groups: Group[];
  /** Its `@gql.flags` columns, with the mutations that change one flag. */
  flagSets: { column: Column; names: AssociationNames }[];
  /** The to-one relations that are fields of its type. */
  references: Relation[];
  associations: Association[];
  names: TableNames;
  description?: string;
  annotations: Annotations;
}

/** A column reached through to-one relations. */
export interface OrderTerm {
  path: readonly Relation[];
  column: Column;
  descending: boolean;
  /** Whether NULL sorts as the lowest value, and not as the greatest. */
  nullsLow?: boolean;
}

export type Operation = 'add' | 'remove' | 'update' | 'move' | 'set';

/** What makes up one element of a `@gql.values` or `@gql.map` collection. */
export interface Elements {
  /** By GraphQL name. */
  fields: [string, Column][];
  /** The columns that tell elements apart. */
  key: Column[];
  /** How clients see an element: as the value of its one column, as an object, or as a map's key and value. */
  form: 'scalar' | 'object' | 'entry';
  /** Whether an owner can have an element once only. */
  distinct: boolean;
}

/** A collection as one owner sees it, whatever way it is stored. */
export interface Association {
  kind: 'join' | 'implicit' | 'children' | 'values';
  owner: Table;
  target: Table;
  /** From the owner to its links: the rows of a link table or, in a one-to-many, the children themselves. */
  toLinks: Relation;
  /** From a link to its member. Absent in a one-to-many, where the link is the member. */
  toMember?: Relation;
  /** Whether an owner has one member at most. */
  single: boolean;
  /** The default order, relative to `rows.target`. */
  order: OrderTerm[];
  position?: Column;
  /** Set when positions are kept dense: the first of them. */
  denseFrom?: number;
  /** Set on a `@gql.subset`: what its members have in common. A path leads from the link to the target. */
  subset?: (Fixed & { path: readonly Relation[] })[];
  elements?: Elements;
  /** Set on `descendants` and `ancestors`: the relation that they follow again and again. */
  walks?: Relation;
  operations: Operation[];
  names: AssociationNames;
  description?: string;
}

/** A model with `@@ignore` that points at others, as `prisma db pull` writes a table that has no key. */
export interface IgnoredTable {
  name: string;
  dbName: string;
  schema?: string;
  hasId: boolean;
  columns: { name: string; dbName: string; optional: boolean }[];
  parents: { name: string; model: string; columns: string[] }[];
}

/** Something `check` tells the user. */
export interface Note {
  topic: 'adapted' | 'name' | 'secret' | 'warning';
  text: string;
}

export interface Model {
  provider: Provider;
  /** The provider as the schema spells it. */
  prismaProvider: string;
  /** False under `relationMode = "prisma"`. */
  foreignKeys: boolean;
  /** What a Prisma 5 or 6 datasource gave as its `url`. */
  url?: { env: string } | { literal: string };
  /** The schema in the form Prisma 7 accepts. */
  files: SchemaFile[];
  /** The preview features that change what a schema may say, and those that the generated client gets. */
  previewFeatures: string[];
  clientFeatures: string[];
  /** Prisma's own description, for Pothos. */
  datamodel: unknown;
  tables: Table[];
  enums: Enum[];
  ignoredTables: IgnoredTable[];
  /** Names of the generated types that no one model owns. */
  sharedNames: Record<string, string>;
  notes: Note[];
}
