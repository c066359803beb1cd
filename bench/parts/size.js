import { HUGE, SMALL } from '../data.js';
import { compare } from '../load.js';
import { SERVERS, startServer } from '../servers.js';
import { linkWrites } from '../workloads.js';

const ENDS = 'author: {id: $a}, book: {id: $b}';
const repeat = (query, list) => [list.map((variables) => JSON.stringify({ query, variables }))];

const WORKS = {
  'Add, remove': (a) =>
    linkWrites(
      [`addBookToAuthor(${ENDS}, edge: {role: "author"}) { created }`, `removeBookFromAuthor(${ENDS}) { removed }`],
      () => a,
    ).slice(0, 1),
  // Each move takes a book out from among its neighbours, and a later one puts it back.
  Move: (a) =>
    repeat(
      `mutation ($a: Int!, $b: Int!, $after: Int!) { moveBookInAuthor(${ENDS}, after: {id: $after}) { __typename } }`,
      [49, -1].flatMap((shift) =>
        Array.from({ length: 24 }, (_, i) => ({ a, b: 2 * i + 2, after: 2 * i + 2 + shift })),
      ),
    ),
  'Last page': (a) =>
    repeat('query ($a: Int!) { author(id: $a) { books(last: 20) { edges { role node { id title } } } } }', [{ a }]),
};

/** An ordered collection of 100,000 links against one of 100. Writes to one owner take turns, so there is one connection. */
export default async function size({ database, timing }) {
  const server = await startServer(SERVERS.ordered, database);
  const results = {};
  for (const [work, listsFor] of Object.entries(WORKS)) {
    const entry = (author) => ({ server, database, lists: listsFor(author), connections: 1 });
    results[work] = await compare({ '100 links': entry(SMALL), '100,000 links': entry(HUGE) }, timing);
  }
  await server.stop();
  return results;
}
