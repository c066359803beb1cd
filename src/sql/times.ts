import type { Column } from '../model/types.js';

// A Date holds milliseconds in the years 0 to 9999. What a database holds beyond that rides along with the Date here.

/** The digits of a time's second after the third, without trailing zeros. */
const extraDigits = new WeakMap<Date, string>();

/** A stored time that no Date can hold. Its Date is an invalid one. */
const oddTimes = new WeakMap<Date, { text: string; column: Column }>();

const ODD =
  /^(-?infinity|[\d :.-]+ BC|\d{5,}-[\d :.-]+|(0000-\d\d-\d\d|\d{4}-00-\d\d|\d{4}-\d\d-00)[\d :.]*|(-\d+|\d{3}|2[4-9]|[3-9]\d):\d\d:[\d.]+)$/;

/** A Date for a time in ISO 8601, which keeps its microseconds. */
export function exactTime(iso: string): Date {
  const date = new Date(iso);
  const extra = /\.\d{3}(\d{1,3})/.exec(iso)?.[1]!.replace(/0+$/, '');
  if (extra) extraDigits.set(date, extra);
  return date;
}

/** A Date for the text that a dialect selects. */
export function storedTime(column: Column, selected: string): Date {
  const { kind } = column;
  // A migration may have given the column a time zone since its type was read.
  const text = selected.endsWith('+00') ? selected.slice(0, -3) : selected;
  if (!ODD.test(text)) {
    return exactTime(
      `${kind === 'Time' ? '1970-01-01T' : ''}${text.replace(' ', 'T')}${kind === 'Date' ? 'T00:00:00' : ''}Z`,
    );
  }
  const date = new Date(NaN);
  oddTimes.set(date, { text, column });
  return date;
}

export function isExactTime(value: unknown): boolean {
  return value instanceof Date && (extraDigits.has(value) || oddTimes.has(value));
}

export function oddTime(value: unknown): { text: string; column: Column } | undefined {
  return value instanceof Date ? oddTimes.get(value) : undefined;
}

/** With three digits after the second, or six if it has microseconds. */
export function isoText(date: Date): string {
  const extra = extraDigits.get(date);
  return extra ? date.toISOString().replace('Z', `${extra.padEnd(3, '0')}Z`) : date.toISOString();
}

/** The form that databases take, and that cursors and node ids hold. */
export function timeText({ kind }: Column, date: Date): string {
  const odd = oddTimes.get(date);
  if (odd) return odd.text;
  const iso = date.toISOString();
  if (kind === 'Date') return iso.slice(0, 10);
  return (kind === 'Time' ? '' : `${iso.slice(0, 10)} `) + iso.slice(11, 23) + (extraDigits.get(date) ?? '');
}
