import { allOf, anyOf, NO_ROWS, unless } from '../../filter/filter.js';
import { relatedTo } from '../../filter/related-rows.js';
import { ApiError } from '../../model/errors.js';
import { holdsLinks } from '../../model/mappings/joins.js';
import type { Relation } from '../../model/types.js';
import { countRows } from '../../read/rows.js';
import { dependentsOf } from '../rows/foreign-keys.js';
import type { Writer } from '../writer.js';
import { actionOn, type PlannedDelete, plannedIn } from './delete-plan.js';
import { notHeldBy } from './holders.js';

// The reasons to refuse a delete. A row holds another only if it is not being deleted itself.

/** Refuses if a row refers to a doomed one through a relation that `counted` picks. */
export async function checkRestrictions(
  writer: Writer,
  plan: readonly PlannedDelete[],
  counted: (relation: Relation) => boolean,
): Promise<void> {
  const holders = plan.flatMap(({ table, wheres }) =>
    dependentsOf(table)
      .filter(counted)
      .map((relation) => {
        const going = plannedIn(plan, relation.target);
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

/** Refuses if a child that cannot exist without its doomed owner has another owner that stays. */
export async function checkOtherOwners(
  writer: Writer,
  plan: readonly PlannedDelete[],
  roots: PlannedDelete,
): Promise<void> {
  for (const { table, wheres } of plan) {
    if (table.softDelete || !table.owners.some(({ sparesHeld, opposite }) => sparesHeld && !opposite.nullable)) {
      continue;
    }
    const cascading = table.relations
      .filter(({ holdsKey, opposite }) => holdsKey && !opposite.sparesHeld && actionOn(opposite).action === 'Cascade')
      .flatMap((holder) => {
        const parents = plannedIn(plan, holder.target);
        return parents ? [relatedTo(holder, [parents])] : [];
      });
    const goingAnyway = anyOf([...cascading, ...(roots.table === table ? roots.wheres : [])]);
    const unowned = table.owners.map((owner) => {
      const going = plannedIn(plan, owner.table);
      const isOwnLink = owner.holdsKey && holdsLinks(owner.table);
      // A link is doomed along with the child too, so it counts unless its other end is doomed.
      const otherEnds = isOwnLink ? owner.table.relations.filter((end) => end.holdsKey && end !== owner) : [];
      const staying = otherEnds.map((end) => unless(relatedTo(end, [plannedIn(plan, end.target) ?? NO_ROWS])));
      return notHeldBy(owner, isOwnLink ? allOf(...staying) : going && unless(going));
    });
    const children = anyOf(wheres);
    await countRows(writer, [{ table, where: children, lock: 'delete' }]);
    const [held] = await countRows(writer, [
      { table, where: allOf(children, unless(goingAnyway), unless(allOf(...unowned))) },
    ]);
    if (held) {
      throw new ApiError(
        'RESTRICTED',
        `This ${roots.table.names.type} cannot be deleted: a ${table.names.type} that cannot exist without it has another owner. Move or delete that first.`,
      );
    }
  }
}
