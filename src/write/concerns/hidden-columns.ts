import type { Column } from '../../model/types.js';
import { selectByKeys } from '../../read/rows.js';
import { valuesOf } from '../../sql/codec.js';
import { type Change, handleIn, writesAny } from '../rows/change.js';
import { type Concern, ONLY_CLIENT } from '../rows/concern.js';
import { isShownIn, showingTests } from '../rows/shown-columns.js';
import type { Writer } from '../rows/writer.js';

function givenWithReadRule(writer: Writer, change: Change): Column[] {
  if (change.kind !== 'update') return [];
  return change.table.columns.filter((column) => writesAny(change, [column]) && writer.access.showing([column]));
}

/** Finds out which of the given columns the caller cannot read now. Later concerns must not go by what those hold. */
export const hiddenColumns: Concern = {
  reasons: ONLY_CLIENT,

  mustPrepare: (writer, change) => givenWithReadRule(writer, change).length > 0,

  async prepare(writer, change) {
    const { table, rows } = change;
    const columns = givenWithReadRule(writer, change);
    const keys = { columns: table.identity, rows: rows.map((draft) => valuesOf(table.identity, handleIn(draft))) };
    const found = await selectByKeys(writer, { table, keys, columns: [], tests: showingTests(writer, columns) });
    rows.forEach((draft, i) => {
      draft.unseen = columns.filter(
        (column) => draft.values[column.name] !== undefined && !isShownIn(found[i]![0] ?? {}, column),
      );
    });
  },
};
