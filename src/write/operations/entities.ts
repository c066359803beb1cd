import { allOf, type Filter } from '../../filter/filter.js';
import { dependsOnValues } from '../../filter/inspect.js';
import { simplified } from '../../filter/rewrite.js';
import { badInput } from '../../model/errors.js';
import { denseOrderingsOf } from '../../model/handle-columns.js';
import type { Row, Table } from '../../model/types.js';
import { withKeyHints } from '../../read/search/key-hints.js';
import { withIndexedTimes } from '../../read/search/prepare.js';
import { constrainsNothing } from '../../sql/statements/select.js';
import { deleteOf, updateOf } from '../rows/change.js';
import { checkVersion, isMarked, unmarked } from '../rows/handles.js';
import { type Data, rowNamed, type RowRef } from '../rows/input.js';
import { lockListsFirst, lockMatching, lockRef, lockRefs, lockWithoutWaiting } from '../rows/locks.js';
import { allowedRows, authorize, requireRule } from '../rows/rules.js';
import { together } from '../rows/together.js';
import type { Writer } from '../rows/writer.js';
import { updateRow } from './nested.js';

export async function updateEntity(writer: Writer, ref: RowRef, data: Data, expectedVersion?: unknown): Promise<Row> {
  const { table } = ref;
  if (denseOrderingsOf(table).length > 0) writer.checks.add(lockListsFirst(writer, table, rowNamed(ref)));
  const [row] = (await lockWithoutWaiting(writer, [ref], [table.identity])) as [Row];
  writer.checks.add(writer.checks.passed().then(() => checkVersion(table, row, expectedVersion)));
  return updateRow(writer, table, row, data, writer.guard(table));
}

export async function deleteEntity(writer: Writer, ref: RowRef, expectedVersion?: unknown): Promise<void> {
  const { table } = ref;
  const [, row] = await together([lockListsFirst(writer, table, rowNamed(ref)), lockRef(writer, ref, 'delete')]);
  checkVersion(table, row, expectedVersion);
  await writer.apply({ ...deleteOf(table, 'client', [row]), onlyIf: writer.guard(table) });
}

export async function restoreEntity(writer: Writer, ref: RowRef): Promise<{ row: Row; restored: boolean }> {
  const { table } = ref;
  const [row] = (await lockRefs(writer, [ref], 'update', true)) as [Row];
  const restored = isMarked(table, row);
  if (restored) await writer.apply(updateOf(table, 'restore', [row], unmarked(table)));
  else await authorize(writer, table, 'delete', [row]);
  return { row, restored };
}

export interface Bulk {
  table: Table;
  where: Filter;
  all: boolean;
}

/** A bulk change reaches the rows that the client may both see and change. */
async function lockBulk(writer: Writer, { table, where, all }: Bulk, action: 'update' | 'delete'): Promise<Row[]> {
  const rule = requireRule(writer, table, action);
  if (!all && constrainsNothing(writer, table, where)) {
    throw badInput(
      `This where constrains nothing, so it would ${action} every ${table.names.type}. Add a condition, or pass all: true.`,
    );
  }
  const wanted = simplified(allOf(await withIndexedTimes(writer, where), writer.guard(table), rule));
  const chosen = await withKeyHints(writer, table, wanted);
  if (action === 'delete') await lockListsFirst(writer, table, chosen);
  return lockMatching(writer, table, chosen, action, dependsOnValues(chosen));
}

export async function updateEntities(writer: Writer, bulk: Bulk, values: Row): Promise<number> {
  const rows = await lockBulk(writer, bulk, 'update');
  await writer.apply({
    ...updateOf(bulk.table, 'client', rows, values),
    onlyIf: allowedRows(writer, bulk.table, 'update'),
  });
  return rows.length;
}

export async function deleteEntities(writer: Writer, bulk: Bulk): Promise<number> {
  const rows = await lockBulk(writer, bulk, 'delete');
  await writer.apply({ ...deleteOf(bulk.table, 'client', rows), onlyIf: allowedRows(writer, bulk.table, 'delete') });
  return rows.length;
}
