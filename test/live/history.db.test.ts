import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Json, serve, start } from '../support/api.js';
import { schemaFile } from '../support/databases.js';
import { expand, fixture } from '../support/files.js';
import { workshopStep } from '../support/workshop.js';

const HISTORY = expand(
  'model History { id Int @id @default(autoincrement()); at DateTime; actor String?; action String; model String; key String; before Json?; after Json?; @@index([model, key, id]) }',
);

test('replaying the history of a random run rebuilds the audited tables', async () => {
  const api = await serve(fixture('workshop').replace(/^model/gm, '/// @gql.audited(History)\nmodel') + HISTORY);
  // Dense positions, so that the run also renumbers.
  await api.mutate(
    'createCrew(data: {id: 9, tools: {create: [{tool: {id: 11}}, {tool: {id: 12}}, {tool: {id: 13}}]}}) { __typename }',
  );
  for (let n = 0; n < 24; n++) {
    await api.mutate(`moveToolInCrew(crew: {id: 9}, tool: {id: ${12 + (n % 2)}}, index: 1) { __typename }`);
  }
  await api.mutate('updateCrew(crew: {id: 9}, data: {id: 8}) { __typename }');
  for (const steps of fc.sample(fc.array(workshopStep, { minLength: 1, maxLength: 2 }), {
    seed: 81,
    numRuns: 500,
  })) {
    await api.request(`mutation { ${steps.map(([field], i) => `f${i}: ${field} { __typename }`).join(' ')} }`);
  }

  const { History: entries, ...tables } = await api.dump();
  const rebuilt: Record<string, Json[]> = { Crew: [], Tool: [], Loan: [], Job: [], Van: [], Site: [] };
  const text = (row: Json) => JSON.stringify(Object.entries(row).sort());
  for (const { model, before, after } of entries) {
    if (before) expect(rebuilt[model].map(text)).toContain(text(before));
    rebuilt[model] = [
      ...rebuilt[model].filter((row) => !before || text(row) !== text(before)),
      ...(after ? [after] : []),
    ];
  }
  for (const [model, rows] of Object.entries(rebuilt)) {
    expect(rows.map(text).sort(), model).toEqual(tables[model].map(text).sort());
  }
  expect(new Set(entries.map(({ model, action }) => model + action)).size).toBeGreaterThanOrEqual(16);
});

const models = (columns: string) =>
  expand(`/// @gql.audited(History)
model Account { id Int @id; password String?; ${columns}; grants Grant[] }
model Role { id Int @id; grants Grant[] }
/// @gql.audited(History)
model Grant { accountId Int; roleId Int; level Int?; account Account @relation(fields: [accountId], references: [id], onDelete: Cascade); role Role @relation(fields: [roleId], references: [id]); @@id([accountId, roleId]) }
${HISTORY}`);

const api = await serve(models('credit Decimal?; since DateTime?'), {
  context: ({ request }) => ({ actor: request.headers.get('x-user') }),
});

test('an entry has time, actor and values, and no write-only column; a rolled-back request has none', async () => {
  await api
    .with({ 'x-user': 'me' })
    .mutate(
      'createAccount(data: {id: 1, password: "hunter2", credit: "1.50", since: "2020-01-01T00:00:00Z", roles: {create: [{role: {id: 1}}]}}) { __typename }',
    );
  await api.refuse(
    'updateAccount(account: {id: 1}, data: {credit: "9"}) { __typename } deleteRole(role: {id: 1}) { deleted }',
  );
  const { account } = await api.mutate(
    'updateAccount(account: {id: 1}, data: {credit: null}) { account { history { nodes { at actor action before after } } roles { edges { history { nodes { key action } } } } } }',
  );
  const first = { id: 1, credit: '1.5', since: '2020-01-01T00:00:00.000Z' };
  expect(account.history.nodes).toEqual([
    { at: expect.any(String), actor: 'me', action: 'CREATE', before: null, after: first },
    {
      at: expect.any(String),
      actor: null,
      action: 'UPDATE',
      before: first,
      after: { ...first, credit: null },
    },
  ]);
  expect(Date.now() - Date.parse(account.history.nodes[0].at)).toBeLessThan(600_000);
  expect(account.roles.edges).toEqual([{ history: { nodes: [{ key: '["1","1"]', action: 'CREATE' }] } }]);
  expect(JSON.stringify(await api.prisma.history.findMany())).not.toContain('hunter');
});

test('history is batched, needs a read rule, and has no root fields or mutations', async () => {
  await api.mutate('createAccount(data: {id: 2}) { __typename }');
  const query = '{ accounts { nodes { history(where: {action: {equals: "CREATE"}}) { nodes { key } } } } }';
  expect(await api.sqlOf(() => api.data(query))).toHaveLength(2);
  const keys = async (access: object) =>
    (
      await (await start({ schema: api.options.schema, prisma: api.prisma, access })).data(query)
    ).accounts.nodes.flatMap(({ history }: Json) => history.nodes);
  expect([
    await keys({ Account: { read: true } }),
    await keys({ Account: { read: () => ({ id: 2 }) }, History: { read: true } }),
  ]).toEqual([[], [{ key: '["2"]' }]]);
  expect(
    [api.schema.getQueryType()!, api.schema.getMutationType()!]
      .flatMap((type) => Object.keys(type.getFields()))
      .filter((name) => /histor/i.test(name)),
  ).toEqual([]);
});

test("a row that takes another's key does not get its history", async () => {
  async function actions(id: number) {
    const page = '{ totalCount nodes { action } }';
    const { account } = await api.data(`{ account(id: ${id}) { history ${page} newest: history(last: 3) ${page} } }`);
    expect(account.newest).toEqual(account.history);
    return account.history;
  }
  const only = (action: string) => ({ totalCount: 1, nodes: [{ action }] });
  const [create, remove] = [
    'createAccount(data: {id: 5}) { __typename }',
    'deleteAccount(account: {id: 5}) { deleted }',
  ];
  for (const field of [create, remove, create]) await api.mutate(field);
  expect(await actions(5)).toEqual(only('CREATE'));

  await api.prisma.account.delete({ where: { id: 5 } });
  await api.mutate(
    'createAccount(data: {id: 6}) { __typename } updateAccount(account: {id: 6}, data: {id: 5}) { __typename }',
  );
  expect(await actions(5)).toEqual(only('UPDATE'));

  await api.mutate(remove);
  await api.prisma.account.create({ data: { id: 5 } });
  expect(await actions(5)).toEqual({ totalCount: 0, nodes: [] });
});

test('old entries stay readable after columns are added and dropped', async () => {
  await api.raw('ALTER TABLE "Account" DROP COLUMN "since"');
  await api.raw('ALTER TABLE "Account" ADD COLUMN "rank" INTEGER');
  const later = await start({ schema: schemaFile(models('credit Decimal?; rank Int?')), prisma: api.prisma });
  const { account } = await later.data('{ account(id: 1) { rank history(first: 1) { nodes { after } } } }');
  expect(account).toEqual({
    rank: null,
    history: { nodes: [{ after: { id: 1, credit: '1.5', since: '2020-01-01T00:00:00.000Z' } }] },
  });
});
