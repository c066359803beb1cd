import type { Filter } from '../../filter/filter.js';
import type { Column, OrderTerm, Row } from '../../model/types.js';
import { PageResult } from '../../read/pages/page-result.js';
import { renumberStatement } from '../../sql/statements/change.js';
import { pageStatement } from '../../sql/statements/page.js';
import { inOrder } from '../in-order.js';
import { sendChange } from '../rows/send.js';
import type { Writer } from '../writer.js';
import type { Numbering } from './position-space.js';

/** Changes the numbers and not the order, so no version moves and subscribers hear nothing. */
export async function renumber(
  writer: Writer,
  position: Column,
  where: Filter,
  order: readonly OrderTerm[],
  numbering: Numbering,
): Promise<void> {
  await keepingHistory(writer, position, where, order, () =>
    sendChange(writer, position.table, renumberStatement(writer, position, where, order, numbering)),
  );
}

/** Records in the history the rows to which `write` gives another position. */
export async function keepingHistory(
  writer: Writer,
  { table, name }: Column,
  where: Filter,
  order: readonly OrderTerm[],
  write: () => Promise<unknown>,
): Promise<void> {
  const { journal } = writer;
  // The order stays, so the rows before and after pair up by it.
  const readInOrder = async (): Promise<Row[]> => {
    if (!table.history) return [];
    const { columns } = journal.imageQuery(table);
    const collection = { table, where, unguarded: true };
    const statement = pageStatement(writer, { collection, columns, nodeColumns: [], order, limit: 2 ** 31 });
    return new PageResult(await writer.session.query(statement), statement.layout).rows(
      columns,
      statement.layout.columns,
    );
  };
  const [was, , is] = await inOrder([readInOrder(), write(), readInOrder()]);
  journal.add(
    table,
    was
      .map((before, i) => ({ table, before, after: is[i] }))
      .filter(({ before, after }) => before[name] !== after?.[name]),
    'history',
  );
}
