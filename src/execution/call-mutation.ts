import { coerceInputValue, type GraphQLField, type GraphQLSchema } from 'graphql';
import { Access } from '../access/access.js';
import type { Args } from '../arguments/args.js';
import { badInput, type FieldProblem } from '../model/errors.js';
import { suggest } from '../model/suggest.js';
import type { Row } from '../model/types.js';
import type { MutateOptions, MutationResult, UntypedMutate } from '../request/mutate-types.js';
import type { RequestState } from '../request/request.js';
import { wholeSchema } from '../schema/generated.js';
import { type MutationSpec, type Outcome, runWrite, specOf } from '../schema/mutations/mutation-field.js';

export function mutateFor(schema: GraphQLSchema, state: RequestState): UntypedMutate {
  return (name, args, options) =>
    state.turns.take(async () => {
      const fields = wholeSchema(schema).getMutationType()?.getFields() ?? {};
      const field = fields[name];
      const spec = specOf(field);
      if (!field || !spec) {
        throw new Error(`${name} is not a generated mutation.${suggest(name, Object.keys(fields))}`);
      }
      const access = skipsRules(options) ? new Access(undefined, state.context) : state.access;
      return resultOf(spec, await runWrite(state, spec, coerced(field, args), access));
    });
}

/** Only a plain `false` skips the rules. */
function skipsRules(options: MutateOptions = {}): boolean {
  const { rules = true, ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown) throw new Error(`mutate has no option ${unknown}.${suggest(unknown, ['rules'])}`);
  if (typeof rules !== 'boolean') throw new Error("mutate's option rules must be true or false.");
  return !rules;
}

function coerced({ name, args: declared }: GraphQLField<unknown, unknown>, args: Args = {}): Args {
  const known = declared.map((arg) => arg.name);
  const unknown = Object.keys(args).find((key) => !known.includes(key));
  if (unknown) throw new Error(`${name} has no argument ${unknown}.${suggest(unknown, known)}`);

  const problems: FieldProblem[] = [];
  const values = declared.map(({ name: key, type }) => {
    const note = (steps: readonly (string | number)[], value: unknown, { message }: Error): void => {
      // graphql-js reports a missing or unknown field at the object around it.
      const [, field, isMissing] = /^Field "(\w+)" (?:(of required type)|is not defined)/.exec(message) ?? [];
      const path = [key, ...steps, ...(field ? [field] : [])];
      const rule = isMissing || value === null || value === undefined ? 'required' : 'format';
      problems.push({ path, rule, message: `${path.join('.')} of ${name}: ${message}` });
    };
    return [key, coerceInputValue(args[key], type, note) ?? undefined] as const;
  });
  if (!problems[0]) return Object.fromEntries(values);
  const error = badInput(problems[0].message);
  error.extensions.fields = problems;
  throw error;
}

function resultOf({ table }: MutationSpec, { row, rows, ...rest }: Outcome): MutationResult {
  const isCount = ([name, value]: [string, unknown]): boolean =>
    name !== 'unchanged' && (typeof value === 'number' || typeof value === 'boolean');
  const counts = Object.entries(rest).filter(isCount);
  const keyOf = (handle: Row): Row => Object.fromEntries(table.identity.map(({ name }) => [name, handle[name]]));
  return {
    ...Object.fromEntries(counts),
    key: row && keyOf(row),
    ...(rows && { keys: rows.map(keyOf) }),
  } as MutationResult;
}
