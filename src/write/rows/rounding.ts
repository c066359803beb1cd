import { Decimal } from '@prisma/client/runtime/client';
import type { Column, Row, Table } from '../../model/types.js';
import { isSinglePrecision, secondDigits } from '../../read/values.js';
import { decoderFor } from '../../sql/decoders.js';
import type { Writer } from './writer.js';

/** Rounds the unique values in a row as their columns would, so that what is sent is what is stored. */
export function roundKeys(writer: Writer, table: Table, values: Row): void {
  for (const column of table.isBag ? table.identity : table.uniques.flatMap(({ columns }) => columns)) {
    if ((values[column.name] ?? null) !== null) values[column.name] = rounded(writer, column, values[column.name]);
  }
}

/** A value as its column would store it. */
export function rounded({ model, dialect }: Writer, column: Column, value: unknown): unknown {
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
