import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { serveCli } from '../support/cli.js';
import { newDatabase, postgresUrl } from '../support/databases.js';
import { tempFolder, withDatasource } from '../support/files.js';
import { install, pack, projectCopy, sh } from '../support/package.js';

// These install from the registry and take minutes, so they run only with TEST_PACKAGE=1, which CI sets.

const emptyProject = (files = {}) => tempFolder({ 'package.json': '{"type": "module", "private": true}', ...files });
const BIN = ['node_modules/.bin/edgewright'];

describe.skipIf(!process.env.TEST_PACKAGE)('the package', { timeout: 900_000 }, () => {
  let repository: string;
  let tarball: string;
  beforeAll(async () => {
    repository = await projectCopy();
    for (const args of [
      ['init'],
      ['add', '.'],
      ['-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '-m', 'test'],
    ]) {
      await sh(repository, 'git', ...args);
    }
    tarball = await pack();
  }, 600_000);

  test('from a git URL, serves the project that installed it, also on Node 24', async () => {
    const cwd = emptyProject({
      'prisma/schema.prisma': withDatasource('model Note {\n id Int @id\n}'),
      'edgewright.config.ts': `import { defineConfig } from 'edgewright';
        export default defineConfig({ extend: (builder) => builder.queryField('version', (t) => t.string({ resolve: () => process.version })) });`,
    });
    await install(cwd, `git+${pathToFileURL(repository)}`, 'node@24');
    const first = await serveCli([], { cwd, node: BIN });
    await first.mutate('createNote(data: {id: 1}) { note { id } }');
    await first.stop();

    const second = await serveCli([], { cwd, node: BIN, execPath: join(cwd, 'node_modules/node/bin/node') });
    await second.mutate('createNote(data: {id: 2}) { note { id } }');
    expect(await second.data('{ version notes { totalCount } }')).toEqual({
      version: expect.stringMatching(/^v24\./),
      notes: { totalCount: 2 },
    });
  });

  test.skipIf(!postgresUrl)('works in a project that pins an older pg, which Prisma’s adapter then gets', async () => {
    const cwd = emptyProject({
      'schema.prisma': withDatasource('model Note {\n id Int @id\n}'),
      'edgewright.config.js': `export default { extend: (builder) =>
        builder.queryField('own', (t) => t.int({ resolve: (_, __, { prisma }) => prisma.$transaction((inner) => inner.note.count()) })) };`,
    });
    await install(cwd, '--save-exact', 'pg@8.16.3', 'graphql@16', tarball);
    expect((await sh(cwd, 'npm', 'ls', '--parseable', '--all', 'pg')).trim().split('\n')).toHaveLength(2);
    const { url } = await newDatabase(join(cwd, 'schema.prisma'), 'postgres');
    const server = await serveCli(['--url', url!], { cwd, node: BIN });
    await server.mutate('createNote(data: {id: 1}) { note { id } }');
    expect(await server.data('{ own notes { totalCount } }')).toEqual({ own: 1, notes: { totalCount: 1 } });
    expect((await server.refuse('createNote(data: {id: 1}) { note { id } }')).code).toBe('CONFLICT');
  });

  test('from a tarball, serves by the CLI and from a strict TypeScript program with its own client', async () => {
    const cwd = emptyProject();
    cpSync('test/fixtures/consumer', cwd, { recursive: true });
    await install(
      cwd,
      tarball,
      'graphql@16',
      'prisma@7.10',
      '@prisma/client@7.10',
      '@prisma/adapter-libsql@7.10',
      'typescript@6',
      '@types/node@20',
    );
    for (const name of ['graphql', '@prisma/client', 'prisma']) {
      expect((await sh(cwd, 'npm', 'ls', '--parseable', '--all', name)).trim().split('\n')).toHaveLength(1);
    }

    const cli = await serveCli([], { cwd, node: BIN });
    await cli.mutate(
      'a: createCook(data: {name: "first"}) { __typename } b: createCook(data: {name: "second"}) { __typename }',
    );
    await cli.stop();

    await sh(cwd, 'npx', 'prisma', 'generate');
    await sh(
      cwd,
      'npx',
      'tsc',
      'main.ts',
      ...'--strict --skipLibCheck --module nodenext --target es2023 --types node --outDir out'.split(' '),
    );
    const program = (await serveCli([], { cwd, node: ['out/main.js'] })).with({ 'x-cook': '1' });
    expect(
      await program.mutate(
        'invent(title: "soup", cook: 1) { shout cooks { edges { stars node { attempts { stars } } } } }',
      ),
    ).toEqual({
      shout: 'SOUP',
      cooks: { edges: [{ stars: 5, node: { attempts: [{ stars: 5 }] } }] },
    });
    expect((await program.refuse('invent(title: "toast", cook: 1) { id }')).message).toBe('That is no invention.');
    expect((await program.refuse('invent(title: "stew", cook: 2) { id }')).code).toBe('FORBIDDEN');
    expect(await program.data('{ recipes { totalCount } cook(id: 1) { recipes { totalCount } } }')).toEqual({
      recipes: { totalCount: 1 },
      cook: { recipes: { totalCount: 1 } },
    });
  });
});
