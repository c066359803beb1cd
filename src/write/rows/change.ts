import { type Filter, NO_ROWS } from '../../filter/filter.js';
import { matching } from '../../filter/related-rows.js';
import { invariant } from '../../model/invariant.js';
import type { Column, Relation, Row, Table } from '../../model/types.js';
import type { RowSet, SelectQuery } from '../../sql/statements/select.js';
import { forUpkeep, type Writer } from './writer.js';

/** Why rows change. Each concern says for each reason whether it applies. */
export type Reason =
  /** The request asks for it. */
  | 'client'
  /** The request gives a member another place in its collection. */
  | 'move'
  /** The request undoes a soft delete. */
  | 'restore'
  /** Positions change and the order does not. */
  | 'shift'
  /** A row follows the deletion, or the new key, of one that it points at. */
  | 'cascade'
  /** A row that lost an owner is deleted, or let go. */
  | 'orphan'
  /** A delete marks a row, or a restore unmarks one that went with its own. */
  | 'softDelete'
  /** A marked link gives way to a new one, which has been judged already. */
  | 'replace'
  | 'history';

/** Who gave a value that the client did not. */
type Supplier = 'server' | 'default';

/** One row of a change. */
export interface Draft {
  /** What the operation asked for, as columns. */
  readonly given: Row;
  /** What is written: `given`, with all that the concerns add. */
  values: Row;
  suppliers: Record<string, Supplier | undefined>;
  /** The locked row. The store brings it up to date, and gives one to a new row if the change `needsHandles`. */
  handle?: Row;
  /** The relations whose targets the operation has found and locked already. */
  foundParents: readonly Relation[];
  /** The relations that still lead to the same row, which has a new key. */
  follows?: readonly Relation[];
  /** Set on a row that is made because no row has its values for this key. */
  soughtBy?: readonly Column[];
  /** What `values` gave when the change was rehearsed. */
  serverValues?: Row;
  /** The given columns whose present values a read rule hides from the caller. */
  unseen?: readonly Column[];
  /** From the store: the handle as it was before an update. */
  before?: Row;
  /** From the store: the row as it was stored, if the change asks for an `image`. */
  stored?: Row;
}

interface Common {
  table: Table;
  reason: Reason;
  rows: Draft[];
  /** Asks the store to be sure of the keys under which the rows were stored. */
  needsHandles?: boolean;
  /** Asks the store for these columns of each stored row. */
  image?: Pick<SelectQuery, 'columns' | 'cut'>;
  /** Set on upkeep, which the caller's policies must not hold back. */
  pastPolicies?: boolean;
}

export interface Insert extends Common {
  kind: 'insert';
  /** Set on links and elements: the relations to what they connect, and the columns that tell one from another. */
  link?: { ends: readonly Relation[]; key?: readonly Column[] };
  /**
   * Rows that must be there, and rows that must not, for the statement to insert anything. `wereAbsent` is what a read
   * just before it found of the latter.
   */
  conditions?: { present: readonly RowSet[]; absent: readonly RowSet[]; wereAbsent: Promise<boolean> };
  /** Whether it is no error if a trigger keeps no such row. */
  mayVanish?: boolean;
  /** Makes the new row's nested changes, which its create rule may count on. */
  nested?: () => Promise<void>;
}

interface OnStoredRows extends Common {
  /** Finds the rows, which then stay in the database. An update has one draft for them all, and a delete none. */
  where?: Filter;
  /** Goes into the statement, so that a write which is about to be refused sets off no trigger. */
  onlyIf?: Filter;
}

export interface Update extends OnStoredRows {
  kind: 'update';
  /** Updates that are sound only together with this one. They pass the concerns on their own, and are sent just before it. */
  companions?: Update[];
  /** Set on a companion that a foreign key of the database carries out. */
  byDatabase?: boolean;
  /** For positions under a unique index: they are written `by` too high, and the `lifted` rows then come down. */
  lift?: { column: Column; by: number; lifted: Filter };
}

export interface Delete extends OnStoredRows {
  kind: 'delete';
  /** Whether to delete even a row that could be marked. */
  forGood?: boolean;
  findsOneAtMost?: boolean;
  /** For rows that are all alike, and have no dependents: how many of them go. */
  atMost?: number;
  /** Set on a step of a cascade, which sees for itself whether the rows went. */
  isPlanned?: boolean;
}

export type Change = Insert | Update | Delete;

export function draftOf(given: Row, handle?: Row, foundParents: readonly Relation[] = []): Draft {
  return { given, values: { ...given }, suppliers: {}, handle, foundParents };
}

/** Gives locked rows the same values. */
export function updateOf(table: Table, reason: Reason, handles: readonly Row[], values: Row): Update {
  return { kind: 'update', table, reason, rows: handles.map((handle) => draftOf(values, handle)) };
}

export function updateWhere(table: Table, reason: Reason, where: Filter, values: Row): Update {
  return { kind: 'update', table, reason, where, rows: [draftOf(values)] };
}

export function deleteOf(table: Table, reason: Reason, handles: readonly Row[]): Delete {
  return { kind: 'delete', table, reason, rows: handles.map((handle) => draftOf({}, handle)) };
}

export function deleteWhere(table: Table, reason: Reason, where: Filter): Delete {
  return { kind: 'delete', table, reason, where, rows: [] };
}

export function isEmpty(change: Change): boolean {
  return change.kind !== 'insert' && change.where ? change.where === NO_ROWS : change.rows.length === 0;
}

export function supply(draft: Draft, { name }: Column, value: unknown, supplier: Supplier = 'server'): void {
  draft.values[name] = value;
  draft.suppliers[name] = supplier;
}

export function isFromClient({ values, suppliers }: Draft, { name }: Column): boolean {
  return values[name] !== undefined && !suppliers[name];
}

/** Whether any row of a change is given a value for any of the columns. */
export function writesAny({ rows }: Change, columns: readonly Column[]): boolean {
  return rows.some(({ values }) => columns.some(({ name }) => values[name] !== undefined));
}

export function handleIn({ handle }: Draft): Row {
  invariant(handle, 'A row of a change has no handle yet.');
  return handle;
}

/** The row as it will be, as far as its handle and its values tell. */
export function plannedRow({ handle, values }: Draft): Row {
  return { ...handle, ...values };
}

/** The filter that finds the rows of a change, or some of them. */
export function rowsOf(change: Change, drafts: readonly Draft[] = change.rows): Filter {
  return (change.kind !== 'insert' && change.where) || matching(change.table.identity, drafts.map(handleIn));
}

/** The writer with the session on which a change is sent. */
export function senderOf(writer: Writer, { table, pastPolicies }: Change): Writer {
  return pastPolicies ? forUpkeep(writer, table) : writer;
}
