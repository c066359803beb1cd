import { expect, test } from 'vitest';
import { type Exploration, explore, LEAST_SHARE, shareOfChanges, Tally } from './explore.js';
import { reportOf } from './report.js';
import { shrink } from './shrink.js';

const SHRINKING_MS = 60_000;

/** One test for each exploration, and one that they tested enough between them. */
export function testLaws(explorations: Exploration[]) {
  const tally = new Tally();
  for (const exploration of explorations) {
    const { seed, on, alsoOn } = exploration;
    test(`the laws hold for the seed ${seed} on ${on}${alsoOn ? ` and ${alsoOn}` : ''}`, async () => {
      const [fault] = await explore(exploration, tally);
      if (fault) expect.fail(await reportOf(await shrink(fault, SHRINKING_MS)));
    });
  }

  test.runIf(explorations.length > 0)('enough mutations changed a row, and each law had something to compare', () => {
    expect(shareOfChanges(tally)).toBeGreaterThanOrEqual(LEAST_SHARE);
    for (const compared of [
      'route: nested',
      'route: bulk',
      'route: bulk upsert',
      'route: api.execute',
      'route: api.transaction',
      'route: rules: false',
      'errors with fields',
      'disguises',
      'spellings',
      'databases',
      'payloads',
      'retries',
      'subscriptions',
      'query',
    ]) {
      expect(tally.of(compared), compared).toBeGreaterThan(5);
    }
  });
}
