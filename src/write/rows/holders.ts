import { allOf, type Filter } from '../../filter/filter.js';
import { liveRows } from '../../filter/live-rows.js';
import { relatedTo, without } from '../../filter/related-rows.js';
import { annotation } from '../../model/annotations.js';
import { areUnique } from '../../model/keys.js';
import { memberEnd } from '../../model/mappings/associations.js';
import { holdsLinks } from '../../model/mappings/joins.js';
import type { Relation, Table } from '../../model/types.js';

// What keeps a row from being an orphan. Each filter here is on the owned row.

/** Whether a released child keeps its foreign key until it is deleted: it must, or a restore will want it. */
export function keepsKey({ removesOrphans, holdsKey, opposite, target, list }: Relation): boolean {
  return removesOrphans && !holdsKey && (!opposite.nullable || (list && target.softDelete !== undefined));
}

/** The rows that no row at the start of `relation` holds. `among` narrows the rows that count as holders. */
export function notHeldBy(relation: Relation, among?: Filter): Filter {
  const { table, target } = relation;
  // A holder that is only marked may come back. Until then it holds its target, unless that can be marked too.
  const isLink = relation.holdsKey && holdsLinks(table);
  const otherEnds = isLink ? table.relations.filter((end) => end.holdsKey && end !== relation) : [];
  const liveEnds = otherEnds
    .filter((end) => target.softDelete && end.target.softDelete && (table.join?.ends.includes(end) ?? true))
    .map((end) => relatedTo(end, [liveRows(end.target)!]));
  return without(relation.opposite, allOf((isLink || target.softDelete) && liveRows(table), ...liveEnds, among));
}

/** The relations without orphan removal that keep a row which several owners can share. Its own parts do not. */
export function ordinaryHolders({ owners, relations }: Table): Relation[] {
  const shared = owners.length > 1 || owners.some(({ holdsKey, from }) => holdsKey && !areUnique(from));
  const leadsToParts = (relation: Relation): boolean =>
    memberEnd(relation)
      ? !!(annotation(relation, 'orphanRemoval') ?? annotation(relation, 'cascade'))
      : relation.onDelete === 'Cascade';
  return relations
    .filter((relation) => shared && !relation.holdsKey && relation.target.kind !== 'view' && !leadsToParts(relation))
    .map(({ opposite }) => opposite)
    .filter((holder) => !owners.includes(holder));
}
