import { allOf, compares } from '../../../filter/filter.js';
import { matching, reachedFrom } from '../../../filter/related-rows.js';
import { denseOrderingsOf, positionColumn } from '../../../model/handle-columns.js';
import { assumed, invariant } from '../../../model/invariant.js';
import { append } from '../../../model/lists.js';
import type { Association, Row } from '../../../model/types.js';
import { countRows } from '../../../read/rows.js';
import type { Update } from '../../rows/change.js';
import { together } from '../../rows/together.js';
import { forUpkeep, type Writer } from '../../rows/writer.js';
import {
  type Extent,
  extentOf,
  firstLinks,
  hasUniquePositions,
  positionOf,
  positionValue,
  renumbering,
} from './stored-order.js';

// Positions that count up from `denseFrom` with no gap, as Hibernate's @OrderColumn needs them.

/** The dense lists that one mutation field may have left with a gap. They are closed up when it ends. */
class Gaps {
  readonly owners = new Map<Association, Row[]>();
}

/** Each owner holds the columns that the list's links refer to. */
export function noteGaps(writer: Writer, { toLinks, owner }: Association, owners: readonly Row[]): void {
  // A subset shares its positions with the whole collection.
  const whole = denseOrderingsOf(toLinks.target).find((list) => list.toLinks === toLinks);
  invariant(whole, 'Only a dense list has gaps.');
  for (const row of writer.handles.hold(owner, owners)) append(writer.stateOf(Gaps).owners, whole, row);
}

/**
 * A unique index is checked row by row, so under one the rows first go to numbers above all that are in use or about
 * to be, and then come down to their places. `extra` is how far past its end the list may grow.
 */
export function liftFor(
  association: Association,
  owners: readonly Row[],
  { count, min = 0, max = 0 }: Extent,
  extra = 1,
): Update['lift'] {
  if (!hasUniquePositions(association)) return undefined;
  const { toLinks, denseFrom: first = 0 } = association;
  const position = positionColumn(association);
  const by = Math.max(max + 1, first + count + extra) - Math.min(min, first) + 1;
  const lowest = positionValue(association, Math.min(min, first) + by - 1)[position.name];
  return { column: position, by, lifted: allOf(reachedFrom(toLinks, owners), compares(position, 'gte', lowest)) };
}

/** Numbers the owners' links densely, in the order that they have. */
export async function closeGaps(writer: Writer, association: Association, owners: readonly Row[]): Promise<void> {
  const { owner, toLinks, denseFrom = 0 } = association;
  const [, extent] = await together([
    countRows(forUpkeep(writer, owner), [{ table: owner, where: matching(toLinks.from, owners), lock: 'update' }]),
    extentOf(writer, association, owners),
  ]);
  if (extent.count === 0) return;
  await writer.apply({
    ...renumbering(association, owners, { base: denseFrom - 1, step: 1 }),
    lift: liftFor(association, owners, extent),
  });
}

export async function closeNotedGaps(writer: Writer): Promise<void> {
  const { owners } = writer.stateOf(Gaps);
  for (const [association, noted] of owners) await closeGaps(writer, association, noted);
  owners.clear();
}

/** The last position in each owner's dense list. A list with a null or too low a position is numbered afresh first. */
export async function lastPositions(
  writer: Writer,
  association: Association,
  owners: readonly Row[],
): Promise<number[]> {
  const empty = assumed(association.denseFrom, 'Only a dense list has a last position.') - 1;
  const read = async (): Promise<(number | undefined)[]> => {
    const lasts = await firstLinks(writer, association, owners, { backward: true });
    return owners.map((_, i) => (lasts[i] ? positionOf(association, lasts[i]) : empty));
  };
  const lasts = await read();
  const broken = owners.filter((_, i) => !(lasts[i]! >= empty));
  if (broken.length === 0) return lasts as number[];
  await closeGaps(writer, association, broken);
  return (await read()) as number[];
}
