import { createSourceEventStream, type ExecutionResult } from 'graphql';
import type { Runtime } from '../request.js';
import { type Call, enterRead, runQuery, toGraphqlError } from '../run-query.js';
import type { Delivered } from './stream.js';

/** Each event is a query with a context of its own, since Pothos keeps its loaders by context. */
export async function runSubscription(
  runtime: Runtime,
  call: Call,
): Promise<ExecutionResult | AsyncIterable<ExecutionResult>> {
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
        // A user's own subscription field has events of its own kind.
        const session = call.operation.extended ? undefined : (step.value as Delivered).session;
        return { done: false, value: await runQuery(runtime, own, session, step.value) };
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
