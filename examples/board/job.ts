import type { Api } from 'edgewright';
import type { Caller } from './rules.js';
import type { Prisma } from './seed.js';

const TWO_WEEKS = 14 * 24 * 60 * 60 * 1000;

/**
 * Puts each card that was begun, and then left for two weeks, back in its project's first lane. Gives their number.
 * It writes through `mutate`, so the cards get positions, the feed gets entries, and open pages hear of both.
 */
export function returnStaleCards(api: Api<Prisma, Caller>): Promise<number> {
  const cutoff = new Date(Date.now() - TWO_WEEKS).toISOString();
  return api.transaction({ actor: 'housekeeping' }, async ({ prisma, mutate }) => {
    let moved = 0;
    for (const { lanes } of await prisma.project.findMany({ include: { lanes: { orderBy: { position: 'asc' } } } })) {
      const ids: number[] = lanes.map(({ id }: { id: number }) => id);
      // Cards in the first lane are not begun, and those in the last are done.
      const begun = ids.slice(1, -1);
      if (begun.length === 0) continue;
      const { count } = await mutate(
        'updateCards',
        { where: { laneId: { in: begun }, updatedAt: { lt: cutoff } }, data: { laneId: ids[0] } },
        // The job is no user, and works for every organisation.
        { rules: false },
      );
      moved += count;
    }
    return moved;
  });
}
