import { allOf, type Filter, NO_ROWS, unless } from '../../filter/filter.js';
import { markedRows } from '../../filter/live-rows.js';
import { matching } from '../../filter/related-rows.js';
import { ApiError } from '../../model/errors.js';
import { areUnique, sameColumns } from '../../model/keys.js';
import type { Relation, Row } from '../../model/types.js';
import { withArticle } from '../../model/wording.js';
import { countRows } from '../../read/rows.js';
import {
  type Change,
  deleteOf,
  type Draft,
  type Insert,
  isFromClient,
  plannedRow,
  rowsOf,
  updateOf,
} from '../rows/change.js';
import { type Concern, ONLY_CLIENT } from '../rows/concern.js';
import { changesParent, cleared, isSet, ownColumns, parentsOf } from '../rows/foreign-keys.js';
import { isMarked } from '../rows/handles.js';
import { lockMatching, lockPointedAt } from '../rows/locks.js';
import { forbidden, refuseUnseen } from '../rows/rules.js';
import { together } from '../rows/together.js';
import { forUpkeep, type Writer } from '../rows/writer.js';

/** The unique foreign keys that a change writes: those of one-to-one relations, and the ends of a link that has room for one. */
function uniqueKeysOf(change: Change): Relation[] {
  if (change.kind === 'delete') return [];
  const ends = (change.kind === 'insert' && change.link?.ends) || [];
  return parentsOf(change.table).filter(
    (holder) =>
      (ends.includes(holder) ? !!change.table.join && areUnique(holder.from) : !holder.opposite.list) &&
      change.rows.some(({ values }) => holder.from.some(({ name }) => (values[name] ?? null) !== null)),
  );
}

/** The old link of an end goes for good, since a marked one would still hold the key. */
async function displaceLinks(writer: Writer, { table, link }: Insert, end: Relation, arriving: Row[]): Promise<void> {
  const others = allOf(matching(end.from, arriving), link?.key && unless(matching(link.key, arriving)));
  const links = await lockPointedAt(writer, table, others, 'delete');
  const live = links.filter((row) => !isMarked(table, row));
  await refuseUnseen(writer, table, matching(table.identity, live), writer.guard(table, undefined, true));
  await writer.apply({ ...deleteOf(table, 'client', live), forGood: true });
  await writer.apply({
    ...deleteOf(
      table,
      'replace',
      links.filter((row) => !live.includes(row)),
    ),
    forGood: true,
  });
}

/** A marked partner gives up its key or, if that is required, goes for good. */
async function displaceMarked(writer: Writer, holder: Relation, partners: Filter): Promise<void> {
  const { table } = holder;
  const marked = await lockMatching(
    writer,
    table,
    allOf(partners, markedRows(table), writer.guard(table, holder.opposite, true)),
    'delete',
  );
  await writer.apply(
    holder.nullable
      ? updateOf(table, 'client', marked, cleared(holder))
      : { ...deleteOf(table, 'client', marked), forGood: true },
  );
}

async function displaceLive(writer: Writer, holder: Relation, partners: Filter): Promise<void> {
  if (partners === NO_ROWS) return;
  const { table, opposite: relation } = holder;
  const [[present = 0], seen] = await together([
    countRows(forUpkeep(writer, table), [{ table, where: partners }]),
    lockPointedAt(writer, table, allOf(partners, writer.guard(table, relation)), 'update'),
  ]);
  if (present === 0) return;
  if (seen.length < present) throw forbidden(table, 'update', { table, action: 'read' });
  // A required key leaves the old partner no way to stay, not even as a marked row.
  if (!holder.nullable && (!relation.removesOrphans || table.softDelete)) {
    const message = `This ${relation.table.names.type} has ${withArticle(relation.fieldName)} already, which cannot exist without it. Delete that ${table.names.type} first.`;
    throw new ApiError('RESTRICTED', message);
  }
  await writer.apply(updateOf(table, 'client', seen, cleared(holder)));
}

/** Whether the client asked for this parent. A row that is made because none had that key must not push aside one that has. */
function asksFor(holder: Relation, draft: Draft): boolean {
  const isItsKey = !!draft.soughtBy && sameColumns(draft.soughtBy, holder.from);
  return !isItsKey && ownColumns(holder).some((column) => isFromClient(draft, column));
}

/** Where a parent has room for one child or link, a new one takes the place of the old. */
export const partners: Concern = {
  reasons: ONLY_CLIENT,

  mustPrepare: (_, change) => uniqueKeysOf(change).length > 0,

  async prepare(writer, change) {
    const { table } = change;
    for (const holder of uniqueKeysOf(change)) {
      const arriving = change.rows.filter((draft) => isSet(holder, plannedRow(draft)) && changesParent(holder, draft));
      if (arriving.length === 0) continue;
      if (change.kind === 'insert' && change.link?.ends.includes(holder)) {
        await displaceLinks(writer, change, holder, arriving.map(plannedRow));
        continue;
      }
      const own = change.kind === 'update' ? unless(rowsOf(change)) : undefined;
      const rivalsOf = (drafts: Draft[]): Filter => allOf(matching(holder.from, drafts.map(plannedRow)), own);
      if (table.softDelete) await displaceMarked(writer, holder, rivalsOf(arriving));
      await displaceLive(writer, holder, rivalsOf(arriving.filter((draft) => asksFor(holder, draft))));
    }
  },
};
