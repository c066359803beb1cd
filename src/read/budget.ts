import { ApiError } from '../model/errors.js';

/** A statement that could return more rows than this waits for others like it. */
const HEAVY = 5000;

/** Counts the rows that a request returns, and stops it at the limit. */
export class RowBudget {
  readonly limit: number;
  #spent = 0;
  #heavy?: Promise<unknown>;
  #exceeded?: ApiError;

  constructor(limit: number) {
    this.limit = limit;
  }

  /** Set once the request has asked for too much. */
  get exceeded(): ApiError | undefined {
    return this.#exceeded;
  }

  spend(rows: number): void {
    this.#spent += rows;
    if (this.#spent <= this.limit) return;
    this.#exceeded ??= new ApiError(
      'LIMIT_EXCEEDED',
      `The request would return more than the ${this.limit} rows that limits.rows allows. Ask for smaller pages with first.`,
    );
    throw this.#exceeded;
  }

  /** Heavy statements run one at a time, or many aliases could each load a full budget before any is counted. */
  run<T>(mostRows: number, load: () => Promise<T>): Promise<T> {
    const checked = (): Promise<T> => (this.#exceeded ? Promise.reject(this.#exceeded) : load());
    if (mostRows <= HEAVY) return checked();
    const result = this.#heavy ? this.#heavy.then(checked, checked) : checked();
    this.#heavy = result;
    return result;
  }
}
