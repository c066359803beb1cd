import type { IncomingMessage, Server } from 'node:http';
import type { GraphQLSchema } from 'graphql';
import { connectionProblem } from '../database/connection-problem.js';
import { type Drivers, openDatabase } from '../database/open.js';
import type { ParsedSchema } from '../model/build.js';
import { SetupError } from '../model/errors.js';
import type { Model } from '../model/types.js';
import { DatabaseFacts } from '../request/database-facts.js';
import type { Runtime, SchemaSettings } from '../request/request.js';
import { buildSchema } from '../schema/schema.js';
import { dialectFor } from '../sql/dialects/choose.js';
import { findDrift } from '../tools/drift.js';
import { SECRETS_ADVICE, suspectedSecrets } from '../tools/secrets.js';
import { buildYoga, type RenderPage, type Yoga } from './http/yoga.js';
import { defaultLog, type Log, loggable } from './log.js';
import { openHub } from './open-hub.js';
import { inProduction, type Options, requireAccess } from './options.js';
import { settingsFor } from './settings.js';
import { statementLog } from './statement-log.js';

export interface Api {
  schema: GraphQLSchema;
  /** A handler for `node:http`, Express, Fastify or `fetch`. */
  yoga: Yoga;
  /** Serves graphql-ws at the endpoint, on your own server. SSE needs nothing but `yoga`. */
  attachWebSockets(server: Server): void;
  /** Closes what Edgewright opened. A client passed as `prisma` stays open. */
  close(): Promise<void>;
}

export interface RunningApi extends Api {
  runtime: Runtime;
  log: Log;
  /** `accepts` is a further test of each upgrade request. */
  attachWebSockets(server: Server, accepts?: (request: IncomingMessage) => boolean): void;
  /** Ends every subscription, which would otherwise never let a server drain. */
  endSubscriptions(): Promise<void>;
}

/** What differs between the main entry and `edgewright/runtime`. */
interface Entry {
  schema: ParsedSchema;
  drivers: Drivers;
  renderPage?: RenderPage;
}

export function publicPart({ schema, yoga, attachWebSockets, close }: RunningApi): Api {
  return { schema, yoga, attachWebSockets, close };
}

export async function openRuntime(
  settings: SchemaSettings,
  options: Options,
  drivers: Drivers,
  notify: (message: string) => void,
  log: Log = defaultLog(),
): Promise<Runtime> {
  const { model, limits } = settings;
  const database = await openDatabase(
    model,
    options,
    { ...limits, observe: statementLog(options, log), notify },
    drivers,
  );
  const dialect = dialectFor(model, database.defaultSchema);
  const facts = new DatabaseFacts(model, database, dialect);
  await facts.learn();
  return {
    ...settings,
    database,
    dialect,
    facts,
    onError: (error, message) => log.error({ error: loggable(error) }, message),
  };
}

/** The progress of the start goes to the log, unless the caller has a terminal. */
export async function runApi(
  entry: Entry,
  options: Options,
  terminal?: (message: string) => void,
): Promise<RunningApi> {
  if (inProduction()) requireAccess(options, 'with NODE_ENV=production');
  const log = options.logger ?? defaultLog();
  const warn = (message: string): void => (terminal ? terminal(`Warning: ${message}`) : log.warn(message));
  const notify = terminal ?? ((message: string) => log.info(message));
  const settings = settingsFor(entry.schema, options);
  startNotices(settings.model).forEach((notice) => notify(notice));
  // The database opens first: compiling the embedded one briefly takes much memory, best not added to a large schema's.
  const runtime = await openRuntime(settings, options, entry.drivers, notify, log);
  const live: (() => Promise<void>)[] = [];
  const endSubscriptions = async (): Promise<void> => void (await Promise.all(live.splice(0).map((end) => end())));
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => (closing ??= endSubscriptions().then(() => runtime.database.close()));
  try {
    const { catalog, failure } = runtime.facts;
    if (catalog) findDrift(runtime, catalog).faults.slice(0, 10).forEach(warn);
    else if (!terminal) warn(`The database cannot be used yet: ${connectionProblem(failure)}`);
    const secrets = inProduction() ? suspectedSecrets(settings) : [];
    if (secrets.length > 0) warn(`These columns look secret and can be read. ${SECRETS_ADVICE} ${secrets.join(', ')}.`);
    const models = settings.model.tables.filter(({ kind }) => kind !== 'implicit').length;
    if (models > 50) notify(`Building the GraphQL schema for ${models} models.`);
    const schema = buildSchema(settings, () => runtime, options.extend);
    const opened = settings.subscriptions
      ? await openHub(settings, runtime.database, options, entry.drivers, warn)
      : undefined;
    if (opened) live.push(opened.close);
    runtime.hub = opened?.hub;
    const yoga = buildYoga(schema, runtime, options, log, entry.renderPage);
    const sockets = opened && (await import('./http/websockets.js'));
    const attachWebSockets: RunningApi['attachWebSockets'] = (server, accepts) => {
      if (!sockets) throw new SetupError('attachWebSockets needs the option subscriptions: true.');
      live.push(
        sockets.attachWebSockets(server, yoga, {
          schema,
          limits: settings.limits,
          origins: options.origins,
          accepts,
        }),
      );
    };
    return { schema, yoga, attachWebSockets, endSubscriptions, close, runtime, log };
  } catch (error) {
    await close();
    throw error;
  }
}

function startNotices({ notes }: Model): string[] {
  const texts = (topic: string): string[] => notes.filter((note) => note.topic === topic).map(({ text }) => text);
  const secrets = texts('secret');
  return [
    ...texts('adapted'),
    ...(secrets.length > 0
      ? [`Write-only because of their names (/// @gql.expose shows one): ${secrets.join(', ')}.`]
      : []),
  ];
}
