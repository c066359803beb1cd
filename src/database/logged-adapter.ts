import type { SqlDriverAdapter, SqlQueryable } from '@prisma/driver-adapter-utils';

type Log = (text: string) => void;

/** The driver's object with some methods replaced. The rest stay bound to it, for their private fields. */
export function overriding<T extends object>(original: T, replacements: Partial<T>): T {
  return new Proxy(original, {
    get(target, name) {
      const value: unknown = Reflect.get(name in replacements ? replacements : target, name);
      return typeof value === 'function' ? (value.bind(target) as unknown) : value;
    },
  });
}

function statements(queryable: SqlQueryable, log: Log): Partial<SqlQueryable> {
  return {
    queryRaw: (query) => (log(query.sql), queryable.queryRaw(query)),
    executeRaw: (query) => (log(query.sql), queryable.executeRaw(query)),
  };
}

/** Reports every statement, Prisma's and ours alike, and the transaction control that drivers send on their own. */
export function logged(adapter: SqlDriverAdapter, log: Log): SqlDriverAdapter {
  return overriding(adapter, {
    ...statements(adapter, log),
    async startTransaction(isolation) {
      const transaction = await adapter.startTransaction(isolation);
      log('BEGIN');
      const silent = transaction.options.usePhantomQuery;
      return overriding(transaction, {
        ...statements(transaction, log),
        commit: () => (silent && log('COMMIT'), transaction.commit()),
        rollback: () => (silent && log('ROLLBACK'), transaction.rollback()),
      });
    },
  });
}
