import { ApiError } from '../model/errors.js';
import type { Column, Table } from '../model/types.js';
import type { Action } from './rules.js';

/** One rule of the config: a model's, or a column's. */
export interface RuleName {
  table: Table;
  action: Action;
  column?: Column;
}

/** Why a rule allowed nothing, or not the row in question. `path` leads to the `undefined` in its answer. */
export type DenialReason = { reason: 'noRule' | 'false' | 'noMatch' } | { reason: 'undefined'; path: string };

/** What the debug log says of a denial. It holds names from the schema and the config, and no values. */
export type Denial = { model: string; action: Action; column?: string } & DenialReason;

/** A refusal that rules may have caused. The client gets only the message, and the debug log names the rules. */
export class DeniedError extends ApiError {
  readonly #rules: readonly RuleName[];

  constructor(code: 'FORBIDDEN' | 'NOT_FOUND', message: string, rules: readonly RuleName[]) {
    super(code, message);
    this.#rules = rules;
  }

  get rules(): readonly RuleName[] {
    return this.#rules;
  }
}

/** `name` is the rule's place in the config. */
export function wordsForDenial(name: string, denial: Denial): string {
  switch (denial.reason) {
    case 'noRule':
      return `Denied: there is no rule ${name}.`;
    case 'false':
      return `Denied: ${name} gave false.`;
    case 'undefined':
      return `Denied: ${name} gave undefined${denial.path === name ? '' : ` at ${denial.path}`}.`;
    case 'noMatch':
      return `Denied: the row does not match ${name}${denial.action === 'read' ? ', or does not exist' : ''}.`;
  }
}
