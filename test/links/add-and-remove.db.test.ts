import { readFileSync } from 'node:fs';
import { graphql } from 'graphql';
import { beforeEach, describe, expect, test } from 'vitest';
import { numbers, range, serve, writes } from '../support/api.js';

const api = await serve(readFileSync('prisma/foobar.prisma', 'utf8'));
const { prisma } = api;
const links = () => prisma.fooBar.findMany({ orderBy: [{ fooId: 'asc' }, { barId: 'asc' }] });

beforeEach(async () => {
  await api.reset();
  await prisma.foo.createMany({ data: [1, 2].map((id) => ({ id, name: `foo ${id}` })) });
  await prisma.bar.createMany({ data: [1, 2, 3].map((id) => ({ id, name: `bar ${id}` })) });
});

describe('add and remove', () => {
  test.each(['removeBar', 'removeFoo'])('addBar then %s leaves no link and both ends', async (remove) => {
    const added = await api.mutate(
      'addBar(foo: {id: 1}, bar: {id: 2}, edge: {additionalInformation: 1.5}) { created edge { additionalInformation node { name } } }',
    );
    expect(added).toEqual({ created: true, edge: { additionalInformation: 1.5, node: { name: 'bar 2' } } });
    expect(await links()).toEqual([{ fooId: 1, barId: 2, additionalInformation: 1.5 }]);

    expect(await api.mutate(`${remove}(foo: {id: 1}, bar: {id: 2}) { removed orphansDeleted }`)).toEqual({
      removed: true,
      orphansDeleted: 0,
    });
    expect(await links()).toEqual([]);
    expect([await prisma.foo.count(), await prisma.bar.count()]).toEqual([2, 3]);
  });

  test('adding again takes the given edge values and keeps the others', async () => {
    await api.mutate('addFoo(bar: {id: 1}, foo: {id: 1}, edge: {additionalInformation: 1}) { created }');
    expect(await api.mutate('addBar(foo: {id: 1}, bar: {id: 1}) { created }')).toEqual({ created: false });
    expect((await links())[0].additionalInformation).toBe(1);
    await api.mutate('addBar(foo: {id: 1}, bar: {id: 1}, edge: {additionalInformation: 2}) { created }');
    expect(await links()).toEqual([{ fooId: 1, barId: 1, additionalInformation: 2 }]);
  });

  test('removing a link that does not exist is no error, but a missing end is', async () => {
    expect(await api.mutate('removeBar(foo: {id: 1}, bar: {id: 1}) { removed }')).toEqual({ removed: false });
    expect(await api.refuse('removeBar(foo: {id: 1}, bar: {id: 9}) { removed }')).toEqual({
      code: 'NOT_FOUND',
      message: 'There is no Bar with id 9.',
    });
    expect(await api.refuse('addBar(foo: {id: 9}, bar: {id: 1}) { created }')).toEqual({
      code: 'NOT_FOUND',
      message: 'There is no Foo with id 9.',
    });
  });

  test('updateBarEdge changes a link, can null a column, and never makes one', async () => {
    await prisma.fooBar.create({ data: { fooId: 1, barId: 1, additionalInformation: 3 } });
    await api.mutate(
      'updateBarEdge(foo: {id: 1}, bar: {id: 1}, edge: {additionalInformation: null}) { edge { cursor } }',
    );
    expect(
      (
        await api.refuse(
          'updateBarEdge(foo: {id: 1}, bar: {id: 2}, edge: {additionalInformation: 1}) { edge { cursor } }',
        )
      ).code,
    ).toBe('NOT_FOUND');
    expect(await links()).toEqual([{ fooId: 1, barId: 1, additionalInformation: null }]);
  });

  test('a link costs the same statements with 3 links as with 100,000, and touches one row', async () => {
    const cycle = async () => [
      await api.sqlOf(() => api.mutate('addBar(foo: {id: 1}, bar: {id: 1}) { created }')),
      await api.sqlOf(() => api.mutate('removeBar(foo: {id: 1}, bar: {id: 1}) { removed }')),
    ];
    await prisma.fooBar.createMany({
      data: [
        [1, 2],
        [1, 3],
        [2, 1],
      ].map(([fooId, barId]) => ({ fooId, barId })),
    });
    const small = await cycle();
    await api.raw(`INSERT INTO "Bar" ("id", "name") SELECT n + 10, 'bar' FROM ${numbers(100_000)}`);
    await api.raw(`INSERT INTO "FooBar" ("fooId", "barId") SELECT 1, "id" FROM "Bar" WHERE "id" > 10`);
    const [add, remove] = await cycle();

    expect([add, remove]).toEqual(small);
    expect(writes(add)).toEqual([expect.stringMatching(/^INSERT INTO .*FooBar/)]);
    expect(writes(remove)).toEqual([expect.stringMatching(/^DELETE .*FooBar.*fooId. = .* AND .*barId. = /)]);
    // Whatever reads the link table names both ends.
    for (const text of [...add, ...remove].filter((sql) => /^SELECT.*FooBar/.test(sql))) {
      expect(text).toMatch(/(?=.*fooId. = )(?=.*barId. = )/);
    }
    expect(await prisma.fooBar.count()).toBe(100_003);
  });
});

describe('one request, one transaction', () => {
  test('a failed second field leaves no trace of the first, and the third never runs', async () => {
    const before = await api.dump();
    let result;
    const sql = await api.sqlOf(async () => {
      result = await api.request(`mutation {
        a: addBar(foo: {id: 1}, bar: {id: 1}) { created }
        b: addBar(foo: {id: 1}, bar: {id: 99}) { created }
        c: createFoo(data: {id: 7, name: "x"}) { foo { id } }
      }`);
    });
    expect(result).toMatchObject({
      data: null,
      errors: [{ path: ['b'], extensions: { code: 'NOT_FOUND' } }],
    });
    expect([sql[0], sql.at(-1), writes(sql).filter((text) => !text.includes('FooBar'))]).toEqual([
      'BEGIN',
      'ROLLBACK',
      [],
    ]);
    expect(await api.dump()).toEqual(before);
  });

  test('an error in a payload undoes the write', async () => {
    const result = await api.request(
      'mutation { addBar(foo: {id: 1}, bar: {id: 1}) { foo { bars(first: -1) { totalCount } } } }',
    );
    expect(result).toMatchObject({ data: null, errors: [{ extensions: { code: 'BAD_USER_INPUT' } }] });
    expect(await links()).toEqual([]);
  });

  test('each payload shows the collection as its own field left it', async () => {
    const data = await api.data(`
      mutation {
        a: addBar(foo: {id: 1}, bar: {id: 1}) { foo { ...F } }
        b: addBar(foo: {id: 1}, bar: {id: 2}) { foo { ...F } }
        c: removeBar(foo: {id: 1}, bar: {id: 1}) { foo { ...F } }
      }
      fragment F on Foo { bars { totalCount nodes { id } } }`);
    expect([data.a, data.b, data.c].map(({ foo }) => foo.bars)).toEqual([
      { totalCount: 1, nodes: [{ id: 1 }] },
      { totalCount: 2, nodes: [{ id: 1 }, { id: 2 }] },
      { totalCount: 1, nodes: [{ id: 2 }] },
    ]);
  });

  test('under another executor, queries and single mutations work, and several are refused', async () => {
    const add = (id: number) => `a${id}: addBar(foo: {id: 1}, bar: {id: ${id}}) { foo { bars { totalCount } } }`;
    expect(await graphql({ schema: api.schema, source: `mutation { ${add(1)} }` })).toEqual({
      data: { a1: { foo: { bars: { totalCount: 1 } } } },
    });
    const several = await graphql({ schema: api.schema, source: `mutation { ${add(2)} ${add(3)} }` });
    expect(several.errors![0].message).toContain('Send one at a time');
    expect(await links()).toHaveLength(1);
  });
});

describe('plain writes', () => {
  test('create, update and delete', async () => {
    const name = `Robert'); DROP TABLE "Foo"; -- $1 ? \\ 😀`;
    await api.data('mutation ($name: String!) { createFoo(data: {id: 50, name: $name}) { foo { id } } }', {
      name,
    });
    expect(await prisma.foo.findUnique({ where: { id: 50 } })).toEqual({ id: 50, name });
    expect(await api.mutate('updateFoo(foo: {id: 50}, data: {name: "b"}) { foo { name } }')).toEqual({
      foo: { name: 'b' },
    });
    await api.mutate('addBar(foo: {id: 50}, bar: {id: 1}) { created }');
    expect(await api.mutate('deleteFoo(foo: {id: 50}) { deleted orphansDeleted }')).toEqual({
      deleted: true,
      orphansDeleted: 0,
    });
    expect([await prisma.foo.count(), await prisma.bar.count(), await links()]).toEqual([2, 3, []]);
  });

  test('errors carry a code and name the field', async () => {
    expect(await api.refuse('createFoo(data: {id: 1, name: "x"}) { foo { id } }')).toEqual({
      code: 'CONFLICT',
      message: 'Another Foo already has this id. Give a different one.',
    });
    expect(await api.refuse('updateFoo(foo: {id: 1}, data: {name: null}) { foo { id } }')).toMatchObject({
      code: 'BAD_USER_INPUT',
      message: expect.stringContaining('data.name must not be null'),
    });
    expect((await api.refuse('deleteFoo(foo: {id: 9}) { deleted }')).code).toBe('NOT_FOUND');
  });
});

test('setting 5,000 links takes seven statements', async () => {
  await api.raw(`INSERT INTO "Bar" ("id", "name") SELECT n + 10, 'bar' FROM ${numbers(5000)}`);
  const bars = range(5000, 11).map((id) => ({ bar: { id }, edge: { additionalInformation: id } }));
  const sql = await api.sqlOf(() =>
    api.data('mutation ($bars: [FooBarsEntry!]!) { setBars(foo: {id: 1}, bars: $bars) { added } }', { bars }),
  );
  expect(sql.length).toBeLessThanOrEqual(7);
  expect(await links()).toEqual(range(5000, 11).map((id) => ({ fooId: 1, barId: id, additionalInformation: id })));
});
