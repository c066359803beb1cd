import { allOf, type Filter } from '../../filter/filter.js';
import { markedRows } from '../../filter/live-rows.js';
import { matching, relatedTo } from '../../filter/related-rows.js';
import type { Relation, Row } from '../../model/types.js';
import { authorize } from '../authorize.js';
import { purgeLocked } from '../deletes/delete.js';
import { noteCandidates } from '../deletes/orphan-candidates.js';
import { cleared, isSet } from '../rows/foreign-keys.js';
import { lockMatching } from '../rows/handles.js';
import { updateStamped } from '../rows/update.js';
import type { Writer } from '../writer.js';

// A soft-deleted row still has its unique foreign key, and so stands in the way of a new one-to-one partner.

/** Makes room for rows that are given the foreign key of a one-to-one as a column. */
export async function displaceMarkedPartners(writer: Writer, holder: Relation, rows: readonly Row[]): Promise<void> {
  const arriving = holder.opposite.list ? [] : rows.filter((row) => isSet(holder, row));
  if (arriving.length > 0) await releaseMarked(writer, holder, matching(holder.from, arriving));
}

/** The marked rows among `partners` give up their key or, if it is required, go for good. */
export async function releaseMarked(writer: Writer, holder: Relation, partners: Filter): Promise<void> {
  const { table } = holder;
  if (!table.softDelete) return;
  const visible = allOf(partners, markedRows(table), writer.guard(table, undefined, true));
  const marked = await lockMatching(writer, table, visible, 'delete');
  if (marked.length === 0) return;
  const chosen = matching(table.identity, marked);
  await authorize(writer, table, holder.nullable ? 'update' : 'delete', chosen);
  if (!holder.nullable) return purgeLocked(writer, table, marked);
  if (holder.removesOrphans) await noteCandidates(writer, holder, relatedTo(holder.opposite, [chosen]));
  await updateStamped(writer, table, marked, cleared(holder));
}
