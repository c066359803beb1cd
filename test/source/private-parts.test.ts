import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { gql, InMemoryCache } from '@apollo/client';
import SchemaBuilder, { RootFieldBuilder } from '@pothos/core';
import { PothosRelayPlugin } from '@pothos/plugin-relay';
import { PrismaPg } from '@prisma/adapter-pg';
import * as schemaEngine from '@prisma/schema-engine-wasm/schema_engine_bg';
import { Client, fetchExchange } from '@urql/core';
import { cacheExchange } from '@urql/exchange-graphcache';
import { createPool } from 'mariadb';
import pg from 'pg';
import { describe, expect, test } from 'vitest';
import { clientSchema, runPrismaGenerate } from '../../src/database/prisma/prisma-generate.js';
import type { Json } from '../support/api.js';
import { postgresUrl } from '../support/databases.js';
import { modelOf, onExit } from '../support/files.js';

// Each test names a part of a library that its docs do not promise, and the file of ours that counts on it.

const source = (path: string) => readFileSync(`node_modules/${path}`, 'utf8');
const manifest = (name: string) => JSON.parse(source(`${name}/package.json`));
const lacking = (text: string, parts: string[]) => parts.filter((part) => !text.includes(part));
const lackingMethods = (owner: Json, names: string[]) => names.filter((name) => typeof owner[name] !== 'function');

describe('pg', () => {
  test('a connection sends single messages, for postgres/wire.ts', () => {
    const { connection } = new pg.Client();
    expect(lackingMethods(connection, ['parse', 'bind', 'execute', 'close', 'sync'])).toEqual([]);
    expect(connection.stream).toBeInstanceOf(Socket);
  });

  test('a client calls these handlers of a submitted query, for postgres/wire.ts', () => {
    const calls = [
      '.handleDataRow(msg)',
      '.handleCommandComplete(msg',
      '.handleError(msg, this.connection)',
      '.handleReadyForQuery(this.connection)',
    ];
    expect(lacking(source('pg/lib/client.js'), [...calls, 'query.callback = values'])).toEqual([]);
  });

  test('a connection emits errorMessage, for postgres/connect.ts', () => {
    expect(lacking(source('pg/lib/client.js'), ["con.on('errorMessage'"])).toEqual([]);
  });

  test.skipIf(!postgresUrl)(
    'a client has readyForQuery, processID and secretKey, for postgres/watched-pool.ts',
    async () => {
      const client: Json = new pg.Client(postgresUrl);
      onExit(() => client.end());
      await client.connect();
      expect(client).toMatchObject({
        readyForQuery: true,
        processID: expect.any(Number),
        secretKey: expect.any(Number),
      });
      const answer = client.query('SELECT 1');
      expect(client.readyForQuery).toBe(false);
      await answer;
    },
  );

  test('a pool reads its options for each new client, and calls its own connect, for postgres/client-config.ts', () => {
    expect(
      lacking(source('pg-pool/index.js'), ['new this.Client(this.options)', 'this.connect((err, client)']),
    ).toEqual([]);
  });

  test('its own errors have no codes and this wording, for faults.ts and postgres/client-config.ts', () => {
    const text = ['pg/lib/client.js', 'pg/lib/connection.js', 'pg-pool/index.js'].map(source).join();
    const wordings = [
      'The server does not support SSL connections',
      'Connection terminated',
      'timeout exceeded when trying to connect',
      'Client has encountered a connection error',
      'Cannot use a pool after',
      'Query read timeout',
    ];
    expect(lacking(text, wordings)).toEqual([]);
  });
});

describe('mariadb', () => {
  test('is pinned to the version of Prisma’s adapter, so that there is one copy', () => {
    expect(manifest('..').dependencies.mariadb).toBe(manifest('@prisma/adapter-mariadb').dependencies.mariadb);
  });

  test.skipIf(!process.env.TEST_MYSQL_URL)(
    'acquire gives a socket and activeReceiveCmd, for mysql/pool.ts',
    async () => {
      const pool = createPool(`${process.env.TEST_MYSQL_URL!.replace(/^mysql/, 'mariadb')}?connectionLimit=1`);
      onExit(() => pool.end());
      const [[bare], connection] = await Promise.all([once(pool as never, 'acquire'), pool.getConnection()]);
      const answer = connection.query('SELECT 1');
      expect([bare.socket instanceof Socket, !!bare.activeReceiveCmd()]).toEqual([true, true]);
      await answer;
      expect(bare.activeReceiveCmd()).toBeNull();
      await connection.release();
    },
  );
});

describe('Prisma', () => {
  test('the WebAssembly packages are pinned to the engines of the installed client', () => {
    const { dependencies } = manifest('..');
    const engines = manifest('@prisma/engines-version').version;
    expect([dependencies['@prisma/prisma-schema-wasm'], dependencies['@prisma/schema-engine-wasm']]).toEqual([
      engines,
      engines,
    ]);
  });

  test('the adapter for pg sends through `client`, and converts errors in onError, for postgres/adapter.ts', async () => {
    const adapter: Json = await new PrismaPg({}).connect();
    const failure = { code: '23505', message: 'taken', severity: 'ERROR' };
    const turned = Object.create(adapter, { client: { value: { query: () => Promise.reject(failure) } } });
    await expect(turned.executeRaw({ sql: '', args: [], argTypes: [] })).rejects.toMatchObject({
      cause: { kind: 'UniqueConstraintViolation', originalCode: '23505', originalMessage: 'taken' },
    });
    expect(lackingMethods(adapter, ['onError'])).toEqual([]);
  });

  test('the schema engine is started by hand, for embedded/schema-engine.ts', () => {
    expect(lackingMethods(schemaEngine, ['__wbg_set_wasm'])).toEqual([]);
    const wasm = new WebAssembly.Module(readFileSync('node_modules/@prisma/schema-engine-wasm/schema_engine_bg.wasm'));
    expect(WebAssembly.Module.exports(wasm).map(({ name }) => name)).toContain('__wbindgen_start');
  });

  test('a generated client loads these files, for prisma/generated-client.ts and tools/build.ts', async () => {
    const { code } = await runPrismaGenerate(clientSchema(modelOf('model Note { id Int @id }')), tmpdir());
    const required = [...code.matchAll(/ require\('([^']+)'\)/g)].map(([, name]) => name);
    expect([...new Set(required)].sort()).toEqual([
      './query_compiler_fast_bg.js',
      './query_compiler_fast_bg.wasm-base64.js',
      './runtime/client.js',
      'node:buffer',
      'path',
    ]);
    expect(lacking(code, ['"activeProvider": "postgresql"'])).toEqual([]);
    const compilers = ['postgresql', 'cockroachdb', 'mysql', 'sqlite'].flatMap((provider) =>
      ['js', 'mjs', 'wasm-base64.js', 'wasm-base64.mjs'].map((end) => `query_compiler_fast_bg.${provider}.${end}`),
    );
    expect(compilers.filter((name) => !existsSync(`node_modules/@prisma/client/runtime/${name}`))).toEqual([]);
  });

  test('the runtime has these fields, for faults.ts and prisma/shared-transaction.ts', () => {
    expect(
      lacking(source('@prisma/client/runtime/client.js'), ['driverAdapterError', 'usePhantomQuery', 'modelName']),
    ).toEqual([]);
  });
});

describe('Pothos', () => {
  test('the Relay plugin can be extended, for schema/pothos/relay-plugin.ts', () => {
    expect(Object.getOwnPropertyNames(PothosRelayPlugin.prototype)).toContain('onOutputFieldConfig');
  });

  test('the builder lists its plugins by name, for schema/pothos/register.ts', () => {
    expect(Object.keys((SchemaBuilder as Json).plugins)).toContain('relay');
  });

  test('the config store takes another name for a type, for schema/type-registry.ts', () => {
    const { configStore } = new SchemaBuilder({} as never);
    expect(lackingMethods(configStore, ['hasConfig', 'associateParamWithRef'])).toEqual([]);
  });

  test('the Prisma plugin takes a datamodel in `dmmf`, for schema/type-registry.ts', () => {
    expect(lacking(source('@pothos/plugin-prisma/esm/util/get-client.js'), ['prisma.dmmf.datamodel'])).toEqual([]);
  });

  test('a field builder knows its schema builder, for schema/row-fields.ts', () => {
    const builder = new SchemaBuilder({} as never);
    expect(new RootFieldBuilder(builder, 'Query', 'Object').builder).toBe(builder);
  });

  test('a name that is taken is refused in this wording, for schema/schema.ts', () => {
    const builder = new SchemaBuilder({} as never);
    builder.queryType({ fields: (t) => ({ twice: t.int({ resolve: () => 1 }) }) });
    expect(() => (builder.queryField('twice', (t) => t.int({ resolve: () => 2 })), builder.toSchema())).toThrow(
      /Duplicate field.*twice/,
    );
    const other = new SchemaBuilder({} as never);
    expect(() => ([1, 2].map(() => other.enumType('Twice', { values: ['A'] })), other.toSchema())).toThrow(
      /Duplicate typename.*Twice/,
    );
  });
});

describe('Apollo Client', () => {
  const query = gql`
    {
      a
      b
    }
  `;

  test('only an optimistic layer has a parent, for tools/cache/client/apollo.ts', () => {
    const cache: Json = new InMemoryCache();
    const seen = ['parent' in cache.data];
    cache.recordOptimisticTransaction((inner: Json) => seen.push('parent' in inner.data), 'guess');
    expect(seen).toEqual([false, true]);
  });

  test('the policies of one write share an object of variables, for tools/cache/client/apollo.ts', () => {
    const seen = new Set<unknown>();
    const policy = { merge: (_: Json, value: Json, { variables }: Json) => (seen.add(variables), value) };
    const cache = new InMemoryCache({ typePolicies: { Query: { fields: { a: policy, b: policy } } } });
    const variables = {};
    for (const a of [1, 2]) cache.writeQuery({ query, variables, data: { a, b: a } });
    expect(seen.size).toBe(2);
  });
});

test('urql calls updaters for the fields of any type, with one info, for tools/cache/client/urql-writes.ts', async () => {
  const calls: [string, unknown][] = [];
  const note = (_: Json, __: Json, ___: Json, info: Json) =>
    void calls.push([`${info.parentKey}.${info.parentFieldKey}`, info]);
  const data = { add: { __typename: 'Row', id: 1, name: 'a' } };
  const client = new Client({
    url: 'http://127.0.0.1/',
    fetch: async () => Response.json({ data }),
    exchanges: [cacheExchange({ updates: { Row: { name: note }, Mutation: { add: note } } }), fetchExchange],
  });
  await client.mutation('mutation { add { id name } }', {});
  expect(calls.map(([path]) => path)).toEqual(['Row:1.name', 'Mutation.add']);
  expect(calls[0]![1]).toBe(calls[1]![1]);
});
