import { expect, test } from 'vitest';
import type { Json, TestApi } from '../support/api.js';
import { bearer, fillTenant, serveTenants } from '../support/tenants.js';
import { callsOf } from '../support/walk-schema.js';

// Tenant 1 sends every request to two databases. Tenant 2 exists in only one of them.
// If no answer differs, nothing about tenant 2 can be read, counted or inferred.
const [shared, alone] = [await serveTenants(), await serveTenants()];
const headers = await bearer({ tenantId: 1, userId: 1 });
const ask = (api: TestApi, query: string) => api.with(headers).request(query);

async function refill() {
  for (const api of [shared, alone]) {
    await api.reset();
    await fillTenant(api, 1);
  }
  await fillTenant(shared, 2);
}

async function theirRows() {
  const isTheirs = (row: Json) =>
    row.tenantId === 2 ||
    ('id' in row
      ? [row.id, row.projectId, row.userId].some((id) => id > 100) || row.teamId > 100
      : Object.values(row).filter((id) => Number(id) > 100).length === 2);
  return Object.values(await shared.dump()).map((rows) => rows.filter(isTheirs));
}

await refill();
const theirs = await theirRows();

test.each(Object.values(shared.schema.getQueryType()!.getFields()).filter(({ name }) => name !== 'node'))(
  'Query.$name',
  async (field) => {
    const list = /s$/.test(field.name);
    const calls = list
      ? [
          ...callsOf(field, 0, 5),
          ...callsOf(field, 3, 0),
          ...callsOf(field, 2, 1)
            .filter((call) => call.includes('orderBy'))
            .map((call) => call.replace('totalCount', 'totalCount nodes { id }')),
        ]
      : callsOf(field, 0, 4);
    let answered = 0;
    for (const call of calls) {
      const result = await ask(shared, `{ ${call} }`);
      expect(result, call).toEqual(await ask(alone, `{ ${call} }`));
      if (result.data) answered++;
    }
    expect(answered).toBeGreaterThan(calls.length / 2);
  },
);

test('Query.node', async () => {
  const other = shared.with(await bearer({ tenantId: 2, userId: 101 }));
  for (const list of ['users', 'profiles', 'teams', 'projects', 'tasks', 'labels']) {
    const query = `{ node(nodeId: "${(await other.data(`{ ${list} { nodes { nodeId } } }`))[list].nodes[0].nodeId}") { __typename } }`;
    expect([(await other.data(query)).node === null, await ask(shared, query)]).toEqual([
      false,
      { data: { node: null } },
    ]);
  }
});

const codes = new Set<string>();

test.each(Object.values(shared.schema.getMutationType()!.getFields()))('Mutation.$name', async (field) => {
  const bulk = field.args.some(({ name }) => name === 'all');
  for (const call of callsOf(field, bulk ? 1 : 3, 2)) {
    const result = await ask(shared, `mutation { ${call} }`);
    expect(result, call).toEqual(await ask(alone, `mutation { ${call} }`));
    codes.add(result.errors?.[0].extensions.code ?? 'done');
    if (!result.data) continue;
    expect(await theirRows(), call).toEqual(theirs);
    await refill();
  }
  expect(await theirRows()).toEqual(theirs);
});

test('the walk got past validation and met both outcomes', () => {
  expect([...codes]).toEqual(expect.arrayContaining(['done', 'NOT_FOUND', 'FORBIDDEN']));
  expect([...codes].filter((code) => /VALIDATION|PARSE|INTERNAL/.test(code))).toEqual([]);
});
