/** Known by a shared symbol, since a config may load another copy of this package. */
const TEMPLATE: unique symbol = Symbol.for('edgewright.sql');

/** A piece of SQL, with the values that stand between its parts. */
export interface Sql {
  readonly [TEMPLATE]: true;
  readonly parts: readonly string[];
  readonly values: readonly unknown[];
}

/**
 * Writes the SQL of a computed field. A column of the row or another `sql` template becomes part of the text. Every
 * other value is sent as a parameter.
 *
 * @example
 * const dearerThan: ComputedField = {
 *   type: 'Boolean',
 *   args: { least: 'Int' },
 *   sql: (book, { least }) => sql`${book.price} > ${least}`,
 * };
 */
export function sql(parts: TemplateStringsArray, ...values: unknown[]): Sql {
  if (!Array.isArray(parts) || !('raw' in parts)) {
    throw new TypeError('sql is a template tag. Write sql`…`, and not sql(…).');
  }
  return { [TEMPLATE]: true, parts, values };
}

/** For SQL of our own making. */
export function trusted(text: string): Sql {
  return { [TEMPLATE]: true, parts: [text], values: [] };
}

export function isSql(value: unknown): value is Sql {
  return typeof value === 'object' && value !== null && (value as Partial<Sql>)[TEMPLATE] === true;
}
