import { allOf, type Filter } from '../filter/filter.js';
import { matching } from '../filter/related-rows.js';
import { badInput } from '../model/errors.js';
import type { Row, Table } from '../model/types.js';
import { constrainsNothing } from '../sql/statements/select.js';
import { authorize, ruleFor } from './authorize.js';
import { deleteLocked } from './deletes/delete.js';
import { restoreRows } from './deletes/soft-delete.js';
import { inOrder } from './in-order.js';
import { type Data, hasNestedChanges, rowNamed, type RowRef } from './input.js';
import { lockOrCreate, updateRow } from './nested.js';
import { lockListsFirst } from './order/gaps.js';
import { checkVersion, denseOrderingsOf, lockMatching, lockRef, lockRefs } from './rows/handles.js';
import { needsNothingRead, updateNamedRow, updateRows } from './rows/row-changes.js';
import type { Writer } from './writer.js';

export async function updateEntity(writer: Writer, ref: RowRef, data: Data, expectedVersion?: unknown): Promise<Row> {
  const inspect = (row: Row): void => checkVersion(ref.table, row, expectedVersion);
  if (!hasNestedChanges(data) && needsNothingRead(writer, ref, data.values)) {
    return updateNamedRow(writer, ref, data.values, inspect);
  }
  const [, row] = await inOrder([
    denseOrderingsOf(ref.table).length > 0 && lockListsFirst(writer, ref.table, rowNamed(ref)),
    lockRef(writer, ref, 'update'),
  ]);
  inspect(row);
  return updateRow(writer, ref.table, row, data);
}

/** `data` is left out when a row that exists is to stay as it is. */
export async function upsertEntity(writer: Writer, ref: RowRef, data?: Data): Promise<{ row: Row; created: boolean }> {
  const row = await lockOrCreate(writer, ref);
  if (data && !ref.made) await updateRow(writer, ref.table, row, data);
  return { row, created: !!ref.made };
}

export async function deleteEntity(writer: Writer, ref: RowRef, expectedVersion?: unknown): Promise<void> {
  const { table } = ref;
  const [, row] = await inOrder([
    lockListsFirst(writer, table, rowNamed(ref)),
    lockRef(writer, ref, 'delete'),
    authorize(writer, table, 'delete', rowNamed(ref)),
  ]);
  checkVersion(table, row, expectedVersion);
  await deleteLocked(writer, table, [row]);
}

/** Undoing a delete takes the right to delete. */
export async function restoreEntity(writer: Writer, ref: RowRef): Promise<{ row: Row; restored: boolean }> {
  const { table } = ref;
  const [row] = await lockRefs(writer, [ref], 'update', true);
  const where = matching(table.identity, [row!]);
  await authorize(writer, table, 'delete', where);
  await restoreRows(writer, table, where);
  return { row: row!, restored: Boolean(row![table.softDelete!.name]) };
}

export interface Bulk {
  table: Table;
  where: Filter;
  all: boolean;
}

/** A bulk change reaches the rows that the client may both see and change. */
async function pinBulk(writer: Writer, { table, where, all }: Bulk, action: 'update' | 'delete'): Promise<Row[]> {
  const rule = ruleFor(writer, table, action);
  if (!all && constrainsNothing(writer, table, where)) {
    throw badInput(
      `This where constrains nothing, so it would ${action} every ${table.names.type}. Add a condition, or pass all: true.`,
    );
  }
  const chosen = allOf(where, writer.guard(table), rule);
  if (action === 'delete') await lockListsFirst(writer, table, chosen);
  return lockMatching(writer, table, chosen, action);
}

export async function updateEntities(writer: Writer, bulk: Bulk, values: Row): Promise<number> {
  const rows = await pinBulk(writer, bulk, 'update');
  await updateRows(
    writer,
    bulk.table,
    rows.map((key) => ({ key, values: {} })),
    values,
  );
  return rows.length;
}

export async function deleteEntities(writer: Writer, bulk: Bulk): Promise<number> {
  const rows = await pinBulk(writer, bulk, 'delete');
  await deleteLocked(writer, bulk.table, rows);
  return rows.length;
}
