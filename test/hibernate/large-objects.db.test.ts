import { expect, test } from 'vitest';
import type { Json } from '../support/api.js';
import { onPostgres, target } from '../support/databases.js';
import { AS_ROLE, meeting } from '../support/meetings.js';

const MODELS =
  'model File { id Int @id; /// @gql.largeObject(text); body Int? @db.Oid; /// @gql.largeObject; scan Int? @db.Oid }';
const object = (hex: string) => `lo_from_bytea(0, decode('${hex}', 'hex'))`;
const TEXT = 'é語😀';
const ROWS = [
  `INSERT INTO "File" VALUES (1, ${object(Buffer.from(TEXT).toString('hex'))}, ${object('ff')}), (2, 4242424, 4242425), (3, ${object('61ff')}, NULL), (4, ${object('6100')}, ${object('')})`,
];
const failures = (errors: Json[]) => errors.map(({ path }) => `${path[2] + 1} ${path[3]}`).sort();

test.runIf(onPostgres)('a large object that is gone, or is no text, fails only its own field', async () => {
  const api = await meeting(MODELS, ROWS);
  const { data, errors } = await api.request('{ files { nodes { id body scan } } }');
  expect(data.files.nodes).toEqual([
    { id: 1, body: TEXT, scan: '/w==' },
    { id: 2, body: null, scan: null },
    { id: 3, body: null, scan: null },
    { id: 4, body: null, scan: '' },
  ]);
  expect(failures(errors)).toEqual(['2 body', '2 scan', '3 body', '4 body']);
  expect(errors[0].message).toMatch(/^The column File.\w+ holds a large object that is gone/);

  await api.mutate('updateFile(file: {id: 2}, data: {body: "new"}) { __typename }');
  expect((await api.data('{ file(id: 2) { body } }')).file.body).toBe('new');
  await api.mutate('deleteFile(file: {id: 2}) { deleted }');
  expect((await api.data('{ files { totalCount } }')).files.totalCount).toBe(3);
});

test.runIf(target === 'postgres')('so does one that the role may not read', async () => {
  const grant = `DO $$BEGIN EXECUTE format('GRANT SELECT ON LARGE OBJECT %s TO pg_monitor', (SELECT body FROM "File" WHERE id = 1)); END$$`;
  const api = await meeting(MODELS, [...ROWS, 'GRANT ALL ON "File" TO pg_monitor', grant], AS_ROLE);
  const { data, errors } = await api.request('{ files(first: 1) { nodes { body scan } } }');
  expect([data.files.nodes, failures(errors)]).toEqual([[{ body: TEXT, scan: null }], ['1 scan']]);
});
