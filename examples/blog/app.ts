import { randomBytes } from 'node:crypto';
import { type ApiOptions, defineConfig, type HookContext } from 'edgewright';
import { GraphQLError } from 'graphql';
import { addAccountMutations, type Caller, callerOf, hashPassword } from './accounts.js';
import type { PrismaClient } from './generated/client.js';
import { access } from './rules.js';

export type SendMail = (mail: { to: string; text: string }) => unknown;

/** The random end keeps two articles with one title apart, and a draft's title from being guessed. */
function slugOf(title: string): string {
  const words = title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  return [...words, randomBytes(4).toString('hex')].join('-');
}

async function requireOwners(teamIds: number[], { prisma }: HookContext<PrismaClient, Caller>): Promise<void> {
  const team = await prisma.team.findFirst({
    where: { id: { in: teamIds }, memberships: { none: { role: 'OWNER' } } },
  });
  if (team) throw new GraphQLError(`The team ${team.name} needs an owner.`, { extensions: { code: 'RESTRICTED' } });
}

export function blog(sendMail: SendMail): ApiOptions<PrismaClient, Caller> {
  return defineConfig<PrismaClient, Caller>({
    context: callerOf,
    access,
    hideDenied: true,
    protectGenerated: true,
    values: {
      User: {
        create: { password: (_, { password }) => hashPassword(password) },
        update: { password: (_, { password }) => (password === undefined ? undefined : hashPassword(password)) },
      },
      Article: { create: { authorId: ({ userId }) => userId, slug: (_, { title }) => slugOf(title) } },
      Comment: { create: { authorId: ({ userId }) => userId } },
    },
    hooks: {
      Team: {
        beforeCommit: (changes, context) =>
          requireOwners(
            changes.flatMap(({ after }) => after?.id ?? []),
            context,
          ),
      },
      Membership: {
        beforeCommit: (changes, context) =>
          requireOwners(
            changes.flatMap(({ before }) => before?.teamId ?? []),
            context,
          ),
      },
      ViewCount: {
        beforeCommit(changes) {
          const isOneMore = changes.every(
            ({ before, after }) =>
              !after ||
              (before ? before.articleId === after.articleId && after.count === before.count + 1 : after.count === 1),
          );
          if (!isOneMore) throw new GraphQLError('A view counts as one.', { extensions: { code: 'BAD_USER_INPUT' } });
        },
      },
      Comment: {
        async afterCommit(changes, { prisma }) {
          for (const { action, after } of changes) {
            if (action !== 'CREATE') continue;
            const article = await prisma.article.findUnique({
              where: { id: after.articleId },
              include: { author: true },
            });
            if (article) await sendMail({ to: article.author.email, text: `On "${article.title}": ${after.body}` });
          }
        },
      },
    },
    extend(builder) {
      addAccountMutations(builder);
      builder.queryFields((t) => ({
        me: t.row({ type: 'User', where: (_, __, { userId }) => ({ id: userId }) }),
        feed: t.rows({
          type: 'Article',
          where: (_, __, { userId }) => ({ author: { followers: { some: { followerId: userId } } } }),
        }),
      }));
    },
  });
}
