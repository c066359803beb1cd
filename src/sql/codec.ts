import { isDeepStrictEqual } from 'node:util';
import { Decimal } from '@prisma/client/runtime/client';
import type { Column, Row } from '../model/types.js';
import { StrayValue } from './stray-value.js';
import { exactTime, timeText } from './times.js';

// Values cross to and from the database as text, in one form for every dialect. That form is also
// what cursors and node ids hold, so it must not change.

/** The text form of one value. For a list column, of one element. */
export function toText(column: Column, value: unknown): string | null {
  if (value === null || value === undefined) return null;
  if (value instanceof StrayValue) return value.text;
  switch (column.kind) {
    case 'Boolean':
      return value ? '1' : '0';
    case 'Decimal':
      return new Decimal(String(value)).toFixed();
    case 'DateTime':
    case 'Date':
    case 'Time':
      return timeText(column, value instanceof Date ? value : exactTime(value as string));
    case 'Json':
      return JSON.stringify(value);
    case 'Bytes':
      return Buffer.from(value as Uint8Array).toString('hex');
    case 'Enum':
      return column.enum!.values.find(({ name }) => name === value)?.dbName ?? String(value);
    default:
      return String(value);
  }
}

export function valuesOf(columns: readonly Column[], row: Row): unknown[] {
  return columns.map((column) => row[column.name]);
}

/** A value for use as a Map key: it is the same for two rows exactly when they agree on the columns. */
export function fingerprint(columns: readonly Column[], row: Row): unknown {
  if (columns.length === 1) {
    const value = row[columns[0]!.name] ?? null;
    if (typeof value !== 'object') return value;
  }
  return JSON.stringify(columns.map((column) => toText(column, row[column.name])));
}

export function equalValues(column: Column, given: unknown, stored: unknown): boolean {
  if (column.kind === 'Json') return isDeepStrictEqual(given, stored);
  const text = (value: unknown): unknown =>
    column.list ? JSON.stringify((value as unknown[]).map((item) => toText(column, item))) : toText(column, value);
  return text(given) === text(stored);
}
