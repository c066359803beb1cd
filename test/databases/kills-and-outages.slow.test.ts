import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { type Json, range, serve } from '../support/api.js';
import { serveCli } from '../support/cli.js';
import { createTables, newDatabase, postgresUrl, rivalHolding, runSql, schemaFile } from '../support/databases.js';
import { postgresBin, startCluster } from '../support/postgres-cluster.js';

const MODELS = readFileSync('prisma/foobar.prisma', 'utf8');
/** Three rows in three fields, which must arrive together. */
const triple = (id: number) => `mutation {
  createFoo(data: {id: ${id}, name: "f"}) { __typename } createBar(data: {id: ${id}, name: "b"}) { __typename } addBar(foo: {id: ${id}}, bar: {id: ${id}}) { created }
}`;

describe.each([
  ['pglite', true],
  ['sqlite', true],
  ['postgres', postgresUrl],
] as const)('kill -9 during writes on %s', (on, available) => {
  test.skipIf(!available)('loses no acknowledged write and halves no request', async () => {
    const schema = schemaFile(MODELS, on);
    const { url, dataDir } = await newDatabase(schema, on);
    const launch = () => serveCli([schema, ...(url ? ['--url', url] : ['--data-dir', dataDir!])]);
    const acknowledged: number[] = [];
    let next = 0;

    for (const killAt of [40, 110]) {
      const server = await launch();
      const client = async () => {
        for (let id = ++next; id < 900; id = ++next) {
          const result = await server.request(triple(id)).catch(() => undefined);
          if (!result) return;
          expect(result.errors).toBeUndefined();
          if (acknowledged.push(id) >= killAt) void server.stop('SIGKILL');
        }
      };
      await Promise.all(range(6).map(client));
      expect(await server.exited).toBeNull();
    }

    const { foos, bars } = await (
      await launch()
    ).data('{ foos(first: 1000) { nodes { id bars { totalCount } } } bars { totalCount } }');
    expect(foos.nodes.map(({ id }: Json) => id)).toEqual(expect.arrayContaining(acknowledged));
    expect([foos.nodes.filter((foo: Json) => foo.bars.totalCount !== 1), bars.totalCount]).toEqual([
      [],
      foos.nodes.length,
    ]);
  });
});

describe.skipIf(!postgresBin)('with a PostgreSQL of its own', () => {
  async function setUp() {
    const cluster = await startCluster();
    const schema = schemaFile(MODELS, 'postgres');
    await createTables(cluster.url, schema);
    const server = await serveCli([schema, '--url', cluster.url]);
    const sql = (text: string) => runSql(cluster.url, text);
    const sessions = async (condition: string) =>
      (
        await sql(
          `SELECT count(*)::int AS n FROM pg_stat_activity WHERE application_name = 'edgewright' AND ${condition}`,
        )
      )[0].n;
    /** Starts a request, and gives it once its transaction is waiting at its second field. */
    async function stall(send: () => Promise<Json>) {
      const rival = await rivalHolding(cluster.url, 'LOCK "Bar"');
      const result = send();
      await expect.poll(() => sessions("wait_event_type = 'Lock'"), { timeout: 10_000 }).toBe(1);
      return { result, release: () => rival.query('ROLLBACK') };
    }
    return {
      cluster,
      server,
      sql,
      sessions,
      stall,
      status: async (route: string) => (await fetch(new URL(route, server.url))).status,
    };
  }

  test('a stopped database gives UNAVAILABLE, and the server recovers by itself', async () => {
    const { cluster, server, stall, status } = await setUp();
    await server.data(triple(1));
    const { result } = await stall(() => server.error(triple(2)));
    cluster.stop();
    const expected = { code: 'UNAVAILABLE', message: 'The database cannot be reached. Try again shortly.' };
    expect([await result, await server.error('{ foos { totalCount } }'), await server.error(triple(3))]).toEqual(
      Array(3).fill(expected),
    );
    expect([await status('health'), await status('ready')]).toEqual([200, 503]);
    cluster.start();
    await server.data(triple(4));
    expect([(await server.data('{ foos { totalCount } }')).foos.totalCount, await status('ready')]).toEqual([2, 200]);
  });

  test('so do cut connections, more times than the pool has connections', async () => {
    const { server, sql, stall } = await setUp();
    for (const id of range(12)) {
      const { result, release } = await stall(() => server.error(id % 2 ? triple(id) : '{ bars { totalCount } }'));
      await sql("SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE application_name = 'edgewright'");
      expect((await result).code).toBe('UNAVAILABLE');
      await release();
    }
    await server.data(triple(50));
    expect(await sql('SELECT id FROM "Foo"')).toEqual([{ id: 50 }]);
  });

  test('a client that hangs up leaves no open transaction and no half request', async () => {
    const { server, sql, sessions, stall } = await setUp();
    const client = new AbortController();
    const init = {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ query: triple(1) }),
      signal: client.signal,
    };
    const { result, release } = await stall(() => fetch(server.url, init).catch(() => 'gone'));
    client.abort();
    expect(await result).toBe('gone');
    await release();
    await expect.poll(() => sessions("state <> 'idle'")).toBe(0);
    expect(await sql('SELECT FROM "Foo"')).toHaveLength((await sql('SELECT FROM "FooBar"')).length);
  });

  test('SIGTERM lets a request in progress finish, and takes no new one', async () => {
    const { server, stall, status } = await setUp();
    const { result, release } = await stall(() => server.data(triple(1)));
    const exit = server.stop('SIGTERM');
    await expect.poll(() => status('ready').catch(() => 'refused')).toBe('refused');
    await release();
    expect([(await result).addBar, await exit]).toEqual([{ created: true }, 0]);
  });
});

test.skipIf(!postgresUrl)('a migration that changes the type of a column fails no request', async () => {
  const api = await serve(MODELS, {}, 'postgres');
  await api.data(triple(1));
  const read = async () => (await api.data('{ foo(id: 1) { name } }')).foo.name;
  const write = async (name: string) =>
    (await api.mutate(`updateFoo(foo: {id: 1}, data: {name: "${name}"}) { foo { name } }`)).foo.name;
  const migrate = (length: number) => runSql(api.options.url!, `ALTER TABLE "Foo" ALTER name TYPE varchar(${length})`);
  expect([await write('a'), await read()]).toEqual(['a', 'a']);
  await migrate(50);
  expect([await write('b'), await read()]).toEqual(['b', 'b']);
  await migrate(80);
  expect([await read(), await write('c')]).toEqual(['b', 'c']);
  expect(await runSql(api.options.url!, 'SELECT name FROM "Foo"')).toEqual([{ name: 'c' }]);
});
