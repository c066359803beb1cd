import { matching } from '../../filter/related-rows.js';
import type { Column, Row } from '../../model/types.js';
import { storedMask } from '../../read/mappings.js';
import { selectRows } from '../../read/rows.js';
import { updateOf } from '../rows/change.js';
import { authorize, forbiddenColumn } from '../rows/rules.js';
import { isShownIn, showingTests } from '../rows/shown-columns.js';
import type { Writer } from '../rows/writer.js';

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
  const [stored = {}] = await selectRows(writer, {
    table,
    columns: [column],
    where,
    tests: showingTests(writer, [column]),
  });
  // The counts would reveal a hidden value.
  if (!isShownIn(stored, column)) throw forbiddenColumn(column, 'read');
  const before = BigInt((stored[name] ?? 0) as number);
  const after = change(before);
  if (after === before) await authorize(writer, table, 'update', [row]);
  else await writer.apply(updateOf(table, 'client', [row], { [name]: storedMask(column, after) }));
  return { added: countBits(after & ~before), removed: countBits(before & ~after) };
}
