import { allOf, type Filter } from '../../filter/filter.js';
import { liveRows } from '../../filter/live-rows.js';
import { relatedTo } from '../../filter/related-rows.js';
import { holdsLinks } from '../../model/mappings/joins.js';
import type { Relation, Table } from '../../model/types.js';
import { parentsOf } from './foreign-keys.js';

/** One way in which soft-deleting a row can take other rows along: its children, or what it owns. */
export interface Follower {
  /** The last step to those rows. */
  relation: Relation;
  /** Whether they always go. Otherwise they go if they are left as orphans. */
  cascades: boolean;
  /** The rows that follow the given ones. */
  rowsBelow(leaders: Filter): Filter;
  /** The rows that the given ones follow. */
  rowsAbove(followers: Filter): Filter;
}

/** Links, and rows that cannot be marked, stay as they are so that a restore finds them. */
export function followersOf(table: Table): Follower[] {
  const direct = table.relations
    .filter(({ holdsKey, removesOrphans, onDelete, target }) =>
      holdsKey ? removesOrphans : onDelete === 'Cascade' && target.softDelete && !holdsLinks(target),
    )
    .map((relation): Follower => ({
      relation,
      cascades: !relation.holdsKey && !relation.sparesHeld,
      rowsBelow: (leaders) => relatedTo(relation.opposite, [leaders]),
      rowsAbove: (followers) => relatedTo(relation, [followers]),
    }));
  const linked = table.relations
    .filter(({ holdsKey, target }) => !holdsKey && holdsLinks(target))
    .flatMap((links) =>
      parentsOf(links.target)
        .filter((toMember) => toMember !== links.opposite && toMember.removesOrphans)
        .map((toMember): Follower => ({
          relation: toMember,
          cascades: false,
          rowsBelow: (leaders) =>
            relatedTo(toMember.opposite, [allOf(relatedTo(links.opposite, [leaders]), liveRows(links.target))]),
          rowsAbove: (followers) => relatedTo(links, [relatedTo(toMember, [followers])]),
        })),
    );
  return [...direct, ...linked];
}
