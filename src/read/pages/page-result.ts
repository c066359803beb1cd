import type { Column, Row } from '../../model/types.js';
import { decoderFor } from '../../sql/decoders.js';
import type { PageLayout } from '../../sql/statements/page.js';

/** The user's own Prisma Client has parsed the list already. Over no rows it is NULL. */
function unpacked(list: unknown): unknown[] {
  return (typeof list === 'string' ? JSON.parse(list) : (list ?? [])) as unknown[];
}

/** The result of a page statement, by column whether or not the database packed it so. */
export class PageResult {
  readonly length: number;
  readonly layout: PageLayout;
  readonly #lists: unknown[][];

  constructor(rows: unknown[][], layout: PageLayout) {
    const { packed } = (this.layout = layout);
    const [first = []] = rows;
    this.#lists = first.map((list, place) => (packed ? unpacked(list) : rows.map((row) => row[place])));
    this.length = this.#lists[0]?.length ?? 0;
  }

  /** Each selected column as it came, without the parents' ordinals. */
  get selected(): unknown[][] {
    const { columns, nodeColumns, order } = this.layout;
    return [...new Set([...columns, ...nodeColumns, ...order])].map((place) => this.#lists[place] ?? []);
  }

  /** The place of a row's parent in the batch. */
  parentOf(index: number): number {
    return Number(this.#lists[0]![index]) - 1;
  }

  countAt(index: number): number {
    return Number(this.#lists[this.layout.count!]![index]);
  }

  valuesAt(index: number, columns: readonly Column[], places: readonly number[]): unknown[] {
    return columns.map((column, i) => decoderFor(column)(this.#lists[places[i]!]![index]));
  }

  /** An object for each row. Filling one column at a time keeps each loop to one property. */
  rows(columns: readonly Column[], places: readonly number[]): Row[] {
    const rows = new Array<Row>(this.length);
    for (let i = 0; i < rows.length; i++) rows[i] = {};
    columns.forEach((column, c) => {
      const [{ name }, decode, list] = [column, decoderFor(column), this.#lists[places[c]!]!];
      for (let i = 0; i < rows.length; i++) rows[i]![name] = decode(list[i]);
    });
    return rows;
  }
}
