import { GraphQLError } from 'graphql';
import { expect, test, vi } from 'vitest';
import { serve, start } from '../support/api.js';
import { subscribe } from '../support/events.js';
import { explore } from './explore.js';
import { reportOf } from './report.js';
import { shrink } from './shrink.js';
import { LAWS } from './trial.js';

/** Tries seeds in turn, so that a change to the draws does not leave the test without a fault. */
async function firstFault(kind: string) {
  for (let seed = 1; seed <= 20; seed++) {
    const fault = (await explore({ seed, on: 'sqlite', steps: 60 })).find((found) => found.kind === kind);
    if (fault) return fault;
  }
  throw new Error(`No seed gave "${kind}".`);
}

test('a fault shrinks to a few lines, which run as a test and show it', async () => {
  // A law that the product does not keep: "no row is ever removed as an orphan".
  vi.spyOn(LAWS, 'Routes agree').mockImplementation(async ({ outcome }) =>
    outcome.data?.f0?.orphansDeleted > 0 ? { kind: 'an orphan went' } : undefined,
  );
  try {
    const fault = await firstFault('an orphan went');
    const smallest = await shrink(fault, 200_000);
    const rowCount = ({ scenario }: typeof fault) => Object.values(scenario.rows).flat().length;
    expect(rowCount(fault)).toBeGreaterThan(15);
    expect(rowCount(smallest)).toBeLessThanOrEqual(3);
    expect(smallest.scenario.design.tables.flatMap(({ columns }) => columns).length).toBeLessThanOrEqual(10);
    expect(Object.values(smallest.scenario.design.config).filter(Boolean)).toEqual([]);

    const code = `return (async () => { ${await reportOf(smallest)}\n return firstResult; })()`;
    const run = new Function('serve', 'start', 'subscribe', 'GraphQLError', code);
    expect((await run(serve, start, subscribe, GraphQLError)).data.f0.orphansDeleted).toBeGreaterThan(0);
  } finally {
    vi.restoreAllMocks();
  }
}, 300_000);
