import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { start } from '../support/api.js';
import { run } from '../support/cli.js';
import { newDatabase, providerOf, schemaFile } from '../support/databases.js';
import { expand, tempFolder, withDatasource } from '../support/files.js';

describe.each(['pglite', 'sqlite'] as const)('embedded %s', (on) => {
  const NOTE = 'model Note { id Int @id; text String; extra String? }';

  async function withNotes() {
    const schema = schemaFile(expand(NOTE), on);
    const options = { schema, ...(await newDatabase(schema, on)) };
    const api = await start(options);
    await api.prisma.note.createMany({
      data: [
        { id: 1, text: 'same', extra: 'kept' },
        { id: 2, text: 'same' },
      ],
    });
    const reopen = (models: string) => (
      writeFileSync(schema, withDatasource(expand(models), providerOf(on))),
      start(options)
    );
    return { api, reopen, options };
  }

  test('additive changes are applied, and the data stays', async () => {
    const { api, reopen } = await withNotes();
    await api.close();
    const next =
      await reopen(`model Note { id Int @id; text String; extra String? @unique; stars Int @default(3); tags Tag[] }
      model Tag { id Int @id; notes Note[] }
      view Summary { total Int }`);
    await next.mutate('updateNote(note: {extra: "kept"}, data: {tags: {create: [{id: 1}]}}) { note { id } }');
    expect(await next.data('{ note(id: 1) { text stars tags { totalCount } } summaries { totalCount } }')).toEqual({
      note: { text: 'same', stars: 3, tags: { totalCount: 1 } },
      summaries: { totalCount: 0 },
    });
  });

  test('a change that would lose data or cannot apply is refused whole, with the way forward', async () => {
    const { api, reopen } = await withNotes();
    const before = await api.dump();
    await api.close();
    for (const [models, cause] of [
      ['model Note { id Int @id; text String }', 'extra'],
      ['model Other { id Int @id }', 'Note'],
      ['model Note { id Int @id; text String; extra String?; due Int }', 'due'],
      ['model Note { id Int @id; text String @unique; extra String?; more Int? }', 'text'],
    ]) {
      await expect(reopen(models)).rejects.toThrow(
        new RegExp(`left as it is:[^]*${cause}[^]*To keep the data[^]*--data-dir`),
      );
    }
    expect(await (await reopen(NOTE)).dump()).toEqual(before);
  });

  test('a second process on the folder is refused, and so is a second API in this one', async () => {
    const { api, options } = await withNotes();
    const second = await run(['serve', options.schema, '--data-dir', options.dataDir!, '--port', '0']);
    expect(second).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('Another process is using the embedded database'),
    });
    await expect(start(options)).rejects.toThrow('Another process');
    expect((await run(['serve', options.schema, '--data-dir', options.dataDir!, '--port', '0'])).code).toBe(1);
    expect(await api.prisma.note.count()).toBe(2);
  });
});

test('a first start that fails while seeding is begun again', async () => {
  const options = {
    schema: schemaFile(expand('model Note { id Int @id }'), 'sqlite'),
    dataDir: tempFolder(),
  };
  const seed = (fail: boolean) => async (prisma: { note: { create(args: object): Promise<unknown> } }) => {
    await prisma.note.create({ data: { id: 1 } });
    if (fail) throw new Error('half way');
  };
  await expect(start({ ...options, seed: seed(true) as never })).rejects.toThrow('half way');
  expect(await (await start({ ...options, seed: seed(false) as never })).prisma.note.count()).toBe(1);
  expect(existsSync(join(options.dataDir, 'sqlite.db'))).toBe(true);
});

test.runIf(existsSync('/proc/self/fd'))('SQLite transactions leave no file open', async () => {
  const api = await start({ schema: schemaFile(expand('model Note { id Int @id }'), 'sqlite'), dataDir: tempFolder() });
  const open = readdirSync('/proc/self/fd').length;
  for (let id = 0; id < 200; id++) await api.mutate(`createNote(data: {id: ${id}}) { __typename }`);
  expect(readdirSync('/proc/self/fd').length - open).toBeLessThan(5);
});
