import { allOf, unless } from '../../filter/filter.js';
import { listedElements, matching, reachedFrom } from '../../filter/related-rows.js';
import { handleColumns, positionColumn } from '../../model/handle-columns.js';
import { assumed } from '../../model/invariant.js';
import type { Association, Row } from '../../model/types.js';
import { selectRows } from '../../read/rows.js';
import { fingerprint } from '../../sql/codec.js';
import { collectionOf } from '../../sql/collection.js';
import { isCandidate } from '../concerns/orphans/candidates.js';
import { freeNumbering, spread } from '../concerns/positions/append.js';
import { lastPositions, noteGaps } from '../concerns/positions/dense.js';
import { PositionSpace } from '../concerns/positions/position-space.js';
import {
  firstLinks,
  hasUniquePositions,
  positionOf,
  positionValue,
  storedOrder,
} from '../concerns/positions/stored-order.js';
import type { Draft } from '../rows/change.js';
import type { Place } from '../rows/input.js';
import { forUpkeep, type Writer } from '../rows/writer.js';
import { openSlot } from './reorder.js';

// Finds the positions for places in one locked owner's ordered collection.

/** The link at an index of the collection as a read shows it to the client, leaving one out if asked. */
export async function linkAt(
  writer: Writer,
  association: Association,
  owner: Row,
  index: number,
  except?: Row,
): Promise<Row | undefined> {
  const others = except && unless(matching(association.toLinks.target.identity, [except]));
  const collection = collectionOf(association, allOf(listedElements(association), others));
  return (await firstLinks(writer, association, [owner], { collection, offset: index }))[0];
}

/** Whether a link is at a place already, as a read shows it to the client. Hidden links may lie in between. */
export async function looksInPlace(
  writer: Writer,
  association: Association,
  owner: Row,
  { before, after, index }: Place<Row>,
  link: Row,
): Promise<boolean> {
  const { identity } = association.toLinks.target;
  const keyOf = (row: Row | undefined): unknown => row && fingerprint(identity, row);
  const follower = async (row: Row): Promise<Row | undefined> => {
    const query = { collection: collectionOf(association), after: sortValuesOf(association, row) };
    return (await firstLinks(writer, association, [owner], query))[0];
  };
  if (after) return keyOf(await follower(after)) === keyOf(link);
  const wanted = index === undefined ? before : await linkAt(writer, association, owner, index, link);
  return keyOf(await follower(link)) === keyOf(wanted);
}

function sortValuesOf(association: Association, link: Row): unknown[] {
  return storedOrder(association).map(({ column }) => link[column.name]);
}

/** Makes room at a place in a dense list, and gives its position. A link that is `moving` is put there. */
export async function denseSlot(
  writer: Writer,
  association: Association,
  owner: Row,
  findPlace: () => Promise<Place<Row> & { moving?: Row }>,
): Promise<number> {
  const [last] = (await lastPositions(writer, association, [owner])) as [number];
  const { before, after, index, moving } = await findPlace();
  const next = index === undefined ? before : await linkAt(writer, association, owner, index, moving);
  const slot = after
    ? assumed(positionOf(association, after), 'Each link of a dense list has a position by now.') + 1
    : (positionOf(association, next) ?? last + 1);
  return openSlot(writer, association, owner, { slot, last }, moving);
}

/** The position for a link at a place, or undefined if `moving` is there already. `place` holds link rows. */
export async function positionAt(
  writer: Writer,
  association: Association,
  owner: Row,
  place: Place<Row>,
  moving?: Row,
): Promise<number | undefined> {
  const table = association.toLinks.target;
  const isMoving = (link: Row | undefined): boolean =>
    !!link && !!moving && fingerprint(table.identity, link) === fingerprint(table.identity, moving);
  let anchor = place.before ?? place.after;

  const after = place.after !== undefined;
  const space = new PositionSpace(positionColumn(association));

  for (let spreadOut = false; ; spreadOut = true) {
    if (place.index !== undefined) anchor = await linkAt(writer, association, owner, place.index, moving);
    const cursor = anchor && sortValuesOf(association, anchor);
    const [neighbour] = await firstLinks(
      writer,
      association,
      [owner],
      after ? { after: cursor } : { before: cursor, backward: true },
    );
    if (isMoving(neighbour)) return undefined;
    const [lower, upper] = after ? [anchor, neighbour] : [neighbour, anchor];
    const low = positionOf(association, lower);
    // Nothing can be put after a link that has no position.
    const position =
      lower && low === undefined ? undefined : space.between(low, positionOf(association, upper), 1)?.[0];
    if (position !== undefined) return position;
    if (spreadOut) throw new Error(`No position is free in ${table.name} after renumbering.`);
    await spread(writer, association, owner, 1);
    if (anchor && place.index === undefined) {
      [anchor] = await selectRows(writer, {
        table,
        columns: handleColumns(table),
        where: matching(table.identity, [anchor]),
      });
    }
  }
}

/** A position for each link of a list, in order. A new link is undefined. */
export async function positionsInOrder(
  writer: Writer,
  association: Association,
  owner: Row,
  links: readonly (Row | undefined)[],
): Promise<number[]> {
  const { toLinks } = association;
  const column = positionColumn(association);
  const all = await selectRows(forUpkeep(writer, toLinks.target), {
    table: toLinks.target,
    columns: association.denseFrom === undefined ? [column] : handleColumns(toLinks.target),
    where: reachedFrom(toLinks, [owner]),
  });
  if (association.denseFrom !== undefined) return densePositions(writer, association, owner, links, all);
  const taken = new Set(all.flatMap((link) => positionOf(association, link) ?? []));
  const positions = new PositionSpace(column).arrange(
    links.map((link) => positionOf(association, link)),
    taken,
  );
  if (positions) return positions;
  const { base, step } = await freeNumbering(writer, association, owner, links.filter((link) => !link).length);
  return links.map((_, i) => base + step * (i + 1));
}

/** Links that are not listed, such as those that the client cannot see, keep their places. The listed ones share theirs. */
function densePositions(
  writer: Writer,
  association: Association,
  owner: Row,
  links: readonly (Row | undefined)[],
  all: readonly Row[],
): number[] {
  const { toLinks, denseFrom = 0 } = association;
  const { identity } = toLinks.target;
  const listed = new Set(links.map((link) => link && fingerprint(identity, link)));
  const others = all.filter((link) => !listed.has(fingerprint(identity, link)));
  // An orphan that is only marked keeps its place, for a restore.
  const givesUpPlace = !hasUniquePositions(association) && !toLinks.target.softDelete;
  const isLeaving = (link: Row): boolean => givesUpPlace && isCandidate(writer, toLinks, link);
  if (others.length > 0) noteGaps(writer, association, [owner]);
  if (others.every(isLeaving)) return links.map((_, i) => denseFrom + i);

  const numbersOf = (rows: readonly (Row | undefined)[]): number[] =>
    rows.flatMap((link) => positionOf(association, link) ?? []);
  const taken = new Set(numbersOf(others));
  const own = [...new Set(numbersOf(links))].filter((position) => !taken.has(position)).sort((a, b) => a - b);
  let last = numbersOf(all).reduce((a, b) => Math.max(a, b), denseFrom - 1);
  return links.map((_, i) => own[i] ?? ++last);
}

/**
 * A draft for a new link at a position. The client chose its place, and so the position's create rule applies, unless it
 * comes after all the links that were there.
 */
export function placeDraft(
  association: Association,
  draft: Draft,
  position: number | undefined,
  isChosen: boolean,
): Draft {
  if (position === undefined) return draft;
  const value = positionValue(association, position);
  Object.assign(draft.values, value);
  if (isChosen) Object.assign(draft.given, value);
  return draft;
}
