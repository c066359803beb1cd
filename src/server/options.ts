import type { Plugin, YogaInitialContext } from 'graphql-yoga';
import type { Logger } from 'pino';
import type { Rules } from '../access/rules.js';
import type { SessionSettings } from '../database/postgres/session-settings.js';
import type { Client } from '../database/types.js';
import { SetupError } from '../model/errors.js';
import type { Limits } from '../model/limits.js';
import { suggest } from '../model/suggest.js';
import type { Hooks } from '../request/hooks.js';
import type { ServerValues } from '../write/rows/writer.js';
import type {
  AccessRules,
  ComputedFields,
  ModelHooks,
  NoTypes,
  PothosOptions,
  PothosTypes,
  RuleContext,
  SchemaBuilder,
  Untyped,
  UntypedClient,
  UntypedContext,
  ValueFunctions,
} from './option-types.js';

/**
 * The options of `createApi` and of `edgewright.config.ts`. `Prisma` is the type of your Prisma Client, and `Context` is
 * what `context` returns. `Types` is what Pothos takes as its own type argument, such as `Scalars`.
 */
export interface ApiOptions<
  Prisma = UntypedClient,
  Context extends object = UntypedContext,
  Types extends PothosTypes = NoTypes,
> {
  /** A `.prisma` file or a folder of them. Left out, it is found as Prisma finds it. */
  schema?: string;
  /** Your own Prisma Client. Edgewright's SQL runs through it, but skips its query extensions. */
  prisma?: Prisma;
  /** Left out: the variable that the datasource names, then DATABASE_URL, then the embedded database. */
  url?: string;
  /** With `prisma`: the `schema` option given to its PostgreSQL adapter, if any. */
  databaseSchema?: string;
  /** Where the embedded database is kept. The default is `.edgewright`. */
  dataDir?: string;
  /** Fills the embedded database when it is first made. */
  seed?: (prisma: NoInfer<Prisma>) => unknown;
  /** Runs for each request. Rules and resolvers get what it returns. */
  context?: (initial: YogaInitialContext) => Context | Promise<Context>;
  /** Once this is given, whatever it does not allow is denied. */
  access?: NoInfer<AccessRules<Prisma, Context>>;
  /** Gives columns their values on the server, by every route to a write. */
  values?: NoInfer<ValueFunctions<Prisma, Context>>;
  /** Functions that get a model's changes, before or after the request's commit. */
  hooks?: NoInfer<ModelHooks<Prisma, Context>>;
  /** Read-only fields that the database works out, which clients can select, filter and sort by. */
  computed?: NoInfer<ComputedFields<Prisma, Context>>;
  /** Leaves out of the schema whatever no rule could allow. */
  hideDenied?: boolean;
  /** PostgreSQL settings, such as `role`, that are local to each of the caller's transactions. */
  sessionSettings?: (context: NoInfer<RuleContext<Context>>) => SessionSettings;
  /** Allows a start in production, or on a public address, with no `access`. */
  openAccess?: boolean;
  /** Makes the columns that a counter or the clock fills read-only, such as an autoincrement id. */
  protectGenerated?: boolean;
  /** Adds fields of your own, with Pothos. */
  extend?: (builder: NoInfer<SchemaBuilder<Prisma, Context, Types>>) => void;
  /** Further Pothos plugins, and their options, for the fields in `extend`. */
  pothos?: NoInfer<PothosOptions<Prisma, Context, Types>>;
  /** Serves the schema as an Apollo Federation 2 subgraph. */
  federation?: boolean;
  /** Bounds on the size and the time of a request. Those that you leave out keep their defaults. */
  limits?: Partial<Limits>;
  /** Yoga and Envelop plugins. They wrap Edgewright's parser and executor. */
  plugins?: Plugin<Untyped, Untyped, Untyped>[];
  /** Off by default. `url` is a direct connection to PostgreSQL to listen on, for use with `prisma` or a pooler. */
  subscriptions?: boolean | { url: string };
  /** Queries go to these databases in turn. Mutations and their payloads stay on the primary. */
  replicas?: string[];
  /** The origins whose pages may call the API. The default is localhost in development and none in production. */
  origins?: string[];
  /** For `serve` on a loopback address: Host headers to accept besides localhost, such as a reverse proxy's. */
  hosts?: string[];
  /** The default is on, except in production. `graphiqlPage`, from `edgewright/graphiql`, also says where the page is from. */
  graphiql?: boolean | ((settings: never) => string);
  /** The path that the API answers at. The default is `/graphql`. */
  endpoint?: string;
  /** Documents by id. Once this is given, no other document is run. */
  persistedOperations?: Record<string, string>;
  /** A pino logger. The default writes JSON lines to standard error at LOG_LEVEL. */
  logger?: Pick<Logger, 'debug' | 'info' | 'warn' | 'error'>;
  /** Gets the text of each statement, without its values. */
  logSql?: (text: string) => void;
  /** A statement that takes longer is logged as a warning, without its values. The default is 1000. */
  slowStatementMs?: number | false;
}

/** The options with the user's types forgotten. */
export type Options = Omit<ApiOptions<Client>, 'access' | 'extend' | 'values' | 'hooks' | 'pothos'> & {
  pothos?: Readonly<Record<string, unknown>>;
  access?: Rules;
  values?: ServerValues;
  hooks?: Hooks;
  extend?: (builder: never) => void;
};

const KINDS: Record<keyof Options, string> = {
  schema: 'string',
  prisma: 'object',
  url: 'string',
  databaseSchema: 'string',
  dataDir: 'string',
  seed: 'function',
  context: 'function',
  access: 'object',
  values: 'object',
  hooks: 'object',
  computed: 'object',
  hideDenied: 'boolean',
  sessionSettings: 'function',
  openAccess: 'boolean',
  protectGenerated: 'boolean',
  extend: 'function',
  pothos: 'object',
  federation: 'boolean',
  limits: 'object',
  plugins: 'list',
  subscriptions: 'boolean or object',
  replicas: 'list',
  origins: 'list',
  hosts: 'list',
  graphiql: 'boolean or function',
  endpoint: 'string',
  persistedOperations: 'object',
  logger: 'object',
  logSql: 'function',
  slowStatementMs: 'number or boolean',
};

export const OPTION_NAMES: readonly string[] = Object.keys(KINDS);

/**
 * Gives `edgewright.config.ts` its types, and returns the options unchanged.
 *
 * @example
 * export default defineConfig<PrismaClient, { staff: boolean }>({
 *   access: { Book: { read: true, update: ({ staff }) => staff } },
 * });
 */
export function defineConfig<
  Prisma = UntypedClient,
  Context extends object = UntypedContext,
  Types extends PothosTypes = NoTypes,
>(options: ApiOptions<Prisma, Context, Types>): ApiOptions<Prisma, Context, Types> {
  return options;
}

/** A misspelt `access` would leave the API open, so unknown options are refused. */
export function checkOptions(options: object): Options {
  for (const [name, value] of Object.entries(options) as [keyof Options, unknown][]) {
    if (!Object.hasOwn(KINDS, name)) {
      throw new SetupError(`${name} is not an option.${suggest(name, OPTION_NAMES)}`);
    }
    const kind = value === null ? 'null' : Array.isArray(value) ? 'list' : typeof value;
    if (value !== undefined && !KINDS[name].split(' or ').includes(kind)) {
      throw new SetupError(`The option ${name} must be of type ${KINDS[name]}, not ${kind}.`);
    }
  }
  const { prisma, url, endpoint, slowStatementMs = 0 } = options as Options;
  if (slowStatementMs !== false && !(typeof slowStatementMs === 'number' && slowStatementMs >= 0)) {
    throw new SetupError(
      `The option slowStatementMs must be a number of 0 or more, or false, not ${String(slowStatementMs)}.`,
    );
  }
  if (endpoint !== undefined && !/^\/[\w./~-]*$/.test(endpoint)) {
    throw new SetupError('The option endpoint must be a path, such as /api/graphql.');
  }
  if (prisma && url) throw new SetupError('Give the option prisma or the option url, not both.');
  if (prisma && typeof prisma.$transaction !== 'function') {
    throw new SetupError('The option prisma must be a Prisma Client.');
  }
  return options;
}

export function inProduction(): boolean {
  return process.env.NODE_ENV === 'production';
}

/** `exposure` says why strangers could reach the API. */
export function requireAccess({ access, sessionSettings, openAccess }: Options, exposure: string): void {
  if (access || sessionSettings || openAccess) return;
  throw new SetupError(
    `Refusing to start ${exposure} with no access rules: anyone could read and change every table.\nAdd access to the config. If that is what you want, pass --open-access, or openAccess: true.`,
  );
}
