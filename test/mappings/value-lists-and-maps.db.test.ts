import fc from 'fast-check';
import { beforeEach, describe, expect, test } from 'vitest';
import { ids, type Json, range, serve, start, writes } from '../support/api.js';
import { fixture } from '../support/files.js';

const api = await serve(fixture('mappings'));
const { prisma } = api;
const person = 'person: {id: 1}';
const found = async (list: string, where: string) =>
  ids((await api.data(`{ it: ${list}(where: ${where}) { nodes { id } } }`)).it.nodes);

beforeEach(async () => {
  await api.reset();
  await prisma.person.createMany({ data: range(3).map((id) => ({ id })) });
  await prisma.worker.createMany({ data: range(3).map((id) => ({ id, town: 'x' })) });
});

describe.each([
  [
    'a table of values',
    'Person',
    'people',
    'Skill',
    async () => (await prisma.personSkill.findMany({ where: { personId: 1 } })).map(({ skill }: Json) => skill).sort(),
    ['JAVA', 'RUST'],
  ],
  [
    'flags in an Int',
    'Worker',
    'workers',
    'Skill',
    async () => (await prisma.worker.findUnique({ where: { id: 1 } })).skills,
    5,
  ],
  [
    'flags in a BigInt',
    'Worker',
    'workers',
    'Wish',
    async () => (await prisma.worker.findUnique({ where: { id: 1 } })).wishes,
    5n,
  ],
])('%s', (_, Owner, list, One, stored, javaAndRust) => {
  const [owner, one, field] = [Owner.toLowerCase(), One.toLowerCase(), One === 'Wish' ? 'wishes' : 'skills'];
  const set = (id: number, values: string) =>
    api.mutate(
      `set${One}${One === 'Wish' ? 'es' : 's'}Of${Owner}(${owner}: {id: ${id}}, ${field}: [${values}]) { added removed }`,
    );

  test('add, remove and set', async () => {
    const add = (value: string) =>
      api.mutate(`add${One}To${Owner}(${owner}: {id: 1}, ${one}: ${value}) { created it: ${owner} { all: ${field} } }`);
    const remove = () => api.mutate(`remove${One}From${Owner}(${owner}: {id: 1}, ${one}: SQL) { removed }`);
    await add('SQL');
    expect([await add('JAVA'), (await add('JAVA')).created]).toEqual([
      { created: true, it: { all: ['JAVA', 'SQL'] } },
      false,
    ]);
    expect([await remove(), await remove()]).toEqual([{ removed: true }, { removed: false }]);
    await add('SQL');
    expect(await set(1, 'RUST, JAVA')).toEqual({ added: 1, removed: 1 });
    expect(await stored()).toEqual(javaAndRust);
    expect(writes(await api.sqlOf(() => set(1, 'JAVA, RUST')))).toEqual([]);
    await expect(set(1, 'JAVA, JAVA')).rejects.toThrow();
  });

  test('filters', async () => {
    await set(1, 'JAVA, SQL');
    await api.mutate(`update${Owner}(${owner}: {id: 2}, data: {${field}: [SQL, RUST]}) { __typename }`);
    const cases = {
      'has: SQL': [1, 2],
      'hasSome: [JAVA, RUST]': [1, 2],
      'hasEvery: [SQL, RUST]': [2],
      'isEmpty: true': [3],
      'isEmpty: false': [1, 2],
      'hasSome: []': [],
      'hasEvery: []': [1, 2, 3],
    };
    for (const [filter, expected] of Object.entries(cases)) {
      expect(await found(list, `{${field}: {${filter}}}`), filter).toEqual(expected);
    }
    expect(await found(list, `{NOT: {${field}: {has: JAVA}}}`)).toEqual([2, 3]);
  });
});

test('values are batched, have no type of their own, and go with their owner', async () => {
  await api.mutate('createPerson(data: {id: 4, skills: [RUST], lines: ["a"], settings: [{key: "k"}]}) { __typename }');
  expect(await api.sqlOf(() => api.data('{ people { nodes { skills lines } } }'))).toHaveLength(3);
  expect(api.schema.getType('PersonSkill')).toBeUndefined();
  await api.mutate('deletePerson(person: {id: 4}) { deleted }');
  expect(await api.dump()).toMatchObject({ PersonSkill: [], Line: [], Setting: [] });
});

describe('an ordered list', () => {
  test('changes one element by index without loading the rest', async () => {
    await prisma.line.createMany({
      data: range(500, 0).map((position) => ({ personId: 1, position, text: `line ${position}` })),
    });
    const sql = await api.sqlOf(() =>
      api.mutate(`updateLineInPerson(${person}, index: 250, line: "new") { __typename }`),
    );
    expect(sql.filter((text) => /^SELECT.*Line/.test(text))).toEqual([expect.stringContaining('LIMIT 1 OFFSET 250')]);
    expect(await prisma.line.findMany({ where: { NOT: { text: { startsWith: 'line' } } } })).toEqual([
      { personId: 1, position: 250, text: 'new' },
    ]);
    expect((await api.refuse(`updateLineInPerson(${person}, index: 500, line: "x") { __typename }`)).code).toBe(
      'NOT_FOUND',
    );
  });

  test('behaves as an array, duplicates included', async () => {
    await prisma.line.createMany({
      data: ['a', 'b', 'a'].map((text, position) => ({ personId: 1, position, text })),
    });
    let list = ['a', 'b', 'a'];
    const text = fc.constantFrom('a', 'b', 'c');
    for (const [kind, value, index, all] of fc.sample(
      fc.noBias(fc.tuple(fc.nat(6), text, fc.nat(4), fc.array(text, { maxLength: 6 }))),
      { seed: 71, numRuns: 150 },
    )) {
      const [field, next] = (
        [
          [`addLineToPerson(${person}, line: "${value}", index: 1)`, list.toSpliced(1, 0, value)],
          [`addLineToPerson(${person}, line: "${value}", index: ${index})`, list.toSpliced(index, 0, value)],
          [`addLineToPerson(${person}, line: "${value}")`, [...list, value]],
          [`addLineToPerson(${person}, line: "${value}", index: 0)`, [value, ...list]],
          [`removeLineFromPerson(${person}, index: ${index})`, list.toSpliced(index, 1)],
          [`removeLineFromPerson(${person}, line: "${value}")`, list.filter((other) => other !== value)],
          [`setLinesOfPerson(${person}, lines: ${JSON.stringify(all)})`, all],
        ] as [string, string[]][]
      )[kind];
      expect((await api.mutate(`${field} { person { lines } }`)).person.lines, field).toEqual((list = next));
    }
    expect((await prisma.line.findMany({ orderBy: { position: 'asc' } })).map((row: Json) => row.text)).toEqual(list);
  });
});

test('value objects are compared whole, and keep their rows', async () => {
  await api.mutate(`setPhonesOfPerson(${person}, phones: [{kind: "home", number: "111"}, {number: "222"}]) { added }`);
  const [, kept] = await prisma.phone.findMany({ orderBy: { number: 'asc' } });
  expect(await api.mutate(`addPhoneToPerson(${person}, phone: {number: "222"}) { created }`)).toEqual({
    created: false,
  });
  expect(
    await api.mutate(
      `setPhonesOfPerson(${person}, phones: [{number: "222"}, {kind: "work", number: "111"}]) { added removed person { phones { kind number } } }`,
    ),
  ).toEqual({
    added: 1,
    removed: 1,
    person: {
      phones: [
        { kind: 'work', number: '111' },
        { kind: null, number: '222' },
      ],
    },
  });
  expect(await prisma.phone.findFirst({ where: { number: '222' } })).toEqual(kept);
  expect([
    await found('people', '{phones: {has: {kind: "work"}}}'),
    await found('people', '{phones: {has: {kind: "work", number: "222"}}}'),
  ]).toEqual([[1], []]);
  expect((await api.refuse(`addPhoneToPerson(${person}, phone: {number: "1"}) { created }`)).message).toBe(
    'phone.number must have at least 3 characters.',
  );
  await api.mutate(`removePhoneFromPerson(${person}, phone: {number: "222"}) { removed }`);
  expect(await prisma.phone.count()).toBe(1);
});

test('a map takes put, remove and set, with enum or text keys', async () => {
  const put = (years: number) =>
    api.mutate(`putRatingInPerson(${person}, key: SQL, value: ${years}) { created person { ratings { key value } } }`);
  expect([await put(1), await put(2)]).toEqual(
    [1, 2].map((value) => ({ created: value === 1, person: { ratings: [{ key: 'SQL', value }] } })),
  );
  expect(await found('people', '{ratings: {has: {key: SQL, value: 2}}}')).toEqual([1]);
  expect(await api.mutate(`removeRatingFromPerson(${person}, key: SQL) { removed }`)).toEqual({
    removed: true,
  });
  expect(await prisma.rating.count()).toBe(0);

  const set = (entries: string) =>
    api.mutate(`setSettingsOfPerson(${person}, settings: [${entries}]) { added updated removed }`);
  await set('{key: "a", value: "1"}, {key: "b", value: "2"}, {key: "c", value: "3"}');
  const before = await prisma.setting.findMany({ orderBy: { name: 'asc' } });
  expect(await set('{key: "a", value: "1"}, {key: "b"}, {key: "d", value: "4"}')).toEqual({
    added: 1,
    updated: 1,
    removed: 1,
  });
  expect(await prisma.setting.findMany({ orderBy: { name: 'asc' } })).toMatchObject([
    before[0],
    { ...before[1], text: null },
    { name: 'd' },
  ]);
  expect((await api.refuse(`setSettingsOfPerson(${person}, settings: [{key: "a"}, {key: "a"}]) { added }`)).code).toBe(
    'BAD_USER_INPUT',
  );
});

test("elements are under their own model's rules, and flags under their row's", async () => {
  await prisma.personSkill.createMany({ data: ['JAVA', 'SQL'].map((skill) => ({ personId: 1, skill })) });
  const notSql = () => ({ skill: { not: 'SQL' } });
  const ruled = await start({
    schema: api.options.schema,
    prisma,
    access: {
      Person: { read: true },
      Worker: { read: true },
      PersonSkill: { read: notSql, create: notSql, delete: true },
      Phone: { read: true, create: () => ({ kind: 'home' }) },
    },
  });
  expect(
    await ruled.data('{ person(id: 1) { skills lines } people(where: {skills: {has: SQL}}) { totalCount } }'),
  ).toEqual({ person: { skills: ['JAVA'], lines: [] }, people: { totalCount: 0 } });
  await ruled.mutate(
    `setSkillsOfPerson(${person}, skills: []) { removed } addPhoneToPerson(${person}, phone: {kind: "home", number: "123"}) { created }`,
  );
  expect(await prisma.personSkill.findMany()).toEqual([{ personId: 1, skill: 'SQL' }]);
  for (const field of [
    `addSkillToPerson(${person}, skill: SQL)`,
    'addSkillToPerson(person: {id: 2}, skill: SQL)',
    `addPhoneToPerson(${person}, phone: {number: "123"})`,
    'addSkillToWorker(worker: {id: 1}, skill: SQL)',
    'removeSkillFromWorker(worker: {id: 1}, skill: SQL)',
  ]) {
    expect((await ruled.refuse(`${field} { __typename }`)).code, field).toBe('FORBIDDEN');
  }
});
