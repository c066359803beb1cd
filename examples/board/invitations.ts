import type { SchemaBuilder } from 'edgewright';
import { GraphQLError } from 'graphql';
import type { Caller } from './rules.js';
import type { Prisma } from './seed.js';

const refusal = (code: string, message: string) => new GraphQLError(message, { extensions: { code } });

/** `createInvitation` is generated. Accepting is not, because the rules show a non-member neither it nor its org. */
export function addAcceptInvitation(builder: SchemaBuilder<Prisma, Caller>): void {
  builder.mutationField('acceptInvitation', (t) =>
    t.int({
      description: 'Makes the caller a member, and gives the id of the organisation.',
      nullable: false,
      args: { code: t.arg.string({ required: true }) },
      async resolve(_, { code }, { userId, prisma, mutate }) {
        if (!userId) throw refusal('FORBIDDEN', 'Sign in to accept an invitation.');
        const invitation = await prisma.invitation.findUnique({ where: { code } });
        if (!invitation) throw refusal('NOT_FOUND', 'This invitation has been used, or never existed.');

        // Two callers may both get this far. One deletes the row, and the other gets NOT_FOUND here.
        await mutate('deleteInvitation', { invitation: { code } }, { rules: false });

        const ends = { org: { id: invitation.orgId }, user: { id: userId } };
        const { created } = await mutate('addUserToOrg', ends, { rules: false });
        // A throw rolls the delete back, so the invitation is still good for someone else.
        if (!created) throw refusal('CONFLICT', 'You are already a member.');
        return invitation.orgId;
      },
    }),
  );
}
