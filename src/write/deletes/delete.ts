import { allOf, anyOf, type Filter, unless } from '../../filter/filter.js';
import { matching, relatedTo } from '../../filter/related-rows.js';
import type { Relation, Row, Table } from '../../model/types.js';
import { countRows } from '../../read/rows.js';
import { DEFAULT, deleteStatement } from '../../sql/statements/change.js';
import { inOrder } from '../in-order.js';
import { trackDeleted } from '../journal/tracking.js';
import { noteLeaving } from '../order/gaps.js';
import { cleared, dependentsOf, parentsOf } from '../rows/foreign-keys.js';
import { lockMatching } from '../rows/handles.js';
import { largeObjectColumns, releaseLargeObjects } from '../rows/large-objects.js';
import { declined, sendChange } from '../rows/send.js';
import { updateWhere } from '../rows/update.js';
import type { Writer } from '../writer.js';
import { actionOn, planDelete, type PlannedDelete, plannedIn } from './delete-plan.js';
import { noteCandidates } from './orphan-candidates.js';
import { checkOtherOwners, checkRestrictions } from './restrictions.js';
import { markDeleted } from './soft-delete.js';

/** Deletes locked rows, or marks them if the table has `@gql.softDelete`. */
export async function deleteLocked(writer: Writer, table: Table, rows: readonly Row[]): Promise<void> {
  if (rows.length === 0) return;
  await (table.softDelete
    ? markDeleted(writer, table, matching(table.identity, rows))
    : purgeLocked(writer, table, rows));
}

/** Deletes locked rows for good. If the database keeps one, the request fails, and so its links and children stay too. */
export async function purgeLocked(writer: Writer, table: Table, rows: readonly Row[]): Promise<void> {
  const where = matching(table.identity, rows);
  if ((await purgeRows(writer, table, where)) < rows.length) await refuseSurvivors(writer, table, where);
}

export async function refuseSurvivors(writer: Writer, table: Table, where: Filter): Promise<void> {
  if ((await countRows(writer, [{ table, where }]))[0]) throw declined(table, 'delete');
}

/**
 * Deletes rows for good and does what the schema says to those that point at them, with a number of statements that
 * depends on the schema alone. `where` must not depend on rows that the delete changes.
 */
export async function purgeRows(writer: Writer, table: Table, where: Filter): Promise<number> {
  const plan = await planDelete(writer, table, where);
  await checkRestrictions(writer, plan, restricts);
  await checkOtherOwners(writer, plan, { table, wheres: [where] });
  await countOwned(writer, plan, { table, wheres: [where] });
  for (const doomed of plan) {
    await noteOwned(writer, doomed);
    await noteLeaving(writer, doomed.table, anyOf(doomed.wheres));
    await releaseLargeObjects(writer, largeObjectColumns(doomed.table), anyOf(doomed.wheres));
  }
  let deleted = 0;
  const survivors: { table: Table; where: Filter }[] = [];
  for (const [step, doomed] of plan.entries()) {
    await release(writer, doomed, plan.slice(step));
    for (const rows of doomed.wheres) {
      const target = doomed.table;
      const [, count, [left]] = await inOrder([
        trackDeleted(writer, target, rows),
        sendChange(writer, target, deleteStatement(writer, target, rows)),
        // Only the caller knows how many of its own rows there should be.
        countRows(writer, rows === where ? [] : [{ table: target, where: rows }]),
      ]);
      if (target === table) deleted += count;
      if (left) {
        survivors.push({
          table: target,
          where: matching(target.identity, await lockMatching(writer, target, rows, 'share')),
        });
      }
    }
  }
  // A policy may keep us from deleting a child that the database's own cascade then takes.
  for (const survivor of survivors) await refuseSurvivors(writer, survivor.table, survivor.where);
  return deleted;
}

function restricts(relation: Relation): boolean {
  const { action } = actionOn(relation);
  return action === 'Restrict' || (action === 'SetNull' && !relation.opposite.nullable);
}

/** Children that go because their owner does are orphans too. */
async function countOwned(writer: Writer, plan: readonly PlannedDelete[], roots: PlannedDelete): Promise<void> {
  const sets = plan.flatMap(({ table, wheres }) => {
    const owned = parentsOf(table).flatMap((holder) => {
      const owners =
        holder.opposite.removesOrphans && !table.softDelete && plan.find((doomed) => doomed.table === holder.target);
      return owners ? [relatedTo(holder, owners.wheres)] : [];
    });
    const named = plannedIn([roots], table);
    const going = table.owners.some(({ sparesHeld }) => sparesHeld) && anyOf(wheres);
    return owned.length > 0 ? [{ table, where: allOf(anyOf(owned), going, named && unless(named)) }] : [];
  });
  for (const count of await countRows(writer, sets)) writer.orphans.deleted += count;
}

/** Remembers what the rows own and do not take with them. Once they are gone nothing else can tell. */
async function noteOwned(writer: Writer, { table, wheres }: PlannedDelete): Promise<void> {
  const owned = table.relations.filter(
    ({ removesOrphans, holdsKey, sparesHeld, opposite }) =>
      removesOrphans && (holdsKey || (sparesHeld && opposite.nullable)),
  );
  for (const relation of owned) await noteCandidates(writer, relation, relatedTo(relation.opposite, wheres));
}

/** Clears the foreign keys that would still point at the rows. `later` is the rest of the plan, this step included. */
async function release(
  writer: Writer,
  { table, wheres }: PlannedDelete,
  later: readonly PlannedDelete[],
): Promise<void> {
  for (const relation of dependentsOf(table)) {
    const { target, opposite, enforced, removesOrphans } = relation;
    const { action: onDelete, marks } = actionOn(relation);
    const where = relatedTo(opposite, wheres);
    const marked = marks ? await markDeleted(writer, target, where) : 0;
    if (removesOrphans) writer.orphans.deleted += marked;

    // A table's keys to itself need no statement if one DELETE takes all its rows, unless the journal must see the change.
    const inOneStatement = target === table && wheres.length === 1 && writer.dialect.checksKeysPerStatement;
    const tracked = writer.journal.tracks(target);
    if (onDelete === 'SetDefault') {
      const defaults = Object.fromEntries(opposite.from.map(({ name }) => [name, DEFAULT]));
      if (!enforced || (tracked && writer.dialect.checksKeysPerStatement)) {
        await updateWhere(writer, target, where, defaults);
      }
      continue;
    }
    const leftToDatabase = inOneStatement && enforced && !marks && !tracked && !removesOrphans;
    const setsNull = onDelete === 'SetNull' && !leftToDatabase;
    const breaksCycle = onDelete !== 'SetNull' && !inOneStatement && plannedIn(later, target) !== undefined;
    if (opposite.nullable && (setsNull || breaksCycle)) await updateWhere(writer, target, where, cleared(opposite));
  }
}
