import type { Transaction } from './types.js';

/**
 * Gives a transaction its order of statements, for drivers that take one at a time. Nothing runs after a failure:
 * MySQL ends a transaction that deadlocks, and would commit each later statement by itself.
 */
function oneAtATime(inner: Transaction): { transaction: Transaction; finished: () => Promise<unknown> } {
  let last: Promise<unknown> = Promise.resolve();
  const next = <T>(run: () => Promise<T>): Promise<T> => {
    const result = last.then(run);
    (last = result).catch(() => undefined);
    return result;
  };
  return {
    transaction: {
      query: (query) => next(() => inner.query(query)),
      execute: (query) => next(() => inner.execute(query)),
      prisma: () => last.then(() => inner.prisma()),
    },
    finished: () => last,
  };
}

/** Runs `work` on a transaction, and waits for the statements that it left running. */
export async function runToEnd<T>(inner: Transaction, work: (transaction: Transaction) => Promise<T>): Promise<T> {
  const { transaction, finished } = oneAtATime(inner);
  const result = await work(transaction);
  await finished();
  return result;
}
