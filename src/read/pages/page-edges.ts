import { invariant } from '../../model/invariant.js';
import { type Edge, hasEdgeNames, LINK, type Page } from './page.js';
import type { PagePlan } from './page-plan.js';
import type { PageResult } from './page-result.js';

/** Makes the edge for a row of the result. */
function edgeMaker({ query }: PagePlan, result: PageResult): (index: number) => Edge {
  const { table, toMember } = query.collection;
  const links = result.rows(query.columns, result.layout.columns);
  if (!toMember) return (index) => ({ node: links[index] }) as Edge;
  const nodes = result.rows(query.nodeColumns, result.layout.nodeColumns);
  const namesClash = hasEdgeNames(table);
  return (index) => {
    const edge = (namesClash ? { [LINK]: links[index] } : links[index]) as Edge;
    edge.node = nodes[index]!;
    return edge;
  };
}

/** Makes the cursor for a row of the result, which is at `place` in its page. */
function cursorMaker(
  { query, cursors, isKeyed, offset }: PagePlan,
  result: PageResult,
): (index: number, place: number) => string {
  const columns = query.order.map(({ column }) => column).filter(({ readable }) => readable);
  const places = result.layout.order.filter((_, i) => query.order[i]?.column.readable);
  return (index, place) => {
    invariant(cursors, 'A page that shows cursors was planned without them.');
    return cursors.encode(isKeyed ? result.valuesAt(index, columns, places) : [offset + place]);
  };
}

function emptyPage({ offset, isReversed, after, before }: PagePlan): Page {
  const skipsRows = offset > 0 || (isReversed ? before : after) !== undefined;
  return { edges: [], hasNextPage: isReversed && skipsRows, hasPreviousPage: !isReversed && skipsRows };
}

/** Sorts a statement's rows into the page of each parent, or with no parents into one page. */
export function pagesOf(plan: PagePlan, result: PageResult, parents?: readonly unknown[]): Page[] {
  const { size, needs, isReversed, query } = plan;
  const [edgeAt, cursorAt] = [edgeMaker(plan, result), cursorMaker(plan, result)];
  const [firstCursor, lastCursor, hasMore] = isReversed
    ? (['endCursor', 'startCursor', 'hasPreviousPage'] as const)
    : (['startCursor', 'endCursor', 'hasNextPage'] as const);
  const pages = (parents ?? [[]]).map(() => emptyPage(plan));
  const pageAt = (index: number): Page | undefined =>
    index < result.length ? pages[parents ? result.parentOf(index) : 0] : undefined;

  for (let index = 0, page = pageAt(0); page; page = pageAt(++index)) {
    const place = page.edges.length;
    if (place === 0 && query.counted) page.count = result.countAt(index);
    if (place === size) {
      page[hasMore] = true;
      continue;
    }
    const edge = edgeAt(index);
    if (needs.cursors) edge.cursor = cursorAt(index, place);
    page.edges.push(edge);
    if (!needs.pageInfo) continue;
    if (place === 0) page[firstCursor] = edge.cursor ?? cursorAt(index, place);
    if (place === size - 1 || pageAt(index + 1) !== page) page[lastCursor] = edge.cursor ?? cursorAt(index, place);
  }
  if (isReversed) for (const page of pages) page.edges.reverse();
  return pages;
}
