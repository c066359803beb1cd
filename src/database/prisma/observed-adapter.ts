import type { SqlDriverAdapter, SqlQuery, SqlQueryable } from '@prisma/driver-adapter-utils';
import type { Observer, Origin } from '../types.js';
import { overriding } from './overriding.js';

/** A statement for a driver adapter, with the field that it is sent for. */
export type TracedQuery = SqlQuery & { origin?: Origin };

/** Runs one statement, and tells the observer of it. */
export function observed<T>(
  observe: Observer,
  { sql, origin }: Pick<TracedQuery, 'sql' | 'origin'>,
  run: () => PromiseLike<T>,
): Promise<T> {
  const ended = observe([{ text: sql, origin }]);
  return Promise.resolve(run()).finally(ended);
}

function statements(queryable: SqlQueryable, observe: Observer): Partial<SqlQueryable> {
  return {
    queryRaw: (query) => observed(observe, query, () => queryable.queryRaw(query)),
    executeRaw: (query) => observed(observe, query, () => queryable.executeRaw(query)),
  };
}

/** Reports every statement, Prisma's and ours alike, and the transaction control that drivers send on their own. */
export function observedAdapter(adapter: SqlDriverAdapter, observe: Observer): SqlDriverAdapter {
  return overriding(adapter, {
    ...statements(adapter, observe),
    async startTransaction(isolation) {
      const transaction = await adapter.startTransaction(isolation);
      observe([{ text: 'BEGIN' }])();
      const end = (sql: string, run: () => Promise<void>): Promise<void> =>
        transaction.options.usePhantomQuery ? observed(observe, { sql }, run) : run();
      return overriding(transaction, {
        ...statements(transaction, observe),
        commit: () => end('COMMIT', () => transaction.commit()),
        rollback: () => end('ROLLBACK', () => transaction.rollback()),
      });
    },
  });
}
