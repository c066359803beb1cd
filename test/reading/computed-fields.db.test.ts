import { expect, test } from 'vitest';
import { type ApiOptions, sql } from '../../src/index.js';
import { ids, type Json, range, serve, start } from '../support/api.js';
import { onPostgres, target } from '../support/databases.js';
import { subscribe } from '../support/events.js';
import { expand } from '../support/files.js';
import { PAGE_FIELDS, walkPages } from '../support/paging.js';

const MODELS = expand(`
enum Size { SMALL; LARGE @map("large") }
model Team { id Int @id; name String; issues Issue[] }
model Issue { id Int @id; org Int; title String; votes Int?; cost Int?; /// @gql.hidden; token String?; dueAt DateTime?; teamId Int?; team Team? @relation(fields: [teamId], references: [id]); labels IssueLabel[] }
model Label { id Int @id; issues IssueLabel[] }
model IssueLabel { issueId Int; labelId Int; weight Int; issue Issue @relation(fields: [issueId], references: [id]); label Label @relation(fields: [labelId], references: [id]); @@id([issueId, labelId]) }`);

const DEADLINE = new Date('2020-01-10T00:00:00Z');
const computed: ApiOptions['computed'] = {
  Issue: {
    lowerTitle: { type: 'String', sql: (issue) => sql`lower(${issue.title})` },
    third: { type: 'Float', sql: (issue) => sql`(${issue.votes} % 4) / 3.0` },
    overdue: { type: 'Boolean', sql: (issue) => sql`${issue.dueAt} < ${DEADLINE}` },
    due: { type: 'DateTime', sql: (issue) => sql`${issue.dueAt}` },
    size: { type: 'Size', sql: (issue) => sql`CASE WHEN ${issue.votes} > 9 THEN 'large' ELSE 'SMALL' END` },
    distance: { type: 'Int', args: { to: 'Int' }, sql: (issue, { to }) => sql`abs(${issue.votes} - ${to})` },
    isTitled: { type: 'Boolean', args: { as: 'String' }, sql: (issue, args) => sql`${issue.title} = ${args.as}` },
    hasToken: { type: 'Boolean', sql: (issue) => sql`${issue.token} IS NOT NULL` },
    doubleCost: { type: 'Int', sql: (issue) => sql`${issue.cost} * 2` },
    isOwn: { type: 'Boolean', sql: (issue, _, { org }) => sql`${issue.org} = ${org}` },
    score: { type: 'Int', sql: (issue) => sql`${issue.id} + 100 -- A comment ends with its line.` },
  },
  IssueLabel: { doubled: { type: 'Int', sql: (link) => sql`${link.weight} * 2` } },
};
const open = { read: true, create: true, update: true, delete: true };
const server = await serve(MODELS, {
  computed,
  subscriptions: true,
  context: () => ({ org: 1 }),
  access: {
    Issue: {
      ...open,
      read: ({ org }) => ({ org }),
      fields: { cost: { read: () => ({ id: { lte: 2 } }) }, score: { read: () => ({ id: { lte: 3 } }) } },
    },
    Team: open,
    Label: open,
    IssueLabel: open,
  },
});
const { prisma, data, error } = server;

const all = range(30).map((id) => ({
  id,
  org: id > 24 ? 2 : 1,
  title: ['apple', 'Banana', 'cherry', 'APPLE'][id % 4],
  votes: id % 5 === 0 ? null : id % 13,
  cost: 100 - id,
  token: id % 2 ? 'secret' : null,
  dueAt: id % 6 === 0 ? null : new Date(Date.UTC(2020, 0, id % 20)),
  teamId: 1 + (id % 2),
}));
const issues = all.filter(({ org }) => org === 1);
type Issue = (typeof all)[number];
await prisma.team.createMany({ data: range(2).map((id) => ({ id, name: `team ${id}` })) });
await prisma.issue.createMany({ data: all });
await prisma.label.createMany({ data: range(3).map((id) => ({ id })) });
await prisma.issueLabel.createMany({ data: range(3).map((labelId) => ({ issueId: 1, labelId, weight: 5 - labelId })) });

const found = async (args: string) => ids((await data(`{ issues(${args}) { nodes { id } } }`)).issues.nodes);
const having = (holds: (issue: Issue) => unknown) => ids(issues.filter(holds));

test('a computed field comes with its row, in the same statement', async () => {
  const fields = 'lowerTitle third overdue due size hasToken isOwn score';
  let answer: Json;
  const sent = await server.sqlOf(async () => (answer = await data(`{ issues(first: 1) { nodes { ${fields} } } }`)));
  expect(answer.issues.nodes).toEqual([
    {
      lowerTitle: 'banana',
      third: expect.closeTo(1 / 3, 3),
      overdue: true,
      due: '2020-01-01T00:00:00.000Z',
      size: 'SMALL',
      hasToken: true,
      isOwn: true,
      score: 101,
    },
  ]);
  expect(sent).toHaveLength(1);
});

test('a field with arguments takes one statement for each use, whatever the number of rows', async () => {
  let answer: Json;
  const query = '{ teams { nodes { issues { nodes { id near: distance(to: 3) far: distance(to: 100) } } } } }';
  const sent = await server.sqlOf(async () => (answer = await data(query)));
  const rows = answer.teams.nodes.flatMap((team: Json) => team.issues.nodes);
  const distance = ({ votes }: Issue, to: number) => (votes === null ? null : Math.abs(votes - to));
  expect(rows.toSorted((a: Json, b: Json) => a.id - b.id)).toEqual(
    issues.map((issue) => ({ id: issue.id, near: distance(issue, 3), far: distance(issue, 100) })),
  );
  expect(sent.length).toBeLessThanOrEqual(4);
});

test.each<[string, (issue: Issue) => unknown]>([
  ['{lowerTitle: {equals: "apple"}}', ({ title }) => /apple/i.test(title)],
  ['{overdue: {equals: true}}', ({ dueAt }) => dueAt && dueAt < DEADLINE],
  ['{overdue: {equals: null}}', ({ dueAt }) => !dueAt],
  ['{due: {gte: "2020-01-10T00:00:00Z"}}', ({ dueAt }) => dueAt && dueAt >= DEADLINE],
  ['{size: {in: [LARGE]}}', ({ votes }) => votes! > 9],
  ['{distance: {args: {to: 6}, lt: 2}}', ({ votes }) => votes !== null && Math.abs(votes - 6) < 2],
  [
    '{OR: [{distance: {args: {to: 1}, equals: 0}}, {distance: {args: {to: 2}, equals: 0}}]}',
    ({ votes }) => votes === 1 || votes === 2,
  ],
  ['{labels: {some: {edge: {doubled: {gt: 7}}}}}', ({ id }) => id === 1],
  [`{isTitled: {args: {as: "' or ''='"}, equals: true}}`, () => false],
  ['{isTitled: {args: {as: "cherry"}, equals: true}}', ({ title }) => title === 'cherry'],
])('where: %s', async (where, holds) => {
  expect(await found(`where: ${where}`)).toEqual(having(holds));
});

test.each<[string, (issue: Issue) => Json]>([
  ['{lowerTitle: DIRECTION}', ({ title }) => title.toLowerCase()],
  ['{third: DIRECTION}', ({ votes }) => (votes === null ? null : votes % 4)],
  ['{overdue: DIRECTION}', ({ dueAt }) => dueAt && +(dueAt < DEADLINE)],
  ['{due: DIRECTION}', ({ dueAt }) => dueAt && +dueAt],
  ['{doubleCost: DIRECTION}', ({ id, cost }) => (id <= 2 ? cost : null)],
  ['{distance: {args: {to: 6}, order: DIRECTION}}', ({ votes }) => (votes === null ? null : Math.abs(votes - 6))],
])('pages by %s give each row once and in order, either way, with ties and nulls', async (order, valueOf) => {
  const compare = (a: Json, b: Json) => (a === b ? 0 : a === null || (b !== null && a > b) ? 1 : -1);
  for (const [direction, sign] of Object.entries({ ASC: 1, DESC: -1 })) {
    const orderBy = `orderBy: [${order.replace('DIRECTION', direction)}, {id: ASC}]`;
    const expected = issues.toSorted((a, b) => sign * compare(valueOf(a), valueOf(b)));
    const ofRoot = async (args: string) => (await data(`{ issues(${orderBy}, ${args}) { ${PAGE_FIELDS} } }`)).issues;
    const ofTeam = async (args: string) =>
      (await data(`{ teams { nodes { issues(${orderBy}, ${args}) { ${PAGE_FIELDS} } } } }`)).teams.nodes[0].issues;
    for (const backward of [false, true]) {
      expect(await walkPages(ofRoot, 5, backward)).toEqual(ids(expected));
      expect(await walkPages(ofTeam, 5, backward)).toEqual(ids(expected.filter(({ teamId }) => teamId === 1)));
    }
  }
});

test('a cursor is refused under other arguments', async () => {
  const by = (to: number) => `orderBy: [{distance: {args: {to: ${to}}, order: ASC}}], first: 2`;
  const { endCursor } = (await data(`{ issues(${by(1)}) { pageInfo { endCursor } } }`)).issues.pageInfo;
  expect(await found(`${by(1)}, after: "${endCursor}"`)).toHaveLength(2);
  expect((await error(`{ issues(${by(2)}, after: "${endCursor}") { nodes { id } } }`)).code).toBe('BAD_USER_INPUT');
});

test('on a join it is a field of the edge', async () => {
  const { issue } = await data(
    '{ issue(id: 1) { labels(orderBy: [{edge: {doubled: ASC}}]) { edges { doubled node { id } } aggregate { edge { sum { doubled } } } } } }',
  );
  expect(issue.labels.edges).toEqual([3, 2, 1].map((id) => ({ doubled: 10 - 2 * id, node: { id } })));
  expect(Number(issue.labels.aggregate.edge.sum.doubled)).toBe(18);
});

test('totals and groups take computed fields', async () => {
  const { issues: answer } = await data(
    '{ issues { aggregate { max { lowerTitle due } } groups(by: [lowerTitle]) { key { lowerTitle } aggregate { count } } } }',
  );
  expect(answer.aggregate.max).toEqual({ lowerTitle: 'cherry', due: '2020-01-19T00:00:00.000Z' });
  expect(answer.groups.map(({ key, aggregate }: Json) => [key.lowerTitle, aggregate.count])).toEqual([
    ['apple', 12],
    ['banana', 6],
    ['cherry', 6],
  ]);
  // A parameter in an expression must not make it another expression to GROUP BY.
  const { groups } = (await data('{ issues { groups(by: [overdue]) { key { overdue } aggregate { count } } } }'))
    .issues;
  expect(groups.map(({ key }: Json) => key.overdue)).toEqual([false, true, null]);
});

test('a column that the caller may not read is null in the SQL, to every reader', async () => {
  const { issues: answer } = await data(
    '{ issues(first: 3) { nodes { doubleCost } aggregate { sum { doubleCost } } } }',
  );
  expect(answer.nodes).toEqual([{ doubleCost: 198 }, { doubleCost: 196 }, { doubleCost: null }]);
  expect(Number(answer.aggregate.sum.doubleCost)).toBe(394);
  expect(await found('where: {doubleCost: {gt: 0}}')).toEqual([1, 2]);
});

test("a computed field's own read rule holds for every reader", async () => {
  const { issues: answer } = await data('{ issues(first: 4) { nodes { score } aggregate { max { score } } } }');
  expect([answer.nodes.map(({ score }: Json) => score), answer.aggregate.max.score]).toEqual([
    [101, 102, 103, null],
    103,
  ]);
  expect(await found('where: {score: {gt: 102}}')).toEqual([3]);
});

test.runIf(onPostgres)('an argument that would make the SQL fail on a hidden row alone does not fail', async () => {
  const ratio = { type: 'Int', args: { at: 'Int' }, sql: (row: Json, { at }: Json) => sql`1 / (${row.cost} - ${at})` };
  const api = await serve(
    expand(
      'model Row { id Int @id; cost Int; notes Note[] }\nmodel Note { id Int @id; rowId Int; row Row @relation(fields: [rowId], references: [id]) }',
    ),
    {
      computed: { Row: { ratio } },
      access: { Row: { read: () => ({ notes: { some: {} } }) }, Note: open },
    },
  );
  await api.prisma.row.createMany({ data: range(2).map((id) => ({ id, cost: id * 10 })) });
  await api.prisma.note.create({ data: { id: 1, rowId: 1 } });
  const query = (at: number) => `{ rows(where: {ratio: {args: {at: ${at}}, gte: 0}}) { totalCount } }`;
  expect(await api.data(query(20))).toEqual(await api.data(query(21)));
  expect((await api.request(query(10))).errors).toHaveLength(1);
});

test('payloads, events and bulk filters have computed fields, and inputs do not', async () => {
  const events = await subscribe(server, 'issueChanged { issue { lowerTitle distance(to: 1) } }');
  const created = await server.mutate(
    'createIssue(data: {id: 99, org: 1, title: "NEW", votes: 5}) { issue { lowerTitle distance(to: 1) } }',
  );
  expect(created.issue).toEqual({ lowerTitle: 'new', distance: 4 });
  expect(await events.take(1)).toEqual([created]);
  expect(await server.mutate('deleteIssues(where: {lowerTitle: {equals: "new"}}) { count }')).toEqual({ count: 1 });
  expect(await prisma.issue.count()).toBe(all.length);
  const { message } = await server.refuse('updateIssue(issue: {id: 1}, data: {lowerTitle: "x"}) { __typename }');
  expect(message).toContain('"lowerTitle" is not defined');
});

test.each<[string, Json, RegExp]>([
  [
    'broken',
    { type: 'Int', sql: (row: Json) => sql`no_such_function(${row.id})` },
    /refuses the SQL of computed\.Team\.broken: .*no_such_function/,
  ],
  ['summed', { type: 'Int', sql: (row: Json) => sql`sum(${row.id})` }, /refuses the SQL of computed\.Team\.summed/],
  ['name', { type: 'Int', sql: () => sql`1` }, /computed\.Team\.name has the name of a field/],
  ['issues', { type: 'Int', sql: () => sql`1` }, /computed\.Team\.issues has the name of a field/],
  [
    'typo',
    { type: 'Int', sql: (row: Json) => sql`${row.nmae}` },
    /reads nmae, which is not a column of Team. Did you mean name/,
  ],
  ['text', { type: 'Int', sql: (row: Json) => `length(${row.name})` }, /must return an sql`…` template/],
  [
    'quoted',
    {
      type: 'Boolean',
      args: { text: 'String' },
      sql: (row: Json, { text }: Json) => sql`${row.name} LIKE '%${text}%'`,
    },
    /inside quotes/,
  ],
  ['commented', { type: 'Int', sql: (row: Json) => sql`1 /* ${sql`${row.id}`} */` }, /inside quotes or a comment/],
  ['byHand', { type: 'Int', sql: () => (onPostgres ? sql`$1` : sql`?`) }, /names a parameter/],
  ['typed', { type: 'Integer', sql: () => sql`1` }, /computed\.Team\.typed\.type must be a Prisma scalar/],
])('the field %s stops the start', async (name, field, message) => {
  const options = { computed: { Team: { [name]: field } } };
  const starting =
    target === 'postgres' || target === 'mysql'
      ? start({ ...server.options, access: undefined, ...options })
      : serve(MODELS, options);
  await expect(starting).rejects.toThrow(message);
});

test('a constant, a list, text with marks in it and microseconds each mean what they say', async () => {
  const api = await serve(
    expand(`model Row { id Int @id; at DateTime @db.${target === 'mysql' ? 'DateTime' : 'Timestamp'}(6) }`),
    {
      computed: {
        Row: {
          one: { type: 'Int', sql: () => sql`1` },
          listed: { type: 'Boolean', sql: (row) => sql`${row.id} IN (${[1, 3]}) OR ${row.id} IN (${[]})` },
          marks: { type: 'String', sql: () => sql`'it''s "?" $1 -- /*'` },
          again: { type: 'DateTime', sql: (row) => sql`${row.at}` },
        },
      },
    },
  );
  const times = ['2020-01-01T00:00:00.123Z', '2020-01-01T00:00:00.123456Z', '2020-01-02T00:00:00.000Z'];
  await api.mutate(`createRows(data: [${times.map((at, i) => `{id: ${i + 1}, at: "${at}"}`)}]) { count }`);
  const page = async (args: string) =>
    (await api.data(`{ rows(orderBy: [{one: ASC}], ${args}) { ${PAGE_FIELDS} } }`)).rows;
  expect(await walkPages(page, 2, true)).toEqual([1, 2, 3]);
  const where = async (filter: string) =>
    (await api.data(`{ rows(where: {${filter}}) { nodes { id marks } } }`)).rows.nodes;
  expect(await where('listed: {equals: true}')).toEqual([1, 3].map((id) => ({ id, marks: `it's "?" $1 -- /*` })));
  expect(await where(`again: {equals: "${times[1]}"}`)).toEqual(await where(`at: {equals: "${times[1]}"}`));
});

test('a value that does not fit its type is blamed on the computed field, and not on a column', async () => {
  const api = await serve(expand('enum Size { SMALL }\nmodel Box { id Int @id; name String }'), {
    computed: {
      Box: {
        size: { type: 'Size', sql: (box) => sql`${box.name}` },
        volume: { type: 'Int', sql: (box) => sql`${box.id} * 5000000000` },
        width: { type: 'Int', sql: (box) => sql`${box.name}` },
      },
    },
  });
  await api.prisma.box.create({ data: { id: 1, name: 'huge' } });
  const messageFor = async (field: string) => (await api.error(`{ boxes { nodes { ${field} } } }`)).message;
  const cure = 'Correct its sql or its type in the option computed.';
  expect(await messageFor('size')).toBe(`The computed field Box.size gave a value that is not a Size. ${cure}`);
  // The other databases cast the value themselves.
  if (target !== 'sqlite') return;
  expect(await messageFor('width')).toBe(`The computed field Box.width gave a value that is not an Int. ${cure}`);
  expect(await messageFor('volume')).toBe(
    `The computed field volume gave a value that GraphQL's Int cannot carry. ${cure}`,
  );
});
