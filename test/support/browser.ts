import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { onExit } from './files.js';

const executablePath =
  process.env.TEST_CHROMIUM ??
  process.env
    .PATH!.split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find(existsSync);

export const hasChromium = !!executablePath;

export async function openBrowser() {
  const browser = await chromium.launch({ executablePath });
  onExit(() => browser.close());
  return browser;
}
