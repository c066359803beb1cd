import { expect } from 'vitest';
import type { Json } from './api.js';

/** The arguments of a page, as GraphQL text. */
type Page = (args: string) => Promise<Json>;
export const PAGE_FIELDS = 'edges { node { id } } pageInfo { hasNextPage hasPreviousPage startCursor endCursor }';

/** The ids of a whole connection, read a page at a time from its start or from its end. */
export async function walkPages(page: Page, size: number, backward: boolean) {
  const seen: unknown[] = [];
  for (let cursor = null, more = true; more;) {
    const from: string = JSON.stringify(cursor);
    const { edges, pageInfo } = await page(
      backward ? `last: ${size}, before: ${from}` : `first: ${size}, after: ${from}`,
    );
    seen[backward ? 'unshift' : 'push'](...edges.map(({ node }: Json) => node.id));
    expect(new Set(seen).size).toBe(seen.length);
    [cursor, more] = backward
      ? [pageInfo.startCursor, pageInfo.hasPreviousPage]
      : [pageInfo.endCursor, pageInfo.hasNextPage];
  }
  return seen;
}
