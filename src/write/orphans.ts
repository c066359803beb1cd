import { areUnique } from '../model/tables.js';
import type { Relation, Row } from '../model/types.js';
import { countRows } from '../read/rows.js';
import { allOf, matching, without, type Where } from '../sql/where-terms.js';
import { deleteRows } from './delete.js';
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
    const orphans = await pin(writer, table, allOf(candidates, ...isOrphan(relation, rows)), 'delete');
    writer.orphans.deleted += orphans.length;
    if (orphans.length > 0) await deleteRows(writer, table, matching(table.identity, orphans));
  }
}

function isOrphan(relation: Relation, rows: readonly Row[]): Where[] {
  const { target, opposite } = relation;
  // A required key cannot be cleared, so a released child still points at the owner that let it go.
  if (!relation.holdsKey && !opposite.nullable)
    return [matching([...new Set([...target.identity, ...relation.to])], rows)];
  const shared = relation.holdsKey && !areUnique(relation.from);
  const holders = target.relations.filter(
    (other) => shared && other !== opposite && !other.holdsKey && other.onDelete === 'Restrict',
  );
  return [opposite, ...holders].map((holder) => without(holder));
}
