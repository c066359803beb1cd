import type { Column } from '../model/types.js';
import { toText } from '../sql/codec.js';
import { decoderFor } from '../sql/decoders.js';
import { StrayValue } from '../sql/stray-value.js';
import { oddTime } from '../sql/times.js';
import { formatProblem } from './values.js';

// A token is base64url of a JSON list: a label, then each value in its text form.

/** Goes before the text of a stray value. No other text that a token is read with has this character. */
const STRAY = '\0';

export function encodeToken(label: string, columns: readonly Column[], values: readonly unknown[]): string {
  const texts = columns.map((column, i) => textOf(column, values[i]));
  return Buffer.from(JSON.stringify([label, ...texts])).toString('base64url');
}

function textOf(column: Column, value: unknown): string | null {
  return value instanceof StrayValue ? STRAY + value.text : toText(column, value);
}

/** Undefined if the text is not a token. */
export function splitToken(token: string): { label: string; texts: (string | null)[] } | undefined {
  try {
    const bytes = Buffer.from(token, 'base64url');
    const [label, ...texts] = JSON.parse(bytes.toString()) as unknown[];
    const sound = typeof label === 'string' && texts.every((text) => text === null || typeof text === 'string');
    return sound && bytes.toString('base64url') === token ? { label, texts } : undefined;
  } catch {
    return undefined;
  }
}

/** Whether a text may be decoded. An exponent could stand for a billion digits, and a boolean's form marks its column. */
function isPlain({ kind }: Column, text: string | null): boolean {
  if (text === null || (kind === 'Decimal' && text.startsWith(STRAY))) return true;
  return kind === 'Boolean' ? text === '0' || text === '1' : kind !== 'Decimal' || !/e/i.test(text);
}

/** Undefined unless the texts are exactly what `encodeToken` writes, for values that `mayBeUnusual` or a client could give. */
export function parseValues(
  columns: readonly Column[],
  texts: readonly (string | null)[],
  mayBeUnusual: (column: Column, value: unknown) => boolean,
): unknown[] | undefined {
  if (texts.length !== columns.length || !columns.every((column, i) => isPlain(column, texts[i] ?? null))) {
    return undefined;
  }
  try {
    const values = columns.map((column, i) => decoderFor(column)(texts[i]?.replace(STRAY, '') ?? null));
    const fits = (column: Column, i: number): boolean => {
      const value = values[i];
      if (value === null) return true;
      const canBeStored = isUnusual(column, value) ? mayBeUnusual(column, value) : !formatProblem(column, value);
      return (
        canBeStored &&
        value instanceof StrayValue === !!texts[i]?.startsWith(STRAY) &&
        textOf(column, value) === texts[i]
      );
    };
    return columns.every(fits) ? values : undefined;
  } catch {
    return undefined;
  }
}

/** Whether a row may hold the value though no client could give it. Only the database can tell. */
export function isUnusual(column: Column, value: unknown): boolean {
  if (oddTime(value) || value instanceof StrayValue) return true;
  return ['Float', 'Decimal', 'Enum'].includes(column.kind) && !!formatProblem(column, value);
}
