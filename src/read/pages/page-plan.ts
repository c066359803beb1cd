import { badInput } from '../../model/errors.js';
import type { Column, OrderTerm, SearchText } from '../../model/types.js';
import type { Collection } from '../../sql/collection.js';
import type { PageQuery } from '../../sql/statements/page.js';
import { Cursors } from './cursor.js';
import { totalOrder } from './order.js';

/** What the client's selection needs of each row. */
export interface PageNeeds {
  linkColumns: readonly Column[];
  nodeColumns: readonly Column[];
  cursors: boolean;
  /** Whether to read one row more, to know if another page follows. */
  pageInfo: boolean;
}

export interface PageRequest {
  collection: Collection;
  order: readonly OrderTerm[];
  /** What the collection's filter searches for. A cursor fits no other search. */
  search?: SearchText;
  size: number;
  backward?: boolean;
  /** Set on the first page of a walk whose count is wanted too. */
  counted?: boolean;
  skip?: number;
  after?: string;
  before?: string;
}

/** The rows of the order that a page is made of. */
interface Window {
  size: number;
  offset: number;
  /** Whether the rows are read from the far end, and so arrive in reverse. */
  isReversed: boolean;
}

/** How to read a page, which is the same for each parent. */
export interface PagePlan extends Window {
  query: PageQuery;
  needs: PageNeeds;
  /** Whether cursors hold the rows' sort values, and not their places. */
  isKeyed: boolean;
  /** Set if any cursor is read or made. */
  cursors?: Cursors;
  after?: unknown[];
  before?: unknown[];
}

export function planPage(request: PageRequest, needs: PageNeeds): PagePlan {
  const { collection, backward = false } = request;
  const order = totalOrder(collection, request.order);
  const makesCursors = needs.cursors || needs.pageInfo;
  const cursors =
    makesCursors || request.after || request.before ? new Cursors(collection.table, order, request.search) : undefined;
  const after = request.after ? cursors?.decode(request.after, 'after') : undefined;
  const before = request.before ? cursors?.decode(request.before, 'before') : undefined;
  const window = order.keyed
    ? { size: request.size, offset: request.skip ?? 0, isReversed: backward }
    : offsetWindow(request, after, before);
  const query: PageQuery = {
    collection,
    columns: collection.toMember ? needs.linkColumns : needs.nodeColumns,
    nodeColumns: collection.toMember ? needs.nodeColumns : [],
    order: order.terms,
    ...(order.keyed && { cursors: makesCursors, backward }),
    limit: window.size + (needs.pageInfo ? 1 : 0),
    offset: window.offset,
    counted: request.counted,
  };
  return { ...window, query, needs, isKeyed: order.keyed, cursors, after, before };
}

/** Rows with no readable key are paged by their place in the order. */
function offsetWindow({ size, skip = 0, backward }: PageRequest, after?: unknown[], before?: unknown[]): Window {
  const start = after ? (after[0] as number) + 1 : 0;
  const end = before ? (before[0] as number) : Infinity;
  if (backward && !before) {
    throw badInput('This collection has no key, so last needs before. Use first with the opposite orderBy.');
  }
  const offset = backward ? Math.max(start, end - skip - size) : start + skip;
  return { size: Math.max(0, Math.min(size, (backward ? end - skip : end) - offset)), offset, isReversed: false };
}
