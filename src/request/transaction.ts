import { UnknownOutcomeError } from '../database/commit-outcome.js';
import { requireSound, type Transaction } from '../database/types.js';
import { runAfterCommit, runBeforeCommit } from './hooks.js';
import type { UntypedMutate } from './mutate-types.js';
import { contextWith, toolsInTransaction } from './own-context.js';
import { databaseFor, RequestState, type Runtime } from './request.js';

/** Runs writes in one transaction, with their hooks, and tells subscribers of them if it commits. */
export async function inTransaction<T>(
  runtime: Runtime,
  context: unknown,
  work: (state: RequestState) => Promise<T>,
): Promise<T> {
  const database = databaseFor(runtime, context);
  const unlockable = await runtime.facts.unlockableOn(database);
  let state: RequestState | undefined;
  const run = async (transaction: Transaction): Promise<{ outcome: T; announce?: () => void; state: RequestState }> => {
    state = Object.assign(new RequestState(runtime, context, { transaction }), { unlockable });
    const outcome = await work(state);
    if (runtime.hooks) {
      await state.turns.finish();
      await runBeforeCommit(state);
    }
    // From here on a stray call of `mutate` is refused, since the commit could not include it.
    await state.turns.close();
    const commit = runtime.hub && state.journal.commit;
    return { outcome, state, announce: commit && runtime.hub!.publish(transaction, commit) };
  };
  const done = await database
    .transaction(run, () => state?.origin)
    .catch((error: unknown) => {
      if (error instanceof UnknownOutcomeError) runtime.hub?.resetAll();
      throw error;
    })
    .finally(() => state && (state.hasEnded = true));
  done.announce?.();
  if (runtime.hooks) await runAfterCommit(done.state);
  return done.outcome;
}

/** Runs the user's code in a transaction of its own, with `prisma` and `mutate` on its context. */
export function withOwnTransaction<T>(
  runtime: Runtime,
  context: object,
  work: (context: object) => T | PromiseLike<T>,
  mutate?: UntypedMutate,
): Promise<T> {
  return inTransaction(runtime, context, async (state) => {
    const result = await work(contextWith(await toolsInTransaction(state, mutate)));
    // The work may have left a call running, or have caught the error of a statement.
    await state.turns.finish();
    await requireSound(state.transaction!);
    return result;
  });
}
