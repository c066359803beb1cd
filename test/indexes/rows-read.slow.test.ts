import { describe, expect, test } from 'vitest';
import { requestsFor } from '../../bench/skewed/requests.js';
import { rowsRead } from '../../bench/skewed/rows-read.js';
import { start } from '../support/api.js';
import { emptyDatabase, providerOf, runSql } from '../support/databases.js';

const SIZE = 90_000;
/** The smallest thing that could be read whole is the table of spaces, with 3,001 rows. */
const MOST_ROWS = 3000;

describe.each([
  ['postgres', process.env.TEST_POSTGRES_URL],
  ['mysql', process.env.TEST_MYSQL_URL],
] as const)('on skewed data in %s', (on, server) => {
  test.runIf(server)('no request reads a whole table or collection', async () => {
    const counts = await rowsRead({ createApi: start, url: await emptyDatabase(on), run: runSql, size: SIZE });
    expect(Object.keys(counts)).toEqual(Object.keys(requestsFor(providerOf(on))));
    expect(Object.entries(counts).filter(([, rows]) => rows === 0 || rows > MOST_ROWS)).toEqual([]);
  });
});
