import { Decimal } from '@prisma/client/runtime/client';
import { annotation } from '../../model/annotations.js';
import { ApiError, badInput } from '../../model/errors.js';
import type { Column } from '../../model/types.js';
import { formatProblem, integerRange } from '../../read/values.js';
import { isOutsideCharset } from '../../sql/charsets.js';

const patterns = new WeakMap<Column, RegExp>();

/** Why a value, or an element of a list, may not be stored in the column. The value itself is never repeated. */
export function storageProblem(column: Column, value: unknown): string | undefined {
  return formatProblem(column, value) ?? typeProblem(column, value) ?? annotationProblem(column, value);
}

/** A value is too large for its column, or foreign to it, as the column was when the catalogue was read. */
export class DoesNotFitError extends ApiError {
  constructor(message: string) {
    super('BAD_USER_INPUT', message);
  }
}

/** Refuses a client's value that the column cannot store. */
export function requireStorable(column: Column, value: unknown, path: string): void {
  const problem = storageProblem(column, value);
  if (!problem) return;
  const isOfType = !formatProblem(column, value) && typeProblem(column, value);
  throw isOfType ? new DoesNotFitError(`${path} ${problem}.`) : badInput(`${path} ${problem}.`);
}

function lengthOf(value: unknown): number {
  return typeof value === 'string' ? [...value].length : (value as Uint8Array).length;
}

export function charsetProblem(column: Column, value: unknown): string | undefined {
  if (!isOutsideCharset(column, value)) return undefined;
  return `has a character that its column's ${column.stored?.charset} cannot hold`;
}

function typeProblem(column: Column, value: unknown): string | undefined {
  const { kind, native, stored } = column;
  const [size, scale = 0] = native?.args.map(Number) ?? [];
  if (isOutsideCharset(column, value)) return charsetProblem(column, value);
  if (kind === 'Int') {
    const [min, max] = integerRange(column);
    const isZeroYear = native?.name === 'Year' && value === 0;
    const fits = isZeroYear || ((value as number) >= min && (value as number) <= max);
    return fits ? undefined : `must be between ${min} and ${max}`;
  }
  if (kind === 'Decimal' && size) {
    const rounded = (value as Decimal).abs().toDecimalPlaces(scale);
    return rounded.gte(`1e${size - scale}`) ? `must have at most ${size - scale} digits before the point` : undefined;
  }
  if (kind !== 'String' && kind !== 'Bytes') return undefined;
  const longest = kind === 'String' ? (size ?? stored?.longest) : undefined;
  if (longest && lengthOf(value) > longest) return `must have at most ${longest} characters`;
  return sizeProblem(column, value as string | Uint8Array) ?? memberProblem(column, value as string);
}

/** Without a strict `sql_mode`, MySQL would cut the value. */
function sizeProblem({ stored }: Column, value: string | Uint8Array): string | undefined {
  const isCounted = typeof value !== 'string' || stored?.charset?.startsWith('utf8');
  const isTooLong = isCounted && stored?.mostBytes && Buffer.byteLength(value) > stored.mostBytes;
  return isTooLong ? `must have at most ${stored.mostBytes} bytes` : undefined;
}

/** MySQL would take digits as a member's place in the type. */
function memberProblem({ stored }: Column, value: string): string | undefined {
  const { values = [], takesMany } = stored?.members ?? {};
  // The catalogue shows a character of four bytes as a question mark.
  if (values.length === 0 || values.some((member) => member.includes('?'))) return undefined;
  const given = takesMany ? value.split(',').filter(() => value !== '') : [value];
  const isMember = (text: string): boolean =>
    values.some((member) => member.localeCompare(text.trimEnd(), 'en', { sensitivity: 'base' }) === 0);
  const list = values.map((member) => JSON.stringify(member)).join(', ');
  return given.every(isMember)
    ? undefined
    : `must be ${takesMany ? `any of ${list}, with commas between` : `one of ${list}`}`;
}

function annotationProblem(column: Column, value: unknown): string | undefined {
  const unit = column.kind === 'Bytes' ? 'bytes' : 'characters';
  for (const [bound, limit] of annotation(column, 'length')?.named ?? []) {
    const excess = lengthOf(value) - Number(limit);
    if (bound === 'min' ? excess < 0 : excess > 0) {
      return `must have at ${bound === 'min' ? 'least' : 'most'} ${limit} ${unit}`;
    }
  }
  for (const [bound, limit] of annotation(column, 'range')?.named ?? []) {
    const number = new Decimal(String(value));
    if (bound === 'min' ? number.lt(limit) : number.gt(limit)) {
      return `must be at ${bound === 'min' ? 'least' : 'most'} ${limit}`;
    }
  }
  const source = annotation(column, 'pattern')?.args[0];
  if (source === undefined) return undefined;
  if (!patterns.has(column)) patterns.set(column, new RegExp(source, 'u'));
  return patterns.get(column)!.test(value as string) ? undefined : `must match ${source}`;
}
