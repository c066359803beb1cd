import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { parse, validate } from 'graphql';
import { expect, test } from 'vitest';
import { seed } from '../../prisma/seed.js';
import { type ApiOptions, defineConfig, sql } from '../../src/index.js';
import { type Json, serve, start } from '../support/api.js';
import { pgliteFolder } from '../support/databases.js';
import { blocksIn, codeIn, PAGES, read } from '../support/docs.js';
import { publicExports } from '../support/exports.js';
import { onExit } from '../support/files.js';
import { schemaOf } from '../support/sdl.js';

// The tutorial and the annotations have tests of their own.
const pagesWith = (language: string) =>
  PAGES.filter((page) => !/tutorial|annotations/.test(page) && codeIn(read(page), language).length > 0);

async function example() {
  const api = await start({ schema: 'prisma', dataDir: await pgliteFolder(), subscriptions: true });
  await seed!(api.prisma);
  return api;
}

function merged(a: Json, b: Json): Json {
  if (a?.constructor !== Object || b?.constructor !== Object) return b;
  return { ...a, ...Object.fromEntries(Object.keys(b).map((name) => [name, merged(a[name], b[name])])) };
}

/** The configs in some text, as one. */
function configOn(text: string): ApiOptions {
  return codeIn(text, 'ts')
    .filter((code) => code.includes('export default defineConfig('))
    .map((code) => code.replace(/^import .*/gm, '').replace('export default', 'return'))
    .map((body) => new Function('defineConfig', 'sql', body)(defineConfig, sql))
    .reduce(merged, {});
}

/** A page runs on the models and configs that stand before its last request. With no models, it runs on the example. */
async function apiFor(page: string) {
  const text = read(page).slice(0, read(page).lastIndexOf('```graphql'));
  const models = codeIn(text, 'prisma').join('\n');
  if (!models) return example();
  const rows = codeIn(text, 'sql').flatMap((script) => script.split(';\n').filter(Boolean));
  return serve(models, configOn(text), 'pglite', '', rows);
}

test.each(pagesWith('prisma'))('the models in %s make a valid schema', (page) => {
  expect(schemaOf(codeIn(read(page), 'prisma').join('\n')).fields('Query').length).toBeGreaterThan(1);
});

test.each(pagesWith('graphql'))('the GraphQL in %s runs, and gives the results shown', async (page) => {
  const api = await apiFor(page);
  const blocks = blocksIn(read(page));
  for (const [i, { language, code }] of blocks.entries()) {
    if (language !== 'graphql') continue;
    const next = blocks[i + 1];
    const shown = next?.language === 'json' && next.lead === '```' ? JSON.parse(next.code) : undefined;
    if (code.startsWith('subscription')) expect(validate(api.schema, parse(code))).toEqual([]);
    else if (shown?.errors) expect.soft(await api.request(code), code).toMatchObject(shown);
    else expect.soft(await api.data(code), code).toEqual(shown ?? expect.any(Object));
  }
  await api.close();
});

/** What the options' page says that its examples leave out. */
const OPTIONS_PRELUDE = `import { defineConfig, sql } from 'edgewright';
declare const prisma: import('./generated/client.js').PrismaClient;
`;

/** What the `@example`s in doc comments take for granted. */
const COMMENTS_PRELUDE = `import { createApi, defineConfig, jwtVerifier, printSchema, readable, sql } from 'edgewright';
import { graphiqlPage } from 'edgewright/graphiql';
import { createServer } from 'node:http';
import type * as edgewright from 'edgewright';
import type { AccessRules, ComputedField, ModelHooks, ValueFunctions } from 'edgewright';
import type { PrismaClient } from './generated/client.js';
declare global {
  var api: edgewright.Api;
  var mutate: edgewright.Mutate;
  var context: edgewright.TransactionContext<PrismaClient>;
}
`;

test('the TypeScript in the docs, the doc comments, the examples and the typed documents compiles under strict', () => {
  // Inside the package, so that `edgewright` resolves to it by name.
  const folder = '.scratch/docs';
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  onExit(() => rmSync(folder, { recursive: true }));
  const models = readdirSync('prisma')
    .filter((name) => name.endsWith('.prisma'))
    .map((name) => read(`prisma/${name}`));
  writeFileSync(
    `${folder}/schema.prisma`,
    `${models.join('\n')}\ngenerator client {\n provider = "prisma-client"\n output = "./generated"\n importFileExtension = "js"\n}`,
  );
  const node = (...args: string[]) =>
    execFileSync(process.execPath, args, {
      encoding: 'utf8',
      env: { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath },
      stdio: ['ignore', 'inherit', 'ignore'],
    });
  node('node_modules/prisma/build/index.js', 'generate', '--no-hints', '--schema', `${folder}/schema.prisma`);
  node('node_modules/prisma/build/index.js', 'generate', '--no-hints', '--schema', 'examples/blog/schema.prisma');
  node('dist/cli/main.js', 'build', 'prisma', '--out', `${folder}/generated/edgewright`);
  for (const name of ['typed-config.ts', 'typed-mutate.ts']) cpSync(`test/fixtures/${name}`, `${folder}/${name}`);
  cpSync('test/clients/generated', folder, { recursive: true });
  const examples = [
    ...PAGES.flatMap((page) => codeIn(read(page), 'ts')).map((code) =>
      code.startsWith('export default') ? OPTIONS_PRELUDE + code : code,
    ),
    ...new Set(
      publicExports()
        .flatMap((exported) => [exported, ...exported.members])
        .flatMap((documented) => documented.examples)
        .map((code) => (code.startsWith('import') ? code : COMMENTS_PRELUDE + code)),
    ),
  ];
  examples.forEach((code, i) => writeFileSync(`${folder}/example-${i}.ts`, code));

  const files = [
    ...readdirSync(folder)
      .filter((name) => name.endsWith('.ts'))
      .filter((name) => name !== 'typed-config.ts')
      .map((name) => `${folder}/${name}`),
    'prisma/edgewright.config.ts',
  ];
  // The types of `mutate` hold for a whole program, and the blog has another schema.
  const ofBlog = [`${folder}/typed-config.ts`, 'examples/blog/edgewright.config.ts'];
  const flags = '--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --target es2023 --types node'.split(
    ' ',
  );
  expect(examples.length).toBeGreaterThan(5);
  for (const program of [files, ofBlog]) {
    expect(() => node('node_modules/typescript/bin/tsc', ...flags, ...program)).not.toThrow();
  }
});
