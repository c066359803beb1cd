import ScopeAuthPlugin from '@pothos/plugin-scope-auth';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { type ApiOptions, printSchema } from '../../src/index.js';
import { type Json, serve } from '../support/api.js';
import { run } from '../support/cli.js';
import { schemaFile } from '../support/databases.js';
import { tempFolder, withDatasource } from '../support/files.js';

const MODELS = `
/// @gql.audited(Entry)
model Ticket {
  id Int @id @default(autoincrement())
  title String
  /// @gql.readOnly
  score Int @default(0)
  born DateTime @default(now())
  touched DateTime @updatedAt
}
/// @gql.entity
model Entry {
  id Int @id @default(autoincrement())
  at DateTime
  actor String?
  action String
  model String
  key String
  before Json?
  after Json?
  @@index([model, key, id])
}`;

async function warningsFor(options: ApiOptions) {
  const warnings: string[] = [];
  const ignore = () => {};
  const logger = { debug: ignore, info: ignore, error: ignore, warn: (text: Json) => void warnings.push(text) };
  await (await serve(MODELS, { ...options, logger }, 'sqlite')).close();
  return warnings;
}
const withField = (options: object): ApiOptions => ({
  extend: (builder) => builder.queryField('payroll', (t) => t.string({ ...options, resolve: () => 'shown' })),
});

afterEach(() => void vi.unstubAllEnvs());

describe('a Pothos option that no loaded plugin reads', () => {
  test.each<[string, ApiOptions]>([
    ['authScopes of Query.payroll', withField({ authScopes: { admin: true } })],
    [
      'authScope of Query.payroll',
      {
        ...withField({ authScope: {} }),
        pothos: { plugins: [ScopeAuthPlugin], scopeAuth: { authScopes: () => ({}) } },
      },
    ],
    ['authz of Query.payroll', withField({ authz: { rules: [] } })],
    ['scopeAuth of pothos', { pothos: { scopeAuth: { authScopes: () => ({}) } } }],
    [
      'authScopes of Query.mine',
      {
        extend: (builder) =>
          builder.queryField('mine', (t) => t.rows({ type: 'Ticket', where: () => true, authScopes: {} } as Json)),
      },
    ],
    [
      'authScopes of Pay',
      {
        extend: (builder) =>
          builder.objectRef('Pay').implement({ authScopes: {}, fields: (t) => ({ sum: t.int({ resolve: () => 1 }) }) }),
      },
    ],
  ])('stops the start if it guards access: %s', async (words, options) => {
    await expect(printSchema({ ...options, schema: schemaFile(MODELS, 'sqlite') })).rejects.toThrow(
      `reads the option ${words}`,
    );
  });

  test('is warned of otherwise', async () => {
    expect(await warningsFor(withField({ complexity: 5, author: 'me', deprecationReason: 'Old.' }))).toEqual([
      expect.stringMatching(/option complexity of Query.payroll, so it has no effect. Add Pothos's complexity plugin/),
      expect.stringMatching(/option author of Query.payroll/),
    ]);
  });

  test('is none of those that the Prisma and Relay plugins take', async () => {
    const extend: ApiOptions['extend'] = (builder) => {
      builder.queryFields((t) => ({
        first: t.prismaField({ type: 'Ticket', resolve: (query, _, __, { prisma }) => prisma.ticket.findFirst(query) }),
        page: t.prismaConnection({ type: 'Ticket', cursor: 'id', maxSize: 5, totalCount: () => 0, resolve: () => [] }),
        id: t.globalID({ args: { of: t.arg.globalID() }, resolve: () => null }),
      }));
      builder.prismaObjectField('Ticket', 'loud', (t) => t.string({ select: { title: true }, resolve: () => '' }));
      builder.relayMutationField(
        'ping',
        { inputFields: (t) => ({ text: t.string() }) },
        { resolve: () => ({}) },
        { outputFields: (t) => ({ ok: t.boolean({ resolve: () => true }) }) },
      );
    };
    expect(await warningsFor({ extend })).toEqual([]);
  });
});

test('the option pothos loads a plugin, which guards a field of your own and finds context.prisma', async () => {
  const api = await serve(
    MODELS,
    {
      ...withField({ authScopes: { admin: true } }),
      context: ({ request }) => ({ user: request.headers.get('user') }),
      pothos: {
        plugins: [ScopeAuthPlugin],
        scopeAuth: {
          authScopes: async ({ user, prisma }) => ({ admin: user === 'admin' && (await prisma.ticket.count()) === 0 }),
        },
      },
    },
    'sqlite',
  );
  expect(await api.with({ user: 'admin' }).data('{ payroll }')).toEqual({ payroll: 'shown' });
  expect(await api.request('{ payroll tickets { totalCount } }')).toMatchObject({
    data: { payroll: null, tickets: { totalCount: 0 } },
    errors: [{ extensions: { code: 'FORBIDDEN' } }],
  });
  await expect(warningsFor({ pothos: { plugins: ['tracing' as Json] } })).rejects.toThrow(/tracing is not registered/);
});

test.each<[string, ApiOptions]>([
  ['openAccess', { openAccess: true, access: {} }],
  ['databaseSchema', { databaseSchema: 'app' }],
  ['hosts', { hosts: ['app.example'] }],
  ['subscriptions.url', { subscriptions: { url: 'postgresql://localhost/app' } }],
  ['limits.subscribers', { limits: { subscribers: 5 } }],
  ['limits.statementMs', { limits: { statementMs: 5000 } }],
  ['access.Entry.delete', { access: { Entry: { delete: true, update: false } } }],
  ['access.Ticket.link', { access: { Ticket: { link: true } } }],
  ['access.Ticket.fields.score.update', { access: { Ticket: { fields: { score: { update: () => true } } } } }],
  ['values.Entry.update.actor', { values: { Entry: { update: { actor: () => 'me' } } } }],
  ['pothos.relay.idFieldName', { pothos: { relay: { idFieldName: 'id' } } }],
])('the start warns that %s has no effect', async (key, options) => {
  expect(await warningsFor(options)).toEqual([expect.stringContaining(`${key} has no effect, because`)]);
});

describe('what a rule leaves open', () => {
  const access = { Ticket: { read: true, create: true }, Entry: { read: true } };
  const OPEN_HISTORY = /access.Entry.read is true/;
  const OPEN_COLUMNS = /protectGenerated: true.*: Ticket.id, Ticket.born, Ticket.touched.$/m;

  test('is warned of by a production start', async () => {
    expect(await warningsFor({ access })).toEqual([]);
    vi.stubEnv('NODE_ENV', 'production');
    expect(await warningsFor({ access })).toEqual(
      [OPEN_HISTORY, OPEN_COLUMNS].map((words) => expect.stringMatching(words)),
    );
    const onlyUpdates = { Ticket: { update: true, fields: { born: { update: false } } } };
    expect(await warningsFor({ access: onlyUpdates })).toEqual([expect.stringMatching(/: Ticket.touched.$/)]);
    expect(
      await warningsFor({ access: { ...access, Entry: { read: () => ({ actor: 'me' }) } }, protectGenerated: true }),
    ).toEqual([]);
  });

  test('and by check', async () => {
    const cwd = tempFolder({
      'schema.prisma': withDatasource(MODELS),
      'edgewright.config.js': `export default ${JSON.stringify({ access, databaseSchema: 'app' })}`,
    });
    const { stdout } = await run(['check'], { cwd });
    for (const words of [OPEN_HISTORY, OPEN_COLUMNS, /databaseSchema has no effect/]) expect(stdout).toMatch(words);
  });
});

test('protectGenerated takes generated columns out of every input, and leaves them as keys', async () => {
  const api = await serve(MODELS, { protectGenerated: true }, 'sqlite');
  for (const type of ['TicketCreate', 'TicketUpdate']) {
    expect(Object.keys((api.schema.getType(`${type}Input`) as Json).getFields())).toEqual(['title']);
  }
  const { ticket } = await api.mutate('createTicket(data: {title: "one"}) { ticket { id } }');
  await api.mutate(
    `upsertTicket(ticket: {id: ${ticket.id}}, update: {title: "two"}, create: {title: "new"}) { created }`,
  );
  expect((await api.refuse('upsertTicket(ticket: {id: 50}, create: {title: "new"}) { created }')).code).toBe(
    'NOT_FOUND',
  );
  expect((await api.dump()).Ticket).toMatchObject([{ id: ticket.id, title: 'two' }]);
});
