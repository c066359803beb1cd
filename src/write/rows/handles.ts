import type { Filter } from '../../filter/filter.js';
import { ApiError } from '../../model/errors.js';
import { compare } from '../../model/naming/words.js';
import type { Association, Column, Row, Table } from '../../model/types.js';
import { selectByKeys, selectRows } from '../../read/rows.js';
import { toText } from '../../sql/codec.js';
import type { Lock } from '../../sql/dialects/dialect.js';
import { inOrder } from '../in-order.js';
import type { RowRef } from '../input.js';
import type { Writer } from '../writer.js';

const handles = new WeakMap<Table, Column[]>();

/** The ordered collections that a table's rows are part of, one for each position column. */
export function orderingsOf(table: Table): Association[] {
  return table.relations.flatMap(
    ({ target, opposite }) =>
      target.associations.find(({ toLinks, position }) => toLinks === opposite && position) ?? [],
  );
}

export function denseOrderingsOf(table: Table): Association[] {
  return orderingsOf(table).filter(({ denseFrom }) => denseFrom !== undefined);
}

/** By name, except that the owner of a dense list comes before its rows, since a change to the list shifts them. */
export function lockOrder(a: Table, b: Table): number {
  const depth = (table: Table, above: readonly Table[]): number =>
    above.includes(table)
      ? 0
      : Math.max(0, ...denseOrderingsOf(table).map(({ owner }) => 1 + depth(owner, [...above, table])));
  return depth(a, []) - depth(b, []) || compare(a.name, b.name);
}

/** The columns of a handle, which is what a write reads of a row: its keys, foreign keys, version, mark and positions. */
export function handleColumns(table: Table): Column[] {
  let columns = handles.get(table);
  if (!columns) {
    const wanted = [
      ...table.identity,
      ...table.nodeKey,
      // An orphan may have to give up a unique value early.
      ...(table.owners.length > 0 ? table.uniques.flatMap((key) => key.columns) : []),
      ...table.relations.flatMap(({ from, tag, holdsKey }) => (tag && holdsKey ? [...from, tag.column] : from)),
      ...orderingsOf(table).map(({ position }) => position),
      table.version,
      table.discriminator,
      table.softDelete,
    ];
    handles.set(table, (columns = table.columns.filter((column) => wanted.includes(column))));
  }
  return columns;
}

/** Locks the rows that meet a filter now and gives their handles, so that later writes cannot change which are meant. */
export async function lockMatching(writer: Writer, table: Table, where: Filter, lock: Lock): Promise<Row[]> {
  return writer.handles.hold(table, await selectRows(writer, { table, where, lock, columns: handleColumns(table) }));
}

/**
 * Finds and locks the rows that the client named. One that it may not see is NOT_FOUND, like one that is not there.
 * Tables are locked in `lockOrder` and rows in key order, so a link changed from both ends at once cannot deadlock.
 */
export async function lockRefs(
  writer: Writer,
  refs: readonly RowRef[],
  lock: Lock,
  includeDeleted = false,
): Promise<Row[]> {
  const rows = await lockFound(writer, refs, lock, includeDeleted);
  return rows.map((row, i) => row ?? refuseMissing(refs[i]!));
}

/** Like `lockRefs`, and gives undefined for a row that is missing. */
export async function lockFound(
  writer: Writer,
  refs: readonly RowRef[],
  lock: Lock,
  includeDeleted = false,
): Promise<(Row | undefined)[]> {
  const groups = new Map<readonly Column[], RowRef[]>();
  for (const ref of refs.filter(({ made }) => !made)) {
    if (!groups.has(ref.columns)) groups.set(ref.columns, []);
    groups.get(ref.columns)!.push(ref);
  }
  const found = new Map<RowRef, Row | undefined>();
  const sorted = [...groups.values()].sort((a, b) => lockOrder(a[0]!.table, b[0]!.table));
  const lockGroup = async (group: readonly RowRef[], locks = true): Promise<void> => {
    const { table, columns } = group[0]!;
    const keys = { columns, rows: group.map(({ values }) => values) };
    const rows = await selectByKeys(writer, {
      table,
      keys,
      lock: locks ? lock : undefined,
      columns: handleColumns(table),
      where: writer.guard(table, undefined, includeDeleted),
    });
    writer.handles.hold(table, rows.flat());
    group.forEach((ref, i) => found.set(ref, rows[i]![0]));
    // A lock passes over the rows that the role's policy lets it read, and not update.
    const missing = locks && table.hasPolicies ? group.filter((ref) => !found.get(ref)) : [];
    if (missing.length > 0) await lockGroup(missing, false);
  };
  await inOrder(sorted.map((group) => lockGroup(group)));
  return refs.map((ref) => ref.made ?? found.get(ref));
}

export function refuseMissing(ref: RowRef): never {
  throw new ApiError('NOT_FOUND', `There is no ${describe(ref)}.`);
}

export async function lockRef(writer: Writer, ref: RowRef, lock: Lock): Promise<Row> {
  return (await lockRefs(writer, [ref], lock))[0]!;
}

/** Such as `Foo with id 3`. */
export function describe({ table, columns, values }: RowRef): string {
  const parts = columns.map((column, i) => {
    if (!column.readable) return `that ${column.fieldName}`;
    const text = column.kind === 'Enum' || column.kind === 'Boolean' ? String(values[i]) : toText(column, values[i])!;
    return `${column.fieldName} ${column.kind === 'String' ? JSON.stringify(text.slice(0, 100)) : text}`;
  });
  return `${table.names.type} with ${parts.join(' and ')}`;
}

export function checkVersion(table: Table, row: Row, expected: unknown): void {
  if (expected === undefined || expected === null) return;
  const actual = row[table.version!.name];
  if (String(actual) === String(expected)) return;
  const now = table.version!.readable ? `is at version ${String(actual)}, not` : 'is not at version';
  throw new ApiError(
    'CONFLICT',
    `The ${table.names.type} ${now} ${String(expected)}. Read it again, and send its ${table.version!.fieldName} as expectedVersion.`,
  );
}

/** The part of a row that is its handle. */
export function handleOf(table: Table, row: Row): Row {
  return Object.fromEntries(handleColumns(table).map(({ name }) => [name, row[name]]));
}
