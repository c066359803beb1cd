import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { start, type TestApi } from '../support/api.js';
import { run } from '../support/cli.js';
import { emptyDatabase, postgresUrl, runSql, schemaFile } from '../support/databases.js';
import { expand, fixture, modelOf } from '../support/files.js';
import { schemaOf } from '../support/sdl.js';

const MODELS = fixture('hibernate');

describe.skipIf(!postgresUrl)('on tables that Hibernate made', () => {
  let api: TestApi;
  let url: string;
  const values = async (text: string) => (await runSql(url, text)).map((row: object) => Object.values(row).join());
  const create = async (data: string) =>
    (await api.mutate(`createMeetingAgenda(data: {${data}}) { agenda { id } }`)).agenda.id;

  beforeAll(async () => {
    url = await emptyDatabase('postgres');
    await runSql(
      url,
      `${readFileSync('test/fixtures/hibernate.sql', 'utf8')} INSERT INTO speaker VALUES (1), (2), (3); INSERT INTO tag VALUES (1)`,
    );
    api = await start({ schema: schemaFile(MODELS, 'postgres'), url });
  });

  test('no id lies in a block that any of Hibernate’s pooled optimizers could use', async () => {
    const ours = [await create('title: "a"'), await create('title: "b"')];
    const hibernates = Number(await values("SELECT nextval('agenda_seq')"));
    ours.push(await create('title: "c"'));
    expect([ours, hibernates]).toEqual([['1', '101', '251'], 201]);
  });

  test('enums are kept as text or as ordinals, and a stray value names its column', async () => {
    const id = await create('mood: TENSE');
    await api.mutate('setMoodsOfSpeaker(speaker: {id: 1}, moods: [TENSE, CALM]) { added }');
    expect([
      await values(`SELECT kind, mood FROM agenda WHERE id = ${id}`),
      await values('SELECT skills FROM speaker_skills ORDER BY 1'),
    ]).toEqual([['MEETING,2'], ['CALM', 'TENSE']]);
    expect(
      await api.data(
        '{ agendas: allAgenda(where: {mood: {in: [TENSE]}}, orderBy: [{kind: ASC}]) { nodes { kind ... on MeetingAgenda { mood } } } speakers(where: {moods: {has: CALM}}) { nodes { moods } } }',
      ),
    ).toEqual({
      agendas: { nodes: [{ kind: 'MEETING', mood: 'TENSE' }] },
      speakers: { nodes: [{ moods: ['CALM', 'TENSE'] }] },
    });
    expect(
      (
        await api.refuse(
          'createPartyAgenda(data: {}) { __typename } createAgenda(data: {kind: PARTY, mood: CALM}) { __typename }',
        )
      ).message,
    ).toContain('whose kind is MEETING');
    await runSql(
      url,
      `ALTER TABLE agenda DROP CONSTRAINT agenda_mood_check; UPDATE agenda SET mood = 7 WHERE id = ${id}`,
    );
    expect((await api.error(`{ agenda(id: ${id}) { ... on MeetingAgenda { mood } } }`)).message).toContain(
      'agenda.mood holds a value that is not a Mood',
    );
  });

  test('a large object goes when it is replaced, cleared or its row is deleted', async () => {
    const objects = async () => Number(await values('SELECT count(*) FROM pg_largeobject_metadata'));
    const [a, b] = [
      await create(`title: "large", notes: "é", scan: "${btoa('\0\xff')}"`),
      await create('title: "large"'),
    ];
    expect(await api.data(`{ a: agenda(id: ${a}) { notes scan } b: agenda(id: ${b}) { notes } }`)).toEqual({
      a: { notes: 'é', scan: btoa('\0\xff') },
      b: { notes: null },
    });
    await api.mutate('updateManyAgenda(where: {title: {equals: "large"}}, data: {notes: "both"}) { count }');
    await api.refuse(
      `updateAgenda(agenda: {id: ${a}}, data: {notes: "lost"}) { __typename } deleteItem(item: {id: 0}) { deleted }`,
    );
    expect(await objects()).toBe(3);
    expect(await api.mutate(`updateAgenda(agenda: {id: ${a}}, data: {scan: null}) { agenda { notes scan } }`)).toEqual({
      agenda: { notes: 'both', scan: null },
    });
    await api.mutate('deleteManyAgenda(where: {title: {equals: "large"}}) { count }');
    expect(await objects()).toBe(0);
  });

  test('a link with a null end is no edge, and a repeated pair is paged once for each row', async () => {
    const id = await create('title: "seats"');
    await runSql(
      url,
      `INSERT INTO seat (agenda_id, speaker_id) VALUES (${id}, 1), (${id}, NULL), (${id}, 1), (NULL, 2)`,
    );
    const page = async (after = '') =>
      (
        await api.data(
          `{ agenda(id: ${id}) { guests(first: 1 ${after}) { totalCount edges { id } pageInfo { endCursor } } } }`,
        )
      ).agenda.guests;
    const first = await page();
    expect([first.totalCount, first.edges, (await page(`after: "${first.pageInfo.endCursor}"`)).edges]).toEqual([
      2,
      [{ id: '1' }],
      [{ id: '3' }],
    ]);
    expect((await api.data('{ speakers(where: {visits: {some: {}}}) { totalCount } }')).speakers.totalCount).toBe(1);
    await api.mutate(`removeGuestFromAgenda(agenda: {id: ${id}}, guest: {id: 1}) { removed }`);
    expect(await values('SELECT id FROM seat ORDER BY 1')).toEqual(['2', '4']);
  });

  test('check finds what a pulled schema lacks, and a delete names the ignored table that stops it', async () => {
    const id = await create('lines: ["a", "b"], speakers: {add: [{speaker: {id: 1}}, {speaker: {id: 2}}]}');
    await runSql(url, `INSERT INTO agenda_tag VALUES (${id}, 1), (${id}, 1)`);
    expect(await api.refuse('deleteTag(tag: {id: 1}) { deleted }')).toEqual({
      code: 'RESTRICTED',
      message: expect.stringContaining('the table agenda_tag'),
    });
    const { stdout } = await run(['check', schemaFile(MODELS.replace(/^.*@gql.*\n/gm, ''), 'postgres'), '--url', url]);
    for (const advice of [
      'in agenda_tag, replace @@ignore with @@id([agenda_id, tags_id])',
      'agenda_tag has 1 repeated pair',
      '@gql.orderColumn(speakers_order, from: 0)',
      '@gql.orderColumn(lines_order, from: 0)',
      'above agenda.id: /// @gql.sequence("agenda_seq")',
      'above speaker_skills.skills: /// @gql.enum(Mood)',
      'above model seat: /// @gql.join(agenda, speaker)',
    ]) {
      expect(stdout).toContain(advice);
    }
    const mended = MODELS.replace('@@ignore', '@@id([agenda_id, tags_id])').replaceAll(' @ignore', '');
    const served = await start({ schema: schemaFile(mended, 'postgres'), url });
    await served.mutate(`removeTagFromAgenda(agenda: {id: ${id}}, tag: {id: 1}) { removed }`);
    expect(await values('SELECT FROM agenda_tag')).toEqual([]);
  });
});

const TICKET = expand('model Ticket { /// @gql.sequence("ticket_seq"); id Int @id; note String? }');

test('a sequence stops the start on SQLite', () => {
  expect(() => modelOf(TICKET, 'sqlite')).toThrow('SQLite has none');
});

test.skipIf(!process.env.TEST_MYSQL_URL)(
  'on MariaDB a sequence is used, and its absence is told at the start',
  async () => {
    const options = { schema: schemaFile(TICKET, 'mysql'), url: await emptyDatabase('mysql') };
    await runSql(options.url, 'CREATE TABLE Ticket (id int PRIMARY KEY, note text)');
    const api = await start(options);
    expect(JSON.stringify(api.logs)).toContain('the database has no sequences');
    await runSql(options.url, 'CREATE SEQUENCE ticket_seq START WITH 51 INCREMENT BY 50');
    expect(await api.mutate('createTicket(data: {}) { ticket { id } }')).toEqual({ ticket: { id: 51 } });
  },
);

test('check warns of values that have a life of their own', async () => {
  const models = expand(`model Person { id Int @id; /// @gql.values(number); phones Phone[] }
    model Phone { id Int @id; number String; verified Boolean; personId Int; person Person @relation(fields: [personId], references: [id]) }`);
  expect((await run(['check', schemaFile(models, 'postgres')])).stdout).toContain(
    'a Phone also has verified. Removing a value deletes the whole row',
  );
});

test('check advises no id over columns that may hold NULL', async () => {
  const models = expand(`model Van { id Int @id; stops Stop[] @ignore }
    model Stop { bay Int?; vanId Int; van Van @relation(fields: [vanId], references: [id]); @@ignore }`);
  const { stdout } = await run(['check', schemaFile(models, 'postgres')]);
  expect(stdout).toContain('add /// @gql.values(bay)');
  expect(stdout).not.toContain('@@id');
});

test('check prints the line that keeps a name which the user chose, and that line keeps it', async () => {
  const link = (name: string, ends: string[][]) =>
    `model ${name} { ${ends.map(([field, model, relation = '']) => `${field}Id Int; ${field} ${model} @relation(${relation}fields: [${field}Id], references: [id])`).join('; ')}; @@id([${ends.map(([field]) => `${field}Id`)}]) }`;
  const models = expand(`model User { id Int @id; assignments Assignment[] }
    model Issue { id Int @id; assignees Assignment[]; linksOut Link[] @relation("out"); links Link[] @relation("in") }
    ${link('Assignment', [
      ['issue', 'Issue'],
      ['user', 'User'],
    ])}
    ${link('Link', [
      ['from', 'Issue', '"out", '],
      ['to', 'Issue', '"in", '],
    ])}`);
  const { stdout } = await run(['check', schemaFile(models, 'postgres')]);
  const advice = [...stdout.matchAll(/Issue\.(\w+) is served as .* add (\S+ \S+) above/g)];
  expect(stdout.match(/@gql\.name\S+/g)).toEqual(['@gql.name(assignees)', '@gql.name(linksOut)']);
  const mended = advice.reduce((text, [, field, line]) => text.replace(`\n${field} `, `\n${line}\n${field} `), models);
  expect(schemaOf(mended).fields('Mutation')).toEqual(
    expect.arrayContaining(['addAssigneeToIssue', 'setLinksOutOfIssue']),
  );
});

test.skipIf(!postgresUrl)("check notices large objects of another role's, and its cure works", async () => {
  const url = await emptyDatabase('postgres');
  const [theirs, ours] = ['theirs', 'ours'].map((name) => `${new URL(url).pathname.slice(1)}_${name}`);
  await runSql(
    url,
    `CREATE ROLE ${theirs}; CREATE ROLE ${ours} LOGIN PASSWORD 'ours'; CREATE TABLE page (id int PRIMARY KEY, body oid);
    GRANT ALL ON page TO ${theirs}, ${ours}; SET ROLE ${theirs}; INSERT INTO page VALUES (1, lo_from_bytea(0, 'text'))`,
  );
  const schema = schemaFile(
    expand('model page { id Int @id; /// @gql.largeObject(text); body Int? @db.Oid }'),
    'postgres',
  );
  const asOurs = Object.assign(new URL(url), { username: ours, password: 'ours' }).href;
  const check = async () => (await run(['check', schema, '--url', asOurs])).stdout;
  try {
    await runSql(url, /GRANT .*/.exec(await check())![0]);
    expect(await check()).not.toContain('Large objects');
    const api = await start({ schema, url: asOurs });
    await api.mutate('createPage(data: {id: 2, body: "ours"}) { __typename }');
    expect(await api.data('{ page(id: 1) { body } }')).toEqual({ page: { body: 'text' } });
    await api.close();
    expect(await runSql(url, 'SELECT DISTINCT lomowner::regrole::text AS role FROM pg_largeobject_metadata')).toEqual([
      { role: theirs },
    ]);
  } finally {
    await runSql(url, `DROP OWNED BY ${theirs}, ${ours}; DROP ROLE ${theirs}, ${ours}`);
  }
});

test.skipIf(!postgresUrl)('check reports a missing sequence once', async () => {
  const url = await emptyDatabase('postgres');
  await runSql(url, 'CREATE TABLE "Ticket" (id int PRIMARY KEY, note text)');
  const { stdout } = await run(['check', schemaFile(TICKET, 'postgres'), '--url', url]);
  expect(stdout.split('\n').filter((line) => line.includes('ticket_seq'))).toEqual([
    expect.stringContaining('no row can be created. Change or remove its @gql.sequence, or create the sequence.'),
  ]);
});
