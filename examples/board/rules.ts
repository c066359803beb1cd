import type { AccessRules, ModelHooks } from 'edgewright';
import { GraphQLError } from 'graphql';
import type { Prisma } from './seed.js';

export interface Caller {
  /** A visitor has none, and nor has the job. */
  userId?: string;
  /** The name that the activity feed shows. */
  actor?: string;
}

export const callerNamed = (name: string | undefined): Caller => ({ userId: name, actor: name });

// A rule that holds undefined denies, so a visitor sees nothing.
const ownOrg = ({ userId }: Caller) => ({ memberships: { some: { userId } } });
const inOwnOrg = (caller: Caller) => ({ org: ownOrg(caller) });
const ownProject = (caller: Caller) => ({
  org: ownOrg(caller),
  OR: [{ isPrivate: false }, { members: { some: { id: caller.userId } } }],
});
const inOwnProject = (caller: Caller) => ({ project: ownProject(caller) });
const inOwnLane = (caller: Caller) => ({ lane: inOwnProject(caller) });
const ofOwnLabel = (caller: Caller) => ({ label: inOwnProject(caller) });

export const access: AccessRules<Prisma, Caller> = {
  User: { read: (caller) => ({ memberships: { some: inOwnOrg(caller) } }) },
  Org: { read: ownOrg },
  // Nobody may create a membership. The only way in is acceptInvitation.
  Membership: { read: inOwnOrg },
  Invitation: { read: inOwnOrg, create: inOwnOrg, delete: inOwnOrg },
  Project: { read: ownProject },
  Lane: { read: inOwnProject },
  Label: { read: inOwnProject, create: inOwnProject },
  Card: {
    read: inOwnLane,
    create: inOwnLane,
    update: inOwnLane,
    delete: inOwnLane,
    // A card stays in its project. Otherwise it would take its labels along, and show its old title in another feed.
    fields: { projectId: { update: false } },
  },
  // Whoever sees or changes a link must also be able to read its card.
  CardLabel: { read: ofOwnLabel, create: ofOwnLabel, delete: ofOwnLabel },
  // An entry with no summary only records a new position, so it reaches neither the feed nor its subscribers.
  Activity: { read: (caller) => ({ ...inOwnProject(caller), summary: { not: null } }) },
};

export const hooks: ModelHooks<Prisma, Caller> = {
  CardLabel: {
    // A rule cannot compare one row's column with another's, so a hook does.
    async beforeCommit(changes, { prisma }) {
      const added = changes.flatMap(({ after }) => after ?? []);
      const links = await prisma.cardLabel.findMany({ where: { OR: added }, include: { card: true, label: true } });
      for (const { card, label } of links) {
        if (card.projectId !== label.projectId) {
          throw new GraphQLError(`The label ${label.name} belongs to another project.`);
        }
      }
    },
  },
};
