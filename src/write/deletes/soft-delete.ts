import { allOf, equals, type Filter } from '../../filter/filter.js';
import { liveRows, markedRows } from '../../filter/live-rows.js';
import { matching } from '../../filter/related-rows.js';
import type { Row, Table } from '../../model/types.js';
import { selectRows } from '../../read/rows.js';
import { handleColumns, lockMatching } from '../rows/handles.js';
import { updateStamped } from '../rows/update.js';
import type { Writer } from '../writer.js';
import type { PlannedDelete } from './delete-plan.js';
import { followersOf } from './followers.js';
import { noteCandidates } from './orphan-candidates.js';
import { checkRestrictions } from './restrictions.js';

/** The value of a live row's mark. */
export function unmarked({ softDelete }: Table): Row {
  return { [softDelete!.name]: softDelete!.kind === 'Boolean' ? false : null };
}

/** Marks the live rows among these, and what cascades from them. Gives how many of these it marked. */
export async function markDeleted(writer: Writer, table: Table, where: Filter): Promise<number> {
  const marked: PlannedDelete[] = [];
  const count = await markLevel(writer, table, where, marked);
  // No foreign key guards a `@gql.any`, and it must not be left pointing at a row that has vanished.
  await checkRestrictions(writer, marked.toReversed(), ({ tag }) => tag !== undefined);
  return count;
}

/** One round of statements for each level of a cascade. */
async function markLevel(writer: Writer, table: Table, where: Filter, marked: PlannedDelete[]): Promise<number> {
  const rows = await selectRows(writer, {
    table,
    where: allOf(where, liveRows(table)),
    columns: handleColumns(table),
    lock: 'delete',
  });
  if (rows.length === 0) return 0;
  const chosen = matching(table.identity, rows);
  marked.push({ table, wheres: [chosen] });
  const followers = followersOf(table);
  for (const follower of followers.filter(({ cascades }) => !cascades)) {
    await noteCandidates(writer, follower.relation, follower.rowsBelow(chosen));
  }
  const { name, kind } = table.softDelete!;
  const mark = kind === 'Boolean' || (await writer.markTimes.timeFor(writer, table, rows));
  await updateStamped(writer, table, rows, { [name]: mark });
  for (const { relation, rowsBelow } of followers.filter(({ cascades }) => cascades)) {
    const count = await markLevel(writer, relation.target, rowsBelow(chosen), marked);
    if (relation.removesOrphans) writer.orphans.deleted += count;
  }
  return rows.length;
}

/** Brings back the marked rows among these, with what was marked at the same time because of them. */
export async function restoreRows(writer: Writer, table: Table, where: Filter): Promise<void> {
  const rows = await lockMatching(writer, table, allOf(where, markedRows(table)), 'update');
  if (rows.length === 0) return;
  const chosen = matching(table.identity, rows);
  const time = rows[0]![table.softDelete!.name];
  await updateStamped(writer, table, rows, unmarked(table));
  // A Boolean does not tell a row that went with its owner from one that was deleted before.
  for (const { relation, rowsBelow } of time instanceof Date ? followersOf(table) : []) {
    const { target } = relation;
    if (target.softDelete?.kind === 'DateTime') {
      await restoreRows(writer, target, allOf(rowsBelow(chosen), equals(target.softDelete, time)));
    }
  }
}
