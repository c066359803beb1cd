import { allOf, unless } from '../../filter/filter.js';
import { matching, reachedFrom } from '../../filter/related-rows.js';
import { invariant } from '../../model/invariant.js';
import type { Association, Row } from '../../model/types.js';
import { fingerprint } from '../../sql/codec.js';
import { shiftBy } from '../../sql/statements/positions.js';
import { prepareShift, type ShiftedRange } from '../concerns/positions/dense.js';
import { longestRising } from '../concerns/positions/position-space.js';
import { hasPosition, positionOf, positionValue, shiftWhere } from '../concerns/positions/stored-order.js';
import { draftOf, isEmpty, type Update } from '../rows/change.js';
import type { Writer } from '../rows/writer.js';

// Changes that give the links of one locked owner other positions.

export interface Move {
  /** The link's handle, which is brought up to date. */
  link: Row;
  to: number;
}

/** The rows between two positions, which move by one to make room. */
interface Shift {
  from: number;
  to: number;
  by: 1 | -1;
}

function updateOfMoves(association: Association, reason: 'move' | 'shift', moves: readonly Move[]): Update {
  const rows = moves.map(({ link, to }) => draftOf(positionValue(association, to), link));
  return { kind: 'update', table: association.toLinks.target, reason, rows, pastPolicies: reason === 'shift' };
}

/** Sends the moves that the client asked for, together with the shift of the rows that only make room. */
async function applyMoves(
  writer: Writer,
  association: Association,
  owner: Row,
  moves: readonly Move[],
  shift: Update,
  furthest: number,
  range?: ShiftedRange,
): Promise<void> {
  const move = updateOfMoves(association, 'move', moves);
  if (isEmpty(move) && isEmpty(shift)) return;
  const change = isEmpty(move) ? shift : { ...move, companions: isEmpty(shift) ? [] : [shift] };
  if (association.denseFrom !== undefined) {
    change.lift = await prepareShift(writer, association, owner, furthest, range);
  }
  await writer.apply(change);
}

export function moveLink(writer: Writer, association: Association, link: Row, to: number): Promise<number> {
  return writer.apply(updateOfMoves(association, 'move', [{ link, to }]));
}

/**
 * Gives the links of a list their positions. Only those that are out of order count as moved, and the others shift.
 * `isNew` tells the links that this field has just made, at the end. Gives the indexes of the old links that moved.
 */
export async function reorder(
  writer: Writer,
  association: Association,
  owner: Row,
  links: readonly (Row | undefined)[],
  positions: readonly number[],
  isNew: (index: number) => boolean = () => false,
): Promise<Set<number>> {
  const old = links.map((link, i) => (isNew(i) ? undefined : link));
  const inOrder = new Set(longestRising(old.map((link) => positionOf(association, link))));
  const lastOld = old.findLastIndex(Boolean);
  const [moves, shifts]: [Move[], Move[]] = [[], []];
  positions.forEach((to, i) => {
    const link = links[i];
    if (link && positionOf(association, link) !== to) {
      (inOrder.has(i) || i > lastOld ? shifts : moves).push({ link, to });
    }
  });
  await applyMoves(
    writer,
    association,
    owner,
    moves,
    updateOfMoves(association, 'shift', shifts),
    positions.at(-1) ?? 0,
  );
  return new Set([...old.keys()].filter((i) => old[i] && !inOrder.has(i)));
}

/** Makes room just before position `slot` of a dense list, and gives the position that is then free. `moving` is put there. */
export async function openSlot(
  writer: Writer,
  association: Association,
  owner: Row,
  { slot, last }: { slot: number; last: number },
  moving?: Row,
): Promise<number> {
  const { toLinks, position } = association;
  invariant(position, 'Only an ordered collection has slots.');
  const at = positionOf(association, moving) ?? last + 1;
  const [to, shift]: [number, Shift] =
    at < slot ? [slot - 1, { from: at + 1, to: slot - 1, by: -1 }] : [slot, { from: slot, to: at - 1, by: 1 }];
  if (to === at) return to;

  const table = toLinks.target;
  const valueOf = (number: number): unknown => positionValue(association, number)[position.name];
  const between = allOf(hasPosition(association, 'gte', shift.from), hasPosition(association, 'lte', shift.to));
  const shifting = allOf(reachedFrom(toLinks, [owner]), between, moving && unless(matching(table.identity, [moving])));
  // The rows shift in the database, so the handles that this field holds of them are brought up to date here.
  const own = [...writer.handles.of(table)].filter(
    (handle) => handle !== moving && fingerprint(toLinks.to, handle) === fingerprint(toLinks.from, owner),
  );
  const twins = own.filter(
    (handle) => moving && fingerprint(table.identity, handle) === fingerprint(table.identity, moving),
  );
  await applyMoves(
    writer,
    association,
    owner,
    moving ? [{ link: moving, to }] : [],
    shiftWhere(association, shifting, shiftBy(position, shift.by)),
    to,
    { from: Math.min(at, to), to: Math.max(at, to), last },
  );
  for (const handle of own) {
    const was = positionOf(association, handle) ?? NaN;
    if (twins.includes(handle)) handle[position.name] = valueOf(to);
    else if (was >= shift.from && was <= shift.to) handle[position.name] = valueOf(was + shift.by);
  }
  return to;
}
