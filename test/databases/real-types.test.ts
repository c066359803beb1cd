import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { createClient } from '@libsql/client';
import { describe, expect, test } from 'vitest';
import { ids, range, start, type TestApi } from '../support/api.js';
import { emptyDatabase, postgresUrl, runSql, schemaFile } from '../support/databases.js';
import { expand, onExit, tempFolder } from '../support/files.js';
import { hasPgbouncer, startPgbouncer } from '../support/postgres-cluster.js';

/** Serves tables that were made by hand, and that the schema describes only roughly. */
async function serveTables(on: 'postgres' | 'mysql', models: string, tables: string, parameters = '', datasource = '') {
  const url = await emptyDatabase(on);
  await runSql(url, tables.replace('<database>', new URL(url).pathname.slice(1)));
  const api = await start({ schema: schemaFile(expand(models), on, datasource), url: url + parameters });
  return { ...api, sql: (text: string) => runSql(url, text) };
}

async function walk(api: TestApi, list: string, column: string) {
  const seen = [];
  for (let after = null, more = true; more && seen.length < 10;) {
    const query = `query($after: String) { page: ${list}(first: 1, after: $after, orderBy: [{${column}: ASC}]) { nodes { id } pageInfo { endCursor hasNextPage } } }`;
    const { page } = await api.data(query, { after });
    seen.push(...ids(page.nodes));
    [after, more] = [page.pageInfo.endCursor, page.pageInfo.hasNextPage];
  }
  return seen;
}

describe.skipIf(!postgresUrl)('on PostgreSQL', () => {
  test('uuid, domain, enum and time columns work whatever the schema calls them', async () => {
    const api = await serveTables(
      'postgres',
      `enum Size { S; L }
      model Org { id String @id @default(uuid()); size Size; mood String; at DateTime; sites Site[] }
      model Site { id Int @id; size Size; orgId String; org Org @relation(fields: [orgId], references: [id]) }`,
      `CREATE DOMAIN key AS uuid; CREATE TYPE mood AS ENUM ('up', 'down'); CREATE TYPE "Size" AS ENUM ('S', 'L');
      CREATE TABLE "Org" (id uuid PRIMARY KEY, size text NOT NULL, mood mood NOT NULL, at timestamptz NOT NULL);
      CREATE TABLE "Site" (id int PRIMARY KEY, size varchar(5) NOT NULL, "orgId" key NOT NULL REFERENCES "Org")`,
    );
    const at = '2024-01-01T00:00:00.123450Z';
    for (const id of [1, 2]) {
      await api.mutate(
        `createOrg(data: {size: L, mood: "up", at: "${at}", sites: {create: [{id: ${id}, size: S}]}}) { __typename }`,
      );
    }
    const where = `{size: {in: [S, L]}, mood: {in: ["up", "down"], contains: "u"}, at: {equals: "${at}"}}`;
    expect(
      (await api.data(`{ orgs(where: ${where}) { nodes { at sites { nodes { size org { mood } } } } } }`)).orgs.nodes,
    ).toEqual(range(2).map(() => ({ at, sites: { nodes: [{ size: 'S', org: { mood: 'up' } }] } })));
    expect((await api.error('{ org(id: "x") { id } }')).message).toContain('must be a UUID');
  });

  test('on LATIN1, a large object with other text is refused, and one that is there fails only its field', async () => {
    const url = await emptyDatabase('postgres', postgresUrl, "TEMPLATE template0 LOCALE 'C' ENCODING 'LATIN1'");
    await runSql(
      url,
      `CREATE TABLE "File" (id int PRIMARY KEY, body oid); INSERT INTO "File" VALUES (1, lo_from_bytea(0, '\\xe282ac'))`,
    );
    const models = expand('model File { id Int @id; /// @gql.largeObject(text); body Int? @db.Oid }');
    const api = await start({ schema: schemaFile(models, 'postgres'), url });
    const create = (body: string) => `mutation { createFile(data: {id: 2, body: "${body}"}) { __typename } }`;
    expect((await api.error(create('€'))).message).toContain('character set, LATIN1, cannot hold');
    await api.data(create('é'));
    const { data, errors } = await api.request('{ files { nodes { body } } }');
    expect([data.files.nodes, errors.length]).toEqual([[{ body: null }, { body: 'é' }], 1]);
  });

  test('a time keeps its microseconds as a key, and a column of milliseconds cuts them', async () => {
    const api = await serveTables(
      'postgres',
      'model Sample { at DateTime @id @db.Timestamptz(6); coarse DateTime }',
      'CREATE TABLE "Sample" (at timestamptz PRIMARY KEY, coarse timestamp(3) NOT NULL)',
    );
    const [plain, exact] = ['2024-01-01T00:00:00.123Z', '2024-01-01T00:00:00.123956Z'];
    for (const at of [plain, exact]) {
      expect(
        await api.mutate(`createSample(data: {at: "${at}", coarse: "${exact}"}) { sample { at coarse } }`),
      ).toEqual({ sample: { at, coarse: plain } });
    }
    expect(await api.mutate(`deleteSample(sample: {at: "${exact}"}) { deleted }`)).toEqual({ deleted: true });
    expect(
      (await api.data(`{ samples(where: {coarse: {equals: "${exact}"}}) { nodes { at } } }`)).samples.nodes,
    ).toEqual([{ at: plain }]);
  });

  test.each(['', '?pgbouncer=true'])(
    'odd values are named and do not stop paging, with the URL ending "%s"',
    async (parameters) => {
      const api = await serveTables(
        'postgres',
        'model Odd { id Int @id; at DateTime; score Float; tags String[] }',
        `CREATE TABLE "Odd" (id int PRIMARY KEY, at timestamp NOT NULL, score float8 NOT NULL, tags text[]);
      INSERT INTO "Odd" VALUES (1, '-infinity', 0.1::float8 + 0.2, '{}'), (2, '0044-03-15 BC', 0.1::float8 + 0.2, '{a,NULL}'), (3, 'infinity', 'Infinity', '{}'), (4, 'infinity', 'NaN', '{}');
      ALTER DATABASE <database> SET extra_float_digits = 0`,
        parameters,
      );
      expect([await walk(api, 'odds', 'at'), await walk(api, 'odds', 'score')]).toEqual([range(4), range(4)]);
      expect((await api.data('{ odd(id: 1) { score } }')).odd.score).toBe(0.1 + 0.2);
      for (const column of ['at', 'score', 'tags']) {
        expect(await api.error(`{ odds { nodes { x: ${column} } } }`)).toEqual({
          code: 'INTERNAL_SERVER_ERROR',
          message: expect.stringMatching(new RegExp(`column (Odd.)?${column} holds.*Correct the row`)),
        });
      }
    },
  );

  test('a read that the database fails is logged as its own fault', async () => {
    const api = await serveTables(
      'postgres',
      'view Ratio { id Int @unique }',
      'CREATE VIEW "Ratio" AS SELECT 1 / (n - 1) AS id FROM generate_series(1, 2) AS n',
    );
    expect((await api.error('{ ratios { nodes { id } } }')).code).toBe('INTERNAL_SERVER_ERROR');
    expect(JSON.stringify(api.logs)).toContain('22012');
  });

  test('linking needs no more right than a foreign key, and a refusal is FORBIDDEN', async () => {
    const role = `edgewright_test_${randomBytes(6).toString('hex')}`;
    await runSql(postgresUrl!, `CREATE ROLE ${role}`);
    onExit(() => runSql(postgresUrl!, `DROP ROLE ${role}`));
    const api = await serveTables(
      'postgres',
      `model Doc { id Int @id; title String?; teamId Int?; landId Int?; land Land? @relation(fields: [landId], references: [id]); labels Label[] }
      model Land { id Int @id; name String?; docs Doc[] }
      model Label { id Int @id; name String?; docs Doc[] }`,
      `CREATE TABLE teams (id int PRIMARY KEY); CREATE TABLE "Land" (id int PRIMARY KEY, name text); CREATE TABLE "Label" (id int PRIMARY KEY, name text);
      CREATE TABLE "Doc" (id int PRIMARY KEY, title text, "teamId" int REFERENCES teams, "landId" int REFERENCES "Land");
      CREATE TABLE "_DocToLabel" ("A" int NOT NULL REFERENCES "Doc", "B" int NOT NULL REFERENCES "Label", PRIMARY KEY ("A", "B"));
      INSERT INTO "Land" VALUES (1); INSERT INTO "Label" VALUES (1), (2);
      GRANT ALL ON "Doc", "Label" TO ${role}; GRANT SELECT ON "Land" TO ${role}; GRANT SELECT, INSERT, DELETE ON "_DocToLabel" TO ${role};
      ALTER TABLE "Label" ENABLE ROW LEVEL SECURITY; CREATE POLICY r ON "Label" FOR SELECT USING (true); CREATE POLICY w ON "Label" FOR UPDATE USING (id = 2)`,
      `?options=-c%20role%3D${role}`,
    );
    await api.mutate('createDoc(data: {id: 1, landId: 1, labels: {add: [{label: {id: 2}}]}}) { __typename }');
    expect(await api.mutate('addLabelToDoc(doc: {id: 1}, label: {id: 1}) { created }')).toEqual({ created: true });
    await api.mutate('setLabelsOfDoc(doc: {id: 1}, labels: [{label: {id: 1}}]) { removed }');
    expect(await api.sql('SELECT * FROM "_DocToLabel"')).toEqual([{ A: 1, B: 1 }]);
    for (const [call, code] of [
      ['updateLand(land: {id: 1}, data: {name: "x"})', 'FORBIDDEN'],
      ['updateLabel(label: {id: 1}, data: {name: "x"})', 'FORBIDDEN'],
      ['createLabel(data: {id: 3})', 'FORBIDDEN'],
      ['createDoc(data: {id: 2, teamId: 9})', 'NOT_FOUND'],
      ['updateDoc(doc: {id: 1}, data: {teamId: 9})', 'NOT_FOUND'],
    ]) {
      expect((await api.refuse(`${call} { __typename }`)).code, call).toBe(code);
    }
  });

  test('without foreign keys an optional relation may point at nothing, and a required one may not', async () => {
    const api = await serveTables(
      'postgres',
      `model Club { id Int @id; leads Lead[] @relation("a"); owned Lead[] @relation("b") }
      model Lead { id Int @id; clubId Int; club Club? @relation("a", fields: [clubId], references: [id]); ownerId Int; owner Club @relation("b", fields: [ownerId], references: [id]) }`,
      'CREATE TABLE "Club" (id int PRIMARY KEY); CREATE TABLE "Lead" (id int PRIMARY KEY, "clubId" int NOT NULL, "ownerId" int NOT NULL); INSERT INTO "Club" VALUES (1)',
      '',
      'relationMode = "prisma"',
    );
    expect((await api.refuse('createLead(data: {id: 1, clubId: 1, ownerId: 9}) { __typename }')).code).toBe(
      'NOT_FOUND',
    );
    expect(await api.mutate('createLead(data: {id: 1, clubId: 9, ownerId: 1}) { lead { club { id } } }')).toEqual({
      lead: { club: null },
    });
  });

  test.skipIf(!hasPgbouncer)(
    'two servers behind an undeclared pooler get their own answers, and are told of it',
    async () => {
      const direct = await serveTables(
        'postgres',
        'model Note { id Int @id; a String; b String }',
        `CREATE TABLE "Note" (id int PRIMARY KEY, a text NOT NULL, b text NOT NULL); INSERT INTO "Note" VALUES (1, 'a', 'b')`,
      );
      const options = { ...direct.options, url: await startPgbouncer(direct.options.url!, 2) };
      const servers = { a: await start({ ...options, subscriptions: true }), b: await start(options) };
      expect(JSON.stringify(servers.a.logs)).toContain('did not hear its own NOTIFY');
      await Promise.all(
        range(60).flatMap((n) =>
          Object.entries(servers).map(async ([column, api]) => {
            expect(await api.data(`{ note(id: 1) { ${column} } }`)).toEqual({ note: { [column]: column } });
            await api.mutate(`createNote(data: {id: ${n * 2 + Number(column === 'a')}, a: "", b: ""}) { __typename }`);
          }),
        ),
      );
      expect(await direct.sql('SELECT FROM "Note"')).toHaveLength(121);
    },
  );
});

test.skipIf(!process.env.TEST_MYSQL_URL)('on MySQL, narrow character sets and odd values do no harm', async () => {
  const api = await serveTables(
    'mysql',
    `model Shop { id String @id; at DateTime @db.DateTime(0); span DateTime @db.Time(0); big Int @db.UnsignedInt; items Item[] }
    model Item { id Int @id; shopId String; shop Shop @relation(fields: [shopId], references: [id]) }`,
    `SET sql_mode = ''; CREATE TABLE Shop (id varchar(9) PRIMARY KEY, at datetime NOT NULL, span time NOT NULL, big int unsigned NOT NULL) CHARSET latin1;
    CREATE TABLE Item (id int PRIMARY KEY, shopId varchar(9) NOT NULL REFERENCES Shop (id)) CHARSET latin1;
    INSERT INTO Shop VALUES ('?', '0000-00-00', '-01:00:00', 3000000000), ('é', '2020-00-01', '100:00:00', 4000000000); INSERT INTO Item VALUES (1, 'é')`,
  );
  const count = async (filter: string) =>
    (await api.data(`{ shops(where: {id: ${filter}}) { totalCount } }`)).shops.totalCount;
  const filters = [
    '{equals: "🙂"}',
    '{contains: "中"}',
    '{in: ["🙂", "中"]}',
    '{in: ["🙂", "é"]}',
    '{not: "🙂"}',
    '{notIn: ["🙂", "é", "x"]}',
  ];
  expect(await Promise.all(filters.map(count))).toEqual([0, 0, 0, 1, 2, 1]);
  expect(await api.data('{ shop(id: "🙂") { id } shops { nodes { items { totalCount } } } }')).toEqual({
    shop: null,
    shops: { nodes: [{ items: { totalCount: 0 } }, { items: { totalCount: 1 } }] },
  });
  expect((await api.refuse('createItem(data: {id: 2, shopId: "🙂"}) { __typename }')).message).toContain(
    'character set, latin1, cannot hold',
  );
  for (const column of ['at', 'span', 'big']) {
    expect(await walk(api, 'shops', column)).toEqual(['?', 'é']);
    expect((await api.error(`{ shops { nodes { ${column} } } }`)).message).toMatch(
      new RegExp(`column (Shop.)?${column} holds`),
    );
  }
});

test.each([
  [1700000000000, 'integer'],
  ['2023-11-14T22:13:20.000+00:00', 'text'],
])('a SQLite file that holds the time %s gets more of that form', async (stored, form) => {
  const url = `file:${join(tempFolder(), 'app.db')}`;
  const file = createClient({ url });
  await file.executeMultiple(
    `CREATE TABLE Note (id INTEGER PRIMARY KEY, at DATETIME NOT NULL); INSERT INTO Note VALUES (1, ${JSON.stringify(stored).replaceAll('"', "'")})`,
  );
  const api = await start({ schema: schemaFile(expand('model Note { id Int @id; at DateTime }'), 'sqlite'), url });
  const at = '2024-02-03T04:05:06.789Z';
  await api.mutate(
    `createNote(data: {id: 2, at: "${at}"}) { __typename } updateNote(note: {id: 1}, data: {at: "${at}"}) { __typename }`,
  );
  const { rows } = await file.execute('SELECT DISTINCT at FROM Note');
  expect(rows.map((row) => row.at)).toEqual([form === 'text' ? at.replace('Z', '+00:00') : Date.parse(at)]);
  file.close();
});
