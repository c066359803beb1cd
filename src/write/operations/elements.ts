import { ALL_ROWS, allOf, equals, type Filter, NO_ROWS } from '../../filter/filter.js';
import { liveRows } from '../../filter/live-rows.js';
import { holdingExactly, matching } from '../../filter/related-rows.js';
import { ApiError, badInput } from '../../model/errors.js';
import { handleColumns } from '../../model/handle-columns.js';
import { assumed } from '../../model/invariant.js';
import { append } from '../../model/lists.js';
import type { Association, Column, Elements, Row } from '../../model/types.js';
import { selectRows } from '../../read/rows.js';
import { fingerprint } from '../../sql/codec.js';
import { comparePositions } from '../concerns/positions/stored-order.js';
import { deleteWhere, type Draft, draftOf, updateOf } from '../rows/change.js';
import { pointAt } from '../rows/foreign-keys.js';
import { readLocking } from '../rows/locks.js';
import { refuseUnseen } from '../rows/rules.js';
import { holdsAlready } from '../rows/shown-columns.js';
import type { Writer } from '../rows/writer.js';
import { visibleLinks } from './links.js';
import { denseSlot, linkAt, placeDraft, positionAt, positionsInOrder } from './places.js';
import { reorder } from './reorder.js';

/** Rows that agree with the values. Unlike a key, a null matches a null. */
function elementLike(values: Row, columns: readonly Column[]): Filter {
  return allOf(...columns.map((column) => values[column.name] !== undefined && equals(column, values[column.name])));
}

/** One owner's `@gql.values` or `@gql.map` collection. The owner is locked. An element is its columns' values. */
export class ElementRows {
  readonly #writer: Writer;
  readonly #association: Association;
  readonly #owner: Row;
  readonly #elements: Elements;
  readonly #columns: Column[];

  constructor(writer: Writer, association: Association, owner: Row) {
    this.#writer = writer;
    this.#association = association;
    this.#owner = owner;
    this.#elements = assumed(association.elements, 'Only a list of values or a map has elements.');
    this.#columns = this.#elements.fields.map(([, column]) => column);
  }

  /** Gives whether a row was made. In a map, a key that is there takes the new value. */
  async add(element: Row, index?: number): Promise<boolean> {
    const [existing] = this.#elements.distinct ? await this.#load(this.#like(element)) : [];
    if (existing) await this.#rewrite([[existing, element]]);
    else {
      const position = index === undefined ? undefined : await this.#positionAt(index);
      await this.#insert([placeDraft(this.#association, this.#draftOf(element), position, true)]);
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
    await this.#writer.apply(updateOf(target, 'client', [key], element));
  }

  /** Makes the collection this list, touching only the rows that differ. */
  async set(elements: readonly Row[]): Promise<{ added: number; updated: number; removed: number }> {
    const association = this.#association;
    const { key, distinct } = this.#elements;
    if (distinct && new Set(elements.map((element) => fingerprint(key, element))).size < elements.length) {
      throw badInput(
        `${association.names.members} lists the same ${this.#elements.form === 'entry' ? 'key' : 'element'} twice. List each once.`,
      );
    }
    const unused = new Map<unknown, Row[]>();
    for (const row of (await this.#load(ALL_ROWS)).sort((a, b) => comparePositions(association, b, a))) {
      const id = fingerprint(key, row);
      if (!unused.has(id)) unused.set(id, []);
      unused.get(id)!.push(row);
    }
    const kept = elements.map((element) => unused.get(fingerprint(key, element))?.pop());
    const removed = await this.#deleteAllBut(
      [...unused.values()].flat(),
      kept.filter((row) => row !== undefined),
    );

    const positions = association.position && (await positionsInOrder(this.#writer, association, this.#owner, kept));
    const moved = positions
      ? await reorder(this.#writer, association, this.#owner, kept, positions)
      : new Set<number>();
    const pairs = elements.flatMap((element, i): [Row, Row][] => (kept[i] ? [[kept[i], element]] : []));
    const rewritten = await this.#rewrite(pairs);
    const lastOld = kept.findLastIndex(Boolean);
    const fresh = elements.flatMap((element, i) =>
      kept[i] ? [] : placeDraft(association, this.#draftOf(element), positions?.[i], i < lastOld),
    );
    await this.#insert(fresh);
    const updated = kept.filter((row, i) => row && (moved.has(i) || rewritten.has(row))).length;
    return { added: fresh.length, updated, removed };
  }

  #positionAt(index: number): Promise<number | undefined> {
    return this.#association.denseFrom === undefined
      ? positionAt(this.#writer, this.#association, this.#owner, { index })
      : denseSlot(this.#writer, this.#association, this.#owner, () => Promise.resolve({ index }));
  }

  #like(element: Row): Filter {
    return elementLike(element, this.#elements.key);
  }

  #load(where: Filter): Promise<Row[]> {
    const table = this.#association.target;
    const columns = [...new Set([...handleColumns(table), ...this.#columns])];
    return readLocking(selectRows, this.#writer, { table, columns, where: this.#own(where), lock: 'update' });
  }

  #own(where: Filter): Filter {
    return allOf(visibleLinks(this.#writer, this.#association, this.#owner), where);
  }

  #delete(where: Filter, atMost?: number): Promise<number> {
    return this.#writer.apply({ ...deleteWhere(this.#association.target, 'client', this.#own(where)), atMost });
  }

  /**
   * Deletes the rows that leave, and none that stays. A bag holds repeats, and so may a table that lacks the key which
   * its schema declares, so a row is picked by all that is known of it. Of rows that are alike, only some go.
   */
  async #deleteAllBut(leaving: readonly Row[], staying: readonly Row[]): Promise<number> {
    const { target: table } = this.#association;
    const keptKeys = new Set(staying.map((row) => fingerprint(table.identity, row)));
    const isRepeat = (row: Row): boolean => keptKeys.has(fingerprint(table.identity, row));
    const single = leaving.filter((row) => !isRepeat(row));
    if (single.length > 0) await this.#delete(holdingExactly(table.identity, single));
    // Marks and cascades go by the key, so they would reach the row that stays.
    if (table.softDelete || table.relations.some(({ holdsKey }) => !holdsKey)) return single.length;

    const columns = [...new Set([...table.identity, ...this.#columns.filter(({ kind }) => kind !== 'Json')])];
    const repeats = new Map<unknown, Row[]>();
    for (const row of leaving.filter(isRepeat)) append(repeats, fingerprint(columns, row), row);
    for (const rows of repeats.values()) await this.#delete(holdingExactly(columns, rows.slice(0, 1)), rows.length);
    return leaving.length;
  }

  #draftOf(element: Row): Draft {
    const toOwner = this.#association.toLinks.opposite;
    return draftOf(pointAt(toOwner, this.#owner, { ...element }), undefined, [toOwner]);
  }

  async #insert(rows: Draft[]): Promise<void> {
    const { toLinks, target: table } = this.#association;
    const key = this.#elements.distinct ? [...toLinks.to, ...this.#elements.key] : undefined;
    const same = key
      ? matching(
          key,
          rows.map(({ values }) => values),
        )
      : NO_ROWS;
    await refuseUnseen(this.#writer, table, allOf(same, liveRows(table)), this.#writer.guard(table, toLinks, true));
    await this.#writer.apply({
      kind: 'insert',
      table,
      reason: 'client',
      rows,
      link: { ends: [toLinks.opposite], key },
    });
  }

  /** Writes what differs, apart from the key, which the database may hold equal in another letter case. Gives those rows. */
  async #rewrite(pairs: readonly [stored: Row, wanted: Row][]): Promise<Set<Row | undefined>> {
    const { target: table } = this.#association;
    const columns = this.#columns.filter((column) => !this.#elements.key.includes(column));
    const rows = pairs.flatMap(([stored, wanted]) => {
      const differing = columns.filter(
        (column) => wanted[column.name] !== undefined && !holdsAlready(stored, column, wanted[column.name]),
      );
      return differing.length > 0
        ? draftOf(Object.fromEntries(differing.map(({ name }) => [name, wanted[name]])), stored)
        : [];
    });
    await this.#writer.apply({ kind: 'update', table, reason: 'client', rows });
    return new Set(rows.map(({ handle }) => handle));
  }
}
