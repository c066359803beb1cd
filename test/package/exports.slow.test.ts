import { expect, test } from 'vitest';
import { tempFolder } from '../support/files.js';
import { install, pack, sh } from '../support/package.js';

// This installs from the registry, so it runs only with TEST_PACKAGE=1, which CI sets.

test.skipIf(!process.env.TEST_PACKAGE)(
  'publint and Are the Types Wrong find no fault in the exports',
  { timeout: 600_000 },
  async () => {
    const cwd = tempFolder({ 'package.json': '{"private": true}' });
    await install(cwd, 'publint@0.3', '@arethetypeswrong/cli@0.18');
    const tarball = await pack();
    expect(await sh(cwd, 'npx', 'publint', '--strict', '--level', 'warning', tarball)).toContain('All good');

    // The package is ESM, which every supported Node can `require`. The tool's model of Node is older than that.
    const drivers = ['postgresql', 'cockroachdb', 'mysql', 'sqlite', 'types'].map((name) => `drivers/${name}`);
    const flags = ['--ignore-rules', 'cjs-resolves-to-esm', '--include-entrypoints', ...drivers];
    expect(await sh(cwd, 'npx', 'attw', tarball, ...flags)).toContain('No problems found');
  },
);
