import { GraphQLError } from 'graphql';
import { connectionProblem, isAboutSetup } from '../database/connection-problem.js';
import { explain } from '../database/faults.js';
import { ApiError } from '../model/errors.js';
import type { Column, Model, Table } from '../model/types.js';
import { COMPUTED_ADVICE } from '../sql/stray-value.js';
import { type Log, loggable } from './log.js';

/** Lets through the errors that were written for clients, and logs the rest in place of sending them. */
export function errorMasker({ tables }: Model, log: Log): (error: unknown) => GraphQLError {
  const logged = new WeakSet<object>();
  return (error) => {
    const located = isGraphqlError(error) ? error : undefined;
    let root = error;
    while (isGraphqlError(root) && root.originalError) root = root.originalError;
    // An error from `context.prisma` says which model it is about, and may have been explained without that.
    const { meta } = ((root instanceof ApiError ? root.cause : root) ?? {}) as { meta?: { modelName?: string } };
    const cause = explain(root, meta && tables.find(({ name }) => name === meta.modelName));
    const answer = (message: string, extensions: Record<string, unknown>): GraphQLError =>
      new GraphQLError(message, {
        source: located?.source,
        positions: located?.positions,
        path: located?.path,
        extensions,
      });

    if (isGraphqlError(cause) && !(cause instanceof ApiError)) {
      const worded = located ?? cause;
      return answer(unfitValue(worded, tables) ?? worded.message, {
        code: codeFor(cause),
        ...cause.extensions,
        ...worded.extensions,
      });
    }
    const isNew = cause instanceof Object && !logged.has(cause) && logged.add(cause);
    if (cause instanceof ApiError) {
      if (isNew && cause.cause) logCause(log, cause, located);
      return answer(cause.message, { ...located?.extensions, ...cause.extensions });
    }
    if (isNew || !(cause instanceof Object)) {
      log.error({ error: loggable(cause), path: located?.path }, 'A request failed unexpectedly.');
    }
    return answer('Unexpected error. The server log has the cause.', {
      code: 'INTERNAL_SERVER_ERROR',
      unexpected: true,
    });
  };
}

/** A test runner or a bundler may give the user's code another copy of graphql, whose errors fail `instanceof`. */
function isGraphqlError(error: unknown): error is GraphQLError {
  return error instanceof Error && Object.prototype.toString.call(error) === '[object GraphQLError]';
}

/** How graphql-js words a resolver's value that does not fit its type. They give such errors no code. */
const UNFIT_RESULT =
  /^((Int|Float|String|Boolean|ID|Enum "\w+") cannot represent|Expected (Iterable|value of type|a value of type)|Abstract type|Runtime Object type|Support for returning|Cannot return null)/;

/** The code of an error that has none. One that the user's code wrote for the client is about the client's input. */
function codeFor(error: GraphQLError): string {
  // Pothos's scope-auth plugin keeps its code outside `extensions`.
  if ((error as { code?: unknown }).code === 'FORBIDDEN') return 'FORBIDDEN';
  // What a resolver throws is wrapped in an error that has the path. graphql-jit's own errors have it themselves.
  const isExecutors = !!error.path || UNFIT_RESULT.test(error.message);
  const isServers = isExecutors || ['PothosError', 'PothosSchemaError'].includes(error.name);
  return isServers ? 'INTERNAL_SERVER_ERROR' : 'BAD_USER_INPUT';
}

/** Logs what lies behind an error that the operator, and not the client, has to mend. */
function logCause(log: Log, { message, cause, extensions: { code } }: ApiError, located?: GraphQLError): void {
  const facts = { error: loggable(cause), path: located?.path };
  if (code === 'INTERNAL_SERVER_ERROR') log.error(facts, message);
  if (code === 'FORBIDDEN') log.warn(facts, message);
  if (code !== 'UNAVAILABLE') return;
  const problem = connectionProblem(cause);
  log.warn({ ...facts, ...(isAboutSetup(problem) && { problem }) }, message.replace(' Try again shortly.', ''));
}

const WAYS_OUT: Record<string, string> = {
  Int: 'Declare it as BigInt in the Prisma schema.',
  Float: 'Correct the row, or filter such rows out.',
  Enum: 'Add the value to the enum in the Prisma schema, or correct the row.',
};

/** GraphQL's own error for a value that its type cannot carry does not say which field it was. */
function unfitValue({ message, path, source, positions }: GraphQLError, tables: readonly Table[]): string | undefined {
  const type = /^(Int|Float|Enum)( "\w+")? cannot represent/.exec(message)?.[1];
  if (!type || !path) return undefined;
  const field = /^(?:\w+\s*:\s*)?(\w+)/.exec(source?.body.slice(positions?.[0]) ?? '')?.[1] ?? path.at(-1);
  const value = `a value that GraphQL's ${type} cannot carry`;
  const ofColumn = `The column ${field} holds ${value}. ${WAYS_OUT[type]}`;
  const isNamed = ({ fieldName }: Column): boolean => fieldName === field;
  if (!tables.some(({ computed }) => computed.some(isNamed))) return ofColumn;
  // The error does not name the model, and another model may have a column of the same name.
  return tables.some(({ columns }) => columns.some(isNamed))
    ? `The field ${field} has ${value}. If it is a column: ${WAYS_OUT[type]} If it is computed: ${COMPUTED_ADVICE}`
    : `The computed field ${field} gave ${value}. ${COMPUTED_ADVICE}`;
}
