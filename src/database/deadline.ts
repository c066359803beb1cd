import { ApiError } from '../model/errors.js';

/** Fails when `work` outlasts a transaction's time. The caller rolls back, which stops the work at its next statement. */
export async function withinDeadline<T>(work: Promise<T>, milliseconds: number): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    const message = `The request held its transaction longer than the ${milliseconds} ms that limits.transactionMs allows, and nothing was changed.`;
    timer = setTimeout(() => reject(new ApiError('LIMIT_EXCEEDED', message)), milliseconds);
  });
  try {
    return await Promise.race([work, late]);
  } finally {
    clearTimeout(timer);
  }
}
