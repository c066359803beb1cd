import { allOf, compares, type Filter, unless } from '../../filter/filter.js';
import { matching, reachedFrom } from '../../filter/related-rows.js';
import type { Association, Column, Row } from '../../model/types.js';
import { readTotals, type Totals } from '../../read/aggregates.js';
import { countRows, selectRows } from '../../read/rows.js';
import { fingerprint } from '../../sql/codec.js';
import { updateEachStatement } from '../../sql/statements/change.js';
import { closeGapsStatement, shiftStatement } from '../../sql/statements/positions.js';
import { inOrder } from '../in-order.js';
import type { RowChange } from '../journal/journal.js';
import { declined, sendChange } from '../rows/send.js';
import type { RowUpdate } from '../rows/update.js';
import type { Writer } from '../writer.js';
import { keepingHistory } from './renumber.js';
import { hasUniquePositions, positionOf, positionValue, storedOrder } from './stored-order.js';

// Positions that count up from `denseFrom` with no gap, as Hibernate's @OrderColumn needs them. Rows shift in the
// database and are not read, unless the history must record them. Under a unique index they first go to numbers above
// all that are in use, and then come down to their places. Subscribers hear of a row that moves, not of those that shift.

export interface Move {
  /** The link's handle, which is brought up to date. */
  key: Row;
  to: number;
}

/** The rows between two positions, which move by one to make room. */
interface Shift {
  from: number;
  to: number;
  by: 1 | -1;
}

interface Extent {
  count: number;
  min?: number;
  max?: number;
}

async function extentOf(writer: Writer, { position, toLinks }: Association, owners: readonly Row[]): Promise<Extent> {
  const measures = (['min', 'max'] as const).map((fn) => ({ fn, column: position!, path: [] }));
  const collection = { table: toLinks.target, where: reachedFrom(toLinks, owners), unguarded: true };
  const [{ count, values }] = (await readTotals(writer, collection, measures)) as [Totals];
  return values[0] === null ? { count } : { count, min: Number(values[0]), max: Number(values[1]) };
}

/** How far to lift rows so that they clear every position that is in use or about to be. */
function clearance(association: Association, { count, min = 0, max = 0 }: Extent, extra = 1): number {
  const first = association.denseFrom!;
  return hasUniquePositions(association) ? Math.max(max + 1, first + count + extra) - Math.min(min, first) + 1 : 0;
}

async function lower(
  writer: Writer,
  association: Association,
  owners: readonly Row[],
  extent: Extent,
  lift: number,
): Promise<void> {
  if (lift === 0) return;
  const { position, toLinks, denseFrom } = association;
  const lowest = positionValue(association, Math.min(extent.min ?? 0, denseFrom!) + lift - 1)[position!.name];
  const lifted = allOf(reachedFrom(toLinks, owners), compares(position!, 'gte', lowest));
  await sendChange(writer, toLinks.target, shiftStatement(writer, position!, lifted, -lift));
}

/** Gives some of a locked owner's links new positions, and shifts others out of the way. */
export async function rearrange(
  writer: Writer,
  association: Association,
  owner: Row,
  moves: readonly Move[],
  shift?: Shift,
): Promise<void> {
  const { toLinks } = association;
  const [table, position] = [toLinks.target, association.position!];
  const value = (at: number): Row => positionValue(association, at);
  const extent = await extentOf(writer, association, [owner]);
  // Positions that another program left with gaps are mended along the way.
  if (extent.count > 0 && (extent.min !== association.denseFrom || extent.max !== extent.min! + extent.count - 1)) {
    writer.gaps.note(association, [owner]);
  }
  const lift = clearance(association, extent, Math.max(1, ...moves.map(({ to }) => to + 1 - extent.count)));
  const keys = moves.map(({ key }) => ({ ...key }));
  const moving = matching(table.identity, keys);
  const range =
    shift &&
    allOf(
      compares(position, 'gte', value(shift.from)[position.name]),
      compares(position, 'lte', value(shift.to)[position.name]),
    );
  const shifting = range && allOf(reachedFrom(toLinks, [owner]), range, unless(moving));
  const images = (where: Filter | undefined, wanted: boolean): Promise<Row[]> | Row[] =>
    where && wanted ? selectRows(writer, { table, where, ...writer.journal.imageQuery(table) }) : [];
  const lifted = moves.map(({ to }, i) => ({ key: keys[i]!, values: value(to + lift) }));

  const [moved, shifted] = await inOrder([
    images(moving, moves.length > 0 && writer.journal.tracks(table)),
    images(shifting, !!table.history),
    shifting && sendChange(writer, table, shiftStatement(writer, position, shifting, shift.by + lift)),
    moves.length > 0 && moveAll(writer, position, lifted),
    lower(writer, association, [owner], extent, lift),
  ]);

  const targets = new Map(moves.map(({ to }, i) => [fingerprint(table.identity, keys[i]!), to]));
  const placeAfter = (row: Row): number | undefined => {
    const at = positionOf(association, row);
    const isShifted = shift && at !== undefined && at >= shift.from && at <= shift.to;
    return targets.get(fingerprint(table.identity, row)) ?? (isShifted ? at + shift.by : undefined);
  };
  const change = (before: Row): RowChange => ({
    table,
    before,
    after: { ...before, ...value(placeAfter(before)!) },
    moved: true,
  });
  writer.journal.add(table, moved.map(change));
  writer.journal.add(table, shifted.map(change), 'history');
  const ownerKey = fingerprint(toLinks.from, owner);
  for (const handle of new Set([...writer.handles.of(table), ...moves.map(({ key }) => key)])) {
    const to = fingerprint(toLinks.to, handle) === ownerKey ? placeAfter(handle) : undefined;
    if (to !== undefined) Object.assign(handle, value(to));
  }
}

async function moveAll(writer: Writer, position: Column, moves: readonly RowUpdate[]): Promise<void> {
  const { table } = position;
  const count = await sendChange(writer, table, updateEachStatement(writer, table, [position], moves, {}));
  if (count < moves.length) throw declined(table, 'update');
}

/** Makes room just before position `slot`, and gives the position that is then free. `moving` is put there. */
export async function openSlot(
  writer: Writer,
  association: Association,
  owner: Row,
  { slot, last }: { slot: number; last: number },
  moving?: Row,
): Promise<number> {
  const at = positionOf(association, moving) ?? last + 1;
  const [to, shift]: [number, Shift] =
    at < slot ? [slot - 1, { from: at + 1, to: slot - 1, by: -1 }] : [slot, { from: slot, to: at - 1, by: 1 }];
  if (to !== at) await rearrange(writer, association, owner, moving ? [{ key: moving, to }] : [], shift);
  return to;
}

/** Numbers the owners' links densely, in the order that they have. */
export async function closeGaps(writer: Writer, association: Association, owners: readonly Row[]): Promise<void> {
  const { owner, toLinks, position } = association;
  const table = toLinks.target;
  const where = reachedFrom(toLinks, owners);
  const order = storedOrder(association);
  const [, extent] = await inOrder([
    countRows(writer, [{ table: owner, where: matching(toLinks.from, owners), lock: 'update' }]),
    extentOf(writer, association, owners),
  ]);
  if (extent.count === 0) return;
  const lift = clearance(association, extent);
  const byOwner = toLinks.to.map((column) => ({ path: [], column, descending: false }));
  await keepingHistory(writer, position!, where, [...byOwner, ...order], () =>
    inOrder([
      sendChange(writer, table, closeGapsStatement(writer, association, where, order, lift)),
      lower(writer, association, owners, extent, lift),
    ]),
  );
}

export async function closeAllGaps(writer: Writer): Promise<void> {
  for (const [association, owners] of writer.gaps.take()) await closeGaps(writer, association, owners);
}
