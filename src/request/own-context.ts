import type { TransactionClient } from '../database/types.js';
import { assumed } from '../model/invariant.js';
import type { UntypedMutate } from './mutate-types.js';
import { overlaid } from './overlay.js';
import { databaseFor, type RequestState, STATE } from './request.js';

// What the user's resolvers, hooks and `values` find on their context.

export interface OwnTools {
  prisma: TransactionClient;
  mutate: UntypedMutate;
  [STATE]: RequestState;
}

/** `why` ends the sentence "mutate cannot be called …". */
export function refusingMutate(why: string): UntypedMutate {
  return (name) => Promise.reject(new Error(`mutate('${name}') cannot be called ${why}.`));
}

const OUTSIDE = refusingMutate('here, because it needs the transaction of a mutation. Use api.transaction');

/** For a query, an event or `afterCommit`. */
export function toolsOutsideTransaction(state: RequestState): OwnTools {
  return { prisma: databaseFor(state.runtime, state.context).prisma(), mutate: OUTSIDE, [STATE]: state };
}

export async function toolsInTransaction(state: RequestState, mutate?: UntypedMutate): Promise<OwnTools> {
  const prisma = await assumed(state.transaction, 'These tools are for a transaction.').prisma();
  mutate ??= assumed(state.runtime.mutateIn, 'The schema is built before any request.')(state);
  return { prisma, mutate, [STATE]: state };
}

/** The caller's context, with the tools on it. */
export function contextWith(tools: OwnTools): object {
  return overlaid(tools[STATE].context as object, tools);
}
