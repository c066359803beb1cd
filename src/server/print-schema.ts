import type { GraphQLSchema } from 'graphql';
import { loadSchema } from '../model/parse/load.js';
import type { Model } from '../model/types.js';
import type { SchemaSettings } from '../request/request.js';
import { buildSchema, printSdl } from '../schema/schema.js';
import type { NoTypes, PothosTypes, UntypedClient, UntypedContext } from './option-types.js';
import { type ApiOptions, checkOptions, type Options } from './options.js';
import { settingsFor } from './settings.js';

/** The schema alone. Its resolvers cannot run. */
export function schemaWithoutDatabase(
  settings: SchemaSettings,
  { extend }: Options,
  warn?: (message: string) => void,
): GraphQLSchema {
  const noDatabase = (): never => {
    throw new Error('This schema was built without a database.');
  };
  return buildSchema(settings, noDatabase, extend, warn);
}

export async function offlineSchema(
  options: Options,
): Promise<{ model: Model; settings: SchemaSettings; schema: GraphQLSchema }> {
  const settings = settingsFor(await loadSchema(options.schema), options);
  return { model: settings.model, settings, schema: schemaWithoutDatabase(settings, options) };
}

/**
 * The SDL that `createApi` would serve with these options, as `edgewright schema` prints it. Needs no database.
 *
 * @example
 * const sdl = await printSchema({ schema: 'prisma' });
 */
export async function printSchema<
  Prisma = UntypedClient,
  Context extends object = UntypedContext,
  Types extends PothosTypes = NoTypes,
>(options: ApiOptions<Prisma, Context, Types> = {}): Promise<string> {
  return printSdl((await offlineSchema(checkOptions(options))).schema);
}
