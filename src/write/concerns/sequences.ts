import type { Column } from '../../model/types.js';
import { decoderFor } from '../../sql/decoders.js';
import { nextValuesStatement } from '../../sql/statements/select.js';
import { supply } from '../rows/change.js';
import type { Concern } from '../rows/concern.js';
import type { Writer } from '../rows/writer.js';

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
      const drawn = await draw(writer, column, lacking.length);
      lacking.forEach((draft, i) => supply(draft, column, decoderFor(column)(String(drawn[i])), 'default'));
    }
  },
};
