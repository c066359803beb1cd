import { PrismaMariaDb } from '@prisma/adapter-mariadb';
import { PrismaPg } from '@prisma/adapter-pg';
import { describe, expect, test, vi } from 'vitest';
import { generateClient } from '../../src/database/prisma/generated-client.js';
import type { ApiOptions } from '../../src/index.js';
import { loadModel } from '../../src/model/parse/load.js';
import { type Json, range, start } from '../support/api.js';
import { newDatabase, portableSql, postgresUrl, runSql, schemaFile } from '../support/databases.js';
import { subscribe } from '../support/events.js';
import { expand, onExit } from '../support/files.js';
import { relayTo } from '../support/relay.js';

const MODELS = expand('model Book { id Int @id }');
const LIMITS = { statementMs: 1000, transactionMs: 2000 };
const READ = '{ books { totalCount } }';
const create = (id: number) => `mutation { createBook(data: {id: ${id}}) { __typename } }`;

async function setUp(on: 'postgres' | 'mysql', parameters: string, options: ApiOptions = {}) {
  const schema = schemaFile(MODELS, on);
  const direct = (await newDatabase(schema, on)).url!;
  const relay = await relayTo(direct);
  const sql = (text: string) => runSql(direct, portableSql(text, on));
  const books = async () => (await sql('SELECT id FROM "Book" ORDER BY id')).map(({ id }: { id: number }) => id);
  let source: ApiOptions = { url: `${relay.url}?${parameters}` };
  if (parameters === 'own client') {
    const url = on === 'mysql' ? relay.url.replace(/^mysql/, 'mariadb') : relay.url;
    const prisma = (await generateClient(await loadModel(schema), () => undefined))(
      new (on === 'mysql' ? PrismaMariaDb : PrismaPg)(url),
    );
    onExit(() => void prisma.$disconnect().catch(() => undefined));
    source = { prisma };
  }
  return { relay, sql, books, api: await start({ schema, limits: LIMITS, ...source, ...options }) };
}

const ONE = 'connection_limit=1&pool_timeout=2';
const SERVERS = [
  ['postgres', ONE, postgresUrl],
  ['postgres', `${ONE}&pgbouncer=true`, postgresUrl],
  ['mysql', ONE, process.env.TEST_MYSQL_URL],
] as const;
const OWN_CLIENTS = [
  ['postgres', 'own client', postgresUrl],
  ['mysql', 'own client', process.env.TEST_MYSQL_URL],
] as const;

describe.each(SERVERS)('a silent connection to %s with %s', (on, parameters, available) => {
  test.skipIf(!available)('fails its read or write, and gives up its place in the pool', async () => {
    const { api, relay, books } = await setUp(on, parameters, {
      extend: (builder) =>
        builder.queryField('own', (t) => t.int({ resolve: (_, __, { prisma }) => prisma.book.count() })),
    });
    for (const request of [READ, create(1), '{ own }']) {
      // MySQL's pool tests a connection that has been idle, so the last use must be just before.
      await api.data('{ own }');
      relay.silence();
      expect((await api.error(request)).code).toBe('UNAVAILABLE');
    }
    await api.data(create(2));
    expect(await books()).toEqual([2]);
  });

  test.skipIf(!available)(
    'in the middle of a transaction is UNAVAILABLE, also when that runs out of time first',
    async () => {
      let silences = false;
      const { api, relay, books } = await setUp(on, parameters, {
        limits: { statementMs: 3000, transactionMs: 2500 },
        hooks: { Book: { beforeCommit: (_, { prisma }) => (silences && relay.silence(), prisma.book.count()) } },
      });
      // The first request loads Prisma Client, which may take it longer than its limit.
      await vi.waitFor(() => api.data(create(1)), { timeout: 60_000 });
      silences = true;
      expect((await api.error(create(2))).code).toBe('UNAVAILABLE');
      expect([await books(), await api.data(READ)]).toEqual([[1], { books: { totalCount: 1 } }]);
    },
  );

  test.skipIf(!available)('does not keep the server from closing', async () => {
    const { api, relay } = await setUp(on, parameters);
    relay.silence();
    await expect(api.close()).resolves.toBeUndefined();
  });
});

test.for([SERVERS[0], SERVERS[2]])(
  'a resolver can raise its own statement limit on %s',
  async ([on, , available], { skip }) => {
    skip(!available);
    const slow = (prisma: Json) =>
      on === 'mysql'
        ? prisma.$queryRawUnsafe('SET STATEMENT max_statement_time = 20 FOR SELECT SLEEP(2.5)')
        : prisma
            .$executeRawUnsafe("SET LOCAL statement_timeout = '20s'")
            .then(() => prisma.$executeRawUnsafe('SELECT pg_sleep(2.5)'));
    const { api } = await setUp(on, '', {
      limits: { statementMs: 500, transactionMs: 30_000 },
      extend: (builder) =>
        builder.mutationField('slow', (t) =>
          t.boolean({ resolve: async (_, __, { prisma }) => !!(await slow(prisma)) }),
        ),
    });
    expect(await api.data('mutation { slow }')).toEqual({ slow: true });
  },
);

describe.each([...SERVERS, ...OWN_CLIENTS])('a commit on %s with %s', (on, parameters, available) => {
  test.skipIf(!available).each(['cut', 'silence'] as const)(
    'whose answer is lost by a %s has an unknown outcome',
    async (how) => {
      let attempts = 0;
      const { api, relay, books } = await setUp(on, parameters, {
        limits: { ...LIMITS, transactionMs: 5000 },
        subscriptions: on === 'mysql',
        hooks: { Book: { beforeCommit: () => void attempts++ } },
      });
      await api.prisma.book.count();
      const events = on === 'mysql' && (await subscribe(api, 'bookChanged { kind }'));
      relay.loseAnswerToCommit(how);
      const { errors } = await api.request(create(1));
      expect(errors).toMatchObject([
        {
          message: expect.stringContaining('may or may not have been stored'),
          extensions: { code: 'UNAVAILABLE', outcome: 'UNKNOWN' },
        },
      ]);
      expect([await books(), attempts]).toEqual([[1], 1]);
      if (events) expect(await events.take(1)).toEqual([{ kind: 'RESET' }]);
    },
  );
});

describe.skipIf(!postgresUrl)('on PostgreSQL', () => {
  const deferred = (
    body: string,
  ) => `CREATE FUNCTION late() RETURNS trigger LANGUAGE plpgsql AS $$BEGIN ${body}; RETURN NULL; END$$;
    CREATE CONSTRAINT TRIGGER late AFTER INSERT ON "Book" DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION late()`;

  test('a commit that is too slow is cancelled, and so is known to have failed', async () => {
    const { api, sql, books } = await setUp('postgres', ONE);
    await api.prisma.book.count();
    await sql(deferred('PERFORM pg_sleep(60)'));
    expect((await api.request(create(1))).errors[0].extensions).toEqual({ code: 'LIMIT_EXCEEDED' });
    expect([await books(), await api.data(READ)]).toEqual([[], { books: { totalCount: 0 } }]);
  });

  test.each([
    [ONE, 'P0001', 'BAD_USER_INPUT'],
    [ONE, '45000', 'INTERNAL_SERVER_ERROR'],
    ['own client', 'P0001', 'BAD_USER_INPUT'],
    ['own client', 'U0001', 'INTERNAL_SERVER_ERROR'],
  ])(
    'a commit that the database refuses, with %s and the code %s, is no unknown outcome',
    async (parameters, sqlState, code) => {
      const { api, sql, books } = await setUp('postgres', parameters, { limits: {} });
      await sql(deferred(`RAISE 'no' USING errcode = '${sqlState}'`));
      expect([(await api.request(create(1))).errors[0].extensions, await books()]).toEqual([{ code }, []]);
    },
  );

  test('behind a pooler a slow statement is stopped, and is told from a silent connection', async () => {
    const { api, sql } = await setUp('postgres', `${ONE}&pgbouncer=true`);
    await sql('DROP TABLE "Book"; CREATE VIEW "Book" AS SELECT 1 AS id FROM pg_sleep(60)');
    expect((await api.error(READ)).code).toBe('LIMIT_EXCEEDED');
    expect(
      await sql("SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'PgSleep'"),
    ).toEqual([]);
  });

  test('one silent connection takes the idle ones along', async () => {
    const { api, relay } = await setUp('postgres', 'connection_limit=4');
    await Promise.all(range(4).map(() => api.runtime.database.query({ text: 'SELECT pg_sleep(0.3)', values: [] })));
    relay.silence();
    expect((await api.error(READ)).code).toBe('UNAVAILABLE');
    await Promise.all(range(4).map(() => api.data(READ)));
  });

  test.each([READ, create(1)])('%s through the user’s own client is given up', async (request) => {
    const { api, relay } = await setUp('postgres', 'own client');
    await api.data(READ);
    relay.silence();
    expect((await api.error(request)).code).toBe('UNAVAILABLE');
  });

  test('a silent listener is replaced, and its subscribers are told to fetch again', async () => {
    const { api, relay } = await setUp('postgres', ONE, { subscriptions: true, limits: { statementMs: 1000 } });
    const events = await subscribe(api, 'bookChanged { kind }');
    relay.silence();
    await api.request(READ);
    expect(await events.take(1)).toEqual([{ kind: 'RESET' }]);
    await api.data(create(1));
    expect(await events.take(1)).toEqual([{ kind: 'ADDED' }]);
  });

  test('with sessionSettings, context.prisma has our limits and not Prisma’s 5 seconds', async () => {
    const sleep = 'SELECT 1::int4 AS n FROM pg_sleep(5.5)';
    const { api } = await setUp('postgres', '', {
      limits: {},
      sessionSettings: () => ({ 'app.org': 1 }),
      extend(builder) {
        builder.queryField('alone', (t) =>
          t.int({ resolve: async (_, __, { prisma }) => (await prisma.$queryRawUnsafe(sleep))[0].n }),
        );
        builder.queryField('within', (t) =>
          t.int({
            resolve: (_, __, { prisma }) =>
              prisma.$transaction(async (inner: typeof prisma) => (await inner.$queryRawUnsafe(sleep))[0].n),
          }),
        );
      },
    });
    expect(await api.data('{ alone within }')).toEqual({ alone: 1, within: 1 });
  });
});

describe.skipIf(!process.env.TEST_MYSQL_URL)('on MySQL', () => {
  test('each optional session setting is a plain value, and one that is refused does not stop the others', async () => {
    const schema = schemaFile(MODELS, 'mysql');
    const relay = await relayTo((await newDatabase(schema, 'mysql')).url!);
    relay.replace('SET max_statement_time', 'SET no_such_setting');
    const api = await start({ schema, url: relay.url, limits: { statementMs: 1500 } });
    const text =
      "SELECT CONCAT_WS(' ', @@max_statement_time = 0, @@innodb_lock_wait_timeout, @@time_zone, @@max_recursive_iterations)";
    expect(await api.runtime.database.query({ text, values: [] })).toEqual([['1 2 +00:00 4294967295']]);
    expect(await api.data(READ)).toEqual({ books: { totalCount: 0 } });
  });

  test('rows that do not fit in the sort buffer exceed a limit', async () => {
    const { api, sql } = await setUp('mysql', ONE);
    await sql(
      `CREATE TRIGGER sorts BEFORE INSERT ON "Book" FOR EACH ROW SIGNAL SQLSTATE 'HY001' SET MYSQL_ERRNO = 1038`,
    );
    expect(await api.error(create(1))).toEqual({
      code: 'LIMIT_EXCEEDED',
      message: expect.stringContaining('sort_buffer_size'),
    });
  });
});
