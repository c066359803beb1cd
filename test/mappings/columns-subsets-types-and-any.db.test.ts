import { beforeEach, describe, expect, test } from 'vitest';
import { ids, type Json, range, serve, start } from '../support/api.js';
import { fixture } from '../support/files.js';

const api = await serve(fixture('mappings'));
const { prisma } = api;
const found = async (list: string, args: string) =>
  ids((await api.data(`{ it: ${list}(${args}) { nodes { id } } }`)).it.nodes);
const withRules = (access: object) => start({ schema: api.options.schema, prisma, access });

beforeEach(() => api.reset());

describe('columns', () => {
  beforeEach(async () => {
    await api.mutate(`
      a: createWorker(data: {id: 1, active: true, info: {street: "High", city: "York"}}) { __typename }
      b: createWorker(data: {id: 2, active: false, info: {city: "Bath"}}) { __typename }
      c: createWorker(data: {id: 3, info: {city: "Ely"}}) { __typename }`);
  });

  test('a text column is a Boolean in output, input, filter and sort', async () => {
    expect((await prisma.worker.findMany({ orderBy: { id: 'asc' } })).map(({ active }: Json) => active)).toEqual([
      'A',
      'I',
      null,
    ]);
    const { edges } = (await api.data('{ workers(orderBy: [{active: ASC}]) { edges { cursor node { active } } } }'))
      .workers;
    expect(edges.map(({ node }: Json) => node.active)).toEqual([false, true, null]);
    expect(await found('workers', `orderBy: [{active: ASC}], after: "${edges[0].cursor}"`)).toEqual([1, 3]);
    for (const [filter, expected] of Object.entries({
      'equals: true': [1],
      'not: true': [2],
      'not: null': [1, 2],
    })) {
      expect(await found('workers', `where: {active: {${filter}}}`)).toEqual(expected);
    }
  });

  test('a stored value outside the mapping is an error that names the column, and is not overwritten by add', async () => {
    await prisma.worker.update({ where: { id: 1 }, data: { active: '?', skills: 8 } });
    expect((await api.error('{ worker(id: 1) { active } }')).message).toContain(
      'The column Worker.active holds a value that is not "A" or "I"',
    );
    expect((await api.error('{ worker(id: 1) { skills } }')).message).toContain(
      'The column Worker.skills holds a value that is not a set of Skill',
    );
    await api.mutate('addSkillToWorker(worker: {id: 1}, skill: JAVA) { created }');
    expect((await prisma.worker.findUnique({ where: { id: 1 } })).skills).toBe(9);
  });

  test('embedded columns are one object, with partial updates', async () => {
    expect(
      await api.mutate(
        'updateWorker(worker: {id: 1}, data: {info: {country: "UK"}}) { worker { info { street city country } } }',
      ),
    ).toEqual({ worker: { info: { street: 'High', city: 'York', country: 'UK' } } });
    expect(await prisma.worker.findUnique({ where: { id: 1 } })).toMatchObject({
      street: 'High',
      town: 'York',
      country: 'UK',
    });
    expect(await found('workers', 'where: {info: {street: {equals: null}}}, orderBy: [{info: {city: DESC}}]')).toEqual([
      3, 2,
    ]);
    expect((await api.refuse('createWorker(data: {id: 4, info: {street: "x"}}) { __typename }')).message).toBe(
      'A new Worker needs info.city.',
    );
    expect((await api.refuse('updateWorker(worker: {id: 1}, data: {info: null}) { __typename }')).code).toBe(
      'BAD_USER_INPUT',
    );
    expect(
      await api.mutate('updateWorkers(where: {info: {city: {lt: "F"}}}, data: {info: {country: "GB"}}) { count }'),
    ).toEqual({ count: 2 });
  });
});

describe('a graph', () => {
  const graph = 'graph: {id: 1}';
  const linked = async () =>
    (await prisma.part.findMany({ orderBy: { elementId: 'asc' } })).map(({ elementId }: Json) => elementId);
  beforeEach(async () => {
    await prisma.graph.createMany({ data: [{ id: 1 }, { id: 2 }] });
    await prisma.element.createMany({
      data: range(5).map((id) =>
        id < 4 ? { id, kind: 'VERTEX', colour: 'red' } : { id, kind: 'ARC', weight: id, sourceId: 1 },
      ),
    });
    await prisma.part.createMany({ data: [1, 4].map((elementId) => ({ graphId: 1, elementId })) });
  });

  test('adding to, setting or emptying vertices leaves every arc linked', async () => {
    await api.mutate(`addVertexToGraph(${graph}, vertex: {id: 2}) { created }`);
    expect(
      await api.mutate(
        `setVerticesOfGraph(${graph}, vertices: [{vertex: {id: 3}}]) { removed graph { vertices { nodes { id } } arcs { totalCount } elements { totalCount } } }`,
      ),
    ).toEqual({
      removed: 2,
      graph: { vertices: { nodes: [{ id: 3 }] }, arcs: { totalCount: 1 }, elements: { totalCount: 2 } },
    });
    expect(await api.mutate(`removeVertexFromGraph(${graph}, vertex: {id: 4}) { removed }`)).toEqual({
      removed: false,
    });
    await api.mutate(`updateGraph(${graph}, data: {vertices: {set: [], create: [{vertex: {id: 9}}]}}) { __typename }`);
    expect([await linked(), (await prisma.element.findUnique({ where: { id: 9 } })).kind]).toEqual([[4, 9], 'VERTEX']);
  });

  test.each([
    `addVertexToGraph(${graph}, vertex: {id: 5})`,
    `addVertexToGraph(${graph}, vertex: {id: 4})`,
    `setVerticesOfGraph(${graph}, vertices: [{vertex: {id: 5}}])`,
    `updateGraph(${graph}, data: {vertices: {create: [{vertex: {id: 9, kind: ARC}}]}})`,
    `addPinnedToGraph(${graph}, pinned: {id: 1})`,
    `addPinnedToGraph(${graph}, pinned: {id: 2}, edge: {pin: false})`,
  ])('%s is outside the subset', async (field) => {
    expect(await api.refuse(`${field} { __typename }`)).toEqual({
      code: 'BAD_USER_INPUT',
      message: expect.stringContaining('holds only rows whose'),
    });
    expect(await linked()).toEqual([1, 4]);
  });

  test('a subset on an edge column fills it in, and subsets filter', async () => {
    expect(
      await api.mutate(
        `addPinnedToGraph(graph: {id: 2}, pinned: {id: 5}, edge: {at: {x: 3}}) { edge { pin at { x y } } }`,
      ),
    ).toEqual({ edge: { pin: true, at: { x: 3, y: null } } });
    expect(await found('graphs', 'where: {vertices: {some: {}}}')).toEqual([1]);
    expect(await found('graphs', 'where: {arcs: {every: {node: {weight: {equals: 4}}}}}')).toEqual([1]);
    expect(await found('graphs', 'where: {pinned: {some: {edge: {at: {x: {gt: 2}}}}}}')).toEqual([2]);
  });

  test('one table is an interface with a type for each kind', async () => {
    const query =
      '{ graph(id: 1) { elements { nodes { __typename nodeId id ... on Vertex { colour } ... on ArcElement { weight source { ... on Vertex { colour } } } } } } }';
    let data: Json;
    expect(await api.sqlOf(async () => (data = await api.data(query)))).toHaveLength(3);
    const { nodes } = data.graph.elements;
    expect(nodes).toMatchObject([
      { __typename: 'Vertex', id: 1, colour: 'red' },
      { __typename: 'ArcElement', id: 4, weight: 4, source: { colour: 'red' } },
    ]);
    expect((await api.data(`{ node(nodeId: "${nodes[1].nodeId}") { ... on ArcElement { weight } } }`)).node).toEqual({
      weight: 4,
    });
    expect((await api.error('{ element(id: 1) { ... on Vertex { weight } } }')).code).toBe('GRAPHQL_VALIDATION_FAILED');
  });

  test("typed creates set the kind, and no write gives a row another kind's column", async () => {
    expect(
      await api.mutate('createArcElement(data: {id: 9, weight: 2, source: {connect: {id: 2}}}) { element { weight } }'),
    ).toEqual({ element: { weight: 2 } });
    expect(await prisma.element.findUnique({ where: { id: 9 } })).toMatchObject({ kind: 'ARC', sourceId: 2 });
    expect((await api.refuse('createVertex(data: {id: 10, weight: 2}) { __typename }')).message).toContain(
      '"weight" is not defined',
    );
    for (const field of [
      'updateElement(element: {id: 1}, data: {weight: 2})',
      'updateElements(all: true, data: {weight: 2})',
      'createElement(data: {id: 10, kind: VERTEX, weight: 1})',
      'addOutgoingToElement(element: {id: 1}, outgoing: {id: 2})',
    ]) {
      expect((await api.refuse(`${field} { __typename }`)).message, field).toContain(
        'is only for a row whose kind is ARC',
      );
    }
  });

  test('subsets and variants are under the access rules', async () => {
    const ruled = await withRules({
      Graph: { read: true },
      Part: { read: true },
      Element: { read: () => ({ kind: 'ARC' }) },
    });
    expect(
      await ruled.data(
        '{ graph(id: 1) { vertices { totalCount } arcs { nodes { ... on ArcElement { source { id } } } } } }',
      ),
    ).toEqual({ graph: { vertices: { totalCount: 0 }, arcs: { nodes: [{ source: null }] } } });
    for (const field of [`addArcToGraph(${graph}, arc: {id: 5})`, 'createVertex(data: {id: 9})']) {
      expect((await ruled.refuse(`${field} { __typename }`)).code).toBe('FORBIDDEN');
    }
  });
});

test('one pair of words can be in two subsets of a self join', async () => {
  await prisma.word.createMany({ data: range(3).map((id) => ({ id })) });
  await api.mutate(
    'setSynonymsOfWord(word: {id: 1}, synonyms: [{synonym: {id: 2}}, {synonym: {id: 3}}]) { added } addAntonymToWord(word: {id: 1}, antonym: {id: 2}) { created }',
  );
  expect(
    await api.mutate(
      'removeSynonymFromWord(word: {id: 1}, synonym: {id: 2}) { word { synonyms { nodes { id } } antonyms { nodes { id } } targets { edges { type } } } }',
    ),
  ).toEqual({
    word: {
      synonyms: { nodes: [{ id: 3 }] },
      antonyms: { nodes: [{ id: 2 }] },
      targets: { edges: [{ type: 'ANT' }, { type: 'SYN' }] },
    },
  });
  expect(await prisma.reference.count()).toBe(2);
});

describe("a loan's item", () => {
  beforeEach(async () => {
    await prisma.book.createMany({ data: range(2).map((id) => ({ id, title: `book ${id}` })) });
    await prisma.dvd.create({ data: { id: 1, minutes: 90 } });
    await prisma.tape.create({ data: { id: 1 } });
    await prisma.loan.createMany({
      data: [
        ['B', 1],
        ['D', 1],
        ['B', 2],
        [null, null],
      ].map(([itemType, itemId], i) => ({ id: i + 1, itemType, itemId })),
    });
  });

  test('is a union, with one statement for each type present', async () => {
    let data: Json;
    expect(
      await api.sqlOf(
        async () =>
          (data = await api.data(
            '{ loans { nodes { item { __typename ... on Book { title } ... on Dvd { minutes } } } } }',
          )),
      ),
    ).toHaveLength(3);
    expect(data.loans.nodes.map(({ item }: Json) => item)).toEqual([
      { __typename: 'Book', title: 'book 1' },
      { __typename: 'Dvd', minutes: 90 },
      { __typename: 'Book', title: 'book 2' },
      null,
    ]);
  });

  test('has a reverse collection and filters, which tell the types apart', async () => {
    expect(
      await api.data(
        '{ books { nodes { loans { nodes { id } } } } dvd(id: 1) { loans { totalCount } } tape(id: 1) { loans { totalCount } } }',
      ),
    ).toEqual({
      books: { nodes: [1, 3].map((id) => ({ loans: { nodes: [{ id }] } })) },
      dvd: { loans: { totalCount: 1 } },
      tape: { loans: { totalCount: 0 } },
    });
    expect([
      await found('loans', 'where: {item: {dvd: {id: {equals: 1}}}}'),
      await found('loans', 'where: {item: null}'),
      await found('tapes', 'where: {loans: {some: {}}}'),
    ]).toEqual([[2], [4], []]);
  });

  test('is written from either end', async () => {
    await api.mutate(`
      a: updateLoan(loan: {id: 1}, data: {item: {tape: {connect: {id: 1}}}}) { __typename }
      b: createLoan(data: {id: 5, item: {dvd: {create: {id: 7, minutes: 1}}}}) { __typename }
      c: setLoansOfBook(book: {id: 2}, loans: [{loan: {id: 4}}]) { added }
      d: removeLoanFromBook(book: {id: 1}, loan: {id: 2}) { removed }
      e: deleteBook(book: {id: 1}) { deleted }`);
    expect((await api.dump()).Loan.map(({ itemType, itemId }) => `${itemType} ${itemId}`)).toEqual([
      'T 1',
      'D 1',
      'null null',
      'B 2',
      'D 7',
    ]);
  });

  test.each([
    ['createLoan(data: {id: 9, itemType: "D", itemId: 2})', 'NOT_FOUND'],
    ['updateLoan(loan: {id: 3}, data: {itemType: "T"})', 'NOT_FOUND'],
    ['updateLoans(all: true, data: {itemId: 2})', 'BAD_USER_INPUT'],
    ['createLoan(data: {id: 9, itemType: "X", itemId: 1})', 'BAD_USER_INPUT'],
    ['createLoan(data: {id: 9, item: {book: {connect: {id: 1}}, dvd: {connect: {id: 1}}}})', 'BAD_USER_INPUT'],
    ['deleteDvd(dvd: {id: 1})', 'RESTRICTED'],
    ['deleteBooks(all: true)', 'RESTRICTED'],
    ['updateBook(book: {id: 1}, data: {id: 9})', 'RESTRICTED'],
  ])('never dangles: %s is %s', async (field, code) => {
    const before = await api.dump();
    expect((await api.refuse(`${field} { __typename }`)).code).toBe(code);
    expect(await api.dump()).toEqual(before);
  });

  test('is under the access rules', async () => {
    const ruled = await withRules({ Loan: { read: true, create: true }, Book: { read: true } });
    expect((await ruled.data('{ loan(id: 2) { item { __typename } } }')).loan.item).toBeNull();
    expect((await ruled.refuse('createLoan(data: {id: 9, itemType: "D", itemId: 1}) { __typename }')).code).toBe(
      'NOT_FOUND',
    );
  });
});
