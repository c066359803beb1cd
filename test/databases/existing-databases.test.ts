import { describe, expect, test } from 'vitest';
import { start } from '../support/api.js';
import { newDatabase, postgresUrl, runSql, schemaFile } from '../support/databases.js';
import { expand } from '../support/files.js';

const MODELS = expand(`
model List { id Int @id; cover Bytes?; entries Entry[] }
model Song { id Int @id; entries Entry[] }
model Entry { listId Int; songId Int; place Int; list List @relation(fields: [listId], references: [id]); song Song @relation(fields: [songId], references: [id]); @@id([listId, songId]); @@unique([listId, place]) }`);

/** Serves a database to which something was done that a Prisma schema cannot say. */
async function serveAfter(script: (database: string) => string) {
  const schema = schemaFile(MODELS, 'postgres');
  const url = (await newDatabase(schema, 'postgres')).url!;
  await runSql(url, `INSERT INTO "List" VALUES (1, 'hello'); INSERT INTO "Song" VALUES (1), (2)`);
  await runSql(url, script(new URL(url).pathname.slice(1)));
  return start({ schema, url });
}
const add = (song: number) => `addSongToList(list: {id: 1}, song: {id: ${song}}, edge: {place: 1}) { created }`;

describe.skipIf(!postgresUrl)('a PostgreSQL database', () => {
  test('with a deferred unique constraint takes links, and refuses a clash at the commit', async () => {
    const api = await serveAfter(
      () => 'DROP INDEX "Entry_listId_place_key"; ALTER TABLE "Entry" ADD UNIQUE ("listId", place) INITIALLY DEFERRED',
    );
    expect(await api.mutate(add(1))).toEqual({ created: true });
    expect((await api.refuse(add(2))).code).toBe('CONFLICT');
    expect((await api.dump()).Entry).toEqual([{ listId: 1, songId: 1, place: 1 }]);
  });

  test('that prints bytes in the escape format gives the same bytes', async () => {
    const api = await serveAfter((database) => `ALTER DATABASE ${database} SET bytea_output = 'escape'`);
    expect((await api.data('{ list(id: 1) { cover } }')).list.cover).toBe(btoa('hello'));
  });
});
