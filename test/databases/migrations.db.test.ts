import { describe, expect, test } from 'vitest';
import type { ApiOptions } from '../../src/index.js';
import { onPostgres, target } from '../support/databases.js';
import { meeting, OPEN, to } from '../support/meetings.js';

const KEY = '00000000-0000-4000-8000-000000000001';
const MODELS = `model Door { id String @id; n Int; at DateTime?; keys Fob[] }
model Fob { id Int @id; doorId String; ${to('door', 'Door')} }`;
const ROWS = [`INSERT INTO "Door" ("id", "n", "at") VALUES ('${KEY}', 1, '2024-01-01 10:00:00')`];
const READ = `{ doors(where: {id: {in: ["${KEY}", "${KEY}"]}}) { nodes { at keys { totalCount nodes { door { n } } } } } }`;
const ACCESS = { Door: { ...OPEN, read: () => ({ id: KEY }) }, Fob: OPEN };

const MIGRATION = onPostgres
  ? [
      'ALTER TABLE "Fob" DROP CONSTRAINT "Fob_doorId_fkey", ALTER "doorId" TYPE uuid USING "doorId"::uuid',
      'ALTER TABLE "Door" ALTER "id" TYPE uuid USING "id"::uuid',
    ]
  : [
      'ALTER TABLE "Fob" DROP FOREIGN KEY "Fob_ibfk_1"',
      ...['Door', 'Fob'].map((table) => `ALTER TABLE "${table}" CONVERT TO CHARACTER SET latin1`),
    ];

async function migrated(options: ApiOptions = {}, migration = MIGRATION) {
  const api = await meeting(MODELS, ROWS, { access: ACCESS, ...options });
  const write = (n: number) =>
    `updateDoor(door: {id: "${KEY}"}, data: {n: ${n}, keys: {create: [{id: ${n}}, {id: ${-n}}]}})`;
  // Every connection of the pool gets the statements prepared.
  await Promise.all([2, 3].map((n) => api.outcome(write(n))));
  await api.data(READ);
  await api.raw('DELETE FROM "Fob"');
  for (const statement of migration) await api.raw(statement);
  return { ...api, write };
}

describe.skipIf(target === 'sqlite')('a migration that changes the type of a key', () => {
  test('fails no mutation', async () => {
    const api = await migrated();
    for (const n of [4, 5]) expect(await api.outcome(api.write(n))).toBe('ok');
    expect(await api.outcome(`createFob(data: {id: 9, doorId: "${KEY}"})`)).toBe('ok');
    expect(await api.stored('Fob', 'id')).toEqual(['-5', '-4', '4', '5', '9']);
  });

  test('fails none of the requests that meet it together', async () => {
    const api = await migrated();
    const results = await Promise.all([
      api.request(READ),
      api.request(READ),
      api.request(`mutation { ${api.write(4)} { __typename } }`),
    ]);
    expect(results.map(({ errors }) => errors)).toEqual([undefined, undefined, undefined]);
    expect(await api.stored('Door', 'n')).toEqual(['4']);
  });

  test.runIf(target === 'postgres')(
    'does not run a user’s resolver twice, and asks for the request again',
    async () => {
      let calls = 0;
      const api = await migrated({
        extend: (builder) => builder.mutationField('ring', (t) => t.int({ resolve: () => ++calls })),
      });
      const request = `mutation { ring ${api.write(4)} { __typename } }`;
      expect(await api.error(request)).toEqual({ code: 'CONFLICT', message: expect.stringContaining('migration') });
      expect([(await api.data(request)).ring, await api.stored('Door', 'n')]).toEqual([2, ['4']]);
    },
  );
});

test.runIf(onPostgres)('a time is still shown after its column gets a time zone', async () => {
  const api = await migrated({}, [`ALTER TABLE "Door" ALTER "at" TYPE timestamptz USING "at" AT TIME ZONE 'UTC'`]);
  expect((await api.data(READ)).doors.nodes[0].at).toBe('2024-01-01T10:00:00.000Z');
});

test.runIf(onPostgres)('a type that cannot work stays an error of the server', async () => {
  const api = await migrated({}, ['ALTER TABLE "Door" ALTER "n" TYPE text']);
  expect((await api.error('{ doors(where: {n: {gt: 1}}) { totalCount } }')).code).toBe('INTERNAL_SERVER_ERROR');
});

describe.runIf(target === 'mysql')('a column that is widened', () => {
  const widened = async () => {
    const api = await meeting(
      'model Purse { id Int @id; sum Decimal @db.Decimal(5, 2); name String @default(""); n Int @default(0) }',
      ['ALTER TABLE "Purse" MODIFY name VARCHAR(3) NOT NULL DEFAULT \'\', MODIFY n TINYINT NOT NULL DEFAULT 0'],
    );
    await api.raw(
      'ALTER TABLE "Purse" MODIFY sum DECIMAL(12, 4) NOT NULL, MODIFY name TEXT NOT NULL, MODIFY n INT NOT NULL',
    );
    await api.raw(`INSERT INTO "Purse" VALUES (1, 1, '', 0), (2, 5000.1234, '', 0)`);
    return api;
  };

  test('is filtered by its new values', async () => {
    const api = await widened();
    await api.mutate('deletePurses(where: {sum: {notIn: ["5000.1234", "7"]}}) { count }');
    expect(await api.stored('Purse', 'id')).toEqual(['2']);
  });

  test('takes them', async () => {
    const api = await widened();
    expect(await api.outcome('createPurse(data: {id: 3, sum: "9000", name: "longer", n: 300})')).toBe('ok');
    expect((await api.stored('Purse', 'name', 'n'))[2]).toBe('longer 300');
  });
});
