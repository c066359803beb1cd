import { allOf, anyOf, type Filter, NO_ROWS, unless } from '../../../filter/filter.js';
import { liveRows } from '../../../filter/live-rows.js';
import { matching } from '../../../filter/related-rows.js';
import { ApiError } from '../../../model/errors.js';
import { holdsLinks } from '../../../model/mappings/joins.js';
import type { Relation, Row, Table } from '../../../model/types.js';
import { countRows, selectRows } from '../../../read/rows.js';
import { fingerprint } from '../../../sql/codec.js';
import { seesAllStatement } from '../../../sql/statements/policies.js';
import { type Change, deleteOf, plannedRow, rowsOf, updateOf } from '../../rows/change.js';
import { literalDefaults } from '../../rows/defaults.js';
import { cleared, isSet, parentsOf } from '../../rows/foreign-keys.js';
import { keepsKey, notHeldBy, ordinaryHolders } from '../../rows/holders.js';
import { lockMatching } from '../../rows/locks.js';
import { together } from '../../rows/together.js';
import { asLoginRole, type Writer } from '../../rows/writer.js';
import { candidateKey, candidatesOf, dropCandidates } from './candidates.js';

/** Settles early the candidates whose unique values the rows of a change are about to take. */
export async function freeUniqueValues(writer: Writer, change: Change): Promise<void> {
  const { kind, table, rows } = change;
  if (table.owners.every((owner) => candidatesOf(writer, owner).length === 0)) return;
  const collisions = table.uniques.map(({ columns }) => {
    const taking = rows.filter(({ values }) => kind === 'insert' || columns.some(({ name }) => name in values));
    const wanted = taking.map((draft) => ({ ...literalDefaults(columns), ...plannedRow(draft) }));
    return matching(
      columns,
      wanted.filter((row) => columns.every(({ name }) => (row[name] ?? null) !== null)),
    );
  });
  const rivals = allOf(anyOf(collisions), kind === 'update' && unless(rowsOf(change)));
  if (rivals !== NO_ROWS) await settleCandidates(writer, table, rivals);
}

/** Decides about a table's candidates: all of them, or those that meet `only`. */
export async function settleCandidates(writer: Writer, table: Table, only?: Filter): Promise<void> {
  const released = new Map(table.owners.map((owner) => [owner, candidatesOf(writer, owner)]));
  let candidates = anyOf([...released].map(([owner, rows]) => matching(candidateKey(owner), rows)));
  // The lock and the test are two statements, so that the test sees what the lock's last holder committed.
  // Of two requests that each remove one of the last two links, the second then finds none left.
  let locking: Promise<unknown> | undefined;
  if (only) {
    const chosen = await lockMatching(writer, table, allOf(candidates, only), 'delete');
    if (chosen.length === 0) return;
    for (const owner of table.owners) dropCandidates(writer, owner, chosen);
    candidates = matching(table.identity, chosen);
  } else {
    for (const [owner, rows] of released) dropCandidates(writer, owner, rows);
    locking = countRows(writer, [{ table, where: candidates, lock: 'delete' }]);
  }

  // These children still point at the owner that released them.
  const stillPointing = new Map(
    [...released]
      .filter(([owner, rows]) => keepsKey(owner) && rows.length > 0)
      .map(([owner, rows]) => [
        owner,
        matching(
          [...new Set([...table.identity, ...owner.to])],
          rows.filter((row) => isSet(owner.opposite, row)),
        ),
      ]),
  );
  const unowned = table.owners.map((owner) => anyOf([notHeldBy(owner), stillPointing.get(owner)]));
  const live = allOf(candidates, liveRows(table));
  const unheld = allOf(live, ...unowned, ...ordinaryHolders(table).map((holder) => notHeldBy(holder)));
  const [, seemUnheld] = await together([locking, lockMatching(writer, table, unheld, 'delete')]);
  const found = table.underPolicies ? await surelyUnheld(writer, table, seemUnheld, unheld) : seemUnheld;
  writer.outcome.orphansDeleted += found.length;
  await writer.apply(deleteOf(table, 'orphan', found));
  for (const [owner, where] of stillPointing) {
    if (table.owners.length > 1 || table.underPolicies) await letGo(writer, owner, allOf(live, where));
  }
}

/** A policy may hide another caller's hold on a row. If the login role cannot see past it either, the row is kept. */
async function surelyUnheld(writer: Writer, table: Table, rows: Row[], unheld: Filter): Promise<Row[]> {
  const holders = [...table.owners, ...ordinaryHolders(table)].map((holder) => holder.table);
  const tables = [
    ...new Set([
      ...holders,
      ...holders.filter(holdsLinks).flatMap((links) => parentsOf(links).map(({ target }) => target)),
    ]),
  ];
  const seesAll = async (source: Writer, among: readonly Table[]): Promise<boolean> =>
    Number((await source.session.query(seesAllStatement(source, among)))[0]![0]) === 1;
  if (rows.length === 0 || (await seesAll(writer, tables))) return rows;
  const login = asLoginRole(writer);
  if (!(await seesAll(login, [table, ...tables]))) {
    // An owner whose key the row holds is known from the row itself, and needs no sight of any other table.
    const byOthers = [...table.owners.filter(({ holdsKey }) => holdsKey), ...ordinaryHolders(table)].map(
      (holder) => holder.table,
    );
    return byOthers.length === 0 || (await seesAll(writer, byOthers)) ? rows : [];
  }
  const found = await selectRows(login, {
    table,
    columns: table.identity,
    where: allOf(matching(table.identity, rows), unheld),
  });
  const keys = new Set(found.map((row) => fingerprint(table.identity, row)));
  return rows.filter((row) => keys.has(fingerprint(table.identity, row)));
}

/** Completes the release of children that something else holds. */
async function letGo(writer: Writer, owner: Relation, where: Filter): Promise<void> {
  const { target: table, opposite } = owner;
  const held = await lockMatching(writer, table, where, 'update');
  if (held.length === 0) return;
  if (!opposite.nullable) {
    throw new ApiError(
      'RESTRICTED',
      `This ${table.names.type} cannot leave its ${owner.table.names.type}: it cannot exist without one, and is not deleted as an orphan while another relation holds it. Move it or delete it instead.`,
    );
  }
  await writer.apply(updateOf(table, 'orphan', held, cleared(opposite)));
}
