import { ApiError } from '../model/errors.js';
import type { Relation, Table } from '../model/types.js';
import { countRows, selectRows } from '../read/rows.js';
import { DEFAULT } from '../sql/change.js';
import { allOf, relatedTo, unless, type Where } from '../sql/where-terms.js';
import { actionOn, dependentsOf, type Doomed, planDelete } from './delete-plan.js';
import { cleared, parentsOf } from './foreign-keys.js';
import { markDeleted } from './soft-delete.js';
import { deleteWhere, updateWhere } from './store.js';
import type { Writer } from './writer.js';

/** Deletes rows that the caller holds, or marks them if the table has `@gql.softDelete`. Gives their number. */
export async function deleteRows(writer: Writer, table: Table, where: Where): Promise<number> {
  if (!table.softDelete) return purgeRows(writer, table, where);
  await checkRestrictions(writer, [{ table, wheres: [where] }], ({ tag }) => tag !== undefined);
  return markDeleted(writer, table, where);
}

/**
 * Deletes rows for good and does what the schema says to those that point at them, with a number of statements that
 * depends on the schema alone. `where` must not depend on rows that the delete changes.
 */
export async function purgeRows(writer: Writer, table: Table, where: Where): Promise<number> {
  const plan = await planDelete(writer, table, where);
  await checkRestrictions(writer, plan, restricts);
  await countOwned(writer, plan, { table, wheres: [where] });
  for (const doomed of plan) await noteOwned(writer, doomed);
  let deleted = 0;
  for (const [step, doomed] of plan.entries()) {
    await release(writer, doomed, plan.slice(step));
    for (const rows of doomed.wheres) {
      const count = await deleteWhere(writer, doomed.table, rows);
      if (doomed.table === table) deleted += count;
    }
  }
  return deleted;
}

function doomedIn(plan: readonly Doomed[], table: Table): Where | undefined {
  const found = plan.find((doomed) => doomed.table === table);
  return found && { OR: found.wheres };
}

function restricts(relation: Relation): boolean {
  const { action } = actionOn(relation);
  return action === 'Restrict' || (action === 'SetNull' && !relation.opposite.nullable);
}

/** A row holds another only if it is not being deleted itself. */
async function checkRestrictions(
  writer: Writer,
  plan: readonly Doomed[],
  counted: (relation: Relation) => boolean,
): Promise<void> {
  const holders = plan.flatMap(({ table, wheres }) =>
    dependentsOf(table)
      .filter(counted)
      .map((relation) => {
        const going = doomedIn(plan, relation.target);
        return {
          relation,
          table: relation.target,
          where: allOf(relatedTo(relation.opposite, wheres), going && unless(going)),
        };
      }),
  );
  const counts = await countRows(writer, holders);
  const holding = holders.filter((_, i) => counts[i]);
  if (holding.length === 0) return;

  const seen = await countRows(
    writer,
    holding.map(({ table, where }) => ({ table, where: allOf(where, writer.guard(table)) })),
  );
  const reasons = holding.flatMap(({ relation }, i) =>
    seen[i] && !relation.hidden && !relation.target.hidden ? [reason(relation, seen[i])] : [],
  );
  const subject = plan.at(-1)!.table.names.type;
  throw new ApiError(
    'RESTRICTED',
    reasons.length > 0
      ? `This ${subject} cannot be deleted: ${reasons.join(', and ')}. Remove or delete those first.`
      : `This ${subject} cannot be deleted, because other rows refer to it.`,
  );
}

function reason({ table, fieldName, target }: Relation, count: number): string {
  return `${table.names.type}.${fieldName} holds ${count} ${target.names.type} ${count === 1 ? 'row' : 'rows'}`;
}

/** Children that go because their owner does are orphans too. */
async function countOwned(writer: Writer, plan: readonly Doomed[], roots: Doomed): Promise<void> {
  const sets = plan.flatMap(({ table }) => {
    const owned = parentsOf(table).flatMap((holder) => {
      const owners =
        holder.opposite.removesOrphans && !table.softDelete && plan.find((doomed) => doomed.table === holder.target);
      return owners ? [relatedTo(holder, owners.wheres)] : [];
    });
    const named = doomedIn([roots], table);
    return owned.length > 0 ? [{ table, where: allOf({ OR: owned }, named && unless(named)) }] : [];
  });
  for (const count of await countRows(writer, sets)) writer.orphans.deleted += count;
}

/** Remembers what the rows own through their own foreign keys. Once they are gone nothing else can tell. */
async function noteOwned(writer: Writer, { table, wheres }: Doomed): Promise<void> {
  for (const holder of parentsOf(table).filter(({ removesOrphans }) => removesOrphans)) {
    const where = relatedTo(holder.opposite, wheres);
    writer.orphans.add(holder, await selectRows(writer, { table: holder.target, columns: holder.to, where }));
  }
}

/** Clears the foreign keys that would still point at the rows. `later` is the rest of the plan, this step included. */
async function release(writer: Writer, { table, wheres }: Doomed, later: readonly Doomed[]): Promise<void> {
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
    const setsNull = onDelete === 'SetNull' && !(inOneStatement && enforced && !marks && !tracked);
    const breaksCycle = onDelete !== 'SetNull' && !inOneStatement && doomedIn(later, target) !== undefined;
    if (opposite.nullable && (setsNull || breaksCycle)) await updateWhere(writer, target, where, cleared(opposite));
  }
}
