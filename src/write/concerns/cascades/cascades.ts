import { allOf, anyOf, type Filter, unless } from '../../../filter/filter.js';
import { matching, relatedTo } from '../../../filter/related-rows.js';
import type { Column, Relation, Table } from '../../../model/types.js';
import { countRows, selectRows } from '../../../read/rows.js';
import { DEFAULT } from '../../../sql/statements/change.js';
import type { RowSet } from '../../../sql/statements/select.js';
import { deleteWhere, handleIn, updateWhere } from '../../rows/change.js';
import type { Concern } from '../../rows/concern.js';
import { knownDefault } from '../../rows/defaults.js';
import { cleared, dependentsOf, parentsOf } from '../../rows/foreign-keys.js';
import { lockPointedAt } from '../../rows/locks.js';
import { declined } from '../../rows/refusals.js';
import { checkRestrictions, type PlannedDelete, plannedIn } from '../../rows/restrictions.js';
import { refuseAny } from '../../rows/rules.js';
import { forUpkeep, type Writer } from '../../rows/writer.js';
import { checkOtherOwners } from './other-owners.js';
import { actionOn, planDelete } from './plan.js';

/**
 * Does what the schema says to the rows that point at deleted ones, with a number of statements that depends on the
 * schema alone. It plans all the deletes first, and then makes them from the bottom up, the change's own among them.
 */
export const cascades: Concern = {
  reasons: {
    client: true,
    move: false,
    restore: false,
    shift: false,
    cascade: false,
    orphan: true,
    softDelete: false,
    replace: true,
    history: false,
  },

  mustPrepare: (_, { kind, table }) => kind === 'delete' && dependentsOf(table).length > 0,

  async prepare(writer, change, proceed) {
    const { table, reason } = change;
    // A filter may depend on rows that the cascade changes.
    const rows =
      change.kind === 'delete' && change.where
        ? await lockPointedAt(writer, table, change.where, 'delete')
        : change.rows.map(handleIn);
    if (rows.length === 0) return 0;
    const roots = { table, wheres: [matching(table.identity, rows)] };
    const plan = await planDelete(writer, table, roots.wheres[0]!);
    await checkRestrictions(writer, plan, restricts);
    await checkOtherOwners(forUpkeep(writer, table), plan, roots);
    await countOwned(writer, plan, roots);

    const survivors: RowSet[] = [];
    for (const [step, doomed] of plan.entries()) {
      await release(writer, doomed, plan.slice(step));
      for (const where of doomed.wheres) {
        const isOwn = doomed.table === table;
        const planned = {
          ...deleteWhere(doomed.table, isOwn ? reason : 'cascade', where),
          forGood: true,
          isPlanned: true,
        };
        const count = await (isOwn ? proceed(planned) : writer.apply(planned));
        if (where !== roots.wheres[0] || count < rows.length) {
          survivors.push(await rowsLeft(writer, doomed.table, where));
        }
      }
    }
    // A policy may keep us from deleting a child that the database's own cascade then takes, so they are counted last.
    for (const left of survivors) {
      await refuseAny(forUpkeep(writer, left.table), [left], () => declined(left.table, 'delete'));
    }
    return rows.length;
  },
};

/** By their keys, since the filter finds nothing once their parents are gone. */
async function rowsLeft(writer: Writer, table: Table, where: Filter): Promise<RowSet> {
  const upkeep = forUpkeep(writer, table);
  const [count] = await countRows(upkeep, [{ table, where }]);
  const rows = count ? await selectRows(upkeep, { table, where, columns: table.identity }) : [];
  return { table, where: matching(table.identity, rows) };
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
  for (const count of await countRows(writer, sets)) writer.outcome.orphansDeleted += count;
}

/** Clears the foreign keys that would still point at the rows. `later` is the rest of the plan, this step included. */
async function release(
  writer: Writer,
  { table, wheres }: PlannedDelete,
  later: readonly PlannedDelete[],
): Promise<void> {
  for (const relation of dependentsOf(table)) {
    const { target, opposite, enforced, removesOrphans } = relation;
    const { action, marks } = actionOn(relation);
    const where = relatedTo(opposite, wheres);
    const marked = marks ? await writer.apply(deleteWhere(target, 'cascade', where)) : 0;
    if (removesOrphans) writer.outcome.orphansDeleted += marked;

    // One DELETE can take rows that point at each other.
    const inOneStatement = target === table && wheres.length === 1 && writer.dialect.checksKeysPerStatement;
    const breaksCycle = !inOneStatement && plannedIn(later, target) !== undefined;
    const defaults = Object.fromEntries(opposite.from.map((column) => [column.name, defaultIn(writer, column)]));
    const values =
      action === 'SetDefault'
        ? defaults
        : opposite.nullable && (action === 'SetNull' || breaksCycle) && cleared(opposite);
    if (!values) continue;
    // What the database would do by itself is no more than the caller may do.
    const pastPolicies = enforced && action === relation.onDelete && action !== 'Cascade';
    await writer.apply({ ...updateWhere(target, 'cascade', where, values), pastPolicies });
    if (!pastPolicies && target.hasPolicies && !enforced) {
      await refuseAny(forUpkeep(writer, target), [{ table: target, where }], () => declined(target, 'update'));
    }
  }
}

/** SQLite's UPDATE has no DEFAULT. */
function defaultIn({ model }: Writer, column: Column): unknown {
  return model.provider === 'sqlite' ? (knownDefault(column) ?? null) : DEFAULT;
}
