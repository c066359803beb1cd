import { isDeepStrictEqual } from 'node:util';
import type { Law } from './law.js';
import { bothOf, differenceIn } from './same-result.js';

/** The design was drawn without the things in which these two databases are documented to differ. */
export const databasesAgree: Law = async ({ scenario, worlds, outcome, count }) => {
  const { design, alsoOn } = scenario;
  if (!alsoOn) return undefined;
  const other = (await (await worlds.of(design, alsoOn)).run(scenario))!;
  count('databases');
  const events = isDeepStrictEqual(outcome.events, other.events)
    ? undefined
    : { kind: 'other events', detail: bothOf(outcome.events, other.events) };
  const breach = differenceIn(design, outcome, other) ?? events;
  return breach && { ...breach, second: { on: alsoOn } };
};
