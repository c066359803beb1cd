import { ApiError, type FieldRule } from './errors.js';
import type { Column } from './types.js';

export interface ColumnProblem {
  column: Column;
  rule: FieldRule;
  message: string;
}

/**
 * A refusal that is about certain columns of a row, and comes too late to know where the request gave them. Its
 * `fields` have bare names until `InputPlaces` gives them their paths.
 */
export class ColumnError extends ApiError {
  readonly #problems: readonly ColumnProblem[];

  constructor(code: 'BAD_USER_INPUT' | 'CONFLICT', message: string, problems: ColumnProblem[], cause?: unknown) {
    super(code, message, { cause });
    this.#problems = problems.filter(({ column }) => column.readable || column.writable);
    this.locate(({ column }) => [[column.fieldName]]);
  }

  locate(pathsOf: (problem: ColumnProblem) => (string | number)[][]): void {
    if (this.#problems.length === 0) return;
    this.extensions.fields = this.#problems.flatMap((problem) =>
      pathsOf(problem).map((path) => ({ path, rule: problem.rule, message: problem.message })),
    );
  }
}

/** Bad input with the same fault in each of these columns. */
export function badColumns(columns: readonly Column[], rule: FieldRule, message: string, cause?: unknown): ColumnError {
  const problems = columns.map((column) => ({ column, rule, message }));
  return new ColumnError('BAD_USER_INPUT', message, problems, cause);
}
