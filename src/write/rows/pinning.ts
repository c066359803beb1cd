import { handleColumns } from '../../model/handle-columns.js';
import { rowDecoder } from '../../read/reader.js';
import { selectRows } from '../../read/rows.js';
import { Ranked, ranksStatement } from '../../sql/statements/positions.js';
import { draftOf, senderOf, type Update } from './change.js';
import type { Writer } from './writer.js';

/**
 * Turns an update by filter into one with a draft for each row, for a concern that must know the rows. Gives false, and
 * leaves it as it is, if there are `limit` rows or more.
 */
export async function pinRows(writer: Writer, change: Update, limit?: number): Promise<boolean> {
  const { table, where, rows } = change;
  const [all] = rows;
  if (!where || !all) return true;
  const sender = senderOf(writer, change);
  const columns = handleColumns(table);
  const ranked = Object.values(all.values).find((value) => value instanceof Ranked);
  if (ranked) {
    const { name, kind } = ranked.column;
    const wires = await sender.session.query(ranksStatement(sender, ranked, where, columns));
    const decode = rowDecoder(columns);
    change.rows = wires.map((wire) => {
      const position = Number(wire.at(-1));
      return draftOf({ [name]: kind === 'BigInt' ? BigInt(position) : position }, decode(wire));
    });
    change.rows = change.rows.filter(({ values, handle }) => values[name] !== handle?.[name]);
  } else {
    const handles = await selectRows(sender, { table, where, columns, lock: 'update', limit });
    if (handles.length === limit) return false;
    change.rows = handles.map((handle) => ({ ...all, values: { ...all.values }, handle }));
  }
  change.where = undefined;
  return true;
}
