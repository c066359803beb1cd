import { leadsTo } from '../filter/inspect.js';
import type { Relation, Row, Table } from '../model/types.js';
import { fingerprint } from '../sql/codec.js';
import { authorizeCreated } from './authorize.js';
import { groupByRule, ruleForNew } from './column-rules.js';
import { inOrder } from './in-order.js';
import type { Data } from './input.js';
import { isSet, parentsOf, pointAt } from './rows/foreign-keys.js';
import { lockRefs } from './rows/handles.js';
import { addServerValues, insertRows } from './rows/new-rows.js';
import type { Writer } from './writer.js';

/** The row that new rows are nested in, and their relation to it. */
export interface Parent {
  holder: Relation;
  row: Row;
}

/** Creates one row with its nested changes. */
export type CreateRow = (writer: Writer, table: Table, data: Data, parent?: Parent) => Promise<Row>;

/** Whether a row needs nothing but its values and some parents that exist. */
function isPlain({ references, collections }: Data): boolean {
  const onlyConnects = ([{ holdsKey, opposite }, change]: Data['references'][number]): boolean =>
    holdsKey && opposite.list && !!change.connect && !change.connect.orCreate && !change.update;
  return collections.length === 0 && references.every(onlyConnects);
}

/** Whether a rule that judges new rows would find their siblings. Each row must then be judged with those before it. */
function ruleSeesSiblings(writer: Writer, table: Table): boolean {
  const rules = [
    writer.access.allowed(table, 'create'),
    ...table.columns.map((column) => writer.access.allowedOn(column, 'create')),
  ];
  return rules.some((rule) => typeof rule === 'object' && leadsTo(rule, table));
}

/** Creates rows in order. Each run of plain rows takes a number of statements that does not depend on its length. */
export async function createMany(
  writer: Writer,
  table: Table,
  all: readonly Data[],
  createRow: CreateRow,
  parent?: Parent,
): Promise<Row[]> {
  const together = !table.reroutesInserts && !ruleSeesSiblings(writer, table);
  const toSelf = parentsOf(table).filter(({ target }) => target === table);
  let created: Row[] = [];
  let run: Data[] = [];
  const keysInRun = new Set<unknown>();
  const finishRun = async (): Promise<void> => {
    if (run.length === 1) created.push(await createRow(writer, table, run[0]!, parent));
    if (run.length > 1) created = created.concat(await createPlain(writer, table, run, parent));
    run = [];
    keysInRun.clear();
  };
  for (const data of all) {
    const needsEarlierRow =
      data.references.some(([{ target }]) => target === table) ||
      toSelf.some((holder) => isSet(holder, data.values) && keysInRun.has(fingerprint(holder.from, data.values)));
    const standsAlone = !together || !isPlain(data);
    if (standsAlone || needsEarlierRow) await finishRun();
    run.push(data);
    for (const { to } of toSelf) keysInRun.add(fingerprint(to, data.values));
    if (standsAlone) await finishRun();
  }
  await finishRun();
  return created;
}

async function createPlain(writer: Writer, table: Table, all: readonly Data[], parent?: Parent): Promise<Row[]> {
  const rows = all.map(({ values }) => (parent ? pointAt(parent.holder, parent.row, { ...values }) : { ...values }));
  const connects = all.flatMap(({ references }, i) =>
    references.map(([holder, { connect }]) => ({ holder, ref: connect!, row: rows[i]! })),
  );
  const targets = await lockRefs(
    writer,
    connects.map(({ ref }) => ref),
    'update',
  );
  connects.forEach(({ holder, row }, i) => pointAt(holder, targets[i]!, row));
  const rules = rows.map((row) => ruleForNew(writer, table, row));
  const ends = parent ? [parent.holder] : [];
  const stored = await insertRows(writer, table, rows, await addServerValues(writer, table, rows, ends, ends));
  const groups = groupByRule(new Map(stored.map((row, i) => [row, rules[i]])));
  await inOrder(groups.map(([rule, judged]) => authorizeCreated(writer, table, rule, judged)));
  return stored;
}
