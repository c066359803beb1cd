import { describe, expect, test } from 'vitest';
import type { Json } from '../support/api.js';
import { onPostgres, target } from '../support/databases.js';
import { subscribe } from '../support/events.js';
import { meeting, OPEN, to } from '../support/meetings.js';

// Where a value at the edge of its type meets a key, a rule, history or a hook.

type Api = Awaited<ReturnType<typeof meeting>>;

async function walk(api: Api, list: string) {
  const seen = [];
  for (let after = null, more = true; more && seen.length < 9;) {
    const query = `query ($after: String) { page: ${list}(first: 1, after: $after) { nodes { n } pageInfo { endCursor hasNextPage } } }`;
    const { page } = await api.data(query, { after });
    seen.push(...page.nodes.map(({ n }: Json) => n));
    [after, more] = [page.pageInfo.endCursor, page.pageInfo.hasNextPage];
  }
  return seen;
}

describe.skipIf(onPostgres)('a boolean in another form', () => {
  const odd = target === 'sqlite' ? "'t'" : '2';

  test.each([
    ['Note', { NOT: { secret: true } }, '{ list: notes { nodes { id } } }'],
    ['Desk', { notes: { none: { secret: true } } }, '{ list: desks { nodes { id } } }'],
  ])('that comes after the start does not slip past a rule of %s', async (name, read, query) => {
    const api = await meeting(
      `model Desk { id Int @id; notes Note[] }
      model Note { id Int @id; secret Boolean; deskId Int; ${to('desk', 'Desk')}; @@index([secret]) }`,
      ['INSERT INTO "Desk" VALUES (1), (2)', 'INSERT INTO "Note" VALUES (1, false, 1)'],
      { access: { Desk: OPEN, Note: OPEN, [name]: { read: () => read } } },
    );
    await api.raw(`INSERT INTO "Note" VALUES (2, ${odd}, 2)`);
    expect((await api.data(query)).list.nodes).toEqual([{ id: 1 }]);
  });

  test.each([
    ['{n: {equals: 1}}', ['2', '3']],
    ['{n: {equals: 2}}', ['1', '3']],
    ['{n: {gt: 1}}', ['1']],
  ])('is a row of its own in a primary key, for a delete of %s', async (where, left) => {
    const api = await meeting(
      'model Flag { k Int; up Boolean; n Int; @@id([k, up]) }',
      [`INSERT INTO "Flag" VALUES (1, 1, 1), (1, ${odd}, 2), (1, 0, 3)`],
      { hooks: { Flag: { beforeCommit: () => undefined } } },
    );
    expect(await walk(api, 'flags')).toEqual([3, 1, 2]);
    await api.mutate(`deleteFlags(where: ${where}) { count }`);
    expect((await api.prisma.flag.findMany({ select: { n: true } })).map(({ n }: Json) => String(n)).sort()).toEqual(
      left,
    );
  });
});

test.runIf(target === 'mysql')(
  'primary keys that start alike for longer than a sort looks are paged through',
  async () => {
    const api = await meeting('model Page { url String @id; n Int }', [
      'ALTER TABLE "Page" MODIFY url VARCHAR(3000) CHARACTER SET latin1 NOT NULL',
      ...[3, 1, 2].map((n) => `INSERT INTO "Page" VALUES (CONCAT(REPEAT('x', 2100), ${n}), ${n})`),
    ]);
    expect(await walk(api, 'pages')).toEqual([1, 2, 3]);
  },
);

test.runIf(target === 'sqlite')('a key that is no number has only its own children', async () => {
  const api = await meeting(
    'model Desk { n Int @id; code Int @unique; notes Note[] }\nmodel Note { id Int @id; code Int; desk Desk @relation(fields: [code], references: [code]) }',
    [
      `INSERT INTO "Desk" VALUES (1, 0), (2, 'abc'), (3, 1.5)`,
      `INSERT INTO "Note" VALUES (1, 0), (2, 'abc'), (3, 1.5)`,
    ],
  );
  const { desks } = await api.data('{ desks { nodes { notes { nodes { id } } } } }');
  expect(desks.nodes.map(({ notes }: Json) => notes.nodes)).toEqual([[{ id: 1 }], [{ id: 2 }], [{ id: 3 }]]);
});

test.skipIf(target === 'mysql')(
  'a value that cannot be shown is text to history and hooks, and can be corrected',
  async () => {
    const [type, stray, text, good] = onPostgres
      ? ['Int[]', '{{1,2},{3,4}}', ['[[1,2],[3,4]]'], [7]]
      : ['Int?', 'abc', 'abc', 7];
    const seen: unknown[] = [];
    const api = await meeting(
      `/// @gql.audited(Log)
    model Box { id Int @id; n Int; size ${type} }
    model Log { id Int @id @default(autoincrement()); at DateTime; actor String?; action String; model String; key String; before Json?; after Json? }`,
      [`INSERT INTO "Box" VALUES (1, 1, '${stray}')`],
      {
        subscriptions: true,
        access: { Box: { ...OPEN, read: () => ({ n: { gt: 0 } }) } },
        hooks: { Box: { beforeCommit: ([{ before }]: Json) => void seen.push(before.size) } },
      },
    );
    const events = await subscribe(api, 'boxChanged { kind }');
    for (const data of ['n: 2', `size: ${JSON.stringify(good)}`]) {
      expect(await api.outcome(`updateBox(box: {id: 1}, data: {${data}})`)).toBe('ok');
    }
    const entries = await api.prisma.log.findMany({ orderBy: { id: 'asc' } });
    expect([seen, entries.map(({ after }: Json) => after.size)]).toEqual([
      [text, text],
      [text, good],
    ]);
    expect(await events.take(2)).toEqual([{ kind: 'UPDATED' }, { kind: 'UPDATED' }]);
  },
);

test.runIf(onPostgres)('a time in a list is not rounded up to 24:00', async () => {
  const api = await meeting('model Bell { id Int @id; times DateTime[] @db.Time(0) }', []);
  await api.mutate('createBell(data: {id: 1, times: ["1970-01-01T23:59:59.9Z"]}) { __typename }');
  expect((await api.data('{ bell(id: 1) { times } }')).bell.times).toEqual(['1970-01-01T23:59:59.000Z']);
});
