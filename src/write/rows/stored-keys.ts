import { Decimal } from '@prisma/client/runtime/client';
import { allOf, unless } from '../../filter/filter.js';
import { matching } from '../../filter/related-rows.js';
import { ApiError } from '../../model/errors.js';
import type { Column, Row, Table } from '../../model/types.js';
import { countRows } from '../../read/rows.js';
import { isSinglePrecision, secondDigits } from '../../read/values.js';
import { decoderFor } from '../../sql/codec.js';
import { expressionStatement } from '../../sql/statements/select.js';
import type { Writer } from '../writer.js';
import { literalDefault } from './defaults.js';

// Where a write cannot return its rows, they are read back by key. So the key must be known before the write, exactly.

/** Rounds the unique values in a row as their columns would, so that what is sent is what is stored. */
export function roundKeys(writer: Writer, table: Table, values: Row): void {
  for (const column of table.uniques.flatMap(({ columns }) => columns)) {
    if ((values[column.name] ?? null) !== null) values[column.name] = rounded(writer, column, values[column.name]);
  }
}

function rounded({ model, dialect }: Writer, column: Column, value: unknown): unknown {
  if (value instanceof Date && column.kind !== 'Date') {
    const digits = secondDigits(column, model.provider) ?? 3;
    const step = 10 ** (3 - digits);
    return digits >= 3 ? value : new Date((dialect.cutsTimes ? Math.floor : Math.round)(value.getTime() / step) * step);
  }
  if (Decimal.isDecimal(value) && column.native?.name === 'Decimal' && column.native.args.length > 0) {
    return value.toDecimalPlaces(Number(column.native.args[1] ?? 0));
  }
  return typeof value === 'number' && isSinglePrecision(column) ? decoderFor(column)(Math.fround(value)) : value;
}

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
  own: readonly Row[] = [],
): Promise<void> {
  const { identity, names } = table;
  const [taken] = await countRows(writer, [
    { table, where: allOf(matching(identity, rows), unless(matching(identity, own))) },
  ]);
  if (!taken) return;
  const fields = identity.map(({ fieldName }) => fieldName).join(' and ');
  throw new ApiError('CONFLICT', `Another ${names.type} already has this ${fields}. Give a different one.`);
}
