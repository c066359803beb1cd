import { native_types } from '@prisma/prisma-schema-wasm';
import { beforeAll, describe, expect, test } from 'vitest';
import { diceFor } from '../laws/dice.js';
import { emptyDatabase, postgresUrl, providerOf, target } from '../support/databases.js';
import { withDatasource } from '../support/files.js';
import { ColumnTrial } from '../support/values/column-trial.js';
import type { ColumnType } from '../support/values/column-type.js';
import { MYSQL_TYPES } from '../support/values/mysql.js';
import { HIDDEN_CITEXT, HIDE_CITEXT, POSTGRES_TYPES } from '../support/values/postgres.js';
import { serveTypes, type TypesApi } from '../support/values/serve-types.js';
import { SQLITE_TYPES } from '../support/values/sqlite.js';

/** The seed draws the order of the rows, their routes and ties, the indexes, and the form of each read. */
const SEED = Number(process.env.TEST_SEED ?? 1);
const provider = providerOf(target);
const TYPES = { postgresql: POSTGRES_TYPES, mysql: MYSQL_TYPES, sqlite: SQLITE_TYPES }[provider];

test('every native type that Prisma lists is tried', () => {
  const listed: { name: string; prisma_types: string[] }[] = JSON.parse(
    native_types(JSON.stringify(withDatasource('', provider))),
  );
  const tried = TYPES.map(({ declared }) => declared.replace(/\(.*/, ''));
  const all = listed.flatMap(({ name, prisma_types }) => prisma_types.map((type) => `${type} @db.${name}`));
  expect([all.length > 0, all.filter((type) => !tried.includes(type))]).toEqual([provider !== 'sqlite', []]);
});

const SETTINGS = [
  { setting: 'as it comes', types: TYPES, applies: true },
  {
    setting: 'with citext outside the search path',
    types: HIDDEN_CITEXT,
    sql: HIDE_CITEXT,
    applies: provider === 'postgresql',
  },
  {
    setting: 'in LATIN1',
    types: TYPES.filter(({ declared }) => /^(String|Json|Mood)/.test(declared)).map(withoutForeignEmoji),
    encoding: 'LATIN1',
    applies: target === 'postgres',
  },
];

function withoutForeignEmoji(type: ColumnType) {
  return { ...type, foreign: type.foreign?.filter((sql) => !sql.includes('ud83d')) };
}

describe.each(SETTINGS.filter(({ applies }) => applies))('a database $setting', ({ types, encoding, sql }) => {
  const canHold = (value: unknown) => !encoding || !/[^\0-\xff]/.test(JSON.stringify(value));
  let api: TypesApi;
  beforeAll(async () => {
    const url =
      encoding &&
      (await emptyDatabase('postgres', postgresUrl, `TEMPLATE template0 LOCALE 'C' ENCODING '${encoding}'`));
    api = await serveTypes(types, diceFor(SEED), target, url, sql);
  });

  test.each(types.map((type, place) => [type.declared + (type.real ? ` on ${type.real}` : ''), type, place] as const))(
    '%s',
    async (_, type, place) => {
      const trial = new ColumnTrial(api, type, place, diceFor(SEED, place));
      await trial.checkWrites(canHold);
      await trial.checkReading();
      await trial.checkEquality();
      await trial.checkAbsentValues();
      await trial.checkOrder();
      await trial.checkGroups();
    },
  );
});
