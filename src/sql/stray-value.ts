import { ApiError } from '../model/errors.js';
import type { Column } from '../model/types.js';

/**
 * A stored value that is not of its column's type, such as text in a SQLite integer. It stands in the row, so GraphQL
 * fails only a field that shows it. It keeps the stored text, so a cursor can go on from it.
 */
export class StrayValue extends ApiError {
  constructor(
    column: Column,
    readonly text: string,
    what = `a value that is no ${column.kind}${column.list ? ' list' : ''}. Correct the row, or filter such rows out.`,
  ) {
    const { table, name } = column.maskOf ?? column;
    super('INTERNAL_SERVER_ERROR', `The column ${table.name}.${name} holds ${what}`);
  }
}

/** A row's value for a hook, which gets the stored text in the place of a stray one. */
export function withoutStrays({ list }: Column, value: unknown): unknown {
  const one = (item: unknown): unknown => (item instanceof StrayValue ? item.text : item);
  return list && Array.isArray(value) ? value.map(one) : one(value);
}
