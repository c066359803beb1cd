import { parse, subscribe as subscribeDirectly } from 'graphql';
import { beforeEach, describe, expect, test } from 'vitest';
import { numbers, range, serve, start } from '../support/api.js';
import { brief, subscribe } from '../support/events.js';
import { fixture } from '../support/files.js';
import { bearer, fillTenant, serveTenants } from '../support/tenants.js';

const api = await serve(fixture('workshop'), { subscriptions: true, limits: { subscriberBacklog: 20 } });
const { prisma } = api;
const loan = (tool: number) => `crew: {id: 1}, tool: {id: ${tool}}`;

beforeEach(async () => {
  await api.reset();
  await prisma.crew.createMany({ data: [{ id: 1 }, { id: 2 }] });
  await prisma.tool.createMany({ data: range(3).map((id) => ({ id })) });
});

test('watchers of either end hear each kind of change, with the edge', async () => {
  const tools = await subscribe(
    api,
    'toolsOfCrewChanged(crew: {id: 1}) { kind nodeId edge { days node { id } } crew { tools { totalCount } } }',
  );
  const crews = await subscribe(api, 'crewsOfToolChanged(tool: {id: 2}) { kind nodeId }');
  const tool = await subscribe(api, 'toolChanged(tool: {id: 2}) { kind nodeId tool { id } }');

  await api.mutate(`addToolToCrew(${loan(1)}, edge: {days: 3}) { created }`);
  expect(await tools.take(1)).toMatchObject([
    { kind: 'ADDED', edge: { days: 3, node: { id: 1 } }, crew: { tools: { totalCount: 1 } } },
  ]);
  for (const field of [
    'addToolToCrew(crew: {id: 2}, tool: {id: 3})',
    `addCrewToTool(${loan(2)})`,
    `updateToolInCrew(${loan(2)}, edge: {days: 1})`,
    `moveToolInCrew(${loan(2)}, index: 0)`,
    `removeToolFromCrew(${loan(2)})`,
  ]) {
    await api.mutate(`${field} { __typename }`);
  }
  const heard = await tools.take(4);
  expect([brief(heard), heard[3].edge]).toEqual([
    ['ADDED Tool 2', 'UPDATED Tool 2', 'MOVED Tool 2', 'REMOVED Tool 2'],
    null,
  ]);
  expect(brief(await crews.take(4))).toEqual(['ADDED Crew 1', 'UPDATED Crew 1', 'UPDATED Crew 1', 'REMOVED Crew 1']);
  expect(await tool.take(1)).toMatchObject([{ kind: 'REMOVED', tool: null }]);
});

test('children, implicit links, cascades and entities are heard too', async () => {
  const [from, to, sites, crews] = await Promise.all(
    [
      'vansOfCrewChanged(crew: {id: 1})',
      'vansOfCrewChanged(crew: {id: 2})',
      'sitesOfCrewChanged(crew: {id: 2})',
      'crewChanged',
    ].map((field) => subscribe(api, `${field} { kind nodeId }`)),
  );
  await api.mutate(
    'a: createVan(data: {id: 1, crewId: 1}) { __typename } addVanToCrew(crew: {id: 2}, van: {id: 1}) { created } createSite(data: {id: 1, crews: {add: [{crew: {id: 2}}]}}) { __typename }',
  );
  await api.mutate(
    'createCrew(data: {id: 3}) { __typename } updateCrews(where: {id: {equals: 1}}, data: {name: "é😀"}) { count } deleteCrew(crew: {id: 2}) { deleted }',
  );
  expect([brief(await from.take(2)), brief(await to.take(2)), brief(await sites.take(2))]).toEqual([
    ['ADDED Van 1', 'REMOVED Van 1'],
    ['ADDED Van 1', 'REMOVED Van 1'],
    ['ADDED Site 1', 'REMOVED Site 1'],
  ]);
  expect(brief(await crews.take(3))).toEqual(['ADDED Crew 3', 'UPDATED Crew 1', 'REMOVED Crew 2']);
});

test('a rolled-back request and a write from outside send nothing', async () => {
  const tools = await subscribe(api, 'toolsOfCrewChanged(crew: {id: 1}) { kind nodeId }');
  await api.refuse(`a: addToolToCrew(${loan(1)}) { created } b: addToolToCrew(${loan(9)}) { created }`);
  await prisma.loan.create({ data: { crewId: 1, toolId: 2, position: 1 } });
  await api.mutate(`addToolToCrew(${loan(3)}) { created }`);
  expect(brief(await tools.take(1))).toEqual(['ADDED Tool 3']);
});

test.each([500, 12_000])('a change to %i rows is one RESET', async (count) => {
  await api.raw(`INSERT INTO "Van" ("id", "crewId") SELECT n, 1 FROM ${numbers(count)}`);
  const vans = await subscribe(api, 'vansOfCrewChanged(crew: {id: 1}) { kind nodeId }');
  await api.mutate('deleteVans(all: true) { count }');
  await api.mutate('createVan(data: {id: 1, crewId: 1}) { __typename }');
  expect(brief(await vans.take(2))).toEqual(['RESET', 'ADDED Van 1']);
});

test('a subscriber that does not read is dropped, and the others go on', async () => {
  const stalled = (await subscribeDirectly({
    schema: api.schema,
    document: parse('subscription { vanChanged { kind } }'),
  })) as AsyncGenerator;
  const keen = await subscribe(api, 'vanChanged { kind }');
  for (const id of range(25)) {
    await api.mutate(`createVan(data: {id: ${id}}) { __typename }`);
    await keen.take(1);
  }
  await expect(stalled.next()).rejects.toMatchObject({ extensions: { code: 'LIMIT_EXCEEDED' } });
});

test('a key that matches no row is NOT_FOUND', async () => {
  expect(await (await subscribe(api, 'toolsOfCrewChanged(crew: {id: 9}) { kind }')).take(1)).toMatchObject([
    { extensions: { code: 'NOT_FOUND' } },
  ]);
});

test('off, they are not in the schema and cost no statement', async () => {
  const quiet = await start({ schema: api.options.schema, prisma });
  await prisma.van.create({ data: { id: 1 } });
  expect(quiet.schema.getSubscriptionType()).toBeUndefined();
  expect(await quiet.sqlOf(() => quiet.mutate('deleteVan(van: {id: 1}) { deleted }'))).toEqual([
    'BEGIN',
    expect.stringMatching(/^SELECT/),
    expect.stringMatching(/^DELETE/),
    'COMMIT',
  ]);
});

describe('under access rules', async () => {
  const tenants = await serveTenants({ subscriptions: true });
  await fillTenant(tenants, 1);
  await fillTenant(tenants, 2);
  const [ours, theirs] = [await bearer({ tenantId: 1, userId: 1 }), await bearer({ tenantId: 2, userId: 101 })];

  test("another tenant's subscriber hears nothing, not even of a removal or a large change", async () => {
    const watch = (headers: Record<string, string>, field: string) =>
      subscribe(tenants, `${field} { kind nodeId }`, headers);
    const [mine, tasks, labels] = [
      await watch(ours, 'taskChanged'),
      await watch(theirs, 'taskChanged'),
      await watch(theirs, 'tasksOfLabelChanged(label: {id: 101})'),
    ];
    expect(await (await watch(theirs, 'tasksOfProjectChanged(project: {id: 1})')).take(1)).toMatchObject([
      { extensions: { code: 'NOT_FOUND' } },
    ]);

    // The rule reaches a task's tenant through its project, which goes in the same commit. Task 1 also has their label.
    await tenants.with(ours).mutate('updateTask(task: {id: 2}, data: {name: "x"}) { __typename }');
    await mine.take(1);
    await tenants.with(ours).mutate('deleteProject(project: {id: 1}) { deleted }');
    expect(brief(await mine.take(2))).toEqual(['REMOVED Task 1', 'REMOVED Task 2']);
    await tenants.raw(
      `INSERT INTO "Task" ("id", "name", "position", "projectId") SELECT n + 1000, 'x', n, 2 FROM ${numbers(300)}`,
    );
    await tenants.with(ours).mutate('deleteTasks(all: true) { count }');
    expect(brief(await mine.take(1))).toEqual(['RESET']);

    await tenants.with(theirs).mutate('removeTaskFromProject(project: {id: 101}, task: {id: 101}) { removed }');
    expect([brief(await tasks.take(1)), brief(await labels.take(1))]).toEqual([
      ['REMOVED Task 101'],
      ['REMOVED Task 101'],
    ]);
  });
});

test('soft deletes, subsets and elements are heard as what the client sees', async () => {
  const soft = await serve(fixture('soft-delete'), { subscriptions: true });
  await soft.prisma.user.create({
    data: { id: 1, seats: { create: { position: 1, project: { create: { id: 1 } } } } },
  });
  const [projects, project] = [
    await subscribe(soft, 'projectsOfUserChanged(user: {id: 1}) { kind nodeId }'),
    await subscribe(soft, 'projectChanged(project: {id: 1}) { kind nodeId }'),
  ];
  const heard = [];
  for (const field of [
    'removeUserFromProject(project: {id: 1}, user: {id: 1})',
    'addUserToProject(project: {id: 1}, user: {id: 1})',
    'deleteProject(project: {id: 1})',
    'restoreProject(project: {id: 1})',
  ]) {
    await soft.mutate(`${field} { __typename }`);
    heard.push(...brief(await projects.take(1)));
  }
  expect([heard, brief(await project.take(2))]).toEqual([
    ['REMOVED Project 1', 'ADDED Project 1', 'RESET', 'RESET'],
    ['REMOVED Project 1', 'ADDED Project 1'],
  ]);

  const mapped = await serve(fixture('mappings'), { subscriptions: true });
  for (const model of ['Graph', 'Person']) await mapped.delegate(model).create({ data: { id: 1 } });
  const [arcs, person] = [
    await subscribe(mapped, 'arcsOfGraphChanged(graph: {id: 1}) { kind nodeId }'),
    await subscribe(mapped, 'personChanged { kind person { skills } }'),
  ];
  await mapped.mutate(
    'updateGraph(graph: {id: 1}, data: {vertices: {create: [{vertex: {id: 1}}]}, arcs: {create: [{arc: {id: 2}}]}}) { __typename } setSkillsOfPerson(person: {id: 1}, skills: [SQL]) { added }',
  );
  expect([brief(await arcs.take(1)), await person.take(1)]).toEqual([
    ['ADDED Element 2'],
    [{ kind: 'UPDATED', person: { skills: ['SQL'] } }],
  ]);
});
