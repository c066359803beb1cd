import { Decimal } from '@prisma/client/runtime/client';
import type { Column, StoredAs } from '../model/types.js';
import { unreadableObject } from './large-object-content.js';
import { StrayValue } from './stray-value.js';
import { storedTime } from './times.js';

type Decoder = (wire: unknown) => unknown;

const decoders = new WeakMap<Column, Decoder>();

/** The function that turns what a dialect selects into the value Prisma Client would give. */
export function decoderFor(column: Column): Decoder {
  let decoder = decoders.get(column);
  if (!decoder) {
    const plain = scalarDecoder(column);
    const isObject = column.maskOf?.mapping?.kind === 'largeObject';
    const one: Decoder = isObject ? (wire) => unreadableObject(column, wire) ?? plain(wire) : plain;
    const orNull: Decoder = (wire) => (wire === null ? null : one(wire));
    decoder = column.list ? listDecoder(column, orNull) : orNull;
    decoders.set(column, decoder);
  }
  return decoder;
}

function listDecoder(column: Column, decodeItem: Decoder): Decoder {
  return (wire) => {
    if (wire === null) return column.maskOf ? null : [];
    const items = JSON.parse(wire as string) as unknown[];
    // PostgreSQL lets any array have more dimensions.
    return Array.isArray(items[0]) ? [new StrayValue(column, wire as string)] : items.map(decodeItem);
  };
}

/** In lower case: the words for true that a column of text may have. Any number but 0 is true too. */
export const TRUE_WORDS: readonly string[] = ['t', 'true', 'y', 'yes'];

export function markStored(column: Column, facts: StoredAs): void {
  for (const own of [column, column.masked ?? column.maskOf ?? column]) own.stored = { ...own.stored, ...facts };
}

export function markLoose(column: Column): void {
  markStored(column, { isLoose: true });
}

/** In a primary key, 1 and 2 are two rows, so they cannot both be true. */
export function tellsRowsApart(column: Column): boolean {
  return column.kind === 'Boolean' && !column.table.isBag && column.table.identity.includes(column.maskOf ?? column);
}

function booleanDecoder(column: Column): Decoder {
  return (wire) => {
    if (typeof wire === 'boolean') return wire;
    const text = String(wire);
    if (text === '0' || text === '1') return text === '1';
    // This is how PostgreSQL writes a boolean, which has no other form there.
    if (!column.stored?.mayBeLoose && (text === 't' || text === 'f')) return text === 't';
    if (tellsRowsApart(column)) return new StrayValue(column, text);
    // The column has other forms than 0 and 1, so filters and orders allow for them from now on.
    if (!column.stored?.isLoose) markLoose(column);
    return TRUE_WORDS.includes(text.toLowerCase()) || !!parseFloat(text);
  };
}

const NUMBER = /^[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|Infinity|NaN)$/i;

/** SQLite keeps any value in any column, and elsewhere a column may be wider than the schema says. */
function orStray(column: Column, fits: (wire: unknown) => boolean, decode: Decoder): Decoder {
  return (wire) => (fits(wire) ? decode(wire) : new StrayValue(column, String(wire)));
}

const isNumber = (wire: unknown): boolean => typeof wire === 'number' || NUMBER.test(String(wire));

function floatDecoder(column: Column): Decoder {
  const decode = orStray(column, isNumber, (wire) =>
    column.native?.name === 'Float' ? shortestSingle(Number(wire)) : Number(wire),
  );
  return (wire) => (column.stored?.roundsAsText ? floatFromBits(column, String(wire)) : decode(wire));
}

function jsonDecoder(column: Column): Decoder {
  return (wire) => {
    try {
      return JSON.parse(wire as string) as unknown;
    } catch {
      return new StrayValue(column, String(wire));
    }
  };
}

function scalarDecoder(column: Column): Decoder {
  switch (column.kind) {
    case 'String':
      return String;
    case 'Int':
      return orStray(column, (wire) => wire !== '' && Number.isSafeInteger(Number(wire)), Number);
    case 'Float':
      return floatDecoder(column);
    case 'Boolean':
      return booleanDecoder(column);
    case 'BigInt':
      return orStray(
        column,
        (wire) => /^-?\d+$/.test(String(wire)),
        (wire) => BigInt(wire as string),
      );
    case 'Decimal':
      return orStray(column, isNumber, (wire) => new Decimal(String(wire)));
    case 'DateTime':
    case 'Date':
    case 'Time':
      return (wire) => storedTime(column, wire as string);
    case 'Json':
      return jsonDecoder(column);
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
