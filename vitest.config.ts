import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import type { ProjectConfig } from 'vitest/node';

const { TEST_POSTGRES_URL, TEST_MYSQL_URL } = process.env;
const databases = ['pglite', 'sqlite', TEST_POSTGRES_URL && 'postgres', TEST_MYSQL_URL && 'mysql'].filter(
  (name): name is string => !!name,
);

// `npm run test:slow` runs these, and `npm test` the rest.
const SLOW_ONCE = [
  'test/process/{federation,nest,other-servers,pull}.test.ts',
  'test/process/{board-package,build,commands,concurrency,corpus,deployment,docs,embedded,example,faults,hosts,limits,loading,lost-connections,memory,package,rows-read,server-language,tls}.test.ts',
  'test/clients/{board,drawn-caches,graphiql}.test.ts',
  'test/laws/{servers,shrink}.test.ts',
];
const SLOW_ON_EACH_DATABASE = ['test/api/tenants-walk.test.ts'];

const project = (name: string, settings: ProjectConfig) => ({ extends: true as const, test: { name, ...settings } });
const globalSetup = 'test/support/global-setup.ts';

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
      project('once', { include: ['test/{model,process,clients,laws}/*.test.ts'], exclude: SLOW_ONCE, globalSetup }),
      project('slow-once', { include: SLOW_ONCE, globalSetup }),
      ...databases.flatMap((name) => {
        const env = { TEST_DATABASE: name };
        return [
          project(name, { include: ['test/api/*.test.ts'], exclude: SLOW_ON_EACH_DATABASE, env }),
          project(`slow-${name}`, { include: SLOW_ON_EACH_DATABASE, env }),
        ];
      }),
    ],
  },
});
