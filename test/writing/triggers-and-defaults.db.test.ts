import { describe, expect, test } from 'vitest';
import { type Json, serve, start } from '../support/api.js';
import { onPostgres, target } from '../support/databases.js';
import { expand } from '../support/files.js';

const mine = () => ({ org: 1 });
const own = { read: mine, create: mine, update: mine, delete: mine };
const open = { read: true, create: true, update: true, delete: true };
const HISTORY =
  'model History { id Int @id @default(autoincrement()); at DateTime; actor String?; action String; model String; key String; before Json?; after Json? }';

describe('keys', async () => {
  const api = await serve(
    expand(`
/// @gql.audited(History)
model Reading { at DateTime @id @db.Timestamp(0); org Int }
model Project { region String; id Int; org Int; tasks Task[]; @@id([region, id]) }
/// @gql.audited(History)
model Task { region String @default("eu"); projectId Int; n Int; org Int; title String?; project Project @relation(fields: [region, projectId], references: [region, id]); @@id([region, projectId, n]) }
${HISTORY}`),
    { access: { Reading: own, Project: own, Task: own, History: open } },
  );
  const viaClient = await start({ schema: api.options.schema, prisma: api.prisma, access: api.options.access });

  test.each([
    ['our pool', api],
    ["the user's client", viaClient],
  ])('through %s, a rounded key is judged, recorded and shown as it was stored', async (_, server) => {
    await api.reset();
    const at = '2025-01-01T00:00:00.000Z';
    await server.mutate(`createReading(data: {at: "${at}", org: 1}) { __typename }`);
    const move = (org: number) =>
      `updateReading(reading: {at: "${at}"}, data: {org: ${org}, at: "2025-01-01T00:00:05.123Z"})`;
    expect((await server.refuse(`${move(2)} { __typename }`)).code).toBe('FORBIDDEN');
    const { reading } = await server.mutate(`${move(1)} { reading { at history { nodes { after } } } }`);
    const stored = { at: (await api.prisma.reading.findFirst()).at.toISOString(), org: 1 };
    expect(reading).toEqual({ at: stored.at, history: { nodes: [{ after: stored }] } });
  });

  test('a default in a foreign key does not reach a hidden parent', async () => {
    await api.prisma.project.create({ data: { region: 'eu', id: 2, org: 2 } });
    expect((await api.refuse('createTask(data: {projectId: 2, n: 1, org: 1}) { __typename }')).code).toBe('NOT_FOUND');
    expect(await api.prisma.task.count()).toBe(0);
  });

  test("a row is updated, shown and recorded when its parent's key changes under it", async () => {
    await api.mutate(
      'createProject(data: {region: "eu", id: 1, org: 1, tasks: {create: [{n: 1, org: 1}]}}) { __typename }',
    );
    const { task } =
      await api.mutate(`updateTask(task: {region: "eu", projectId: 1, n: 1}, data: {title: "new", project: {update: {id: 5}}}) {
      task { projectId title history { nodes { after } } } }`);
    expect(task).toMatchObject({
      projectId: 5,
      title: 'new',
      history: { nodes: [{ after: { title: null } }, { after: { title: 'new' } }] },
    });
    expect(await api.prisma.task.findMany()).toMatchObject([{ projectId: 5, title: 'new' }]);
  });
});

test('without foreign keys, a changed key is followed by every route, into implicit links too', async () => {
  const api = await serve(
    expand(`
model Board { key String @id; cards Card[]; tags Tag[]; pins Pin[]; locks Lock[] }
model Tag { id Int @id; boards Board[] }
model Pin { id Int @id; boardKey String?; board Board? @relation(fields: [boardKey], references: [key], onUpdate: SetNull) }
model Lock { id Int @id; boardKey String; board Board @relation(fields: [boardKey], references: [key], onUpdate: Restrict) }
model Card { boardKey String; n Int; board Board @relation(fields: [boardKey], references: [key]); notes Note[]; @@id([boardKey, n]) }
model Note { id Int @id; boardKey String; n Int; card Card @relation(fields: [boardKey, n], references: [boardKey, n]) }`),
    {},
    target,
    'relationMode = "prisma"',
  );
  const cards = [1, 2].map((n) => `{n: ${n}, notes: {create: [{id: ${n}}]}}`);
  await api.mutate(
    `createBoard(data: {key: "A", cards: {create: [${cards}]}, tags: {create: [{id: 1}]}, pins: {create: [{id: 1}]}}) { __typename }`,
  );
  const keys = async () => {
    const { Note, _BoardToTag, Pin } = await api.dump();
    return [Note.map((note) => note.boardKey).join(), _BoardToTag[0].A, Pin[0].boardKey];
  };
  await api.mutate('updateBoard(board: {key: "A"}, data: {key: "B"}) { __typename }');
  expect(await keys()).toEqual(['B,B', 'B', null]);
  const moved = [1, 2].map((n) => `{card: {boardKey: "B", n: ${n}}}`);
  await api.mutate(
    `createBoard(data: {key: "C", cards: {add: [${moved}]}, locks: {create: [{id: 1}]}}) { __typename }`,
  );
  expect(await keys()).toEqual(['C,C', 'B', null]);
  expect((await api.refuse('updateBoard(board: {key: "C"}, data: {key: "D"}) { __typename }')).code).toBe('RESTRICTED');
});

const SEATS = expand(`
model Team { id Int @id @default(autoincrement()); org Int @default(1); name String?; seats Seat[] }
model User { id Int @id; seats Seat[] }
model Seat { teamId Int; userId Int; org Int @default(1); team Team @relation(fields: [teamId], references: [id], onDelete: Cascade); user User @relation(fields: [userId], references: [id]); @@id([teamId, userId]) }`);
const SEAT = 'team: {id: 1}, user: {id: 1}';

describe.skipIf(target === 'mysql').each([
  ['no rules', undefined],
  ['rules', { Team: own, User: open, Seat: own }],
])('triggers, with %s', (_, access) => {
  async function withTrigger(when: string, table: string, body = 'RETURN NULL') {
    const api = await serve(SEATS, { access });
    await api.prisma.team.create({ data: { seats: { create: { user: { create: { id: 1 } } } } } });
    await api.prisma.user.create({ data: { id: 2 } });
    const add = async (event: string, on: string, action = 'RETURN NULL') => {
      const name = `${event}_${on}`.toLowerCase();
      if (!onPostgres) {
        return api.raw(`CREATE TRIGGER ${name} BEFORE ${event} ON "${on}" BEGIN SELECT RAISE(IGNORE); END`);
      }
      await api.raw(`CREATE FUNCTION ${name}() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN ${action}; END $$`);
      await api.raw(`CREATE TRIGGER ${name} BEFORE ${event} ON "${on}" FOR EACH ROW EXECUTE FUNCTION ${name}()`);
    };
    await add(when, table, body);
    return { api, add };
  }
  async function expectDeclined(api: Json, ...fields: string[]) {
    const before = await api.dump();
    for (const field of fields) {
      expect(await api.refuse(`${field} { __typename }`), field).toMatchObject({
        code: 'FORBIDDEN',
        message: expect.stringContaining('declined'),
      });
    }
    expect(await api.dump()).toEqual(before);
  }

  test('a write that one declines is an error, and changes nothing else', async () => {
    const { api, add } = await withTrigger('DELETE', 'Team');
    await expectDeclined(api, 'deleteTeam(team: {id: 1})', 'deleteTeams(all: true)');
    for (const [event, table] of [
      ['DELETE', 'Seat'],
      ['INSERT', 'Seat'],
      ['UPDATE', 'Team'],
      ['INSERT', 'Team'],
    ]) {
      await add(event, table);
    }
    await expectDeclined(
      api,
      `removeUserFromTeam(${SEAT})`,
      'setUsersOfTeam(team: {id: 1}, users: [])',
      'addUserToTeam(team: {id: 1}, user: {id: 2})',
      'updateTeam(team: {id: 1}, data: {name: "x"})',
      'updateTeams(all: true, data: {name: "x"})',
      'createTeam(data: {id: 1, users: {add: [{user: {id: 2}}]}})',
    );
    expect(await api.mutate('updateTeam(team: {id: 1}, data: {name: null}) { team { id } }')).toEqual({
      team: { id: 1 },
    });
  });

  test.runIf(onPostgres)('a row that one moves to a partition is found there', async () => {
    const route = (table: string) => `INSERT INTO "${table}Part" SELECT NEW.*; RETURN NULL`;
    const { api, add } = await withTrigger('INSERT', 'Seat', route('Seat'));
    for (const table of ['Seat', 'Team']) await api.raw(`CREATE TABLE "${table}Part" () INHERITS ("${table}")`);
    await add('INSERT', 'Team', route('Team'));
    expect(await api.mutate('createTeam(data: {name: "x"}) { team { id name } }')).toEqual({
      team: { id: 2, name: 'x' },
    });
    const link = (org: number) => `addUserToTeam(team: {id: 1}, user: {id: 2}, edge: {org: ${org}}) { created }`;
    if (access) expect((await api.refuse(link(2))).code).toBe('FORBIDDEN');
    expect(await api.mutate(link(1))).toEqual({ created: true });
    expect(await api.mutate('setUsersOfTeam(team: {id: 2}, users: [{user: {id: 1}}]) { added }')).toEqual({ added: 1 });
    expect(await api.prisma.seat.count()).toBe(3);
  });

  test.runIf(onPostgres)('a row whose key one changes is judged and shown under that key', async () => {
    const { api } = await withTrigger(
      'UPDATE',
      'Team',
      "NEW.id = OLD.id + 10; IF NEW.name = 'leave' THEN NEW.org = 2; END IF; RETURN NEW",
    );
    const rename = (name: string) => `updateTeam(team: {id: 1}, data: {name: "${name}"}) { team { id name } }`;
    if (access) expect((await api.refuse(rename('leave'))).code).toBe('FORBIDDEN');
    expect(await api.mutate(rename('x'))).toEqual({ team: { id: 11, name: 'x' } });
  });
});

test.runIf(onPostgres)('a deferrable key works, and a UUID is the same key in any spelling', async () => {
  const api = await serve(SEATS.replace(/(model User \{\nid|userId) Int/g, '$1 String @db.Uuid'));
  await api.raw('ALTER TABLE "Seat" DROP CONSTRAINT "Seat_pkey", ADD PRIMARY KEY ("teamId", "userId") DEFERRABLE');
  const id = 'ABCDEF00-0000-4000-8000-00000000000A';
  await api.mutate(`createTeam(data: {id: 1}) { __typename } createUser(data: {id: "${id}"}) { __typename }`);
  const add = (key: string) => api.mutate(`addUserToTeam(team: {id: 1}, user: {id: "${key}"}) { created }`);
  expect([await add(id), await add(id.replaceAll('-', ''))]).toEqual([{ created: true }, { created: false }]);
  const { user } = await api.mutate(
    `updateUser(user: {id: "${id}"}, data: {id: "${id}"}) { user { id teams { totalCount } } }`,
  );
  expect(user).toEqual({ id: id.toLowerCase(), teams: { totalCount: 1 } });
});

test.runIf(target === 'mysql')('a key that MySQL makes works, or is refused with the reason', async () => {
  const api = await serve(
    expand(`
model Card { id String @id @default(dbgenerated("uuid()")); org Int }
model Slip { id String @id @default(dbgenerated()); code Int? @unique; org Int }
model Stub { id String @id; org Int }`),
    { access: { Card: own, Slip: own, Stub: own } },
  );
  for (const table of ['Slip', 'Stub']) {
    await api.raw(`CREATE TRIGGER ${table}_key BEFORE INSERT ON ${table} FOR EACH ROW SET NEW.id = uuid()`);
  }
  const { card } = await api.mutate('createCard(data: {org: 1}) { card { id } }');
  const { slip } = await api.mutate('createSlip(data: {code: 1, org: 1}) { slip { id } }');
  for (const field of ['createSlip(data: {org: 1})', 'createStub(data: {id: "x", org: 1})']) {
    expect((await api.refuse(`${field} { __typename }`)).message).toContain('a trigger makes the key');
  }
  expect(await api.dump()).toMatchObject({ Card: [card], Slip: [slip], Stub: [] });
});
