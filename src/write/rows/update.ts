import { allOf, type Filter } from '../../filter/filter.js';
import { matching, withValues } from '../../filter/related-rows.js';
import type { Column, Row, Table } from '../../model/types.js';
import { countRows, selectByKeys, selectRows } from '../../read/rows.js';
import { equalValues, fingerprint, valuesOf } from '../../sql/codec.js';
import { columnsIn, Increment, updateEachStatement, updateStatement } from '../../sql/statements/change.js';
import { forbidden } from '../authorize.js';
import { inOrder, perhaps } from '../in-order.js';
import type { RowRef } from '../input.js';
import { noteUpdated } from '../order/gaps.js';
import type { Writer } from '../writer.js';
import { stamps } from './defaults.js';
import { handleColumns, handleOf, orderingsOf, refuseMissing } from './handles.js';
import { type Dependents, followKeyChanges, readDependents, referencedColumns } from './key-changes.js';
import {
  beyondPrisma,
  declined,
  groupByColumnsGiven,
  lostTrackOf,
  prismaData,
  sendChange,
  sendReturning,
  sendThroughPrisma,
} from './send.js';
import { refuseTakenKeys, roundKeys } from './stored-keys.js';

// The statements that update. The rule is judged on each row before the write, and again on the row that was stored.
// Those reads share the write's round trip, unless the write moves a key.

export interface RowUpdate {
  /** The row's handle, which is brought up to date. */
  key: Row;
  values: Row;
}

interface Update {
  table: Table;
  /** Finds the rows, and still does afterwards unless their keys move. */
  where: Filter;
  /** The rows' handles. Left out, there is one row at most, which `where` and `visible` find. */
  handles?: readonly Row[];
  visible?: Filter;
  /** Sees the handles as they were, and may throw. */
  inspect?(rows: readonly Row[]): void;
  shared: Row;
  /** Each row's own values, all for the same columns. */
  own?: { columns: readonly Column[]; items: readonly RowUpdate[] };
  rule?: Filter;
  /** Whether it is an update of the row that a client asked for, and not upkeep such as a mark or a position. */
  isRowsOwn?: boolean;
}

/** A row's handle as it was, and the same object as it is now. */
export interface Updated {
  before: Row;
  after: Row;
}

/** Gives every locked row the same values, and moves its version and `@updatedAt`. No rule is asked. */
export async function updateStamped(writer: Writer, table: Table, rows: readonly Row[], values: Row): Promise<void> {
  const updates = rows.map((key) => ({ key, values: {} }));
  await updateEach(writer, table, updates, { ...stamps(table), ...values });
}

/** Gives each locked row `shared` and its own values. */
export async function updateEach(
  writer: Writer,
  table: Table,
  updates: readonly RowUpdate[],
  shared: Row = {},
  options: Pick<Update, 'rule' | 'isRowsOwn'> = {},
): Promise<Updated[]> {
  let updated: Updated[] = [];
  for (const group of groupByColumnsGiven(table, updates, ({ values }) => values)) {
    const { columns, items } = group;
    const handles = items.map(({ key }) => key);
    const own = items.length > 1 && columns.length > 0 ? group : undefined;
    const rest = Object.entries(shared).filter(([name]) => items[0]!.values[name] === undefined);
    const values = { ...Object.fromEntries(rest), ...(!own && items[0]!.values) };
    const where = matching(table.identity, handles);
    updated = updated.concat(await update(writer, { table, where, handles, shared: values, own, ...options }));
  }
  return updated;
}

/** Locks and updates the row that the client named. The values may not change the key that names it. */
export async function updateByRef(
  writer: Writer,
  ref: RowRef,
  values: Row,
  rule: Filter | undefined,
  inspect: (row: Row) => void,
): Promise<Updated> {
  const { table, columns } = ref;
  const [updated] = await update(writer, {
    table,
    where: withValues(columns, ref.values),
    visible: writer.guard(table),
    inspect: ([row]) => inspect(row ?? refuseMissing(ref)),
    shared: values,
    rule,
    isRowsOwn: true,
  });
  return updated!;
}

/** Gives every matching row the same values, under no rule. The rows are read only if something must follow them. */
export async function updateWhere(writer: Writer, table: Table, where: Filter, values: Row): Promise<void> {
  const { journal } = writer;
  const movesKey = referencedColumns(table).some(({ name }) => name in values);
  if (journal.tracks(table) || movesKey) {
    const limit = movesKey ? undefined : journal.limitFor(table);
    const rows = await selectRows(writer, { table, where, columns: handleColumns(table), lock: 'update', limit });
    if (rows.length !== limit) {
      return void (await updateEach(
        writer,
        table,
        rows.map((key) => ({ key, values: {} })),
        values,
      ));
    }
    journal.skip(table);
  }
  await sendChange(writer, table, updateStatement(writer, table, where, values));
}

async function update(writer: Writer, change: Update): Promise<Updated[]> {
  const { table, where, handles, shared, own, rule } = change;
  const { journal } = writer;
  const count = handles?.length ?? 1;
  const given = [...columnsIn(table, shared), ...(own?.columns ?? [])];
  const movesKey = given.some((column) => table.identity.includes(column) || referencedColumns(table).includes(column));
  const viaPrisma = goesThroughPrisma(writer, change);
  const returns = !!writer.dialect.returned && !viaPrisma;
  const tracked = journal.tracks(table) && count < (journal.limitFor(table) ?? Infinity);
  if (journal.tracks(table) && !tracked) journal.skip(table);
  for (const values of [shared, ...(own?.items.map((item) => item.values) ?? [])]) roundKeys(writer, table, values);

  const checking = perhaps(readRows(writer, change, allOf(where, change.visible), tracked, !handles));
  const handlesIn = (images: readonly Row[]): readonly Row[] =>
    handles ??
    writer.handles.hold(
      table,
      images.map((image) => handleOf(table, image)),
    );
  if (given.length === 0) return handlesIn(await checking).map((row) => ({ before: row, after: row }));
  if (movesKey || viaPrisma) await checking;
  let dependents: Dependents[] = [];
  if (movesKey) {
    dependents = await readDependents(writer, table, handles!, given);
    if (!returns && (rule ?? tracked)) await refuseTakenKeys(writer, table, expectedRows(change, handles!), handles);
  }
  const writing = viaPrisma
    ? writeThroughPrisma(writer, change, handles ?? (await checking))
    : write(writer, change, returns);
  // A write that cannot return its rows is read back, to be sure that they are still under their keys.
  const readsBack = tracked || (!returns && (movesKey || !!rule));
  const recheck = (rows: Filter): Promise<Row[]> =>
    perhaps(readRows(writer, { table, rule }, rows, tracked, readsBack, count));
  const early = movesKey || viaPrisma ? undefined : recheck(where);

  const [images, written] = await inOrder([checking, writing]);
  const held = handlesIn(images);
  const expected = expectedRows(change, held);
  const complete = (Array.isArray(written) ? written.length : written) >= count;
  if (!complete) await refuseUnlessStored(writer, change, expected);
  const stored = Array.isArray(written) && complete ? pairUp(table, expected, written) : expected;
  const keysStayed = stored.every(
    (row, i) => fingerprint(table.identity, row) === fingerprint(table.identity, held[i]!),
  );
  const found = await (early && keysStayed ? early : recheck(matching(table.identity, stored)));
  const afterwards = readsBack ? pairUp(table, stored, found) : stored;

  if (tracked) {
    const positions = orderingsOf(table).map(({ position }) => position);
    const moved = given.every((column) => positions.includes(column));
    journal.add(
      table,
      pairUp(table, held, images).map((before, i) => ({ table, before, after: afterwards[i], moved })),
    );
  }
  const updated = held.map((after, i) => ({
    before: { ...after },
    after: Object.assign(after, handleOf(table, afterwards[i]!)),
  }));
  noteUpdated(writer, table, updated);
  if (movesKey || !keysStayed) await followKeyChanges(writer, table, updated, dependents);
  return updated;
}

/** Judges the rule on some rows, and gives them if they are wanted. `count` is how many there must be. */
async function readRows(
  writer: Writer,
  { table, rule, inspect, handles }: Pick<Update, 'table' | 'rule' | 'inspect' | 'handles'>,
  where: Filter,
  tracked: boolean,
  wanted: boolean,
  count = handles?.length,
): Promise<Row[]> {
  if (!tracked && !wanted) {
    const [allowed] = rule ? await countRows(writer, [{ table, where: allOf(where, rule) }]) : [Infinity];
    if (allowed! < count!) throw forbidden(table, 'update');
    return [];
  }
  const shown = tracked ? writer.journal.imageQuery(table) : { columns: handleColumns(table) };
  const rows = await selectRows(writer, {
    table,
    where,
    ...shown,
    tests: rule && { $allowed: rule },
    lock: inspect && 'update',
  });
  inspect?.(rows);
  if (rows.length < (count ?? 0)) throw lostTrackOf(table);
  if (rule && rows.some(({ $allowed }) => !$allowed)) throw forbidden(table, 'update');
  return rows;
}

/** Gives the rows as they were stored or, where the database cannot, their number. */
function write(
  writer: Writer,
  { table, where, visible, rule, shared, own }: Update,
  returns: boolean,
): Promise<Row[] | number> {
  const returned = returns ? handleColumns(table) : undefined;
  // The rule is in the statement too, so that a refused write sets off no trigger and meets no constraint.
  const statement = own
    ? updateEachStatement(writer, table, own.columns, own.items, shared, { returned })
    : updateStatement(writer, table, allOf(where, visible, rule), shared, returned);
  return returned ? sendReturning(writer, table, statement, returned) : sendChange(writer, table, statement);
}

/** Prisma would cut a time in the key to milliseconds, and cannot add to a null. */
function goesThroughPrisma({ isUsersClient }: Writer, { table, handles, shared, isRowsOwn }: Update): boolean {
  return (
    isUsersClient &&
    !!isRowsOwn &&
    (handles?.length ?? 1) === 1 &&
    beyondPrisma(table, shared, 'update').length === 0 &&
    !table.identity.some(({ kind }) => kind === 'DateTime' || kind === 'Time') &&
    !table.columns.some(({ name, nullable }) => nullable && shared[name] instanceof Increment)
  );
}

async function writeThroughPrisma(writer: Writer, { table, shared }: Update, [row]: readonly Row[]): Promise<number> {
  const where = Object.fromEntries(table.identity.map(({ name }) => [name, row![name]]));
  const data = prismaData(table, shared);
  const movesNoKey = table.identity.every(({ name }) => !(name in data));
  return (await sendThroughPrisma(writer, table, (model) => model.updateMany({ where, data }), movesNoKey)).count;
}

/** The handles as they will be, as far as that can be known without the database. */
function expectedRows({ table, shared, own }: Update, handles: readonly Row[]): Row[] {
  return handles.map((handle, i) => {
    const values = { ...shared, ...own?.items[i]!.values };
    const row = { ...handle };
    for (const { name } of handleColumns(table)) {
      const value = values[name];
      if (value !== undefined && !(value instanceof Increment) && typeof value !== 'symbol') row[name] = value;
    }
    return row;
  });
}

/** A trigger may skip an update that would change nothing, which is no refusal. */
async function refuseUnlessStored(
  writer: Writer,
  { table, shared, own }: Update,
  expected: readonly Row[],
): Promise<void> {
  const columns = [...columnsIn(table, shared), ...(own?.columns ?? [])];
  const keys = { columns: table.identity, rows: expected.map((row) => valuesOf(table.identity, row)) };
  const found = await selectByKeys(writer, { table, keys, columns });
  const holds = (column: Column, value: unknown, row: Row): boolean =>
    !(value instanceof Increment) && typeof value !== 'symbol' && equalValues(column, value, row[column.name]);
  const isStored = ([row]: Row[], i: number): boolean =>
    !!row && columns.every((column) => holds(column, { ...shared, ...own?.items[i]!.values }[column.name], row));
  if (!found.every(isStored)) throw declined(table, 'update');
}

/** Puts the rows that the database gave in the order of those that were expected. One of them may have another key. */
function pairUp(table: Table, expected: readonly Row[], found: readonly Row[]): Row[] {
  if (expected.length === 1 && found.length === 1) return [found[0]!];
  const byKey = new Map(found.map((row) => [fingerprint(table.identity, row), row]));
  const pairs = expected.map((row) => {
    const key = fingerprint(table.identity, row);
    const match = byKey.get(key);
    byKey.delete(key);
    return match;
  });
  const unpaired = pairs.filter((row) => !row).length;
  if (unpaired > 1 || byKey.size < unpaired) throw lostTrackOf(table);
  return pairs.map((row) => row ?? [...byKey.values()][0]!);
}
