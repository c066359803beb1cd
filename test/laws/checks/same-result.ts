import { isDeepStrictEqual } from 'node:util';
import type { Design } from '../design/design.js';
import { comparable, differenceOf } from '../rows/changes.js';
import type { Outcome } from '../world/world.js';
import { type Breach, endedApart } from './law.js';

export const bothOf = (first: unknown, second: unknown) =>
  `first: ${JSON.stringify(first)}\nsecond: ${JSON.stringify(second)}`;

/** How two runs differ in their code, their tables or their answer. */
export function differenceIn(design: Design, first: Outcome, second: Outcome): Breach | undefined {
  if (first.code !== second.code) return endedApart(first, second);
  const tables = differenceOf(comparable(design, first.rows), comparable(design, second.rows));
  if (tables) return { kind: 'other tables', detail: tables };
  return first.code || isDeepStrictEqual(first.data, second.data)
    ? undefined
    : { kind: 'another answer', detail: bothOf(first.data, second.data) };
}
