import { isDeepStrictEqual } from 'node:util';
import { Decimal } from '@prisma/client/runtime/client';
import type { Column, Row } from '../model/types.js';
import { exactTime, storedTime, timeText } from './times.js';

// Values cross to and from the database as text, in one form for every dialect. That form is also
// what cursors and node ids hold, so it must not change.

type Decoder = (wire: unknown) => unknown;

const decoders = new WeakMap<Column, Decoder>();

/** The function that turns what a dialect selects into the value Prisma Client would give. */
export function decoderFor(column: Column): Decoder {
  let decoder = decoders.get(column);
  if (!decoder) {
    const one = scalarDecoder(column);
    const orNull: Decoder = (wire) => (wire === null ? null : one(wire));
    decoder = column.list
      ? (wire) => (wire !== null ? (JSON.parse(wire as string) as unknown[]).map(orNull) : column.maskOf ? null : [])
      : orNull;
    decoders.set(column, decoder);
  }
  return decoder;
}

function scalarDecoder(column: Column): Decoder {
  switch (column.kind) {
    case 'String':
      return String;
    case 'Int':
      return Number;
    case 'Float':
      if (column.stored?.roundsAsText) return (wire) => floatFromBits(column, String(wire));
      return column.native?.name === 'Float' ? (wire) => shortestSingle(Number(wire)) : Number;
    case 'Boolean':
      return (wire) => wire === true || wire === 't' || wire === 'true' || Number(wire) > 0;
    case 'BigInt':
      return (wire) => BigInt(wire as string);
    case 'Decimal':
      return (wire) => new Decimal(String(wire));
    case 'DateTime':
    case 'Date':
    case 'Time':
      return (wire) => storedTime(column, wire as string);
    case 'Json':
      return (wire) => JSON.parse(wire as string) as unknown;
    case 'Bytes':
      return (wire) => new Uint8Array(Buffer.from((wire as string).replace('\\x', ''), 'hex'));
    case 'Enum':
      return enumDecoder(column);
  }
}

function enumDecoder(column: Column): Decoder {
  const names = new Map(column.enum!.values.map(({ dbName, name }) => [dbName, name]));
  // A value outside the enum is passed on, and fails only the field that shows it.
  return (wire) => names.get(wire as string) ?? wire;
}

/** Takes `x` and the eight bytes of a double, or a number's text. */
function floatFromBits({ native }: Column, text: string): number {
  const value = text.startsWith('x') ? Buffer.from(text.slice(1), 'hex').readDoubleBE() : Number(text);
  return native?.name === 'Real' ? shortestSingle(value) : value;
}

/** The shortest decimal that is the same 32-bit float: 0.15 for 0.15000000596046448. */
function shortestSingle(value: number): number {
  for (let digits = 1; digits < 10; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === Math.fround(value)) return short;
  }
  return value;
}

/** The text form of one value. For a list column, of one element. */
export function toText(column: Column, value: unknown): string | null {
  if (value === null || value === undefined) return null;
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
    const value = row[columns[0]!.name];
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
