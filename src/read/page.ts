import type { Row } from '../model/types.js';

export interface PageInfo {
  hasNextPage: boolean;
  hasPreviousPage: boolean;
  startCursor: string | null;
  endCursor: string | null;
}

/** Makes a cursor from a result row and its place in the page. */
export type CursorMaker = (wire: readonly unknown[], index: number) => string;

export class Edge {
  /** The link row. Without a link table, the node. */
  readonly link: Row;
  readonly node: Row;
  readonly #wire: readonly unknown[];
  readonly #index: number;
  readonly #makeCursor: CursorMaker;

  constructor(link: Row, node: Row, wire: readonly unknown[], index: number, makeCursor: CursorMaker) {
    this.link = link;
    this.node = node;
    this.#wire = wire;
    this.#index = index;
    this.#makeCursor = makeCursor;
  }

  get cursor(): string {
    return this.#makeCursor(this.#wire, this.#index);
  }
}

export interface Page {
  edges: Edge[];
  hasNextPage: boolean;
  hasPreviousPage: boolean;
}

export const EMPTY_PAGE: Page = { edges: [], hasNextPage: false, hasPreviousPage: false };

export function pageInfoOf({ edges, hasNextPage, hasPreviousPage }: Page): PageInfo {
  return {
    hasNextPage,
    hasPreviousPage,
    startCursor: edges[0]?.cursor ?? null,
    endCursor: edges.at(-1)?.cursor ?? null,
  };
}
