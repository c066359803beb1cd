import { expect, test } from 'vitest';
import { Tally } from '../laws/explore.js';
import { range } from '../support/api.js';
import { runCleanups } from '../support/files.js';
import { CLIENTS } from '../support/front-ends.js';
import { tryCache } from './cache-trial.js';

const SEEDS = range(Number(process.env.TEST_SEEDS ?? 8), Number(process.env.TEST_SEED ?? 1));
const tally = new Tally();

test.each(SEEDS)('each client answers as the server does, for the seed %i', async (seed) => {
  const fault = await tryCache(seed, 'sqlite', CLIENTS, tally).finally(runCleanups);
  expect(fault?.got, JSON.stringify(fault && { ...fault, got: undefined, expected: undefined }, null, 1)).toEqual(
    fault?.expected,
  );
});

test.each(CLIENTS)('%s saw answers change, and kept most of those that did not', (name) => {
  const [changed, cached, again] = ['changed', 'cached', 'fetched again'].map((what) => tally.of(`${name}: ${what}`));
  expect(changed).toBeGreaterThan(5 * SEEDS.length);
  expect(cached / (cached + again), JSON.stringify({ changed, cached, again })).toBeGreaterThan(0.5);
});
