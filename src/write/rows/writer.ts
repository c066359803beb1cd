import type { Access } from '../../access/access.js';
import type { Database, Transaction } from '../../database/types.js';
import type { Model, Table } from '../../model/types.js';
import type { Searcher } from '../../read/reader.js';
import type { Journal } from '../journal/journal.js';
import type { Change } from './change.js';
import type { Checks } from './checks.js';
import type { HeldHandles } from './held-handles.js';

/** The option `values`: functions by model, moment and column. */
export type ServerValues = Readonly<
  Record<string, Partial<Record<'create' | 'update', Readonly<Record<string, ValueFunction | undefined>>>> | undefined>
>;
export type ValueFunction = (context: never, data: never) => unknown;

/** What writes need of their request. */
export interface WriteSettings extends Searcher {
  model: Model;
  session: Transaction;
  apart?: Database['apart'];
  access: Access;
  journal: Journal;
  /** Who the history says made the change. */
  actor: string | null;
  serverValues?: ServerValues;
  /** Whether creates and single-row updates must call the user's own Prisma Client, for its query extensions. */
  isUsersClient: boolean;
  /** The request's context, with Prisma Client on its transaction. */
  contextWithPrisma(): Promise<object>;
  /** Called as each changing statement is made, so that a read can join its round trip. */
  onWrite(): void;
}

/** One mutation field at work. It reads as the caller: `guard` hides rows, and so do the database's policies. */
export interface Writer extends WriteSettings {
  /** The only way to change rows. Gives how many of the change's own rows were changed. */
  apply(change: Change): Promise<number>;
  checks: Checks;
  handles: HeldHandles;
  /** A concern's own state, which is made at its first use and lasts until the field ends. */
  stateOf<State>(kind: new () => State): State;
  /** For the payload. */
  outcome: { orphansDeleted: number };
}

/** The writer with the login role's session, where the caller has a role of their own. */
export function asLoginRole(writer: Writer): Writer {
  return { ...writer, session: writer.session.loginRole ?? writer.session };
}

/**
 * The writer for upkeep, such as positions, cycles and orphans, which must find every row of a table and its
 * neighbours, also under the database's policies. Where the login role cannot see past those either, it is the caller's.
 */
export function forUpkeep(writer: Writer, table: Table): Writer {
  if (!writer.session.loginRole) return writer;
  const near = [table, ...table.relations.map(({ target }) => target)].filter(({ kind }) => kind !== 'view');
  const helps = near.some(({ hasPolicies }) => hasPolicies) && near.every(({ isOpenToLogin }) => isOpenToLogin);
  return helps ? asLoginRole(writer) : writer;
}
