import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { PAGES, quotedIn, read } from '../support/docs.js';
import { packageFolder } from '../support/package.js';

const linksOn = (page: string) =>
  [...read(page).matchAll(/\]\((?!http)([^)#]*)(?:#([^)]+))?\)/g)].map(([link, path, anchor]) => ({
    name: `${page} ${link}`,
    target: path ? posix.join(posix.dirname(page), path) : page,
    anchor,
  }));

const anchorsOn = (page: string) =>
  [...read(page).matchAll(/^#+ (.+)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test('links between pages lead somewhere', () => {
  const broken = PAGES.flatMap(linksOn).filter(
    ({ target, anchor }) => !existsSync(target) || (anchor && !anchorsOn(target).includes(anchor)),
  );
  expect(broken.map(({ name }) => name)).toEqual([]);
});

test('links in the package stay in the package', () => {
  const listing = execFileSync('npm', ['pack', '--dry-run', '--json'], { cwd: packageFolder(), encoding: 'utf8' });
  const packed: string[] = JSON.parse(listing)[0].files.map(({ path }: { path: string }) => path);
  const pages = PAGES.filter((page) => packed.includes(page));
  expect(pages).toEqual(expect.arrayContaining(['README.md', 'docs/tutorial.md']));
  const outside = pages.flatMap(linksOn).filter(({ target }) => !packed.includes(target));
  expect(outside.map(({ name }) => name)).toEqual([]);
});

test('the index lists every page', () => {
  const listed = ['docs/README.md', ...linksOn('docs/README.md').map(({ target }) => target)];
  expect(PAGES.filter((page) => page.startsWith('docs/') && !listed.includes(page))).toEqual([]);
});

test("the repository's files that the docs name exist", () => {
  const paths = PAGES.flatMap((page) => quotedIn(read(page))).filter((text) =>
    /^(test|examples|bench|\.ci|\.github)\/[\w./-]*$/.test(text),
  );
  expect(paths.length).toBeGreaterThan(5);
  expect(paths.filter((path) => !existsSync(path))).toEqual([]);
});
