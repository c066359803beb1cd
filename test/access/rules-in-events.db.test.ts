import { parse, subscribe as subscribeDirectly } from 'graphql';
import { beforeEach, expect, test } from 'vitest';
import { type Json, serve } from '../support/api.js';
import { brief, named, subscribe } from '../support/events.js';
import { expand } from '../support/files.js';

type Caller = { org?: number };
const everything = (rule: (caller: Caller) => object) => {
  const orAdmin = (caller: Caller) => !caller.org || rule(caller);
  return { read: orAdmin, create: orAdmin, update: orAdmin, delete: orAdmin };
};
const api = await serve(
  expand(`
model Folder { id Int @id; org Int; /// @gql.softDelete; deletedAt DateTime?; docs Doc[] }
model Doc { id Int @id; folderId Int; folder Folder @relation(fields: [folderId], references: [id]) }
model Note { id Int @id; org Int; text String @db.Text }`),
  {
    subscriptions: true,
    context: ({ request }) => ({ org: Number(request.headers.get('x-org')) }),
    access: {
      Folder: everything(({ org }) => ({ org })),
      Doc: everything(({ org }) => ({ folder: { org } })),
      Note: everything(({ org }) => ({ org, text: { not: 'secret' } })),
    },
  },
);
const watch = (org: number, field: string) => subscribe(api, `${field} { kind nodeId }`, { 'x-org': `${org}` });
const run = (...fields: string[]) =>
  api.data(`mutation { ${fields.map((field, i) => `f${i}: ${field} { __typename }`)} }`);
const DELETE = 'deleteDoc(doc: {id: 1})';
const MOVE = 'updateFolder(folder: {id: 1}, data: {org: 2})';
/** Tenant 2 hears this, so whatever it heard before has arrived. */
const LAST = 'createDoc(data: {id: 9, folderId: 2})';

beforeEach(async () => {
  await api.reset();
  await api.prisma.folder.createMany({ data: [1, 2].map((id) => ({ id, org: id })) });
  await api.prisma.doc.create({ data: { id: 1, folderId: 1 } });
});

test.each([
  [DELETE, MOVE],
  [MOVE, DELETE],
  ['updateDoc(doc: {id: 1}, data: {folderId: 2})', DELETE],
])('after %s and %s in one request, only the old tenant hears of the row', async (...fields) => {
  const [old, next] = [await watch(1, 'docChanged'), await watch(2, 'docChanged')];
  await run(...fields);
  await run(LAST);
  expect([brief(await old.take(1)), brief(await next.take(1))]).toEqual([['REMOVED Doc 1'], ['ADDED Doc 9']]);
});

test('a subscriber who lags is judged by the rows as they were', async () => {
  const lagging = async (org: number) =>
    (await subscribeDirectly({
      schema: api.schema,
      document: parse('subscription { it: docChanged { nodeId } }'),
      contextValue: { org },
    })) as AsyncGenerator<Json>;
  const streams = [await lagging(1), await lagging(2)];
  const keen = await watch(2, 'docChanged');
  for (const field of [DELETE, MOVE, LAST]) await run(field);
  await keen.take(1);
  const first = await Promise.all(streams.map(async (stream) => named((await stream.next()).value.data.it.nodeId)));
  expect(first).toEqual(['Doc 1', 'Doc 9']);
});

test("a parent's new key is an update of its children, and its soft delete resets its collection", async () => {
  const docs = await watch(1, 'docChanged');
  await run('updateFolder(folder: {id: 1}, data: {id: 3})');
  expect(brief(await docs.take(1))).toEqual(['UPDATED Doc 1']);
  const collection = await watch(1, 'docsOfFolderChanged(folder: {id: 3})');
  for (const field of ['deleteFolder(folder: {id: 3})', 'restoreFolder(folder: {id: 3})']) {
    await run(field);
    expect(brief(await collection.take(1))).toEqual(['RESET']);
  }
});

test('text too long to judge is a RESET for those who might see the row, and nothing for others', async () => {
  const [own, other] = [await watch(1, 'noteChanged'), await watch(2, 'noteChanged')];
  await run(
    `createNote(data: {id: 1, org: 1, text: "${'x'.repeat(5000)}"})`,
    'createNote(data: {id: 2, org: 2, text: ""})',
  );
  await run('createNote(data: {id: 3, org: 1, text: ""})');
  expect([brief(await own.take(2)), brief(await other.take(1))]).toEqual([['RESET', 'ADDED Note 3'], ['ADDED Note 2']]);
});
