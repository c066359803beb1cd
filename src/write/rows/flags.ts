import { matching } from '../../filter/related-rows.js';
import type { Column, Row } from '../../model/types.js';
import { storedMask } from '../../read/mappings.js';
import { selectRows } from '../../read/rows.js';
import { authorize } from '../authorize.js';
import { requireShown } from '../column-rules.js';
import type { Writer } from '../writer.js';
import { updateRows } from './row-changes.js';

function countBits(mask: bigint): number {
  return BigInt.asUintN(64, mask).toString(2).replaceAll('0', '').length;
}

/** Changes a locked row's `@gql.flags` column, and counts the flags that came and went. */
export async function changeFlags(
  writer: Writer,
  column: Column,
  row: Row,
  change: (mask: bigint) => bigint,
): Promise<{ added: number; removed: number }> {
  const { table, name } = column;
  const where = matching(table.identity, [row]);
  await requireShown(writer, [column], where);
  const [stored] = await selectRows(writer, { table, columns: [column], where });
  const before = BigInt((stored![name] ?? 0) as number);
  const after = change(before);
  if (after === before) await authorize(writer, table, 'update', where);
  else await updateRows(writer, table, [{ key: row, values: { [name]: storedMask(column, after) } }]);
  return { added: countBits(after & ~before), removed: countBits(before & ~after) };
}
