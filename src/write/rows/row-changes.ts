import type { Filter } from '../../filter/filter.js';
import { matching } from '../../filter/related-rows.js';
import type { Relation, Row, Table } from '../../model/types.js';
import { columnsIn } from '../../sql/statements/change.js';
import { authorize, ruleFor, ruleOrNone } from '../authorize.js';
import { authorizeColumns, requireShown, ruledColumns } from '../column-rules.js';
import { freeUniqueValues } from '../deletes/orphans.js';
import type { RowRef } from '../input.js';
import { displaceMarkedPartners } from '../links/marked-partners.js';
import { appendPositions } from '../order/positions.js';
import { asServer, hasServerValues, linkOverruled, parentsChosen, serverValuesFor } from '../server-values.js';
import type { Writer } from '../writer.js';
import { refuseCycles } from './cycles.js';
import { stamps } from './defaults.js';
import { differsIn, isSet, lockParents, parentsOf } from './foreign-keys.js';
import { handleColumns, orderingsOf } from './handles.js';
import { checkSums, incremented } from './increments.js';
import { checkKeyChanges, checkMappings } from './integrity.js';
import { largeObjectColumns, replaceLargeObjects } from './large-objects.js';
import { checkStoredParents } from './new-rows.js';
import { type RowUpdate, updateByRef, type Updated, updateEach } from './update.js';

// Updates, with all that a changed foreign key brings: locks, positions and orphans.
// `checkedParents` lists the relations whose targets the caller has found and locked already.

/** Gives each locked row `shared` and its own values, and brings its handle up to date. */
export async function updateRows(
  writer: Writer,
  table: Table,
  updates: readonly RowUpdate[],
  given: Row = {},
  checked: readonly Relation[] = [],
): Promise<void> {
  if (updates.length === 0) return;
  const rule = ruleFor(writer, table, 'update');
  const own = updates.map(({ key, values }) => ({ key, values: { ...values } }));
  const shared = { ...given };
  await authorizeColumns(
    writer,
    table,
    own.map(({ key, values }) => ({ key, values: { ...shared, ...values } })),
  );
  const sums = [
    ...new Set([shared, ...own.map(({ values }) => values)].flatMap((values) => incremented(table, values))),
  ];
  const chosen = (): Filter =>
    matching(
      table.identity,
      own.map(({ key }) => key),
    );
  // Whether a sum is refused would tell of the column's value.
  if (sums.length > 0) await requireShown(writer, sums, chosen());
  const checkedParents = await addServerUpdates(writer, table, own, shared, checked);
  const planned = own.map(({ key, values }) => ({ ...key, ...shared, ...values }));
  own.forEach(({ values }, i) => checkMappings(table, { ...shared, ...values }, planned[i]!));
  if (own.some(({ values }) => touchesHandle(table, { ...shared, ...values }))) {
    // The steps before the write can fail in ways that tell of other rows, so a refusal must come first.
    await authorize(writer, table, 'update', chosen());
    await prepareKeys(writer, table, own, planned, shared, checkedParents);
  }
  await replaceLargeObjects(writer, table, own, shared);
  const plannedFor = new Map(own.map(({ key }, i) => [key, planned[i]!]));
  const updated = await updateEach(writer, table, own, { ...stamps(table), ...shared }, { rule, isRowsOwn: true });
  await finishUpdates(writer, table, updated, ({ after }) => plannedFor.get(after)!);
  if (sums.length > 0) await checkSums(writer, sums, chosen());
}

/** Like `addServerValues`. Rows that all get the same values from the client get the same from the server. */
async function addServerUpdates(
  writer: Writer,
  table: Table,
  updates: readonly RowUpdate[],
  shared: Row,
  checkedParents: readonly Relation[],
): Promise<readonly Relation[]> {
  if (!hasServerValues(writer, table, 'update')) return checkedParents;
  const alike = updates.every(({ values }) => Object.keys(values).length === 0);
  const chosen = new Set<Relation>();
  for (const values of alike ? [shared] : updates.map((update) => update.values)) {
    const given = { ...shared, ...values };
    const server = await serverValuesFor(writer, table, 'update', given);
    for (const holder of parentsChosen(table, given, server)) {
      if (checkedParents.includes(holder)) throw linkOverruled(holder);
      chosen.add(holder);
    }
    Object.assign(values, server);
  }
  const planned = updates.map(({ key, values }) => ({ ...key, ...shared, ...values }));
  for (const holder of chosen) await lockParents(asServer(writer), holder, planned);
  return [...checkedParents, ...chosen];
}

/** Whether an update can be sent along with its lock, because nothing about it depends on what the row holds. */
export function needsNothingRead(writer: Writer, { table, columns }: RowRef, values: Row): boolean {
  return (
    !hasServerValues(writer, table, 'update') &&
    !table.hasPolicies &&
    incremented(table, values).length === 0 &&
    largeObjectColumns(table).length === 0 &&
    ruledColumns(writer, table, 'update', values).length === 0 &&
    !touchesHandle(table, values) &&
    !columnsIn(table, values).some((column) => column.only ?? columns.includes(column))
  );
}

/** Like `updateRows`, for a row that is not locked yet and values that pass `needsNothingRead`. Gives its handle. */
export async function updateNamedRow(
  writer: Writer,
  ref: RowRef,
  values: Row,
  inspect: (row: Row) => void,
): Promise<Row> {
  const { table } = ref;
  const updated = await updateByRef(
    writer,
    ref,
    { ...stamps(table), ...values },
    ruleOrNone(writer, table, 'update'),
    inspect,
  );
  await finishUpdates(writer, table, [updated], ({ before }) => before);
  return updated.after;
}

function touchesHandle(table: Table, values: Row): boolean {
  return handleColumns(table).some(({ name }) => values[name] !== undefined);
}

/** Checks and locks the new parents, and makes room among their children. Adds the positions to `updates` and `planned`. */
async function prepareKeys(
  writer: Writer,
  table: Table,
  updates: readonly RowUpdate[],
  planned: readonly Row[],
  shared: Row,
  checkedParents: readonly Relation[],
): Promise<void> {
  await checkKeyChanges(
    writer,
    table,
    updates.map(({ key }) => key),
    planned,
  );
  for (const holder of parentsOf(table)) {
    // A child that was released and still has its key is taken back by being given that key again.
    const given = updates.filter(({ values }) =>
      holder.from.every(({ name }) => (values[name] ?? shared[name] ?? null) !== null),
    );
    writer.orphans.keep(
      holder.opposite,
      given.map(({ key }) => key),
    );

    const moved = [...updates.keys()].filter((i) => differsIn(holder, updates[i]!.key, planned[i]!));
    const arriving = moved.map((i) => planned[i]!);
    if (moved.length === 0) continue;
    if (!checkedParents.includes(holder)) {
      await lockParents(writer, holder, arriving);
      await displaceMarkedPartners(writer, holder, arriving);
    }
    const ordering = orderingsOf(table).find(({ toLinks }) => toLinks === holder.opposite);
    if (!ordering) continue;
    const { name } = ordering.position!;
    for (const i of moved) planned[i]![name] = updates[i]!.values[name];
    await appendPositions(writer, ordering, arriving);
    for (const i of moved) updates[i]!.values[name] = planned[i]![name];
  }
  await freeUniqueValues(
    writer,
    table,
    updates.map(({ key, values }) => ({ existing: key, values: { ...shared, ...values } })),
  );
}

/** Goes by the foreign keys that were stored: notes who lost an owner, and checks a parent that nobody asked for. */
async function finishUpdates(
  writer: Writer,
  table: Table,
  updated: readonly Updated[],
  planned: (row: Updated) => Row,
): Promise<void> {
  for (const holder of parentsOf(table)) {
    noteReleased(
      writer,
      holder,
      updated.filter(({ before, after }) => differsIn(holder, before, after)),
    );
  }
  await checkStoredParents(
    writer,
    table,
    updated.map((row) => [planned(row), row.after]),
  );
  await refuseCycles(writer, table, updated);
}

function noteReleased({ orphans }: Writer, holder: Relation, moves: readonly Updated[]): void {
  const linked = moves.filter(({ before }) => isSet(holder, before));
  if (holder.removesOrphans) {
    const targetOf = (row: Row): Row =>
      Object.fromEntries(holder.to.map(({ name }, i) => [name, row[holder.from[i]!.name]]));
    orphans.add(
      holder,
      linked.map(({ before }) => targetOf(before)),
    );
  }
  if (!holder.opposite.removesOrphans) return;
  orphans.keep(
    holder.opposite,
    moves.map(({ after }) => after),
  );
  orphans.add(
    holder.opposite,
    linked.map(({ after }) => after).filter((after) => !isSet(holder, after)),
  );
}
