import { ApiError } from '../model/errors.js';
import { formulaOf } from '../model/mappings/computed.js';
import type { Column } from '../model/types.js';
import { withArticle } from '../model/wording.js';

/** The cure for a value of a computed field that does not fit the field's type. */
export const COMPUTED_ADVICE = 'Correct its sql or its type in the option computed.';

/** Says that a column or computed field has a value that is not what it should be. `what` describes the value. */
export function unfitValueMessage(
  column: Column,
  what: string,
  cure = 'Correct the row, or filter such rows out.',
): string {
  const own = column.maskOf ?? column;
  return formulaOf(own)
    ? `The computed field ${own.table.name}.${own.fieldName} gave ${what}. ${COMPUTED_ADVICE}`
    : `The column ${own.table.name}.${own.name} holds ${what}. ${cure}`;
}

/**
 * A stored value that is not of its column's type, such as text in a SQLite integer. It stands in the row, so GraphQL
 * fails only a field that shows it. It keeps the stored text, so a cursor can go on from it.
 */
export class StrayValue extends ApiError {
  constructor(
    column: Column,
    readonly text: string,
    what = `a value that is not ${withArticle(column.kind)}${column.list ? ' list' : ''}`,
    cure?: string,
  ) {
    super('INTERNAL_SERVER_ERROR', unfitValueMessage(column, what, cure));
  }
}

/** A row's value for a hook, which gets the stored text in the place of a stray one. */
export function withoutStrays({ list }: Column, value: unknown): unknown {
  const one = (item: unknown): unknown => (item instanceof StrayValue ? item.text : item);
  return list && Array.isArray(value) ? value.map(one) : one(value);
}
