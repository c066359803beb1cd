import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { printSchema } from '../../src/index.js';
import { run } from '../support/cli.js';
import { expand, tempFolder, withDatasource } from '../support/files.js';

const project = (models: string, more = {}) => tempFolder({ 'schema.prisma': withDatasource(expand(models)), ...more });

test('schema --check passes on a match, and otherwise lists the changes as breaking or safe', async () => {
  const cwd = project('model Note { id Int @id; text String }');
  expect((await run(['schema', '--check', 'api.graphql'], { cwd })).stderr).toContain(
    'Make one with --out api.graphql',
  );
  await run(['schema', '--out', 'api.graphql'], { cwd });
  const snapshot = readFileSync(join(cwd, 'api.graphql'), 'utf8');
  expect(snapshot).toBe(await printSchema({ schema: cwd }));
  writeFileSync(join(cwd, 'api.graphql'), `\ufeff${snapshot.replaceAll('\n', '\r\n')}`);
  expect((await run(['schema', '--check', 'api.graphql'], { cwd })).code).toBe(0);

  writeFileSync(join(cwd, 'schema.prisma'), withDatasource(expand('model Note { id Int @id; stars Int? }')));
  const { code, stdout } = await run(['schema', '--check', 'api.graphql'], { cwd });
  expect(code).toBe(1);
  expect(stdout).toMatch(
    /^Breaking \(\d+\):[^]*'text' was removed from object type 'Note'[^]*Safe \(\d+\):[^]*'stars' was added to object type 'Note'/,
  );
});

test('the SDL does not depend on the locale or the zone', async () => {
  const sdl = async (env: Record<string, string>) => (await run(['schema', 'prisma'], { env })).stdout;
  expect(await sdl({ LC_ALL: 'tr_TR.UTF-8', TZ: 'Asia/Tokyo' })).toBe(await sdl({ LC_ALL: 'C', TZ: 'UTC' }));
});

test('diagram shows edge columns, ownership and order', async () => {
  const { stdout } = await run(['diagram', 'prisma']);
  for (const line of [
    '"Author" }o--o{ "Book" : "Author.books<br>Book.authors<br>edge: role, royalty"',
    '"Book" ||--o{ "Chapter" : "Book.chapters: owns, ordered by position<br>Chapter.book"',
    '"Book" }o--o{ "Tag" : "Book.tags: owns<br>Tag.books"',
    '"Dvd" |o..o{ "Loan" : "Dvd.loans<br>Loan.item"',
  ]) {
    expect(stdout).toContain(line);
  }
});

test.each(['serve', 'schema', 'check', 'diagram'])('%s has --help', async (command) => {
  expect(await run([command, '--help'])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining(`Usage: edgewright ${command} [options] [schema]`),
  });
});

test.each([
  [['serve', '--port', 'x'], {}, 'Give a number from 0 to 65535'],
  [['serve', '--url', 'mysql://user:hunter2@localhost/db'], {}, 'must start with postgresql: or postgres:'],
  [['schema', '--config', 'none.ts'], {}, 'There is no config file at none.ts'],
  [['schema'], { 'edgewright.config.ts': 'export const a = 1' }, 'must end with export default'],
  [['schema'], { 'edgewright.config.ts': 'export default { limits: 3 }' }, 'limits must be of type object, not number'],
])('%j fails with a plain message', async (args, files, message) => {
  const { code, stderr } = await run(args, { cwd: project('model Note { id Int @id }', files) });
  expect([code, stderr]).toEqual([1, expect.stringContaining(message)]);
  expect(stderr).not.toMatch(/hunter2|\n\s+at /);
});
