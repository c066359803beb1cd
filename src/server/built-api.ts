import { BUILD_FORMAT, type BuiltModel } from '../database/built/built-model.js';
import type { Drivers } from '../database/open.js';
import type { ParsedSchema } from '../model/build.js';
import { SetupError } from '../model/errors.js';
import type { NoTypes, PothosTypes, UntypedClient, UntypedContext } from './option-types.js';
import { type ApiOptions, checkOptions } from './options.js';
import { type Api, publicPart, runApi } from './running-api.js';

/** The options of `createApi` in `edgewright/runtime`, which has `model` in the place of `schema`. */
export type BuiltApiOptions<
  Prisma = UntypedClient,
  Context extends object = UntypedContext,
  Types extends PothosTypes = NoTypes,
> = Omit<ApiOptions<Prisma, Context, Types>, 'schema'> & {
  /** What `edgewright build` wrote. */
  model: BuiltModel<Prisma> | BuiltModel;
};

/**
 * Serves a model that `edgewright build` wrote. It reads no schema, writes no file and starts no process.
 *
 * @example
 * import { createApi } from 'edgewright/runtime';
 * import { model } from './generated/edgewright/index.js';
 *
 * const api = await createApi({ model, url: process.env.DATABASE_URL });
 */
export async function createBuiltApi<
  Prisma = UntypedClient,
  Context extends object = UntypedContext,
  Types extends PothosTypes = NoTypes,
>({ model, ...options }: BuiltApiOptions<Prisma, Context, Types>): Promise<Api<Prisma, Context>> {
  if (typeof model?.format !== 'string') {
    throw new SetupError('edgewright/runtime needs the option model. To make one, run edgewright build.');
  }
  if (model.format !== BUILD_FORMAT) {
    throw new SetupError(
      'This model was built by another version of Edgewright. To make it afresh, run edgewright build.',
    );
  }
  const entry = { schema: JSON.parse(model.schema) as ParsedSchema, drivers: model.drivers as Drivers };
  return publicPart(await runApi(entry, checkOptions(options)));
}
