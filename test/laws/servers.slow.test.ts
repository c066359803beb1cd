import { range } from '../support/api.js';
import type { Target } from '../support/databases.js';
import { turnOf } from './explore.js';
import { testLaws } from './suite.js';

// Only a PostgreSQL server sends several statements in one round trip, and only MySQL has no RETURNING.
const { TEST_POSTGRES_URL, TEST_MYSQL_URL } = process.env;
const databases = [
  TEST_POSTGRES_URL ? 'postgres' : 'pglite',
  ...(TEST_MYSQL_URL ? ['mysql'] : []),
  'sqlite',
] as Target[];

testLaws(range(15, 105).map((seed) => ({ ...turnOf(seed, databases), steps: 60 })));
