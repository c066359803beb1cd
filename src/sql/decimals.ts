import { Decimal } from '@prisma/client/runtime/client';
import type { Column } from '../model/types.js';
import { StrayValue } from './stray-value.js';

// MySQL's decimals have 65 digits, of which at most 30 follow the point. A cast to one rounds and clamps silently.

const DIGITS = 65;
const USUAL_SCALE = 30;

function wholeDigits(value: unknown): number {
  if (value instanceof StrayValue) return 0;
  const { e: exponent } = new Decimal(String(value ?? 0));
  return Number.isFinite(exponent) ? Math.max(0, exponent + 1) : 0;
}

/** The most digits after the point that a cast can keep, while it keeps all those before the point of these values. */
function scaleFor({ native }: Column, values: readonly unknown[]): number {
  const room = values.reduce<number>((least, value) => Math.min(least, DIGITS - wholeDigits(value)), DIGITS);
  return Math.min(room, Math.max(USUAL_SCALE, Number(native?.args[1] ?? 0)));
}

export function decimalType(column: Column, values: readonly unknown[]): string {
  return `DECIMAL(${DIGITS},${Math.max(0, scaleFor(column, values))})`;
}

/** Whether a cast for MySQL would change a number. The column's own size is not asked, since a migration may widen it. */
export function isOutsideDecimal(column: Column, value: unknown): boolean {
  if (!column.stored?.hasFixedDigits || !Decimal.isDecimal(value)) return false;
  return value.decimalPlaces() > scaleFor(column, [value]);
}

/** Whether a number is so large that a cast which keeps it would round the smaller ones in the same list. */
export function needsOwnCast(column: Column, value: unknown): boolean {
  return !!column.stored?.hasFixedDigits && scaleFor(column, [value]) < scaleFor(column, []);
}

/** The nearest number on one side of a value that a cast keeps as it is. Undefined if the value is too large for any. */
export function nearestDecimal(column: Column, value: Decimal, side: 'below' | 'above'): Decimal | undefined {
  const scale = scaleFor(column, [value]);
  const nearest = value.toDecimalPlaces(
    Math.max(0, scale),
    side === 'below' ? Decimal.ROUND_FLOOR : Decimal.ROUND_CEIL,
  );
  return wholeDigits(nearest) > DIGITS ? undefined : nearest;
}
