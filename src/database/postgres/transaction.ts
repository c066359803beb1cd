import type { SqlQuery, Transaction as DriverTransaction } from '@prisma/driver-adapter-utils';
import type pg from 'pg';
import { rethrowAfterCommit } from '../commit-outcome.js';
import { TransactionEndedError } from '../faults.js';
import { driverQuery, type OpenTransaction } from '../prisma/adapter-database.js';
import { observed } from '../prisma/observed-adapter.js';
import type { Query } from '../types.js';
import { adapterOn, type PgAdapter } from './adapter.js';
import { type Answer, COMMIT, MOST_IN_ONE_TRIP, rowCount, sendTogether, type WireSettings } from './wire.js';

const BEGIN: Query = { text: 'BEGIN', values: [] };
const ROLLBACK: Query = { text: 'ROLLBACK', values: [] };

interface Trip {
  queries: Query[];
  answers: Promise<Answer[]>;
}

/**
 * A transaction whose statements share a round trip if they are made in the same turn of the event loop.
 * BEGIN goes with the first of them, and COMMIT with any that are still unsent.
 */
export class PipelinedTransaction implements OpenTransaction {
  readonly pipelined = true;
  readonly #client: pg.PoolClient;
  readonly #adapter: PgAdapter;
  readonly #settings: WireSettings;
  /** The trip that new statements can still join. */
  #filling?: Trip;
  /** Resolves when the connection has done all that it was given. */
  #idle: Promise<unknown> = Promise.resolve();
  #begun = false;
  #failure?: unknown;
  /** Why the connection was lost. */
  #loss?: unknown;
  #sentCommit = false;

  constructor(client: pg.PoolClient, adapter: PgAdapter, settings: WireSettings) {
    this.#client = client;
    this.#adapter = adapter;
    this.#settings = settings;
    client.on('error', this.#onLoss);
  }

  /** The server gives its reason for ending a session only once, and perhaps between two statements. */
  readonly #onLoss = (error: Error): void => {
    this.#loss ??= this.#settings.explain(error);
    this.#failure ??= this.#loss;
  };

  readonly query = (query: Query): Promise<unknown[][]> => this.#send(query).then(({ rows }) => rows);

  execute(query: Query): Promise<number> {
    return this.#send(query).then(rowCount);
  }

  async commit(): Promise<void> {
    if (this.#begun) {
      const { tag } = await this.#send(COMMIT, true).catch((error: unknown) =>
        this.#sentCommit ? rethrowAfterCommit(error, true) : Promise.reject(error),
      );
      // PostgreSQL answers COMMIT with a rollback if a statement of Prisma Client's failed and its caller went on.
      if (tag !== 'COMMIT') throw new TransactionEndedError();
    }
    this.#client.off('error', this.#onLoss).release();
  }

  async rollback(): Promise<unknown> {
    const isFit = await this.#undo();
    this.#client.off('error', this.#onLoss).release(!isFit);
    return this.#loss;
  }

  /** Prisma's adapter, turned to this connection. Its statements take their turn among ours. */
  driver(): DriverTransaction {
    const own = adapterOn(this.#adapter, this.#client);
    const inTurn = <T>(query: SqlQuery, run: () => Promise<T>): Promise<T> => {
      if (!this.#begun) this.#begin();
      this.#filling = undefined;
      return this.#whenIdle(() => {
        if (this.#failure) throw this.#failure;
        return observed(this.#settings.observe, query, run);
      });
    };
    const executeRaw = (query: SqlQuery): Promise<number> => inTurn(query, () => own.executeRaw(query));
    const savepoint = (verb: string) => async (name: string) =>
      void (await executeRaw(driverQuery({ text: `${verb} ${name}`, values: [] })));
    return {
      provider: own.provider,
      adapterName: own.adapterName,
      options: { usePhantomQuery: true },
      queryRaw: (query) => inTurn(query, () => own.queryRaw(query)),
      executeRaw,
      commit: () => Promise.resolve(),
      rollback: () => Promise.resolve(),
      createSavepoint: savepoint('SAVEPOINT'),
      rollbackToSavepoint: savepoint('ROLLBACK TO SAVEPOINT'),
      releaseSavepoint: savepoint('RELEASE SAVEPOINT'),
    };
  }

  /** Gives whether the connection is still fit for use. */
  async #undo(): Promise<boolean> {
    this.#failure ??= new TransactionEndedError();
    this.#filling = undefined;
    if (!this.#begun) return true;
    const { error } = await this.#whenIdle(() => sendTogether(this.#client, [ROLLBACK], this.#settings));
    this.#begun = !!error;
    return !error;
  }

  #begin(atOnce = false): void {
    this.#begun = true;
    this.#send(BEGIN, atOnce).catch(() => undefined);
  }

  /** `atOnce` says that no later statement is worth waiting for. */
  #send(query: Query, atOnce = false): Promise<Answer> {
    if (!this.#begun) this.#begin(atOnce);
    if (!this.#filling || this.#filling.queries.length === MOST_IN_ONE_TRIP) this.#filling = this.#newTrip(atOnce);
    const place = this.#filling.queries.push(query) - 1;
    return this.#filling.answers.then((answers) => answers[place] ?? Promise.reject(this.#failure));
  }

  #newTrip(atOnce: boolean): Trip {
    const queries: Query[] = [];
    const answers = this.#whenIdle(async () => {
      if (!atOnce) await new Promise((resolve) => setImmediate(resolve));
      if (this.#filling?.queries === queries) this.#filling = undefined;
      if (this.#failure) return [];
      this.#sentCommit = queries.includes(COMMIT);
      const result = await sendTogether(this.#client, queries, this.#settings);
      if (result.error) this.#failure = this.#settings.explain(result.error);
      return result.answers;
    });
    return { queries, answers };
  }

  #whenIdle<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#idle.then(work);
    this.#idle = result.catch(() => undefined);
    return result;
  }
}
