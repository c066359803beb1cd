import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { BUILD_FORMAT } from '../../src/database/built/built-model.js';
import { createApi } from '../../src/runtime.js';
import { run, serveCli } from '../support/cli.js';
import { expand, tempFolder, withDatasource } from '../support/files.js';

const schemaOf = (more = '', provider = 'sqlite') =>
  withDatasource(expand(`model Note { id Int @id; text String; ${more} }`), provider);

test('a built model serves, build --check knows when it is stale, and no other file is overwritten', async () => {
  const cwd = tempFolder({
    'schema.prisma': schemaOf(),
    'main.mjs': `import { createApi } from 'edgewright/runtime';
      import { model } from './generated/edgewright/index.js';
      const api = await createApi({ model, url: 'file:.edgewright/sqlite.db', endpoint: '/api' });
      const body = JSON.stringify({ query: 'mutation { createNote(data: {id: 1, text: "a"}) { note { text } } }' });
      console.log(await (await api.yoga.fetch('http://localhost/api', { method: 'POST', headers: { 'content-type': 'application/json' }, body })).text());`,
    'mine/index.js': 'mine',
  });
  await (await serveCli([], { cwd })).stop();
  expect((await run(['build', '--check'], { cwd })).code).toBe(1);
  await run(['build'], { cwd });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(resolve('.'), join(cwd, 'node_modules/edgewright'), 'junction');
  expect((await run([], { cwd, node: ['main.mjs'] })).stdout).toContain('{"note":{"text":"a"}}');
  expect((await run(['build', '--check'], { cwd })).code).toBe(0);

  writeFileSync(join(cwd, 'schema.prisma'), schemaOf('stars Int?'));
  expect(await run(['build', '--check'], { cwd })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Run edgewright build'),
  });
  expect((await run(['build', '--out', 'mine'], { cwd })).code).toBe(1);
  expect(readFileSync(join(cwd, 'mine/index.js'), 'utf8')).toBe('mine');
});

test('a model of another format is refused, and the format names the Prisma that is installed', async () => {
  await expect(createApi({ model: { format: '0', schema: '', drivers: {} } })).rejects.toThrow('run edgewright build');
  const { version } = JSON.parse(readFileSync('node_modules/@prisma/client/package.json', 'utf8'));
  expect(BUILD_FORMAT).toContain(`Prisma ${version.replace(/\.\d+$/, '')}`);
});

test.each([
  ['postgresql', ['@prisma/adapter-pg', 'pg']],
  ['mysql', ['@prisma/adapter-mariadb', 'mariadb']],
  ['sqlite', ['@prisma/adapter-libsql']],
])('the runtime entry with the %s driver imports no tool and no other driver', async (provider, own) => {
  const entryPoints = ['src/runtime.ts', `src/database/built/${provider}.ts`];
  const { metafile } = await build({
    entryPoints,
    bundle: true,
    packages: 'external',
    format: 'esm',
    write: false,
    outdir: 'unused',
    metafile: true,
  });
  const imported = new Set(
    Object.values(metafile.inputs).flatMap(({ imports }) =>
      imports.filter(({ external }) => external).map(({ path }) => path),
    ),
  );
  const heavy =
    /^(prisma|jiti|pg|mariadb|node:child_process)$|schema-wasm|engine-wasm|pglite|libsql|adapter-(pg|mariadb)|@prisma\/config|graphiql/;
  expect([...imported].filter((name) => heavy.test(name)).sort()).toEqual(own);
});

test('--watch follows the schema and the config, and outlives a mistake', async () => {
  const cwd = tempFolder({
    'schema.prisma': schemaOf(),
    'size.ts': 'export const size = 5;',
    'edgewright.config.mjs':
      "import { size } from './size.ts'; export default { endpoint: '/api', limits: { maxPageSize: size } };",
  });
  const api = await serveCli(['--watch'], { cwd });
  expect(api.url).toMatch(/\/api$/);
  await api.mutate('createNote(data: {id: 1, text: "kept"}) { __typename }');
  async function save(name: string, text: string, message: RegExp) {
    api.output.stderr = '';
    writeFileSync(join(cwd, name), text);
    await expect.poll(() => api.output.stderr, { timeout: 60_000 }).toMatch(message);
  }
  const notes = () => api.data('{ notes(first: 5) { nodes { text stars } } }');
  const expected = { notes: { nodes: [{ text: 'kept', stars: null }] } };
  await save('schema.prisma', schemaOf('stars Int?'), /Serving the changed/);
  expect(await notes()).toEqual(expected);
  await save('schema.prisma', schemaOf('stars Nope'), /Nope[^]*Still serving/);
  await save('schema.prisma', schemaOf('stars Int'), /left as it is[^]*Still serving/);
  expect(await notes()).toEqual(expected);
  await save('schema.prisma', schemaOf('stars Int?'), /Serving the changed/);
  await save('size.ts', 'export const size = 2;', /Serving the changed/);
  expect((await api.error('{ notes(first: 5) { totalCount } }')).code).toBe('LIMIT_EXCEEDED');
});

test('an unwritable cache falls back on the next place, and with none the message points to build', async () => {
  // Nothing can be made under a file, even by root.
  const cwd = tempFolder({ 'schema.prisma': schemaOf(), 'node_modules/.cache': '', file: '' });
  const nowhere = join(cwd, 'file');
  const { stderr } = await run(['serve'], { cwd, env: { HOME: nowhere, TMPDIR: nowhere } });
  expect(stderr).toContain('no folder can be written for it. Run edgewright build');
  const api = await serveCli([], { cwd, env: { HOME: nowhere } });
  expect(api.output.stderr).toContain('No cache can be written, so this happens at every start.');
  await api.stop();
});
