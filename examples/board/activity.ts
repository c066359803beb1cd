import type { ValueFunctions } from 'edgewright';
import type { Caller } from './rules.js';
import type { Prisma } from './seed.js';

interface Card {
  title: string;
  laneId: number;
  projectId: number;
}

/** The card before and after a change. A new card has no `before`, and a deleted one no `after`. */
type Entry = { before: null; after: Card } | { before: Card; after: Card | null };

/** Null if only the position changed. One drag can renumber a whole lane, and each of those cards gets an entry. */
async function summaryOf({ before, after }: Entry, prisma: Prisma): Promise<string | null> {
  const laneOf = async ({ laneId }: Card) => (await prisma.lane.findUniqueOrThrow({ where: { id: laneId } })).name;
  if (!before) return `added “${after.title}” to ${await laneOf(after)}`;
  if (!after) return `deleted “${before.title}”`;
  const steps = [];
  if (before.title !== after.title) steps.push(`renamed “${before.title}” to “${after.title}”`);
  if (before.laneId !== after.laneId) steps.push(`moved “${after.title}” to ${await laneOf(after)}`);
  return steps.join(' and ') || null;
}

/** The columns that make a history entry an item in one project's feed. */
export const values: ValueFunctions<Prisma, Caller> = {
  Activity: {
    create: {
      projectId: (_, { before, after }) => (after ?? before).projectId,
      summary: ({ prisma }, entry) => summaryOf(entry as Entry, prisma),
    },
  },
};
