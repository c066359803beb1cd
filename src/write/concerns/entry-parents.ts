import { ApiError } from '../../model/errors.js';
import type { Relation, Table } from '../../model/types.js';
import { withArticle } from '../../model/wording.js';
import { selectByKeys } from '../../read/rows.js';
import { valuesOf } from '../../sql/codec.js';
import type { Change, Draft } from '../rows/change.js';
import type { Concern } from '../rows/concern.js';
import { cleared, isSet, parentsOf } from '../rows/foreign-keys.js';
import { forUpkeep, type Writer } from '../rows/writer.js';

/** The tables that lost a row in this field. */
class Shrunk extends Set<Table> {}

function holdersToCheck(writer: Writer, { reason, table }: Change): Relation[] {
  return reason === 'history' ? parentsOf(table).filter(({ target }) => writer.stateOf(Shrunk).has(target)) : [];
}

async function withoutParent(writer: Writer, holder: Relation, entries: readonly Draft[]): Promise<Draft[]> {
  const { target: table, from, to } = holder;
  const linked = entries.filter(({ values }) => isSet(holder, values));
  const keys = { columns: to, rows: linked.map(({ values }) => valuesOf(from, values)) };
  const found = await selectByKeys(forUpkeep(writer, table), { table, keys, columns: [] });
  return linked.filter((_, i) => found[i]?.length === 0);
}

/**
 * History is written when the field ends, and by then an entry's parent, such as its tenant, may be deleted. The entry
 * then follows `onDelete`, as it would have if it had been written first.
 */
export const entryParents: Concern = {
  reasons: {
    client: true,
    move: false,
    restore: false,
    shift: false,
    cascade: true,
    orphan: true,
    softDelete: false,
    replace: true,
    history: true,
  },

  mustPrepare: (writer, change) => holdersToCheck(writer, change).length > 0,

  async prepare(writer, change) {
    for (const holder of holdersToCheck(writer, change)) {
      const lost = new Set(await withoutParent(writer, holder, change.rows));
      if (holder.onDelete === 'Cascade') change.rows = change.rows.filter((entry) => !lost.has(entry));
      else if (holder.onDelete === 'SetNull') for (const { values } of lost) Object.assign(values, cleared(holder));
      else if (holder.onDelete === 'SetDefault') {
        for (const { values } of lost) for (const { name } of holder.from) delete values[name];
      } else if (lost.size > 0) {
        const [entry, parent] = [holder.table.names.type, holder.target.names.type];
        throw new ApiError(
          'RESTRICTED',
          `This ${parent} cannot be deleted, because ${withArticle(entry)} that records it would refer to it.`,
        );
      }
    }
    return change.rows.length === 0 ? 0 : undefined;
  },

  after(writer, { kind, table }) {
    if (kind === 'delete') writer.stateOf(Shrunk).add(table);
  },
};
