import type { Filter } from '../../filter/filter.js';
import { matching } from '../../filter/related-rows.js';
import type { Column, Row, Table } from '../../model/types.js';
import { LargeObject } from '../../read/mappings.js';
import { selectRows } from '../../read/rows.js';
import { valuesOf } from '../../sql/codec.js';
import { createObjectsStatement, unlinkObjectsStatement } from '../../sql/statements/large-objects.js';
import type { Writer } from '../writer.js';
import type { RowUpdate } from './update.js';

export function largeObjectColumns({ columns }: Table): Column[] {
  return columns.filter(({ mapping }) => mapping?.kind === 'largeObject');
}

/** Makes an object for each content in the rows, and puts its oid in the content's place. */
export async function createLargeObjects(writer: Writer, table: Table, rows: readonly Row[]): Promise<void> {
  const slots = largeObjectColumns(table).flatMap(({ name }) =>
    rows.filter((row) => row[name] instanceof LargeObject).map((row) => ({ row, name })),
  );
  if (slots.length === 0) return;
  const contents = slots.map(({ row, name }) => Buffer.from((row[name] as LargeObject).content));
  for (const [ordinal, oid] of await writer.session.query(createObjectsStatement(writer, contents))) {
    const { row, name } = slots[Number(ordinal) - 1]!;
    row[name] = Number(oid);
  }
}

/** Call this before the rows lose these columns' objects, which are deleted when the field ends. */
export async function releaseLargeObjects(writer: Writer, columns: readonly Column[], where: Filter): Promise<void> {
  if (columns.length === 0) return;
  for (const row of await selectRows(writer, { table: columns[0]!.table, columns, where, lock: 'update' })) {
    writer.releasedObjects.push(...valuesOf(columns, row).filter((oid) => oid !== null));
  }
}

/** Gives each locked row an object of its own for each content, and releases those that it had. */
export async function replaceLargeObjects(
  writer: Writer,
  table: Table,
  updates: readonly RowUpdate[],
  shared: Row,
): Promise<void> {
  for (const column of largeObjectColumns(table)) {
    const { name } = column;
    if (shared[name] !== undefined) for (const { values } of updates) values[name] ??= shared[name];
    delete shared[name];
    const replaced = updates.filter(({ values }) => values[name] !== undefined).map(({ key }) => key);
    if (replaced.length > 0) await releaseLargeObjects(writer, [column], matching(table.identity, replaced));
  }
  await createLargeObjects(
    writer,
    table,
    updates.map(({ values }) => values),
  );
}

export async function unlinkLargeObjects(writer: Writer): Promise<void> {
  const oids = writer.releasedObjects.splice(0);
  if (oids.length > 0) await writer.session.query(unlinkObjectsStatement(writer, oids));
}
