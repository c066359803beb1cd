import { annotation } from '../../model/annotations.js';
import { badInput } from '../../model/errors.js';
import type { Relation } from '../../model/types.js';
import { withArticle } from '../../model/wording.js';
import { type Change, handleIn, plannedRow, writesAny } from '../rows/change.js';
import { type Concern, ONLY_CLIENT } from '../rows/concern.js';
import { differsIn, parentsOf } from '../rows/foreign-keys.js';

/** The relations that are read-only, and whose foreign key the change writes a column of. */
function readOnlyParents(change: Change): Relation[] {
  return parentsOf(change.table).filter(
    (holder) =>
      ([holder, holder.opposite].some((end) => annotation(end, 'readOnly')) ||
        holder.from.some(({ isReadOnly }) => isReadOnly)) &&
      writesAny(change, holder.from),
  );
}

/**
 * What no update may change, though an input can reach it: a discriminator that is embedded, and a read-only relation
 * that shares a column with a writable one.
 */
export const fixedColumns: Concern = {
  reasons: ONLY_CLIENT,

  mustPrepare(_, change) {
    const { kind, table } = change;
    const setsKind = !!table.discriminator && writesAny(change, [table.discriminator]);
    return kind === 'update' && (setsKind || readOnlyParents(change).length > 0);
  },

  prepare(_, change) {
    const { discriminator, names } = change.table;
    for (const draft of change.rows) {
      const [before, after] = [handleIn(draft), plannedRow(draft)];
      if (discriminator && before[discriminator.name] !== after[discriminator.name]) {
        throw badInput(`The ${discriminator.fieldName} of ${withArticle(names.type)} cannot be changed. Leave it out.`);
      }
      const moved = readOnlyParents(change).find((holder) => differsIn(holder, before, after));
      const column = moved?.from.find(({ name }) => draft.values[name] !== undefined);
      if (moved && column) {
        throw badInput(
          `${names.type}.${column.fieldName} cannot be changed, because it is part of the read-only relation ${moved.fieldName}.`,
        );
      }
    }
  },
};
