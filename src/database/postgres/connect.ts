import pg from 'pg';
import type { Model } from '../../model/types.js';
import { explain } from '../faults.js';
import type { Connection } from '../prisma/adapter-database.js';
import type { DatabaseSettings } from '../types.js';
import { parseUrl, poolSettings } from '../url.js';
import { openAdapter } from './adapter.js';
import { clientConfig, preferTls } from './client-config.js';
import { readsOn } from './reads.js';
import { CONNECTION_LIFETIME_S, isOutdated, isPoolersDoing, StatementNames } from './statement-names.js';
import { PipelinedTransaction } from './transaction.js';
import { watchPool } from './watched-pool.js';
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
    onConnect: async (client) => {
      watch(client as pg.Client);
      // Prisma reads timestamptz right only in UTC.
      await client.query(`SET TimeZone = 'UTC'; SET DateStyle = 'ISO'; ${pooled ? '' : timeouts}`);
      if (pooled) return;
      await client.query(SESSION).catch(() => undefined);
      if (defaultSchema) await client.query(SEARCH_PATH, [defaultSchema]);
    },
  });
  const watch = watchPool(pool, settings, !pooled);
  // A broken connection fails its own statement and leaves the pool. Unheard, either event would end the process.
  pool.on('error', () => undefined).on('connect', (client) => client.on('error', () => undefined));
  if (tlsIsOptional) preferTls(pool);
  const names = pooled ? undefined : new StatementNames();
  pool.on('connect', (client) => {
    client.connection.on('errorMessage', (error) => {
      if (!names || !isOutdated(error)) return;
      if (!isPoolersDoing(error)) names.forget();
      else if (names.stop()) notify('A pooler shares the connections to the database. Add pgbouncer=true to its URL.');
    });
  });
  const adapter = await openAdapter(pool, {
    schema: defaultSchema,
    statementNameGenerator: names && (({ sql }) => names.of(sql, 's')),
  });
  const wire: WireSettings = {
    nameOf: (sql) => names?.of(sql, 'd') ?? '',
    observe,
    explain(error) {
      try {
        return adapter.onError(error);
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
    forgetStatements: () => names?.forget(),
    close: () => pool.end(),
  };
}
