import { allOf } from '../../filter/filter.js';
import { isAboutRowAlone } from '../../filter/inspect.js';
import { matching } from '../../filter/related-rows.js';
import { selectRows } from '../../read/rows.js';
import { Ranked } from '../../sql/statements/positions.js';
import { type Delete, rowsOf, senderOf, type Update } from '../rows/change.js';
import { pinRows } from '../rows/pinning.js';
import type { Writer } from '../rows/writer.js';

// MySQL lets no trigger change a table that the triggering statement reads. A trigger that keeps a count on the parent
// would fail under any rule or cascade that looks at the parent.

export function firesTriggers(change: Update | Delete): boolean {
  return !!change.table.hasTriggers || (change.kind === 'update' && !!change.companions?.some(firesTriggers));
}

/** The same change, in a form whose statement reads no other table. What it needs of others is read now. */
export async function keptToOwnTable<Kind extends Update | Delete>(writer: Writer, given: Kind): Promise<Kind> {
  const change = { ...given };
  const { table } = change;
  if (change.kind === 'update') {
    const values = Object.values(change.rows[0]?.values ?? {});
    if (values.some((value) => value instanceof Ranked && value.order.some(({ path }) => path.length > 0))) {
      await pinRows(writer, change);
    }
    change.companions &&= await Promise.all(change.companions.map((other) => keptToOwnTable(writer, other)));
  }
  if (!table.hasTriggers || isAboutRowAlone(allOf(change.where, change.onlyIf))) return change;

  const where = allOf(rowsOf(change), change.onlyIf);
  const keys = await selectRows(senderOf(writer, change), { table, where, columns: table.identity, lock: 'update' });
  const found = matching(table.identity, keys);
  return change.where ? { ...change, where: found, onlyIf: undefined } : { ...change, onlyIf: found };
}
