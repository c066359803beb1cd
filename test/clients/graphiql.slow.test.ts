import { expect, test } from 'vitest';
import { hasChromium, openBrowser } from '../support/browser.js';
import { serveExample } from '../support/example.js';

test.skipIf(!hasChromium)('GraphiQL adds, reads and removes a link, with nothing from another host', async () => {
  const server = await serveExample();
  const browser = await openBrowser();
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  const foreign: string[] = [];
  await page.route(
    (url) => url.protocol.startsWith('http') && url.host !== new URL(server.url).host,
    (route) => (foreign.push(route.request().url()), route.abort()),
  );
  await page.goto(server.url);

  async function runTab(name: string) {
    await page.locator('.graphiql-tab-button', { hasText: new RegExp(`^${name}$`) }).click();
    // GraphiQL notes the operation to run a moment after it shows it, and then puts it in the address.
    await page.waitForURL(new RegExp(`\\+${name}`));
    await page.locator('.graphiql-execute-button').click();
  }
  const result = async () => (await page.locator('.result-window').innerText()).replace(/\s/g, '');
  const links = async () => (await server.data('{ foo(id: 1) { bars { totalCount } } }')).foo.bars.totalCount;

  await runTab('addBar');
  await expect.poll(result, { timeout: 20_000 }).toContain('"created":true');
  expect(await links()).toBe(2);
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });
  await runTab('ReadFoo');
  await expect.poll(result, { timeout: 20_000 }).toContain('"name":"Firstfoo","bars":{"totalCount":2');
  await runTab('removeBar');
  await expect.poll(result, { timeout: 20_000 }).toContain('"removed":true');
  expect([await links(), foreign]).toEqual([1, []]);
});
