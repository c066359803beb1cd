import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createClient } from 'graphql-ws';
import { beforeAll, describe, expect, test } from 'vitest';
import WebSocket from 'ws';
import { type Json, range, start } from '../support/api.js';
import { run, serveCli } from '../support/cli.js';
import { createTables, newDatabase, postgresUrl, runSql, schemaFile } from '../support/databases.js';
import { brief, subscribe, subscribeBy } from '../support/events.js';
import { expand, onExit, tempFolder } from '../support/files.js';
import { hasPgbouncer, postgresBin, startCluster, startPgbouncer } from '../support/postgres-cluster.js';

const schema = schemaFile(readFileSync('prisma/foobar.prisma', 'utf8'), 'postgres');
const ROWS = `INSERT INTO "Foo" VALUES (1, 'foo'); INSERT INTO "Bar" SELECT n, repeat('x', 200000 / n) FROM generate_series(1, 600) AS n`;
const BARS = 'barsOfFooChanged(foo: {id: 1}) { kind nodeId }';
const add = (id: number) => `addBar(foo: {id: 1}, bar: {id: ${id}}) { created }`;

describe.skipIf(!postgresUrl)('two servers on one PostgreSQL', () => {
  let url: string;
  let [writer, reader]: Awaited<ReturnType<typeof serveCli>>[] = [];
  beforeAll(async () => {
    url = (await newDatabase(schema, 'postgres')).url!;
    await runSql(url, ROWS);
    const config = `export default {
      subscriptions: true,
      limits: { subscriberBacklog: 30 },
      context: ({ request }) => ({ known: request.headers.get('authorization') !== 'stranger' }),
      access: { Foo: { read: ({ known }) => known }, Bar: { read: true }, FooBar: { read: true, create: true, update: true, delete: true } },
    }`;
    const cwd = tempFolder({ 'edgewright.config.ts': config });
    [writer, reader] = await Promise.all([0, 1].map(() => serveCli([schema, '--url', url], { cwd })));
  });

  function overWebSocket(field: string, connectionParams?: Record<string, unknown>) {
    const client = createClient({
      url: reader.url.replace('http', 'ws'),
      webSocketImpl: WebSocket,
      connectionParams,
      retryAttempts: 0,
    });
    onExit(() => Promise.resolve(client.dispose()).catch(() => undefined));
    const received: Json[] = [];
    client.subscribe(
      { query: field },
      {
        next: (result) => received.push(result),
        error: (error) => received.push(error),
        complete: () => undefined,
      },
    );
    return received;
  }

  test('a link added through one reaches subscribers on the other, over SSE and graphql-ws', async () => {
    const sse = await subscribeBy(fetch, reader.url, BARS);
    const ws = overWebSocket(`subscription { ${BARS} }`);
    // graphql-ws does not say when a subscription has begun.
    let id = 0;
    await expect.poll(async () => (await writer.mutate(add(++id)), ws.length), { timeout: 10_000 }).toBeGreaterThan(0);
    expect(ws[0]).toMatchObject({ data: { barsOfFooChanged: { kind: 'ADDED' } } });
    expect(brief(await sse.take(id))).toEqual(range(id).map((n) => `ADDED Bar ${n}`));
    await writer.mutate('setBars(foo: {id: 1}, bars: []) { removed }');
  });

  test('a WebSocket is under the same context, limits and origin rules', async () => {
    const stranger = overWebSocket(`subscription { ${BARS} }`, { Authorization: 'stranger' });
    const greedy = overWebSocket(`{ ${range(300).map((n) => `a${n}: __typename`)} }`);
    await expect
      .poll(() => [stranger, greedy].map((received) => received[0]?.errors[0].extensions))
      .toEqual([{ code: 'NOT_FOUND' }, { code: 'LIMIT_EXCEEDED' }]);
    for (const headers of [{ origin: 'https://app.example' }, { host: 'app.example' }]) {
      const [error] = await once(
        new WebSocket(reader.url.replace('http', 'ws'), 'graphql-transport-ws', { headers }),
        'error',
      );
      expect(error.message).toContain('403');
    }
  });

  test('a commit larger than one NOTIFY arrives whole', async () => {
    const last = await subscribeBy(fetch, reader.url, 'foosOfBarChanged(bar: {id: 600}) { kind nodeId }');
    await writer.mutate(`setBars(foo: {id: 1}, bars: [${range(600).map((id) => `{bar: {id: ${id}}}`)}]) { added }`);
    expect(brief(await last.take(1))).toEqual(['ADDED Foo 1']);
  });

  test('a client that stops reading its socket is dropped', async () => {
    const query = 'subscription { barsOfFooChanged(foo: {id: 1}) { edge { node { a: name b: name c: name } } } }';
    const response = await fetch(reader.url, {
      method: 'POST',
      headers: { 'content-type': 'application/json', accept: 'text/event-stream' },
      body: JSON.stringify({ query }),
    });
    for (const n of range(200)) {
      await writer.mutate(
        `updateBarEdge(foo: {id: 1}, bar: {id: 1}, edge: {additionalInformation: ${n}}) { __typename }`,
      );
    }
    const messages = (await response.text()).split('event: next');
    expect(messages.length).toBeLessThan(150);
    expect(messages.at(-1)).toContain('limits.subscriberBacklog');
  });

  test('a lost connection to the database sends RESET, and events then resume', async () => {
    const sse = await subscribeBy(fetch, reader.url, BARS);
    await runSql(
      url,
      "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND application_name = 'edgewright listener'",
    );
    expect(brief(await sse.take(1))).toEqual(['RESET']);
    await writer.mutate('removeBar(foo: {id: 1}, bar: {id: 5}) { removed }');
    expect(brief(await sse.take(1))).toEqual(['REMOVED Bar 5']);
  });

  test('SIGTERM ends the subscriptions, and the server exits', async () => {
    const sse = await subscribeBy(fetch, reader.url, BARS);
    expect(await reader.stop()).toBe(0);
    await sse.ended;
  });
});

describe.skipIf(!postgresBin)('a PostgreSQL of its own', () => {
  let primary: Awaited<ReturnType<typeof startCluster>>;
  beforeAll(async () => {
    primary = await startCluster();
    await createTables(primary.url, schema);
    await runSql(primary.url, ROWS);
  });

  test('a streaming replica serves the queries, and stopping it loses no request', async () => {
    const replica = await startCluster(primary.url);
    const api = await start({ schema, url: primary.url, replicas: [replica.url] });
    const count = async () => (await api.data('{ foo(id: 1) { bars { totalCount } } }')).foo.bars.totalCount;

    // With replay paused, the answer shows which database gave it.
    await runSql(replica.url, 'SELECT pg_wal_replay_pause()');
    await expect
      .poll(async () => (await runSql(replica.url, 'SELECT pg_get_wal_replay_pause_state() AS state'))[0].state)
      .toBe('paused');
    const { foo } = await api.mutate('addBar(foo: {id: 1}, bar: {id: 1}) { foo { bars { totalCount } } }');
    expect([foo.bars.totalCount, await count()]).toEqual([1, 0]);

    const answers: number[] = [];
    await Promise.all(
      range(8).map(async () => {
        while (answers.length < 400) if (answers.push(await count()) === 100) replica.stop();
      }),
    );
    expect([answers[0], answers.at(-1)]).toEqual([0, 1]);

    replica.start();
    await expect.poll(async () => (await runSql(replica.url, 'SELECT FROM "FooBar"')).length).toBe(1);
    const used = async () =>
      (await count(), await runSql(replica.url, "SELECT FROM pg_stat_activity WHERE application_name = 'edgewright'"))
        .length;
    await expect.poll(used, { timeout: 15_000, interval: 500 }).toBeGreaterThan(0);
  });

  test.skipIf(!hasPgbouncer)('reads, writes and subscriptions work through PgBouncer in transaction mode', async () => {
    const url = `${await startPgbouncer(primary.url, 2)}?pgbouncer=true`;

    await expect(start({ schema, url, subscriptions: true })).rejects.toThrow('subscriptions: { url }');
    const api = await start({ schema, url, subscriptions: { url: primary.url } });
    const foos = await subscribe(api, 'fooChanged { kind }');
    await Promise.all(
      range(40, 10).map(async (id) => {
        await api.mutate(
          `createFoo(data: {id: ${id}, name: "x", bars: {add: [{bar: {id: ${id}}}, {bar: {id: 2}}]}}) { __typename } removeBar(foo: {id: ${id}}, bar: {id: 2}) { removed }`,
        );
        expect(await api.data(`{ foo(id: ${id}) { bars { nodes { id } } } }`)).toEqual({
          foo: { bars: { nodes: [{ id }] } },
        });
      }),
    );
    expect(await runSql(primary.url, 'SELECT FROM "FooBar" WHERE "fooId" > 1')).toHaveLength(40);
    expect(await foos.take(40)).toHaveLength(40);
  });
});

test('check prints the history model to add, and that model is accepted', async () => {
  const audited = expand('/// @gql.audited(NoteHistory)\nmodel Note { id Int @id }\n');
  const { code, stderr } = await run(['check', schemaFile(audited, 'postgres')]);
  expect([code, stderr]).toEqual([1, expect.stringContaining('needs the model NoteHistory')]);
  expect(
    (await run(['schema', schemaFile(audited + stderr.slice(stderr.indexOf('model NoteHistory {')), 'postgres')]))
      .stdout,
  ).toMatch(/history\(.*\): NoteHistoryConnection!/);
});
