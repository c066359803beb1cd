import { coerceInputValue, type GraphQLResolveInfo, type GraphQLSchema } from 'graphql';
import { badInput } from '../model/errors.js';
import { suggest } from '../model/suggest.js';
import type { Row } from '../model/types.js';
import { GENERATED, wholeSchema } from '../schema/generated.js';
import type { Outcome } from '../schema/mutations/mutation-field.js';

/** The flags and counts of a generated mutation's payload. */
interface MutationResult {
  /** The key columns of the row that was created or changed, or of the collection's owner, by Prisma name. */
  key?: Row;
  /** The same for each row of a bulk create. */
  keys?: Row[];
  created?: boolean;
  deleted?: boolean;
  restored?: boolean;
  /** A boolean from a remove, and a count from a set. */
  removed?: boolean | number;
  added?: number;
  updated?: number;
  count?: number;
  orphansDeleted: number;
}

/** Runs a generated mutation in the request's transaction, under the caller's access rules. Arguments are as in GraphQL variables. */
export type Mutate = (name: string, args: Record<string, unknown>) => Promise<MutationResult>;

export function mutateFor(schema: GraphQLSchema, context: object): Mutate {
  // Each call is one field with its own orphans, so calls take turns even under Promise.all.
  let turn: Promise<unknown> = Promise.resolve();
  const call: Mutate = async (name, args) => {
    const fields = wholeSchema(schema).getMutationType()!.getFields();
    const field = fields[name];
    if (!field?.extensions[GENERATED]) {
      throw new Error(`${name} is not a generated mutation.${suggest(name, Object.keys(fields))}`);
    }
    const known = field.args.map((arg) => arg.name);
    const unknown = Object.keys(args).find((key) => !known.includes(key));
    if (unknown) throw new Error(`${name} has no argument ${unknown}.${suggest(unknown, known)}`);

    const refuse =
      (argument: string) =>
      (path: readonly (string | number)[], _: unknown, error: Error): never => {
        throw badInput(`${[argument, ...path].join('.')} of ${name}: ${error.message}`);
      };
    const values = field.args.map(({ name: key, type }) => [
      key,
      coerceInputValue(args[key], type, refuse(key)) ?? undefined,
    ]);
    const outcome = (await field.resolve!(undefined, Object.fromEntries(values), context, {
      variableValues: {},
    } as GraphQLResolveInfo)) as Outcome;
    const counts = Object.entries(outcome).filter(
      ([key]) => !['row', 'rows', 'member', 'previous', 'unchanged', 'shown'].includes(key),
    );
    return {
      ...Object.fromEntries(counts),
      key: outcome.row,
      ...(outcome.rows && { keys: outcome.rows }),
    } as MutationResult;
  };
  return (name, args) => {
    const result = turn.then(() => call(name, args));
    turn = result.catch(() => undefined);
    return result;
  };
}

export const refuseToMutate: Mutate = (name) =>
  Promise.reject(new Error(`mutate('${name}') needs the transaction of a mutation, and this is not one.`));
