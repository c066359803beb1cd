import type { Transaction } from '../../database/types.js';
import { ApiError } from '../../model/errors.js';
import { usesSequenceTable } from '../../model/sequences.js';
import type { Column } from '../../model/types.js';
import { decoderFor } from '../../sql/decoders.js';
import { advanceTableStatement, nextValuesStatement, readTableStatement } from '../../sql/statements/next-values.js';
import { supply } from '../rows/change.js';
import type { Concern } from '../rows/concern.js';
import { asLoginRole, type Writer } from '../rows/writer.js';

// A sequence that steps by 50 gives Hibernate a block of ids for each value N that it draws. Its optimizers differ on
// the block: N-49 to N, N to N+49, or in older versions N-50 to N-1. So N is ours only if we drew both N and N+50.

/** The last value that this server drew for a column, which is usable if the next one follows it. */
const spares = new WeakMap<Column, bigint>();

async function draw(writer: Writer, column: Column, count: number): Promise<bigint[]> {
  const usable: bigint[] = [];
  let last = spares.get(column);
  spares.delete(column);
  for (let extra = 0; usable.length < count; extra = 1) {
    const rows = await writer.session.query(nextValuesStatement(writer, column, count - usable.length + extra));
    for (const [value, step] of rows.map((row) => row.map((text) => BigInt(text as string)) as [bigint, bigint])) {
      if (step <= 1n) usable.push(value);
      else if (last === value - step) usable.push(last);
      last = value;
    }
  }
  spares.set(column, last!);
  return usable;
}

/**
 * A table of next values is drawn from as Hibernate does it, in a short transaction of its own. Hibernate may hold a row
 * that this request needs while it waits for the table on a second connection, and no database sees that deadlock.
 * The block before its next value may be Hibernate's too, so one block is left free after our ids.
 */
function drawFromTable(writer: Writer, column: Column, count: number, allocationSize: number): Promise<bigint[]> {
  const by = count + (allocationSize > 1 ? allocationSize : 0);
  const work = async (session: Transaction): Promise<bigint[]> => {
    await session.execute(advanceTableStatement(writer, column, by));
    const [[next] = [], second] = await session.query(readTableStatement(writer, column));
    if ((next ?? null) === null || second) {
      const message = `The table ${column.sequence} must have one row, with the next id in next_val.`;
      throw new ApiError('INTERNAL_SERVER_ERROR', message, { cause: new Error(message) });
    }
    return Array.from({ length: count }, (_, i) => BigInt(next as string) - BigInt(by - i));
  };
  return writer.apart ? writer.apart(work) : work(asLoginRole(writer).session);
}

/** Gives new rows their `@gql.sequence` values. */
export const sequences: Concern = {
  reasons: {
    client: true,
    move: false,
    restore: false,
    shift: false,
    cascade: false,
    orphan: false,
    softDelete: false,
    replace: false,
    history: true,
  },

  mustPrepare: (_, { kind, table }) => kind === 'insert' && table.columns.some(({ sequence }) => sequence),

  async prepare(writer, { table, rows }) {
    for (const column of table.columns.filter(({ sequence }) => sequence)) {
      const lacking = rows.filter(({ values }) => values[column.name] === undefined);
      if (lacking.length === 0) continue;
      const drawn = await (usesSequenceTable(column)
        ? drawFromTable(writer, column, lacking.length, column.allocationSize)
        : draw(writer, column, lacking.length));
      lacking.forEach((draft, i) => supply(draft, column, decoderFor(column)(String(drawn[i])), 'default'));
    }
  },
};
