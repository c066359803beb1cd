import type { Filter } from '../../filter/filter.js';
import { withValues } from '../../filter/related-rows.js';
import type { Association, Column, Relation, Row, Table } from '../../model/types.js';
import { valuesOf } from '../../sql/codec.js';
import type { Draft } from './change.js';

// What a mutation asks for, checked and in Prisma's names.

/** One row, by one of its unique keys. */
export interface RowRef {
  table: Table;
  columns: readonly Column[];
  values: unknown[];
  /** The rest of the row, to create it with if the key matches none. */
  orCreate?: Data;
  /** Its handle, if the row was created for it or needs no finding. */
  made?: Row;
}

/** The filter that finds a ref's row by its key. */
export function rowNamed({ columns, values }: RowRef): Filter {
  return withValues(columns, values);
}

/** A ref to a row that is locked already. */
export function refTo(table: Table, handle: Row): RowRef {
  return { table, columns: table.identity, values: valuesOf(table.identity, handle), made: handle };
}

export interface Data {
  values: Row;
  references: [Relation, ReferenceChange][];
  collections: [Association, CollectionChange][];
  /** Set on the data of an `orCreate`: the key that matched no row, and what `values` gave when that was looked up. */
  sought?: Pick<Draft, 'soughtBy' | 'serverValues'>;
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
  /** Set once the member is locked, if this entry's `orCreate` made it. */
  isNew?: boolean;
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
