import { TakenError } from '../../database/faults.js';
import { allOf, unless } from '../../filter/filter.js';
import { matching } from '../../filter/related-rows.js';
import type { Column, Row, Table } from '../../model/types.js';
import { decoderFor } from '../../sql/decoders.js';
import { expressionStatement } from '../../sql/statements/select.js';
import { literalDefault } from '../rows/defaults.js';
import { refuseAny } from '../rows/rules.js';
import type { Writer } from '../rows/writer.js';

// Where a write cannot return its rows, they are read back by key. So the key must be known before the write, exactly.

/** Gives a new row the parts of its key that a default would make. An autoincrement is reported, so it can wait. */
export async function fillKey(writer: Writer, table: Table, values: Row): Promise<void> {
  for (const column of table.identity.filter(({ name }) => values[name] === undefined)) {
    if (column.defaultFrom === 'now' || column.updatedAt) values[column.name] = new Date();
    else if (column.defaultFrom === 'literal') values[column.name] = literalDefault(column);
    else if (column.defaultSql) {
      const [row] = await writer.session.query(expressionStatement(writer, column, column.defaultSql));
      values[column.name] = decoderFor(column)(row![0]);
    }
  }
}

/** A unique key that all the rows have values for, by which they can be found once inserted. */
export function knownKey({ uniques }: Table, rows: readonly Row[]): Column[] | undefined {
  return uniques.find(({ columns }) => rows.every((row) => columns.every(({ name }) => (row[name] ?? null) !== null)))
    ?.columns;
}

/**
 * Refuses keys that other rows have. The database would too, unless a trigger replaces the key. Then reading back by
 * the key would find the other row, and the rule would be judged on that.
 */
export async function refuseTakenKeys(
  writer: Writer,
  table: Table,
  rows: readonly Row[],
  given: readonly Row[],
  own: readonly Row[] = [],
): Promise<void> {
  const { identity } = table;
  const where = allOf(matching(identity, rows), unless(matching(identity, own)));
  await refuseAny(writer, [{ table, where }], () => new TakenError(table, identity, undefined, given));
}
