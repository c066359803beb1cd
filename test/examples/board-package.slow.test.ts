import { cpSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { tempFolder } from '../support/files.js';
import { install, pack, sh } from '../support/package.js';

// This installs from the registry and takes minutes, so it runs only with TEST_PACKAGE=1, which CI sets.

test.skipIf(!process.env.TEST_PACKAGE)(
  'the board’s own tests pass in a project that installed the package, with no vitest config',
  { timeout: 900_000 },
  async () => {
    const cwd = tempFolder({ 'package.json': '{"type": "module", "private": true}' });
    cpSync('examples/board', cwd, { recursive: true, filter: (path) => basename(path) !== '.edgewright' });
    await install(cwd, await pack(), 'graphql@16', 'vitest@4');

    await sh(cwd, 'npx', 'vitest', 'run', '--reporter=default', '--reporter=json', '--outputFile=report.json');
    const { numTotalTests, numPassedTests } = JSON.parse(readFileSync(join(cwd, 'report.json'), 'utf8'));
    expect(numTotalTests).toBeGreaterThan(0);
    expect(numPassedTests).toBe(numTotalTests);
  },
);
