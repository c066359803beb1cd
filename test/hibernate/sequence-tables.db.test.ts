import mariadb from 'mariadb';
import pg from 'pg';
import { expect, test } from 'vitest';
import { range, serve, start } from '../support/api.js';
import { target } from '../support/databases.js';
import { expand, modelOf, onExit } from '../support/files.js';

const models = (args = '') =>
  expand(`model ticket { /// @gql.sequence(table: "hibernate_sequence"${args}); id Int @id; note String? }`);
const TABLE = 'CREATE TABLE hibernate_sequence (next_val bigint)';
const serveFrom = (first: number, args?: string) =>
  serve(models(args), {}, target, '', [TABLE, `INSERT INTO hibernate_sequence VALUES (${first})`]);
const isServer = target === 'postgres' || target === 'mysql';

test('ids start at the next value, and leave one block free for Hibernate', async () => {
  const api = await serveFrom(7);
  const { tickets } = await api.mutate('createTickets(data: [{}, {id: 1}, {}]) { tickets { id } }');
  expect([tickets, Number(await api.rows('SELECT next_val FROM hibernate_sequence'))]).toEqual([
    [{ id: 7 }, { id: 1 }, { id: 8 }],
    59,
  ]);
});

test('with an allocationSize of 1, no id is left out', async () => {
  const api = await serveFrom(7, ', allocationSize: 1');
  for (const id of [7, 8]) {
    expect(await api.mutate('createTicket(data: {}) { ticket { id } }')).toEqual({ ticket: { id } });
  }
});

test('a table with no row is named, at the start and by the request', async () => {
  const api = await serve(models(), {}, target, '', [TABLE]);
  expect(JSON.stringify(api.logs)).toContain('the table hibernate_sequence, which must have one row');
  expect((await api.refuse('createTicket(data: {}) { __typename }')).message).toContain(
    'hibernate_sequence must have one row',
  );
  expect(await api.prisma.ticket.count()).toBe(0);
});

test.each(['', '("a", table: "b")', '(allocationSize: 5)', '(table: "a", allocationSize: 0)'])(
  '@gql.sequence%s is refused',
  (args) => {
    expect(() => modelOf(`model ticket { /// @gql.sequence${args}; id Int @id }`)).toThrow(
      /@gql.sequence (has the wrong|needs a whole)/,
    );
  },
);

async function connect(url: string): Promise<(text: string) => Promise<Record<string, unknown>[]>> {
  if (target === 'mysql') {
    const connection = await mariadb.createConnection(url.replace(/^mysql:/, 'mariadb:'));
    onExit(() => connection.end());
    return (text) => connection.query(text);
  }
  const client = new pg.Client(url);
  await client.connect();
  onExit(() => client.end());
  return async (text) => (await client.query(text)).rows;
}

/** Draws as Hibernate's table generator does: it locks the row, moves it on by a step, and commits. */
async function drawAsHibernate(query: Awaited<ReturnType<typeof connect>>, step: number) {
  await query('BEGIN');
  const value = Number((await query('SELECT next_val FROM hibernate_sequence FOR UPDATE'))[0].next_val);
  await query(`UPDATE hibernate_sequence SET next_val = ${value + step} WHERE next_val = ${value}`);
  await query('COMMIT');
  return value;
}

test.runIf(isServer).each<[string, number, (value: number) => number[]]>([
  ['none', 1, (value) => [value]],
  ['pooled', 50, (value) => range(50, value - 49)],
  ['pooled-lo', 50, (value) => range(50, value)],
])('two servers and Hibernate with the optimizer %s draw at once, with no clash', async (_, step, blockOf) => {
  const first = await serveFrom(101);
  // With one connection, a request holds its server's whole pool while it draws.
  const second = await start({ ...first.options, url: `${first.options.url}?connection_limit=1` });
  const query = await connect(first.options.url!);
  async function hibernate() {
    for (let round = 0; round < 20; round++) {
      const block = blockOf(await drawAsHibernate(query, step));
      await query(`INSERT INTO ticket (id) VALUES ${block.map((id) => `(${id})`).join()}`);
    }
  }
  const creating = range(40).map((n) => [first, second][n % 2].mutate('createTickets(data: [{}, {}, {}]) { count }'));
  await Promise.all([hibernate(), ...creating]);
  expect(await first.prisma.ticket.count()).toBe(120 + 20 * step);
});

test.runIf(isServer)('a request that has drawn an id does not keep Hibernate from the table', async () => {
  const api = await serveFrom(1);
  const query = await connect(api.options.url!);
  await api.transaction({}, async ({ mutate }) => {
    await mutate('createTicket', { data: {} });
    expect(await drawAsHibernate(query, 50)).toBe(52);
  });
});
