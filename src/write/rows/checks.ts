import { ContentionError } from '../../database/faults.js';
import { mayGoUnused } from './together.js';

/**
 * The reads that a mutation field has started, and that may yet refuse it. Nothing waits for one until it needs to, so
 * a lock, a check and a write can share a round trip. A refusal rolls the write back, and the earliest is reported.
 */
export class Checks {
  #all: Promise<unknown> = Promise.resolve();

  /** A check makes all of its statements at once, and never waits for `passed`. */
  add(check: Promise<unknown> | void): void {
    if (!check) return;
    void mayGoUnused(check);
    this.#all = mayGoUnused(this.#all.then(() => check));
  }

  passed(): Promise<unknown> {
    return this.#all;
  }

  /** Throws the error, unless a check that came before it fails too. */
  async failWith(error: unknown): Promise<never> {
    await this.#all;
    throw error;
  }

  /**
   * Starts some work before it is known to be needed, and gives whether it was. If not, the work stops at its first
   * wait, and its checks and its refusal are dropped. A statement that it sends before then must test the assumption
   * itself, and throw a `ContentionError` if it came to another verdict.
   */
  async assuming(isNeeded: Promise<boolean>, work: () => Promise<unknown>): Promise<boolean> {
    const earlier = this.#all;
    this.add(isNeeded.then((holds) => holds || Promise.reject(new Error('The work was not needed.'))));
    try {
      await work();
      return true;
    } catch (error) {
      await earlier;
      if (await isNeeded) return this.failWith(error);
      this.#all = earlier;
      if (error instanceof ContentionError) throw error;
      return false;
    }
  }
}
