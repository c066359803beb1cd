import { allOf, equals, type Filter, unless } from '../../filter/filter.js';
import { type ApiError, badInput } from '../../model/errors.js';
import type { Association, Fixed, Row } from '../../model/types.js';
import { toShown } from '../../read/mappings.js';
import { refuseAny } from '../rows/rules.js';
import { together } from '../rows/together.js';
import type { Writer } from '../rows/writer.js';

function outside({ owner, names }: Association, { column, value }: Fixed): ApiError {
  return badInput(
    `${owner.names.type}.${names.field} holds only rows whose ${column.fieldName} is ${String(toShown(column, value))}.`,
  );
}

function fixedIn({ subset = [], toMember }: Association, side: 'edge' | 'node'): Fixed[] {
  return subset.filter(({ path }) => (toMember && path.length === 0 ? 'edge' : 'node') === side);
}

/** Adds what the subset fixes to the values of a new edge or member. A different value is refused. */
export function withinSubset(association: Association, side: 'edge' | 'node', values: Row): Row {
  const filled = { ...values };
  for (const fixed of fixedIn(association, side)) {
    const { name } = fixed.column;
    if (filled[name] !== undefined && filled[name] !== fixed.value) throw outside(association, fixed);
    filled[name] = fixed.value;
  }
  return filled;
}

/** Refuses if any of these members, or links, has another value than the subset's. */
export async function refuseOutsideSubset(
  writer: Writer,
  association: Association,
  side: 'edge' | 'node',
  rows: Filter,
): Promise<void> {
  const refusals = fixedIn(association, side).map((fixed) => {
    const where = allOf(rows, unless(equals(fixed.column, fixed.value)));
    return refuseAny(writer, [{ table: fixed.column.table, where }], () => outside(association, fixed));
  });
  await together(refusals);
}
