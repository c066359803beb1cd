import { setTimeout as sleep } from 'node:timers/promises';
import { GraphQLError, type DocumentNode, type ExecutionArgs, type ExecutionResult } from 'graphql';
import { ContentionError, explain, TransactionEndedError } from '../database/faults.js';
import type { Transaction } from '../database/types.js';
import { messageOf } from '../model/errors.js';
import { checkVariables } from './variables.js';
import { prepareOperation, type Operation } from './operation.js';
import { RequestState, STATE, type Runtime } from './request.js';

const ATTEMPTS = 8;

type Run = (context: unknown, root?: unknown) => ExecutionResult | Promise<ExecutionResult>;
export type Execute = (args: ExecutionArgs) => ExecutionResult | Promise<ExecutionResult>;

/** Carries a failed result out of the transaction, which rolls it back. */
class Failed extends Error {
  readonly errors: readonly GraphQLError[];

  constructor(errors: readonly GraphQLError[]) {
    super('The mutation failed.');
    const causes = errors.filter(
      ({ originalError }) => !(explain(originalError) instanceof TransactionEndedError),
    );
    this.errors = causes.length > 0 ? causes : errors;
  }
}

export function toGraphqlError(error: unknown): GraphQLError {
  return error instanceof GraphQLError
    ? error
    : new GraphQLError(messageOf(error), { originalError: error as Error });
}

/** A request that never started: the whole of it is the client's fault. */
function refused(errors: readonly GraphQLError[]): ExecutionResult {
  const coded = ({ message, nodes, extensions }: GraphQLError): GraphQLError =>
    new GraphQLError(message.length > 600 ? `${message.slice(0, 300)} … ${message.slice(-300)}` : message, {
      nodes,
      extensions: { code: 'BAD_USER_INPUT', ...extensions, http: { status: 400, spec: true } },
    });
  return { errors: errors.map(coded) };
}

/** Runs queries and mutations: each with state of its own, and a mutation in one transaction. */
export function createExecute(runtime: Runtime): Execute {
  const prepared = new WeakMap<DocumentNode, Map<string, Operation | undefined>>();
  return ({ schema, document, operationName, variableValues, contextValue, rootValue }) => {
    let operations = prepared.get(document);
    if (!operations) prepared.set(document, (operations = new Map<string, Operation>()));
    const operation =
      operations.get(operationName ?? '') ?? prepareOperation(schema, document, operationName);
    if (!operation)
      return refused([new GraphQLError('operationName must name one operation of the document.')]);
    operations.set(operationName ?? '', operation);

    const tooLarge = checkVariables(runtime.limits, variableValues);
    const bound = tooLarge ? { errors: [toGraphqlError(tooLarge)] } : operation.bind(variableValues ?? {});
    if ('errors' in bound) return refused(bound.errors);
    const context = contextValue as Record<PropertyKey, unknown>;
    const run: Run = (own) => bound.run(own, rootValue);
    return (operation.definition.operation === 'mutation' ? mutate : query)(runtime, operation, run, context);
  };
}

async function query(
  runtime: Runtime,
  { extended }: Operation,
  run: Run,
  context: Record<PropertyKey, unknown>,
): Promise<ExecutionResult> {
  const state = (context[STATE] = new RequestState(runtime, context));
  if (extended) context.prisma = runtime.database.prisma();
  const result = await run(context);
  const { exceeded } = state.budget;
  return exceeded ? { data: null, errors: [toGraphqlError(exceeded)] } : result;
}

async function mutate(
  runtime: Runtime,
  { extended }: Operation,
  run: Run,
  context: Record<PropertyKey, unknown>,
): Promise<ExecutionResult> {
  const work = async (transaction: Transaction): Promise<ExecutionResult> => {
    const state = (context[STATE] = new RequestState(runtime, context, transaction));
    if (extended) context.prisma = await transaction.prisma();
    const result = await run(context);
    // Fields after a failed one repeat its error.
    const errors = result.errors?.filter(
      (error, i, all) =>
        !error.originalError || all.findIndex((other) => other.originalError === error.originalError) === i,
    );
    if (errors?.length) throw new Failed(errors);
    if (state.failure) throw state.failure;
    // PostgreSQL answers COMMIT with a silent rollback if a user's resolver swallowed a failed statement.
    if (extended) await transaction.query({ text: 'SELECT 1', values: [] });
    return result;
  };

  for (let attempt = 1; ; attempt++) {
    try {
      return await runtime.database.transaction(work);
    } catch (error) {
      const errors = error instanceof Failed ? error.errors : [toGraphqlError(error)];
      const contended = errors.some(({ originalError }) => originalError instanceof ContentionError);
      // A user's resolver may have effects outside the database, so it never runs twice.
      if (!contended || extended || attempt === ATTEMPTS) return { data: null, errors };
      await sleep(Math.random() * 5 * 2 ** attempt);
    }
  }
}
