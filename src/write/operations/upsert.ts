import { badInput } from '../../model/errors.js';
import type { Row, Table } from '../../model/types.js';
import { fingerprint } from '../../sql/codec.js';
import { describe } from '../rows/handles.js';
import type { Data, RowRef } from '../rows/input.js';
import { lockRefs } from '../rows/locks.js';
import type { Writer } from '../rows/writer.js';
import { createRows } from './nested.js';
import { createMissing, findMissing, nameOf } from './or-create.js';
import { updateEach } from './update-each.js';

export interface Upsert {
  /** Its `orCreate` is the data for a new row. */
  ref: RowRef;
  /** Left out when a row that exists is to stay as it is. */
  update?: Data;
}

function refuseRepeats(refs: readonly RowRef[], ids: readonly unknown[]): void {
  const firstWith = new Map<unknown, number>();
  ids.forEach((id, i) => {
    const first = firstWith.get(id) ?? i;
    if (first !== i) {
      throw badInput(`entries[${first}] and entries[${i}] both name the ${describe(refs[i]!)}. List each row once.`);
    }
    firstWith.set(id, i);
  });
}

/** Creates the rows that are missing, and then updates the others. Gives the handles in the order of the entries. */
export async function upsertRows(
  writer: Writer,
  table: Table,
  entries: readonly Upsert[],
): Promise<{ rows: Row[]; created: number; updated: number }> {
  const refs = entries.map(({ ref }) => ref);
  const missing = await findMissing(writer, refs);
  // Keys are compared as they would be stored, and again by the rows that they find.
  refuseRepeats(refs, refs.map(nameOf));
  const created = await createMissing(missing, (all) => createRows(writer, table, all));
  const rows = await lockRefs(writer, refs, 'update');
  refuseRepeats(
    refs,
    rows.map((row) => fingerprint(table.identity, row)),
  );
  const updates = entries.flatMap(({ ref, update }, i) =>
    update && !ref.made ? [{ row: rows[i]!, data: update }] : [],
  );
  await updateEach(writer, table, updates);
  return { rows, created, updated: updates.length };
}
