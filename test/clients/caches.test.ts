import { readFileSync } from 'node:fs';
import { GraphQLWsLink } from '@apollo/client/link/subscriptions';
import { createClient } from 'graphql-ws';
import { afterEach, describe, expect, test, vi } from 'vitest';
import WebSocket from 'ws';
import { cacheConfig as releasedApolloCache } from '../released/107c673/apollo-cache.js';
import { cacheConfig as releasedUrqlCache } from '../released/107c673/urql-cache.js';
import type { Json } from '../support/api.js';
import { run } from '../support/cli.js';
import { schemaFile } from '../support/databases.js';
import { EXAMPLE, serveExample } from '../support/example.js';
import { expand, onExit } from '../support/files.js';
import { type ClientName, CLIENTS, frontEnd } from '../support/front-ends.js';
import { cacheConfig as apolloCache } from './generated/apollo-cache.js';
import * as documents from './generated/documents.js';
import { cacheConfig as urqlCache } from './generated/urql-cache.js';

const server = await serveExample();
const warnings = vi.spyOn(console, 'warn');
afterEach(() => expect(warnings.mock.calls).toEqual([]));

function connectWith(name: ClientName, cacheConfig: unknown) {
  const sockets = createClient({ url: server.url.replace('http', 'ws'), webSocketImpl: WebSocket });
  onExit(() => sockets.dispose());
  return frontEnd(name, cacheConfig, { url: server.url, fetch, sockets: new GraphQLWsLink(sockets) });
}

describe.each(CLIENTS)('the settings for %s', (name) => {
  test('the committed cache settings are current', async () => {
    expect((await run(['schema', ...EXAMPLE, '--cache', name])).stdout).toBe(
      readFileSync(`test/clients/generated/${name}-cache.ts`, 'utf8'),
    );
  });

  test('composite and other-named keys get their fields', async () => {
    const schema = schemaFile(
      expand('model Seat { row_no Int; place Int; id Int; @@id([row_no, place]) }\nmodel Tag { slug String @id }'),
      'postgres',
    );
    const { stdout } = await run(['schema', schema, '--cache', name]);
    expect(stdout).toMatch(/Seat: (\{ keyFields: \[|by\()'rowNo', 'place'[^]*Tag: (\{ keyFields: \[|by\()'slug'/);
  });
});

describe.each([
  ['apollo', 'today', apolloCache],
  ['urql', 'today', urqlCache],
  ['apollo', 'version 1', releasedApolloCache],
  ['urql', 'version 1', releasedUrqlCache],
] as const)('%s with the settings of %s', (name, _, cacheConfig) => {
  const connect = () => connectWith(name, cacheConfig);
  const onShelf = ({ data }: { data: Json }) => data?.shelf.books.edges.map(({ node }: Json) => node.id);

  test("two parents' edges to one node keep their own columns", async () => {
    const client = connect();
    const screens = [1, 2].map((author) => client.screen(documents.CreditsDocument, { author }));
    await expect
      .poll(() => screens.map(({ data }) => data?.author.books.edges[0]))
      .toMatchObject([
        { role: 'AUTHOR', royalty: '12.5', node: { id: 1 } },
        { role: 'ILLUSTRATOR', royalty: '4', node: { id: 1 } },
      ]);
  });

  test('fetching more appends, and each order has its own list', async () => {
    const client = connect();
    const [rising, falling] = [
      client.screen(documents.BooksDocument),
      client.screen(documents.BooksDocument, { orderBy: [{ id: 'DESC' }] }),
    ];
    const shown = () =>
      [rising, falling].map(
        ({ data }) =>
          data && [
            data.books.edges.map(({ node }: Json) => node.id),
            data.books.nodes.length,
            data.books.totalCount,
            data.books.pageInfo.hasNextPage,
          ],
      );
    await expect.poll(shown).toEqual([
      [[1, 2], 2, 4, true],
      [[4, 3], 2, 4, true],
    ]);
    await rising.more({ after: rising.data.books.pageInfo.endCursor });
    await expect.poll(shown).toEqual([
      [[1, 2, 3, 4], 4, 4, false],
      [[4, 3], 2, 4, true],
    ]);
  });

  test('a list on screen is right after add, move and remove, with no refetch', async () => {
    const client = connect();
    const screen = client.screen(documents.ShelfDocument);
    await expect.poll(() => onShelf(screen)).toEqual([3, 1, 4]);
    client.requests = 0;
    for (const [mutation, expected] of [
      [documents.AddDocument, [3, 1, 4, 2]],
      [documents.MoveDocument, [2, 3, 1, 4]],
      [documents.RemoveDocument, [3, 1, 4]],
    ] as const) {
      await client.ask(mutation, { book: 2, index: 0 });
      await expect
        .poll(() => [onShelf(screen), screen.data.shelf.books.totalCount])
        .toEqual([expected, expected.length]);
    }
    expect(client.requests).toBe(3);
  });

  test("someone else's change arrives by subscription, and updates the list", async () => {
    const client = connect();
    const screen = client.screen(documents.ShelfDocument);
    await expect.poll(() => onShelf(screen)).toEqual([3, 1, 4]);
    const kinds: string[] = [];
    client.subscribe(documents.ShelfChangedDocument, (data) => kinds.push(data.booksOfShelfChanged.kind));
    const move = (index: number) =>
      server.mutate(`moveBookInShelf(shelf: {id: 1}, book: {id: 3}, index: ${index}) { __typename }`);
    // Neither client says when its subscription has begun.
    await expect.poll(async () => (await move(1), await move(2), kinds[0]), { timeout: 10_000 }).toBe('MOVED');
    await expect.poll(() => onShelf(screen)).toEqual([1, 4, 3]);
    await move(0);
  });
});
