import type { Column, Row, Table } from '../../model/types.js';
import { fingerprint } from '../../sql/codec.js';

/** The handles that one mutation field has read. When a key changes, they change with it as their rows do. */
export class HeldHandles {
  readonly #rows = new Map<Table, Set<Row>>();
  readonly #awaited = new Set<Row>();

  /** Goes up whenever handles get new keys. */
  keyChanges = 0;

  /** Holds a handle that has only its key so far. It gets its other columns when its lock comes back. */
  holdAwaited(table: Table, key: Row, locked: Promise<Row>): Promise<void> {
    this.#awaited.add(this.hold(table, [key] as const)[0]);
    return locked.then((row) => void this.#awaited.delete(Object.assign(key, row)));
  }

  isAwaited(handle: Row): boolean {
    return this.#awaited.has(handle);
  }

  hold<Rows extends readonly Row[]>(table: Table, rows: Rows): Rows {
    const held = this.#rows.get(table) ?? new Set();
    this.#rows.set(table, held);
    for (const row of rows) held.add(row);
    return rows;
  }

  of(table: Table): Iterable<Row> {
    return this.#rows.get(table) ?? [];
  }

  /** Follows some rows' new keys into the other handles of those rows, and into the handles of what points at them. */
  follow(table: Table, changes: readonly { before: Row; after: Row }[]): void {
    this.keyChanges++;
    const keys = [
      ...new Set([table.identity, ...table.relations.flatMap(({ holdsKey, from }) => (holdsKey ? [] : [from]))]),
    ];
    for (const columns of keys) this.#replace(table, columns, changes);
    this.#followDependents(table, changes, false, []);
  }

  /** With `partial`, a change stands for every row that has its values, and lacks their other columns. */
  #followDependents(
    table: Table,
    changes: readonly { before: Row; after: Row }[],
    partial: boolean,
    above: readonly object[],
  ): void {
    const known = Object.keys(changes[0]?.before ?? {});
    for (const relation of table.relations) {
      const { holdsKey, tag, onUpdate, from, to, target } = relation;
      if (holdsKey || tag || onUpdate !== 'Cascade' || above.includes(relation)) continue;
      const shared = from.filter(({ name }) => known.includes(name));
      if (shared.length !== from.length && !(partial && shared.length === known.length)) continue;
      const copies = shared.map((column) => to[from.indexOf(column)]!);
      const copy = (row: Row): Row => Object.fromEntries(shared.map(({ name }, i) => [copies[i]!.name, row[name]]));
      const carried = changes
        .filter(({ before, after }) => fingerprint(shared, before) !== fingerprint(shared, after))
        .map(({ before, after }) => ({ before: copy(before), after: copy(after) }));
      if (carried.length === 0) continue;
      this.#replace(target, copies, carried);
      this.#followDependents(target, carried, true, [...above, relation]);
    }
  }

  #replace(table: Table, columns: readonly Column[], changes: readonly { before: Row; after: Row }[]): void {
    const isComplete = (row: Row): boolean => columns.every(({ name }) => (row[name] ?? null) !== null);
    const moved = changes.filter(
      ({ before, after }) => isComplete(before) && fingerprint(columns, before) !== fingerprint(columns, after),
    );
    const byOldKey = new Map(moved.map(({ before, after }) => [fingerprint(columns, before), after]));
    for (const handle of byOldKey.size > 0 ? (this.#rows.get(table) ?? []) : []) {
      const after = isComplete(handle) && byOldKey.get(fingerprint(columns, handle));
      if (after) for (const { name } of columns) handle[name] = after[name];
    }
  }
}
