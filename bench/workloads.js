import { HUGE, SPARE_BOOK } from './data.js';

export const CONNECTIONS = 16;
const range = (count) => Array.from({ length: count }, (_, i) => i);
const spread = (count, size) => range(count).map((i) => (i * 7919) % size);

const authorsOf = {
  edgewright: (first, fields) =>
    `query ($after: String) { authors(first: ${first}, after: $after) { nodes { id name ${fields} } } }`,
  postgraphile: (first, fields) =>
    `query ($after: Cursor) { allAuthors(first: ${first}, after: $after) { nodes { id name ${fields} } } }`,
  pothos: (first, fields) => `query ($after: Int) { authors(first: ${first}, after: $after) { id name ${fields} } }`,
};

/** Each server's own cursors for the first 1,000 authors. */
export async function cursorsOf({ api, send }) {
  if (api === 'pothos') return range(1000).map((i) => i + 1);
  const { list } = await send({
    query: `{ list: ${api === 'edgewright' ? 'authors' : 'allAuthors'}(first: 1000) { edges { cursor } } }`,
  });
  return list.edges.map(({ cursor }) => cursor);
}

const bodies = (query, list) => [list.map((variables) => JSON.stringify({ query, variables }))];

function nested(first, byApi) {
  // Pages start past the two authors with unusual collections.
  return (api, authors) =>
    bodies(
      authorsOf[api](first, byApi[api]),
      spread(500, 990).map((i) => ({ after: authors[i + 2] })),
    );
}

const ONE_LEVEL = {
  edgewright: (args = '', head = '', more = '') =>
    `books(first: 10${args}) { ${head} edges { role position node { id title ${more} } } }`,
  postgraphile: (args = '', head = '', more = '') =>
    `creditsByAuthorId(first: 10${args}) { ${head} nodes { role position bookByBookId { id title ${more} } } }`,
  pothos: (args = '', head = '', more = '') =>
    `${head} credits(first: 10${args}) { role position book { id title ${more} } }`,
};
const THIRD_LEVEL = {
  edgewright: 'authors(first: 5) { edges { role node { id name } } }',
  postgraphile: 'creditsByBookId(first: 5) { nodes { role authorByAuthorId { id name } } }',
  pothos: 'credits(first: 5) { role author { id name } }',
};
const FILTER = {
  edgewright: [', where: {edge: {role: {equals: "author"}}}, orderBy: [{edge: {position: DESC}}]', 'totalCount'],
  postgraphile: [', condition: {role: "author"}, orderBy: POSITION_DESC', 'totalCount'],
  pothos: [', role: "author", latest: true', 'creditCount(role: "author")'],
};
const fields = (filtered, deep) =>
  Object.fromEntries(
    Object.keys(ONE_LEVEL).map((api) => [
      api,
      ONE_LEVEL[api](...(filtered ? FILTER[api] : ['', '']), deep ? THIRD_LEVEL[api] : ''),
    ]),
  );

const LINK_WRITES = {
  edgewright: [
    'addBookToAuthor(author: {id: $a}, book: {id: $b}, edge: {role: "author", position: 1}) { created }',
    'removeBookFromAuthor(author: {id: $a}, book: {id: $b}) { removed }',
  ],
  postgraphile: [
    'createCredit(input: {credit: {authorId: $a, bookId: $b, role: "author", position: 1}}) { clientMutationId }',
    'deleteCreditByAuthorIdAndBookId(input: {authorId: $a, bookId: $b}) { clientMutationId }',
  ],
  pothos: ['addBook(authorId: $a, bookId: $b, role: "author", position: 1)', 'removeBook(authorId: $a, bookId: $b)'],
};

/** One list for each connection, so that an add and its remove come in order. */
export function linkWrites(mutations, authorOf) {
  return range(CONNECTIONS).map((connection) =>
    range(50).flatMap((i) => {
      const n = connection * 50 + i;
      return mutations.map((field) =>
        JSON.stringify({
          query: `mutation ($a: Int!, $b: Int!) { ${field} }`,
          variables: { a: authorOf(n), b: SPARE_BOOK + n },
        }),
      );
    }),
  );
}

/** Each gives lists of request bodies for a kind of API. */
export const WORKLOADS = {
  '50 x 10': nested(50, fields(false, false)),
  '20 x 10 x 5': nested(20, fields(false, true)),
  '50 x 10, filtered': nested(50, fields(true, false)),
  '20 x 10 x 5, filtered': nested(20, fields(true, true)),
  'One row': (api) =>
    bodies(
      `query ($id: Int!) { ${api === 'postgraphile' ? 'authorById' : 'author'}(id: $id) { id name } }`,
      spread(2000, 10_000).map((i) => ({ id: i + 1 })),
    ),
  // A small offset varies the page. PostGraphile's cursors make PostgreSQL scan this collection, which would flatter us.
  'Page of 100,000': (api) =>
    bodies(
      `query ($skip: Int) { ${api === 'postgraphile' ? 'authorById' : 'author'}(id: ${HUGE}) { ${ONE_LEVEL[api](`, ${api === 'postgraphile' ? 'offset' : 'skip'}: $skip`).replace('first: 10', 'first: 20')} } }`,
      range(20).map((skip) => ({ skip })),
    ),
  'Add, remove': (api) => linkWrites(LINK_WRITES[api], (n) => 3 + ((n * 7919) % 9000)),
};

/** The values of a response in order, without the names and wrappers in which the APIs differ. */
export function leaves(value) {
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(leaves) : [value];
}
