import type { Row, Table } from '../../model/types.js';
import { fingerprint } from '../../sql/codec.js';
import { draftOf } from '../rows/change.js';
import { cleared, parentsOf, referencedColumns, repoint } from '../rows/foreign-keys.js';
import type { Data } from '../rows/input.js';
import { lockRefs } from '../rows/locks.js';
import type { Writer } from '../rows/writer.js';
import { onlyConnects } from './create-many.js';
import { updateRow } from './nested.js';

/** A locked row's handle, and what to change. */
export interface RowUpdate {
  row: Row;
  data: Data;
}

/** Whether an update needs nothing but its values and parents that exist, and changes no other row of its table. */
function isPlain(table: Table, { row, data }: RowUpdate): boolean {
  const { values, references, collections } = data;
  const isWritten = ({ name }: { name: string }): boolean => values[name] !== undefined;
  const movesKey = [...table.identity, ...referencedColumns(table)].some(
    (column) => isWritten(column) && fingerprint([column], values) !== fingerprint([column], row),
  );
  // A one-to-one may push another row aside, and a self relation may lead to one.
  const reachOut = parentsOf(table).filter(({ opposite, target }) => !opposite.list || target === table);
  return (
    collections.length === 0 &&
    !movesKey &&
    onlyConnects(data) &&
    !reachOut.some(({ from }) => from.some(isWritten)) &&
    references.every(
      ([holder]) =>
        holder.holdsKey && !reachOut.includes(holder) && !holder.from.some((column) => table.identity.includes(column)),
    )
  );
}

async function updateTogether(writer: Writer, table: Table, run: readonly RowUpdate[]): Promise<void> {
  const refs = run.flatMap(({ data }) => data.references.flatMap(([, { connect }]) => connect ?? []));
  const targets = new Map((await lockRefs(writer, refs, 'update')).map((row, i) => [refs[i], row]));
  const rows = run.map(({ row, data: { values: given, references } }) => {
    const values = { ...given };
    for (const [holder, { connect, disconnect }] of references) {
      const target = targets.get(connect);
      if (target) repoint(holder, target, row, values);
      else if (disconnect) Object.assign(values, cleared(holder));
    }
    return draftOf(
      values,
      row,
      references.flatMap(([holder, { connect }]) => (connect ? holder : [])),
    );
  });
  await writer.apply({ kind: 'update', table, reason: 'client', rows });
}

/** Updates rows in order. Each run of plain updates takes a number of statements that does not depend on its length. */
export async function updateEach(writer: Writer, table: Table, all: readonly RowUpdate[]): Promise<void> {
  let run: RowUpdate[] = [];
  const finishRun = async (): Promise<void> => {
    const [first, second] = run;
    if (second) await updateTogether(writer, table, run);
    else if (first) await updateRow(writer, table, first.row, first.data);
    run = [];
  };
  for (const update of all) {
    const standsAlone = !isPlain(table, update);
    if (standsAlone) await finishRun();
    run.push(update);
    if (standsAlone) await finishRun();
  }
  await finishRun();
}
