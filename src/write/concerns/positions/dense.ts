import { allOf, type Filter } from '../../../filter/filter.js';
import { matching, reachedFrom } from '../../../filter/related-rows.js';
import { denseOrderingsOf, positionColumn } from '../../../model/handle-columns.js';
import { assumed, invariant } from '../../../model/invariant.js';
import type { Association, Row } from '../../../model/types.js';
import { countRows } from '../../../read/rows.js';
import type { Update } from '../../rows/change.js';
import { together } from '../../rows/together.js';
import { forUpkeep, type Writer } from '../../rows/writer.js';
import {
  type Extent,
  extentOf,
  firstLinks,
  hasPosition,
  hasUniquePositions,
  positionOf,
  renumbering,
} from './stored-order.js';

// Positions that count up from `denseFrom` with no gap, as Hibernate's @OrderColumn needs them.

/** A change looks at so many positions on each side of it, and mends what another program left wrong there. */
const NEARBY = 50;

/** The dense lists that one mutation field may have left with a gap. They are closed up when it ends. */
class Gaps {
  /** `from` is the lowest position at which any of the owners' lists may have one. */
  readonly lists = new Map<Association, { owners: Row[]; from: number }>();
}

/** Each owner holds the columns that the list's links refer to. Without `from`, the gap may be anywhere. */
export function noteGaps(
  writer: Writer,
  { toLinks, owner }: Association,
  owners: readonly Row[],
  from = -Infinity,
): void {
  // A subset shares its positions with the whole collection.
  const whole = denseOrderingsOf(toLinks.target).find((list) => list.toLinks === toLinks);
  invariant(whole, 'Only a dense list has gaps.');
  if (owners.length === 0) return;
  const { lists } = writer.stateOf(Gaps);
  const noted = lists.get(whole);
  lists.set(whole, {
    owners: (noted?.owners ?? []).concat(writer.handles.hold(owner, owners)),
    from: Math.min(from, noted?.from ?? from),
  });
}

/** The links near some positions, and the position that the first of them should have. */
function around(association: Association, from: number, to = Infinity): { where: Filter; first: number } {
  const { denseFrom = 0 } = association;
  const first = Math.max(denseFrom, Math.floor(from) - NEARBY);
  const where = allOf(
    first > denseFrom && hasPosition(association, 'gte', first),
    to < Infinity && hasPosition(association, 'lte', to + NEARBY),
  );
  return { where, first };
}

/** Whether the lists start and end as dense ones do. One that does not was numbered by other rules, and is mended whole. */
async function haveSoundEnds(writer: Writer, association: Association, owners: readonly Row[]): Promise<boolean> {
  const [firsts, lasts] = await together([
    firstLinks(writer, association, owners, {}),
    firstLinks(writer, association, owners, { backward: true }),
  ]);
  return (
    firsts.every((link) => positionOf(association, link) === association.denseFrom) &&
    lasts.every((link) => positionOf(association, link) !== undefined)
  );
}

/** The positions that a shift changes, and the greatest that the list has before it. */
export interface ShiftedRange {
  from: number;
  to: number;
  last: number;
}

/**
 * Readies a dense list for a change to its positions in a range, or with none, to any. `furthest` is the greatest
 * that a link is given. Gives the change's lift.
 */
export async function prepareShift(
  writer: Writer,
  association: Association,
  owner: Row,
  furthest: number,
  range?: ShiftedRange,
): Promise<Update['lift']> {
  const { where, first } = around(association, range?.from ?? -Infinity, range?.to);
  const [extent, isSound] = await together([
    extentOf(writer, association, [owner], where),
    first === association.denseFrom || haveSoundEnds(writer, association, [owner]),
  ]);
  const { count, min, max = 0 } = extent;
  if (count > 0 && (!isSound || min !== first || max !== first + count - 1)) noteGaps(writer, association, [owner]);
  return liftFor(association, [owner], { ...extent, max: Math.max(max, furthest, range?.last ?? max) });
}

/**
 * A unique index is checked row by row, so under one the rows first go to numbers above all that are in use or about
 * to be, and then come down to their places.
 */
function liftFor(
  association: Association,
  owners: readonly Row[],
  { count, min = 0, max = 0 }: Extent,
): Update['lift'] {
  if (!hasUniquePositions(association)) return undefined;
  const { toLinks, denseFrom: first = 0 } = association;
  const top = Math.max(max, first + count) + 2;
  const lifted = allOf(reachedFrom(toLinks, owners), hasPosition(association, 'gte', top - 1));
  return { column: positionColumn(association), by: top - Math.min(min, first), lifted };
}

/** Numbers the owners' links densely, in the order that they have. Those well before `from` are taken to be so already. */
async function closeGaps(
  writer: Writer,
  association: Association,
  owners: readonly Row[],
  from = -Infinity,
): Promise<void> {
  const { owner, toLinks } = association;
  const { where, first } = around(association, from);
  const isPart = first !== association.denseFrom;
  const [, extent, isSound] = await together([
    countRows(forUpkeep(writer, owner), [{ table: owner, where: matching(toLinks.from, owners), lock: 'update' }]),
    extentOf(writer, association, owners, where),
    !isPart || haveSoundEnds(writer, association, owners),
  ]);
  if (isPart && (!isSound || extent.min !== first)) return closeGaps(writer, association, owners);
  if (extent.count === 0) return;
  await writer.apply({
    ...renumbering(association, owners, { base: first - 1, step: 1 }, where),
    lift: liftFor(association, owners, extent),
  });
}

export async function closeNotedGaps(writer: Writer): Promise<void> {
  const { lists } = writer.stateOf(Gaps);
  for (const [association, { owners, from }] of lists) await closeGaps(writer, association, owners, from);
  lists.clear();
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
