import { graphql, GraphQLError, parse } from 'graphql';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import type { Json } from '../support/api.js';
import { brief, subscribe } from '../support/events.js';
import { serveTracker, type Tracker } from '../support/tracker.js';

let api: Tracker;
let hook: (model: string, changes: Json[], context: Json) => unknown;
let heard: string[];
let own: (context: Json) => unknown;

const hooksOf = (model: string) => ({
  beforeCommit: (changes: Json[], context: Json) => hook(model, changes, context),
  afterCommit: (changes: Json[]) => void heard.push(...changes.map(({ action }) => `${action} ${model}`)),
});

beforeAll(async () => {
  api = await serveTracker({
    subscriptions: true,
    hooks: { Issue: hooksOf('Issue'), Tag: hooksOf('Tag') },
    extend(builder) {
      const run = async (_: unknown, __: unknown, context: Json) => JSON.stringify((await own(context)) ?? null);
      builder.mutationField('work', (t) => t.string({ resolve: run }));
      builder.queryField('look', (t) => t.string({ resolve: run }));
    },
  });
});
beforeEach(async () => {
  await api.refill();
  [hook, heard] = [() => {}, []];
});

const member = { userId: 1, actor: 'job' };
const issue = (id: number) => ({ issue: { id } });
const newcomer = { org: { id: 1 }, user: { id: 3 } };
const unchangedBy = async (work: () => Promise<unknown>) => {
  const before = await api.dump();
  await work();
  expect(await api.dump()).toEqual(before);
  expect(heard).toEqual([]);
};

describe('api.transaction', () => {
  test('keeps orphans, order, history, hooks and events, and gives the result', async () => {
    const events = await subscribe(api, 'issueChanged { kind nodeId }', { user: '1' });
    expect(await api.transaction(member, ({ mutate }) => mutate('deleteIssue', issue(1)))).toMatchObject({
      deleted: true,
      orphansDeleted: 1,
    });
    const { Issue, Tag, Entry } = await api.dump();
    expect(Issue.map(({ id, position }) => [id, position])).toEqual([
      [2, 0],
      [3, 1],
    ]);
    expect(Tag).toEqual([]);
    expect(Entry[0]).toMatchObject({ actor: 'job', action: 'DELETE', orgId: 1 });
    expect(heard).toEqual(['DELETE Issue', 'DELETE Tag']);
    expect(brief(await events.take(1))).toEqual(['REMOVED Issue 1']);
  });

  test('rolls everything back, and throws the very error that its work threw', async () => {
    const error = Object.assign(new Error('The mail server is down.'), { code: 'ECONNREFUSED' });
    const work = async ({ prisma, mutate }: Json) => {
      await prisma.invitation.delete({ where: { code: 'welcome' } });
      await mutate('deleteIssue', issue(1));
      throw error;
    };
    await unchangedBy(() => expect(api.transaction(member, work)).rejects.toBe(error));
  });

  test('is under the rules of its context', async () => {
    const work = () => api.transaction({ userId: 2 }, ({ mutate }) => mutate('deleteIssue', issue(1)));
    await unchangedBy(() => expect(work()).rejects.toMatchObject({ extensions: { code: 'NOT_FOUND' } }));
  });

  test.each([
    ['is refused', 'updateIssue', { ...issue(9), data: {} }],
    ['has a bad value', 'updateIssue', { ...issue(2), data: { votes: 'many' } }],
    ['does not exist', 'polishIssue', {}],
  ])('cannot commit after a mutate that %s, even if that is caught', async (_, name, args) => {
    const work = async ({ mutate }: Json) => {
      await mutate('deleteIssue', issue(1));
      await mutate(name, args).catch(() => undefined);
    };
    await unchangedBy(() => expect(api.transaction(member, work)).rejects.toThrow());
  });

  test('finishes a mutate that nobody waits for, and refuses one that comes after the commit', async () => {
    const mutate = await api.transaction(member, (context) => {
      void context.mutate('deleteIssue', issue(1));
      return context.mutate;
    });
    expect(await api.prisma.tag.count()).toBe(0);
    expect(await api.prisma.entry.count({ where: { action: 'DELETE' } })).toBe(1);
    await expect(mutate('deleteIssue', issue(2))).rejects.toThrow(/ended/);
    expect(await api.prisma.issue.count()).toBe(2);
  });

  test('takes the values that Prisma Client gives', async () => {
    const dueAt = new Date('2030-01-02T03:04:05.678Z');
    await api.transaction(member, ({ mutate }) => mutate('updateIssue', { ...issue(1), data: { dueAt } }));
    expect((await api.dump()).Issue[0].dueAt).toEqual(dueAt);
  });

  test('says what is wrong with its arguments, and with a call from inside a transaction', async () => {
    await expect(api.transaction((() => 1) as Json, undefined as Json)).rejects.toThrow(/needs a context/);
    await expect(api.transaction({}, undefined as Json)).rejects.toThrow(/needs a function/);
    const nested = api.transaction(member, (context) => api.transaction(context, () => 1));
    await expect(nested).rejects.toThrow(/Use context.mutate/);
    const ended = await api.transaction(member, (context) => context);
    expect(await api.transaction(ended, ({ prisma, userId }) => prisma.member.count({ where: { userId } }))).toBe(1);
  });
});

describe('api.execute', () => {
  test('answers as each caller, with plain objects', async () => {
    const text = 'query($id: Int!) { issue(id: $id) { id tags { nodes { name } } } }';
    const ask = (document: Json, context?: object) => api.execute(document, { variables: { id: 1 }, context });
    const expected = { data: { issue: { id: 1, tags: { nodes: [{ name: 'bug' }] } } } };
    for (const document of [text, parse(text, { noLocation: true }), new String(text)]) {
      expect(await ask(document, member)).toStrictEqual(expected);
    }
    expect(await ask(text, { userId: 2 })).toStrictEqual({ data: { issue: null } });
    expect(await ask(text)).toStrictEqual({ data: { issue: null } });
  });

  test('runs several mutations in one transaction, and leaves its context as it was', async () => {
    const context = Object.freeze({ ...member });
    const both = 'mutation { a: deleteIssue(issue: {id: 1}) { deleted } b: deleteIssue(issue: {id: 9}) { deleted } }';
    await unchangedBy(async () => {
      const { errors } = await api.execute(both, { context });
      expect(errors).toMatchObject([{ path: ['b'], extensions: { code: 'NOT_FOUND' } }]);
    });
  });

  test.each([
    '{ issue(',
    '{ nothing }',
    '{ issue(id: "one") { id } }',
    'query($id: Int!) { issue(id: $id) { id } }',
    '{ issues(first: 100000) { totalCount nodes { id } } }',
    `{ ${'issues { nodes { org { '.repeat(10)} id ${'} } } '.repeat(10)} }`,
    'mutation { updateIssue(issue: {id: 1}, data: {title: "x"}) { __typename } }',
    '{ look }',
  ])('gives the errors that a client gets for %s', async (text) => {
    own = () => Promise.reject(new Error('A secret.'));
    const { errors } = await api.execute(text, { context: member });
    const overHttp = (await api.as(1).request(text)).errors;
    expect(errors).toHaveLength(1);
    expect(errors).toMatchObject(overHttp);
  });

  test('refuses a subscription, and an option that it does not have', async () => {
    await expect(api.execute('subscription { issueChanged { kind } }')).rejects.toThrow(/but not subscriptions/);
    await expect(api.execute('{ __typename }', { contextValue: {} } as Json)).rejects.toThrow(/contextValue/);
  });
});

describe('rules: false', () => {
  const join = (options: Json, edge?: object) =>
    api.transaction({ userId: 3 }, ({ mutate }) => mutate('addUserToOrg', { ...newcomer, edge }, options));

  test('lets a stranger accept an invitation, past row and column rules', async () => {
    await expect(join({})).rejects.toMatchObject({ extensions: { code: 'NOT_FOUND' } });
    expect(await join({ rules: false }, { role: 'admin' })).toMatchObject({ created: true });
    expect((await api.dump()).Member).toContainEqual({ orgId: 1, userId: 3, role: 'admin' });
  });

  test('is for that one call, and validation still applies', async () => {
    const stranger = (work: Json) => api.transaction({ userId: 2 }, work);
    const retitle = (title: string) => ({ ...issue(1), data: { title } });
    await unchangedBy(async () => {
      const twice = stranger(({ mutate }: Json) =>
        Promise.all([mutate('updateIssue', retitle('one'), { rules: false }), mutate('updateIssue', retitle('two'))]),
      );
      await expect(twice).rejects.toThrow('There is no Issue with id 1.');
      const short = stranger(({ mutate }: Json) => mutate('updateIssue', retitle('x'), { rules: false }));
      await expect(short).rejects.toThrow(/at least 3/);
    });
  });

  test.each([{ rules: undefined }, { rules: null }, { rules: 0 }, { rule: false }])('is not %o', (options) =>
    unchangedBy(() => expect(join(options)).rejects.toThrow()),
  );
});

describe('mutate in beforeCommit', () => {
  const vote = () =>
    api.as(1).request('mutation { updateIssue(issue: {id: 1}, increment: {votes: 1}) { __typename } }');
  const voteAgain = (mutate: Json, id: number) => mutate('updateIssue', { ...issue(id), increment: { votes: 1 } });

  test('gives each hook each change once, with history and events', async () => {
    const calls: string[] = [];
    hook = async (model, changes, { mutate }) => {
      calls.push(`${model} ${changes.map(({ after, before }) => after?.votes ?? before.name).join()}`);
      if (model !== 'Issue') return;
      if (changes[0].after.votes < 3) await voteAgain(mutate, 1);
      else await mutate('removeTagFromIssue', { ...issue(1), tag: { name: 'bug' } });
    };
    expect((await vote()).errors).toBeUndefined();
    expect(calls).toEqual(['Issue 1', 'Issue 2', 'Issue 3', 'Tag bug']);
    expect(heard).toEqual(['UPDATE Issue', 'UPDATE Issue', 'UPDATE Issue', 'DELETE Tag']);
    const { Entry, Tag } = await api.dump();
    expect([Entry.map(({ after }) => after.votes), Tag]).toEqual([[1, 2, 3], []]);
  });

  test.each([1, 2])('stops a chain in which each change causes %i more, and names the model', async (more) => {
    hook = async (_, changes, { mutate }) => {
      for (let left = changes.length * more; left > 0; left--) await voteAgain(mutate, 1);
    };
    await unchangedBy(async () =>
      expect((await vote()).errors[0].message).toMatch(/hooks keep causing new changes to Issue,/),
    );
  });

  test('rolls the request back if it fails, even if the hook catches that', async () => {
    hook = (_, __, { mutate }) => voteAgain(mutate, 9).catch(() => undefined);
    await unchangedBy(async () => expect((await vote()).errors[0].extensions.code).toBe('NOT_FOUND'));
  });

  test("gives a hook's GraphQLError a code, and keeps one that it has", async () => {
    for (const code of [undefined, 'PAYMENT_REQUIRED']) {
      hook = () => Promise.reject(new GraphQLError('Not today.', { extensions: code ? { code } : {} }));
      expect((await vote()).errors).toMatchObject([
        { message: 'Not today.', extensions: { code: code ?? 'BAD_USER_INPUT' } },
      ]);
    }
    own = () => Promise.reject(new GraphQLError('Not today.'));
    expect(await api.error('{ look }')).toEqual({ message: 'Not today.', code: 'BAD_USER_INPUT' });
  });
});

describe('under another executor', () => {
  class Caller {
    userId = 1;
    greet() {
      return `user ${this.userId}`;
    }
  }
  const run = (source: string) => graphql({ schema: api.schema, source, contextValue: new Caller() });

  test("a query's own field has prisma, and the methods of its context", async () => {
    own = async (context) => [await context.prisma.issue.count(), context.greet()];
    expect((await run('{ look }')).data).toEqual({ look: '[3,"user 1"]' });
  });

  test("a mutation's own field has a transaction, with hooks", async () => {
    const work = async ({ prisma, mutate }: Json) => {
      await prisma.invitation.delete({ where: { code: 'welcome' } });
      await mutate('deleteIssue', issue(1));
    };
    own = (context) => work(context).then(() => Promise.reject(new Error('Undo it.')));
    await unchangedBy(async () => expect((await run('mutation { work }')).errors![0].message).toBe('Undo it.'));
    own = work;
    expect((await run('mutation { __typename work }')).errors).toBeUndefined();
    expect(await api.dump()).toMatchObject({ Invitation: [], Tag: [] });
    expect(heard).toEqual(['DELETE Issue', 'DELETE Tag']);
  });

  test('one mutation may stand beside __typename, or in a fragment, and not beside another', async () => {
    const remove = (id: number) => `n${id}: deleteIssue(issue: {id: ${id}}) { deleted }`;
    own = ({ mutate }) => mutate('deleteIssue', issue(3));
    await unchangedBy(async () => {
      for (const source of [`mutation { ${remove(1)} ... { ${remove(2)} } }`, 'mutation { a: work b: work }']) {
        expect((await run(source)).errors![0].message).toMatch(/Several mutations/);
      }
    });
    await run(`mutation { __typename ${remove(1)} }`);
    await run(`mutation { ...One } fragment One on Mutation { ${remove(2)} ${remove(2)} }`);
    expect(await api.prisma.issue.count()).toBe(1);
  });
});

describe('a context of a class', () => {
  class Caller {
    readonly #userId = 1;
    marks = 0;
    get userId() {
      return this.#userId;
    }
    name() {
      return `user ${this.#userId}`;
    }
  }
  const count = '{ issues { totalCount } }';

  test('keeps its getters and methods by every route', async () => {
    const { data } = await api.execute(count, { context: member });
    expect(data.issues.totalCount).toBeGreaterThan(0);
    expect(await api.execute(count, { context: new Caller() })).toEqual({ data });
    const byYoga = await serveTracker({ context: () => new Caller() });
    await byYoga.refill();
    expect(await byYoga.data(count)).toEqual(data);

    own = (context) => [context.userId, context.name(), context instanceof Caller, ++context.marks];
    const contextValue = new Caller();
    expect(await api.transaction(contextValue, own)).toEqual([1, 'user 1', true, 1]);
    const result = await graphql({ schema: api.schema, source: '{ look }', contextValue });
    expect([result.data?.look, contextValue.marks]).toEqual(['[1,"user 1",true,2]', 2]);
    expect(Object.keys(contextValue)).toEqual(['marks']);
  });

  test('may be frozen', async () => {
    own = (context) => ({ ...context }).userId;
    expect(await api.execute('{ look }', { context: Object.freeze({ ...member }) })).toEqual({ data: { look: '1' } });
  });
});

describe('the result and the errors of mutate', () => {
  test('a key names its row in the next call', async () => {
    await api.transaction(member, async ({ mutate }) => {
      const { key } = await mutate('updateIssue', { ...issue(1), data: { title: 'Once' } });
      await mutate('updateIssue', { issue: key, data: { title: 'Twice' } });
    });
    expect((await api.dump()).Issue[0].title).toBe('Twice');
  });

  test('a missing field is named', async () => {
    await expect(api.transaction(member, ({ mutate }) => mutate('createTag', { data: {} }))).rejects.toMatchObject({
      extensions: { fields: [{ path: ['data', 'name'], rule: 'required' }] },
    });
  });

  test("the paths of a hook's call are not given to the client as its form's", async () => {
    hook = (_, __, { mutate }) => mutate('createTag', { data: {} });
    const { errors } = await api.execute('mutation { deleteIssue(issue: {id: 1}) { deleted } }', { context: member });
    expect(errors?.[0].extensions).toEqual({ code: 'BAD_USER_INPUT' });
  });
});
