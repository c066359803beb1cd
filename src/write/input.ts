import type { Filter } from '../filter/filter.js';
import { withValues } from '../filter/related-rows.js';
import type { Association, Column, Relation, Row, Table } from '../model/types.js';

// What a mutation asks for, checked and in Prisma's names.

/** One row, by one of its unique keys. */
export interface RowRef {
  table: Table;
  columns: readonly Column[];
  values: unknown[];
  /** The rest of the row, to create it with if the key matches none. */
  orCreate?: Data;
  /** The handle of the row that was created for it. */
  made?: Row;
}

/** The filter that finds a ref's row by its key. */
export function rowNamed({ columns, values }: RowRef): Filter {
  return withValues(columns, values);
}

export interface Data {
  values: Row;
  references: [Relation, ReferenceChange][];
  collections: [Association, CollectionChange][];
}

export interface ReferenceChange {
  disconnect?: boolean;
  connect?: RowRef;
  create?: Data;
  update?: Data;
}

/** A place in an ordered collection. With none of the three, the end. */
export interface Place<Member = RowRef> {
  before?: Member;
  after?: Member;
  index?: number;
}

export interface Entry<Member = RowRef> extends Place<Member> {
  member: Member;
  edge: Row;
}

export interface CollectionChange {
  /** The whole of a `@gql.values` or `@gql.map` collection. */
  elements?: Row[];
  remove?: RowRef[];
  removeWhere?: Filter;
  set?: Entry[];
  update?: {
    member: RowRef;
    edge: Row;
    data?: Data;
    expectedVersion?: unknown;
    expectedEdgeVersion?: unknown;
  }[];
  add?: Entry[];
  create?: { data: Data; edge: Row }[];
}

export function hasNestedChanges({ references, collections }: Data): boolean {
  return references.length + collections.length > 0;
}
