import { orderingsOf } from '../model/handle-columns.js';
import { sameColumns } from '../model/keys.js';
import type { Column, IgnoredTable, Model, Relation, Table } from '../model/types.js';
import { type Catalog, catalogEntry, readSequences } from '../read/catalog.js';
import type { Source } from '../read/rows.js';
import { parentsOf } from '../write/rows/foreign-keys.js';

// Advice for the tables that Hibernate makes, as `prisma db pull` describes them.

/** The columns that could be an ignored table's key: its two ends, or its owner and its values. */
function keyOf({ parents, columns }: IgnoredTable): IgnoredTable['columns'] {
  const ends = parents.flatMap((parent) => parent.columns);
  return parents.length === 2 ? columns.filter(({ name }) => ends.includes(name)) : columns;
}

/** A table with no key is ignored, and its collection vanishes with it. */
export function ignoredCollections({ ignoredTables }: Model): string[] {
  return ignoredTables
    .filter(({ parents }) => parents.length <= 2)
    .map((table) => {
      const { name, parents } = table;
      const key = keyOf(table);
      const optional = key.filter((column) => column.optional).map((column) => column.name);
      const owners = [...new Set(parents.map(({ model }) => model))].join(' and ');
      const values = key.filter((column) => !parents[0]!.columns.includes(column.name)).map((column) => column.name);
      const steps = [
        `in ${name}, replace @@ignore with @@id([${key.map((column) => column.name).join(', ')}])`,
        optional.length > 0 && `in ${name}, remove the ? from ${optional.join(', ')}, and from the relations on them`,
        `in ${owners}, remove @ignore from the ${name}[] field`,
        parents.length === 1 && `above that field, add /// @gql.values(${values.join(', ')})`,
      ];
      const lines = steps.filter(Boolean).map((step) => `\n    ${step}`);
      return `${name} has @@ignore, so ${owners} cannot show it as a collection. To bring it back, with no change to the database:${lines.join('')}`;
    });
}

/** Removing a value deletes its row, with whatever else that row holds. */
export function valuesWithOwnLife({ tables }: Model): string[] {
  return tables
    .flatMap(({ associations }) => associations)
    .flatMap(({ owner, target, toLinks, elements, position }) => {
      if (!elements) return [];
      const accounted = [...toLinks.to, ...elements.fields.map(([, column]) => column), position, ...target.identity];
      const more = [
        ...target.relations.filter((relation) => relation !== toLinks.opposite),
        ...target.columns.filter(
          (column) => !accounted.includes(column) && !column.updatedAt && column.defaultFrom !== 'now',
        ),
      ].map(({ name }) => name);
      if (more.length === 0 && !toLinks.opposite.nullable) return [];
      const reason = more.length > 0 ? `also has ${more.join(', ')}` : 'can exist without an owner';
      return `${owner.name}.${toLinks.name} is served as plain values, but a ${target.name} ${reason}. Removing a value deletes the whole row. If such rows have a life of their own, drop the annotation.`;
    });
}

/** What only the rows, and the database's sequences, can tell. */
export async function adviceFromRows(source: Source, model: Model, catalog: Catalog): Promise<string[]> {
  const present = model.tables.filter((table) => table.kind === 'model' && catalog.get(table)!.length > 0);
  const lines = await sequenceAdvice(source, present, catalog);
  // A missing table or column is reported elsewhere.
  for (const table of model.ignoredTables) lines.push(...(await repeatedPairs(source, table).catch(() => [])));
  for (const holder of present.flatMap(parentsOf).filter(({ tag, opposite }) => !tag && opposite.list)) {
    for (const column of possiblePositions(holder)) {
      lines.push(...(await denseAdvice(source, holder, column).catch(() => [])));
    }
  }
  return lines;
}

async function numbersOf({ session }: Source, text: string): Promise<number[]> {
  return (await session.query({ text, values: [] }))[0]!.map(Number);
}

async function repeatedPairs(source: Source, table: IgnoredTable): Promise<string[]> {
  const { dialect } = source;
  const key = keyOf(table).map(({ dbName }) => dialect.quote(dbName));
  const groups = `SELECT 1 AS one FROM ${dialect.table(table)} GROUP BY ${key.join(', ')} HAVING COUNT(*) > 1`;
  const [count] = await numbersOf(source, `SELECT COUNT(*) AS n FROM (${groups}) AS repeated`);
  return [
    count
      ? `${table.name} has ${count} repeated ${count === 1 ? 'pair' : 'pairs'}. With an @@id on them, a page may skip a repeat, and a removal deletes them all.`
      : `${table.name} has no repeated pairs, so the @@id above is safe.`,
  ];
}

function possiblePositions(holder: Relation): Column[] {
  const { table, opposite, from } = holder;
  const ordering = orderingsOf(table).find(({ toLinks }) => toLinks === opposite);
  if (ordering) return ordering.denseFrom === undefined ? [ordering.position!] : [];
  const taken = [
    ...parentsOf(table).flatMap((parent) => parent.from),
    ...orderingsOf(table).map(({ position }) => position),
  ];
  const looksLikeOne = (column: Column): boolean =>
    table.uniques.some(({ columns }) => sameColumns(columns, [...from, column])) ||
    /(order|idx|index|position)$/i.test(column.name);
  return table.columns.filter(
    (column) => column.kind === 'Int' && !column.list && !taken.includes(column) && looksLikeOne(column),
  );
}

async function denseAdvice(
  source: Source,
  { table, target, opposite, from }: Relation,
  position: Column,
): Promise<string[]> {
  const { dialect } = source;
  const [at, ...owner] = [position, ...from].map(({ dbName }) => dialect.quote(dbName));
  const lists =
    `SELECT COUNT(*) AS size, MIN(${at}) AS low, CASE WHEN COUNT(DISTINCT ${at}) = COUNT(*) AND MAX(${at}) - MIN(${at}) + 1 = COUNT(*) THEN 0 ELSE 1 END AS gappy ` +
    `FROM ${dialect.table(table)} WHERE ${owner.map((column) => `${column} IS NOT NULL`).join(' AND ')} GROUP BY ${owner.join(', ')}`;
  const [longest, lowest, highest, gappy] = await numbersOf(
    source,
    `SELECT MAX(size) AS c0, MIN(low) AS c1, MAX(low) AS c2, MAX(gappy) AS c3 FROM (${lists}) AS lists`,
  );
  if (longest! < 2 || gappy || lowest !== highest || (lowest !== 0 && lowest !== 1)) return [];
  return [
    `Every ${target.name}.${opposite.name} counts ${position.name} up from ${lowest} with no gap. To keep it so, as Hibernate needs, write /// @gql.orderColumn(${position.name}, from: ${lowest}) above that field.`,
  ];
}

async function sequenceAdvice(source: Source, tables: readonly Table[], catalog: Catalog): Promise<string[]> {
  const sequences = await readSequences(source);
  return tables.flatMap((table) => {
    const [key, second] = table.identity;
    if (!key || second || !['Int', 'BigInt'].includes(key.kind) || key.defaultFrom || key.filledByServer) return [];
    if (parentsOf(table).some(({ from }) => from.includes(key)) || catalogEntry(source.dialect, catalog, key)?.filled) {
      return [];
    }
    const likely = [
      `${table.dbName}_seq`,
      `${table.dbName}_${key.dbName}_seq`,
      `seq_${table.dbName}`,
      'hibernate_sequence',
    ];
    const found = likely.flatMap((name) => sequences.filter((other) => other.toLowerCase() === name.toLowerCase()))[0];
    if (sequences.length === 0) return [];
    return `${table.name}.${key.name} has no default, so clients must give it. If the application takes it from a sequence, add /// @gql.sequence("${found ?? 'its name'}").`;
  });
}
