import type {
  ArgType,
  SqlDriverAdapter,
  SqlQuery,
  Transaction as DriverTransaction,
} from '@prisma/driver-adapter-utils';
import { rethrowAfterCommit } from '../commit-outcome.js';
import { DeadlineError, withinDeadline } from '../deadline.js';
import { explain, rethrow, TransactionEndedError } from '../faults.js';
import { runToEnd } from '../statement-queue.js';
import type {
  Client,
  Database,
  DatabaseSettings,
  Origin,
  Query,
  Session,
  Transaction,
  TransactionClient,
} from '../types.js';
import { observed, observedAdapter, type TracedQuery } from './observed-adapter.js';
import { overriding } from './overriding.js';
import { borrowed, type ClientFactory, SharedTransactions } from './shared-transaction.js';
import { transactionLimits } from './transaction-limits.js';

/** An open Prisma driver adapter. */
export interface Connection {
  adapter: SqlDriverAdapter;
  /** Ways to run our SQL that cost less than the adapter's. */
  direct?: Session & { begin(): Promise<OpenTransaction> };
  defaultSchema?: string;
  forgetStatements?: Database['forgetStatements'];
  close(): Promise<void>;
}

/** A connection that is set aside for one transaction. `commit` and `rollback` give it back. */
export interface OpenTransaction extends Omit<Transaction, 'prisma'> {
  /** The same transaction in the form that Prisma Client takes. */
  driver(): DriverTransaction;
  commit(): Promise<void>;
  /** Never fails. Gives the reason if the connection turned out to be lost. */
  rollback(): Promise<unknown>;
}

const AS_GIVEN: ArgType = { scalarType: 'unknown', arity: 'scalar' };

export function driverQuery({ text, values, origin }: Query): TracedQuery {
  return { sql: text, args: values as unknown[], argTypes: values.map(() => AS_GIVEN), origin };
}

/** Runs our SQL outside any transaction, by the cheapest way that the connection has. */
export function directOf({ adapter, direct }: Connection, { observe }: DatabaseSettings): Session {
  return (
    direct ?? {
      query(query) {
        const own = driverQuery(query);
        return observed(observe, own, () => adapter.queryRaw(own)).then(({ rows }) => rows, rethrow);
      },
    }
  );
}

/** A database that Edgewright opened. Our SQL goes straight to the driver adapter. */
export function adapterDatabase(
  connection: Connection,
  createClient: ClientFactory,
  settings: DatabaseSettings,
): Database {
  const adapter = observedAdapter(connection.adapter, settings.observe);
  const shared = new SharedTransactions(adapter, createClient);
  const { query, grouped, after } = directOf(connection, settings);
  let client: Client | undefined;

  return {
    defaultSchema: connection.defaultSchema,
    limits: transactionLimits(settings),
    forgetStatements: connection.forgetStatements,
    query,
    grouped,
    after,
    prisma: () => (client ??= createClient(borrowed(adapter))),
    async transaction(work, originNow) {
      const open = await (connection.direct?.begin() ?? beginOn(adapter));
      const { transaction, end } = lend(open, shared, originNow);
      try {
        const working = open.pipelined ? work(transaction) : runToEnd(transaction, work);
        const result = await withinDeadline(working, settings.transactionMs).finally(end);
        await open.commit();
        return result;
      } catch (error) {
        const loss = await open.rollback();
        // The request was not slow if it was waiting on a dead connection.
        throw explain(error instanceof DeadlineError ? (loss ?? error) : error);
      }
    },
    async close() {
      await Promise.all([client?.$disconnect(), shared.close()]);
      await connection.close();
    },
  };
}

async function beginOn(adapter: SqlDriverAdapter): Promise<OpenTransaction> {
  const driver = await adapter.startTransaction().catch(rethrow);
  let released = false;
  const failCommit = (error: unknown): never => rethrowAfterCommit(error, adapter.provider === 'postgres');
  // Some adapters end a transaction themselves. The others only release the connection.
  const send = async (text: string): Promise<void> => {
    if (!driver.options.usePhantomQuery) await driver.executeRaw(driverQuery({ text, values: [] }));
  };
  return {
    query: (query) => driver.queryRaw(driverQuery(query)).then(({ rows }) => rows, rethrow),
    execute: (query) => driver.executeRaw(driverQuery(query)).catch(rethrow),
    driver: () => driver,
    async commit() {
      await send('COMMIT').catch(failCommit);
      released = true;
      await driver.commit().catch(failCommit);
    },
    async rollback() {
      if (released) return undefined;
      await send('ROLLBACK').catch(() => undefined);
      return driver.rollback().catch(explain);
    },
  };
}

/** Hands a transaction to a request. After `end` its connection may serve another, so later statements are refused. */
function lend(
  inner: OpenTransaction,
  shared: SharedTransactions,
  originNow?: () => Origin | undefined,
): { transaction: Transaction; end: () => void } {
  let open = true;
  let release: (() => void) | undefined;
  let client: Promise<TransactionClient> | undefined;
  const whileOpen =
    <In extends object, Out>(run: (query: In) => Promise<Out>) =>
    (query: In): Promise<Out> =>
      open ? run({ origin: originNow?.(), ...query }) : Promise.reject(new TransactionEndedError());
  const join = (): Promise<TransactionClient> => {
    const driver = inner.driver();
    const guarded = overriding(driver, {
      queryRaw: whileOpen((query: SqlQuery) => driver.queryRaw(query)),
      executeRaw: whileOpen((query: SqlQuery) => driver.executeRaw(query)),
    });
    return shared.join(guarded, new Promise((resolve) => (release = resolve)));
  };
  return {
    transaction: {
      pipelined: inner.pipelined,
      query: whileOpen(inner.query),
      execute: whileOpen((query: Query) => inner.execute(query)),
      prisma: () => (open ? (client ??= join()) : Promise.reject(new TransactionEndedError())),
    },
    end() {
      open = false;
      release?.();
    },
  };
}
