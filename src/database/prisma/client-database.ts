import type { Provider } from '../../model/types.js';
import { rethrowAfterCommit } from '../commit-outcome.js';
import { withinDeadline } from '../deadline.js';
import { explain, faultOf, rethrow } from '../faults.js';
import { GRACE_MS, silenceError } from '../silence.js';
import { runToEnd } from '../statement-queue.js';
import type { Client, Database, DatabaseSettings, Origin, Transaction, TransactionClient } from '../types.js';
import { observed } from './observed-adapter.js';
import { transactionLimits } from './transaction-limits.js';

/** A database reached through the user's own Prisma Client, which stays theirs to disconnect. */
export function clientDatabase(
  client: Client,
  provider: Provider,
  settings: DatabaseSettings & { defaultSchema?: string },
): Database {
  const { observe } = settings;
  const log = (text: string): void => observe([{ text }])();
  const session = (on: TransactionClient, originNow?: () => Origin | undefined): Transaction => ({
    async query({ text: sql, values, origin = originNow?.() }) {
      const rows = await observed(observe, { sql, origin }, () => on.$queryRawUnsafe(sql, ...values)).catch(rethrow);
      return (rows as Record<string, unknown>[]).map((row) => Object.values(row));
    },
    execute: ({ text: sql, values, origin = originNow?.() }) =>
      observed(observe, { sql, origin }, () => on.$executeRawUnsafe(sql, ...values)).catch(rethrow),
    prisma: () => Promise.resolve(on),
  });
  const options = {
    ...transactionLimits(settings),
    // Row locks guard our checks, and a check must see what the lock's last holder committed.
    isolationLevel: provider === 'mysql' ? 'ReadCommitted' : undefined,
  };
  // The user's connections are not ours to destroy, but a request need not wait on a silent one for good.
  const unlessSilent = <T>(work: Promise<T>, milliseconds: number): Promise<T> =>
    provider === 'sqlite' ? work : withinDeadline(work, milliseconds + GRACE_MS, () => explain(silenceError()));
  const { query } = session(client);

  return {
    isUsersClient: true,
    limits: transactionLimits(settings),
    defaultSchema: settings.defaultSchema,
    query: (statement) => unlessSilent(query(statement), options.timeout),
    prisma: () => client,
    async transaction(work, originNow) {
      log('BEGIN');
      let hasBegun = false;
      let isCommitting = false;
      const run = async (on: TransactionClient): Promise<Awaited<ReturnType<typeof work>>> => {
        hasBegun = true;
        const result = await withinDeadline(runToEnd(session(on, originNow), work), settings.transactionMs);
        isCommitting = true;
        return result;
      };
      try {
        const result = await unlessSilent(client.$transaction(run, options), options.maxWait + options.timeout);
        log('COMMIT');
        return result;
      } catch (error) {
        log(isCommitting ? 'COMMIT' : 'ROLLBACK');
        if (isCommitting) rethrowAfterCommit(error, provider === 'postgresql');
        // Prisma has one code for a transaction that has ended, and for one that could not begin in time.
        return rethrow(!hasBegun && faultOf(error).originalCode === 'P2028' ? silenceError() : error);
      }
    },
    close: () => Promise.resolve(),
  };
}
