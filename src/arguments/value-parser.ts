import { ApiError, type FieldProblem } from '../model/errors.js';
import type { Limits } from '../model/limits.js';
import type { Column } from '../model/types.js';
import { asShown, toStored } from '../read/mappings.js';
import { canonical, keptInRange } from '../read/values.js';
import {
  charsetProblem,
  DoesNotFitError,
  malformedProblem,
  storageProblem,
  type ValueProblem,
} from '../write/rows/validation.js';
import { checkLength } from './filter-input.js';
import type { InputPath } from './input-path.js';

/** Checks single values against their columns. It goes on after a bad one, so that a form can show them all. */
export class ValueParser {
  readonly #limits: Limits;
  readonly #problems = new Map<string, FieldProblem>();
  #dependsOnCatalogue = false;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  /** The value as it is stored. A bad one comes back as it was given. */
  parse(column: Column, value: unknown, path: InputPath): unknown {
    if (value === null) {
      const text = `must not be null. Give ${column.list ? 'a list' : 'a value'}, or leave it out`;
      if (!column.nullable) this.note(path, { rule: 'required', text });
      return null;
    }
    if (column.mapping) {
      const problem =
        typeof value === 'string' && (malformedProblem(asShown(column), value) ?? charsetProblem(column, value));
      return this.note(path, problem) ? value : toStored(column, value);
    }
    if (!column.list) {
      return this.note(path, storageProblem(column, value)) ? value : keptInRange(column, canonical(column, value));
    }
    const items = value as unknown[];
    checkLength(this.#limits, items, String(path));
    return items.map((item, i) =>
      this.note(path, storageProblem(column, item), i) ? item : keptInRange(column, item),
    );
  }

  /** Keeps a problem, if there is one, and gives whether there was. `index` is the place of a bad element in its list. */
  note(path: InputPath, problem: ValueProblem | false | undefined, index?: number): boolean {
    if (!problem) return false;
    const { steps } = index === undefined ? path : path.to(index);
    // The key of an upsert is checked as a key, and again as a value of the new row.
    if (!this.#problems.has(steps.join())) {
      this.#problems.set(steps.join(), {
        path: steps,
        rule: problem.rule,
        message: `${String(path)} ${problem.text}.`,
      });
    }
    this.#dependsOnCatalogue ||= !!problem.dependsOnCatalogue;
    return true;
  }

  /** Throws if any value so far was bad. The message is that of the first. */
  requireValid(): void {
    const [first] = this.#problems.values();
    if (!first) return;
    const error = this.#dependsOnCatalogue
      ? new DoesNotFitError(first.message)
      : new ApiError('BAD_USER_INPUT', first.message);
    error.extensions.fields = [...this.#problems.values()];
    throw error;
  }
}
