import { type ExecutionArgs, type ExecutionResult, GraphQLError } from 'graphql';
import type { Session } from '../database/types.js';
import { ApiError, messageOf } from '../model/errors.js';
import { toolsOutsideTransaction } from '../request/own-context.js';
import { RequestState, type Runtime, STATE } from '../request/request.js';
import { metMigration } from './after-migration.js';
import type { Operation } from './operation.js';

/** One operation of one request, ready to run. */
export interface Call {
  operation: Operation;
  args: ExecutionArgs;
  context: Record<PropertyKey, unknown>;
  run: (context: unknown, root?: unknown) => ExecutionResult | Promise<ExecutionResult>;
}

export function toGraphqlError(error: unknown): GraphQLError {
  // Ours are wrapped like any other, since callers look for them in `originalError`.
  return error instanceof GraphQLError && !(error instanceof ApiError)
    ? error
    : new GraphQLError(messageOf(error), { originalError: error as Error });
}

export function enterRead(runtime: Runtime, { operation, context }: Call, session?: Session): RequestState {
  const state = new RequestState(runtime, context, { session });
  if (operation.extended) Object.assign(context, toolsOutsideTransaction(state));
  state.readsOnlyUnderRules = !operation.extended;
  state.search.answers = new Map();
  return (context[STATE] = state);
}

export async function runQuery(
  runtime: Runtime,
  call: Call,
  session: Session | undefined,
  root: unknown,
): Promise<ExecutionResult> {
  const { budget } = enterRead(runtime, call, session);
  const { version } = runtime.facts;
  const result = await call.run(call.context, root);
  // A user's resolver may have effects, so it never runs twice.
  if (result.errors && (await metMigration(runtime.facts, version, result.errors)) && !call.operation.extended) {
    return runQuery(runtime, call, session, root);
  }
  try {
    budget.checkResponse(result.data);
    return result;
  } catch (error) {
    return { data: null, errors: [toGraphqlError(error)] };
  }
}
