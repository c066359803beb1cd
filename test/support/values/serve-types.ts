import { DatabaseFacts } from '../../../src/request/database-facts.js';
import type { Dice } from '../../laws/dice.js';
import { start } from '../api.js';
import { createTables, newDatabase, portableSql, providerOf, runSql, schemaFile, type Target } from '../databases.js';
import type { ColumnType } from './column-type.js';
import { POSTGRES_SETUP } from './postgres.js';

function modelsFor(types: ColumnType[], dice: Dice) {
  const models = types.map(({ declared, unindexed }, i) => {
    const indexes = !unindexed && dice.chance(60) ? '@@index([value])\n@@index([ownerId, value])' : '';
    return `model T${i} {
      id Int @id
      value ${declared.includes('[]') ? declared : declared.replace(/^\w+/, '$&?')}
      ownerId Int @default(1)
      owner Owner @relation(fields: [ownerId], references: [id])
      ${indexes}
    }`;
  });
  return `enum Mood {\nCALM @map("calm one")\nWILD\nDULL\n}
    model Owner {\nid Int @id\n${types.map((_, i) => `t${i}s T${i}[]`).join('\n')}\n}
    ${models.join('\n')}`;
}

function retyping(on: Target, table: string, real: string) {
  if (on === 'mysql') return [`ALTER TABLE "${table}" MODIFY "value" ${real}`];
  if (on !== 'sqlite') return [`ALTER TABLE "${table}" ALTER "value" TYPE ${real} USING NULL`];
  return [
    `DROP TABLE "${table}"`,
    `CREATE TABLE "${table}" (id INTEGER PRIMARY KEY, value ${real}, ownerId INTEGER DEFAULT 1)`,
  ];
}

/** Serves a model `T0`, `T1` and so on for each type, with the column `value`. `url` is an empty database to use. */
export async function serveTypes(types: ColumnType[], dice: Dice, on: Target, url?: string, sql: string[] = []) {
  const schema = schemaFile(modelsFor(types, dice), on);
  const database = url ? await createTables(url, schema).then(() => ({ url })) : await newDatabase(schema, on);
  const setup = [
    ...(providerOf(on) === 'postgresql' ? POSTGRES_SETUP : []),
    ...types.flatMap(({ real }, i) => (real ? retyping(on, `T${i}`, real) : [])),
    'INSERT INTO "Owner" VALUES (1), (2), (3), (4), (5)',
    ...sql,
  ].map((text) => portableSql(text, on));

  if (database.url) await runSql(database.url, setup.join(';'));
  const api = await start({ schema, ...database });
  if (!database.url) {
    const { runtime } = api;
    for (const text of setup) await api.prisma.$executeRawUnsafe(text);
    runtime.facts = new DatabaseFacts(runtime.model, runtime.database, runtime.dialect);
    await runtime.facts.learn();
  }
  /** Runs a statement as a lax program would. */
  const writeElsewhere = (text: string) =>
    database.url
      ? runSql(database.url, (on === 'mysql' ? "SET sql_mode = ''; " : '') + portableSql(text, on))
      : api.prisma.$executeRawUnsafe(text);
  return { ...api, writeElsewhere };
}

export type TypesApi = Awaited<ReturnType<typeof serveTypes>>;
