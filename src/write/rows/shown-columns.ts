import { allOf, type Filter } from '../../filter/filter.js';
import { matching } from '../../filter/related-rows.js';
import type { Column, Row } from '../../model/types.js';
import { LargeObject } from '../../read/mappings.js';
import { countRows } from '../../read/rows.js';
import { equalValues } from '../../sql/codec.js';
import type { Writer } from './writer.js';

/** Tests for a read, which tell for each row whether the caller may read these columns. */
export function showingTests({ access }: Writer, columns: readonly Column[]): Record<string, Filter> {
  const tests = columns.map((column) => [`$shows ${column.name}`, access.showing([column])] as const);
  return Object.fromEntries(tests.flatMap(([name, test]) => (test ? [[name, test]] : [])));
}

/** For a row that was read with those tests. */
export function isShownIn(row: Row, { name, readable }: Column): boolean {
  return readable && row[`$shows ${name}`] !== false;
}

/** Whether writing a value would change nothing. It never does if the caller cannot read the column, or that would confirm a guess. */
export function holdsAlready(row: Row, column: Column, value: unknown): boolean {
  return isShownIn(row, column) && !(value instanceof LargeObject) && equalValues(column, value, row[column.name]);
}

/** Whether no read rule hides any of these columns of a row. */
export async function showsAll(writer: Writer, row: Row, columns: readonly Column[]): Promise<boolean> {
  const shown = writer.access.showing(columns);
  const table = columns[0]?.table;
  if (!shown || !table) return true;
  const [count] = await countRows(writer, [{ table, where: allOf(matching(table.identity, [row]), shown) }]);
  return count === 1;
}
