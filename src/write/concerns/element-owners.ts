import { anyOf } from '../../filter/filter.js';
import { matching, relatedTo } from '../../filter/related-rows.js';
import type { Row, Table } from '../../model/types.js';
import { selectRows } from '../../read/rows.js';
import { fingerprint } from '../../sql/codec.js';
import { type Change, plannedRow, rowsOf } from '../rows/change.js';
import type { Concern } from '../rows/concern.js';
import { isSet, parentsOf } from '../rows/foreign-keys.js';
import { together } from '../rows/together.js';

/** The owners that subscribers have been told of, and those that each change in progress is about. */
class Owners {
  readonly told = new Map<Table, Set<unknown>>();
  readonly reading = new Map<Change, Promise<[Table, Row[]][]>>();
}

/** To its subscribers, a row's `@gql.values` and `@gql.map` collections are part of the row. They hear once that it changed. */
export const elementOwners: Concern = {
  reasons: {
    client: true,
    move: true,
    restore: false,
    shift: false,
    cascade: false,
    orphan: false,
    softDelete: false,
    replace: false,
    history: false,
  },

  before(writer, change) {
    if (!writer.journal.hasSubscribers) return undefined;
    const toOwners = parentsOf(change.table).filter(({ target, opposite }) =>
      target.associations.some(({ toLinks, elements }) => elements && toLinks === opposite),
    );
    if (toOwners.length === 0) return undefined;
    const reading = together(
      toOwners.map(async (holder): Promise<[Table, Row[]]> => {
        const { target: table, to, from, opposite } = holder;
        const arriving = matching(
          to,
          change.rows.map(plannedRow).filter((row) => isSet(holder, row)),
          from,
        );
        const where = anyOf([arriving, change.kind !== 'insert' && relatedTo(opposite, [rowsOf(change)])]);
        return [table, await selectRows(writer, { table, where, ...writer.journal.imageQuery(table) })];
      }),
    );
    writer.stateOf(Owners).reading.set(change, reading);
    return reading;
  },

  async after(writer, change) {
    if (!writer.journal.hasSubscribers) return;
    const { told, reading } = writer.stateOf(Owners);
    for (const [table, images] of (await reading.get(change)) ?? []) {
      const known = told.get(table) ?? new Set();
      told.set(table, known);
      const fresh = images.filter((image) => !known.has(fingerprint(table.identity, image)));
      for (const image of fresh) known.add(fingerprint(table.identity, image));
      writer.journal.add(
        table,
        fresh.map((image) => ({ table, before: image, after: image })),
        'subscribers',
      );
    }
  },
};
