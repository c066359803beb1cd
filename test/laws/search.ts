import { parseArgs } from 'node:util';
import type { Target } from '../support/databases.js';
import { excuses } from './exceptions.js';
import { explore, LEAST_SHARE, shareOfChanges, Tally, turnOf } from './explore.js';
import { reportOf } from './report.js';
import { shrink } from './shrink.js';

// `npm run laws -- --minutes 20` checks the laws on new seeds until the time is up.

const { values } = parseArgs({
  options: {
    minutes: { type: 'string', default: '1' },
    seed: { type: 'string' },
    seeds: { type: 'string', default: 'Infinity' },
    steps: { type: 'string', default: '60' },
    on: { type: 'string' },
    shrink: { type: 'string', default: '60' },
  },
});

const { TEST_POSTGRES_URL, TEST_MYSQL_URL } = process.env;
const available = [TEST_POSTGRES_URL ? 'postgres' : 'pglite', 'sqlite', ...(TEST_MYSQL_URL ? ['mysql'] : [])];
const databases = (values.on?.split(',') ?? available) as Target[];
const firstSeed = Number(values.seed ?? Math.floor(Date.now() / 1000));
const end = Date.now() + Number(values.minutes) * 60_000;
const tally = new Tally();
const kinds = new Tally();

let seed = firstSeed;
for (; Date.now() < end && seed < firstSeed + Number(values.seeds); seed++) {
  const exploration = { ...turnOf(seed, databases), steps: Number(values.steps) };
  const { on } = exploration;
  const faults = await explore(exploration, tally).catch((error: Error) => {
    console.log(`Seed ${seed} could not be run on ${on}: ${error.stack}\n`);
    kinds.count('could not be run');
    return [];
  });
  for (const fault of faults) {
    const kind = `${fault.law}: ${fault.kind}`;
    kinds.count(kind);
    const isWorthShrinking = kinds.of(kind) === 1 && values.shrink !== '0';
    if (isWorthShrinking) console.log(`${await reportOf(await shrink(fault, Number(values.shrink) * 1000))}\n`);
    else console.log(`// ${kind} (seed ${seed}, step ${fault.scenario.step}, on ${on})`);
  }
}

console.log(`Seeds ${firstSeed} to ${seed - 1} on ${databases.join(', ')}.`);
for (const counts of [tally, excuses, kinds]) console.table(Object.fromEntries([...counts].sort()));
console.log(`${(shareOfChanges(tally) * 100).toFixed(1)}% of the mutations changed a row.`);
process.exit(kinds.size > 0 || shareOfChanges(tally) < LEAST_SHARE ? 1 : 0);
