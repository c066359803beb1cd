import { allOf, compares, type Filter } from '../../filter/filter.js';
import { annotation } from '../../model/annotations.js';
import { badInput } from '../../model/errors.js';
import type { Column, Row, Table } from '../../model/types.js';
import { countRows } from '../../read/rows.js';
import { integerRange } from '../../read/values.js';
import { Increment } from '../../sql/statements/change.js';
import type { Writer } from '../writer.js';

export function incremented(table: Table, values: Row): Column[] {
  return table.columns.filter(({ name }) => values[name] instanceof Increment);
}

/** Checks that the columns, once added to, are still within their `@gql.range` and their type. */
export async function checkSums(writer: Writer, columns: readonly Column[], rows: Filter): Promise<void> {
  const bounds = columns.flatMap((column) => {
    const declared = annotation(column, 'range')?.named ?? [];
    // Only SQLite lets a sum outgrow its column.
    const [min, max] = writer.model.provider === 'sqlite' && /Int/.test(column.kind) ? integerRange(column) : [];
    const own = min === undefined ? [] : Object.entries({ min: String(min), max: String(max) });
    return [...declared, ...own].map(([bound, limit]) => ({ column, isMin: bound === 'min', limit }));
  });
  const counts = await countRows(
    writer,
    bounds.map(({ column, isMin, limit }) => {
      const isWhole = /^-?\d+$/.test(limit) || !/Int/.test(column.kind);
      const value = isWhole ? limit : (isMin ? Math.ceil : Math.floor)(Number(limit));
      return { table: column.table, where: allOf(rows, compares(column, isMin ? 'lt' : 'gt', value)) };
    }),
  );
  const broken = bounds.find((_, i) => counts[i]);
  if (!broken) return;
  throw badInput(
    `After the increment, ${broken.column.fieldName} must be at ${broken.isMin ? 'least' : 'most'} ${broken.limit}.`,
  );
}
