const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join(' ');
const nested = (count, open, inner, close) => open.repeat(count) + inner + close.repeat(count);
const json = (query, variables) => JSON.stringify({ query, variables });
const BY_WHERE = 'query ($where: FooWhere) { foos(where: $where) { totalCount } }';
const WIDE =
  'foos(first: 1000) { nodes { name bars(first: 1000) { nodes { name foos(first: 1000) { nodes { name } } } } } }';

/** Request bodies for the Foo and Bar schema, each past a default limit, with words of the error that it must get. */
export const OVERSIZED = [
  ['body size', json('{ __typename }', { pad: 'x'.repeat(2_100_000) }), 'limits.bodyBytes'],
  ['tokens', json(`{ foos(where: {id: {in: [${times(60_000, String)}]}}) { totalCount } }`), 'limits.tokens'],
  ['depth', json(`{ ${nested(10, 'foos { nodes { bars { nodes { ', 'id', ' } } } }')} }`), 'limits.depth'],
  ['aliases', json(`{ ${times(201, (i) => `a${i}: foo(id: 1) { id }`)} }`), 'limits.aliases'],
  ['aliases of introspection', json(`{ ${times(10, (i) => `a${i}: __schema { types { name } }`)} }`), 'limits.aliases'],
  [
    'fragments that double',
    json(
      `{ foo(id: 1) { ...F0 } } ${times(40, (i) => `fragment F${i} on Foo { ...F${i + 1} ...F${i + 1} }`)} fragment F40 on Foo { id }`,
    ),
    'too many times',
  ],
  [
    'fields',
    json(`{ ${times(100, (i) => `a${i}: foo(id: 1) { ...F }`)} } fragment F on Foo { ${'id name '.repeat(16)} }`),
    'limits.fields',
  ],
  ['a repeated field', json(`{ ${'foo(id: 1) { id } '.repeat(1400)} }`), 'too many times'],
  ['filter nesting', json(`{ foos(where: ${nested(20, '{NOT: ', '{}', '}')}) { totalCount } }`), 'limits.filterDepth'],
  ['filter width', json(BY_WHERE, { where: { OR: Array(5000).fill({ bars: { some: {} } }) } }), 'limits.filterTerms'],
  [
    'a literal deep enough to overflow the stack',
    json(`{ foos(where: ${nested(10_000, '{NOT: ', '{}', '}')}) { totalCount } }`),
    'nested more than',
  ],
  [
    'a variable deep enough to overflow the stack',
    `{"query": "${BY_WHERE}", "variables": {"where": ${nested(100_000, '{"NOT":', '{}', '}')}}}`,
    'nested more than',
  ],
  ['list length', json(BY_WHERE, { where: { id: { in: Array(500_000).fill(1) } } }), 'limits.listLength'],
  ['page size', json('{ foos(first: 1001) { nodes { id } } }'), 'limits.maxPageSize'],
  ['rows', json(`{ ${WIDE} }`), 'limits.rows'],
  ['rows through aliases', json(`{ ${times(100, (i) => `a${i}: ${WIDE}`)} }`), 'limits.rows'],
];

/** 300 foos, each linked to the same 1,000 bars. */
export const DENSE_LINKS = `
  INSERT INTO "Foo" SELECT n, 'foo ' || n FROM generate_series(1, 300) AS n;
  INSERT INTO "Bar" SELECT n, 'bar ' || n FROM generate_series(1, 1000) AS n;
  INSERT INTO "FooBar" SELECT "Foo".id, "Bar".id FROM "Foo", "Bar";
  ANALYZE`;
