import { parseArgs } from 'node:util';
import type { Target } from '../support/databases.js';
import { excuses } from './exceptions.js';
import { explore, LEAST_SHARE, shareOfChanges, Tally, turnOf } from './explore.js';
import { reportOf } from './report.js';
import { shrink } from './shrink.js';

// `npm run laws -- --minutes 20` checks the laws on new seeds until the time is up.

const USAGE = 'npm run laws -- [--minutes 1] [--seed n] [--seeds n] [--steps 60] [--on postgres,sqlite] [--shrink 60]';

function refuse(problem: string): never {
  console.error(`${problem}\nUsage: ${USAGE}`);
  process.exit(2);
}

function readFlags() {
  const names = ['minutes', 'seed', 'seeds', 'steps', 'on', 'shrink'];
  try {
    return parseArgs({ options: Object.fromEntries(names.map((name) => [name, { type: 'string' as const }])) }).values;
  } catch (error) {
    return refuse((error as Error).message);
  }
}

const flags = readFlags();

function numberIn(name: string, otherwise: number, least = 1) {
  const value = flags[name] === undefined ? otherwise : Number(flags[name]);
  return value >= least ? value : refuse(`--${name} takes a number of at least ${least}, not ${flags[name]}.`);
}

const { TEST_POSTGRES_URL, TEST_MYSQL_URL } = process.env;
const usual = [TEST_POSTGRES_URL ? 'postgres' : 'pglite', 'sqlite', ...(TEST_MYSQL_URL ? ['mysql'] : [])];
const available = [...new Set([...usual, 'pglite'])];
const databases = (flags.on?.split(',') ?? usual) as Target[];
if (!databases.every((name) => available.includes(name))) {
  refuse(`--on takes ${available.join(', ')}. A server needs TEST_POSTGRES_URL or TEST_MYSQL_URL.`);
}
const firstSeed = numberIn('seed', Math.floor(Date.now() / 1000), 0);
const [seeds, steps, shrinkSeconds] = [numberIn('seeds', Infinity), numberIn('steps', 60), numberIn('shrink', 60, 0)];
const end = Date.now() + numberIn('minutes', flags.seeds ? Infinity : 1) * 60_000;
const tally = new Tally();
const kinds = new Tally();

let seed = firstSeed;
for (; Date.now() < end && seed < firstSeed + seeds; seed++) {
  const exploration = { ...turnOf(seed, databases), steps };
  const { on } = exploration;
  const faults = await explore(exploration, tally).catch((error: Error) => {
    console.log(`Seed ${seed} could not be run on ${on}: ${error.stack}\n`);
    kinds.count('could not be run');
    return [];
  });
  for (const fault of faults) {
    const kind = `${fault.law}: ${fault.kind}`;
    kinds.count(kind);
    const isWorthShrinking = kinds.of(kind) === 1 && shrinkSeconds > 0;
    if (isWorthShrinking) console.log(`${await reportOf(await shrink(fault, shrinkSeconds * 1000))}\n`);
    else console.log(`// ${kind} (seed ${seed}, step ${fault.scenario.step}, on ${on})`);
  }
}

console.log(`Seeds ${firstSeed} to ${seed - 1} on ${databases.join(', ')}.`);
for (const counts of [tally, excuses, kinds]) console.table(Object.fromEntries([...counts].sort()));
console.log(`${(shareOfChanges(tally) * 100).toFixed(1)}% of the mutations changed a row.`);
process.exit(kinds.size === 0 && shareOfChanges(tally) >= LEAST_SHARE ? 0 : 1);
