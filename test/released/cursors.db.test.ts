import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ids, serve } from '../support/api.js';

const read = (name: string) => readFileSync(`test/released/107c673/cursors/${name}`, 'utf8');
const { rows, orders } = JSON.parse(read('edges.json'));
const api = await serve(read('models.prisma'));
await api.prisma.chore.createMany({ data: rows });

test.each(Object.entries<[id: number, cursor: string][]>(orders))(
  'a released cursor for %s goes on where it was, both ways',
  async (order, edges) => {
    const page = async (args: string) =>
      ids((await api.data(`{ chores(orderBy: [{${order}}], ${args}) { nodes { id } } }`)).chores.nodes);
    const all = edges.map(([id]) => id);
    expect(all).toHaveLength(rows.length);
    for (const [i, [, cursor]] of edges.entries()) {
      expect(await page(`first: 3, after: "${cursor}"`)).toEqual(all.slice(i + 1, i + 4));
      expect(await page(`last: 3, before: "${cursor}"`)).toEqual(all.slice(Math.max(0, i - 3), i));
    }
  },
);
