import { execFileSync } from 'node:child_process';
import { appendFileSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { start, type TestApi } from '../support/api.js';
import { runSql, schemaFile } from '../support/databases.js';
import { expand } from '../support/files.js';
import { postgresBin, sharedFolder, startCluster, unprivileged } from '../support/postgres-cluster.js';

const MODELS = expand(`model Shelf { id Int @id; label String? @unique; ownerId Int?; late Int?; title String? }`);
const TABLES = `CREATE TABLE owners (id int PRIMARY KEY);
  CREATE TABLE "Shelf" (id int PRIMARY KEY, label text UNIQUE, "ownerId" int REFERENCES owners,
    late int REFERENCES owners DEFERRABLE INITIALLY DEFERRED, title text NOT NULL DEFAULT 'a');
  CREATE TABLE loans (shelf int REFERENCES "Shelf", late int REFERENCES "Shelf" DEFERRABLE INITIALLY DEFERRED);
  INSERT INTO "Shelf" (id, label) VALUES (1, 'a'), (2, 'b'); INSERT INTO loans VALUES (1, 2)`;

describe.skipIf(!postgresBin || !existsSync('/usr/share/i18n/locales/de_DE'))('a PostgreSQL that speaks German', () => {
  let api: TestApi;
  let url: string;
  beforeAll(async () => {
    const folder = sharedFolder();
    const run = (command: string, line: string) =>
      execFileSync(command, line.split(' '), { ...unprivileged(), cwd: folder, stdio: 'ignore' });
    run('localedef', '-i de_DE -f UTF-8 ./de_DE.UTF-8');
    run(
      'openssl',
      'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=server -keyout key -out crt',
    );
    const cluster = await startCluster();
    cluster.stop('fast');
    const settings = `lc_messages = 'de_DE.UTF-8'\nssl = on\nssl_cert_file = '${folder}/crt'\nssl_key_file = '${folder}/key'\n`;
    appendFileSync(join(cluster.folder, 'data/postgresql.conf'), settings);
    writeFileSync(join(cluster.folder, 'data/pg_hba.conf'), 'hostnossl all all all trust\n');
    vi.stubEnv('LOCPATH', folder);
    cluster.start();
    vi.unstubAllEnvs();
    ({ url } = cluster);
    await runSql(url, TABLES);
    await expect(runSql(url, 'SELECT 1/0')).rejects.toThrow('Division durch Null');
    api = await start({ schema: schemaFile(MODELS, 'postgres'), url, subscriptions: true });
  });

  test('is reached without TLS when pg_hba.conf allows no TLS', async () => {
    expect(await api.data('{ shelves { totalCount } }')).toEqual({ shelves: { totalCount: 2 } });
  });

  test.each([
    ['createShelf(data: {id: 3, ownerId: 9})', 'NOT_FOUND', 'does not exist'],
    ['createShelf(data: {id: 3, late: 9})', 'NOT_FOUND', 'does not exist'],
    ['updateShelf(shelf: {id: 2}, data: {id: 5, ownerId: 9})', 'NOT_FOUND', 'does not exist'],
    ['deleteShelf(shelf: {id: 1})', 'RESTRICTED', 'foreign key forbids'],
    ['deleteShelf(shelf: {id: 2})', 'RESTRICTED', 'foreign key forbids'],
    ['createShelf(data: {id: 3, label: "a"})', 'CONFLICT', 'this label'],
    ['createShelf(data: {id: 3, title: null})', 'BAD_USER_INPUT', 'a value for title'],
    ['updateShelf(shelf: {id: 1}, data: {title: null})', 'BAD_USER_INPUT', 'a value for title'],
  ])('answers %s with %s', async (field, code, message) => {
    expect(await api.refuse(`${field} { __typename }`)).toEqual({ code, message: expect.stringContaining(message) });
    expect(await runSql(url, 'SELECT id, title FROM "Shelf" ORDER BY id')).toEqual(
      [1, 2].map((id) => ({ id, title: 'a' })),
    );
  });

  test('has an outdated plan prepared again', async () => {
    const write = (label: string) =>
      api.mutate(`updateShelf(shelf: {id: 1}, data: {label: "${label}"}) { shelf { label } }`);
    await write('c');
    await runSql(url, 'ALTER TABLE "Shelf" ALTER label TYPE varchar(9)');
    expect(await write('d')).toEqual({ shelf: { label: 'd' } });
  });
});
