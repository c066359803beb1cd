import fc from 'fast-check';
import { printSchema } from 'graphql';
import { describe, expect, test } from 'vitest';
import { type Json, serve } from '../support/api.js';
import { onPostgres, target } from '../support/databases.js';
import { expand } from '../support/files.js';
import { joined } from '../support/sdl.js';

const api = await serve(`
model Account {
  id       Int       @id
  /// @gql.length(min: 2, max: 5) @gql.pattern("^[a-z😀]+\\d?$")
  handle   String?   @unique
  /// @gql.range(min: 0, max: 1.5)
  share    Decimal?
  code     String?   @db.VarChar(3)
  small    Int?      @db.SmallInt
  price    Decimal?  @db.Decimal(4, 2)
  guid     String?   @db.Uuid // only postgresql
  big      BigInt?
  at       DateTime?
  day      DateTime? @db.Date
  blob     Bytes?
  meta     Json?
  password String?
  apiToken String?   @unique
  /// @gql.expose
  tokenKind String?
  secretary String?
  sessions Session[]
}

model Session {
  token     String  @id
  label     String
  accountId Int
  account   Account @relation(fields: [accountId], references: [id])
}`);
await api.prisma.account.create({
  data: {
    id: 1,
    handle: 'ann',
    password: 'hunter2',
    apiToken: 'hunter3',
    sessions: {
      create: [
        { token: 'hunter4', label: 'a' },
        { token: 'hunter5', label: 'b' },
      ],
    },
  },
});
const before = await api.dump();
const token = (...parts: unknown[]) => Buffer.from(JSON.stringify(parts)).toString('base64url');
const typed = target !== 'sqlite';

const BAD_DATA: [string, unknown, string, boolean?][] = [
  ['handle', 'a', 'must have at least 2 characters'],
  ['handle', 'abcdef', 'must have at most 5 characters'],
  ['handle', 'AB', 'must match'],
  ['share', '1.51', 'must be at most 1.5'],
  ['share', 'abc', 'Decimal must be a string such as'],
  ['share', '1e999', 'has too many digits'],
  ['code', 'a\0', 'must not contain a NUL character'],
  ['code', 'abcd', 'must have at most 3 characters', typed],
  ['small', 40000, 'must be between -32768 and 32767', typed],
  ['small', 2 ** 31, 'Int cannot represent'],
  ['price', '99.999', 'at most 2 digits before the point', typed],
  ['guid', 'nope', 'must be a UUID', onPostgres],
  ['big', '9223372036854775808', 'must be between'],
  ['at', '2023-02-30T00:00:00Z', 'DateTime must be'],
  ['at', '2023-02-01T00:00:00', 'DateTime must be'],
  ['at', '0000-01-01T00:00:00Z', 'years 1 to 9999'],
  ['day', '2023-13-01', 'Date must be', typed],
  ['blob', '***', 'Bytes must be'],
  ['meta', 'a\0', 'NUL'],
];

test.each(BAD_DATA.filter((entry) => entry[3] ?? true))(
  '%s: %j is refused, as a literal and as a variable',
  async (name, value, message) => {
    const expected = { code: 'BAD_USER_INPUT', message: expect.stringContaining(message) };
    expect(
      await api.refuse(`updateAccount(account: {id: 1}, data: {${name}: ${JSON.stringify(value)}}) { __typename }`),
    ).toEqual(expected);
    expect(
      await api.error('mutation ($data: AccountCreateInput!) { createAccount(data: $data) { __typename } }', {
        data: { id: 2, [name]: value },
      }),
    ).toEqual(expected);
    expect(await api.dump()).toEqual(before);
  },
);

test.each([
  'accounts(first: -1)',
  'accounts(after: "nonsense")',
  `accounts(after: "${token('x', '1')}")`,
  'accounts(where: {handle: {contains: "\\u0000"}})',
  'accounts(where: {id: {between: [1]}})',
  'account(handle: "\\u0000")',
  ...(onPostgres ? ['accounts(where: {guid: {in: ["nope"]}})'] : []),
  ...[
    '',
    'e30',
    token('Nope', '1'),
    token('Account', 'x'),
    token('Account', '1', '2'),
    token('Account', null),
    token('Account', '1e400'),
    token('Session', 'hunter4'),
  ].map((id) => `node(nodeId: "${id}")`),
])('%s is BAD_USER_INPUT', async (field) => {
  expect(
    (await api.error(`{ ${field} { ${field.startsWith('accounts') ? 'nodes { id }' : '__typename'} } }`)).code,
  ).toBe('BAD_USER_INPUT');
});

test('length counts characters, and a filter past the range of its column matches nothing', async () => {
  await api.mutate(
    'a: createAccount(data: {id: 3, handle: "😀😀😀😀1"}) { __typename } deleteAccount(account: {id: 3}) { deleted }',
  );
  expect((await api.data('{ accounts(where: {small: {equals: 70000}}) { totalCount } }')).accounts.totalCount).toBe(0);
});

test('altered cursors and ids give a page or BAD_USER_INPUT, never a crash', async () => {
  const orderBy = ['handle', 'share', 'small', 'big', 'at', 'day', 'blob', ...(onPostgres ? ['guid'] : [])].map(
    (name) => ({ [name]: 'ASC' }),
  );
  const query =
    'query ($orderBy: [AccountOrderBy!], $after: String, $id: ID!) { accounts(orderBy: $orderBy, after: $after) { edges { cursor } } node(nodeId: $id) { nodeId } }';
  const id = token('Account', '1');
  const parts: Json[] = JSON.parse(
    Buffer.from((await api.data(query, { orderBy, id })).accounts.edges[0].cursor, 'base64url').toString(),
  );
  const odd = fc.oneof(
    fc.constantFrom(
      '',
      'NaN',
      'Infinity',
      '1e999999999',
      '-0',
      '1.5',
      '99999999999999999999',
      '2023-02-30',
      '2023-02-30 00:00:00.000',
      '2020-01-01 00:00:00.0001',
      "2020-01-01 00:00:00.0001'",
      '0000-01-01',
      'ff',
      '\0',
      '\0many',
      '\x001e999999999',
      '\ud800',
      '2147483648',
    ),
    fc.string(),
    fc.jsonValue({ maxDepth: 1 }),
  );
  const outcomes = new Set();
  const property = fc.asyncProperty(fc.nat(parts.length), odd, fc.nat(9), async (at, value, mode) => {
    const altered =
      mode === 0
        ? { after: String(value) }
        : mode === 1
          ? { id: token('Account', value) }
          : { after: token(...parts.toSpliced(at, 1, value)) };
    const code = (await api.request(query, { orderBy, id, ...altered })).errors?.[0].extensions.code;
    outcomes.add(code);
    expect([undefined, 'BAD_USER_INPUT']).toContain(code);
  });
  await fc.assert(property, { seed: 61, numRuns: 1000 });
  expect(outcomes.size).toBe(2);
});

describe('columns whose names say secret', () => {
  test('are in write inputs only, and are listed at start', () => {
    const holders = printSchema(api.schema)
      .split('\n\n')
      .filter((type) => /^ {2}.*\b(password|apiToken|token):/m.test(type));
    expect(holders.map((type) => /^input \w+?(Create|Update|BulkUpdate)Input/m.test(type))).toEqual(
      holders.map(() => true),
    );
    expect(printSchema(api.schema)).toMatch(/type Account [^}]*tokenKind[^}]*secretary/);
    expect(JSON.stringify(api.logs)).toContain('Account.password, Account.apiToken, Session.token.');
  });

  test('are in no cursor, id, error or log, even as the primary key', async () => {
    const { sessions } = await api.data('{ sessions { edges { cursor } } }');
    const { account } = await api.data(
      `{ account(id: 1) { nodeId sessions(orderBy: [{label: DESC}]) { edges { cursor } } } }`,
    );
    const tokens = [...sessions.edges, ...account.sessions.edges].map(({ cursor }) => cursor).concat(account.nodeId);
    const conflict = await api.refuse('createAccount(data: {id: 2, apiToken: "hunter3"}) { __typename }');
    expect(conflict.code).toBe('CONFLICT');
    expect(
      JSON.stringify([tokens.map((text) => Buffer.from(text, 'base64url').toString()), conflict, api.logs]),
    ).not.toContain('hunter');
    expect(await api.data(`{ sessions(after: "${sessions.edges[0].cursor}") { nodes { label } } }`)).toEqual({
      sessions: { nodes: [{ label: 'b' }] },
    });
  });

  test('cannot be guessed from the count of changed edges', async () => {
    const edges = await serve(expand(joined('Foo', 'Bar', 'Link', { extra: 'secret String' })));
    await edges.prisma.link.create({
      data: { secret: 'right', foo: { create: { id: 1 } }, bar: { create: { id: 1 } } },
    });
    const guess = (secret: string) =>
      edges.mutate(`setBarsOfFoo(foo: {id: 1}, bars: [{bar: {id: 1}, edge: {secret: "${secret}"}}]) { updated }`);
    expect(await guess('right')).toEqual(await guess('wrong'));
  });

  test('can still be written', async () => {
    await api.mutate(
      'updateAccount(account: {id: 1}, data: {password: "new"}) { __typename } createSession(data: {token: "t", label: "c", accountId: 1}) { __typename }',
    );
    expect([(await api.prisma.account.findFirst()).password, await api.prisma.session.count()]).toEqual(['new', 3]);
  });
});
