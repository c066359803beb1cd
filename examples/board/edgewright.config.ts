import { defineConfig, sql } from 'edgewright';
import { values } from './activity.js';
import { addAcceptInvitation } from './invitations.js';
import { access, type Caller, callerNamed, hooks } from './rules.js';
import { type Prisma, seed } from './seed.js';

export default defineConfig<Prisma, Caller>({
  schema: 'schema.prisma',
  seed,
  subscriptions: true,
  hideDenied: true,
  protectGenerated: true,
  // The example believes whatever name it is sent. An application checks a token here, with jwtVerifier.
  context: ({ request }) => callerNamed(request.headers.get('authorization') ?? undefined),
  access,
  hooks,
  values,
  computed: { Card: { overdue: { type: 'Boolean', sql: (card) => sql`${card.dueAt} < now()` } } },
  extend: addAcceptInvitation,
});
