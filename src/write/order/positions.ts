import { unless } from '../../filter/filter.js';
import { matching, reachedFrom } from '../../filter/related-rows.js';
import { ApiError } from '../../model/errors.js';
import { append } from '../../model/lists.js';
import type { Association, Row } from '../../model/types.js';
import { readTotals } from '../../read/aggregates.js';
import { PageResult } from '../../read/pages/page-result.js';
import { selectRows } from '../../read/rows.js';
import { fingerprint, valuesOf } from '../../sql/codec.js';
import { collectionOf } from '../../sql/from.js';
import { type PageQuery, pageStatement } from '../../sql/statements/page.js';
import type { Place } from '../input.js';
import { isSet } from '../rows/foreign-keys.js';
import { handleColumns, orderingsOf } from '../rows/handles.js';
import type { Writer } from '../writer.js';
import { closeGaps, openSlot } from './dense.js';
import { type Numbering, PositionSpace } from './position-space.js';
import { renumber } from './renumber.js';
import { hasUniquePositions, ownerOfLink, positionOf, positionValue, storedOrder } from './stored-order.js';

// The owner's row is locked throughout, so its positions cannot change under these functions.

/** Reads one link for each owner: the first that the page query gives. Links that the client cannot see count too. */
async function firstLinks(
  writer: Writer,
  association: Association,
  owners: readonly Row[],
  query: Partial<PageQuery>,
): Promise<(Row | undefined)[]> {
  const { toLinks } = association;
  const columns = handleColumns(toLinks.target);
  const collection = { table: toLinks.target, toLinks, unguarded: true };
  const parents = owners.map((owner) => valuesOf(toLinks.from, owner));
  const statement = pageStatement(
    writer,
    { collection, columns, nodeColumns: [], order: storedOrder(association), limit: 1, ...query },
    parents,
  );
  const result = new PageResult(await writer.session.query(statement), statement.layout);
  const links: (Row | undefined)[] = [];
  result.rows(columns, statement.layout.columns).forEach((link, i) => (links[result.parentOf(i)] = link));
  return links;
}

/** The link at an index of the collection as the client sees it, leaving one out if asked. */
export async function linkAt(
  writer: Writer,
  association: Association,
  owner: Row,
  index: number,
  except?: Row,
): Promise<Row | undefined> {
  const collection = collectionOf(
    association,
    except && unless(matching(association.toLinks.target.identity, [except])),
  );
  return (await firstLinks(writer, association, [owner], { collection, offset: index }))[0];
}

/** Finds a range of positions that none of the owner's links uses, with room for all of them and `extra` more. */
async function freeNumbering(
  writer: Writer,
  association: Association,
  owner: Row,
  extra: number,
): Promise<Numbering & { count: number }> {
  const { toLinks, names } = association;
  const column = association.position!;
  const measures = (['min', 'max'] as const).map((fn) => ({ fn, column, path: [] }));
  const [totals] = await readTotals(
    writer,
    { table: toLinks.target, where: reachedFrom(toLinks, [owner]), unguarded: true },
    measures,
  );
  const { count, values } = totals!;
  const used = values[0] === null ? undefined : { min: Number(values[0]), max: Number(values[1]) };
  const numbering = new PositionSpace(column).numbering(count + extra, used, hasUniquePositions(association));
  if (numbering) return { ...numbering, count };
  throw new ApiError(
    'LIMIT_EXCEEDED',
    `${association.owner.names.type}.${names.field} has no free positions left. Give ${column.fieldName} a wider type.`,
  );
}

/** Spreads the owner's positions out again, in one statement. Gives the last of them. */
async function spread(writer: Writer, association: Association, owner: Row, extra: number): Promise<Numbering> {
  const { base, step, count } = await freeNumbering(writer, association, owner, extra);
  await renumber(writer, association.position!, reachedFrom(association.toLinks, [owner]), storedOrder(association), {
    base,
    step,
  });
  return { base: base + step * count, step };
}

/** Gives each row that has no position yet one at the end of every ordered collection that it enters. */
export async function appendPositions(writer: Writer, association: Association, rows: readonly Row[]): Promise<void> {
  const holder = association.toLinks.opposite;
  const column = association.position!;
  const groups = new Map<unknown, Row[]>();
  for (const row of rows.filter((candidate) => candidate[column.name] === undefined)) {
    const id = fingerprint(holder.from, row);
    if (isSet(holder, row)) {
      append(groups, id, row);
    } else if (column.nullable) row[column.name] = null;
    else Object.assign(row, positionValue(association, 0));
  }
  if (groups.size === 0) return;
  const arrivals = [...groups.values()];
  const owners = arrivals.map(([row]) => ownerOfLink(association, row!));
  if (association.denseFrom !== undefined) {
    const ends = await lastPositions(writer, association, owners);
    arrivals.forEach((group, i) =>
      group.forEach((row, n) => Object.assign(row, positionValue(association, ends[i]! + n + 1))),
    );
    return;
  }
  const lasts = await firstLinks(writer, association, owners, { backward: true });
  const space = new PositionSpace(column);
  for (const [i, group] of arrivals.entries()) {
    const last = positionOf(association, lasts[i]);
    let positions = lasts[i] && last === undefined ? undefined : space.between(last, undefined, group.length);
    if (!positions) {
      const { base, step } = await spread(writer, association, owners[i]!, group.length);
      positions = group.map((_, n) => base + step * (n + 1));
    }
    group.forEach((row, n) => Object.assign(row, positionValue(association, positions[n]!)));
  }
}

/** The last position in each owner's dense list. A list with a null or too low a position is numbered afresh first. */
async function lastPositions(writer: Writer, association: Association, owners: readonly Row[]): Promise<number[]> {
  const empty = association.denseFrom! - 1;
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
  const slot = after ? positionOf(association, after)! + 1 : (positionOf(association, next) ?? last + 1);
  return openSlot(writer, association, owner, { slot, last }, moving);
}

export async function appendEverywhere(
  writer: Writer,
  table: Association['owner'],
  rows: readonly Row[],
): Promise<void> {
  for (const association of orderingsOf(table)) await appendPositions(writer, association, rows);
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
  const space = new PositionSpace(association.position!);

  for (let spreadOut = false; ; spreadOut = true) {
    if (place.index !== undefined) anchor = await linkAt(writer, association, owner, place.index, moving);
    const cursor = anchor && storedOrder(association).map(({ column }) => anchor![column.name]);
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
  const column = association.position!;
  const all = await selectRows(writer, {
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

/** The listed links take the lowest positions that none of the others has, such as those that the client cannot see. */
function densePositions(
  writer: Writer,
  association: Association,
  owner: Row,
  links: readonly (Row | undefined)[],
  all: readonly Row[],
): number[] {
  const { toLinks, denseFrom } = association;
  const { identity } = toLinks.target;
  const listed = new Set(links.map((link) => link && fingerprint(identity, link)));
  const others = all.filter((link) => !listed.has(fingerprint(identity, link)));
  const isLeaving = (link: Row): boolean => !hasUniquePositions(association) && writer.orphans.has(toLinks, link);
  const taken = new Set(others.filter((link) => !isLeaving(link)).map((link) => positionOf(association, link)));
  if (others.length > 0) writer.gaps.note(association, [owner]);
  let next = denseFrom!;
  return links.map(() => {
    while (taken.has(next)) next++;
    return next++;
  });
}
