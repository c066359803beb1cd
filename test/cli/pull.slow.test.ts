import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { createClient } from '@libsql/client';
import { buildSchema } from 'graphql';
import { describe, expect, test } from 'vitest';
import type { Json } from '../support/api.js';
import { run, serveCli } from '../support/cli.js';
import { emptyDatabase, postgresUrl, providerOf, runSql } from '../support/databases.js';
import { expand, onExit, tempFolder, withDatasource } from '../support/files.js';

type Kind = 'postgres' | 'mysql' | 'sqlite';
const SERVERS = { postgres: postgresUrl, mysql: process.env.TEST_MYSQL_URL, sqlite: 'a file' };

/** A project with no schema yet, beside a database that this script has made. */
async function project(on: Kind, script: string, files: Record<string, string> = {}) {
  const cwd = tempFolder(files);
  const url = on === 'sqlite' ? `file:${cwd}/app.db` : await emptyDatabase(on);
  const file = on === 'sqlite' && createClient({ url });
  if (file) onExit(() => file.close());
  const migrate = (text: string) => (file ? file.executeMultiple(text) : runSql(url, text));
  await migrate(script);
  const schema = join(cwd, 'prisma/schema.prisma');
  const read = () => readFileSync(schema, 'utf8');
  return {
    cwd,
    url,
    migrate,
    read,
    /** Makes edits by hand, each of which must find its place. */
    edit(...edits: [RegExp | string, string][]) {
      for (const [place, text] of edits) {
        expect(read()).toMatch(place);
        writeFileSync(schema, read().replace(place, text));
      }
    },
    async pull() {
      const { code, stdout, stderr } = await run(['pull', '--url', url], { cwd });
      expect(code, stderr).toBe(0);
      return stdout;
    },
    sdl: async () => (await run(['schema'], { cwd })).stdout,
  };
}

test.runIf(postgresUrl)('from the tables that Hibernate makes, pull and serve give a working API', async () => {
  const { cwd, url, read, pull } = await project('postgres', readFileSync('test/fixtures/hibernate.sql', 'utf8'));
  const report = await pull();
  expect(report.slice(report.indexOf('Likely')).match(/@gql\S+/g)).toEqual([
    '@gql.enum(…)',
    '@gql.softDelete',
    '@gql.version',
  ]);
  expect(read()).not.toMatch(/softDelete|gql.version/);
  const first = read();
  expect([await pull(), read()]).toEqual([expect.stringContaining('Nothing was written.'), first]);

  const api = await serveCli(['--url', url], { cwd });
  const values = async (text: string) => (await runSql(url, text)).map((row: object) => Object.values(row).join());
  const { room } = await api.mutate(`createHallRoom(data: {accessible: true, size: EXTRA_LARGE, hobbies: [ART, ART],
    sockets: [{volts: 230}], labels: [{key: "en", value: "Hall"}]}) { room { __typename accessible hobbies labels { value } } }`);
  expect(room).toEqual({
    __typename: 'HallRoom',
    accessible: true,
    hobbies: ['ART', 'ART'],
    labels: [{ value: 'Hall' }],
  });
  expect(await values('SELECT dtype, accessible, size, volts, wall FROM room, room_sockets')).toEqual([
    'Hall,Y,extra large,230,',
  ]);
  await api.mutate(`createAgenda(data: {kind: "talk", notes: "${btoa('text')}", lines: ["a", "a"], items: {create: [{}, {}]},
    tags: {create: [{tag: {}}]}, agendaSpeakers: {create: [{agendaSpeaker: {skills: [CALM]}}]}, seats: {create: [{seat: {}}]}}) { __typename }`);
  const counts = ['agenda_tag', 'agenda_speaker', 'seat', 'speaker_skills'].map(
    (name) => `(SELECT count(*) FROM ${name}) AS ${name}`,
  );
  expect([
    await values(`SELECT ${counts}`),
    await values('SELECT items_order FROM item UNION ALL SELECT lines_order FROM agenda_lines'),
  ]).toEqual([['1,1,1,1'], ['0', '1', '0', '1']]);
  const { __schema } = await api.data('{ __schema { mutationType { fields { name } } } }');
  expect(JSON.stringify(__schema)).not.toMatch(/Aud|Revinfo/);
  expect((await run(['check'], { cwd })).stdout).toContain('do not reach its _aud tables');
});

/** Each field, argument and enum value of an SDL, with its type. */
const partsOf = (sdl: string) =>
  Object.values<Json>(buildSchema(sdl).getTypeMap()).flatMap((type) =>
    Object.values<Json>(type.getFields?.() ?? type.getValues?.() ?? {}).flatMap(({ name, type: own, args = [] }) => [
      `${type}.${name}: ${own}`,
      ...args.map((arg: Json) => `${type}.${name}(${arg.name}: ${arg.type})`),
    ]),
  );
function onlyIn(sdl: string, other: string) {
  const known = new Set(partsOf(other));
  return partsOf(sdl).filter((part) => !known.has(part));
}

const SHOP = `
CREATE TABLE shop (id int NOT NULL PRIMARY KEY, title varchar(50), secret varchar(50), mood int, size varchar(9) CHECK (size IN ('S','M')),
  active char(1) CHECK (active IN ('Y','N')), old int);
CREATE TABLE item (id int NOT NULL PRIMARY KEY, place int, shop_id int, maker_id int, FOREIGN KEY (shop_id) REFERENCES shop (id));
CREATE TABLE maker (id int NOT NULL PRIMARY KEY);
CREATE TABLE note (id int NOT NULL PRIMARY KEY, shop_id int, FOREIGN KEY (shop_id) REFERENCES shop (id));
CREATE TABLE log (at int NOT NULL, text varchar(50));
CREATE TABLE shop_words (shop_id int NOT NULL, words varchar(50), FOREIGN KEY (shop_id) REFERENCES shop (id));
CREATE TABLE hibernate_sequence (next_val bigint);
INSERT INTO hibernate_sequence VALUES (1);`;

describe.each(Object.keys(SERVERS) as Kind[])('on %s', (on) => {
  test.runIf(SERVERS[on])('after a migration, a pull keeps all else that the user wrote', async () => {
    const { read, edit, pull, migrate, sdl } = await project(on, SHOP);
    await pull();
    for (const found of [
      'enum(ShopSize)',
      'boolean("Y", "N")',
      'name(words) @gql.values(words)',
      'sequence(table: "hibernate_sequence")',
    ]) {
      expect(read()).toContain(`/// @gql.${found}`);
    }
    edit(
      ['model shop {', '// Ours.\n/// A place that sells.\n/// @gql.fullText(title)\nmodel shop {'],
      [/ {2}secret .*/, '  /// @gql.hidden\n$&'],
      [/ {2}mood .*/, '  /// @gql.enum(Mood)\n$& // By its place.'],
      [/ {2}old .*/, '  /// @gql.range(min: 0)\n$&'],
      [/ {2}item +item\[\]/, '  /// @gql.orphanRemoval\n  /// @gql.orderColumn(place)\n  goods item[]'],
      [/ {2}note +note\[\]/, '  /// @gql.readOnly\n$&'],
      [/ {2}maker_id .*/, '$&\n  /// @gql.readOnly\n  madeBy maker? @relation(fields: [maker_id], references: [id])'],
      [/model maker \{[^}]*/, '$&  /// @gql.orderBy(place: desc)\n  items item[]\n'],
      [/(model log \{[^}]*)@@ignore/, '$1@@id([at])'],
      [/$/, '\nenum Mood {\n  /// At ease.\n  CALM\n  TENSE\n}\n'],
    );
    const [written, before] = [read(), await sdl()];
    expect([await pull(), read()]).toEqual([
      expect.stringMatching(/item.madeBy has no foreign key[^]*Nothing was written/),
      written,
    ]);

    const migration = `ALTER TABLE shop ADD COLUMN rating int; ALTER TABLE shop DROP COLUMN old;
      ALTER TABLE shop RENAME COLUMN secret TO code; ALTER TABLE shop RENAME COLUMN title TO heading;
      DROP TABLE note; CREATE TABLE brand (id int NOT NULL PRIMARY KEY);`;
    await migrate(migration);
    const report = await pull();
    for (const line of [
      'shop.old is gone, and with it @gql.range(min: 0)',
      'shop.note is gone, and with it @gql.readOnly',
      '@gql.fullText(title) is removed, because it names title',
      'Gave shop.code @gql.hidden, in case it is secret under a new name',
      'Added the model brand.',
    ]) {
      expect(report).toContain(line);
    }
    const linesOf = (text: string) => text.split('\n').map((line) => line.trim().replace(/\s+/g, ' '));
    const only = (a: string, b: string) => linesOf(a).filter((line) => !linesOf(b).includes(line));
    expect(
      only(written, read()).filter(
        (line) => !/^(model )?(note|old|secret|title)\b|range|fullText|shop shop/.test(line),
      ),
    ).toEqual([]);
    const after = await sdl();
    expect(onlyIn(before, after).filter((line) => !/note|old|title|search/i.test(line))).toEqual([]);
    expect(onlyIn(after, before).filter((line) => !/brand|rating|heading/i.test(line))).toEqual([]);
    expect(await pull()).toContain('Nothing was written.');
  });
});

const DATASOURCE = 'datasource db {\n  provider = "sqlite"\n  url      = env("DATABASE_URL")\n}\n';

test('in a folder, each model stays in its file and keeps its line ends, and new ones get a file', async () => {
  const model = expand(
    'model Shop { id Int @id; /// @gql.hidden; name String? @map("title"); size Size?; @@map("shop") }\nenum Size { S; M }\n',
  );
  const { cwd, pull } = await project(
    'sqlite',
    'CREATE TABLE shop (id int NOT NULL PRIMARY KEY, title text, size text, rating int); CREATE TABLE brand (id int NOT NULL PRIMARY KEY)',
    { 'prisma/base.prisma': DATASOURCE, 'prisma/shops.prisma': model.replaceAll('\n', '\r\n') },
  );
  await pull();
  const read = (name: string) => readFileSync(join(cwd, 'prisma', name), 'utf8');
  expect(readdirSync(join(cwd, 'prisma'))).toEqual(['base.prisma', 'introspected.prisma', 'shops.prisma']);
  expect([read('base.prisma'), read('introspected.prisma')]).toEqual([
    DATASOURCE,
    expect.stringContaining('model brand'),
  ]);
  expect(read('shops.prisma')).toMatch(
    /@gql.hidden\r\n +name +String\? @map\("title"\)\r\n +size +Size\?\r\n +rating +Int\?\r\n/,
  );
});

test.each([
  [
    'a misspelt annotation',
    '/// @gql.fullText(titel)\nmodel shop {\n  id Int @id\n  title String?\n}',
    'CREATE TABLE shop (id int NOT NULL PRIMARY KEY, title text, more int)',
    /names titel/,
  ],
  [
    'an empty database',
    'model shop {\n  id Int @id\n}',
    'CREATE TABLE gone (id int); DROP TABLE gone',
    /It has no tables/,
  ],
  [
    'a column that its annotation no longer fits',
    'model shop {\n  id Int @id\n  /// @gql.version\n  count Int\n}',
    'CREATE TABLE shop (id int NOT NULL PRIMARY KEY, count text NOT NULL)',
    /@gql.version/,
  ],
])('%s fails the run, and leaves the files as they were', async (_, models, script, message) => {
  const { cwd, url, read } = await project('sqlite', script, { 'prisma/schema.prisma': DATASOURCE + models });
  const { code, stderr } = await run(['pull', '--url', url], { cwd });
  expect([code, stderr, read()]).toEqual([1, expect.stringMatching(message), DATASOURCE + models]);
});

test.runIf(postgresUrl)(
  'a value that a constraint gains joins its enum, and an enum that the database drops goes',
  async () => {
    const { read, pull, migrate } = await project(
      'postgres',
      "CREATE TYPE tone AS ENUM ('low'); CREATE TABLE shop (id int NOT NULL PRIMARY KEY, tone tone, size text CONSTRAINT sizes CHECK (size IN ('S', 'M')))",
    );
    await pull();
    await migrate(
      "ALTER TABLE shop DROP tone, DROP CONSTRAINT sizes, ADD CHECK (size IN ('S', 'M', '2 XL')); DROP TYPE tone",
    );
    await pull();
    expect(read()).toMatch(/enum ShopSize \{\s+S\s+M\s+V_2_XL @map\("2 XL"\)\s+\}/);
    expect(read()).not.toContain('tone');
  },
);

test.runIf(postgresUrl)(
  'a database that cannot be used is named without its password, and nothing is written',
  async () => {
    const url = Object.assign(new URL(postgresUrl!), { pathname: 'edgewright_absent', password: 'hush-hush' }).href;
    const cwd = tempFolder();
    const { code, stderr } = await run(['pull', '--url', url], { cwd });
    expect([code, stderr.includes('hush-hush'), readdirSync(cwd)]).toEqual([1, false, []]);
    expect(stderr).toContain('Prisma could not read the database.');
  },
);

const HAND_WRITTEN = `
enum Role { USER @map("user"); ADMIN @map("admin") }
model User { id Int @id; name String; role Role @default(USER); extra Json?; price Decimal @default(1.50); /// @gql.readOnly; follows User[] @relation("Follows"); followers User[] @relation("Follows"); posts Post[] @relation(name: "wrote"); @@unique([name]) }
model Post { id Int @id; slug String; userId Int; user User @relation(name: "wrote", references: [id], fields: [userId], onDelete: Restrict, onUpdate: Cascade); tags Tag[]; @@index(slug); @@index([userId]) }
model Tag { id Int @id; posts Post[] }`;

describe.each(Object.keys(SERVERS) as Kind[])('a schema that Prisma pushed to %s', (on) => {
  test.runIf(SERVERS[on]).each(['foreignKeys', 'prisma'])('is left as it is, with relationMode %s', async (mode) => {
    const text = withDatasource(expand(HAND_WRITTEN), providerOf(on), `relationMode = "${mode}"`);
    const { cwd, url, read, pull } = await project(on, 'SELECT 1', { 'prisma/schema.prisma': text });
    execFileSync(process.execPath, [resolve('node_modules/prisma/build/index.js'), 'db', 'push', '--url', url], {
      cwd,
      stdio: 'ignore',
    });
    expect([await pull(), read()]).toEqual([expect.not.stringContaining('Changed'), text]);
  });
});

test('a rename exposes no column that was hidden or ignored', async () => {
  const models =
    expand(`model a { id Int @id; /// @gql.readOnly; slug String?; /// @gql.hidden; ssn String?; pay Int? @ignore }
model b { id Int @id; /// @gql.hidden; ssn String? }`);
  const { pull, sdl } = await project(
    'sqlite',
    'CREATE TABLE a (id int NOT NULL PRIMARY KEY, slug2 text, ssn2 text, pay2 int); CREATE TABLE c (id int NOT NULL PRIMARY KEY, ssn text)',
    { 'prisma/schema.prisma': DATASOURCE + models },
  );
  await pull();
  expect((await sdl()).match(/type C |ssn|pay2/g)).toEqual(['type C ']);
});

test.runIf(postgresUrl)(
  'with several schemas, a shared enum is made, and gains the values of two constraints at once',
  async () => {
    const files = { 'prisma/schema.prisma': withDatasource('', 'postgresql', 'schemas = ["shop"]') };
    const checks = (a: string, b: string) =>
      `ADD CONSTRAINT a CHECK (a IN ('S'${a})), ADD CONSTRAINT b CHECK (b IN ('S'${b}))`;
    const { read, pull, migrate } = await project(
      'postgres',
      `CREATE SCHEMA shop; CREATE TABLE shop.van (id int PRIMARY KEY, a text, b text); ALTER TABLE shop.van ${checks(", 'M'", ", 'M'")}`,
      files,
    );
    await pull();
    await migrate(`ALTER TABLE shop.van DROP CONSTRAINT a, DROP CONSTRAINT b, ${checks(", 'X'", ", 'Y'")}`);
    await pull();
    expect(read()).toMatch(/enum VanA \{\s+S\s+M\s+X\s+Y\s+@@schema\("shop"\)/);
  },
);
