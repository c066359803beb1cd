/**
 * The generated mutations of one transaction. Each is a field with its own orphans, so they run one after another,
 * even if the user's code starts several at once or forgets to wait for one.
 */
export class Turns {
  /** The error of the first that failed. Nothing is written after it, and the transaction cannot commit. */
  #failure?: { error: unknown };
  #last?: Promise<unknown>;
  #isClosed = false;

  take<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.#isClosed) {
      return Promise.reject(new Error('mutate was called after its transaction had ended. Await each call.'));
    }
    const run = async (): Promise<Result> => {
      if (this.#failure) throw this.#failure.error;
      try {
        return await work();
      } catch (error) {
        this.#failure = { error };
        throw error;
      }
    };
    const result = this.#last ? this.#last.then(run) : run();
    const leave = (): void => void (this.#last === last && (this.#last = undefined));
    const last = (this.#last = result.then(leave, leave));
    return result;
  }

  /** Waits until none is running, and throws if any has failed. */
  async finish(): Promise<void> {
    while (this.#last) await this.#last;
    if (this.#failure) throw this.#failure.error;
  }

  /** Like `finish`, and refuses any that comes later. */
  async close(): Promise<void> {
    while (this.#last) await this.#last;
    this.#isClosed = true;
    await this.finish();
  }
}
