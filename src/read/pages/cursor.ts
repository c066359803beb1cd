import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { allOf, hasOne } from '../../filter/filter.js';
import { withValues } from '../../filter/related-rows.js';
import { ApiError, badInput } from '../../model/errors.js';
import type { Column, SearchText, Table } from '../../model/types.js';
import type { PageQuery } from '../../sql/statements/page.js';
import type { Source } from '../rows.js';
import { encodeToken, isUnusual, parseValues, splitToken } from '../token.js';
import { termId, type TotalOrder } from './order.js';
import { sendPage } from './send-page.js';

const OFFSET = { kind: 'Int' } as Column;

/** A short name for each table and order. Hashing one costs as much as to build a page's statement. */
const labels = new LRUCache<string, string>({
  max: 1000,
  maxSize: 1_000_000,
  sizeCalculation: (_, order) => order.length,
  memoMethod: (order) => createHash('sha1').update(order).digest('base64url').slice(0, 6),
});

/** The cursors of one order. A cursor holds those of its row's sort values that clients may read. */
export class Cursors {
  readonly #label: string;
  readonly #columns: readonly Column[];

  constructor(table: Table, { terms, keyed }: TotalOrder, search?: SearchText) {
    const order = terms
      .map((term) => (term.descending ? '-' : '+') + (term.nullsLow ? '!' : '') + termId(term))
      .join('');
    this.#label = labels.memo(table.name + order + (search ? JSON.stringify(search) : ''));
    this.#columns = keyed ? terms.map(({ column }) => column).filter(({ readable }) => readable) : [OFFSET];
  }

  encode(values: readonly unknown[]): string {
    return encodeToken(this.#label, this.#columns, values);
  }

  decode(cursor: string, argument: string): unknown[] {
    const token = splitToken(cursor);
    if (token && token.label !== this.#label) {
      throw badInput(
        `The cursor in ${argument} comes from another collection, order or search. Use the arguments that gave it, or start from the first page.`,
      );
    }
    const values = token && parseValues(this.#columns, token.texts, () => true);
    if (!values || (this.#columns[0] === OFFSET && !(typeof values[0] === 'number' && values[0] >= 0))) {
      throw badInput(`${argument} is not a cursor from this API. Pass the cursor of an edge as it is.`);
    }
    return values;
  }
}

/** All the sort values of a cursor's row. A hidden position is not in the cursor, so it is read from the row. */
export async function sortValuesAt(
  source: Source,
  { collection: { table, toLinks, toMember }, order }: PageQuery,
  shown: readonly unknown[] | undefined,
  parents: unknown[][] | undefined,
): Promise<readonly unknown[] | undefined> {
  if (!shown || shown.length === order.length) return shown;
  const terms = order
    .filter(({ column }) => column.readable)
    .map(({ path, column }, i) =>
      path.reduceRight((where, relation) => hasOne(relation, where), withValues([column], [shown[i]])),
    );
  const collection = { table, toLinks, toMember, where: allOf(...terms), includeDeleted: true };
  const query = { collection, order, columns: [], nodeColumns: [], cursors: true, limit: 1 };
  const result = await sendPage(source, source.session, query, parents);
  if (result.length === 0) throw badInput('The row that the cursor points at is gone. Start from the first page.');
  return result.valuesAt(
    0,
    order.map(({ column }) => column),
    result.layout.order,
  );
}

/** A cursor may hold a value such as `infinity` or a zero date, and only the database can tell if it knows that one. */
export function rethrowForCursor(
  error: unknown,
  { order }: PageQuery,
  cursors: readonly (readonly unknown[] | undefined)[],
): never {
  const columns = order.map(({ column }) => column).filter(({ readable }) => readable);
  const isRefusal = error instanceof ApiError && error.extensions.code === 'INTERNAL_SERVER_ERROR';
  const isDoubtful = (values: readonly unknown[] = []): boolean =>
    columns.some((column, i) => (values[i] ?? null) !== null && isUnusual(column, values[i]));
  throw isRefusal && cursors.some(isDoubtful)
    ? badInput('The cursor is not from this API. Pass the cursor of an edge as it is.')
    : error;
}
