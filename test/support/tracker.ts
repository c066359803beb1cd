import type { ApiOptions } from '../../src/index.js';
import { type Json, serve } from './api.js';
import type { Target } from './databases.js';

// A small issue tracker with tenants, for the tests of the user's own code.

export const TRACKER = `
model Org {
  id Int @id
  members Member[]
  /// @gql.orderColumn(position, from: 0)
  issues Issue[]
  entries Entry[]
}
model User {
  id Int @id
  orgs Member[]
}
model Member {
  orgId Int
  userId Int
  role String @default("guest")
  org Org @relation(fields: [orgId], references: [id], onDelete: Cascade)
  user User @relation(fields: [userId], references: [id], onDelete: Cascade)
  @@id([orgId, userId])
}
model Invitation {
  code String @id
  orgId Int
}
/// @gql.audited(Entry)
model Issue {
  id Int @id
  orgId Int
  position Int
  /// @gql.length(min: 3)
  title String @default("untitled")
  votes Int @default(0)
  dueAt DateTime?
  org Org @relation(fields: [orgId], references: [id], onDelete: Cascade)
  /// @gql.orphanRemoval
  tags Tag[]
}
model Tag {
  name String @id
  issues Issue[]
}
/// @gql.entity
model Entry {
  id Int @id @default(autoincrement())
  at DateTime
  actor String?
  action String
  model String
  key String
  before Json?
  after Json?
  orgId Int
  org Org @relation(fields: [orgId], references: [id], onDelete: Cascade)
  @@index([model, key, id])
}`;

const ownOrg = ({ userId }: Json) => ({ members: { some: { userId } } });
const inOwnOrg = (caller: Json) => ({ org: ownOrg(caller) });

export const trackerOptions: ApiOptions = {
  context: ({ request }) => ({ userId: Number(request.headers.get('user')) || undefined }),
  access: {
    Org: { read: ownOrg, delete: ownOrg },
    User: { read: true },
    Member: { read: inOwnOrg, create: inOwnOrg, fields: { role: { create: false } } },
    Issue: { read: inOwnOrg, create: inOwnOrg, update: inOwnOrg, delete: inOwnOrg },
    Tag: { read: true, create: true, link: true },
    Entry: { read: inOwnOrg },
  },
  values: { Entry: { create: { orgId: (_, { before, after }) => (after ?? before).orgId } } },
};

/** The users 1 and 2 are each in the org of that number, and 3 is in none. Org 1 has the issues 1 to 3, and 1 has a tag. */
export async function fillTracker(prisma: Json) {
  for (const id of [1, 2, 3]) await prisma.user.create({ data: { id } });
  for (const id of [1, 2]) await prisma.org.create({ data: { id, members: { create: { userId: id } } } });
  for (const id of [1, 2, 3]) await prisma.issue.create({ data: { id, orgId: 1, position: id - 1 } });
  await prisma.tag.create({ data: { name: 'bug', issues: { connect: { id: 1 } } } });
  await prisma.invitation.create({ data: { code: 'welcome', orgId: 1 } });
}

export async function serveTracker(options: ApiOptions = {}, on?: Target, models = TRACKER) {
  const api = await serve(models, { ...trackerOptions, ...options }, on);
  const refill = () => api.reset().then(() => fillTracker(api.prisma));
  await refill();
  return { ...api, refill, as: (user: number) => api.with({ user: String(user) }) };
}

export type Tracker = Awaited<ReturnType<typeof serveTracker>>;
