import { holdsLinks, liveRows } from '../model/soft-delete.js';
import type { Relation, Row, Table } from '../model/types.js';
import { selectRows } from '../read/rows.js';
import { allOf, matching, relatedTo, unless, type Where } from '../sql/where-terms.js';
import { parentsOf } from './foreign-keys.js';
import { pin } from './handles.js';
import { stamps, updateWhere } from './store.js';
import type { Writer } from './writer.js';

let lastMark = 0;

/** The value of a live row's mark. */
export function unmarked({ softDelete }: Table): Row {
  return { [softDelete!.name]: softDelete!.kind === 'Boolean' ? false : null };
}

/** Each mutation field has a time of its own, which is how a restore knows what went together. */
function marked(writer: Writer, { softDelete }: Table): Row {
  writer.deletedAt ??= new Date((lastMark = Math.max(Date.now(), lastMark + 1)));
  return { [softDelete!.name]: softDelete!.kind === 'Boolean' || writer.deletedAt };
}

/** Links and rows that cannot be marked stay as they are, so that a restore finds them. */
function markedChildren(table: Table): Relation[] {
  return table.relations.filter(
    ({ holdsKey, onDelete, target }) => !holdsKey && onDelete === 'Cascade' && target.softDelete && !holdsLinks(target),
  );
}

/** What the rows own through a foreign key of theirs, or of their links. */
function ownedTargets(table: Table, where: Where): [holder: Relation, targets: Where][] {
  const links = table.relations.filter(({ holdsKey, target }) => !holdsKey && holdsLinks(target));
  return [
    ...parentsOf(table).map((holder) => [holder, where] as const),
    ...links.flatMap((rows) =>
      parentsOf(rows.target)
        .filter((far) => far !== rows.opposite)
        .map((far) => [far, allOf(relatedTo(rows.opposite, [where]), liveRows(rows.target))] as const),
    ),
  ].flatMap(([holder, holding]) => (holder.removesOrphans ? [[holder, relatedTo(holder.opposite, [holding])]] : []));
}

/** Marks the live rows among these, and what cascades from them. One round of statements for each level. */
export async function markDeleted(writer: Writer, table: Table, where: Where): Promise<number> {
  const rows = await selectRows(writer, {
    table,
    where: allOf(where, liveRows(table)),
    columns: table.identity,
    lock: 'delete',
  });
  if (rows.length === 0) return 0;
  const chosen = matching(table.identity, rows);
  for (const [holder, targets] of ownedTargets(table, chosen)) {
    writer.orphans.add(holder, await selectRows(writer, { table: holder.target, columns: holder.to, where: targets }));
  }
  await updateWhere(writer, table, chosen, { ...stamps(table), ...marked(writer, table) });
  for (const { target, opposite, removesOrphans } of markedChildren(table)) {
    const count = await markDeleted(writer, target, relatedTo(opposite, [chosen]));
    if (removesOrphans) writer.orphans.deleted += count;
  }
  return rows.length;
}

/** Brings back the marked rows among these, with what was marked at the same time because of them. */
export async function restoreRows(writer: Writer, table: Table, where: Where): Promise<void> {
  const rows = await pin(writer, table, allOf(where, unless(liveRows(table)!)), 'update');
  if (rows.length === 0) return;
  const chosen = matching(table.identity, rows);
  await updateWhere(writer, table, chosen, { ...stamps(table), ...unmarked(table) });
  const time = rows[0]![table.softDelete!.name];
  const followers = [
    ...markedChildren(table).map(({ target, opposite }) => [target, relatedTo(opposite, [chosen])] as const),
    ...ownedTargets(table, chosen).map(([{ target }, targets]) => [target, targets] as const),
  ];
  // A Boolean does not tell a row that went with its owner from one that was deleted before.
  for (const [target, related] of time instanceof Date ? followers : []) {
    if (target.softDelete?.kind === 'DateTime') {
      await restoreRows(writer, target, allOf(related, { [target.softDelete.name]: time }));
    }
  }
}
