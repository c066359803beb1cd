import { defineConfig, jwtVerifier } from 'edgewright';

interface Caller {
  tenantId?: number;
  userId?: number;
}

const verify = jwtVerifier<Caller>({ secret: process.env.JWT_SECRET });

// A rule that holds undefined denies, so a caller with no token sees nothing.
const inTenant = ({ tenantId }: Caller) => ({ tenantId });
const isSelf = ({ tenantId, userId }: Caller) => ({ tenantId, id: userId });
const ledByCaller = ({ userId }: Caller) => ({ memberships: { some: { userId, admin: true } } });
const everything = <Rule>(rule: Rule) => ({ read: rule, create: rule, update: rule, delete: rule });

export default defineConfig({
  schema: 'schema.prisma',
  async context({ request }: { request: Request }): Promise<Caller> {
    const claims = await verify(request);
    return { tenantId: claims?.tenantId, userId: claims?.userId };
  },
  access: {
    User: { read: inTenant, update: isSelf },
    Profile: {
      ...everything((caller: Caller) => ({ user: isSelf(caller) })),
      read: (caller) => ({ user: inTenant(caller) }),
    },
    Team: {
      read: inTenant,
      create: inTenant,
      update: (caller) => ({ ...inTenant(caller), ...ledByCaller(caller) }),
      delete: ledByCaller,
    },
    // A link is visible only if both its ends are, so reading needs no rule of its own.
    Membership: { ...everything((caller: Caller) => ({ team: ledByCaller(caller) })), read: true },
    Project: everything(inTenant),
    Task: everything((caller: Caller) => ({ project: inTenant(caller) })),
    Label: everything(inTenant),
  },
});
