import { SetupError } from '../model/errors.js';
import { loadSchema } from '../model/parse/load.js';
import { findSchema } from '../model/parse/source.js';
import { startApi } from '../server/create-api.js';
import { listen } from '../server/http/listen.js';
import { isLoopback } from '../server/http/request-guards.js';
import { type ApiSource, Served } from '../server/http/served.js';
import { type Options, requireAccess } from '../server/options.js';
import type { RunningApi } from '../server/running-api.js';
import { type ConfigFlags, loadOptions, tell } from './config.js';
import { inspectDatabase } from './reach.js';
import { watch } from './watch.js';

export interface ServeFlags extends ConfigFlags {
  url?: string;
  port: number;
  host: string;
  dataDir?: string;
  logSql?: boolean;
  openAccess?: boolean;
  watch?: boolean;
}

export async function serve(schema: string | undefined, flags: ServeFlags): Promise<void> {
  const load = (): Promise<ApiSource> => loadSource(schema, flags);
  const first = await load();
  const served = new Served(first, await startChecked(first));
  const listener = await listen(served, flags.host, flags.port).catch(async (error: unknown) => {
    await served.running.close();
    throw error;
  });
  const stopped = new Promise<string>((resolve) =>
    ['SIGTERM', 'SIGINT'].forEach((signal) => process.on(signal, resolve)),
  );
  const stopWatching = flags.watch ? watch(served, load, startChecked) : undefined;
  process.stdout.write(`Edgewright is serving ${listener.url}\n`);

  const signal = await stopped;
  served.running.log.info({ signal }, 'Stopping once the requests in progress are answered.');
  await stopWatching?.();
  await listener.drain();
  await served.running.close();
}

async function loadSource(location: string | undefined, flags: ServeFlags): Promise<ApiSource> {
  const configured = await loadOptions(location, flags);
  const options: Options = {
    ...configured,
    ...(flags.url && { url: flags.url, prisma: undefined }),
    schema: configured.schema ?? (await findSchema()),
    dataDir: flags.dataDir ?? configured.dataDir,
    openAccess: flags.openAccess ?? configured.openAccess,
    logSql: flags.logSql ? (text) => tell(`sql ${text.replace(/[\r\n]+/g, ' ')}`) : configured.logSql,
  };
  if (!isLoopback(flags.host)) requireAccess(options, `on ${flags.host}`);
  return { options, schema: await loadSchema(options.schema) };
}

async function startChecked({ options, schema }: ApiSource): Promise<RunningApi> {
  const running = await startApi(options, tell, schema);
  try {
    checkTables(running);
    return running;
  } catch (error) {
    await running.close();
    throw error;
  }
}

function checkTables({ runtime }: RunningApi): void {
  const names = inspectDatabase(runtime).missingTables.map(({ dbName }) => dbName);
  const listed = names.slice(0, 10).join(', ') + (names.length > 10 ? ` and ${names.length - 10} more` : '');
  const advice =
    'Run your migrations, such as prisma migrate deploy. Edgewright never changes the tables of a database given by URL.';
  if (names.length === runtime.model.tables.length) {
    throw new SetupError(`The database has none of the schema's tables. Missing: ${listed}.\n${advice}`);
  }
  const noun = names.length === 1 ? 'table' : 'tables';
  if (names.length > 0) tell(`Warning: the database is missing the ${noun} ${listed}. ${advice}`);
}
