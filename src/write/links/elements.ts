import { ALL_ROWS, allOf, equals, type Filter } from '../../filter/filter.js';
import { matching } from '../../filter/related-rows.js';
import { ApiError, badInput } from '../../model/errors.js';
import type { Association, Column, Row } from '../../model/types.js';
import { selectRows } from '../../read/rows.js';
import { fingerprint, sameValue } from '../../sql/codec.js';
import { authorize } from '../authorize.js';
import { trackTouch } from '../journal/tracking.js';
import { type Move, rearrange } from '../order/dense.js';
import { denseSlot, linkAt, positionAt, positionsInOrder } from '../order/positions.js';
import { positionOf, positionValue } from '../order/stored-order.js';
import { pointAt } from '../rows/foreign-keys.js';
import { handleColumns } from '../rows/handles.js';
import { insertLinks, newLinks } from '../rows/new-rows.js';
import { updateRows } from '../rows/row-changes.js';
import type { Writer } from '../writer.js';
import { deleteLinks, refuseUnseen, saveLinks } from './join-rows.js';
import { visibleLinks } from './link-kinds.js';

/** Rows that agree with the values. Unlike a key, a null matches a null. */
function elementLike(values: Row, columns: readonly Column[]): Filter {
  return allOf(...columns.map((column) => values[column.name] !== undefined && equals(column, values[column.name])));
}

/** One owner's `@gql.values` or `@gql.map` collection. The owner is locked. An element is its columns' values. */
export class ElementRows {
  readonly #writer: Writer;
  readonly #association: Association;
  readonly #owner: Row;
  readonly #columns: Column[];
  #touched?: Promise<void>;

  constructor(writer: Writer, association: Association, owner: Row) {
    this.#writer = writer;
    this.#association = association;
    this.#owner = owner;
    this.#columns = association.elements!.fields.map(([, column]) => column);
  }

  /** Gives whether a row was made. In a map, a key that is there takes the new value. */
  async add(element: Row, index?: number): Promise<boolean> {
    const association = this.#association;
    const [existing] = association.elements!.distinct ? await this.#load(this.#like(element)) : [];
    if (existing) await this.#rewrite([[existing, element]]);
    else {
      const position = index === undefined ? undefined : await this.#positionAt(index);
      await this.#insert([{ ...element, ...(position !== undefined && positionValue(association, position)) }]);
    }
    return !existing;
  }

  /** Removes every element that is equal to this one. */
  remove(element: Row): Promise<number> {
    return this.#delete(this.#like(element));
  }

  async removeAt(index: number): Promise<number> {
    const row = await linkAt(this.#writer, this.#association, this.#owner, index);
    return row ? this.#delete(matching(this.#association.target.identity, [row])) : 0;
  }

  async replaceAt(index: number, element: Row): Promise<void> {
    const { owner, names, target } = this.#association;
    const key = await linkAt(this.#writer, this.#association, this.#owner, index);
    if (!key) throw new ApiError('NOT_FOUND', `${owner.names.type}.${names.field} has no element at index ${index}.`);
    await updateRows(this.#writer, target, [{ key, values: element }]);
    await this.#touch();
  }

  /** Makes the collection this list, touching only the rows that differ. */
  async set(elements: readonly Row[]): Promise<{ added: number; updated: number; removed: number }> {
    const association = this.#association;
    const { key, distinct } = association.elements!;
    if (distinct && new Set(elements.map((element) => fingerprint(key, element))).size < elements.length) {
      throw badInput(
        `${association.names.members} lists the same ${association.elements!.form === 'entry' ? 'key' : 'element'} twice. List each once.`,
      );
    }
    const place = (row: Row): number => (association.position && positionOf(association, row)) ?? Number.MAX_VALUE;
    const unused = new Map<unknown, Row[]>();
    for (const row of (await this.#load(ALL_ROWS)).sort((a, b) => place(b) - place(a))) {
      const id = fingerprint(key, row);
      if (!unused.has(id)) unused.set(id, []);
      unused.get(id)!.push(row);
    }
    const kept = elements.map((element) => unused.get(fingerprint(key, element))?.pop());
    const leaving = [...unused.values()].flat();
    if (leaving.length > 0) await this.#delete(matching(association.target.identity, leaving));

    const positions = association.position && (await positionsInOrder(this.#writer, association, this.#owner, kept));
    const wanted = elements.map((element, i) => ({
      ...element,
      ...(positions && positionValue(association, positions[i]!)),
    }));
    const moves = kept.flatMap((key, i) =>
      key && association.denseFrom !== undefined && positionOf(association, key) !== positions![i]
        ? { key, to: positions![i]! }
        : [],
    );
    if (moves.length > 0) await this.#move(moves);
    const updated =
      moves.length + (await this.#rewrite(wanted.flatMap((values, i) => (kept[i] ? [[kept[i], values]] : []))));
    const fresh = wanted.filter((_, i) => !kept[i]);
    await this.#insert(fresh);
    return { added: fresh.length, updated, removed: leaving.length };
  }

  #positionAt(index: number): Promise<number | undefined> {
    return this.#association.denseFrom === undefined
      ? positionAt(this.#writer, this.#association, this.#owner, { index })
      : denseSlot(this.#writer, this.#association, this.#owner, () => Promise.resolve({ index }));
  }

  #like(element: Row): Filter {
    return elementLike(element, this.#association.elements!.key);
  }

  #load(where: Filter): Promise<Row[]> {
    const table = this.#association.target;
    const columns = [...new Set([...handleColumns(table), ...this.#columns])];
    return selectRows(this.#writer, { table, columns, where: this.#own(where), lock: 'update' });
  }

  #own(where: Filter): Filter {
    return allOf(visibleLinks(this.#writer, this.#association, this.#owner), where);
  }

  async #delete(where: Filter): Promise<number> {
    const count = await deleteLinks(this.#writer, this.#association.target, this.#own(where));
    if (count > 0) await this.#touch();
    return count;
  }

  async #move(moves: readonly Move[]): Promise<void> {
    const { target } = this.#association;
    const keys = moves.map(({ key }) => key);
    await authorize(this.#writer, target, 'update', matching(target.identity, keys));
    await rearrange(this.#writer, this.#association, this.#owner, moves);
    await this.#touch();
  }

  #touch(): Promise<void> {
    return (this.#touched ??= trackTouch(this.#writer, this.#association.owner, this.#owner));
  }

  async #insert(elements: readonly Row[]): Promise<void> {
    if (elements.length === 0) return;
    await this.#touch();
    const { toLinks, target } = this.#association;
    const links = elements.map((element) => pointAt(toLinks.opposite, this.#owner, { ...element }));
    const { key, distinct } = this.#association.elements!;
    if (!distinct) {
      return insertLinks(this.#writer, target, await newLinks(this.#writer, target, links, [toLinks.opposite]));
    }
    const columns = [...toLinks.to, ...key];
    await refuseUnseen(this.#writer, target, matching(columns, links), this.#writer.guard(target, toLinks, true));
    await saveLinks(this.#writer, target, columns, links, [toLinks.opposite]);
  }

  /** Writes what differs, apart from the key, which the database may hold equal in another letter case. */
  async #rewrite(pairs: readonly [stored: Row, wanted: Row][]): Promise<number> {
    const { target, position, elements } = this.#association;
    const columns = [
      ...this.#columns.filter((column) => !elements!.key.includes(column)),
      ...(position ? [position] : []),
    ];
    const updates = pairs.flatMap(([key, wanted]) => {
      const differing = columns.filter(
        (column) => wanted[column.name] !== undefined && !sameValue(column, wanted[column.name], key[column.name]),
      );
      return differing.length > 0
        ? [{ key, values: Object.fromEntries(differing.map(({ name }) => [name, wanted[name]])) }]
        : [];
    });
    await updateRows(this.#writer, target, updates);
    if (updates.length > 0) await this.#touch();
    return updates.length;
  }
}
