import type { Filter } from '../../filter/filter.js';
import type { Change, Draft, Reason } from './change.js';
import type { Writer } from './writer.js';

/** Something that rows must meet as the database stored them. */
export interface Requirement {
  rows: readonly Draft[];
  filter: Filter;
  /** The new rows that the filter's relations must not find. */
  hiding?: readonly Draft[];
  refusal(): Error;
}

/** Sends a change on through the later concerns and the store. */
export type Proceed = (change: Change) => Promise<number>;

/** The `reasons` of a concern that judges only what a request asks for outright. */
export const ONLY_CLIENT: Record<Reason, boolean> = {
  client: true,
  move: false,
  restore: false,
  shift: false,
  cascade: false,
  orphan: false,
  softDelete: false,
  replace: false,
  history: false,
};

/** One thing that every write must respect. `apply.ts` lists them in order. */
export interface Concern {
  reasons: Record<Reason, boolean>;
  /**
   * Runs without waiting, when the rows' locks may still be on their way, so of a handle it can count only on the key.
   * It may fill in values, throw, or start reads. What it returns is a check, which the write need not wait for.
   */
  before?(writer: Writer, change: Change): Promise<unknown> | void;
  /** Whether `prepare` has anything to do, judged by the table and the values alone. Left out, it always has. */
  mustPrepare?(writer: Writer, change: Change): boolean;
  /**
   * Runs once every earlier check has passed, and may read, write and alter the change. If it carries the change out
   * itself, in another form or through `proceed`, it gives the number of rows changed.
   */
  prepare?(writer: Writer, change: Change, proceed: Proceed): Promise<number | void> | void;
  requires?(writer: Writer, change: Change): Requirement[];
  /** Runs once the rows are stored. */
  after?(writer: Writer, change: Change): Promise<void> | void;
  atFieldEnd?(writer: Writer): Promise<void>;
}
