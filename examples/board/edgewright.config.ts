import { defineConfig } from 'edgewright';
import { type Prisma, seed } from './seed.js';

interface Caller {
  userId?: string;
}

// A rule that holds undefined denies, so a visitor sees nothing.
const ownOrg = ({ userId }: Caller) => ({ memberships: { some: { userId } } });
const ownProject = (caller: Caller) => ({
  org: ownOrg(caller),
  OR: [{ isPrivate: false }, { members: { some: { id: caller.userId } } }],
});
const inOwnProject = (caller: Caller) => ({ project: ownProject(caller) });
const inOwnLane = (caller: Caller) => ({ lane: inOwnProject(caller) });

export default defineConfig<Prisma, Caller>({
  schema: 'schema.prisma',
  seed,
  subscriptions: true,
  hideDenied: true,
  // The example believes whatever name it is sent. An application checks a token here, with jwtVerifier.
  context: ({ request }) => ({ userId: request.headers.get('authorization') ?? undefined }),
  access: {
    User: { read: (caller) => ({ memberships: { some: { org: ownOrg(caller) } } }) },
    Org: { read: ownOrg },
    Membership: { read: (caller) => ({ org: ownOrg(caller) }) },
    Project: { read: ownProject },
    Lane: { read: inOwnProject },
    Label: { read: inOwnProject, link: inOwnProject },
    Card: { read: inOwnLane, create: inOwnLane, update: inOwnLane, delete: inOwnLane },
  },
});
