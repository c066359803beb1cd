import { Decimal } from '@prisma/client/runtime/client';
import { annotation } from '../../model/annotations.js';
import { ApiError, type FieldRule } from '../../model/errors.js';
import type { Column } from '../../model/types.js';
import { counted } from '../../model/wording.js';
import { formatProblem, integerRange } from '../../read/values.js';
import { isOutsideCharset } from '../../sql/charsets.js';

const patterns = new WeakMap<Column, RegExp>();

/** Why a value may not be stored. The value itself is never repeated. */
export interface ValueProblem {
  rule: FieldRule;
  /** Follows the value's name, as in "must be at most 4". */
  text: string;
  /** Set if the column's real type refuses it, which a migration can change. */
  dependsOnCatalogue?: boolean;
}

/** For a value, or an element of a list. */
export function storageProblem(column: Column, value: unknown): ValueProblem | undefined {
  const malformed = malformedProblem(column, value);
  if (malformed) return malformed;
  const unfit = charsetProblem(column, value) ?? typeProblem(column, value);
  return unfit ? { ...unfit, dependsOnCatalogue: true } : annotationProblem(column, value);
}

/** Why the database could not even compare the column with a value. */
export function malformedProblem(column: Column, value: unknown): ValueProblem | undefined {
  const isNumber = ['BigInt', 'Float', 'Decimal'].includes(column.kind);
  return problem(isNumber ? 'range' : 'format', formatProblem(column, value));
}

function problem(rule: FieldRule, text: string | false | undefined): ValueProblem | undefined {
  return text ? { rule, text } : undefined;
}

/** A value is too large for its column, or foreign to it, as the column was when the catalogue was read. */
export class DoesNotFitError extends ApiError {
  constructor(message: string) {
    super('BAD_USER_INPUT', message);
  }
}

function lengthOf(value: unknown): number {
  return typeof value === 'string' ? [...value].length : (value as Uint8Array).length;
}

export function charsetProblem(column: Column, value: unknown): ValueProblem | undefined {
  if (!isOutsideCharset(column, value)) return undefined;
  return problem('format', `has a character that its column's character set, ${column.stored?.charset}, cannot hold`);
}

function typeProblem(column: Column, value: unknown): ValueProblem | undefined {
  const { kind, native, stored } = column;
  const [size, scale = 0] = native?.args.map(Number) ?? [];
  if (kind === 'Int') {
    const [min, max] = integerRange(column);
    const isZeroYear = native?.name === 'Year' && value === 0;
    const fits = isZeroYear || ((value as number) >= min && (value as number) <= max);
    return problem('range', !fits && `must be between ${min} and ${max}`);
  }
  if (kind === 'Decimal' && size) {
    const isTooLarge = (value as Decimal)
      .abs()
      .toDecimalPlaces(scale)
      .gte(`1e${size - scale}`);
    return problem('range', isTooLarge && `must have at most ${counted(size - scale, 'digit')} before the point`);
  }
  if (kind !== 'String' && kind !== 'Bytes') return undefined;
  const longest = kind === 'String' ? (size ?? stored?.longest) : undefined;
  if (longest && lengthOf(value) > longest) {
    return problem('length', `must have at most ${counted(longest, 'character')}`);
  }
  return (
    problem('length', sizeProblem(column, value as string | Uint8Array)) ??
    problem('format', memberProblem(column, value as string))
  );
}

/** Without a strict `sql_mode`, MySQL would cut the value. */
function sizeProblem({ stored }: Column, value: string | Uint8Array): string | undefined {
  const isCounted = typeof value !== 'string' || stored?.charset?.startsWith('utf8');
  const most = isCounted ? stored?.mostBytes : undefined;
  return most && Buffer.byteLength(value) > most ? `must have at most ${counted(most, 'byte')}` : undefined;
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

function annotationProblem(column: Column, value: unknown): ValueProblem | undefined {
  const unit = column.kind === 'Bytes' ? 'byte' : 'character';
  for (const [bound, limit] of annotation(column, 'length')?.named ?? []) {
    const excess = lengthOf(value) - Number(limit);
    if (bound === 'min' ? excess < 0 : excess > 0) {
      return problem('length', `must have at ${bound === 'min' ? 'least' : 'most'} ${counted(limit, unit)}`);
    }
  }
  for (const [bound, limit] of annotation(column, 'range')?.named ?? []) {
    const number = new Decimal(String(value));
    if (bound === 'min' ? number.lt(limit) : number.gt(limit)) {
      return problem('range', `must be at ${bound === 'min' ? 'least' : 'most'} ${limit}`);
    }
  }
  const source = annotation(column, 'pattern')?.args[0];
  if (source === undefined) return undefined;
  if (!patterns.has(column)) patterns.set(column, new RegExp(source, 'u'));
  return problem('pattern', !patterns.get(column)!.test(value as string) && `must match ${source}`);
}
