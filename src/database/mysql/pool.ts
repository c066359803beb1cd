import type { Socket } from 'node:net';
import { createPool, type Pool, type PoolConfig, type PoolConnection, type QueryOptions } from 'mariadb';
import { watchForSilence } from '../silence.js';
import type { DatabaseSettings } from '../types.js';
import { applyOptionalSettings, REQUIRED_SETTINGS } from './session.js';

/** The driver's private form of a connection, which its `acquire` event gives. */
interface BareConnection {
  socket: Socket;
  /** The command whose answer is awaited. */
  activeReceiveCmd(): object | null;
}

/** What Prisma's adapter uses of a pool. */
export type AdapterPool = Pick<Pool, 'getConnection' | 'query' | 'execute' | 'end'>;

/** A pool whose connections have our session settings, and are given up when they go silent. */
export function openPool(config: PoolConfig, { statementMs, transactionMs }: DatabaseSettings): AdapterPool {
  // A user's resolver may raise the limit of its own statement, and MySQL itself times only a SELECT.
  const longestMs = Math.max(statementMs, transactionMs);
  // A reset after use would undo the settings.
  const pool = createPool({ ...config, initSql: [...REQUIRED_SETTINGS], resetAfterUse: false, prepareCacheLength: 0 });
  const watched = new WeakSet<BareConnection>();
  pool.on('acquire', (acquired) => {
    const bare = acquired as unknown as BareConnection;
    if (watched.has(bare)) return;
    watched.add(bare);
    watchForSilence(bare.socket, { allowedMs: () => (bare.activeReceiveCmd() ? longestMs : undefined) });
  });

  const prepared = new WeakSet<object>();
  async function getConnection(): Promise<PoolConnection> {
    const connection = await pool.getConnection();
    const { info } = connection;
    if (info && !prepared.has(info)) {
      prepared.add(info);
      await applyOptionalSettings(connection, statementMs);
    }
    return connection;
  }
  const onAnyConnection =
    (method: 'query' | 'execute') =>
    async <T>(sql: string | QueryOptions, values?: unknown): Promise<T> => {
      const connection = await getConnection();
      return connection[method]<T>(sql, values).finally(() => connection.release());
    };
  return { getConnection, query: onAnyConnection('query'), execute: onAnyConnection('execute'), end: () => pool.end() };
}
