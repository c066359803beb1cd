import { allOf, type Filter } from '../../filter/filter.js';
import { matching, reachedFrom, subsetOf } from '../../filter/related-rows.js';
import { columnsOf } from '../../model/mappings/joins.js';
import type { Association, Relation, Row } from '../../model/types.js';
import { isCandidate } from '../concerns/orphans/candidates.js';
import { draftOf, type Insert, type Update, updateOf } from '../rows/change.js';
import { cleared, pointAt, repoint } from '../rows/foreign-keys.js';
import { lockPointedAt } from '../rows/locks.js';
import type { Writer } from '../rows/writer.js';
import { placeDraft } from './places.js';

// How each kind of collection makes and breaks links. The owner and the members named are locked.

/** A link to make: a member, and the edge's values. */
export interface NewLink {
  member: Row;
  edge: Row;
  position?: number;
  /** Whether the client chose that position. */
  isPlaced?: boolean;
}

/** The change that links members to an owner: rows for a link table, or in a one-to-many the children's foreign key. */
export function linking(association: Association, owner: Row, links: readonly NewLink[]): Insert | Update {
  const { toLinks, toMember, subset = [] } = association;
  const { target: table, opposite: toOwner } = toLinks;
  const ends = toMember ? [toOwner, toMember] : [toOwner];
  const rows = links.map(({ member, edge, position, isPlaced = false }) => {
    const draft = toMember
      ? draftOf(pointAt(toMember, member, pointAt(toOwner, owner, { ...edge })), undefined, ends)
      : draftOf(repoint(toOwner, owner, member, { ...edge }), member, ends);
    return placeDraft(association, draft, position, isPlaced);
  });
  if (!toMember) return { kind: 'update', table, reason: 'client', rows };
  const kinds = subset.flatMap(({ column, path }) => (path.length > 0 || table.join?.pairsAreUnique ? [] : column));
  return {
    kind: 'insert',
    table,
    reason: 'client',
    rows,
    link: { ends, key: [...new Set([...columnsOf(ends), ...kinds])] },
  };
}

/** Takes the children that meet a filter from their parent, and gives their number. */
export async function releaseChildren(writer: Writer, toChildren: Relation, where: Filter): Promise<number> {
  const { target, opposite } = toChildren;
  const pointing = await lockPointedAt(writer, target, where, 'update');
  const children = pointing.filter((child) => !isCandidate(writer, toChildren, child));
  await writer.apply(updateOf(target, 'client', children, cleared(opposite)));
  return children.length;
}

/** The owner's links that the client can see. */
export function visibleLinks(writer: Writer, association: Association, owner: Row): Filter {
  const { toLinks } = association;
  return allOf(reachedFrom(toLinks, [owner]), subsetOf(association), writer.guard(toLinks.target, toLinks));
}

/** The links, of any owner, to these members. */
export function linksTo({ toMember, target }: Association, members: readonly Row[]): Filter {
  return toMember ? reachedFrom(toMember.opposite, members) : matching(target.identity, members);
}
