import { readFileSync } from 'node:fs';
import { buildClientSchema, getIntrospectionQuery } from 'graphql';
import { beforeAll, describe, expect, test } from 'vitest';
import { StatementNames } from '../../src/database/postgres/statement-names.js';
import { range, serve, start } from '../support/api.js';
import { CLI, serveCli } from '../support/cli.js';
import { newDatabase, postgresUrl, rivalHolding, runSql, schemaFile } from '../support/databases.js';
import { DENSE_LINKS, OVERSIZED } from '../support/oversized.js';

const MODELS = readFileSync('prisma/foobar.prisma', 'utf8');

describe.skipIf(!postgresUrl)('under a 512 MB heap', () => {
  const schema = schemaFile(MODELS, 'postgres');
  let url: string;
  let server: Awaited<ReturnType<typeof serveCli>>;
  const post = (body: BodyInit) =>
    fetch(server.url, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body,
      duplex: 'half',
    } as RequestInit);

  beforeAll(async () => {
    url = (await newDatabase(schema, 'postgres')).url!;
    await runSql(url, DENSE_LINKS);
    server = await serveCli([schema, '--url', url], { node: ['--max-old-space-size=512', CLI] });
  });

  test.each(OVERSIZED)('%s is refused, and the next request is served', async (_, body, message) => {
    expect((await (await post(body)).json()).errors).toMatchObject([
      { message: expect.stringContaining(message), extensions: { code: 'LIMIT_EXCEEDED' } },
    ]);
    expect(await server.data('{ foo(id: 1) { id } }')).toEqual({ foo: { id: 1 } });
  });

  test('a body that does not declare its size is cut off too', async () => {
    const chunked = (text: string) => post(new Blob([text]).stream());
    expect((await chunked(OVERSIZED[0][1])).status).toBe(413);
    expect(await (await chunked('{"query": "{ __typename }"}')).json()).toEqual({
      data: { __typename: 'Query' },
    });
  });

  test('thousands of different documents leave the server standing', async () => {
    for (const n of range(1500)) {
      await server.data(`{ a${n}: foos(first: 1, skip: ${n}) { nodes { ${range(60).map((i) => `n${i}: name`)} } } }`);
    }
    expect(await server.data('{ foo(id: 1) { id } }')).toEqual({ foo: { id: 1 } });
  });

  test('a statement past its time is stopped', async () => {
    const api = await start({ schema, url, limits: { statementMs: 200 } });
    const rival = await rivalHolding(url, 'LOCK "Bar"');
    expect(await api.error('{ bars { totalCount } }')).toMatchObject({
      code: 'LIMIT_EXCEEDED',
      message: expect.stringContaining('limits.statementMs'),
    });
    await rival.end();
    expect((await api.data('{ bars { totalCount } }')).bars.totalCount).toBe(1000);
  });
});

test.each(['pglite', 'sqlite'] as const)(
  'a transaction past its time is rolled back on %s, and its late writes are refused',
  async (on) => {
    let resume: (value?: unknown) => void;
    let late: Promise<unknown>;
    const api = await serve(
      MODELS,
      {
        limits: { transactionMs: 1500 },
        extend: (builder) =>
          void builder.mutationField('stall', (t) =>
            t.int({
              resolve: (_, __, { prisma }) =>
                (late = new Promise((resolve) => (resume = resolve)).then(() =>
                  prisma.foo.create({ data: { name: 'late' } }),
                )).then(() => 1),
            }),
          ),
      },
      on,
    );
    expect(await api.refuse('createFoo(data: {name: "early"}) { foo { id } } stall')).toMatchObject({
      code: 'LIMIT_EXCEEDED',
      message: expect.stringContaining('limits.transactionMs'),
    });
    resume!();
    await expect(late!).rejects.toThrow();
    expect(await api.prisma.foo.count()).toBe(0);
  },
);

test('introspection and three levels at default page sizes are within the limits', async () => {
  const api = await serve(MODELS, {}, 'sqlite');
  expect(buildClientSchema(await api.data(getIntrospectionQuery())).getType('FooBarsEdge')).toBeDefined();
  await api.mutate('createFoo(data: {name: "a", bars: {create: [{bar: {name: "b"}}]}}) { __typename }');
  const { foos } = await api.data(
    '{ foos { edges { node { bars { edges { node { foos { edges { node { name } } } } } } } } } }',
  );
  expect(foos.edges[0].node.bars.edges[0].node.foos.edges).toEqual([{ node: { name: 'a' } }]);
  await expect(start({ limits: { dept: 1 } as object, schema: api.options.schema })).rejects.toThrow(
    'limits.dept is not a limit. Did you mean depth?',
  );
});

test('only so many statements are prepared', () => {
  const known = new StatementNames();
  const names = range(2000).map((n) => known.of(`SELECT ${n}`, 's'));
  expect([new Set(names.filter(Boolean)).size, known.of('SELECT 1', 's')]).toEqual([500, names[0]]);
});
