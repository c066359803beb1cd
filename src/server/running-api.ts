import type { IncomingMessage, Server } from 'node:http';
import type { GraphQLSchema } from 'graphql';
import { connectionProblem } from '../database/connection-problem.js';
import { type Drivers, openDatabase } from '../database/open.js';
import { mutateFor } from '../execution/call-mutation.js';
import type { ParsedSchema } from '../model/build.js';
import { SetupError } from '../model/errors.js';
import { unfilledHistoryColumns } from '../model/mappings/history.js';
import type { Model } from '../model/types.js';
import { DatabaseFacts } from '../request/database-facts.js';
import type { Runtime, SchemaSettings } from '../request/request.js';
import { buildSchema } from '../schema/schema.js';
import { dialectFor } from '../sql/dialects/choose.js';
import { checkComputed } from '../tools/computed-check.js';
import { findDrift } from '../tools/drift.js';
import { missingSearchIndexes } from '../tools/expression-indexes.js';
import { openDoors } from '../tools/open-doors.js';
import { SECRETS_ADVICE, suspectedSecrets, WRITE_ONLY_BY_NAME } from '../tools/secrets.js';
import { buildYoga, type RenderPage, type Yoga } from './http/yoga.js';
import { idleAtStart, idleOptions } from './idle-options.js';
import { type Document, executeIn, type ExecuteOptions, type ExecuteResult, transaction } from './in-process.js';
import { defaultLog, type Log, loggable } from './log.js';
import { openHub } from './open-hub.js';
import type { TransactionContext, Untyped, UntypedContext } from './option-types.js';
import { inProduction, type Options, requireAccess } from './options.js';
import { settingsFor } from './settings.js';
import { statementLog } from './statement-log.js';

/** What `createApi` resolves to. With no type arguments, it stands for the API of any schema. */
export interface Api<Prisma = Untyped, Context = Untyped> {
  /** For another executor, which can run queries and one mutation at a time. */
  schema: GraphQLSchema;
  /** A handler for `node:http`, Express, Fastify or `fetch`. */
  yoga: Yoga;
  /** Serves graphql-ws at the endpoint, on your own server. SSE needs nothing but `yoga`. */
  attachWebSockets(server: Server): void;
  /**
   * Runs `work` as a mutation resolver would run, with no request: in one transaction, with hooks, history and events.
   * `context` stands for what the option `context` returns. A throw rolls everything back, and nothing is retried.
   *
   * @example
   * await api.transaction({ userId: 1 }, ({ mutate }) => mutate('deleteBook', { book: { id: 2 } }));
   */
  transaction<Result>(
    context: Context & { actor?: string | number | null },
    work: (context: TransactionContext<Prisma, Context>) => Result | PromiseLike<Result>,
  ): Promise<Result>;
  /**
   * Runs a query or mutation in this process, and gives what a client would get. Yoga's plugins do not see it.
   *
   * @example
   * const { data, errors } = await api.execute('{ books { totalCount } }', { context: { userId: 1 } });
   */
  execute<Data = Untyped, Variables = UntypedContext>(
    document: Document<Data, Variables>,
    options?: ExecuteOptions<NoInfer<Variables>, Context>,
  ): Promise<ExecuteResult<Data>>;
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

export function publicPart<Prisma, Context>(running: RunningApi): Api<Prisma, Context> {
  const { schema, yoga, attachWebSockets, transaction, execute, close } = running;
  return { schema, yoga, attachWebSockets, transaction, execute, close } as Api<Prisma, Context>;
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
    onDenied: (denial, message) => log.debug(denial, message),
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
  const [unfilled] = unfilledHistoryColumns(settings.model);
  if (unfilled) throw new SetupError(unfilled);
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
    await checkComputed(runtime);
    missingSearchIndexes(settings.model).forEach(warn);
    const secrets = inProduction() ? suspectedSecrets(settings) : [];
    if (secrets.length > 0) warn(`These columns look secret and can be read. ${SECRETS_ADVICE} ${secrets.join(', ')}.`);
    if (inProduction()) openDoors(settings).forEach(warn);
    [...idleOptions(settings.model, options), ...idleAtStart(options, runtime.database, !!terminal)].forEach(warn);
    const models = settings.model.tables.filter(({ kind }) => kind !== 'implicit').length;
    if (models > 50) notify(`Building the GraphQL schema for ${models} models.`);
    const schema = buildSchema(settings, () => runtime, options.extend, warn);
    runtime.mutateIn = (state) => mutateFor(schema, state);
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
    return {
      schema,
      yoga,
      attachWebSockets,
      transaction: (context, work) => transaction(runtime, context, work),
      execute: executeIn(runtime, schema, log) as Api['execute'],
      endSubscriptions,
      close,
      runtime,
      log,
    };
  } catch (error) {
    await close();
    throw error;
  }
}

function startNotices({ notes }: Model): string[] {
  const texts = (topic: string): string[] => notes.filter((note) => note.topic === topic).map(({ text }) => text);
  const secrets = texts('secret');
  return [...texts('adapted'), ...(secrets.length > 0 ? [`${WRITE_ONLY_BY_NAME}: ${secrets.join(', ')}.`] : [])];
}
