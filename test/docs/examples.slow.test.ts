import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { buildSchema, parse, validate } from 'graphql';
import { expect, test } from 'vitest';
import { seed } from '../../prisma/seed.js';
import { type ApiOptions, defineConfig, sql } from '../../src/index.js';
import { DEFAULT_LIMITS } from '../../src/model/limits.js';
import { serve, start } from '../support/api.js';
import { pgliteFolder } from '../support/databases.js';
import { onExit } from '../support/files.js';
import { schemaOf } from '../support/sdl.js';

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (path: string) => readFileSync(path, 'utf8');
const blocksOf = (page: string) =>
  [...read(page).matchAll(/^```(\w+)\n([^]*?)^```/gm)].map(([, language, code]) => ({ language, code }));
const codeOf = (page: string, language: string) =>
  blocksOf(page)
    .filter((block) => block.language === language)
    .map(({ code }) => code);

async function example() {
  const api = await start({ schema: 'prisma', dataDir: await pgliteFolder(), subscriptions: true });
  await seed!(api.prisma);
  return api;
}

/** The computed fields of all the configs on a page. */
function computedOn(page: string) {
  const fields: Record<string, object> = {};
  for (const code of codeOf(page, 'ts')) {
    const body = code.replace(/^import .*/gm, '').replace('export default', 'return');
    const { computed } = new Function('defineConfig', 'sql', body)(defineConfig, sql);
    for (const name of Object.keys(computed)) fields[name] = { ...fields[name], ...computed[name] };
  }
  return fields as ApiOptions['computed'];
}

/** Most pages are about the example. The others bring their own models. */
async function apiFor(page: string) {
  const models = codeOf(page, 'prisma').join('\n');
  if (page.includes('jpa')) return serve(models, {}, 'sqlite');
  if (!page.includes('computed')) return example();
  const rows = codeOf(page, 'sql').flatMap((script) => script.split(';\n').filter(Boolean));
  return serve(models, { computed: computedOn(page) }, 'pglite', '', rows);
}

test.each(PAGES.filter((page) => codeOf(page, 'prisma').length > 0))('the models in %s make a valid schema', (page) => {
  expect(schemaOf(codeOf(page, 'prisma').join('\n')).fields('Query').length).toBeGreaterThan(1);
});

test.each(PAGES.filter((page) => codeOf(page, 'graphql').length > 0))(
  'the GraphQL in %s runs, and gives the results shown',
  async (page) => {
    const api = await apiFor(page);
    const blocks = blocksOf(page);
    for (const [i, { code }] of [...blocks.entries()].filter(([, { language }]) => language === 'graphql')) {
      if (code.startsWith('subscription')) {
        expect(validate(buildSchema(read('prisma/schema.graphql')), parse(code))).toEqual([]);
      } else {
        expect(await api.data(code)).toEqual(
          blocks[i + 1]?.language === 'json' ? JSON.parse(blocks[i + 1].code) : expect.any(Object),
        );
      }
    }
    await api.close();
  },
);

test('the TypeScript in the docs, the examples and the typed documents compiles under strict', () => {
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
  const examples = PAGES.flatMap((page) => codeOf(page, 'ts'));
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

test('links between pages lead somewhere', () => {
  const broken = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!http)([^)#]*)(?:#([^)]+))?\)/g)]
      .filter(([, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        const headings = () =>
          [...read(target).matchAll(/^#+ (.+)/gm)].map(([, title]) =>
            title
              .toLowerCase()
              .replace(/[^\w ]/g, '')
              .replaceAll(' ', '-'),
          );
        return !existsSync(target) || (anchor && !headings().includes(anchor));
      })
      .map(([link]) => `${page} ${link}`),
  );
  expect(broken).toEqual([]);
});

test('the documented limits are the defaults', () => {
  const rows = read('docs/security.md').split('\n');
  for (const [name, value] of Object.entries(DEFAULT_LIMITS)) {
    expect(
      rows.find((row) => row.startsWith('|') && row.includes(`\`${name}\``)),
      name,
    ).toContain(value.toLocaleString('en'));
  }
});
