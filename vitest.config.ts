import { fileURLToPath } from 'node:url';
import { defineConfig, type Plugin } from 'vitest/config';
import { isAvailable, SERVER_VARIABLES, type Target, TARGETS } from './test/support/targets.js';

// A test file's name says how it is run. With `.db` it runs on each database, and with `.slow` only in `test:slow`.

const files = (ending: string) => [`test/*/*${ending}.test.ts`];

const once = (name: string, include: string[], exclude: string[]) => ({
  extends: true as const,
  test: { name, include, exclude, globalSetup: 'test/support/global-setup.ts' },
});

/** These files open their database as they are imported. With no server, one skipped test stands for each. */
const skipEveryFile = (on: Target): Plugin => ({
  name: 'skip-every-file',
  enforce: 'pre',
  load: (id) =>
    id.endsWith('.test.ts') ? `import { test } from 'vitest'; test.skip('needs ${SERVER_VARIABLES[on]}');` : undefined,
});

const onDatabase = (on: Target, name: string, include: string[]) => ({
  extends: true as const,
  plugins: isAvailable(on) ? [] : [skipEveryFile(on)],
  test: { name, include, env: { TEST_DATABASE: on } },
});

export default defineConfig({
  resolve: { alias: { edgewright: fileURLToPath(new URL('src/index.ts', import.meta.url)) } },
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    // Importing the product and Prisma takes seconds, so a worker does it once.
    isolate: false,
    setupFiles: 'test/support/each-file.ts',
    // A zone with an odd offset, so that any use of local time shows.
    env: { TZ: 'America/St_Johns', DATABASE_URL: '' },
    // Vite would load the ES build of graphql for our source, beside the CommonJS one that Node gives its dependents.
    alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }],
    coverage: { include: ['src/**'], reporter: ['text', 'html'], reportsDirectory: 'coverage' },
    projects: [
      once('once', files(''), [...files('.db'), ...files('.slow')]),
      once('slow-once', files('.slow'), files('.db.slow')),
      ...TARGETS.flatMap((on) => [onDatabase(on, on, files('.db')), onDatabase(on, `slow-${on}`, files('.db.slow'))]),
    ],
  },
});
