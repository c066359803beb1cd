import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { range, start } from '../support/api.js';
import { serveBlog, signUp } from '../support/blog.js';
import { newDatabase } from '../support/databases.js';

const mails: object[] = [];
const api = await serveBlog((mail) => mails.push(mail));
const { prisma } = api;
const [writer, reader] = [await signUp(api, 'writer'), await signUp(api, 'reader')];

async function write(title: string, published = true, more = '') {
  const data = `title: "${title}", body: "text", published: ${published} ${more}`;
  return (await writer.mutate(`createArticle(data: {${data}}) { article { id slug } }`)).article;
}

test('clients cannot give a generated column', async () => {
  for (const given of ['id: 500', 'createdAt: "2000-01-01T00:00:00Z"']) {
    const { message } = await writer.refuse(
      `createArticle(data: {title: "Forged", body: "x", ${given}}) { __typename }`,
    );
    expect(message).toContain(`"${given.split(':')[0]}" is not defined`);
  }
  expect(await prisma.article.count({ where: { title: 'Forged' } })).toBe(0);
});

test('a production start warns of nothing', async () => {
  vi.stubEnv('NODE_ENV', 'production');
  onTestFinished(() => void vi.unstubAllEnvs());
  const { schema } = api.options;
  const logger = { debug: vi.fn(), info: vi.fn(), warn: vi.fn(), error: vi.fn() };
  await start({ ...api.options, ...(await newDatabase(schema as string)), logger });
  expect([...logger.warn.mock.calls, ...logger.error.mock.calls]).toEqual([]);
});

test('passwords are validated, then hashed, at sign-up and on a change', async () => {
  expect((await api.refuse('signUp(username: "abc", email: "a@b", password: "short")')).code).toBe('BAD_USER_INPUT');
  const user = await signUp(api, 'changer');
  await user.mutate(`updateUser(user: {id: ${user.id}}, data: {password: "another password"}) { __typename }`);
  await user.mutate(`updateUser(user: {id: ${user.id}}, data: {bio: "hello"}) { __typename }`);
  expect((await prisma.user.findUnique({ where: { id: user.id } })).password).toMatch(/^\w{32}:\w{64}$/);
  const logIn = (password: string) => `logIn(email: "changer@example.com", password: "${password}")`;
  expect((await api.refuse(logIn('changer password'))).code).toBe('FORBIDDEN');
  expect(await api.mutate(logIn('another password'))).toMatch(/^ey/);
  expect(Object.keys(api.schema.getMutationType()!.getFields())).not.toContain('createUser');
});

test('the server sets the author and the slug, and a draft is private', async () => {
  const { id, slug } = await write('A Secret Plan', false);
  expect(await prisma.article.findUnique({ where: { id } })).toMatchObject({ authorId: writer.id, slug });
  expect(slug).toMatch(/^a-secret-plan-\w{8}$/);
  const query = `{ article(slug: "${slug}") { title } }`;
  expect([await writer.data(query), await reader.data(query), await api.data(query)]).toEqual([
    { article: { title: 'A Secret Plan' } },
    { article: null },
    { article: null },
  ]);
  expect((await api.refuse('createArticle(data: {title: "x", body: "x"}) { __typename }')).code).toBe('FORBIDDEN');
  expect((await reader.refuse(`createComment(data: {articleId: ${id}, body: "x"}) { __typename }`)).code).toBe(
    'NOT_FOUND',
  );
});

test('tags, favourites, follows and the feed', async () => {
  const { id } = await write('Tagged', true, 'tags: {create: [{name: "orm"}]}');
  await reader.mutate('createTag(data: {name: "spam"}) { __typename }');
  const tag = `addTagToArticle(article: {id: ${id}}, tag: {name: "spam"}) { created }`;
  expect((await reader.refuse(tag)).code).toBe('FORBIDDEN');
  expect(await writer.mutate(tag)).toEqual({ created: true });

  const favourite = (user: number) => `addFanToArticle(article: {id: ${id}}, fan: {id: ${user}}) { created }`;
  expect((await reader.refuse(favourite(writer.id))).code).toBe('FORBIDDEN');
  await reader.mutate(favourite(reader.id));
  expect(await prisma.favourite.findMany({ select: { userId: true } })).toEqual([{ userId: reader.id }]);

  await write('Tagged draft', false);
  const feed = '{ feed(where: {title: {startsWith: "Tagged"}}) { totalCount nodes { title } } }';
  expect((await reader.data(feed)).feed.totalCount).toBe(0);
  await reader.mutate(`addFollowerToUser(user: {id: ${writer.id}}, follower: {id: ${reader.id}}) { created }`);
  expect(await reader.data(feed)).toEqual({ feed: { totalCount: 1, nodes: [{ title: 'Tagged' }] } });
  expect(await api.data(feed)).toEqual({ feed: { totalCount: 0, nodes: [] } });
});

test('an email is seen by its owner, and a role is changed by an admin', async () => {
  expect((await reader.data('{ users(where: {email: {contains: "@"}}) { nodes { email } } }')).users.nodes).toEqual([
    { email: 'reader@example.com' },
  ]);
  const [boss, user] = [await signUp(api, 'boss'), await signUp(api, 'climber')];
  const promote = `updateUser(user: {id: ${user.id}}, data: {role: ADMIN}) { user { role email } }`;
  expect((await user.refuse(promote)).code).toBe('FORBIDDEN');
  await prisma.user.update({ where: { id: boss.id }, data: { role: 'ADMIN' } });
  const token = await api.mutate('logIn(email: "boss@example.com", password: "boss password")');
  expect(await api.with({ authorization: `Bearer ${token}` }).mutate(promote)).toEqual({
    user: { role: 'ADMIN', email: null },
  });
});

test('a comment sends one mail, and none if the request fails', async () => {
  const { id } = await write('Discussed');
  const comment = `createComment(data: {articleId: ${id}, body: "Nice"}) { __typename }`;
  await reader.refuse(`${comment} deleteArticle(article: {id: ${id}}) { deleted }`);
  expect(mails).toEqual([]);
  await reader.mutate(comment);
  expect(mails).toEqual([{ to: 'writer@example.com', text: 'On "Discussed": Nice' }]);
});

test('tags by name, a view counter, the most favourited, and threads', async () => {
  const { id } = await write(
    'Popular',
    true,
    'tags: {add: [{tag: {name: "orm"}, orCreate: {}}, {tag: {name: "new"}, orCreate: {}}]}',
  );
  const view = (count = 1) =>
    `upsertViewCount(viewCount: {articleId: ${id}}, increment: {count: ${count}}) { created }`;
  await Promise.all(range(5).map(() => api.mutate(view())));
  expect((await api.refuse(view(1000))).message).toBe('A view counts as one.');
  for (const fan of [writer, reader]) {
    await fan.mutate(`addFanToArticle(article: {id: ${id}}, fan: {id: ${fan.id}}) { created }`);
  }
  let parentId = null;
  for (const body of ['a', 'b', 'c']) {
    parentId = (
      await reader.mutate(
        `createComment(data: {articleId: ${id}, parentId: ${parentId}, body: "${body}"}) { comment { id } }`,
      )
    ).comment.id;
  }
  const thread = 'comments(where: {parentId: null}) { nodes { descendants { edges { depth node { body } } } } }';
  expect(
    (
      await api.data(
        `{ articles(first: 1, orderBy: [{fans: {count: DESC}}]) { nodes { title views { count } tags { totalCount } ${thread} } } }`,
      )
    ).articles.nodes,
  ).toEqual([
    {
      title: 'Popular',
      views: { count: 5 },
      tags: { totalCount: 2 },
      comments: {
        nodes: [
          {
            descendants: {
              edges: [
                { depth: 1, node: { body: 'b' } },
                { depth: 2, node: { body: 'c' } },
              ],
            },
          },
        ],
      },
    },
  ]);
});

describe('a team keeps an owner', async () => {
  const [first, second] = [await signUp(api, 'first'), await signUp(api, 'second')];
  async function team(...owners: { id: number }[]) {
    const add = owners.map(({ id }) => `{member: {id: ${id}}, edge: {role: OWNER}}`);
    const data = `name: "t", members: {add: [${add}, {member: {id: ${reader.id}}}]}`;
    return (await api.with((owners[0] as typeof first).headers).mutate(`createTeam(data: {${data}}) { team { id } }`))
      .team.id;
  }
  const ownersOf = (teamId: number) => prisma.membership.count({ where: { teamId, role: 'OWNER' } });
  const ends = (teamId: number, user: { id: number }) => `team: {id: ${teamId}}, member: {id: ${user.id}}`;
  const ways: Record<string, (teamId: number, user: { id: number }) => string> = {
    remove: (id, user) => `removeMemberFromTeam(${ends(id, user)})`,
    set: (id, user) => `setTeamsOfUser(user: {id: ${user.id}}, teams: [])`,
    'an edge update': (id, user) => `updateMemberInTeam(${ends(id, user)}, edge: {role: MEMBER})`,
    'a nested change': (id, user) => `updateUser(user: {id: ${user.id}}, data: {teams: {remove: [{id: ${id}}]}})`,
    'the deletion of the user': (_, user) => `deleteUser(user: {id: ${user.id}})`,
  };

  test.each(Object.keys(ways))('through %s', async (way) => {
    const id = await team(first);
    expect(await first.refuse(`${ways[way](id, first)} { __typename }`)).toEqual({
      code: 'RESTRICTED',
      message: 'The team t needs an owner.',
    });
    expect(await ownersOf(id)).toBe(1);
    await first.mutate(`deleteTeam(team: {id: ${id}}) { deleted }`);
  });

  test('from its start, and a member cannot take it over', async () => {
    expect((await first.refuse('createTeam(data: {name: "t"}) { __typename }')).code).toBe('RESTRICTED');
    const id = await team(first);
    const seize = `updateMemberInTeam(${ends(id, reader)}, edge: {role: OWNER}) { __typename }`;
    expect((await reader.refuse(seize)).code).toBe('FORBIDDEN');
    expect((await second.refuse(`addMemberToTeam(${ends(id, second)}, edge: {role: OWNER}) { created }`)).code).toBe(
      'FORBIDDEN',
    );
    expect(await ownersOf(id)).toBe(1);
  });

  test('and one of two may step down', async () => {
    const id = await team(first, second);
    await first.mutate(`${ways['an edge update'](id, first)} { __typename }`);
    expect(await ownersOf(id)).toBe(1);
  });

  test.skipIf(!api.options.url)('when two leave at once, through two servers', async () => {
    const other = await start(api.options);
    for (const round of range(2)) {
      for (const [i, leave] of Object.values(ways).entries()) {
        const [a, b] = await Promise.all(['a', 'b'].map((name) => signUp(api, `${name}${round}${i}`)));
        const id = await team(a, b);
        const results = await Promise.all([
          a.request(`mutation { ${leave(id, a)} { __typename } }`),
          other.with(b.headers).request(`mutation { ${leave(id, b)} { __typename } }`),
        ]);
        expect(results.map(({ errors }) => errors?.[0].extensions.code ?? 'done').sort()).toEqual([
          'RESTRICTED',
          'done',
        ]);
        expect(await ownersOf(id)).toBe(1);
      }
    }
  });
});
