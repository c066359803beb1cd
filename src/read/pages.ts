import { badInput } from '../model/errors.js';
import type { Column, OrderTerm, Row } from '../model/types.js';
import { decoderFor } from '../sql/codec.js';
import type { Collection } from '../sql/from.js';
import { pageStatement, type PageQuery } from '../sql/page.js';
import { Cursors } from './cursor.js';
import { totalOrder } from './order.js';
import { Edge, type CursorMaker, type Page } from './page.js';
import { parentLoader, rowDecoder, type Reader } from './reader.js';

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
  size: number;
  backward?: boolean;
  skip?: number;
  after?: string;
  before?: string;
}

/** Reads the page of each parent, or with no parents the one page of a whole table. */
export type PageReader = (parents?: unknown[][]) => Promise<Page[]>;

export function pageReader(reader: Reader, request: PageRequest, needs: PageNeeds): PageReader {
  const { collection, backward = false } = request;
  const order = totalOrder(collection, request.order);
  const cursors =
    needs.cursors || request.after || request.before ? new Cursors(collection.table, order) : undefined;
  const after = request.after ? cursors!.decode(request.after, 'after') : undefined;
  const before = request.before ? cursors!.decode(request.before, 'before') : undefined;
  const { size, offset, flip } = order.keyed
    ? { size: request.size, offset: request.skip ?? 0, flip: backward }
    : offsetWindow(request, after, before);
  const { far } = collection;
  const query: PageQuery = {
    collection,
    columns: far ? needs.linkColumns : needs.nodeColumns,
    nodeColumns: far ? needs.nodeColumns : [],
    order: order.terms,
    ...(order.keyed && { cursors: needs.cursors, backward, after, before }),
    limit: size + (needs.pageInfo ? 1 : 0),
    offset,
  };
  const cameFrom = offset > 0 || (flip ? before : after) !== undefined;
  // Enough to know that the budget is spent, even if half of the rows are only there to show a next page.
  const most = reader.budget.limit * (needs.pageInfo ? 2 : 1) + 1;

  return async (parents) => {
    const statement = pageStatement(reader, query, parents, most);
    const { layout } = statement;
    const rows = await reader.session.query(statement);
    if (rows.length >= most) reader.budget.spend(rows.length);
    const decodeLink = rowDecoder(query.columns, layout.columns);
    const decodeNode = far && rowDecoder(query.nodeColumns, layout.nodeColumns);
    const makeCursor: CursorMaker = order.keyed
      ? (wire) =>
          cursors!.encode(order.terms.map(({ column }, i) => decoderFor(column)(wire[layout.order[i]!])))
      : (_, index) => cursors!.encode([offset + index]);

    const pages = (parents ?? [[]]).map((): Page => ({
      edges: [],
      hasNextPage: flip && cameFrom,
      hasPreviousPage: !flip && cameFrom,
    }));
    for (const wire of rows) {
      const page = pages[parents ? Number(wire[0]) - 1 : 0]!;
      if (page.edges.length === size) page[flip ? 'hasPreviousPage' : 'hasNextPage'] = true;
      else {
        const link = decodeLink(wire);
        page.edges.push(
          new Edge(link, decodeNode ? decodeNode(wire) : link, wire, page.edges.length, makeCursor),
        );
      }
    }
    if (flip) for (const page of pages) page.edges.reverse();
    return pages;
  };
}

/** Rows with no readable key are paged by their place in the order. */
function offsetWindow(
  { size, skip = 0, backward }: PageRequest,
  after?: unknown[],
  before?: unknown[],
): { size: number; offset: number; flip: false } {
  const start = after ? (after[0] as number) + 1 : 0;
  const end = before ? (before[0] as number) : Infinity;
  if (backward && !before)
    throw badInput('This collection has no key, so last needs before. Use first with the opposite orderBy.');
  const offset = backward ? Math.max(start, end - skip - size) : start + skip;
  return { size: Math.max(0, Math.min(size, (backward ? end - skip : end) - offset)), offset, flip: false };
}

/** Batches the pages of one collection, with one set of arguments. */
export function pageLoader(
  reader: Reader,
  request: PageRequest,
  needs: PageNeeds,
): (parent: Row) => Promise<Page> {
  const { budget } = reader;
  const read = pageReader(reader, request, needs);
  const spend = (pages: readonly Page[]): void =>
    budget.spend(pages.reduce((sum, page) => sum + page.edges.length, 0));
  const { rows } = request.collection;
  if (!rows) return () => budget.run(request.size, read).then((pages) => (spend(pages), pages[0]!));
  const loader = parentLoader(
    rows.from,
    (parents) => budget.run(parents.length * request.size, () => read(parents)),
    spend,
  );
  return (parent) => loader.load(parent);
}
