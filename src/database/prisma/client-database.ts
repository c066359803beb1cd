import type { Provider } from '../../model/types.js';
import { withinDeadline } from '../deadline.js';
import { rethrow } from '../faults.js';
import { runToEnd } from '../statement-queue.js';
import type { Client, Database, DatabaseSettings, Origin, Transaction, TransactionClient } from '../types.js';
import { observed } from './observed-adapter.js';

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
    maxWait: settings.transactionMs,
    // Our own deadline comes first, with a clearer error.
    timeout: settings.transactionMs + settings.statementMs,
    // Row locks guard our checks, and a check must see what the lock's last holder committed.
    isolationLevel: provider === 'mysql' ? 'ReadCommitted' : undefined,
  };

  return {
    isUsersClient: true,
    defaultSchema: settings.defaultSchema,
    query: session(client).query,
    prisma: () => client,
    async transaction(work, originNow) {
      log('BEGIN');
      try {
        const result = await client.$transaction(
          (on) => withinDeadline(runToEnd(session(on, originNow), work), settings.transactionMs),
          options,
        );
        log('COMMIT');
        return result;
      } catch (error) {
        log('ROLLBACK');
        return rethrow(error);
      }
    },
    close: () => Promise.resolve(),
  };
}
