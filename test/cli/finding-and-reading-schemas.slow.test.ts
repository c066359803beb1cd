import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadModel } from '../../src/model/parse/load.js';
import { start } from '../support/api.js';
import { run, serveCli } from '../support/cli.js';
import { emptyDatabase, newDatabase, pgliteFolder, postgresUrl, runSql, schemaFile } from '../support/databases.js';
import { expand, modelOf, tempFolder, withDatasource } from '../support/files.js';
import { joined } from '../support/sdl.js';

const NOTE = expand('/// Größe\nmodel Note { id Int @id; /// @gql.hidden\n text String? }');
const SQLITE = withDatasource(NOTE, 'sqlite');
const ENCODINGS: Record<string, (text: string) => Buffer> = {
  'a BOM': (text) => Buffer.from(`\ufeff${text}`),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  'UTF-16LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-16 and no BOM': (text) => Buffer.from(text, 'utf16le'),
};

test.each(Object.keys(ENCODINGS))('a schema and .env saved with %s are read', async (name) => {
  const schema = withDatasource(NOTE, 'sqlite', 'url = env("NOTES_URL")');
  const cwd = tempFolder({
    'prisma/schema.prisma': ENCODINGS[name](schema),
    '.env': ENCODINGS[name]('NAME=nö such\nNOTES_URL="file:./${NAME}.db"\n'),
  });
  expect((await loadModel(join(cwd, 'prisma'))).tables).toMatchObject([
    { description: 'Größe', columns: [{ readable: true }, { readable: false }] },
  ]);
  expect((await run(['serve'], { cwd })).stderr).toContain(
    `There is no SQLite database at ${join(cwd, 'nö such.db')}.`,
  );
});

test('another encoding, a syntax error and a missing file each name their place', async () => {
  const folder = tempFolder({
    'latin.prisma': Buffer.from(`\n${SQLITE}`, 'latin1'),
    'two/a.prisma': SQLITE,
    'two/b.prisma': '\nmodel B {\n id Itn @id\n}',
  });
  await expect(loadModel(join(folder, 'latin.prisma'))).rejects.toThrow(
    'latin.prisma:2: this is not UTF-8 or UTF-16 text',
  );
  await expect(loadModel(join(folder, 'two'))).rejects.toThrow(/Type "Itn" is neither[^]*b\.prisma:3/);
  await expect(loadModel(join(folder, 'three'))).rejects.toThrow('There is no schema at');
});

test.each(['sqlserver', 'mongodb'])('%s is refused', (provider) => {
  expect(() => modelOf(NOTE, provider)).toThrow(`the provider "${provider}" is not supported`);
});

test('cockroachdb takes the PostgreSQL dialect', () => {
  expect(modelOf(NOTE, 'cockroachdb').provider).toBe('postgresql');
});

test.each<[string, Record<string, string>]>([
  ['schema.prisma', { 'schema.prisma': SQLITE }],
  ['prisma/schema', { 'prisma/schema/a/b.prisma': SQLITE }],
  ['package.json', { 'db/x.prisma': SQLITE, 'package.json': '{"prisma": {"schema": "db/x.prisma"}}' }],
  ['prisma.config.ts', { 'db/x.prisma': SQLITE, 'prisma.config.ts': 'export default { schema: "d" + "b" }' }],
  [
    'a prisma.config.ts that needs DATABASE_URL',
    {
      'db/x.prisma': SQLITE,
      'prisma.config.ts': 'throw new Error("unset"); export default { schema: "db" }',
    },
  ],
])('the schema is found through %s', async (_, files) => {
  expect((await run(['schema'], { cwd: tempFolder(files) })).stdout).toContain('type Note implements Node');
});

const OLD =
  expand(`generator client { provider = "prisma-client-js"; previewFeatures = ["metrics", "multiSchema", "views"] }
generator evil { provider = "touch ran" }
datasource db { provider = "postgresql"; url = env("SHOP_URL"); directUrl = env("DIRECT"); shadowDatabaseUrl = env("SHADOW"); schemas = ["shop", "public"] }
enum State { OPEN @map("open"); @@schema("shop") }
model Cart { id Int @id; state State @default(OPEN); mail String? @db.Citext; code String @default(dbgenerated("encode(gen_random_bytes(2), 'hex'::text)")); old Int? @ignore; path Unsupported("ltree")?; lines Line[]; @@schema("shop") }
model Line { id Int @id; carts Cart[]; @@schema("public") }
model Place { id Int @id; at Unsupported("geography(Point)"); @@schema("public") }
model Legacy { x Int; @@ignore; @@schema("public") }
view Total { id Int @id; state State; @@schema("shop") }`);

test('a Prisma 5 schema is adapted in memory, and its generators never run', async () => {
  const cwd = tempFolder({ 'schema.prisma': OLD });
  const api = await serveCli(['--data-dir', await pgliteFolder()], { cwd });
  expect(api.output.stderr).toMatch(/^Adapted to Prisma 7 in memory: url in the datasource, .*views\.$/m);
  expect(api.output.stderr).toContain('lacks the type geography');
  await api.mutate('createCart(data: {id: 1, mail: "Me@Example.com", lines: {create: [{id: 1}]}}) { cart { id } }');
  expect(
    await api.data(
      '{ carts(where: {mail: {in: ["me@example.com", "x"]}, state: {in: [OPEN, OPEN]}}) { nodes { state lines { totalCount } } } total(id: 1) { state } }',
    ),
  ).toEqual({
    carts: { nodes: [{ state: 'OPEN', lines: { totalCount: 1 } }] },
    total: null,
  });
  const { stdout } = await run(['schema'], { cwd });
  expect(stdout).toContain('deletePlace(');
  expect(stdout).not.toMatch(/createPlace|Legacy|\bold\b|\bpath\b/);
  expect([readdirSync(cwd), readFileSync(join(cwd, 'schema.prisma'), 'utf8')]).toEqual([['schema.prisma'], OLD]);
});

test('an extension that the embedded database lacks is named', async () => {
  const text = `generator g {\n provider = "x"\n previewFeatures = ["postgresqlExtensions"]\n}\n${withDatasource(NOTE, 'postgresql', 'extensions = [citext, postgis]')}`;
  await expect(start({ schema: tempFolder({ 'a.prisma': text }), dataDir: tempFolder() })).rejects.toThrow(
    'needs the PostgreSQL extension postgis',
  );
});

test('check explains associations and names, and gives the line that mends each trap', async () => {
  const models = expand(`${joined('Foo', 'Bar', 'Link', { extra: 'cursor Int' })}
    model Query { id Int @id; api_token String; votes Vote[] }
    model Voter { id Int @id; votes Vote[] }
    model Vote { id Int @id; queryId Int; voterId Int; query Query @relation(fields: [queryId], references: [id]); voter Voter @relation(fields: [voterId], references: [id]) }`);
  const { code, stdout } = await run(['check', '--verbose', schemaFile(models, 'postgres')]);
  expect(code).toBe(0);
  for (const line of [
    'Foo.bars: connection of Bar; join Link; edge { edgeCursor }\n      addBarToFoo removeBarFromFoo updateBarInFoo setBarsOfFoo',
    'The type for Query is QueryRecord, because Query is reserved.',
    'Link.cursor is edgeCursor on an edge',
    '  Query.api_token\n',
    'If no pair may repeat, add @@unique([queryId, voterId])',
    'Link has no index from Bar, so reading from Bar scans the whole table. Add: @@index([bId, aId])',
  ]) {
    expect(stdout).toContain(line);
  }
});

describe.each([
  ['postgres', postgresUrl],
  ['mysql', process.env.TEST_MYSQL_URL],
] as const)('against a %s server', (on, server) => {
  const MODELS = expand(
    joined('Foo', 'Bar', 'Link', { doc: '/// @gql.orphanRemoval', extra: 'note String?; rank Int?' }),
  );
  const sql = (url: string, text: string) => runSql(url, on === 'mysql' ? text.replaceAll('"', '`') : text);

  test.skipIf(!server)('check --url finds drift and orphans', async () => {
    const schema = schemaFile(MODELS, on, 'relationMode = "prisma"');
    const url = (await newDatabase(schema, on)).url!;
    expect(await run(['check', schema, '--url', url])).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/match the schema\.\n\nOrphans\n {2}None\./),
    });
    await sql(url, 'INSERT INTO "Bar" VALUES (1), (2), (3); INSERT INTO "Link" ("aId", "bId") VALUES (7, 1)');
    await sql(
      url,
      'ALTER TABLE "Link" DROP "note", DROP "rank"; ALTER TABLE "Link" ADD "rank" text; ALTER TABLE "Foo" ADD "due" int NOT NULL',
    );
    const { code, stdout } = await run(['check', schema, '--url', url]);
    expect(code).toBe(1);
    for (const line of [
      'Link.note does not exist',
      'Link.rank is text, and the schema says Int',
      'Foo.due is required',
      '1 Link row: foo points at a Foo that does not exist',
      '2 Bar rows: no owner',
    ]) {
      expect(stdout).toContain(line);
    }
  });

  test.skipIf(!server)('serve says at start that the tables are missing, or the database is', async () => {
    const [schema, url] = [schemaFile(MODELS, on), await emptyDatabase(on)];
    expect(await run(['serve', schema, '--url', url])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("none of the schema's tables. Missing: Bar, Foo, Link."),
    });
    await sql(url, 'CREATE TABLE "Foo" ("id" int)');
    expect((await serveCli([schema, '--url', url])).output.stderr).toContain('missing the tables Bar, Link');
    const wrong = await run(['serve', schema, '--url', `${url}_none?pool_timeout=1`]);
    expect(wrong).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/Cannot use the database: .*_none/),
    });
  });
});

test('the client is generated in a project that has a Prisma of its own', async () => {
  const cwd = tempFolder({
    'schema.prisma': SQLITE,
    'node_modules/prisma/package.json': '{"name": "prisma", "version": "5.22.0"}',
  });
  expect(await (await serveCli([], { cwd })).mutate('createNote(data: {id: 1}) { note { id } }')).toEqual({
    note: { id: 1 },
  });
});

test('a missing brace is a syntax error, and not a missing datasource', async () => {
  const folder = tempFolder({ 'a.prisma': withDatasource('model A {\n id Int @id\n'), 'b.prisma': NOTE });
  await expect(loadModel(join(folder, 'a.prisma'))).rejects.toThrow(/is not valid[^]*a\.prisma:\d/);
  await expect(loadModel(join(folder, 'b.prisma'))).rejects.toThrow('the schema has no datasource');
});
