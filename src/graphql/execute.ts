import { setTimeout as sleep } from 'node:timers/promises';
import {
  createSourceEventStream,
  GraphQLError,
  type DocumentNode,
  type ExecutionArgs,
  type ExecutionResult,
} from 'graphql';
import { ContentionError, explain, TransactionEndedError } from '../database/faults.js';
import type { Session } from '../database/types.js';
import { mutateFor, refuseToMutate } from './call-mutation.js';
import type { Delivered } from './live/stream.js';
import { messageOf } from '../model/errors.js';
import { checkVariables } from './variables.js';
import { prepareOperation, type Operation } from './operation.js';
import { inTransaction, RequestState, STATE, type Runtime } from './request.js';

const ATTEMPTS = 8;

type Run = (context: unknown, root?: unknown) => ExecutionResult | Promise<ExecutionResult>;
type Context = Record<PropertyKey, unknown>;
type Subscribe = (args: ExecutionArgs) => Promise<ExecutionResult | AsyncIterable<ExecutionResult>>;
type Execute = (args: ExecutionArgs) => ExecutionResult | Promise<ExecutionResult>;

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

function toGraphqlError(error: unknown): GraphQLError {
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

/** One operation of one request, ready to run. */
interface Call {
  operation: Operation;
  args: ExecutionArgs;
  context: Context;
  run: Run;
}

/** Runs each operation with state of its own, and a mutation in one transaction. */
export function createExecutor(runtime: Runtime): { execute: Execute; subscribe: Subscribe } {
  const prepared = new WeakMap<DocumentNode, Map<string, Operation>>();
  function begin(args: ExecutionArgs): Call | ExecutionResult {
    const { schema, document, operationName, variableValues } = args;
    let operations = prepared.get(document);
    if (!operations) prepared.set(document, (operations = new Map<string, Operation>()));
    const operation =
      operations.get(operationName ?? '') ?? prepareOperation(schema, document, operationName);
    if (!operation)
      return refused([new GraphQLError('operationName must name one operation of the document.')]);
    operations.set(operationName ?? '', operation);

    const tooLarge = checkVariables(runtime.limits, variableValues);
    const bound = tooLarge ? { errors: [toGraphqlError(tooLarge)] } : operation.bind(variableValues ?? {});
    return 'errors' in bound
      ? refused(bound.errors)
      : { operation, args, context: args.contextValue as Context, run: bound.run };
  }
  return {
    execute(args) {
      const call = begin(args);
      if (!('run' in call)) return call;
      return call.operation.definition.operation === 'mutation'
        ? mutate(runtime, call)
        : query(runtime, call, runtime.database.forQueries?.(), args.rootValue);
    },
    async subscribe(args) {
      const call = begin(args);
      return 'run' in call ? subscribe(runtime, call) : call;
    },
  };
}

function enterRead(runtime: Runtime, { operation, context }: Call, session?: Session): RequestState {
  if (operation.extended)
    Object.assign(context, { prisma: runtime.database.prisma(), mutate: refuseToMutate });
  return (context[STATE] = new RequestState(runtime, context, { session }));
}

async function query(
  runtime: Runtime,
  call: Call,
  session: Session | undefined,
  root: unknown,
): Promise<ExecutionResult> {
  const { budget } = enterRead(runtime, call, session);
  const result = await call.run(call.context, root);
  return budget.exceeded ? { data: null, errors: [toGraphqlError(budget.exceeded)] } : result;
}

/** Each event is a query with a context of its own, since Pothos keeps its loaders by context. */
async function subscribe(runtime: Runtime, call: Call): ReturnType<Subscribe> {
  enterRead(runtime, call);
  const stream = await createSourceEventStream(call.args);
  if (!(Symbol.asyncIterator in stream)) return stream;
  const events = stream[Symbol.asyncIterator]();
  const done = { done: true, value: undefined } as const;
  let failed = false;
  const results: AsyncIterableIterator<ExecutionResult> = {
    async next() {
      try {
        const step = failed ? done : await events.next();
        if (step.done) return done;
        const own = { ...call, context: { ...call.context } };
        return {
          done: false,
          value: await query(
            runtime,
            own,
            call.operation.extended ? undefined : (step.value as Delivered).session,
            step.value,
          ),
        };
      } catch (error) {
        failed = true;
        return { done: false, value: { errors: [toGraphqlError(error)] } };
      }
    },
    return: async () => (await events.return?.(), done),
    [Symbol.asyncIterator]: () => results,
  };
  return results;
}

async function mutate(
  runtime: Runtime,
  { operation: { extended }, args, context, run }: Call,
): Promise<ExecutionResult> {
  const work = async (state: RequestState): Promise<ExecutionResult> => {
    const transaction = state.transaction!;
    context[STATE] = state;
    if (extended)
      Object.assign(context, { prisma: await transaction.prisma(), mutate: mutateFor(args.schema, context) });
    const result = await run(context, args.rootValue);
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
      return await inTransaction(runtime, context, work);
    } catch (error) {
      const errors = error instanceof Failed ? error.errors : [toGraphqlError(error)];
      const contended = errors.some(({ originalError }) => originalError instanceof ContentionError);
      // A user's resolver may have effects outside the database, so it never runs twice.
      if (!contended || extended || attempt === ATTEMPTS) return { data: null, errors };
      await sleep(Math.random() * 5 * 2 ** attempt);
    }
  }
}
