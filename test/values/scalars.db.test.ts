import { Decimal } from '@prisma/client/runtime/client';
import { describe, expect, test } from 'vitest';
import { SCALARS } from '../../src/schema/scalars.js';
import { scalarName } from '../../src/schema/type-registry.js';
import { type Json, serve } from '../support/api.js';
import { onPostgres, providerOf, target } from '../support/databases.js';

const TIMES = ['1815-06-18T11:30:00.000Z', '2024-03-10T05:30:59.999Z'];
const WHOLE_SECONDS = ['1999-12-31T23:59:59.000Z', '2024-03-10T05:30:59.000Z'];
const CLOCK = ['1970-01-01T00:00:01.000Z', '1970-01-01T23:59:59.000Z'];
const TEXT = [`a"b\\c{d},'NULL' \n😀`, 'z'];
const UUIDS = ['0b0e7dee-87f3-4fc1-b6a0-000000000001', 'ffffffff-87f3-4fc1-b6a0-000000000002'];
const BYTES = ['AAH/', '/w=='];
const JSONS = [{ a: [1, null, 'x"y'], set: true }, 'text'];

/** A Prisma type, and two values as GraphQL carries them. The first sorts before the second. */
type Case = [type: string, values: unknown[]];
const COMMON: Case[] = [
  ['String', TEXT],
  ['Boolean', [false, true]],
  ['Int', [-2147483648, 2147483647]],
  ['BigInt', ['-9223372036854775807', '9223372036854775807']],
  // Prisma Client writes 16 digits of a Float in a list, so the value has no more.
  ['Float', [1.5e-7, 0.1234567890123456]],
  ['Decimal', ['-0.00000001', '12345678.125']],
  ['DateTime', TIMES],
  ['Json', JSONS],
  ['Bytes', BYTES],
  ['Mood', ['CALM', 'WILD']],
];
const native = (base: string, names: string, values: unknown[]) =>
  names.split(' ').map((name): Case => [`${base} @db.${name}`, values]);
const NATIVE: Record<string, Case[]> = {
  postgresql: [
    ...native('String', 'Text VarChar(40) Citext', TEXT),
    ...native('String', 'Char(3)', ['ab ', 'xyz']),
    ...native('String', 'Bit(3) VarBit(5)', ['001', '110']),
    ...native('String', 'Uuid', UUIDS),
    ...native('String', 'Xml', ['<a/>', '<b>x</b>']),
    ...native('String', 'Inet', ['10.0.0.1', '192.168.0.0/24']),
    ...native('Int', 'SmallInt', [-32768, 32767]),
    ...native('Int', 'Oid', [0, 7]),
    ...native('Float', 'Real', [0.15, 9.8]),
    ...native('Decimal', 'Decimal(40,10)', ['0.1', '123456789012345678901234567890.0123456789']),
    ...native('Decimal', 'Money', ['0.5', '12.34']),
    ...native('DateTime', 'Timestamp(6) Timestamptz(6)', TIMES),
    ...native('DateTime', 'Date', ['1815-06-18', '1996-07-04']),
    ...native('DateTime', 'Time(3) Timetz(3)', CLOCK),
    ...native('Json', 'Json JsonB', JSONS),
  ],
  mysql: [
    ...native('String', 'Text TinyText MediumText LongText VarChar(40)', TEXT),
    ...native('String', 'Char(3)', ['ab', 'xyz']),
    ...native('Boolean', 'Bit(1) TinyInt', [false, true]),
    ...native('Int', 'TinyInt SmallInt MediumInt', [-128, 127]),
    ...native('Int', 'UnsignedInt UnsignedSmallInt UnsignedTinyInt UnsignedMediumInt', [0, 255]),
    ...native('Int', 'Year', [1901, 2155]),
    ...native('BigInt', 'UnsignedBigInt', ['9007199254740993', '9223372036854775807']),
    ...native('Float', 'Float', [0.15, 9.8]),
    ...native('Decimal', 'Decimal(40,10)', ['0.1', '123456789012345678901234567890.0123456789']),
    ...native('DateTime', 'DateTime(6)', TIMES),
    ...native('DateTime', 'Timestamp(0) DateTime(0)', WHOLE_SECONDS),
    ...native('DateTime', 'Date', ['1815-06-18', '1996-07-04']),
    ...native('DateTime', 'Time(3)', CLOCK),
    ...native('Bytes', 'Blob TinyBlob VarBinary(9)', BYTES),
    ...native('Bytes', 'Binary(2) Bit(16)', ['AAE=', '/wA=']),
  ],
  sqlite: [],
};
const singles = [...COMMON, ...NATIVE[providerOf(target)]];
// Prisma Client itself cannot read lists of enums, or of these native types, through every adapter.
const lists = onPostgres
  ? singles.filter(([type]) => !/Citext|Time\(|Timetz|Oid|Money|Xml|Inet|Bit|Char\(3/.test(type))
  : [];
const cases = [
  ...singles.map(([type, values]) => [type.replace(/^\w+/, '$&?'), values]),
  ...lists.map(([type, [a, b]]) => [type.replace(/^\w+/, '$&[]'), [[a, b], []]]),
] as Case[];
const columns = cases.map(([type], i) => `  c${i} ${type}`).join('\n');

const api = await serve(`enum Mood {\n CALM @map("calm one")\n WILD\n}
model Value {\n id Int @id\n${columns}\n}
model Left {\n id Int @id\n pairs Pair[]\n}
model Right {\n id Int @id\n pairs Pair[]\n}
model Pair {\n leftId Int\n rightId Int\n left Left @relation(fields: [leftId], references: [id])\n right Right @relation(fields: [rightId], references: [id])\n${columns}\n @@id([leftId, rightId])\n}
model Must {\n id Int @id\n json Json\n}`);
const names = cases.map((_, i) => `c${i}`);
const row = (which: number) => Object.fromEntries(cases.map(([, values], i) => [names[i], values[which]]));
for (const id of [0, 1]) {
  await api.data('mutation ($data: ValueCreateInput!) { createValue(data: $data) { __typename } }', {
    data: { id, ...row(id) },
  });
}
await api.prisma.value.create({ data: { id: 2 } });

describe.each(cases.map(([type, values], i) => ({ type, values, name: names[i] })))(
  '$type',
  ({ type, values, name }) => {
    const column = api.model.tables
      .find((table) => table.name === 'Value')!
      .columns.find((candidate) => candidate.name === name)!;
    const list = async (variables: object): Promise<Json[]> =>
      (
        await api.data(
          `query ($where: ValueWhere, $orderBy: [ValueOrderBy!], $after: String) { values(where: $where, orderBy: $orderBy, after: $after) { edges { cursor node { id it: ${name} } } } }`,
          variables,
        )
      ).values.edges;

    test('reads back as it was written, and as Prisma Client reads it', async () => {
      const ours = (await list({})).map(({ node }) => node.it);
      expect(ours).toEqual([...values, column.list ? [] : null]);

      // Through the PGlite adapter Prisma Client gets an enum list as one string.
      if (column.list && column.enum && target === 'pglite') return;
      const show = (value: unknown): unknown => {
        if (typeof value === 'number' && type.includes('@db.Float')) return Number(value.toPrecision(6));
        return value === null
          ? null
          : (SCALARS[scalarName(column)]?.serialize(Decimal.isDecimal(value) ? value.toFixed() : value) ?? value);
      };
      const theirs: Json[] = await api.prisma.value.findMany({
        select: { [name]: true },
        orderBy: { id: 'asc' },
      });
      expect(ours).toEqual(theirs.map((found) => (column.list ? found[name].map(show) : show(found[name]))));
    });

    test('filters and pages', async () => {
      const found = async (variables: object) => (await list(variables)).map(({ node }) => node.id);
      expect(await found({ where: { [name]: { equals: values[0] } } })).toEqual([0]);
      if (column.list || column.kind === 'Json') return;
      if (column.kind !== 'Boolean') expect(await found({ where: { [name]: { in: values } } })).toEqual([0, 1]);
      if (type.includes('Xml')) return;
      const orderBy = [{ [name]: 'ASC' }];
      // SQLite has no enum type, so it sorts the stored text.
      const expected = column.enum && target === 'sqlite' ? [1, 0, 2] : [0, 1, 2];
      const edges = await list({ orderBy });
      expect(edges.map(({ node }) => node.id)).toEqual(expected);
      for (const [i, { cursor }] of edges.entries()) {
        expect(await found({ orderBy, after: cursor })).toEqual(expected.slice(i + 1));
      }
    });
  },
);

test('every type survives the set-based writes too', async () => {
  await api.prisma.left.create({ data: { id: 1 } });
  await api.prisma.right.createMany({ data: [{ id: 0 }, { id: 1 }] });
  const set = async (...which: number[]) => {
    const query = `mutation ($rights: [LeftRightsEntry!]!) { it: setRightsOfLeft(left: {id: 1}, rights: $rights) { updated left { rights { edges { ${names} } } } } }`;
    const { it } = await api.data(query, { rights: which.map((n, id) => ({ right: { id }, edge: row(n) })) });
    expect(it.left.rights.edges).toEqual(which.map(row));
    return it.updated;
  };
  expect([await set(0, 1), await set(1, 0), await set(1, 0)]).toEqual([0, 2, 0]);

  await api.prisma.value.createMany({ data: [{ id: 8 }, { id: 9 }] });
  await api.data(
    'mutation ($data: ValueBulkUpdateInput!) { updateValues(where: {id: {gt: 7}}, data: $data) { count } }',
    { data: row(0) },
  );
  expect((await api.data(`{ value(id: 9) { ${names} } }`)).value).toEqual(row(0));
});

test("JSON literals may hold variables, and a required column may hold JSON's null", async () => {
  await api.data('mutation ($v: Int) { createMust(data: {id: 1, json: {a: [$v], b: {c: $v}}}) { __typename } }', {
    v: 4,
  });
  await api.raw(`INSERT INTO "Must" VALUES (2, 'null')`);
  expect((await api.data('{ musts { nodes { json } } }')).musts.nodes).toEqual([
    { json: { a: [4], b: { c: 4 } } },
    { json: null },
  ]);
});

test.runIf(target === 'sqlite')(
  "SQLite's times compare alike as Prisma 6, Prisma 7 and SQLite itself store them",
  async () => {
    const name = names[cases.findIndex(([type]) => type === 'DateTime?')];
    await api.raw(
      `INSERT INTO "Value" ("id", "${name}") VALUES (20, 1700000000123), (21, '2023-11-14T22:13:20.122+00:00'), (22, '2023-11-14 22:13:21')`,
    );
    const { values } = await api.data(
      `{ values(where: {${name}: {between: ["2023-11-14T22:13:20Z", "2023-11-14T22:13:21Z"]}}, orderBy: [{${name}: ASC}]) { nodes { it: ${name} } } }`,
    );
    expect(values.nodes.map(({ it }: Json) => it.slice(17))).toEqual(['20.122Z', '20.123Z', '21.000Z']);
  },
);
