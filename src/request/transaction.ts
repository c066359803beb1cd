import { UnknownOutcomeError } from '../database/commit-outcome.js';
import type { Transaction } from '../database/types.js';
import { runAfterCommit, runBeforeCommit } from './hooks.js';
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
    if (runtime.hooks) await runBeforeCommit(state);
    const commit = runtime.hub && state.journal.commit;
    return { outcome, state, announce: commit && runtime.hub!.publish(transaction, commit) };
  };
  const done = await database
    .transaction(run, () => state?.origin)
    .catch((error: unknown) => {
      if (error instanceof UnknownOutcomeError) runtime.hub?.resetAll();
      throw error;
    });
  done.announce?.();
  if (runtime.hooks) await runAfterCommit(done.state);
  return done.outcome;
}
