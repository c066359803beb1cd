import type { Filter } from '../../filter/filter.js';
import { relatedTo } from '../../filter/related-rows.js';
import type { Association, Row, Table } from '../../model/types.js';
import { countRows, selectRows } from '../../read/rows.js';
import { dependentsOf, differsIn, isSet } from '../rows/foreign-keys.js';
import { denseOrderingsOf, lockOrder } from '../rows/handles.js';
import type { Writer } from '../writer.js';
import { ownerOfLink, positionOf } from './stored-order.js';

/** The dense lists that one mutation field may have left with a gap. They are closed up when it ends. */
export class Gaps {
  readonly #owners = new Map<Association, Row[]>();

  /** Each row holds the columns that the list's links refer to. */
  note(association: Association, owners: readonly Row[]): void {
    // A subset shares its positions with the whole collection.
    const whole = denseOrderingsOf(association.toLinks.target).find(({ toLinks }) => toLinks === association.toLinks)!;
    if (owners.length > 0) this.#owners.set(whole, [...(this.#owners.get(whole) ?? []), ...owners]);
  }

  take(): [Association, Row[]][] {
    const all = [...this.#owners];
    this.#owners.clear();
    return all;
  }
}

/** Locks the owners of the dense lists that the rows are in, where a change to such a list would lock the owner first. */
export async function lockListsFirst(writer: Writer, table: Table, where: Filter): Promise<void> {
  const viaLinks = dependentsOf(table).flatMap((toLinks) =>
    denseOrderingsOf(toLinks.target)
      .filter((list) => list.toLinks !== toLinks && lockOrder(list.owner, table) < 0)
      .map((list) => ({ list, links: relatedTo(toLinks.opposite, [where]) })),
  );
  const lists = [...denseOrderingsOf(table).map((list) => ({ list, links: where })), ...viaLinks];
  await countRows(
    writer,
    lists.map(({ list, links }) => ({ table: list.owner, where: relatedTo(list.toLinks, [links]), lock: 'update' })),
  );
}

/** Call this before the rows are deleted. It locks the owners of their lists, as every change to a list does. */
export async function noteLeaving(writer: Writer, table: Table, where: Filter): Promise<void> {
  for (const association of denseOrderingsOf(table)) {
    const { owner, toLinks } = association;
    const owners = await selectRows(writer, {
      table: owner,
      columns: toLinks.from,
      where: relatedTo(toLinks, [where]),
      lock: 'update',
    });
    writer.gaps.note(association, writer.handles.hold(owner, owners));
  }
}

/** Call this after an update, which may have taken rows out of their places. */
export function noteUpdated(writer: Writer, table: Table, updated: readonly { before: Row; after: Row }[]): void {
  for (const association of denseOrderingsOf(table)) {
    const holder = association.toLinks.opposite;
    const left = updated.filter(
      ({ before, after }) =>
        isSet(holder, before) &&
        (differsIn(holder, before, after) || positionOf(association, before) !== positionOf(association, after)),
    );
    const owners = left.map(({ before }) => ownerOfLink(association, before));
    writer.gaps.note(association, writer.handles.hold(association.owner, owners));
  }
}
