import type pg from 'pg';
import type { Observer, Query } from '../types.js';

// Our statements know their own columns, so they need neither the server's description of a result nor the driver's
// type parsers. Leaving those out, and sending several statements in one packet, takes pg's lower-level interface.

export interface WireSettings {
  /** The name to prepare a statement under, or '' for none. */
  nameOf: (text: string) => string;
  observe: Observer;
  /** Turns pg's error into one of ours. */
  explain: (error: unknown) => unknown;
}

export interface Answer {
  /** Every value is text or null. */
  rows: unknown[][];
  /** What the statement says it did, such as `DELETE 1`. */
  tag: string;
}

/** The answers of the statements that ran. After one fails, PostgreSQL skips the rest. */
export interface Answers {
  answers: Answer[];
  error?: Error;
}

/** Every answer of a round trip is in memory at once, so their number is bounded. */
export const MOST_IN_ONE_TRIP = 12;

export const COMMIT: Query = { text: 'COMMIT', values: [] };

const prepared = new WeakMap<pg.Connection, Set<string>>();
const awaited = new WeakMap<pg.Connection, readonly Query[]>();

/** Which of our statements a busy connection is waiting for. Undefined if it is one of Prisma Client's. */
export function statementsAwaitedOn(connection: pg.Connection): readonly Query[] | undefined {
  return awaited.get(connection);
}

class RoundTrip implements pg.Submittable {
  readonly answers: Answer[] = [];
  /** pg sets this. */
  callback!: (error: Error | null) => void;
  /** Set once the statements have been sent. */
  ended?: () => void;
  readonly #queries: readonly Query[];
  readonly #settings: WireSettings;
  readonly #parsed: string[] = [];
  #rows: unknown[][] = [];

  constructor(queries: readonly Query[], settings: WireSettings) {
    this.#queries = queries;
    this.#settings = settings;
  }

  submit(connection: pg.Connection): void {
    const known = prepared.get(connection);
    awaited.set(connection, this.#queries);
    connection.stream.cork();
    this.ended = this.#settings.observe(this.#queries);
    for (const { text, values, needsOwnPlan } of this.#queries) {
      // A statement without a name is planned for its values.
      const name = needsOwnPlan ? '' : this.#settings.nameOf(text);
      if (!known?.has(name)) {
        if (name) {
          // A round trip that failed may have got as far as preparing it.
          connection.close({ type: 'S', name }, true);
          this.#parsed.push(name);
        }
        connection.parse({ name, text, types: [] }, true);
      }
      connection.bind({ statement: name, values: values.map((value) => value?.toString()) }, true);
      connection.execute(null, true);
    }
    connection.sync();
    connection.stream.uncork();
  }

  handleDataRow({ fields }: { fields: unknown[] }): void {
    this.#rows.push(fields);
  }

  handleCommandComplete({ text }: { text: string }): void {
    this.answers.push({ rows: this.#rows, tag: text });
    this.#rows = [];
  }

  handleError(error: Error, connection: pg.Connection): void {
    awaited.delete(connection);
    this.callback(error);
  }

  handleReadyForQuery(connection: pg.Connection): void {
    awaited.delete(connection);
    for (const name of this.#parsed) {
      prepared.set(connection, (prepared.get(connection) ?? new Set<string>()).add(name));
    }
    this.callback(null);
  }
}

/** Sends statements in one round trip. */
export function sendTogether(
  to: pg.Pool | pg.PoolClient,
  queries: readonly Query[],
  settings: WireSettings,
): Promise<Answers> {
  const sender = to as unknown as { query(trip: RoundTrip, callback: RoundTrip['callback']): void };
  const trip = new RoundTrip(queries, settings);
  return new Promise((resolve) =>
    sender.query(trip, (error) => {
      trip.ended?.();
      resolve({ answers: trip.answers, error: error ?? undefined });
    }),
  );
}

export function rowCount({ tag }: Answer): number {
  return Number(tag.slice(tag.lastIndexOf(' ') + 1));
}
