import { holdsLinks, liveRows } from '../model/soft-delete.js';
import { areUnique } from '../model/tables.js';
import type { Relation, Row } from '../model/types.js';
import { countRows } from '../read/rows.js';
import { allOf, matching, relatedTo, type Where, without } from '../sql/where-terms.js';
import { deleteRows } from './delete.js';
import { parentsOf } from './foreign-keys.js';
import { pin } from './handles.js';
import type { Writer } from './writer.js';

/** Deletes the candidates that still have no owner, and then those that this leaves without one. */
export async function sweepOrphans(writer: Writer, only?: Relation): Promise<void> {
  for (let next = writer.orphans.take(only); next; next = writer.orphans.take(only)) {
    const { relation, rows } = next;
    if (rows.length === 0) continue;
    const table = relation.target;
    const candidates = matching(relation.holdsKey ? relation.to : table.identity, rows);
    // The lock and the test are two statements, so that the test sees what the lock's last holder committed.
    // Of two requests that each remove one of the last two links, the second then finds none left.
    await countRows(writer, [{ table, where: candidates, lock: 'delete' }]);
    const orphans = await pin(writer, table, allOf(candidates, liveRows(table), ...isOrphan(relation, rows)), 'delete');
    writer.orphans.deleted += orphans.length;
    if (orphans.length > 0) await deleteRows(writer, table, matching(table.identity, orphans));
  }
}

/** Whether a released child keeps its foreign key until it is deleted: it must, or a restore will want it. */
export function keepsKey({ removesOrphans, opposite, target, list }: Relation): boolean {
  return removesOrphans && (!opposite.nullable || (list && target.softDelete !== undefined));
}

function isOrphan(relation: Relation, rows: readonly Row[]): Where[] {
  const { table, target, opposite } = relation;
  if (!relation.holdsKey) {
    const stillReleased = matching([...new Set([...target.identity, ...relation.to])], rows);
    return [{ OR: [without(opposite), ...(keepsKey(relation) ? [stillReleased] : [])] }];
  }
  // An owner that is only marked may come back. Until then it holds a target, unless that can be marked too.
  const owners = parentsOf(table).filter((end) => holdsLinks(table) && end !== relation && end.target.softDelete);
  const liveOwners = target.softDelete ? owners.map((end) => relatedTo(end, [liveRows(end.target)!])) : [];
  const holding = allOf((holdsLinks(table) || target.softDelete) && liveRows(table), ...liveOwners);
  const shared = !areUnique(relation.from);
  const others = target.relations.filter(
    (other) => shared && other !== opposite && !other.holdsKey && other.onDelete === 'Restrict',
  );
  return [
    without(opposite, holding),
    ...others.map((other) => without(other, holdsLinks(other.target) ? liveRows(other.target) : undefined)),
  ];
}
