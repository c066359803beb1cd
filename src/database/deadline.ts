import { ApiError } from '../model/errors.js';

/** A request outlasted its transaction's time before COMMIT was sent. */
export class DeadlineError extends ApiError {
  constructor(milliseconds: number) {
    super(
      'LIMIT_EXCEEDED',
      `The request held its transaction longer than the ${milliseconds} ms that limits.transactionMs allows, and nothing was changed.`,
    );
  }
}

/** Fails when `work` outlasts its time. The work itself goes on: a transaction's stops at its next statement. */
export async function withinDeadline<T>(
  work: Promise<T>,
  milliseconds: number,
  failure = (): unknown => new DeadlineError(milliseconds),
): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(failure()), Math.min(milliseconds, 2 ** 31 - 1));
  });
  try {
    return await Promise.race([work, late]);
  } finally {
    clearTimeout(timer);
  }
}
