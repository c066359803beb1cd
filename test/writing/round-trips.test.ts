import { readFileSync } from 'node:fs';
import { type AddressInfo, connect, createServer } from 'node:net';
import type { GraphQLSchema } from 'graphql';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import type { ApiOptions } from '../../src/index.js';
import { start, type TestApi } from '../support/api.js';
import { newDatabase, postgresUrl, rivalHolding, runSql, schemaFile } from '../support/databases.js';
import { onExit } from '../support/files.js';
import { SEAT_RULES, SEATS, WRITES } from '../support/seats.js';

const ENDS = 'foo: {id: 1}, bar: {id: 1}';
const ADD = `addBar(${ENDS}, edge: {additionalInformation: 2}) { __typename created }`;
const REMOVE = `removeBar(${ENDS}) { removed orphansDeleted }`;

async function untilWaiting(url: string) {
  const waiting = "SELECT FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND datname = current_database()";
  await expect.poll(() => runSql(url, waiting), { interval: 10, timeout: 10_000 }).toHaveLength(1);
}

/** Stands before the database, and counts the times that a client speaks after the server has. */
async function countingProxy(target: string) {
  const { hostname, port } = new URL(target);
  const proxy = { url: '', turns: 0 };
  const server = createServer((client) => {
    const upstream = connect(Number(port || 5432), hostname);
    let answered = true;
    client.on('data', () => {
      if (answered) proxy.turns++;
      answered = false;
    });
    upstream.on('data', () => (answered = true));
    client.on('error', () => upstream.destroy()).pipe(upstream);
    upstream.on('error', () => client.destroy()).pipe(client);
  }).listen(0, '127.0.0.1');
  await new Promise((resolve) => server.once('listening', resolve));
  onExit(() => void server.close());
  proxy.url = Object.assign(new URL(target), { host: `127.0.0.1:${(server.address() as AddressInfo).port}` }).href;
  return proxy;
}

describe.skipIf(!postgresUrl).each([false, true])('under rules, with subscriptions %s', (subscriptions) => {
  let proxy: Awaited<ReturnType<typeof countingProxy>>;
  let api: TestApi;
  beforeAll(async () => {
    const schema = schemaFile(SEATS, 'postgres');
    const url = (await newDatabase(schema, 'postgres')).url!;
    await runSql(url, `INSERT INTO "Team" VALUES (1, 'a', 1), (2, 'b', 1); INSERT INTO "Player" VALUES (1, 'b', 1)`);
    proxy = await countingProxy(url);
    api = await start({ schema, url: proxy.url, access: SEAT_RULES, subscriptions: subscriptions && { url } });
    await api.data('{ teams { totalCount } }');
  });

  test.each([
    [3, `mutation { ${WRITES.add} }`],
    [3, `mutation { ${WRITES.remove} }`],
    [2, `mutation { ${WRITES.update} }`],
    [2, '{ teams { totalCount nodes { players { totalCount nodes { name } } } } }'],
  ])('%i round trips answer %s', async (count, query) => {
    const before = proxy.turns;
    await api.data(query);
    expect(proxy.turns - before).toBe(count);
  });
});

describe.skipIf(!postgresUrl)('a plain link write on a PostgreSQL server', () => {
  const schema = schemaFile(readFileSync('prisma/foobar.prisma', 'utf8'), 'postgres');
  let url: string;
  let proxy: Awaited<ReturnType<typeof countingProxy>>;
  let api: TestApi;
  const serve = (options: ApiOptions = {}) => start({ schema, url: `${proxy.url}?connection_limit=1`, ...options });
  const links = () => runSql(url, 'SELECT "additionalInformation" AS value FROM "FooBar"');
  async function roundTrips(work: () => Promise<unknown>) {
    const before = proxy.turns;
    await work();
    return proxy.turns - before;
  }

  beforeAll(async () => {
    url = (await newDatabase(schema, 'postgres')).url!;
    await runSql(
      url,
      `INSERT INTO "Foo" VALUES (1, 'f'); INSERT INTO "Bar" VALUES (1, 'b');
      ALTER TABLE "FooBar" ADD CONSTRAINT positive CHECK ("additionalInformation" > 0)`,
    );
    proxy = await countingProxy(url);
    api = await serve();
  });
  beforeEach(() => runSql(url, 'DELETE FROM "FooBar"'));

  test('takes one round trip, and one more to commit', async () => {
    await api.data('{ foos { totalCount } }');
    for (const [field, payload, verb, after] of [
      [ADD, { __typename: 'AddBarPayload', created: true }, 'INSERT', [{ value: 2 }]],
      [REMOVE, { removed: true, orphansDeleted: 0 }, 'DELETE', []],
    ] as const) {
      const statements = await api.sqlOf(async () => {
        expect(await roundTrips(async () => expect(await api.mutate(field)).toEqual(payload))).toBe(2);
      });
      const verbs = statements.map((text) => text.split(' ')[0]).filter((word) => word !== 'SELECT');
      expect(verbs).toEqual(['BEGIN', verb, 'COMMIT']);
      expect(await links()).toEqual(after);
    }
  });

  test('still updates a link that exists, and names an end that does not', async () => {
    await api.mutate(`addBar(${ENDS}, edge: {additionalInformation: 1}) { created }`);
    expect((await api.mutate(ADD)).created).toBe(false);
    for (const verb of ['addBar', 'removeBar']) {
      expect((await api.refuse(`${verb}(foo: {id: 1}, bar: {id: 9}) { __typename }`)).code).toBe('NOT_FOUND');
    }
    expect(await links()).toEqual([{ value: 2 }]);
  });

  test('that the database refuses leaves its connection fit for the next request', async () => {
    const fresh = await serve();
    for (let attempt = 0; attempt < 2; attempt++) {
      expect(await fresh.refuse(`addBar(${ENDS}, edge: {additionalInformation: -1}) { created }`)).toMatchObject({
        code: 'BAD_USER_INPUT',
        message: expect.stringContaining('FooBar: it breaks'),
      });
    }
    expect(await links()).toEqual([]);
    expect((await fresh.mutate(ADD)).created).toBe(true);
    expect(await links()).toEqual([{ value: 2 }]);
  });

  test.each([
    ['statementMs', { statementMs: 200 }],
    ['transactionMs', { statementMs: 600, transactionMs: 200 }],
  ])('that waits past limits.%s is not committed later', async (name, limits) => {
    const hasty = await serve({ limits });
    const rival = await rivalHolding(url, 'LOCK "FooBar"');
    expect(await hasty.refuse(ADD)).toMatchObject({ code: 'LIMIT_EXCEEDED', message: expect.stringContaining(name) });
    await rival.end();
    expect((await hasty.data('{ foo(id: 1) { bars { totalCount } } }')).foo.bars.totalCount).toBe(0);
    expect(await links()).toEqual([]);
  });

  test('that races with the same link is no error', async () => {
    const rival = await rivalHolding(url, 'SELECT FROM "Foo" FOR UPDATE; INSERT INTO "FooBar" VALUES (1, 1, 1)');
    const result = api.mutate(ADD);
    await untilWaiting(url);
    await rival.query('COMMIT');
    expect([(await result).created, await links()]).toEqual([false, [{ value: 2 }]]);
  });

  test.each([
    ['adds', 'INSERT INTO "FooBar" VALUES (1, 1, 1)'],
    ['has just added', 'LOCK "FooBar" IN SHARE MODE; INSERT INTO "FooBar" VALUES (1, 1, 1)'],
  ])('gives its values to a link that another program %s', async (_, statement) => {
    const rival = await rivalHolding(url, statement);
    const result = api.mutate(ADD);
    await untilWaiting(url);
    await rival.query('COMMIT');
    expect([(await result).created, await links()]).toEqual([false, [{ value: 2 }]]);
  });

  test('is judged by its create rule when another program deletes the link that it found', async () => {
    // Without the right to update, the role cannot lock the link.
    await runSql(
      url,
      'INSERT INTO "FooBar" VALUES (1, 1, 2); GRANT ALL ON "Foo", "Bar" TO pg_monitor; GRANT SELECT, INSERT ON "FooBar" TO pg_monitor',
    );
    const ruled = await serve({
      sessionSettings: () => ({ role: 'pg_monitor' }),
      access: { Foo: { read: true }, Bar: { read: true }, FooBar: { read: true, create: () => ({ fooId: 9 }) } },
    });
    const rival = await rivalHolding(url, 'LOCK "FooBar" IN SHARE MODE; DELETE FROM "FooBar"');
    const refusal = ruled.refuse(ADD);
    await untilWaiting(url);
    await rival.query('COMMIT');
    expect([(await refusal).code, await links()]).toEqual(['FORBIDDEN', []]);
  });

  test('is tried again after a deadlock', async () => {
    // The rival waits longer before it looks for a deadlock, so the request is the one that gives way.
    const rival = await rivalHolding(url, `SET deadlock_timeout = '1min'; LOCK "FooBar"`);
    const statements = api.sqlOf(() => api.mutate(ADD));
    await untilWaiting(url);
    await rival.query('LOCK "Bar"; COMMIT');
    await rival.end();
    expect(await statements).toContain('ROLLBACK');
    expect(await links()).toEqual([{ value: 2 }]);
  });

  test('is rolled back when a directive in its payload fails', async () => {
    const query = `mutation ($skip: Boolean = false) { addBar(${ENDS}) { created @skip(if: $skip) } }`;
    expect((await api.error(query, { skip: null })).message).toContain('must not be null');
    expect(await links()).toEqual([]);
  });

  test.each([
    ['Mutation', 'addBar'],
    ['AddBarPayload', 'created'],
  ])('is rolled back when a plugin around %s.%s throws', async (type, name) => {
    const onSchemaChange = ({ schema }: { schema: GraphQLSchema }) => {
      const field = (schema.getType(type) as ReturnType<GraphQLSchema['getMutationType']>)!.getFields()[name];
      const { resolve } = field;
      field.resolve = async (...args) => {
        await resolve?.(...args);
        throw new Error('No.');
      };
    };
    await (await serve({ plugins: [{ onSchemaChange }] })).refuse(ADD);
    expect(await links()).toEqual([]);
  });
});
