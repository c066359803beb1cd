import { setTimeout as sleep } from 'node:timers/promises';
import type { ExecutionResult, GraphQLError } from 'graphql';
import { ContentionError, explain, TransactionEndedError } from '../database/faults.js';
import { requireSound } from '../database/types.js';
import { toolsInTransaction } from '../request/own-context.js';
import { type RequestState, type Runtime, STATE } from '../request/request.js';
import { inTransaction } from '../request/transaction.js';
import { metMigration } from './after-migration.js';
import { type Call, toGraphqlError } from './run-query.js';

const ATTEMPTS = 8;
const MIGRATED = 'A migration changed the tables under the request, and nothing was changed. Send it again.';

/** Carries a failed result out of the transaction, which rolls it back. */
class Failed extends Error {
  readonly errors: readonly GraphQLError[];

  constructor(errors: readonly GraphQLError[]) {
    super('The mutation failed.');
    const causes = errors.filter(({ originalError }) => !(explain(originalError) instanceof TransactionEndedError));
    this.errors = causes.length > 0 ? causes : errors;
  }
}

/** Runs every field in one transaction, and all of it again if the database gave up because of another, or of a migration. */
export async function runMutation(
  runtime: Runtime,
  { operation: { extended }, args, context, run }: Call,
): Promise<ExecutionResult> {
  const work = async (state: RequestState): Promise<ExecutionResult> => {
    const transaction = state.transaction!;
    context[STATE] = state;
    state.readsOnlyUnderRules = !extended;
    if (extended) Object.assign(context, await toolsInTransaction(state));
    const result = await run(context, args.rootValue);
    // Fields after a failed one repeat its error.
    const errors = result.errors?.filter(
      (error, i, all) =>
        !error.originalError || all.findIndex((other) => other.originalError === error.originalError) === i,
    );
    if (errors?.length) throw new Failed(errors);
    if (extended) await state.turns.finish();
    state.budget.checkResponse(result.data);
    if (extended) await requireSound(transaction);
    return result;
  };

  for (let attempt = 1; ; attempt++) {
    const { version } = runtime.facts;
    try {
      return await inTransaction(runtime, context, work);
    } catch (error) {
      let errors = error instanceof Failed ? error.errors : [toGraphqlError(error)];
      if (await metMigration(runtime.facts, version, errors)) {
        errors = [toGraphqlError(new ContentionError(undefined, MIGRATED))];
      }
      const contended = errors.some(({ originalError }) => originalError instanceof ContentionError);
      // A user's resolver may have effects outside the database, so it never runs twice.
      if (!contended || extended || attempt === ATTEMPTS) return { data: null, errors };
      await sleep(Math.random() * 5 * 2 ** attempt);
    }
  }
}
