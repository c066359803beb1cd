import { mergeSchemas } from '@graphql-tools/schema';
import SchemaBuilder from '@pothos/core';
import type { GraphQLSchema } from 'graphql';
import { createYoga } from 'graphql-yoga';
import { beforeAll, describe, expect, test } from 'vitest';
import type { ApiOptions } from '../../src/index.js';
import { clientFor, ids, type Json, range, type TestApi } from '../support/api.js';
import { brief, subscribeBy } from '../support/events.js';
import { onExit } from '../support/files.js';
import {
  addressOf,
  blocksUnder,
  callersAt,
  DRAFT,
  replaced,
  runBlock,
  STAFF,
  typeErrorsIn,
} from '../support/recipes.js';

import '@pothos/plugin-relay';

type Callers = ReturnType<typeof callersAt>;

const extend: ApiOptions['extend'] = (builder) => {
  builder.queryField('allBooks', (t) => t.int({ resolve: (_, __, { prisma }) => prisma.book.count() }));
  builder.queryField('broken', (t) => t.int({ resolve: () => Promise.reject(new Error('A private detail.')) }));
  builder.mutationField('acquire', (t) =>
    t.int({
      args: { title: t.arg.string({ required: true }) },
      async resolve(_, { title }, { prisma, mutate }) {
        await prisma.dvd.create({ data: { title } });
        return (await mutate('createBook', { data: { title } })).key!.id as number;
      },
    }),
  );
};

const create = (title: string, slug = title) =>
  `createBook(data: {title: "${title}", slug: "${slug}"}) { book { title } }`;
const MANY_ALIASES = `{ ${range(201).map((n) => `a${n}: __typename`)} }`;
const codesOf = ({ errors }: Json) => errors.map(({ extensions }: Json) => extensions.code);

describe.each(['with', 'without'])('Apollo Server, %s the plugin', (form) => {
  const hasPlugin = form === 'with';
  const hooksCalled = new Set<string>();
  let api: TestApi;
  let server: Json;
  let url: string;
  let visitor: Callers['visitor'], staff: Callers['staff'];
  const booksCalled = (title: string) => api.prisma.book.count({ where: { title } });

  beforeAll(async () => {
    const [block] = blocksUnder('Apollo Server');
    const watched = replaced(
      block,
      'plugins: [edgewright]',
      `plugins: [${hasPlugin ? 'edgewright, ' : ''}watcher.plugin], formatError: (error) => watcher.formatError(error)`,
    );
    const code = `const watcher = { plugin: { requestDidStart: async () => watcher.hooks } };\n${watched}`;
    const running = await runBlock(code, ['api', 'server', 'url', 'watcher'], { extend });
    ({ api, server, url } = running);
    running.watcher.formatError = (error: Json) => (hooksCalled.add('formatError'), error);
    running.watcher.hooks = {
      executionDidStart: async () => void hooksCalled.add('executionDidStart'),
      willSendResponse: async ({ response }: Json) =>
        void (response.body.singleResult.errors && hooksCalled.add('willSendResponse')),
    };
    onExit(() => server.stop());
    ({ visitor, staff } = callersAt(url));
  });

  test('gives each caller the rows that the rules allow', async () => {
    const query = `query Other { __typename } query Books($id: Int) { books { nodes { id } } book(id: $id) { title } }`;
    const body = JSON.stringify({ query, operationName: 'Books', variables: { id: DRAFT } });
    const [seen, all] = await Promise.all(
      [{}, STAFF].map(async (caller) => {
        const headers = { 'content-type': 'application/json', ...caller };
        return (await (await fetch(url, { method: 'POST', headers, body })).json()).data;
      }),
    );
    expect([ids(seen.books.nodes), seen.book]).toEqual([range(4), null]);
    expect([ids(all.books.nodes), all.book]).toEqual([range(5), { title: 'Draft' }]);
    expect((await visitor.with({ authorization: 'Bearer wrong' }).error('{ __typename }')).code).toBe('FORBIDDEN');
  });

  test('writes only for a caller who may', async () => {
    expect((await visitor.refuse(create('Emma'))).code).toBe('FORBIDDEN');
    expect(await booksCalled('Emma')).toBe(0);
    expect(await staff.mutate(create('Emma'))).toEqual({ book: { title: 'Emma' } });
    expect(await booksCalled('Emma')).toBe(1);
  });

  test('keeps the code and the fields of an error', async () => {
    const taken = await staff.request(`mutation { ${create('Twin', 'alice')} }`);
    expect(taken.errors[0].extensions).toMatchObject({
      code: 'CONFLICT',
      fields: [{ path: ['data', 'slug'], rule: 'unique' }],
    });
    const invalid = await staff.request(
      'mutation { createBook(data: {title: "Twin", price: "1234567"}) { __typename } }',
    );
    expect(invalid.errors[0].extensions).toMatchObject({
      code: 'BAD_USER_INPUT',
      fields: [{ path: ['data', 'price'] }],
    });
    expect(await booksCalled('Twin')).toBe(0);
  });

  test('gives own fields prisma and mutate, in one transaction', async () => {
    const stored = async () => [await api.prisma.dvd.count({ where: { title: 'Kim' } }), await booksCalled('Kim')];
    expect((await visitor.refuse('acquire(title: "Kim")')).code).toBe('FORBIDDEN');
    expect(await stored()).toEqual([0, 0]);
    await staff.mutate('acquire(title: "Kim")');
    expect(await stored()).toEqual([1, 1]);
    expect(await visitor.data('{ allBooks }')).toEqual({ allBooks: await api.prisma.book.count() });
  });

  test('limits a page, and the tokens of a document', async () => {
    expect((await visitor.error('{ books(first: 1001) { nodes { id } } }')).code).toBe('LIMIT_EXCEEDED');
    expect((await visitor.error(`{ ${'a '.repeat(50_001)} }`)).code).toBe('GRAPHQL_PARSE_FAILED');
  });

  test('calls the hooks that the page says', async () => {
    hooksCalled.clear();
    await visitor.error('{ broken }');
    expect([...hooksCalled]).toEqual([...(hasPlugin ? [] : ['executionDidStart', 'formatError']), 'willSendResponse']);
  });

  if (hasPlugin) {
    test('runs several mutations in one transaction', async () => {
      expect(codesOf(await staff.request(`mutation { a: ${create('A')} b: ${create('B', 'alice')} }`))).toEqual([
        'CONFLICT',
      ]);
      expect(await booksCalled('A')).toBe(0);
      await staff.data(`mutation { a: ${create('A')} b: acquire(title: "B") }`);
      expect([await booksCalled('A'), await booksCalled('B')]).toEqual([1, 1]);
    });

    test('limits a document, and masks and logs an unexpected error', async () => {
      expect((await visitor.error(MANY_ALIASES)).code).toBe('LIMIT_EXCEEDED');
      const result = await visitor.request('{ broken }');
      expect(codesOf(result)).toEqual(['INTERNAL_SERVER_ERROR']);
      expect(JSON.stringify(result)).not.toContain('private');
      expect(JSON.stringify(api.logs)).toContain('A private detail.');
    });

    test('closes the API when it stops', async () => {
      await server.stop();
      expect((await api.execute('{ books { totalCount } }')).errors).toHaveLength(1);
    });
  } else {
    test('refuses several mutations, and writes none', async () => {
      const before = await api.dump();
      const result = await staff.request(`mutation { a: acquire(title: "A") b: ${create('B')} }`);
      expect(codesOf(result)).toEqual(['BAD_USER_INPUT', 'BAD_USER_INPUT']);
      expect(await api.dump()).toEqual(before);
    });

    test('leaves document limits and masking to Apollo', async () => {
      expect(Object.keys(await visitor.data(MANY_ALIASES))).toHaveLength(201);
      expect((await visitor.error('{ broken }')).message).toBe('A private detail.');
    });
  }
});

describe('two models in a Pothos and Yoga server', () => {
  const ROWS = 40;
  let api: TestApi;
  let url: string;
  let visitor: Callers['visitor'], staff: Callers['staff'];
  const tagsInTable = async () =>
    (await api.prisma.tag.findMany({ include: { books: { orderBy: { id: 'asc' } } }, orderBy: { name: 'asc' } })).map(
      ({ name, books }: Json) => `${name} ${ids(books)}`,
    );

  beforeAll(async () => {
    const [block] = blocksUnder('An existing Pothos and Yoga server');
    const running = await runBlock(block, ['api', 'server'], { extend, limits: { rows: ROWS } });
    api = running.api;
    url = await addressOf(running.server);
    ({ visitor, staff } = callersAt(url));
  });

  // Each Pothos plugin that a program imports changes the options of all its builders, so this is a program of its own.
  test('compiles, where a builder without the option prisma does not', async () => {
    const errors = await typeErrorsIn({
      'recipe.ts': blocksUnder('An existing Pothos and Yoga server')[0],
      'plain.ts': "import SchemaBuilder from '@pothos/core';\nnew SchemaBuilder({});",
    });
    expect(errors).toEqual([expect.stringMatching(/^plain\.ts.*TS2345/)]);
  });

  test('shows its own types and the two models, and no other', async () => {
    const { __schema } = await visitor.data('{ __schema { types { name } queryType { fields { name } } } }');
    const names = (list: Json[]) => list.map(({ name }) => name);
    expect(names(__schema.queryType.fields).sort().join(' ')).toBe('allBooks book books broken node tag tags viewer');
    const others = api.model.tables.map(({ name }) => name).filter((name) => !['Book', 'Tag'].includes(name));
    expect(names(__schema.types).filter((name) => others.some((other) => name.includes(other)))).toEqual([]);
  });

  test('applies the rules to the context of the server', async () => {
    const query = '{ viewer { staff } books { totalCount } }';
    expect(await visitor.data(query)).toEqual({ viewer: { staff: false }, books: { totalCount: 4 } });
    expect(await staff.data(query)).toEqual({ viewer: { staff: true }, books: { totalCount: 5 } });
  });

  test('reads each level in one statement', async () => {
    let data: Json;
    const query = '{ books { nodes { price tags { nodes { name books { nodes { id } } } } } } }';
    expect(await api.sqlOf(async () => (data = await visitor.data(query)))).toHaveLength(3);
    expect(data.books.nodes[2]).toEqual({
      price: '6.99',
      tags: { nodes: [{ name: 'gothic', books: { nodes: [{ id: 3 }] } }] },
    });
  });

  test('unlinks for staff alone, and removes the orphan', async () => {
    const unlink = (id: number, name: string) =>
      `removeTagFromBook(book: {id: ${id}}, tag: {name: "${name}"}) { orphansDeleted }`;
    expect((await visitor.refuse(unlink(3, 'gothic'))).code).toBe('FORBIDDEN');
    expect(await tagsInTable()).toEqual(['adventure 4', 'children 1,2', 'fantasy 1,2', 'gothic 3']);
    expect(await staff.mutate(unlink(3, 'gothic'))).toEqual({ orphansDeleted: 1 });
    expect(await staff.mutate(unlink(1, 'fantasy'))).toEqual({ orphansDeleted: 0 });
    expect(await tagsInTable()).toEqual(['adventure 4', 'children 1,2', 'fantasy 2']);
  });

  test('refuses several mutations, and writes none', async () => {
    const before = await tagsInTable();
    const tag = (name: string) => `${name}: createTag(data: {name: "${name}"}) { __typename }`;
    expect((await staff.refuse(tag('a') + tag('b'))).code).toBe('BAD_USER_INPUT');
    expect(await tagsInTable()).toEqual(before);
  });

  test('has its own Yoga mask an unexpected error, and gives fields of extend their context', async () => {
    expect((await visitor.error('{ broken }')).message).toBe('Unexpected error.');
    expect(await visitor.data('{ allBooks }')).toEqual({ allBooks: 5 });
  });

  const retitle = (id: number, title: string) =>
    staff.mutate(`updateBook(book: {id: ${id}}, data: {title: "${title}"}) { __typename }`);

  test('sends each subscriber the events that the rules allow', async () => {
    const field = 'bookChanged { kind nodeId book { title } }';
    const [some, all] = [await subscribeBy(fetch, url, field), await subscribeBy(fetch, url, field, STAFF)];
    await retitle(DRAFT, 'Second draft');
    await retitle(1, 'Alice');
    expect(brief(await all.take(2))).toEqual([`UPDATED Book ${DRAFT}`, 'UPDATED Book 1']);
    expect(await some.take(1)).toMatchObject([{ kind: 'UPDATED', book: { title: 'Alice' } }]);
  });

  // A known limit, which the page lists under Details: all the events of a subscription share one request state.
  test('counts the limit on rows for each event, and not for a whole subscription', async () => {
    const events = await subscribeBy(
      fetch,
      url,
      'bookChanged(book: {id: 2}) { book { title tags { nodes { name } } } }',
    );
    for (const n of range(ROWS)) {
      await retitle(2, `Edition ${n}`);
      expect(await events.take(1)).toMatchObject([{ book: { title: `Edition ${n}`, tags: { nodes: [{}, {}] } } }]);
    }
  });

  describe('with names that both schemas have', () => {
    const clientOf = (schema: GraphQLSchema) => clientFor(createYoga({ schema }).fetch as never);

    function relaySchema() {
      const builder = new SchemaBuilder({ plugins: ['relay'], prisma: undefined as never });
      const Room = builder.node(builder.objectRef<{ id: string }>('Room'), {
        id: { resolve: ({ id }) => id },
        loadOne: (id) => ({ id }),
      });
      const pageInfo = { hasNextPage: true, hasPreviousPage: false };
      const edges = [{ cursor: 'a', node: { id: 'attic' } }];
      builder.queryType({
        fields: (t) => ({ rooms: t.connection({ type: Room, resolve: () => ({ pageInfo, edges }) }) }),
      });
      return builder.toSchema();
    }

    test('two kinds of Node do not merge', () => {
      expect(() => mergeSchemas({ schemas: [relaySchema(), api.schema] })).toThrow(RangeError);
    });

    test('withoutNode leaves node to the server, and both page with one PageInfo', async () => {
      const { withoutNode } = await runBlock(blocksUnder('Names that both schemas have')[0], ['withoutNode']);
      const client = clientOf(mergeSchemas({ schemas: [relaySchema(), withoutNode(api.schema)] }));
      const { rooms, books } = await client.data(`{
        rooms { pageInfo { hasNextPage } edges { node { id } } }
        books(first: 1) { pageInfo { hasNextPage endCursor } nodes { nodeId } }
      }`);
      expect(rooms.pageInfo).toEqual({ hasNextPage: true });
      expect(books).toEqual({
        pageInfo: { hasNextPage: true, endCursor: expect.any(String) },
        nodes: [{ nodeId: expect.any(String) }],
      });
      expect(await client.data(`{ node(id: "${rooms.edges[0].node.id}") { __typename } }`)).toEqual({
        node: { __typename: 'Room' },
      });
    });

    test('the last scalar of a name serves both', async () => {
      const builder = new SchemaBuilder<{ Scalars: { Decimal: { Input: string; Output: string } } }>({
        prisma: undefined as never,
      });
      builder.scalarType('Decimal', { serialize: (value) => `about ${value}` });
      builder.queryType({ fields: (t) => ({ fine: t.field({ type: 'Decimal', resolve: () => '1.5' }) }) });
      const ask = (...schemas: GraphQLSchema[]) =>
        clientOf(mergeSchemas({ schemas })).data('{ fine book(id: 3) { price } }');
      expect(await ask(builder.toSchema(), api.schema)).toEqual({ fine: '1.5', book: { price: '6.99' } });
      expect(await ask(api.schema, builder.toSchema())).toEqual({ fine: 'about 1.5', book: { price: 'about 6.99' } });
    });
  });
});
