import type { Filter } from '../../../filter/filter.js';
import { relatedTo } from '../../../filter/related-rows.js';
import { denseOrderingsOf, orderingsOf, positionColumn } from '../../../model/handle-columns.js';
import type { Association, Row } from '../../../model/types.js';
import { selectRows } from '../../../read/rows.js';
import { type Change, type Draft, rowsOf, writesAny } from '../../rows/change.js';
import type { Concern } from '../../rows/concern.js';
import { changesParent, isSet, parentKey } from '../../rows/foreign-keys.js';
import { together } from '../../rows/together.js';
import { forUpkeep, type Writer } from '../../rows/writer.js';
import { appendPositions } from './append.js';
import { closeNotedGaps, noteGaps } from './dense.js';
import { extentOfLinks, positionOf } from './stored-order.js';

/** The ordered collections that some row of a change enters or leaves, or may. */
function orderingsTouched(change: Change): Association[] {
  const { kind, table, reason } = change;
  if (kind === 'delete' || reason === 'cascade' || reason === 'replace') return [];
  return orderingsOf(table).filter(({ toLinks }) => kind === 'insert' || writesAny(change, toLinks.to));
}

/** Locks the owners of the dense lists that rows are about to leave, as every change to a list does, and notes the gaps. */
async function noteLeaving(writer: Writer, association: Association, where: Filter): Promise<void> {
  const { owner, toLinks } = association;
  const query = { table: owner, columns: toLinks.from, where: relatedTo(toLinks, [where]), lock: 'update' as const };
  const [owners, { min }] = await together([
    selectRows(forUpkeep(writer, owner), query),
    extentOfLinks(writer, association, where),
  ]);
  noteGaps(writer, association, owners, min);
}

/** Rows that `values` takes to another list keep the order that they had. Any others come in the order given. */
function inArrivalOrder(association: Association, drafts: Draft[]): Draft[] {
  const isMovedByServer = ({ handle, suppliers }: Draft): boolean =>
    !!handle && association.toLinks.to.some(({ name }) => suppliers[name] === 'server');
  const placeOf = ({ handle }: Draft): number => positionOf(association, handle) ?? Number.MAX_VALUE;
  return drafts.every(isMovedByServer) ? drafts.toSorted((a, b) => placeOf(a) - placeOf(b)) : drafts;
}

/** Gives a row a position at the end of each ordered collection that it enters, and keeps dense lists free of gaps. */
export const positions: Concern = {
  reasons: {
    client: true,
    move: false,
    restore: false,
    shift: false,
    cascade: true,
    orphan: true,
    softDelete: false,
    replace: true,
    history: false,
  },

  before(writer, change) {
    if (change.kind === 'insert' || (change.kind === 'update' && !change.where)) return undefined;
    const left = denseOrderingsOf(change.table).filter(
      ({ toLinks }) =>
        change.kind === 'delete' ||
        (writesAny(change, toLinks.to) && !change.rows[0]?.follows?.includes(toLinks.opposite)),
    );
    return left.length > 0
      ? together(left.map((association) => noteLeaving(writer, association, rowsOf(change))))
      : undefined;
  },

  mustPrepare: (_, change) => orderingsTouched(change).length > 0,

  async prepare(writer, change) {
    for (const association of orderingsTouched(change)) {
      const { toLinks } = association;
      const { name } = positionColumn(association);
      const arriving = change.rows.filter(
        (draft) =>
          draft.values[name] === undefined && (change.kind === 'insert' || changesParent(toLinks.opposite, draft)),
      );
      await appendPositions(writer, association, inArrivalOrder(association, arriving));
    }
  },

  after(writer, { kind, table, reason, rows }) {
    for (const association of kind === 'update' ? denseOrderingsOf(table) : []) {
      const holder = association.toLinks.opposite;
      const owners: Row[] = [];
      let lowest = Infinity;
      for (const draft of rows) {
        const { before, handle } = draft;
        if (!before || !handle) continue;
        const [was, is] = [positionOf(association, before), positionOf(association, handle)];
        const isRehoused = changesParent(holder, draft);
        if (!isRehoused && was === is) continue;
        // A row that a cascade takes to another list arrives with the position that it had.
        const lists = [draft.follows?.includes(holder) ? handle : before, ...(reason === 'cascade' ? [handle] : [])];
        owners.push(...lists.filter((row) => isSet(holder, row)).map((row) => parentKey(holder, row)));
        lowest = Math.min(lowest, (isRehoused && reason !== 'cascade' ? was : undefined) ?? -Infinity);
      }
      noteGaps(writer, association, owners, lowest);
    }
  },

  atFieldEnd: closeNotedGaps,
};
