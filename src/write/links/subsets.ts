import { allOf, equals, type Filter, unless } from '../../filter/filter.js';
import { liveRows } from '../../filter/live-rows.js';
import { matching, reachedFrom } from '../../filter/related-rows.js';
import { type ApiError, badInput } from '../../model/errors.js';
import type { Association, Fixed, Row, Table } from '../../model/types.js';
import { toShown } from '../../read/mappings.js';
import { countRows } from '../../read/rows.js';
import type { Writer } from '../writer.js';
import { linksTo } from './link-kinds.js';

function outside({ owner, names }: Association, { column, value }: Fixed): ApiError {
  return badInput(
    `${owner.names.type}.${names.field} holds only those whose ${column.fieldName} is ${String(toShown(column, value))}.`,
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

/** Refuses a new member that is outside the subset, or that is already linked to the owner with another subset's value. */
export async function checkJoiners(
  writer: Writer,
  association: Association,
  owner: Row,
  members: readonly Row[],
): Promise<void> {
  const { toLinks, target } = association;
  const refuse = async (table: Table, among: Filter, fixed: Fixed): Promise<void> => {
    const [count] = await countRows(writer, [
      { table, where: allOf(among, unless(equals(fixed.column, fixed.value))) },
    ]);
    if (count) throw outside(association, fixed);
  };
  for (const fixed of fixedIn(association, 'node')) await refuse(target, matching(target.identity, members), fixed);
  const existing = allOf(reachedFrom(toLinks, [owner]), linksTo(association, members), liveRows(toLinks.target));
  for (const fixed of toLinks.target.join?.pairsAreUnique ? fixedIn(association, 'edge') : []) {
    await refuse(toLinks.target, existing, fixed);
  }
}
