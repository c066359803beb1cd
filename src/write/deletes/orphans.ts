import { allOf, anyOf, type Filter, NO_ROWS, unless } from '../../filter/filter.js';
import { liveRows } from '../../filter/live-rows.js';
import { matching } from '../../filter/related-rows.js';
import { ApiError } from '../../model/errors.js';
import type { Column, Relation, Row, Table } from '../../model/types.js';
import { countRows, selectRows } from '../../read/rows.js';
import { fingerprint } from '../../sql/codec.js';
import { seesAllStatement } from '../../sql/statements/policies.js';
import { inOrder } from '../in-order.js';
import { literalDefault } from '../rows/defaults.js';
import { cleared } from '../rows/foreign-keys.js';
import { lockMatching } from '../rows/handles.js';
import { updateStamped } from '../rows/update.js';
import type { Writer } from '../writer.js';
import { deleteLocked } from './delete.js';
import { keepsKey, notHeldBy, ordinaryHolders } from './holders.js';

/** Deletes the candidates that nothing holds, and then those that this leaves without an owner. */
export async function sweepOrphans(writer: Writer): Promise<void> {
  for (let table = writer.orphans.nextTable(); table; table = writer.orphans.nextTable()) {
    await settleCandidates(writer, table);
  }
}

/** Settles early the candidates whose unique values the given rows are about to take. */
export async function freeUniqueValues(
  writer: Writer,
  table: Table,
  rows: readonly { values: Row; existing?: Row }[],
): Promise<void> {
  if (table.owners.every((owner) => writer.orphans.of(owner).length === 0)) return;
  const collisions = table.uniques.flatMap(({ columns }) => {
    const taking = rows.filter(({ values, existing }) => !existing || columns.some(({ name }) => name in values));
    const wanted = taking.map(({ values, existing }) => ({ ...literalDefaults(columns), ...existing, ...values }));
    const complete = wanted.filter((row) => columns.every(({ name }) => (row[name] ?? null) !== null));
    return complete.length > 0 ? [matching(columns, complete)] : [];
  });
  if (collisions.length === 0) return;
  const changing = rows.flatMap(({ existing }) => (existing ? [existing] : []));
  await settleCandidates(writer, table, allOf(anyOf(collisions), unless(matching(table.identity, changing))));
}

function literalDefaults(columns: readonly Column[]): Row {
  return Object.fromEntries(columns.map((column) => [column.name, literalDefault(column)]));
}

/** Decides about a table's candidates: all of them, or those that meet `only`. */
async function settleCandidates(writer: Writer, table: Table, only?: Filter): Promise<void> {
  const { orphans } = writer;
  const released = new Map(table.owners.map((owner) => [owner, orphans.of(owner)]));
  const keyOf = ({ holdsKey, to }: Relation): Column[] => (holdsKey ? to : table.identity);
  let candidates: Filter = anyOf([...released].map(([owner, rows]) => matching(keyOf(owner), rows)));

  // The lock and the test are two statements, so that the test sees what the lock's last holder committed.
  // Of two requests that each remove one of the last two links, the second then finds none left.
  let locking: Promise<unknown> | undefined;
  if (only) {
    const chosen = await lockMatching(writer, table, allOf(candidates, only), 'delete');
    if (chosen.length === 0) return;
    for (const owner of table.owners) orphans.keep(owner, chosen);
    candidates = matching(table.identity, chosen);
  } else {
    for (const [owner, rows] of released) orphans.keep(owner, rows);
    locking = countRows(writer, [{ table, where: candidates, lock: 'delete' }]);
  }

  // These children still point at the owner that released them.
  const stillPointing = new Map(
    [...released]
      .filter(([owner, rows]) => keepsKey(owner) && rows.length > 0)
      .map(([owner, rows]) => [owner, matching([...new Set([...table.identity, ...owner.to])], rows)]),
  );
  const unowned = table.owners.map((owner) => anyOf([notHeldBy(owner), stillPointing.get(owner) ?? NO_ROWS]));
  const live = allOf(candidates, liveRows(table));
  const unheld = allOf(live, ...unowned, ...ordinaryHolders(table).map((holder) => notHeldBy(holder)));
  const [, seemUnheld] = await inOrder([locking, lockMatching(writer, table, unheld, 'delete')]);
  const found = table.underPolicies ? await surelyUnheld(writer, table, seemUnheld, unheld) : seemUnheld;
  orphans.deleted += found.length;
  await deleteLocked(writer, table, found);
  if (table.owners.length === 1) return;
  for (const [owner, where] of stillPointing) await letGo(writer, owner, allOf(live, where));
}

/** A policy may hide another caller's link to a row. If the login role cannot see past it either, the row is kept. */
async function surelyUnheld(writer: Writer, table: Table, rows: Row[], unheld: Filter): Promise<Row[]> {
  const holders = [...table.owners.filter(({ holdsKey }) => holdsKey), ...ordinaryHolders(table)];
  const tables = holders.map((holder) => holder.table);
  const seesAll = async (among: readonly Table[]): Promise<boolean> =>
    Number((await writer.session.query(seesAllStatement(writer, among)))[0]![0]) === 1;
  if (rows.length === 0 || tables.length === 0 || (await seesAll(tables))) return rows;
  return writer.session.asLoginRole!(async () => {
    if (!(await seesAll([table, ...tables]))) return [];
    const where = allOf(matching(table.identity, rows), unheld);
    const found = await selectRows(writer, { table, columns: table.identity, where });
    const keys = new Set(found.map((row) => fingerprint(table.identity, row)));
    return rows.filter((row) => keys.has(fingerprint(table.identity, row)));
  });
}

/** Completes the release of children that something else holds. */
async function letGo(writer: Writer, owner: Relation, where: Filter): Promise<void> {
  const { target: table, opposite } = owner;
  const held = await lockMatching(writer, table, where, 'update');
  if (held.length === 0) return;
  if (!opposite.nullable) {
    throw new ApiError(
      'RESTRICTED',
      `This ${table.names.type} cannot leave its ${owner.table.names.type}: it cannot exist without one, and is no orphan while another relation holds it. Move it or delete it instead.`,
    );
  }
  await updateStamped(writer, table, held, cleared(opposite));
}
