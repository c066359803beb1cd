import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import type { Connection } from './adapter-database.js';
import { rethrow } from './faults.js';
import { directTo } from './postgres-wire.js';
import type { DatabaseSettings } from './types.js';
import { poolSettings } from './url.js';

const MOST_PREPARED = 500;
const LONGEST_PREPARED = 10_000;
const CONNECTION_LIFETIME_S = 1800;

/**
 * Names statements so that PostgreSQL plans each once for a connection. Past the cap they run unnamed.
 * The names are forgotten as often as connections are replaced, so a connection holds twice the cap at most.
 */
export function statementNamer(): (query: { sql: string }) => string {
  const names = new Map<string, string>();
  let count = 0;
  let since = Date.now();
  return ({ sql }) => {
    const known = names.get(sql);
    if (known) return known;
    if (names.size >= MOST_PREPARED && Date.now() - since > CONNECTION_LIFETIME_S * 1000) {
      names.clear();
      since = Date.now();
    }
    if (names.size >= MOST_PREPARED || sql.length > LONGEST_PREPARED) return '';
    names.set(sql, `s${++count}`);
    return `s${count}`;
  };
}

export async function connectPostgres(url: URL, settings: DatabaseSettings): Promise<Connection> {
  const { statementMs, transactionMs, logSql } = settings;
  const defaultSchema = url.searchParams.get('schema') ?? undefined;
  // A transaction-mode pooler shares server sessions, so nothing may be left in one.
  const pooled = url.searchParams.get('pgbouncer') === 'true';
  const { size, waitMs } = poolSettings(url);
  const timeouts = `SET statement_timeout = ${statementMs}; SET idle_in_transaction_session_timeout = ${transactionMs + statementMs};`;
  const pool = new pg.Pool({
    connectionString: url.href,
    max: size,
    connectionTimeoutMillis: waitMs,
    idleTimeoutMillis: 60_000,
    maxLifetimeSeconds: CONNECTION_LIFETIME_S,
    keepAlive: true,
    fallback_application_name: 'edgewright',
    query_timeout: pooled ? statementMs : undefined,
    // Prisma reads timestamptz right only in UTC. JIT compilation costs more than our statements take.
    onConnect: async (client) => {
      await client.query(`SET TimeZone = 'UTC'; SET DateStyle = 'ISO'; ${pooled ? '' : timeouts}`);
      if (!pooled) await client.query('SET jit = off').catch(() => undefined);
    },
  });
  // A broken connection fails its own statement and leaves the pool. Unheard, the event would end the process.
  pool.on('connect', (client) => client.on('error', () => undefined));
  const namer = pooled ? undefined : statementNamer();
  const adapter = await new PrismaPg(pool, { schema: defaultSchema, statementNameGenerator: namer }).connect();
  // pg keeps its own record of what it has prepared, so our names must differ from those it is given.
  const nameOf = (sql: string): string => namer?.({ sql }).replace('s', 'd') ?? '';
  const { query, commit } = directTo(pool, { nameOf, logSql }, (error) => {
    try {
      return (adapter as unknown as { onError(error: unknown): never }).onError(error);
    } catch (converted) {
      return rethrow(converted);
    }
  });
  // A COMMIT that is sent with its statement cannot be called back, so the server's own timeout must come first.
  const serverStopsIt = !pooled && statementMs <= transactionMs;
  return {
    adapter,
    direct: { query, commit: serverStopsIt ? commit : undefined },
    defaultSchema,
    close: () => pool.end(),
  };
}
