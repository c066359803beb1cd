import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSubgraphSchema } from '@apollo/subgraph';
import { parse } from 'graphql';
import { createYoga } from 'graphql-yoga';
import { beforeAll, describe, expect, test } from 'vitest';
import type { ApiOptions } from '../../src/index.js';
import { clientFor, type Json, range, serve, type TestApi } from '../support/api.js';
import { run } from '../support/cli.js';
import { isAvailable, TARGETS } from '../support/databases.js';
import { expand, fixture, onExit, tempFolder, withDatasource } from '../support/files.js';
import { addressOf, blocksUnder, callersAt, DRAFT, runBlock } from '../support/recipes.js';

const [SUBGRAPH, REVIEWS, GATEWAY] = blocksUnder('Federation');
const LINK =
  'extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key", "@interfaceObject"])';

const listen = (handler: Json) => addressOf(createServer(handler).listen(0, '127.0.0.1'));

/** A subgraph that Apollo's own library makes. */
const apolloSubgraph = (sdl: string, resolvers: Json) =>
  listen(createYoga({ schema: buildSubgraphSchema({ typeDefs: parse(sdl), resolvers }) }));

/** The gateway of the docs, before two subgraphs. It reports to nobody, whatever the environment holds. */
async function gatewayFor(LIBRARY_URL: string, REVIEWS_URL: string): Promise<string> {
  const env = { LIBRARY_URL, REVIEWS_URL, APOLLO_TELEMETRY_DISABLED: '1', APOLLO_KEY: undefined };
  const { server, url } = await runBlock(GATEWAY, ['server', 'url'], {}, env);
  onExit(() => server.stop());
  return url;
}

describe('the example of the docs', () => {
  const reviews = range(100).map((n) => ({ stars: (n % 5) + 1, book: { id: n } }));
  let api: TestApi;
  let callers: ReturnType<typeof callersAt>;

  beforeAll(async () => {
    const running = await runBlock(SUBGRAPH, ['api', 'server']);
    api = running.api;
    await api.prisma.book.createMany({
      data: range(95, 6).map((id) => ({ id, title: `Book ${id}`, published: 2000 })),
    });
    const other = await apolloSubgraph(REVIEWS, {
      Query: { reviews: () => reviews },
      Book: { reviews: ({ id }: Json) => reviews.filter(({ book }) => book.id === id) },
    });
    callers = callersAt(await gatewayFor(await addressOf(running.server), other));
  });

  test('resolves 100 references in one statement', async () => {
    let data: Json;
    const statements = await api.sqlOf(
      async () => (data = await callers.staff.data('{ reviews { book { id title } } }')),
    );
    expect(statements).toHaveLength(1);
    const stored = await api.prisma.book.findMany({ select: { id: true, title: true }, orderBy: { id: 'asc' } });
    expect(stored).toHaveLength(100);
    expect(data.reviews.map(({ book }: Json) => book)).toEqual(stored);
  });

  test('gives null for a row that the caller may not read', async () => {
    const { data, errors } = await callers.visitor.request('{ reviews { book { title } } }');
    expect(errors).toBeUndefined();
    expect(data.reviews.flatMap(({ book }: Json, i: number) => (book ? [] : [i + 1]))).toEqual([DRAFT]);
  });

  test('leaves of such a row only what the other subgraph knows', async () => {
    const draft = async (fields: string) =>
      (await callers.visitor.data(`{ reviews { book { ${fields} } } }`)).reviews[DRAFT - 1];
    expect(await draft('id slug')).toEqual({ book: { id: DRAFT, slug: null } });
  });

  test('has fields of the other subgraph on its rows, also in a payload', async () => {
    const { visitor, staff } = callers;
    expect(await visitor.data('{ book(slug: "alice") { reviews { stars } } }')).toEqual({
      book: { reviews: [{ stars: 2 }] },
    });
    const update = 'updateBook(book: {id: 2}, data: {title: "New"}) { book { title reviews { stars } } }';
    const stored = () => api.prisma.book.count({ where: { title: 'New' } });
    expect((await visitor.refuse(update)).code).toBe('FORBIDDEN');
    expect(await stored()).toBe(0);
    expect(await staff.mutate(update)).toEqual({ book: { title: 'New', reviews: [{ stars: 3 }] } });
    expect(await stored()).toBe(1);
  });

  test('has nodeId, and no node', async () => {
    expect(await callers.visitor.data('{ book(id: 1) { nodeId } __type(name: "Node") { name } }')).toEqual({
      book: { nodeId: expect.any(String) },
      __type: null,
    });
    expect((await callers.visitor.error('{ node(nodeId: "") { __typename } }')).code).toBe('GRAPHQL_VALIDATION_FAILED');
  });
});

const OPTIONS: ApiOptions = {
  federation: true,
  hideDenied: true,
  context: ({ request }) => ({ user: request.headers.get('authorization') ?? '' }),
  access: {
    Product: { read: true, fields: { serial: { read: ({ user }) => ({ owner: user }) } } },
    Stock: { read: ({ user }) => ({ product: { owner: user } }) },
    Shipment: { read: true },
    Vehicle: { read: true },
  },
};

/** Above 2 ** 53, where a number would lose the last digit. */
const LARGE_ID = '9007199254740993';
const SENT_AT = '2024-03-01T10:20:30.456Z';

/** Each type is named by another kind of key. */
const ORDERS = `${LINK}
  scalar BigInt
  enum Grade { LOW HIGH }
  type Query { someProducts: [Product]!  someStocks: [Stock]!  lastShipment: Shipment  nextVehicle(id: Int!): Vehicle }
  type Product @key(fields: "sku") { sku: String!  label: String }
  type Stock @key(fields: "productId grade") { productId: Int!  grade: Grade!  label: String }
  type Shipment @key(fields: "id") { id: BigInt!  label: String }
  type Vehicle @key(fields: "id") @interfaceObject { id: Int!  label: String }`;

describe.each(TARGETS)('keys and rules, on %s', (on) => {
  if (!isAvailable(on)) return void test.skip('needs its server');
  let api: TestApi;
  let ann: ReturnType<typeof clientFor>;
  let bob: typeof ann;
  const ENTITIES = (fields: string) => `query ($all: [_Any!]!) { _entities(representations: $all) { ${fields} } }`;
  const entities = async (fields: string, ...all: unknown[]) => (await api.data(ENTITIES(fields), { all }))._entities;

  beforeAll(async () => {
    api = await serve(fixture('subgraph'), OPTIONS, on);
    const { prisma } = api;
    await prisma.product.createMany({
      data: [
        { id: 1, code: 'a', name: 'Axe', serial: 'S1' },
        { id: 2, code: 'b', name: 'Bell', serial: 'S2', owner: 'bob' },
        { id: 3, code: 'c', name: 'Cup', goneAt: new Date() },
      ],
    });
    await prisma.stock.createMany({
      data: [
        { productId: 1, grade: 'LOW', count: 10 },
        { productId: 1, grade: 'HIGH', count: 11 },
        { productId: 2, grade: 'LOW', count: 20 },
      ],
    });
    await prisma.shipment.createMany({
      data: [
        { id: BigInt(LARGE_ID), sentAt: new Date(SENT_AT), weight: '1.5' },
        { id: BigInt(LARGE_ID) - 1n, sentAt: new Date(0), weight: '2' },
      ],
    });
    await prisma.vehicle.createMany({
      data: [
        { id: 1, kind: 'VAN', name: 'Blue', load: 900 },
        { id: 2, kind: 'BIKE', name: 'Red' },
      ],
    });
    await prisma.secret.create({ data: { id: 1, text: 'Hidden' } });

    const stocks = [1, 2].flatMap((productId) => ['HIGH', 'LOW'].map((grade) => ({ productId, grade })));
    const orders = await apolloSubgraph(ORDERS, {
      Query: {
        someProducts: () => ['b', 'a', 'c', 'missing', 'b'].map((sku) => ({ sku })),
        someStocks: () => stocks,
        lastShipment: () => ({ id: LARGE_ID }),
        nextVehicle: (_: unknown, { id }: Json) => ({ id }),
      },
      Product: { label: ({ sku }: Json) => `Product ${sku}` },
      Stock: { label: ({ productId, grade }: Json) => `Stock ${productId} ${grade}` },
      Shipment: { label: ({ id }: Json) => `Shipment ${id}` },
      Vehicle: { label: ({ id }: Json) => `Vehicle ${id}` },
    });
    const gateway = clientFor(fetch, await gatewayFor(await listen(api.yoga), orders));
    [ann, bob] = ['ann', 'bob'].map((authorization) => gateway.with({ authorization }));
  });

  test('a renamed unique key finds its rows in order, and no soft-deleted or missing one', async () => {
    const { someProducts } = await ann.data('{ someProducts { name } }');
    expect(someProducts).toEqual([{ name: 'Bell' }, { name: 'Axe' }, null, null, { name: 'Bell' }]);
  });

  test('a column is null where its read rule fails, and is no key', async () => {
    const serials = async (caller: typeof ann) =>
      (await caller.data('{ someProducts { serial } }')).someProducts.slice(0, 2);
    expect(await serials(ann)).toEqual([{ serial: null }, { serial: 'S1' }]);
    expect(await serials(bob)).toEqual([{ serial: 'S2' }, { serial: null }]);
    const { sdl } = (await api.data('{ _service { sdl } }'))._service;
    expect(sdl).toContain('type Product @key(fields: "id") @key(fields: "sku") {');
    const all = [{ __typename: 'Product', serial: 'S1' }];
    expect((await api.error(ENTITIES('__typename'), { all })).code).toBe('BAD_USER_INPUT');
  });

  test('a composite key with an enum finds the rows of each caller in one statement', async () => {
    const counts = async (caller: typeof ann) =>
      (await caller.data('{ someStocks { count } }')).someStocks.map((stock: Json) => stock?.count ?? null);
    expect(await api.sqlOf(async () => expect(await counts(ann)).toEqual([11, 10, null, null]))).toHaveLength(1);
    expect(await counts(bob)).toEqual([null, null, null, 20]);
  });

  test('the relations of entities are read in batches, and the other subgraph gets their keys', async () => {
    let data: Json;
    const query = '{ someProducts { name stocks(orderBy: [{count: ASC}]) { nodes { label } } } }';
    expect(await api.sqlOf(async () => (data = await ann.data(query)))).toHaveLength(2);
    expect(data.someProducts.slice(0, 2)).toEqual([
      { name: 'Bell', stocks: { nodes: [] } },
      { name: 'Axe', stocks: { nodes: [{ label: 'Stock 1 LOW' }, { label: 'Stock 1 HIGH' }] } },
    ]);
  });

  test('a BigInt key keeps its last digit, both ways', async () => {
    expect(await ann.data('{ lastShipment { sentAt } shipment(weight: "1.5") { label } }')).toEqual({
      lastShipment: { sentAt: SENT_AT },
      shipment: { label: `Shipment ${LARGE_ID}` },
    });
  });

  test('each key takes one statement, and a value may be written in any of its forms', async () => {
    const keys = [
      { id: LARGE_ID },
      { sentAt: SENT_AT },
      { sentAt: '2024-03-01T11:20:30.456+01:00' },
      { weight: '1.5' },
      { weight: '1.50' },
    ];
    let found: Json;
    const all = keys.map((key) => ({ __typename: 'Shipment', ...key }));
    expect(await api.sqlOf(async () => (found = await entities('... on Shipment { id }', ...all)))).toHaveLength(3);
    expect(found).toEqual(keys.map(() => ({ id: LARGE_ID })));
  });

  test('a model with a discriminator is an entity interface', async () => {
    const fields = '__typename name label ... on Van { load }';
    const van = { __typename: 'Van', name: 'Blue', label: 'Vehicle 1', load: 900 };
    const bike = { __typename: 'Bike', name: 'Red', label: 'Vehicle 2' };
    expect(
      await ann.data(
        `{ a: nextVehicle(id: 1) { ${fields} } b: nextVehicle(id: 2) { ${fields} } vehicles { nodes { ${fields} } } }`,
      ),
    ).toEqual({ a: van, b: bike, vehicles: { nodes: [van, bike] } });
    const asBike = [1, 2].map((id) => ({ __typename: 'Bike', id }));
    expect(await entities('... on Vehicle { name }', ...asBike)).toEqual([null, { name: 'Red' }]);
  });

  test('a model that hideDenied hides is no entity', async () => {
    expect((await api.data('{ _service { sdl } }'))._service.sdl).not.toContain('Secret');
    const [hidden, unknown] = await Promise.all(
      ['Secret', 'Nothing'].map((__typename) => api.error(ENTITIES('__typename'), { all: [{ __typename, id: 1 }] })),
    );
    expect(hidden).toEqual(unknown);
  });

  test('a model with no root field is still an entity', async () => {
    expect((await api.error('{ product(id: 1) { name } }')).code).toBe('GRAPHQL_VALIDATION_FAILED');
    expect(await entities('... on Product { name }', { __typename: 'Product', id: 1 })).toEqual([{ name: 'Axe' }]);
  });

  test.each([
    { id: 1 },
    { __typename: 7, id: 1 },
    { __typename: 'PageInfo' },
    { __typename: 'Product' },
    { __typename: 'Product', id: null },
    { __typename: 'Product', id: 'one' },
    { __typename: 'Product', id: 2 ** 40 },
    { __typename: 'Product', id: { gt: 0 } },
    { __typename: 'Product', code: 'a' },
    { __typename: 'Stock', productId: 1 },
    { __typename: 'Stock', productId: 1, grade: 'MIDDLE' },
    { __typename: 'Shipment', id: '1.5' },
    { __typename: 'Shipment', id: '9'.repeat(30) },
    { __typename: 'Shipment', sentAt: 'yesterday' },
    'Product',
    7,
  ])('the bad reference %j fails its own place alone', async (bad) => {
    const all = [bad, { __typename: 'Product', id: 1 }];
    const { data, errors } = await api.request(ENTITIES('... on Product { name }'), { all });
    expect(data).toEqual({ _entities: [null, { name: 'Axe' }] });
    expect(errors).toMatchObject([{ path: ['_entities', 0], extensions: { code: 'BAD_USER_INPUT' } }]);
  });

  test('a text that the database cannot hold spoils no other reference', async () => {
    const all = ['a\0', 'a'].map((sku) => ({ __typename: 'Product', sku }));
    const { data } = await api.request(ENTITIES('... on Product { name }'), { all });
    expect(data).toEqual({ _entities: [null, { name: 'Axe' }] });
  });

  test('takes as many references as a list may have', async () => {
    const all = range(10_001).map((productId) => ({ __typename: 'Stock', productId, grade: 'LOW' }));
    const asAnn = api.with({ authorization: 'ann' });
    expect((await asAnn.error(ENTITIES('__typename'), { all })).code).toBe('LIMIT_EXCEEDED');
    const { _entities } = await asAnn.data(ENTITIES('... on Stock { count }'), { all: all.slice(0, -1) });
    expect([_entities.length, _entities.filter(Boolean)]).toEqual([10_000, [{ count: 10 }]]);
  });
});

describe('two Edgewright subgraphs', () => {
  const BOOKS = expand('model Book { id Int @id; title String; addedAt DateTime @default(now()) }');
  const OPINIONS = expand('model Review { id Int @id; bookId Int; text String; addedAt DateTime @default(now()) }');

  test('compose, and one refers to the rows of the other', async () => {
    const books = await serve(BOOKS, { federation: true, subscriptions: true }, 'sqlite');
    const extend: ApiOptions['extend'] = (builder) => {
      const Book = builder.objectRef<{ id: number }>('Book').implement({
        extensions: { directives: { key: { fields: 'id', resolvable: false } } },
        fields: (t) => ({ id: t.exposeInt('id', { nullable: false }) }),
      });
      builder.prismaObjectField('Review', 'book', (t) =>
        t.field({ type: Book, nullable: true, resolve: ({ bookId }) => ({ id: bookId }) }),
      );
    };
    const reviews = await serve(OPINIONS, { federation: true, subscriptions: true, extend }, 'sqlite');
    const gateway = clientFor(fetch, await gatewayFor(await listen(books.yoga), await listen(reviews.yoga)));

    const book = (id: number) => `createBook(data: {id: ${id}, title: "Emma"}) { __typename }`;
    const review = 'createReview(data: {id: 1, bookId: 7, text: "Good"}) { review { book { title } } }';
    const { createReview } = await gateway.data(`mutation { ${book(7)} ${review} }`);
    expect(createReview).toEqual({ review: { book: { title: 'Emma' } } });
    const page = '{ totalCount pageInfo { hasNextPage } }';
    const one = { totalCount: 1, pageInfo: { hasNextPage: false } };
    expect(await gateway.data(`{ books(where: {id: {gt: 0}}) ${page} reviews ${page} }`)).toEqual({
      books: one,
      reviews: one,
    });

    // The second subgraph refuses its part, and the first has committed.
    expect((await gateway.refuse(`${book(8)} ${review}`)).code).toBe('CONFLICT');
    expect([await books.prisma.book.count(), await reviews.prisma.review.count()]).toEqual([2, 1]);
  });
});

describe('in a process of its own', () => {
  const project = (federation: boolean, models = 'model Note { id Int @id; slug String @unique }') =>
    tempFolder({
      'schema.prisma': withDatasource(expand(models), 'sqlite'),
      'edgewright.config.mjs': `export default { federation: ${federation} };`,
    });

  test('edgewright schema prints the SDL that the subgraph serves, and checks a snapshot of it', async () => {
    const cwd = project(true);
    const { stdout } = await run(['schema'], { cwd });
    const api = await serve(expand('model Note { id Int @id; slug String @unique }'), { federation: true }, 'sqlite');
    expect(stdout).toBe((await api.data('{ _service { sdl } }'))._service.sdl);
    expect(stdout).toContain('type Note @key(fields: "id") @key(fields: "slug") {');

    const check = (snapshot: string) => {
      writeFileSync(join(cwd, 'snapshot.graphql'), snapshot);
      return run(['schema', '--check', 'snapshot.graphql'], { cwd });
    };
    expect((await check(stdout)).code).toBe(0);
    expect(await check(stdout.replace('type Query {', 'type Query {\n  old: Int'))).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/Breaking[^]*old/),
    });
    expect(await check(stdout.replace(' @key(fields: "slug")', ''))).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('key'),
    });
  });

  test.each([false, true])('with federation: %s, no Apollo package is loaded', async (federation) => {
    const cwd = project(federation);
    const urlOf = (path: string) => JSON.stringify(pathToFileURL(resolve(path)).href);
    // The hook sees what is imported, and the cache has what is required.
    const hooks = `import { appendFileSync } from 'node:fs';
      export const load = (url, context, next) => (appendFileSync('imported.txt', url + '\\n'), next(url, context));`;
    const program = `import { createRequire, register } from 'node:module';
      register('./hooks.mjs', import.meta.url);
      const { createApi } = await import(${urlOf('dist/index.js')});
      const api = await createApi({ schema: 'schema.prisma', federation: ${federation} });
      const { data } = await api.execute('{ _service { sdl } _entities(representations: [{__typename: "Note", id: 1}]) { __typename } }');
      await api.close();
      console.log(JSON.stringify({ entities: data?._entities, required: Object.keys(createRequire(import.meta.url).cache) }));`;
    writeFileSync(join(cwd, 'hooks.mjs'), hooks);
    writeFileSync(join(cwd, 'program.mjs'), program);
    const { entities, required } = JSON.parse((await run([], { cwd, node: ['program.mjs'] })).stdout);
    expect(entities).toEqual(federation ? [null] : undefined);
    const loaded: string[] = [...required, ...readFileSync(join(cwd, 'imported.txt'), 'utf8').split('\n')];
    expect(loaded.some((path) => path.includes('@pothos'))).toBe(true);
    expect(loaded.filter((path) => /@apollo|plugin-federation/.test(path))).toEqual([]);
  });
});
