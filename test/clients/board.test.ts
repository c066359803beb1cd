import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { clientFor, type Json } from '../support/api.js';
import { hasChromium, openBrowser } from '../support/browser.js';
import { run, serveCli } from '../support/cli.js';
import { tempFolder } from '../support/files.js';

const PATIENCE = { timeout: 30_000 };

test.each([
  ['schema.graphql', []],
  ['apollo-cache.ts', ['--cache', 'apollo']],
])('the board’s %s is current', async (file, flags) => {
  const { stdout } = await run(['schema', '--config', 'examples/board/edgewright.config.ts', ...flags]);
  expect(stdout).toBe(readFileSync(`examples/board/page/generated/${file}`, 'utf8'));
});

test('the board type-checks, with its generated cache settings', () => {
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

test.skipIf(!hasChromium)(
  'a drag on one page shows on another, and in no other organisation',
  { timeout: 300_000 },
  async () => {
    const env = { PORT: '0', DATA_DIR: tempFolder() };
    const { url } = await serveCli([], { node: ['--import', 'tsx', 'examples/board/server.ts'], env, isProgram: true });
    const browser = await openBrowser();
    const complaints: string[] = [];
    async function open(search: string) {
      const page = await browser.newPage({ viewport: { width: 1180, height: 540 } });
      const seen = { page, operations: [] as string[], subscribed: 0, events: 0 };
      page.on('console', (message) => /warning|error/.test(message.type()) && complaints.push(message.text()));
      page.on('pageerror', ({ message }) => complaints.push(message));
      page.on(
        'request',
        (request) => request.method() === 'POST' && seen.operations.push(request.postDataJSON().operationName),
      );
      page.on('websocket', (socket) => {
        socket.on('framesent', ({ payload }) => (seen.subscribed += Number(String(payload).includes('subscription'))));
        socket.on(
          'framereceived',
          ({ payload }) => (seen.events += Number(JSON.parse(String(payload)).type === 'next')),
        );
      });
      await page.goto(`${url}?${search}`);
      return seen;
    }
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
    // One subscription for each lane and each card. The embedded database answers in turn, so a read then comes after them.
    await expect
      .poll(() => [designer, developer, baker].map(({ subscribed }) => subscribed), PATIENCE)
      .toEqual([13, 13, 5]);
    await bothShow('Dark Search Translate Smaller', 'New Footer', 'Cache', 'Move Fix');
    if (process.env.SCREENSHOT) await designer.page.screenshot({ path: process.env.SCREENSHOT });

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

    expect([await lanesOf(baker.page), baker.events]).toEqual([['Order Second', 'New'], 0]);
    expect(await developer.page.getByLabel('Projects').getByRole('link').allInnerTexts()).toEqual(['Website']);
    for (const search of ['user=baker&project=1', 'user=developer&project=2']) {
      expect(await (await open(search)).page.getByRole('alert').innerText()).toBe('There is no such project.');
    }
    expect(complaints).toEqual([]);
  },
);
