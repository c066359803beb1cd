import { createHash } from 'node:crypto';
import { badInput } from '../model/errors.js';
import type { Column, Table } from '../model/types.js';
import { termId, type TotalOrder } from './order.js';
import { encodeToken, parseValues, splitToken } from './token.js';

const OFFSET = { kind: 'Int' } as Column;

/** The cursors of one order. A cursor holds its row's sort values, so it outlives the row. */
export class Cursors {
  readonly #label: string;
  readonly #columns: readonly Column[];

  constructor(table: Table, { terms, keyed }: TotalOrder) {
    const order = terms.map((term) => (term.descending ? '-' : '+') + termId(term)).join('');
    this.#label = createHash('sha1')
      .update(table.name + order)
      .digest('base64url')
      .slice(0, 6);
    this.#columns = keyed ? terms.map(({ column }) => column) : [OFFSET];
  }

  encode(values: readonly unknown[]): string {
    return encodeToken(this.#label, this.#columns, values);
  }

  decode(cursor: string, argument: string): unknown[] {
    const token = splitToken(cursor);
    if (token && token.label !== this.#label) {
      throw badInput(
        `The cursor in ${argument} comes from another collection or order. Use the orderBy that gave it, or start from the first page.`,
      );
    }
    const values = token && parseValues(this.#columns, token.texts);
    if (!values || (this.#columns[0] === OFFSET && !(typeof values[0] === 'number' && values[0] >= 0))) {
      throw badInput(`${argument} is not a cursor from this API. Pass the cursor of an edge as it is.`);
    }
    return values;
  }
}
