import type { Target } from '../../support/databases.js';
import type { Design } from '../design/design.js';
import type { Sight } from '../rows/sight.js';
import type { Attempt, Outcome, World, Worlds } from '../world/world.js';

/** All that it takes to check the laws on one request. It is plain data, so it can be shrunk and printed. */
export interface Scenario extends Attempt {
  design: Design;
  on: Target;
  seed: number;
  /** The other spelling to compare with, as names of `RESPELLINGS`. */
  respellings: string[];
  /** The other database to compare with. */
  alsoOn?: Target;
  /** Checks only the route of this name. Left out, a few are drawn. */
  route?: string;
}

/** A scenario that has been run once. */
export interface Trial {
  scenario: Scenario;
  world: World;
  worlds: Worlds;
  outcome: Outcome;
  /** The caller's sight before the request. */
  sight: Sight;
  /** Counts a comparison that was made, so that a law which never gets to compare shows. */
  count(what: string): void;
}

export interface Breach {
  /** The sort of fault, in words that stay the same while its scenario shrinks. */
  kind: string;
  detail?: string;
  /** What the second run had that the first had not. */
  second?: Partial<Scenario>;
}

export type Law = (trial: Trial) => Promise<Breach | undefined>;

export const resultText = ({ code, message, cause }: Outcome) => (code ? `${code}: ${cause ?? message}` : 'success');

/** For two runs that should end alike, and did not. */
export const endedApart = (first: Outcome, second: Outcome) => ({
  kind: `${first.code ?? 'success'} against ${second.code ?? 'success'}`,
  detail: `first: ${resultText(first)}\nsecond: ${resultText(second)}`,
});

/** Whether both runs failed, and neither by a fault of the server's. */
export const areBothRefused = (first: Outcome, second: Outcome) =>
  [first, second].every(({ code }) => !!code && code !== 'INTERNAL_SERVER_ERROR');

/** Whether both runs failed, and one of them because of a column that a new row lacks or cannot have. */
export const hasBadColumnToo = (first: Outcome, second: Outcome) =>
  areBothRefused(first, second) &&
  [first, second].some(({ message }) => /^A new .* needs |would need two/.test(message ?? ''));
