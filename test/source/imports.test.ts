import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { importsOf, sourceFiles } from '../support/imports.js';

test('no modules import each other in a circle, apart from the builders of GraphQL types', () => {
  const circles: string[] = [];
  const done = new Set<string>();
  const visit = (file: string, path: string[]) => {
    if (path.includes(file)) return void circles.push([...path.slice(path.indexOf(file)), file].join(' > '));
    if (done.has(file)) return;
    for (const name of importsOf(readFileSync(file, 'utf8')).filter((other) => other.startsWith('.'))) {
      visit(join(dirname(file), name).replace(/\.js$/, '.ts'), [...path, file]);
    }
    done.add(file);
  };
  for (const file of sourceFiles()) visit(file, []);
  expect(done.size).toBeGreaterThan(100);
  expect(circles.filter((circle) => !/^src.schema.(inputs|outputs)/.test(circle))).toEqual([]);
});
