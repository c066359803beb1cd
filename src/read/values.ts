import { isIP } from 'node:net';
import type { Decimal } from '@prisma/client/runtime/client';
import type { Column, Provider } from '../model/types.js';
import { withArticle } from '../model/wording.js';

const UUID = /^[0-9a-f]{8}(-?[0-9a-f]{4}){3}-?[0-9a-f]{12}$/i;
const INTEGER_BITS: Record<string, number> = { TinyInt: 8, SmallInt: 16, Int2: 16, MediumInt: 24 };

export function integerRange({ kind, native }: Column): [min: bigint, max: bigint] {
  const name = native?.name ?? '';
  if (name === 'Year') return [1901n, 2155n];
  const bits = BigInt(INTEGER_BITS[name.replace('Unsigned', '')] ?? (kind === 'BigInt' ? 64 : 32));
  return name.startsWith('Unsigned') || name === 'Oid'
    ? [0n, 2n ** bits - 1n]
    : [-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n];
}

export function isSinglePrecision({ native }: Column): boolean {
  return ['Real', 'Float4', 'Float'].includes(native?.name ?? '');
}

/** Why the database could not even compare the column with this value, or undefined if it could. */
export function formatProblem(column: Column, value: unknown): string | undefined {
  switch (column.kind) {
    case 'String':
      return textProblem(value as string) ?? nativeTextProblem(column, value as string);
    case 'Json':
      return jsonProblem(value);
    case 'Int':
      return Number.isSafeInteger(value) ? undefined : 'must be an integer';
    case 'BigInt': {
      const [min, max] = integerRange(column);
      return (value as bigint) < min || (value as bigint) > max ? `must be between ${min} and ${max}` : undefined;
    }
    case 'Float':
      return floatProblem(column, value as number);
    case 'Decimal':
      // SQLite keeps a decimal as a float, whose exponent ends at 308.
      return Math.abs((value as Decimal).e) <= 300 ? undefined : 'has too many digits';
    case 'DateTime':
    case 'Date':
    case 'Time': {
      const year = (value as Date).getUTCFullYear();
      return year >= 1 && year <= 9999 ? undefined : 'must be a date in the years 1 to 9999';
    }
    case 'Enum':
      return column.enum!.values.some(({ name }) => name === value)
        ? undefined
        : `must be ${withArticle(column.enum!.typeName)}`;
    default:
      return undefined;
  }
}

function floatProblem(column: Column, value: number): string | undefined {
  const stored = isSinglePrecision(column) ? Math.fround(value) : value;
  if (!Number.isFinite(stored)) return 'is too large for its column';
  return stored === 0 && value !== 0 ? 'is too near to 0 for its column' : undefined;
}

function isNetwork(text: string): boolean {
  const [, address = '', bits = 0] = /^([^/%]*)(?:\/(0|[1-9]\d{0,2}))?$/.exec(text) ?? [];
  const version = isIP(address);
  return version > 0 && Number(bits) <= (version === 4 ? 32 : 128);
}

function textProblem(text: string): string | undefined {
  if (text.includes('\0')) return 'must not contain a NUL character';
  return /\p{Surrogate}/u.test(text) ? 'must be well-formed Unicode' : undefined;
}

function nativeTextProblem({ native }: Column, text: string): string | undefined {
  if (native?.name === 'Uuid' && !UUID.test(text)) return 'must be a UUID';
  if (native?.name === 'Inet' && !isNetwork(text)) return 'must be an IP address';
  return (native?.name === 'Bit' || native?.name === 'VarBit') && /[^01]/.test(text)
    ? 'must be made of 0 and 1'
    : undefined;
}

function jsonProblem(value: unknown): string | undefined {
  if (typeof value === 'string') return textProblem(value);
  if (typeof value !== 'object' || value === null) return undefined;
  for (const [key, item] of Object.entries(value)) {
    const problem = textProblem(key) ?? jsonProblem(item);
    if (problem) return problem;
  }
  return undefined;
}

/** A client's value as the database will give it back, where that is another spelling of the same value. */
export function canonical({ stored, native, list }: Column, value: unknown): unknown {
  // A column of milliseconds cuts the rest off, as Prisma Client does. The database would round it.
  if (value instanceof Date) {
    return stored?.hasMicroseconds || (native && Number(native.args[0] ?? 6) > 3) ? value : new Date(value);
  }
  if (native?.name !== 'Uuid' || list || typeof value !== 'string') return value;
  return value
    .toLowerCase()
    .replaceAll('-', '')
    .replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

const DAY_MS = 86_400_000;
const LAST_INSTANT = Date.parse('9999-12-31T23:59:59.999Z');

/** A time that its column would round up to 24:00, or to the year 10000, is cut instead. */
export function keptInRange({ kind, native }: Column, value: unknown): unknown {
  const step = 10 ** (3 - Number(native?.args[0] ?? 3));
  if (!(value instanceof Date) || step <= 1) return value;
  const cut = Math.floor(value.getTime() / step) * step;
  return (kind === 'Time' ? (cut + step) % DAY_MS === 0 : cut + step > LAST_INSTANT) ? new Date(cut) : value;
}

/** How many digits a time column keeps after the second, if its native type says. */
export function secondDigits({ native }: Column, provider: Provider): number | undefined {
  return native && Number(native.args[0] ?? (provider === 'mysql' ? 0 : 6));
}
