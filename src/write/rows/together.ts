type Results<Steps> = { -readonly [Index in keyof Steps]: Awaited<Steps[Index]> };

/**
 * Waits for steps that were started together, so that their statements share a round trip. The earliest step's failure
 * is the one reported, just as if each had waited for the one before.
 */
export async function together<Steps extends readonly unknown[] | []>(steps: Steps): Promise<Results<Steps>> {
  const outcomes = await Promise.allSettled(steps as readonly unknown[]);
  const failed = outcomes.find((outcome) => outcome.status === 'rejected');
  if (failed) throw failed.reason;
  return outcomes.map((outcome) => (outcome as PromiseFulfilledResult<unknown>).value) as Results<Steps>;
}

/** Marks a step that is started early and may never be waited for, so that its failure is no stray rejection. */
export function mayGoUnused<T>(step: Promise<T>): Promise<T> {
  step.catch(() => undefined);
  return step;
}
