import { installedDrivers } from '../database/installed-drivers.js';
import type { ParsedSchema } from '../model/build.js';
import { loadSchema } from '../model/parse/load.js';
import type { RenderPage } from './http/yoga.js';
import type { NoTypes, PothosTypes, UntypedClient, UntypedContext } from './option-types.js';
import { type ApiOptions, checkOptions, type Options } from './options.js';
import { type Api, publicPart, runApi, type RunningApi } from './running-api.js';

/**
 * Serves a Prisma schema as a GraphQL API.
 *
 * @example
 * const api = await createApi({ schema: 'prisma', url: process.env.DATABASE_URL });
 * createServer(api.yoga).listen(4000, '127.0.0.1');
 */
export async function createApi<
  Prisma = UntypedClient,
  Context extends object = UntypedContext,
  Types extends PothosTypes = NoTypes,
>(options: ApiOptions<Prisma, Context, Types> = {}): Promise<Api<Prisma, Context>> {
  return publicPart(await startApi(checkOptions(options)));
}

/** `schema` is the option of that name, if it has been parsed already. */
export async function startApi(
  options: Options,
  terminal?: (message: string) => void,
  schema?: ParsedSchema,
): Promise<RunningApi> {
  // The page is 9 MB, so it is loaded when first asked for.
  const renderPage: RenderPage = async (settings) => (await import('./http/graphiql-page.js')).graphiqlPage(settings);
  return runApi(
    { schema: schema ?? (await loadSchema(options.schema)), drivers: installedDrivers, renderPage },
    options,
    terminal,
  );
}
