import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import config from '../../examples/board/edgewright.config.js';
import type { ApiOptions } from '../../src/index.js';
import { clientFor, type Json, range, start } from '../support/api.js';
import { hasChromium, openBrowser } from '../support/browser.js';
import { run, serveCli } from '../support/cli.js';
import { newDatabase, postgresUrl } from '../support/databases.js';
import { tempFolder } from '../support/files.js';

const PATIENCE = { timeout: 30_000 };
const BY_THE_JOB = 'housekeeping moved “Smaller fonts on first load” to Backlog';

test.each([
  ['schema.graphql', []],
  ['apollo-cache.ts', ['--cache', 'apollo']],
])('the board’s %s is current', async (file, flags) => {
  const { stdout } = await run(['schema', '--config', 'examples/board/edgewright.config.ts', ...flags]);
  expect(stdout).toBe(readFileSync(`examples/board/page/generated/${file}`, 'utf8'));
});

test('the board’s mutations.d.ts is current', async () => {
  const file = join(tempFolder(), 'mutations.d.ts');
  await run(['schema', '--config', 'examples/board/edgewright.config.ts', '--types', file]);
  expect(readFileSync(file, 'utf8')).toBe(readFileSync('examples/board/page/generated/mutations.d.ts', 'utf8'));
});

test('the board type-checks, with its generated cache settings and mutation types', () => {
  const tsc = () =>
    execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'examples/board'], { encoding: 'utf8' });
  expect(tsc()).toBe('');
});

/** The first word of each card, by lane. */
const lanesOf = (page: Page) =>
  page.$$eval('section', (lanes) =>
    lanes.map((lane) => [...lane.querySelectorAll('h3')].map((title) => title.textContent!.split(' ')[0]).join(' ')),
  );
const card = (page: Page, word: string) =>
  page.locator('article', { has: page.locator('h3', { hasText: new RegExp(`^${word}`) }) });
const dragAbove = (page: Page, word: string, other: string) =>
  card(page, word).dragTo(card(page, other), { targetPosition: { x: 40, y: 5 } });

const serveBoard = (env = {}) =>
  serveCli([], {
    node: ['--import', 'tsx', 'examples/board/server.ts'],
    env: { PORT: '0', DATA_DIR: tempFolder(), ...env },
    isProgram: true,
  });

test('a subscriber to all activity hears only of their own projects, and of no renumbering', async () => {
  const api = await start({ ...(config as ApiOptions), schema: 'examples/board/schema.prisma', dataDir: tempFolder() });
  /** The summaries that a user hears of, up to that of the card called Last. */
  async function listen(authorization: string) {
    const { body } = await api.yoga.fetch('http://localhost/graphql', {
      method: 'POST',
      headers: { authorization, 'content-type': 'application/json', accept: 'text/event-stream' },
      body: JSON.stringify({ query: 'subscription { activityChanged { activity { summary } } }' }),
    });
    return async () => {
      let text = '';
      for await (const chunk of body as AsyncIterable<Uint8Array>) {
        text += Buffer.from(chunk).toString();
        if (text.includes('Last')) break;
      }
      return [...text.matchAll(/^data: (.+)/gm)].map(
        ([, json]) => JSON.parse(json).data.activityChanged.activity?.summary,
      );
    };
  }
  const heardBy = await Promise.all(['designer', 'developer', 'baker'].map(listen));
  const [designer, baker] = [api.with({ authorization: 'designer' }), api.with({ authorization: 'baker' })];
  const add = (title: string, lane: number) =>
    `createCard(data: {title: "${title}", lane: {connect: {id: ${lane}}}}) { __typename }`;
  await designer.mutate(add('Surprise', 5));
  await designer.mutate('addCardToLane(lane: {id: 4}, card: {id: 1}, index: 1) { __typename }');
  await designer.mutate(add('Last', 1));
  await baker.mutate(add('Last', 8));

  const inWebsite = ['moved “Dark theme for the docs” to Done', 'added “Last” to Backlog'];
  expect(await Promise.all(heardBy.map((heard) => heard()))).toEqual([
    ['added “Surprise” to Ideas', ...inWebsite],
    inWebsite,
    ['added “Last” to To do'],
  ]);
  expect(await api.prisma.activity.count({ where: { summary: null } })).toBeGreaterThan(0);
});

test('a production start of the board warns of nothing', async () => {
  const { output, stop } = await serveBoard({ NODE_ENV: 'production', LOG_LEVEL: 'warn' });
  await stop();
  expect(output.stderr).toBe('');
});

// The embedded database runs one transaction at a time, so the example's own tests cannot make two overlap.
test.skipIf(!postgresUrl)('of those who accept one invitation at once on PostgreSQL, one gets in', async () => {
  const schema = 'examples/board/schema.prisma';
  const { url } = await newDatabase(schema, 'postgres');
  const api = await start({ ...(config as ApiOptions), seed: undefined, schema, url });
  const { prisma } = api;
  for (const round of range(5)) {
    const users = range(6).map((n) => `guest ${round}.${n}`);
    await prisma.user.createMany({ data: users.map((id) => ({ id })) });
    const { code, orgId } = await prisma.invitation.create({ data: { org: { create: { name: 'Studio' } } } });
    const results = await Promise.all(
      users.map((authorization) =>
        api.with({ authorization }).request(`mutation { acceptInvitation(code: "${code}") }`),
      ),
    );
    const codes = results.map(({ errors }) => errors?.[0].extensions.code);
    expect(codes.filter(Boolean)).toEqual(Array(5).fill('NOT_FOUND'));
    expect(await prisma.membership.findMany({ where: { orgId } })).toEqual([
      { orgId, userId: users[codes.indexOf(undefined)] },
    ]);
    expect(await prisma.invitation.count()).toBe(0);
  }
});

const feedOf = (page: Page) => page.getByLabel('Activity').locator('li span').allInnerTexts();
const projectsOf = (page: Page) => page.getByLabel('Projects').getByRole('link').allInnerTexts();

async function openBoard() {
  const { url } = await serveBoard();
  const browser = await openBrowser();
  const complaints: string[] = [];
  async function open(search: string) {
    const page = await browser.newPage({ viewport: { width: 1440, height: 540 } });
    const seen = { page, operations: [] as string[], subscribed: 0, events: 0 };
    page.on('console', (message) => /warning|error/.test(message.type()) && complaints.push(message.text()));
    page.on('pageerror', ({ message }) => complaints.push(message));
    page.on(
      'request',
      (request) => request.method() === 'POST' && seen.operations.push(request.postDataJSON().operationName),
    );
    page.on('websocket', (socket) => {
      socket.on('framesent', ({ payload }) => (seen.subscribed += Number(String(payload).includes('subscription'))));
      socket.on('framereceived', ({ payload }) => (seen.events += Number(JSON.parse(String(payload)).type === 'next')));
    });
    await page.goto(`${url}?${search}`);
    return seen;
  }
  return { url, open, complaints };
}

test.skipIf(!hasChromium)(
  'a drag on one page shows on another and in its feed, and in no other organisation',
  { timeout: 300_000 },
  async () => {
    const { url, open, complaints } = await openBoard();
    const [designer, developer, baker] = [
      await open('user=designer'),
      await open('user=developer'),
      await open('user=baker'),
    ];
    const asDeveloper = clientFor(fetch, `${url}graphql`, { authorization: 'developer' });
    async function bothShow(...lanes: string[]) {
      for (const { page } of [designer, developer]) await expect.poll(() => lanesOf(page), PATIENCE).toEqual(lanes);
      const { project } = await asDeveloper.data(
        '{ project(id: 1) { lanes { nodes { cards { nodes { title } } } } } }',
      );
      const stored = project.lanes.nodes.map(({ cards }: Json) =>
        cards.nodes.map(({ title }: Json) => title.split(' ')[0]).join(' '),
      );
      expect(stored).toEqual(lanes);
    }

    await bothShow('Dark Search Translate Smaller', 'New Footer', 'Cache', 'Move Fix');
    // One subscription for each lane, each card, the labels and the feed. The embedded database answers in turn,
    // so a read then comes after them.
    await expect
      .poll(() => [designer, developer, baker].map(({ subscribed }) => subscribed), PATIENCE)
      .toEqual([15, 15, 7]);
    await bothShow('Dark Search Translate Smaller', 'New Footer', 'Cache', 'Move Fix');

    await dragAbove(designer.page, 'Smaller', 'Search');
    await bothShow('Dark Smaller Search Translate', 'New Footer', 'Cache', 'Move Fix');
    await dragAbove(designer.page, 'Dark', 'Footer');
    await bothShow('Smaller Search Translate', 'New Dark Footer', 'Cache', 'Move Fix');
    await dragAbove(developer.page, 'New', 'Footer');
    await bothShow('Smaller Search Translate', 'Dark New Footer', 'Cache', 'Move Fix');
    expect([designer.operations, developer.operations]).toEqual([
      ['Projects', 'Board', 'DropCard', 'DropCard'],
      ['Projects', 'Board', 'DropCard'],
    ]);
    // Of the three drags, only one changed a card's lane.
    const moved = 'designer moved “Dark theme for the docs” to In progress';
    for (const { page } of [designer, developer]) expect(await feedOf(page)).toEqual([moved, BY_THE_JOB]);

    if (process.env.SCREENSHOT) await designer.page.screenshot({ path: process.env.SCREENSHOT });

    const inPrivate = await open('user=designer&project=2');
    await inPrivate.page.getByLabel('Ideas').getByLabel('Add a card').fill('Surprise');
    await inPrivate.page.keyboard.press('Enter');
    await expect.poll(() => feedOf(inPrivate.page), PATIENCE).toEqual(['designer added “Surprise” to Ideas']);

    await designer.page.getByLabel('Review').getByLabel('Add a card').fill('<b>Bold</b> idea');
    await designer.page.keyboard.press('Enter');
    await bothShow('Smaller Search Translate', 'Dark New Footer', 'Cache <b>Bold</b>', 'Move Fix');
    await card(developer.page, 'Cache').getByLabel('Edit').click();
    await card(developer.page, 'Cache').getByText('bug').click();
    await expect
      .poll(() => card(designer.page, 'Cache').locator('.label').allTextContents(), PATIENCE)
      .toEqual(['bug', 'speed']);
    await card(developer.page, 'Cache').getByText('Delete').click();
    await bothShow('Smaller Search Translate', 'Dark New Footer', '<b>Bold</b>', 'Move Fix');

    for (const { page } of [designer, developer]) {
      await expect
        .poll(() => feedOf(page), PATIENCE)
        .toEqual([
          'developer deleted “Cache the release notes”',
          'designer added “<b>Bold</b> idea” to Review',
          moved,
          BY_THE_JOB,
        ]);
    }

    await asDeveloper.mutate('updateCard(card: {id: 1}, data: {title: "Dark mode"}) { __typename }');
    await expect
      .poll(() => feedOf(designer.page), PATIENCE)
      .toContain('developer renamed “Dark theme for the docs” to “Dark mode”');

    expect([await lanesOf(baker.page), await feedOf(baker.page), baker.events]).toEqual([
      ['Order Second', 'New'],
      [],
      0,
    ]);
    expect(await projectsOf(developer.page)).toEqual(['Website']);
    for (const search of ['user=baker&project=1', 'user=developer&project=2']) {
      expect(await (await open(search)).page.getByRole('alert').innerText()).toBe('There is no such project.');
    }
    expect(complaints).toEqual([]);
  },
);

test.skipIf(!hasChromium)(
  'errors show beside their fields, and an invitation lets one person in',
  { timeout: 300_000 },
  async () => {
    const { url, open, complaints } = await openBoard();
    const { page } = await open('user=designer');
    const asDesigner = clientFor(fetch, `${url}graphql`, { authorization: 'designer' });

    const form = page.getByLabel('New label');
    async function addLabel(name: string, hue: string) {
      await form.getByLabel('Name').fill(name);
      await form.getByLabel('Hue').fill(hue);
      await form.getByRole('button').click();
    }
    /** For each of the form's inputs, the text that describes it. */
    const problems = () =>
      form
        .locator('input')
        .evaluateAll((inputs) =>
          inputs.map((input) => document.getElementById(input.getAttribute('aria-describedby')!)?.textContent ?? null),
        );
    await addLabel('a name that is far too long', '400');
    await expect
      .poll(problems, PATIENCE)
      .toEqual(['This must have at most 20 characters.', 'This must be at most 360.']);
    expect(await form.getByLabel('Hue').inputValue()).toBe('400');
    await addLabel('bug', '40');
    await expect.poll(problems, PATIENCE).toEqual(['This is taken.', null]);
    await addLabel('urgent', '40');
    await expect
      .poll(() => page.locator('aside .label').allInnerTexts(), PATIENCE)
      .toEqual(['bug', 'design', 'docs', 'speed', 'urgent']);
    expect([await problems(), await form.getByLabel('Name').inputValue()]).toEqual([[null, null], '']);
    expect(await asDesigner.data('{ labels(where: {hue: {in: [40, 400]}}) { nodes { name projectId } } }')).toEqual({
      labels: { nodes: [{ name: 'urgent', projectId: 1 }] },
    });

    await page.getByRole('button', { name: 'Make an invitation' }).click();
    const link = new URL(await page.locator('aside').getByRole('link').innerText());
    const newcomer = await open(link.searchParams.toString());
    await expect.poll(() => newcomer.operations, PATIENCE).toEqual(['Projects']);
    expect(await projectsOf(newcomer.page)).toEqual([]);
    await newcomer.page.getByRole('button', { name: 'Accept as newcomer' }).click();
    await expect.poll(() => feedOf(newcomer.page), PATIENCE).toEqual([BY_THE_JOB]);
    expect(await projectsOf(newcomer.page)).toEqual(['Website']);

    await newcomer.page.getByLabel('Users').getByText('baker').click();
    await newcomer.page.getByRole('button', { name: 'Accept as baker' }).click();
    expect(await newcomer.page.getByRole('alert').innerText()).toBe('This invitation has been used, or never existed.');
    expect(await asDesigner.data('{ invitations { totalCount } org(id: 1) { users { nodes { id } } } }')).toEqual({
      invitations: { totalCount: 0 },
      org: { users: { nodes: [{ id: 'designer' }, { id: 'developer' }, { id: 'newcomer' }] } },
    });
    expect(complaints).toEqual([]);
  },
);

test.skipIf(!hasChromium)(
  'the search box and the overdue filter find the cards of one project',
  { timeout: 300_000 },
  async () => {
    const { open, complaints } = await openBoard();
    const { page } = await open('user=designer');
    const shows = (...titles: string[]) =>
      expect.poll(() => page.getByLabel('Found').locator('span').allInnerTexts(), PATIENCE).toEqual(titles);
    const box = page.getByRole('searchbox');
    await box.fill('phone or "pricing pages"');
    await shows('New pricing page', 'Footer overlaps on phones');
    await page.getByRole('checkbox', { name: 'Overdue' }).check();
    await shows('Footer overlaps on phones');
    await box.fill('');
    await shows('Translate the tutorial', 'Footer overlaps on phones');
    if (process.env.SCREENSHOT_OF_SEARCH) await page.screenshot({ path: process.env.SCREENSHOT_OF_SEARCH });

    await card(page, 'Footer').getByLabel('Edit').click();
    await card(page, 'Footer').getByText('Delete').click();
    await shows('Translate the tutorial');
    await page.getByRole('checkbox', { name: 'Overdue' }).uncheck();
    // Only another organisation has such a card.
    await box.fill('oven');
    await page.getByText('No card matches.').waitFor();
    expect(complaints).toEqual([]);
  },
);
