import { ApiError } from '../../../model/errors.js';
import { positionColumn } from '../../../model/handle-columns.js';
import { append } from '../../../model/lists.js';
import type { Association, Row } from '../../../model/types.js';
import { fingerprint } from '../../../sql/codec.js';
import { type Draft, plannedRow, supply } from '../../rows/change.js';
import { isSet, parentKey } from '../../rows/foreign-keys.js';
import type { Writer } from '../../rows/writer.js';
import { lastPositions } from './dense.js';
import { type Numbering, PositionSpace } from './position-space.js';
import { extentOf, firstLinks, hasUniquePositions, positionOf, positionValue, renumbering } from './stored-order.js';

// The owner's row is locked throughout, so its positions cannot change under these functions.

/** Finds a range of positions that none of the owner's links uses, with room for all of them and `extra` more. */
export async function freeNumbering(
  writer: Writer,
  association: Association,
  owner: Row,
  extra: number,
): Promise<Numbering & { count: number }> {
  const { names } = association;
  const column = positionColumn(association);
  const { count, min, max } = await extentOf(writer, association, [owner]);
  const used = min === undefined || max === undefined ? undefined : { min, max };
  const numbering = new PositionSpace(column).numbering(count + extra, used, hasUniquePositions(association));
  if (numbering) return { ...numbering, count };
  throw new ApiError(
    'LIMIT_EXCEEDED',
    `${association.owner.names.type}.${names.field} has no free positions left. Give ${column.fieldName} a wider type.`,
  );
}

/** Spreads the owner's positions out again, in one statement. Gives the last of them. */
export async function spread(writer: Writer, association: Association, owner: Row, extra: number): Promise<Numbering> {
  const { base, step, count } = await freeNumbering(writer, association, owner, extra);
  await writer.apply(renumbering(association, [owner], { base, step }));
  return { base: base + step * count, step };
}

/** Spreads a sparse list out if there is no room for so many rows after its last link. Gives whether it did. */
export async function makeRoomAtEnd(
  writer: Writer,
  association: Association,
  owner: Row,
  count: number,
): Promise<boolean> {
  const [last] = await firstLinks(writer, association, [owner], { backward: true });
  if (positionsAfter(association, last, count)) return false;
  await spread(writer, association, owner, count);
  return true;
}

/** Nothing can be put after a link that has no position. */
function positionsAfter(association: Association, link: Row | undefined, count: number): number[] | undefined {
  const last = positionOf(association, link);
  return link && last === undefined
    ? undefined
    : new PositionSpace(positionColumn(association)).between(last, undefined, count);
}

/** Gives each row a position at the end of the collection that it enters, or none if it enters none. */
export async function appendPositions(
  writer: Writer,
  association: Association,
  drafts: readonly Draft[],
): Promise<void> {
  const holder = association.toLinks.opposite;
  const column = positionColumn(association);
  const place = (draft: Draft, position: number): void =>
    supply(draft, column, positionValue(association, position)[column.name]);
  const groups = new Map<unknown, Draft[]>();
  for (const draft of drafts) {
    const row = plannedRow(draft);
    if (isSet(holder, row)) append(groups, fingerprint(holder.from, row), draft);
    else if (column.nullable) supply(draft, column, null);
    else place(draft, 0);
  }
  if (groups.size === 0) return;

  const arrivals = [...groups.values()];
  const owners = arrivals.map(([draft]) => parentKey(holder, plannedRow(draft!)));
  if (association.denseFrom !== undefined) {
    const ends = await lastPositions(writer, association, owners);
    arrivals.forEach((group, i) => group.forEach((draft, n) => place(draft, ends[i]! + n + 1)));
    return;
  }
  const lasts = await firstLinks(writer, association, owners, { backward: true });
  for (const [i, group] of arrivals.entries()) {
    let positions = positionsAfter(association, lasts[i], group.length);
    if (!positions) {
      const { base, step } = await spread(writer, association, owners[i]!, group.length);
      positions = group.map((_, n) => base + step * (n + 1));
    }
    group.forEach((draft, n) => place(draft, positions[n]!));
  }
}
