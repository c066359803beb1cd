import type { Cache, Resolver } from '@urql/exchange-graphcache';
import { itemsIn, type Values } from './description.js';
import { contentsOf, type Shape } from './urql-writes.js';

// Each page of a connection is stored by itself. A page with a cursor is shown with the cached pages that lead up to it.

const SIDES = {
  after: { size: 'first', against: 'last', cursor: 'endCursor', farEnd: ['hasPreviousPage', 'startCursor'] },
  before: { size: 'last', against: 'first', cursor: 'startCursor', farEnd: ['hasNextPage', 'endCursor'] },
};
type Side = keyof typeof SIDES;

function keysIn(link: unknown): string[] {
  return itemsIn(link).filter((key): key is string => typeof key === 'string');
}

function pageInfoOf(cache: Cache, page: string, name: string): unknown {
  return keysIn(cache.resolve(page, 'pageInfo')).map((key) => cache.resolve(key, name))[0];
}

function cursorAt(cache: Cache, page: string, side: Side): unknown {
  const edges = keysIn(cache.resolve(page, 'edges'));
  const edge = edges[side === 'after' ? edges.length - 1 : 0];
  return pageInfoOf(cache, page, SIDES[side].cursor) ?? (edge && cache.resolve(edge, 'cursor'));
}

/** If an earlier page lacked a field, the query would miss even after it has fetched its own page, and give no data. */
function hasShape(cache: Cache, link: unknown, shape: Shape | undefined): boolean {
  if (!shape?.size) return true;
  return keysIn(link).every((key) =>
    Array.from(shape.get(String(cache.resolve(key, '__typename'))) ?? []).every(([fieldKey, inner]) => {
      const value = cache.resolve(key, fieldKey);
      return value !== undefined && hasShape(cache, value, inner);
    }),
  );
}

/** The pages that lead up to one, and that one last. */
function pagesUpTo(
  cache: Cache,
  parentKey: string,
  fieldName: string,
  page: string,
  args: Values,
  side: Side,
): string[] {
  const { shapes } = contentsOf(cache);
  const listOf = (own: Values): string =>
    cache.keyOfField(fieldName, { ...own, [side]: null, [SIDES[side].size]: null } as never) ?? '';
  const others = cache
    .inspectFields(parentKey)
    .filter((field) => field.fieldName === fieldName && listOf(field.arguments ?? {}) === listOf(args))
    .flatMap(({ fieldKey, arguments: own }) =>
      keysIn(cache.resolve(parentKey, fieldKey)).map((key) => ({ key, from: own?.[side] })),
    )
    .sort((a, b) => Number(!!a.from) - Number(!!b.from));

  const pages = [page];
  for (let cursor = args[side]; cursor;) {
    const earlier = others.find(
      ({ key }) =>
        !pages.includes(key) &&
        cursorAt(cache, key, side) === cursor &&
        [page, key].every((own) => hasShape(cache, key, shapes.get(own))),
    );
    if (earlier) pages.unshift(earlier.key);
    cursor = earlier?.from;
  }
  return pages;
}

export function pageResolver(mayRepeat: boolean): Resolver {
  return (_, args, cache, { parentKey, parentFieldKey, fieldName }) => {
    const page = cache.resolve(parentKey, parentFieldKey);
    const side = args.after ? 'after' : 'before';
    if (typeof page !== 'string' || !args[side] || args[SIDES[side].against] !== undefined || args.skip) {
      return page as never;
    }
    const pages = pagesUpTo(cache, parentKey, fieldName, page, args, side);
    const [first = page] = pages;
    if (first === page) return page;

    const listOf = (name: 'edges' | 'nodes'): string[] | undefined => {
      const lists = pages.map((own) => cache.resolve(own, name));
      if (lists.includes(undefined)) return undefined;
      const items = (side === 'after' ? lists : lists.reverse()).flatMap(keysIn);
      // Someone else's change can have moved a row from one page to the next.
      const ids = items.map((key) => (name === 'edges' ? (cache.resolve(key, 'node') ?? key) : key));
      const places = new Map(ids.map((id, i) => [id, i]));
      return mayRepeat ? items : items.filter((__, i) => places.get(ids[i] ?? '') === i);
    };
    // Whatever this object leaves out is read from the page itself.
    const farEnd = Object.fromEntries(SIDES[side].farEnd.map((name) => [name, pageInfoOf(cache, first, name)]));
    return {
      __typename: cache.resolve(page, '__typename'),
      edges: listOf('edges'),
      nodes: listOf('nodes'),
      pageInfo: { __typename: 'PageInfo', ...farEnd },
    } as never;
  };
}
