import { forPrisma, type PrismaWhere } from '../access/for-prisma.js';
import { ALL_ROWS } from '../filter/filter.js';
import { suggest } from '../model/suggest.js';
import { dollarPaths } from '../sql/dialects/dialect.js';
import { type RequestState, STATE } from './request.js';

/** The caller's read rule for a model, soft delete included, as a `where` for calls to `context.prisma`. */
export function readableWhere(context: object, model: string): PrismaWhere {
  const state = (context as { [STATE]?: RequestState })[STATE];
  if (!state) throw new Error('readable needs the context that Edgewright gives to a resolver, a hook or values.');
  const models = state.runtime.model.tables.filter(({ kind }) => kind !== 'implicit');
  const table = models.find(({ name }) => name === model);
  const known = models.map(({ name }) => name);
  if (!table) throw new Error(`${model} is not a model of the Prisma schema.${suggest(model, known)}`);
  const pathOf = (steps: readonly string[]): unknown =>
    state.runtime.model.provider === 'postgresql' ? steps : dollarPaths(steps).at(-1);
  return forPrisma(table, state.guard(table) ?? ALL_ROWS, pathOf);
}
