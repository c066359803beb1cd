import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

test('the architecture page lists the concerns in the order in which they see a change', () => {
  const source = readFileSync('src/write/apply.ts', 'utf8');
  const listOf = (name: string) => new RegExp(`const ${name}: .* = \\[([^\\]]*)\\]`).exec(source)![1].match(/\w+/g)!;
  const concerns = listOf('CONCERNS').flatMap((name) => (name === 'JUDGING' ? listOf(name) : name));
  const [, section] = readFileSync('docs/architecture.md', 'utf8').split(/### The concerns, in order|### Adding/);
  expect([...section.matchAll(/^\| `(\w+)`/gm)].map(([, name]) => name)).toEqual(concerns);
});
