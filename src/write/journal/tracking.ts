import type { Filter } from '../../filter/filter.js';
import { matching } from '../../filter/related-rows.js';
import type { Row, Table } from '../../model/types.js';
import { selectRows } from '../../read/rows.js';
import { lostTrackOf } from '../rows/send.js';
import type { Writer } from '../writer.js';

// Reads rows for the journal. Where it does not track the table, none of these sends a statement.

async function readImages(writer: Writer, table: Table, where: Filter, lock?: 'update'): Promise<Row[]> {
  const { journal } = writer;
  if (!journal.tracks(table)) return [];
  return selectRows(writer, { table, where, ...journal.imageQuery(table), limit: journal.limitFor(table), lock });
}

/** Reads rows that were just inserted. Call what it gives to record them, with how many there must be. */
export async function readInserted(writer: Writer, table: Table, where: Filter): Promise<(count: number) => void> {
  const rows = await readImages(writer, table, where);
  return (count) => {
    if (!writer.journal.tracks(table)) return;
    if (rows.length < Math.min(count, writer.journal.limitFor(table) ?? Infinity)) throw lostTrackOf(table);
    writer.journal.add(
      table,
      rows.map((after) => ({ table, after })),
    );
  };
}

export async function trackInserted(writer: Writer, table: Table, where: Filter, count: number): Promise<void> {
  (await readInserted(writer, table, where))(count);
}

/** Call this just before the statement that deletes the rows. */
export async function trackDeleted(writer: Writer, table: Table, where: Filter): Promise<void> {
  const rows = await readImages(writer, table, where, 'update');
  writer.journal.add(
    table,
    rows.map((before) => ({ table, before })),
  );
}

/** Tells a row's subscribers that it changed, when what changed is one of its `@gql.values` or `@gql.map` collections. */
export async function trackTouch(writer: Writer, table: Table, row: Row): Promise<void> {
  const images = await readImages(writer, table, matching(table.identity, [row]));
  writer.journal.add(
    table,
    images.map((image) => ({ table, before: image, after: image })),
    'subscribers',
  );
}
