import { readRoutesAgree } from './checks/computed.js';
import { databasesAgree } from './checks/databases-agree.js';
import { whatIsHiddenMakesNoDifference } from './checks/hidden.js';
import type { Breach, Law, Scenario, Trial } from './checks/law.js';
import { ownRoutesAgree } from './checks/own-code.js';
import { routesAgree } from './checks/routes-agree.js';
import { tablesStaySound } from './checks/sound/index.js';
import { spellingMakesNoDifference } from './checks/spelling.js';
import { Sight } from './rows/sight.js';
import type { Worlds } from './world/world.js';

export const LAWS = {
  'The tables stay sound, and the payload is true': tablesStaySound,
  'What is hidden makes no difference': whatIsHiddenMakesNoDifference,
  'Routes agree': async (trial) =>
    (await routesAgree(trial)) ?? (await readRoutesAgree(trial)) ?? ownRoutesAgree(trial),
  'Spelling makes no difference': spellingMakesNoDifference,
  'Databases agree': databasesAgree,
} satisfies Record<string, Law>;

export type LawName = keyof typeof LAWS;

export interface Fault extends Breach {
  law: LawName;
  scenario: Scenario;
}

/** Runs a scenario's request. Undefined if its schema cannot express that. */
export async function begin(
  worlds: Worlds,
  scenario: Scenario,
  count: Trial['count'] = () => {},
): Promise<Trial | undefined> {
  const world = await worlds.of(scenario.design, scenario.on);
  const outcome = await world.run(scenario);
  return (
    outcome && {
      scenario,
      world,
      worlds,
      outcome,
      count,
      sight: new Sight(world.design, scenario.rows, scenario.caller),
    }
  );
}

export async function faultIn(trial: Trial, law: LawName): Promise<Fault | undefined> {
  const breach = await LAWS[law](trial);
  return breach && { ...breach, law, scenario: trial.scenario };
}
