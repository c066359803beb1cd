import type { Relation, Row, Table } from '../../model/types.js';
import { fingerprint } from '../../sql/codec.js';
import { draftOf, handleIn, type Insert } from '../rows/change.js';
import { isSet, ownColumns, parentsOf, pointAt } from '../rows/foreign-keys.js';
import type { Data } from '../rows/input.js';
import { lockRefs } from '../rows/locks.js';
import { requireRule } from '../rows/rules.js';
import type { Writer } from '../rows/writer.js';

/** The row that new rows are nested in, and their relation to it. */
export interface Parent {
  holder: Relation;
  row: Row;
}

/** Creates one row with its nested changes. */
export type CreateRow = (writer: Writer, table: Table, data: Data, parent?: Parent) => Promise<Row>;

/** Whether a row's own relations only name parents that exist. */
export function onlyConnects({ references }: Data): boolean {
  return references.every(
    ([{ holdsKey }, change]) => !holdsKey || (!change.create && !change.update && !change.connect?.orCreate),
  );
}

/** Whether a row needs nothing but its values and some parents that exist. A one-to-one may push aside an earlier row. */
function isPlain(table: Table, data: Data): boolean {
  const { values, references, collections } = data;
  const takesPartner = parentsOf(table).some(
    (holder) =>
      !holder.opposite.list && ownColumns(holder).some(({ name }) => (values[name] ?? null) !== null) && !data.sought,
  );
  return (
    collections.length === 0 &&
    !takesPartner &&
    onlyConnects(data) &&
    references.every(([{ holdsKey, opposite }]) => holdsKey && opposite.list)
  );
}

/** The insert of rows whose own relations only connect. It leaves out their other nested changes. */
export async function insertOf(writer: Writer, table: Table, all: readonly Data[], parent?: Parent): Promise<Insert> {
  const connects = all.map(({ references }) =>
    references.flatMap(([holder, { connect }]) => (holder.holdsKey && connect ? [{ holder, connect }] : [])),
  );
  const refs = connects.flat().map(({ connect }) => connect);
  const targets = new Map((await lockRefs(writer, refs, 'update')).map((row, i) => [refs[i], row]));
  const rows = all.map((data, i) => {
    const parents = [
      ...(parent ? [parent] : []),
      ...connects[i]!.map(({ holder, connect }) => ({ holder, row: targets.get(connect)! })),
    ];
    const values = { ...data.values };
    for (const { holder, row } of parents) pointAt(holder, row, values);
    return {
      ...draftOf(
        values,
        undefined,
        parents.map(({ holder }) => holder),
      ),
      ...data.sought,
    };
  });
  return { kind: 'insert', table, reason: 'client', rows, needsHandles: true };
}

/** Creates rows in order. Each run of plain rows takes a number of statements that does not depend on its length. */
export async function createMany(
  writer: Writer,
  table: Table,
  all: readonly Data[],
  createRow: CreateRow,
  parent?: Parent,
): Promise<Row[]> {
  const toSelf = parentsOf(table).filter(({ target }) => target === table);
  let created: Row[] = [];
  let run: Data[] = [];
  const keysInRun = new Set<unknown>();
  const finishRun = async (): Promise<void> => {
    if (run.length === 1) created.push(await createRow(writer, table, run[0]!, parent));
    if (run.length > 1) {
      requireRule(writer, table, 'create');
      const insert = await insertOf(writer, table, run, parent);
      await writer.apply(insert);
      created = created.concat(insert.rows.map(handleIn));
    }
    run = [];
    keysInRun.clear();
  };
  for (const data of all) {
    const needsEarlierRow =
      data.references.some(([{ target }]) => target === table) ||
      toSelf.some((holder) => isSet(holder, data.values) && keysInRun.has(fingerprint(holder.from, data.values)));
    const standsAlone = table.reroutesInserts || !isPlain(table, data);
    if (standsAlone || needsEarlierRow) await finishRun();
    run.push(data);
    for (const { to } of toSelf) keysInRun.add(fingerprint(to, data.values));
    if (standsAlone) await finishRun();
  }
  await finishRun();
  return created;
}
