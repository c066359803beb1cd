import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import type { Model } from '../../model/types.js';
import { explain } from '../faults.js';
import type { Connection } from '../prisma/adapter-database.js';
import type { DatabaseSettings } from '../types.js';
import { parseUrl, poolSettings } from '../url.js';
import { clientConfig, preferTls } from './client-config.js';
import { readsOn } from './reads.js';
import { CONNECTION_LIFETIME_S, isOutdated, isPoolersDoing, StatementNames } from './statement-names.js';
import { PipelinedTransaction } from './transaction.js';
import type { WireSettings } from './wire.js';

// JIT compilation costs more than our statements take. Row locks guard our checks, and under REPEATABLE READ a check
// would not see what the lock's last holder committed. CockroachDB may refuse these.
const SESSION = `SET jit = off; SET bytea_output = 'hex'; SET extra_float_digits = 3;
  SELECT set_config(name, 'read committed', false) FROM pg_settings
  WHERE name = 'default_transaction_isolation' AND setting = 'repeatable read'`;

const SEARCH_PATH =
  "SELECT set_config('search_path', concat_ws(', ', quote_ident($1), NULLIF(current_setting('search_path'), '')), false)";

export async function connectPostgres(model: Model, text: string, settings: DatabaseSettings): Promise<Connection> {
  const { statementMs, transactionMs, observe, notify } = settings;
  const url = parseUrl(model, text);
  const { config, tlsIsOptional } = clientConfig(url, model);
  const defaultSchema = url.searchParams.get('schema') ?? undefined;
  // A transaction-mode pooler shares server sessions, so nothing may be left in one.
  const pooled = url.searchParams.get('pgbouncer') === 'true';
  const { size, waitMs } = poolSettings(url);
  const timeouts = `SET statement_timeout = ${statementMs}; SET idle_in_transaction_session_timeout = ${transactionMs + statementMs};`;
  const pool = new pg.Pool({
    ...config,
    max: size,
    connectionTimeoutMillis: waitMs,
    idleTimeoutMillis: 60_000,
    maxLifetimeSeconds: CONNECTION_LIFETIME_S,
    keepAlive: true,
    fallback_application_name: 'edgewright',
    query_timeout: pooled ? statementMs : undefined,
    // Prisma reads timestamptz right only in UTC.
    onConnect: async (client) => {
      await client.query(`SET TimeZone = 'UTC'; SET DateStyle = 'ISO'; ${pooled ? '' : timeouts}`);
      if (pooled) return;
      await client.query(SESSION).catch(() => undefined);
      if (defaultSchema) await client.query(SEARCH_PATH, [defaultSchema]);
    },
  });
  if (tlsIsOptional) preferTls(pool);
  const names = pooled ? undefined : new StatementNames();
  pool.on('connect', (client) => {
    // A broken connection fails its own statement and leaves the pool. Unheard, the event would end the process.
    client.on('error', () => undefined);
    client.connection.on('errorMessage', (error) => {
      if (!names || !isOutdated(error)) return;
      if (!isPoolersDoing(error)) names.forget();
      else if (names.stop()) notify('A pooler shares the connections to the database. Add pgbouncer=true to its URL.');
    });
  });
  const adapter = await new PrismaPg(pool, {
    schema: defaultSchema,
    statementNameGenerator: names && (({ sql }) => names.of(sql, 's')),
  }).connect();
  const wire: WireSettings = {
    nameOf: (sql) => names?.of(sql, 'd') ?? '',
    observe,
    explain(error) {
      try {
        return (adapter as unknown as { onError(error: unknown): never }).onError(error);
      } catch (converted) {
        return explain(converted);
      }
    },
  };
  return {
    adapter,
    direct: {
      ...readsOn(pool, wire),
      begin: () =>
        pool.connect().then(
          (client) => new PipelinedTransaction(client, adapter, wire),
          (error: unknown) => Promise.reject(wire.explain(error)),
        ),
    },
    defaultSchema,
    close: () => pool.end(),
  };
}
