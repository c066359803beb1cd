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

/** Undefined unless the texts are exactly what `encodeToken` writes for such columns. */
export function parseValues(columns: readonly Column[], texts: readonly (string | null)[]): unknown[] | undefined {
  if (texts.length !== columns.length) return undefined;
  // Any other form of a boolean would be taken as a sign that its column holds such forms.
  if (columns.some(({ kind }, i) => kind === 'Boolean' && !/^[01]$/.test(texts[i] ?? '0'))) return undefined;
  try {
    const values = columns.map((column, i) => decoderFor(column)(texts[i]?.replace(STRAY, '') ?? null));
    const fits = (column: Column, i: number): boolean =>
      values[i] === null || (canBeStored(column, values[i]) && textOf(column, values[i]) === texts[i]);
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

/** The cursor of a row with an unusual value must still work. */
function canBeStored(column: Column, value: unknown): boolean {
  return isUnusual(column, value) || !formatProblem(column, value);
}
