import { providerOf, type Target } from '../support/databases.js';
import { runCleanups } from '../support/files.js';
import type { Scenario } from './checks/law.js';
import { drawComputed } from './design/computed.js';
import type { Caller, Rows } from './design/design.js';
import { drawDesign } from './design/draw-design.js';
import { drawOwnCode } from './design/draw-own-code.js';
import { RESPELLINGS } from './design/respell.js';
import { diceFor } from './dice.js';
import { followUp, RequestDrawer } from './requests/draw-request.js';
import type { Request } from './requests/request.js';
import { changesBetween } from './rows/changes.js';
import { drawRows } from './rows/draw-rows.js';
import { Sight } from './rows/sight.js';
import { begin, type Fault, faultIn, type LawName, LAWS } from './trial.js';
import { Worlds } from './world/world.js';

/** Requests follow each other on the same rows for this long. Then new rows are drawn, before the tables run empty. */
const STEPS_ON_ONE_DRAW = 8;

export interface Exploration {
  seed: number;
  on: Target;
  alsoOn?: Target;
  steps: number;
}

/** How often things happened, such as `mutations`, `changes` or `route: nested`. */
export class Tally extends Map<string, number> {
  count = (what: string) => void this.set(what, this.of(what) + 1);
  of = (what: string) => this.get(what) ?? 0;
}

/** Requests that fail or do nothing test little, so at least this share of the mutations must change a row. */
export const LEAST_SHARE = 0.4;
export const shareOfChanges = (tally: Tally) => tally.of('changed a row') / tally.of('mutation');

/** Each database takes its turn alone, and beside each of the others. */
export function turnOf(seed: number, databases: readonly Target[]) {
  const on = databases[seed % databases.length];
  const other = databases[Math.floor(seed / databases.length) % (databases.length + 2)];
  return { seed, on, alsoOn: other === on ? undefined : other };
}

export function designFor({ seed, on, alsoOn = on }: Omit<Exploration, 'steps'>) {
  const design = drawDesign(diceFor(seed, 'design'), [providerOf(on), providerOf(alsoOn)]);
  const dice = diceFor(seed, 'indexes');
  if (dice.chance(60)) design.indexSeed = seed;
  if (dice.chance(30)) design.config.limits = { ...design.config.limits, keysReadAhead: 2 };
  drawOwnCode(diceFor(seed, 'own code'), design);
  drawComputed(diceFor(seed, 'computed'), design);
  return design;
}

/** Draws a design and requests to it, and gives the first fault of each kind that the laws find. */
export async function explore(exploration: Exploration, tally = new Tally()): Promise<Fault[]> {
  const { seed, on, alsoOn, steps } = exploration;
  const design = designFor(exploration);
  const respellings = diceFor(seed, 'spelling').some(Object.keys(RESPELLINGS), 2, 4);
  const worlds = new Worlds();
  const faults = new Map<string, Fault>();
  try {
    const { served } = await worlds.of(design, on);
    let rows: Rows = {};
    let next: Request | undefined;
    let caller: Caller = { org: 1, me: 1 };
    let isBroken = false;
    for (let step = 0; step < steps; step++) {
      const dice = diceFor(seed, step);
      if (step % STEPS_ON_ONE_DRAW === 0 || isBroken) rows = drawRows(dice, design);
      if (!next) caller = { org: dice.chance(90) ? 1 : 2, me: dice.pick([1, 1, 2]) };
      const drawer = new RequestDrawer(dice, served, new Sight(design, rows, caller));
      const request = next ?? (dice.chance(15) ? undefined : drawer.mutation()) ?? drawer.query();
      next = undefined;
      if (!request) continue;
      const watched = request.operation === 'mutation' && dice.chance(60) && drawer.subscription(request);
      const watch = watched
        ? { request: watched, caller: dice.chance(70) ? caller : { org: 3 - caller.org, me: 2 } }
        : undefined;
      const scenario: Scenario = { design, on, alsoOn, seed, respellings, step, rows, caller, request, watch };
      const trial = await begin(worlds, scenario, tally.count);
      if (!trial) throw new Error(`A drawn request does not fit its schema: ${JSON.stringify(request)}`);

      const { outcome } = trial;
      tally.count(request.operation);
      if (changesBetween(design, rows, outcome.rows).length > 0) tally.count('changed a row');
      isBroken = false;
      for (const law of Object.keys(LAWS) as LawName[]) {
        const fault = await faultIn(trial, law);
        if (fault && !faults.has(law + fault.kind)) faults.set(law + fault.kind, fault);
        isBroken ||= !!fault;
      }
      if (request.operation === 'query' && !request.fields[0].args?.after) {
        next = followUp(served, request, outcome.data);
      }
      rows = outcome.rows;
    }
  } finally {
    await runCleanups();
  }
  return [...faults.values()];
}
