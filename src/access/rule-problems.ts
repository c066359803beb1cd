import { isPlainObject } from '../filter/prisma-where.js';
import { asSentence } from '../model/wording.js';

// How a rule's answer is refused.

/** Where in a rule's answer a part stands. */
export interface PlaceInRule {
  path: string;
  /** Whether some negation stands above it. */
  negated: boolean;
}

/** The answer holds `undefined`, which Prisma would ignore. That is how a caller with no tenant looks, so it is no fault. */
export class HoldsUndefined extends Error {
  constructor(readonly at: PlaceInRule) {
    super(`${at.path} is undefined.`);
  }
}

export function refuseAnswer({ path }: PlaceInRule, problem: string): never {
  throw new Error(`${path} ${asSentence(problem)} The rule therefore allows nothing.`);
}

export function step({ path, negated }: PlaceInRule, name: string | number, negates = false): PlaceInRule {
  return { path: `${path}.${name}`, negated: negated || negates };
}

export function expected(at: PlaceInRule, what: string, value: unknown): never {
  if (value === undefined) throw new HoldsUndefined(at);
  if (value instanceof Promise) {
    value.catch(() => undefined);
    refuseAnswer(at, 'is a promise. Rules are synchronous: load what they need in context');
  }
  if (typeof value === 'object' && value !== null && 'modelName' in value && !isPlainObject(value)) {
    refuseAnswer(at, 'is a field reference, which rules do not support');
  }
  return refuseAnswer(
    at,
    `must be ${what}, not ${value === null ? 'null' : Array.isArray(value) ? 'a list' : `this ${typeof value}`}`,
  );
}

export function entriesOf(value: unknown, at: PlaceInRule, what: string): [string, unknown][] {
  return isPlainObject(value) ? Object.entries(value) : expected(at, what, value);
}
