import { allOf, equals, type Filter } from '../../../filter/filter.js';
import { liveRows } from '../../../filter/live-rows.js';
import { matching } from '../../../filter/related-rows.js';
import { invariant } from '../../../model/invariant.js';
import type { Row, Table } from '../../../model/types.js';
import { handleIn, rowsOf, updateOf } from '../../rows/change.js';
import type { Concern } from '../../rows/concern.js';
import { followersOf } from '../../rows/followers.js';
import { unmarked } from '../../rows/handles.js';
import { lockMatching } from '../../rows/locks.js';
import { declined } from '../../rows/refusals.js';
import { checkRestrictions, type PlannedDelete } from '../../rows/restrictions.js';
import { refuseAny } from '../../rows/rules.js';
import type { Writer } from '../../rows/writer.js';
import { MarkTimes } from './mark-times.js';

/** Marks the live rows among these and what cascades from them, with one round of statements for each level. */
async function mark(writer: Writer, table: Table, where: Filter, marked: PlannedDelete[]): Promise<number> {
  const { softDelete: column } = table;
  invariant(column, `${table.name} has no column to mark.`);
  const rows = await lockMatching(writer, table, allOf(where, liveRows(table)), 'delete');
  if (rows.length === 0) return 0;
  const chosen = matching(table.identity, rows);
  marked.push({ table, wheres: [chosen] });
  const value = column.kind === 'Boolean' || (await writer.stateOf(MarkTimes).timeFor(writer, table, rows));
  await writer.apply(updateOf(table, 'softDelete', rows, { [column.name]: value }));
  for (const { relation, rowsBelow } of followersOf(table).filter(({ cascades }) => cascades)) {
    const count = await mark(writer, relation.target, rowsBelow(chosen), marked);
    if (relation.removesOrphans) writer.outcome.orphansDeleted += count;
  }
  return rows.length;
}

/** Brings back what was marked because of these rows, which it knows by their time. A Boolean cannot tell. */
async function restoreFollowers(writer: Writer, table: Table, rows: readonly Row[], time: Date): Promise<void> {
  for (const { relation, rowsBelow } of followersOf(table)) {
    const { target } = relation;
    if (target.softDelete?.kind !== 'DateTime') continue;
    const followers = await lockMatching(
      writer,
      target,
      allOf(rowsBelow(matching(table.identity, rows)), equals(target.softDelete, time)),
      'update',
    );
    await writer.apply(updateOf(target, 'softDelete', followers, unmarked(target)));
    if (followers.length > 0) await restoreFollowers(writer, target, followers, time);
  }
}

/** `@gql.softDelete`: a delete only marks its rows, and a restore brings back what was marked with them. */
export const softDelete: Concern = {
  reasons: {
    client: true,
    move: false,
    restore: true,
    shift: false,
    cascade: true,
    orphan: true,
    softDelete: false,
    replace: false,
    history: false,
  },

  mustPrepare: (_, change) => change.kind === 'delete' && !!change.table.softDelete && !change.forGood,

  async prepare(writer, change) {
    const { table, reason } = change;
    const marked: PlannedDelete[] = [];
    const count = await mark(writer, table, rowsOf(change), marked);
    // A lock passes over the rows that a policy lets the caller read and not change.
    if (reason === 'client' && table.hasPolicies) {
      await refuseAny(writer, [{ table, where: allOf(rowsOf(change), liveRows(table)) }], () =>
        declined(table, 'delete'),
      );
    }
    // No foreign key guards a `@gql.any`, and it must not be left pointing at a row that has vanished.
    await checkRestrictions(writer, marked.toReversed(), ({ tag }) => tag !== undefined);
    return count;
  },

  async after(writer, { table, reason, rows }) {
    for (const draft of reason === 'restore' ? rows : []) {
      const time = table.softDelete && draft.before?.[table.softDelete.name];
      if (time instanceof Date) await restoreFollowers(writer, table, [handleIn(draft)], time);
    }
  },
};
