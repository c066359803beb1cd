import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { run } from '../support/cli.js';
import { postgresUrl } from '../support/databases.js';
import { brief, subscribe } from '../support/events.js';
import { tempFolder } from '../support/files.js';
import { serveTracker } from '../support/tracker.js';

const WORKER = `
import { createApi } from '${pathToFileURL(resolve('dist/index.js'))}';
const [schema, url, issue, ending] = process.argv.slice(2);
const values = { Entry: { create: { orgId: (_, { before, after }) => (after ?? before).orgId } } };
const api = await createApi({ schema, url, values, subscriptions: true });
try {
  await api.transaction({ actor: 'worker' }, async ({ prisma, mutate }) => {
    await prisma.invitation.deleteMany();
    await mutate('addTagToIssue', { issue: { id: Number(issue) }, tag: { name: 'bug' } });
    await mutate('updateIssue', { issue: { id: Number(issue) }, increment: { votes: 1 } });
    if (ending === 'throw') throw new Error('The job gave up.');
  });
} finally {
  await api.close();
}`;

test.skipIf(!postgresUrl)("a server's subscriber hears what a worker commits, and a throw leaves nothing", async () => {
  const api = await serveTracker({ subscriptions: true }, 'postgres');
  const node = [join(tempFolder({ 'worker.mjs': WORKER }), 'worker.mjs')];
  const work = (...args: string[]) => run([api.options.schema!, api.options.url!, ...args], { node });
  const links = await subscribe(api, 'issuesOfTagChanged(tag: {name: "bug"}) { kind nodeId }', { user: '1' });
  const feed = await subscribe(api, 'entryChanged { entry { actor key } }', { user: '1' });

  const before = await api.dump();
  expect(await work('2', 'throw')).toMatchObject({ code: 1, stderr: expect.stringContaining('The job gave up.') });
  expect(await api.dump()).toEqual(before);

  expect((await work('3', 'commit')).code).toBe(0);
  expect(brief(await links.take(1))[0]).toBe('ADDED Issue 3');
  expect(await feed.take(1)).toEqual([{ entry: { actor: 'worker', key: '["3"]' } }]);
  expect(await api.dump()).toMatchObject({ Invitation: [], _IssueToTag: [{ A: 1 }, { A: 3 }] });
});
