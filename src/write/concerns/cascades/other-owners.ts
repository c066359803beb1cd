import { allOf, anyOf, NO_ROWS, unless } from '../../../filter/filter.js';
import { relatedTo } from '../../../filter/related-rows.js';
import { ApiError } from '../../../model/errors.js';
import { holdsLinks } from '../../../model/mappings/joins.js';
import { withArticle } from '../../../model/wording.js';
import { countRows } from '../../../read/rows.js';
import { notHeldBy } from '../../rows/holders.js';
import { type PlannedDelete, plannedIn } from '../../rows/restrictions.js';
import type { Writer } from '../../rows/writer.js';
import { actionOn } from './plan.js';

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
        `This ${roots.table.names.type} cannot be deleted: ${withArticle(table.names.type)} that cannot exist without it has another owner. Move or delete that first.`,
      );
    }
  }
}
