import { allOf, compares, type Filter, type Sign } from '../../../filter/filter.js';
import { reachedFrom } from '../../../filter/related-rows.js';
import { handleColumns, positionColumn } from '../../../model/handle-columns.js';
import type { Association, OrderTerm, Row } from '../../../model/types.js';
import { readTotals, type Totals } from '../../../read/aggregates.js';
import { sendPage } from '../../../read/pages/send-page.js';
import { valuesOf } from '../../../sql/codec.js';
import type { Increment } from '../../../sql/statements/change.js';
import type { PageQuery } from '../../../sql/statements/page.js';
import { Ranked } from '../../../sql/statements/positions.js';
import { type Update, updateWhere } from '../../rows/change.js';
import { forUpkeep, type Writer } from '../../rows/writer.js';
import type { Numbering } from './position-space.js';

/** The order that readers see: by position, nulls last, then by key. */
export function storedOrder(association: Association): OrderTerm[] {
  const { toMember, toLinks } = association;
  const position = positionColumn(association);
  const ties = toMember && toLinks.target.join?.pairsAreUnique ? toMember.from : toLinks.target.identity;
  return [...new Set([position, ...ties])].map((column) => ({ path: [], column, descending: false }));
}

export function positionOf(association: Association, link: Row | undefined): number | undefined {
  const position = positionColumn(association);
  const value = link?.[position.name];
  return value === null || value === undefined ? undefined : Number(value);
}

/** Compares links by position. One without a position comes last, and in an unordered collection all are equal. */
export function comparePositions(association: Association, a: Row, b: Row): number {
  if (!association.position) return 0;
  return (positionOf(association, a) ?? Number.MAX_VALUE) - (positionOf(association, b) ?? Number.MAX_VALUE);
}

export function positionValue(association: Association, value: number): Row {
  const position = positionColumn(association);
  return { [position.name]: position.kind === 'BigInt' ? BigInt(value) : value };
}

export function hasPosition(association: Association, operator: Sign, value: number): Filter {
  const position = positionColumn(association);
  return compares(position, operator, positionValue(association, value)[position.name]);
}

/** A unique index is checked row by row, so such positions cannot pass through each other. */
export function hasUniquePositions(association: Association): boolean {
  const { toLinks } = association;
  const position = positionColumn(association);
  return toLinks.target.uniques.some(({ columns }) => columns.includes(position));
}

/** Reads one link for each owner: the first that the page query gives. Without a `collection`, hidden links count too. */
export async function firstLinks(
  writer: Writer,
  association: Association,
  owners: readonly Row[],
  query: Partial<PageQuery>,
): Promise<(Row | undefined)[]> {
  const { toLinks } = association;
  const source = query.collection ? writer : forUpkeep(writer, toLinks.target);
  const columns = handleColumns(toLinks.target);
  const collection = { table: toLinks.target, toLinks, unguarded: true };
  const parents = owners.map((owner) => valuesOf(toLinks.from, owner));
  const result = await sendPage(
    writer,
    source.session,
    { collection, columns, nodeColumns: [], order: storedOrder(association), limit: 1, ...query },
    parents,
  );
  const links: (Row | undefined)[] = [];
  result.rows(columns, result.layout.columns).forEach((link, i) => (links[result.parentOf(i)] = link));
  return links;
}

export interface Extent {
  count: number;
  min?: number;
  max?: number;
}

/** How many links some owners have, of all or of those `among` some, and the range of their positions. */
export function extentOf(
  writer: Writer,
  association: Association,
  owners: readonly Row[],
  among?: Filter,
): Promise<Extent> {
  return extentOfLinks(writer, association, allOf(reachedFrom(association.toLinks, owners), among));
}

export async function extentOfLinks(writer: Writer, association: Association, where: Filter): Promise<Extent> {
  const { toLinks } = association;
  const position = positionColumn(association);
  const measures = (['min', 'max'] as const).map((fn) => ({ fn, column: position, path: [] }));
  const collection = { table: toLinks.target, where, unguarded: true };
  const [{ count, values }] = (await readTotals(forUpkeep(writer, toLinks.target), collection, measures)) as [Totals];
  return values[0] === null ? { count } : { count, min: Number(values[0]), max: Number(values[1]) };
}

/** An update of positions that leaves their order as it is. No version moves, and subscribers hear nothing. */
export function shiftWhere(association: Association, where: Filter, value: Increment | Ranked): Update {
  const { toLinks } = association;
  const position = positionColumn(association);
  return { ...updateWhere(toLinks.target, 'shift', where, { [position.name]: value }), pastPolicies: true };
}

/** Numbers each owner's links afresh, in the order that they have: all, or those `among` some. */
export function renumbering(
  association: Association,
  owners: readonly Row[],
  { base, step }: Numbering,
  among?: Filter,
): Update {
  const { toLinks } = association;
  const position = positionColumn(association);
  return shiftWhere(
    association,
    allOf(reachedFrom(toLinks, owners), among),
    new Ranked(position, toLinks.to, storedOrder(association), base, step),
  );
}
