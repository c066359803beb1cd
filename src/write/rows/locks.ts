import { DeniedError } from '../../access/denials.js';
import { type Filter, NO_ROWS } from '../../filter/filter.js';
import { relatedTo } from '../../filter/related-rows.js';
import { denseOrderingsOf, handleColumns } from '../../model/handle-columns.js';
import { append } from '../../model/lists.js';
import { compare } from '../../model/naming/words.js';
import type { Column, Row, Table } from '../../model/types.js';
import { countRows, selectByKeys, selectRows } from '../../read/rows.js';
import type { Lock } from '../../sql/dialects/dialect.js';
import type { SelectQuery } from '../../sql/statements/select.js';
import { dependentsOf } from './foreign-keys.js';
import { describe } from './handles.js';
import type { RowRef } from './input.js';
import { together } from './together.js';
import type { Writer } from './writer.js';

// How a write finds and locks the rows that the client points at. Locks are statements of their own, so that what
// follows sees all that the lock's last holder committed.

/** By name, except that the owner of a dense list comes before its rows, since a change to the list shifts them. */
export function lockOrder(a: Table, b: Table): number {
  const depth = (table: Table, above: readonly Table[]): number =>
    above.includes(table)
      ? 0
      : Math.max(0, ...denseOrderingsOf(table).map(({ owner }) => 1 + depth(owner, [...above, table])));
  return depth(a, []) - depth(b, []) || compare(a.name, b.name);
}

/** Locks the owners of the dense lists that the rows are in, where a change to such a list would lock the owner first. */
export async function lockListsFirst(writer: Writer, table: Table, where: Filter): Promise<void> {
  const viaLinks = dependentsOf(table).flatMap((toLinks) =>
    denseOrderingsOf(toLinks.target)
      .filter((list) => list.toLinks !== toLinks && lockOrder(list.owner, table) < 0)
      .map((list) => ({ list, links: relatedTo(toLinks.opposite, [where]) })),
  );
  const lists = [...denseOrderingsOf(table).map((list) => ({ list, links: where })), ...viaLinks];
  await countRows(
    writer,
    lists.map(({ list, links }) => ({ table: list.owner, where: relatedTo(list.toLinks, [links]), lock: 'update' })),
  );
}

/**
 * Locks the rows that meet a filter now and gives their handles, so that later writes cannot change which are meant.
 * It passes over those that a policy lets the caller read and not change.
 */
export async function lockMatching(
  writer: Writer,
  table: Table,
  where: Filter,
  lock: Lock,
  needsOwnPlan?: boolean,
): Promise<Row[]> {
  if (where === NO_ROWS) return [];
  const query = { table, where, lock, needsOwnPlan, columns: handleColumns(table) };
  return writer.handles.hold(table, await selectRows(writer, query));
}

/** Runs a locking read. Under policies it also finds the rows that cannot be locked, so that a write to them is refused. */
export async function readLocking<Query extends SelectQuery, Result>(
  read: (writer: Writer, query: Query) => Promise<Result>,
  writer: Writer,
  query: Query,
): Promise<Result> {
  const locking = read(writer, query);
  return query.table.hasPolicies
    ? (await together([locking, read(writer, { ...query, lock: undefined })]))[1]
    : locking;
}

/** Like `lockMatching`, for rows that the client points at, none of which may be passed over. */
export async function lockPointedAt(writer: Writer, table: Table, where: Filter, lock: Lock): Promise<Row[]> {
  return writer.handles.hold(
    table,
    await readLocking(selectRows, writer, { table, where, lock, columns: handleColumns(table) }),
  );
}

/**
 * Finds and locks the rows that refs name, and gives undefined for one that is missing or hidden. Tables are locked in
 * `lockOrder` and rows in key order, so a link changed from both ends at once cannot deadlock.
 */
export async function lockFound(
  writer: Writer,
  refs: readonly RowRef[],
  lock: Lock,
  includeDeleted = false,
): Promise<(Row | undefined)[]> {
  const groups = new Map<readonly Column[], RowRef[]>();
  for (const ref of refs.filter(({ made }) => !made)) append(groups, ref.columns, ref);
  const found = new Map<RowRef, Row | undefined>();
  const locking = [...groups.values()]
    .sort((a, b) => lockOrder(a[0]!.table, b[0]!.table))
    .map(async (group) => {
      const { table, columns } = group[0]!;
      const rows = await readLocking(selectByKeys, writer, {
        table,
        keys: { columns, rows: group.map(({ values }) => values) },
        lock,
        columns: handleColumns(table),
        where: writer.guard(table, undefined, includeDeleted),
      });
      writer.handles.hold(table, rows.flat());
      group.forEach((ref, i) => found.set(ref, rows[i]![0]));
    });
  await together(locking);
  return refs.map((ref) => ref.made ?? found.get(ref));
}

/** Like `lockFound`. A row that the client may not see is NOT_FOUND, like one that is not there. */
export async function lockRefs(
  writer: Writer,
  refs: readonly RowRef[],
  lock: Lock,
  includeDeleted = false,
): Promise<Row[]> {
  const rows = await lockFound(writer, refs, lock, includeDeleted);
  return rows.map((row, i) => row ?? refuseMissing(refs[i]!));
}

export async function lockRef(writer: Writer, ref: RowRef, lock: Lock): Promise<Row> {
  return (await lockRefs(writer, [ref], lock))[0]!;
}

/** Whether a value that equals the stored one is sure to be spelled as that is. */
function hasOneSpelling({ kind, native, stored }: Column): boolean {
  const isPlainText =
    kind === 'String' && !stored?.type && ['Text', 'VarChar', 'Uuid'].includes(native?.name ?? 'Text');
  return isPlainText || kind === 'Int' || kind === 'BigInt' || kind === 'Enum';
}

/**
 * Like `lockRefs`, but where the refs' own keys hold all the `needed` columns, it does not wait. The handles then have
 * only those keys until the writer's checks have passed.
 */
export async function lockWithoutWaiting(
  writer: Writer,
  refs: readonly RowRef[],
  needed: readonly (readonly Column[])[],
): Promise<Row[]> {
  const locking = lockRefs(writer, refs, 'update');
  const isKnown = ({ columns, made }: RowRef, i: number): boolean =>
    !made && needed[i]!.every((column) => columns.includes(column) && hasOneSpelling(column));
  if (!writer.session.pipelined || !refs.every(isKnown)) return locking;
  return refs.map(({ table, columns, values }, i) => {
    const known = columns.flatMap((column, n) =>
      handleColumns(table).includes(column) ? [[column.name, values[n]] as const] : [],
    );
    const handle = Object.fromEntries(known);
    writer.checks.add(
      writer.handles.holdAwaited(
        table,
        handle,
        locking.then((rows) => rows[i]!),
      ),
    );
    return handle;
  });
}

export function refuseMissing(ref: RowRef, unspoken?: readonly Column[]): never {
  throw new DeniedError('NOT_FOUND', `There is no ${describe(ref, unspoken)}.`, [{ table: ref.table, action: 'read' }]);
}
