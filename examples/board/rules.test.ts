import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Api, createApi } from 'edgewright';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import config from './edgewright.config.js';
import { returnStaleCards } from './job.js';
import {
  AcceptInvitationDocument,
  BoardDocument,
  CreateCardDocument,
  CreateLabelDocument,
  DeleteCardDocument,
  DropCardDocument,
  InviteDocument,
  ProjectsDocument,
  SetLabelsDocument,
} from './page/generated/documents.js';
import { type Caller, callerNamed } from './rules.js';
import type { Prisma } from './seed.js';

// These need no server and no vitest config. They share one embedded database, which seed.ts fills with these ids.
const STUDIO = 1;
const [WEBSITE, LAUNCH, OVENS] = [1, 2, 3];
const [BACKLOG, IN_PROGRESS, REVIEW, DONE, IDEAS] = [1, 2, 3, 4, 5];
const [WEBSITE_BUG, LAUNCH_BUG] = [1, 5];

const [designer, developer, baker] = [callerNamed('designer'), callerNamed('developer'), callerNamed('baker')];
const visitor: Caller = {};

const dataDir = mkdtempSync(join(tmpdir(), 'board-'));
let api: Api<Prisma, Caller>;
beforeAll(async () => {
  api = await createApi({ ...config, schema: join(import.meta.dirname, 'schema.prisma'), dataDir });
}, 120_000);
afterAll(async () => {
  await api?.close();
  rmSync(dataDir, { recursive: true });
});

/** Reaches the tables themselves, under no rule. */
const inTables = <Result>(work: (prisma: Prisma) => Promise<Result>) =>
  api.transaction({}, ({ prisma }) => work(prisma));
const codeOf = ({ errors }: { errors?: { extensions: { code: string } }[] }) => errors?.[0]?.extensions.code;

async function addCard(lane: number, title: string): Promise<number> {
  const { errors } = await api.execute(CreateCardDocument, { variables: { lane, title }, context: designer });
  expect(errors).toBeUndefined();
  return (await inTables<{ id: number }>((prisma) => prisma.card.findFirstOrThrow({ where: { title } }))).id;
}
const storedCard = (id: number) =>
  inTables((prisma) => prisma.card.findUnique({ where: { id }, include: { labels: true } }));
const drop = (card: number, lane: number, context: Caller, index = 0) =>
  api.execute(DropCardDocument, { variables: { card, lane, index }, context });

async function projectsOf(context: Caller) {
  const { data } = await api.execute(ProjectsDocument, { context });
  return data?.projects.nodes.map(({ name }) => name);
}
async function feedOf(id: number, context: Caller) {
  const { data } = await api.execute(BoardDocument, { variables: { id }, context });
  return data?.project?.activities.nodes.map(({ actor, summary }) => `${actor} ${summary}`);
}

describe('projects and cards', () => {
  test.each([
    ['the designer', designer, ['Website', 'Launch']],
    ['the developer', developer, ['Website']],
    ['the baker', baker, ['Ovens']],
    ['a visitor', visitor, []],
  ])('%s sees only their projects', async (_, caller, names) => {
    expect(await projectsOf(caller)).toEqual(names);
  });

  test('a card cannot be moved or deleted from another organisation', async () => {
    const card = await addCard(BACKLOG, 'Ours');
    expect(codeOf(await drop(card, DONE, baker))).toBe('NOT_FOUND');
    expect(codeOf(await api.execute(DeleteCardDocument, { variables: { card }, context: baker }))).toBe('NOT_FOUND');
    expect(await storedCard(card)).toMatchObject({ laneId: BACKLOG });
  });

  test('a card stays in its project, even for someone who sees both', async () => {
    const card = await addCard(IDEAS, 'Stays');
    expect(codeOf(await drop(card, BACKLOG, designer))).toBe('FORBIDDEN');
    for (const data of [
      `laneId: ${BACKLOG}`,
      `laneId: ${BACKLOG}, projectId: ${WEBSITE}`,
      `lane: {connect: {id: ${BACKLOG}}}`,
    ]) {
      const move = `mutation { updateCard(card: {id: ${card}}, data: {${data}}) { __typename } }`;
      expect(codeOf(await api.execute(move, { context: designer }))).toMatch(/FORBIDDEN|NOT_FOUND/);
    }
    expect(await storedCard(card)).toMatchObject({ laneId: IDEAS, projectId: LAUNCH });
  });

  test('a client cannot choose a card’s id or its time', async () => {
    for (const given of ['id: 500', 'updatedAt: "2000-01-01T00:00:00Z"']) {
      const data = `${given}, title: "Forged", lane: {connect: {id: ${BACKLOG}}}`;
      const result = await api.execute(`mutation { createCard(data: {${data}}) { __typename } }`, {
        context: designer,
      });
      expect(codeOf(result)).toBe('GRAPHQL_VALIDATION_FAILED');
    }
  });
});

describe('labels', () => {
  test('a card takes those of its own project, and by no route those of another', async () => {
    const card = await addCard(BACKLOG, 'Labelled');
    const set = (id: number) =>
      api.execute(SetLabelsDocument, { variables: { card, labels: [{ label: { id } }] }, context: designer });
    const send = (field: string) => api.execute(`mutation { ${field} { __typename } }`, { context: designer });
    expect((await set(WEBSITE_BUG)).errors).toBeUndefined();
    for (const { errors } of [
      await set(LAUNCH_BUG),
      await send(`addCardToLabel(label: {id: ${LAUNCH_BUG}}, card: {id: ${card}})`),
      await send(
        `createCard(data: {title: "Nested", lane: {connect: {id: ${BACKLOG}}}, labels: {add: [{label: {id: ${LAUNCH_BUG}}}]}})`,
      ),
    ]) {
      expect(errors).toMatchObject([
        { message: 'The label bug belongs to another project.', extensions: { code: 'BAD_USER_INPUT' } },
      ]);
    }
    const unlabel = `mutation { removeCardFromLabel(label: {id: ${WEBSITE_BUG}}, card: {id: ${card}}) { removed } }`;
    expect(codeOf(await api.execute(unlabel, { context: baker }))).toBe('NOT_FOUND');
    expect(await storedCard(card)).toMatchObject({ labels: [{ labelId: WEBSITE_BUG }] });
    expect(await inTables((prisma) => prisma.card.count({ where: { title: 'Nested' } }))).toBe(0);
  });

  test('an error names each field that is wrong', async () => {
    async function problemsOf(name: string, hue: number) {
      const variables = { data: { projectId: WEBSITE, name, hue } };
      const { errors } = await api.execute(CreateLabelDocument, { variables, context: developer });
      return errors?.[0]?.extensions.fields?.map(({ path, rule }) => `${path.join('.')} ${rule}`);
    }
    expect(await problemsOf('', 400)).toEqual(['data.name length', 'data.hue range']);
    expect(await problemsOf('bug', 10)).toContain('data.name unique');
    expect(await inTables((prisma) => prisma.label.count({ where: { projectId: WEBSITE } }))).toBe(4);
  });
});

describe('an invitation', () => {
  const invite = (context: Caller) => api.execute(InviteDocument, { variables: { org: STUDIO }, context });
  const newCode = async () => (await invite(developer)).data?.createInvitation.invitation?.code ?? expect.unreachable();
  const accept = (code: string, context: Caller) =>
    api.execute(AcceptInvitationDocument, { variables: { code }, context });
  const isOpen = async (code: string) =>
    (await inTables((prisma) => prisma.invitation.count({ where: { code } }))) === 1;
  const membershipsOf = (...users: Caller[]) =>
    inTables((prisma) => prisma.membership.count({ where: { userId: { in: users.map(({ userId }) => userId) } } }));
  async function newUser(id: string) {
    await inTables((prisma) => prisma.user.create({ data: { id } }));
    return callerNamed(id);
  }

  test('is made and seen only by members', async () => {
    const code = await newCode();
    expect(codeOf(await invite(baker))).toBe('NOT_FOUND');
    const codesSeenBy = async (context: Caller) =>
      (await api.execute('{ invitations { nodes { code } } }', { context })).data.invitations.nodes;
    expect(await codesSeenBy(designer)).toContainEqual({ code });
    expect(await codesSeenBy(baker)).toEqual([]);
  });

  test('lets one person in, and not into private projects', async () => {
    const [code, writer, tester] = [await newCode(), await newUser('writer'), await newUser('tester')];
    expect(await accept(code, writer)).toEqual({ data: { acceptInvitation: STUDIO } });
    expect(await projectsOf(writer)).toEqual(['Website']);
    // The resolver throws this GraphQLError itself.
    expect((await accept(code, tester)).errors).toMatchObject([
      { message: 'This invitation has been used, or never existed.', extensions: { code: 'NOT_FOUND' } },
    ]);
    expect([await isOpen(code), await membershipsOf(writer), await membershipsOf(tester)]).toEqual([false, 1, 0]);
  });

  test('lets in one of two who accept at once', async () => {
    const [code, editor, translator] = [await newCode(), await newUser('editor'), await newUser('translator')];
    const results = await Promise.all([accept(code, editor), accept(code, translator)]);
    expect(results.map(codeOf).sort()).toEqual(['NOT_FOUND', undefined]);
    expect(await membershipsOf(editor, translator)).toBe(1);
  });

  test.each([
    ['a visitor', visitor, 'FORBIDDEN'],
    ['a member', designer, 'CONFLICT'],
    ['someone with no account', callerNamed('stranger'), 'NOT_FOUND'],
  ])('is not used up by %s', async (_, caller, refusal) => {
    const code = await newCode();
    expect(codeOf(await accept(code, caller))).toBe(refusal);
    expect(await isOpen(code)).toBe(true);
  });

  test('is the only way in', async () => {
    const enter = `mutation { addUserToOrg(org: {id: ${STUDIO}}, user: {id: "baker"}) { created } }`;
    expect(codeOf(await api.execute(enter, { context: designer }))).toBe('GRAPHQL_VALIDATION_FAILED');
    expect(await membershipsOf(baker)).toBe(1);
  });
});

describe('the activity feed', () => {
  test('tells a card’s story, newest first', async () => {
    const card = await addCard(BACKLOG, 'Draft');
    await drop(card, REVIEW, developer);
    await api.execute(`mutation { updateCard(card: {id: ${card}}, data: {title: "Final"}) { __typename } }`, {
      context: developer,
    });
    await api.execute(DeleteCardDocument, { variables: { card }, context: designer });
    expect((await feedOf(WEBSITE, developer))?.slice(0, 4)).toEqual([
      'designer deleted “Final”',
      'developer renamed “Draft” to “Final”',
      'developer moved “Draft” to Review',
      'designer added “Draft” to Backlog',
    ]);
  });

  test('has one item for a move that renumbers a lane', async () => {
    const card = await addCard(BACKLOG, 'Squeezed');
    const entries = () => inTables<number>((prisma) => prisma.activity.count());
    const before = await entries();
    // The seed leaves no room between these two cards.
    await drop(card, DONE, designer, 1);
    expect((await entries()) - before).toBeGreaterThan(1);
    expect((await feedOf(WEBSITE, designer))?.slice(0, 2)).toEqual([
      'designer moved “Squeezed” to Done',
      'designer added “Squeezed” to Backlog',
    ]);
  });

  test('of a private project reaches only its members', async () => {
    await addCard(IDEAS, 'Surprise');
    const everything =
      '{ activities { nodes { summary } } projects { nodes { activities { nodes { summary before after } } } } cards { nodes { history { nodes { after } } } } }';
    async function hearsOfIt(context: Caller) {
      const { data, errors } = await api.execute(everything, { context });
      expect(errors).toBeUndefined();
      return JSON.stringify(data).includes('Surprise');
    }
    expect(await Promise.all([designer, developer, baker, visitor].map(hearsOfIt))).toEqual([
      true,
      false,
      false,
      false,
    ]);
    expect(await feedOf(OVENS, baker)).toEqual([]);
  });
});

test('the job returns cards that were begun and left, and says so in the feed', async () => {
  const [stale, fresh, done] = [
    await addCard(IN_PROGRESS, 'Stale'),
    await addCard(IN_PROGRESS, 'Fresh'),
    await addCard(DONE, 'Finished'),
  ];
  await inTables((prisma) =>
    prisma.card.updateMany({ where: { id: { in: [stale, done] } }, data: { updatedAt: new Date(0) } }),
  );

  // The seed has a forgotten card too.
  expect(await returnStaleCards(api)).toBe(2);
  const backlog = await inTables<{ title: string }[]>((prisma) =>
    prisma.card.findMany({ where: { laneId: BACKLOG }, orderBy: { position: 'asc' } }),
  );
  expect(
    backlog
      .slice(-2)
      .map(({ title }) => title)
      .sort(),
  ).toEqual(['Smaller fonts on first load', 'Stale']);
  expect([await storedCard(fresh), await storedCard(done)]).toMatchObject([{ laneId: IN_PROGRESS }, { laneId: DONE }]);
  expect(await feedOf(WEBSITE, developer)).toContain('housekeeping moved “Stale” to Backlog');
  expect(await returnStaleCards(api)).toBe(0);
});
