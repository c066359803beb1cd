import { expect, test } from 'vitest';
import type { Json } from '../support/api.js';
import { subscribe } from '../support/events.js';
import { serveTracker, TRACKER, trackerOptions } from '../support/tracker.js';

const retitle = (id: number) => `updateIssue(issue: {id: ${id}}, data: {title: "new"}) { __typename }`;

test("a history entry has its row's tenant, which its rule, its subscribers and its hooks go by", async () => {
  const heard: Json[] = [];
  const api = await serveTracker({
    subscriptions: true,
    hooks: { Entry: { afterCommit: (changes) => void heard.push(...changes.map(({ after }) => after!.orgId)) } },
  });
  const follow = (user: number, field: string) => subscribe(api, field, { user: String(user) });
  const feeds = await Promise.all([1, 2].map((user) => follow(user, 'entryChanged { kind entry { key orgId } }')));
  const ofOrg = await follow(2, 'entriesOfOrgChanged(org: {id: 2}) { kind edge { node { key } } }');
  await api.as(1).mutate(retitle(1));
  await api.as(2).mutate('createIssue(data: {id: 4, orgId: 2}) { __typename }');

  expect(await feeds[0].take(1)).toEqual([{ kind: 'ADDED', entry: { key: '["1"]', orgId: 1 } }]);
  expect(await feeds[1].take(1)).toEqual([{ kind: 'ADDED', entry: { key: '["4"]', orgId: 2 } }]);
  expect(await ofOrg.take(1)).toEqual([{ kind: 'ADDED', edge: { node: { key: '["4"]' } } }]);
  expect(await api.as(2).data('{ entries { nodes { key } } }')).toEqual({ entries: { nodes: [{ key: '["4"]' }] } });
  expect(heard).toEqual([1, 2]);
});

const ENTRY_ORG = /orgId Int\n {2}org Org (@relation\([^)]*), onDelete: Cascade\)\n {2}@@index/;

test.each([
  ['Cascade', '', []],
  ['SetNull', '?', [null, null, null]],
])('the entries that deleting a tenant makes follow onDelete: %s', async (action, optional, left) => {
  const models = TRACKER.replace(
    ENTRY_ORG,
    `orgId Int${optional}\norg Org${optional} $1, onDelete: ${action})\n@@index`,
  );
  const api = await serveTracker({}, undefined, models);
  await api.as(1).mutate('deleteOrg(org: {id: 1}) { deleted }');
  const { Entry, Issue } = await api.dump();
  expect([Issue, Entry.map(({ orgId }) => orgId)]).toEqual([[], left]);
});

test('a tenant that its entries restrict is kept', async () => {
  const api = await serveTracker(
    {},
    undefined,
    TRACKER.replace(ENTRY_ORG, 'orgId Int\norg Org $1, onDelete: Restrict)\n@@index'),
  );
  const before = await api.dump();
  expect((await api.as(1).refuse('deleteOrg(org: {id: 1}) { deleted }')).code).toBe('RESTRICTED');
  expect(await api.dump()).toEqual(before);
});

test("values cannot forge an entry's own columns, and a required further column needs a function", async () => {
  const create = { ...trackerOptions.values!.Entry!.create, key: () => 'forged' };
  const api = await serveTracker({ values: { Entry: { create } } });
  await api.as(1).mutate(retitle(2));
  expect((await api.dump()).Entry).toMatchObject([{ key: '["2"]' }]);
  expect(api.logs.flat()).toContainEqual(expect.stringMatching(/^values.Entry.create.key has no effect/));
  await expect(serveTracker({ values: {} })).rejects.toThrow(
    /orgId is required and nothing fills it. Fill it in values.Entry.create/,
  );
});
