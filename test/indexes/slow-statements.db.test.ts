import { expect, test } from 'vitest';
import { type Json, serve, start } from '../support/api.js';
import { expand } from '../support/files.js';
import { to } from '../support/meetings.js';

const MODELS = expand(`
model Kite { id Int @id; name String; ribbons Ribbon[] }
model Ribbon { id Int @id; kiteId Int; ${to('kite', 'Kite')} }`);
// With a threshold of 0 every statement is slow, so no test has to wait.
const api = await serve(MODELS, { slowStatementMs: 0 });

async function warningsOf(query: string, on = api): Promise<Json[]> {
  on.logs.length = 0;
  await on.data(query);
  return on.logs.flatMap(([fields, message]) => (message === 'A statement was slow.' ? fields : []));
}

test('a write is logged with its field and its SQL, and without its values', async () => {
  const warnings = await warningsOf(
    'mutation Fly { made: createKite(data: {id: 7654, name: "secret", ribbons: {create: [{id: 1}]}}) { kite { name } } }',
  );
  for (const table of ['Kite', 'Ribbon']) {
    expect(warnings).toContainEqual({
      ms: expect.any(Number),
      operation: 'Fly',
      path: 'made',
      sql: expect.stringMatching(new RegExp(`INSERT INTO \\S*${table}`)),
    });
  }
  expect(JSON.stringify(warnings.map(({ sql }) => sql))).not.toMatch(/secret|7654/);
});

test('each read is logged with the path of its own field', async () => {
  const warnings = await warningsOf(
    '{ kites(where: {name: {equals: "secret"}}) { nodes { ribbons { nodes { kite { name } } } } } }',
  );
  expect(warnings.map(({ operation, path }) => `${operation}: ${path}`)).toEqual([
    'anonymous query: kites',
    'anonymous query: kites.nodes.ribbons',
    'anonymous query: kites.nodes.ribbons.nodes.kite',
  ]);
  expect(JSON.stringify(warnings)).not.toContain('secret');
  const [{ sql }] = await warningsOf('{ kites(where: {ribbons: {count: {gte: 424243}}}) { totalCount } }');
  expect(sql).not.toContain('42424');
});

test.each([undefined, false as const])(
  'a quick statement is not logged under slowStatementMs: %s',
  async (slowStatementMs) => {
    const other = await start({ schema: api.options.schema, prisma: api.prisma, slowStatementMs });
    expect(await warningsOf('{ kites { totalCount } }', other)).toEqual([]);
  },
);

test("statements are timed through the user's own client too", async () => {
  const other = await start({ schema: api.options.schema, prisma: api.prisma, slowStatementMs: 0 });
  expect(await warningsOf('query Count { kites { totalCount } }', other)).toMatchObject([
    { operation: 'Count', path: 'kites' },
  ]);
});

test.each([-1, true, NaN])('slowStatementMs: %s is refused', async (slowStatementMs) => {
  await expect(start({ slowStatementMs } as Json)).rejects.toThrow('must be a number of 0 or more, or false');
});
