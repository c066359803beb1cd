import { randomBytes } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import type { ApiOptions } from '../../src/index.js';
import { ids, range, start } from '../support/api.js';
import { newDatabase, postgresUrl, runSql, schemaFile } from '../support/databases.js';
import { brief, subscribe } from '../support/events.js';
import { expand, onExit } from '../support/files.js';
import { hasPgbouncer, startPgbouncer } from '../support/postgres-cluster.js';

const MODELS = expand(`
model Doc { id Int @id; org Int; title String @default(""); /// @gql.orphanRemoval; links Link[] }
model Tag { id Int @id; links Link[] }
model Link { docId Int; tagId Int; doc Doc @relation(fields: [docId], references: [id], onDelete: Cascade); tag Tag @relation(fields: [tagId], references: [id], onDelete: Cascade); @@id([docId, tagId]) }`);

test('sessionSettings stops the start on another database', () =>
  expect(start({ schema: schemaFile(MODELS, 'sqlite'), sessionSettings: () => ({}) })).rejects.toThrow(
    'needs PostgreSQL',
  ));

describe.skipIf(!postgresUrl)('with policies', async () => {
  if (!postgresUrl) return void test.skip('needs a server');
  const role = `edgewright_test_${randomBytes(6).toString('hex')}`;
  await runSql(postgresUrl, `CREATE ROLE ${role}`);
  onExit(() => runSql(postgresUrl!, `DROP ROLE ${role}`));
  const schema = schemaFile(MODELS, 'postgres');
  const url = (await newDatabase(schema, 'postgres')).url!;
  await runSql(
    url,
    `GRANT ALL ON ALL TABLES IN SCHEMA public TO ${role};
    ALTER TABLE "Doc" ENABLE ROW LEVEL SECURITY; ALTER TABLE "Link" ENABLE ROW LEVEL SECURITY;
    CREATE POLICY own ON "Doc" USING (org::text = current_setting('app.org', true));
    CREATE POLICY own ON "Link" USING (EXISTS (SELECT FROM "Doc" WHERE id = "docId"))`,
  );
  const fill = () =>
    runSql(
      url,
      'TRUNCATE "Doc", "Tag" CASCADE; INSERT INTO "Doc" VALUES (1, 1), (2, 2); INSERT INTO "Tag" VALUES (1); INSERT INTO "Link" VALUES (1, 1), (2, 1)',
    );
  const options: ApiOptions = {
    schema,
    context: ({ request }) => ({ org: request.headers.get('org') ?? undefined }),
    sessionSettings: ({ org }) => ({ role, 'app.org': org }),
    extend(builder) {
      const resolve = async (_: unknown, __: unknown, { prisma }: { prisma: object }) =>
        ids(await (prisma as { doc: { findMany(): Promise<{ id: number }[]> } }).doc.findMany()) as number[];
      builder.queryField('own', (t) => t.intList({ resolve }));
      builder.mutationField('own', (t) => t.intList({ resolve }));
    },
  };

  async function takeTurns(through: string) {
    await fill();
    const api = await start({ ...options, url: through });
    await Promise.all(
      range(40).map(async (n) => {
        const org = (n % 2) + 1;
        const caller = api.with({ org: String(org) });
        expect(
          await caller.data('{ own docs { totalCount nodes { id } } tag(id: 1) { docs { nodes { id } } } }'),
        ).toEqual({
          own: [org],
          docs: { totalCount: 1, nodes: [{ id: org }] },
          tag: { docs: { nodes: [{ id: org }] } },
        });
        expect(await caller.data(`mutation { own updateDocs(all: true, data: {title: "${org}"}) { count } }`)).toEqual({
          own: [org],
          updateDocs: { count: 1 },
        });
        expect((await caller.refuse(`addTagToDoc(doc: {id: ${3 - org}}, tag: {id: 1}) { created }`)).code).toBe(
          'NOT_FOUND',
        );
        expect(await api.data('{ own docs { totalCount } }')).toEqual({ own: [], docs: { totalCount: 0 } });
      }),
    );
    expect(await runSql(url, 'SELECT title FROM "Doc" ORDER BY id')).toEqual([{ title: '1' }, { title: '2' }]);
    const left = "SELECT current_user = session_user AS login, COALESCE(current_setting('app.org', true), '') AS org";
    expect(await api.prisma.$queryRawUnsafe(left)).toEqual([{ login: true, org: '' }]);
    await api.close();
  }

  test('two callers on one connection never see each other’s rows', () => takeTurns(`${url}?connection_limit=1`));

  test.skipIf(!hasPgbouncer)('nor through PgBouncer', async () =>
    takeTurns(`${await startPgbouncer(url, 1)}?pgbouncer=true`),
  );

  test('a subscriber hears only of rows that the policies show it', async () => {
    await fill();
    const api = await start({ ...options, url, subscriptions: true });
    const [one, two] = await Promise.all(
      ['1', '2'].map((org) => subscribe(api, 'docChanged { kind nodeId }', { org })),
    );
    for (const org of ['2', '1']) {
      await api.with({ org }).mutate(`createDoc(data: {id: 1${org}, org: ${org}}) { __typename }`);
      await api.with({ org }).mutate(`deleteDoc(doc: {id: 1${org}}) { deleted }`);
    }
    expect(brief(await one.take(2))).toEqual(['ADDED Doc 11', 'REMOVED Doc 11']);
    expect(brief(await two.take(2))).toEqual(['ADDED Doc 12', 'REMOVED Doc 12']);
  });

  test('a link that a policy hides keeps its target from being an orphan', async () => {
    await fill();
    const api = await start({ ...options, url });
    const remove = (org: string) =>
      api.with({ org }).mutate(`removeTagFromDoc(doc: {id: ${org}}, tag: {id: 1}) { orphansDeleted }`);
    expect([await remove('1'), await remove('2')]).toEqual([{ orphansDeleted: 0 }, { orphansDeleted: 1 }]);
    expect(await runSql(url, 'SELECT FROM "Tag"')).toEqual([]);
  });
});
