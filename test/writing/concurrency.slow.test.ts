import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { type Json, range, start } from '../support/api.js';
import { serveCli } from '../support/cli.js';
import { newDatabase, postgresUrl, rivalHolding, runSql, schemaFile } from '../support/databases.js';
import { expand } from '../support/files.js';

const MODELS = expand(`
model Owner { id Int @id; /// @gql.orphanRemoval @gql.orderColumn(position)
 holds Hold[] }
model Item { id Int @id; holds Hold[]; boxes Box[] }
model Box { id Int @id; /// @gql.orphanRemoval; items Item[] }
model Hold { ownerId Int; itemId Int; position Int; owner Owner @relation(fields: [ownerId], references: [id]); item Item @relation(fields: [itemId], references: [id], onDelete: Cascade); @@id([ownerId, itemId]) }`);

describe.skipIf(!postgresUrl)('two servers on one PostgreSQL', () => {
  let url: string;
  let schema: string;
  let servers: Awaited<ReturnType<typeof serveCli>>[];
  const sql = (text: string) => runSql(url, text);
  const ends = (owner: number, item: number) => `owner: {id: ${owner}}, item: {id: ${item}}`;

  beforeAll(async () => {
    schema = schemaFile(MODELS, 'postgres');
    url = (await newDatabase(schema, 'postgres')).url!;
    // A default under which a check would not see what a lock's last holder committed.
    await sql(`ALTER DATABASE ${new URL(url).pathname.slice(1)} SET default_transaction_isolation = 'repeatable read'`);
    servers = await Promise.all([0, 1].map(() => serveCli([schema, '--url', url])));
  });
  beforeEach(async () => {
    await sql(
      'TRUNCATE "Owner", "Item", "Hold", "Box", "_BoxToItem"; INSERT INTO "Owner" SELECT generate_series(1, 4)',
    );
  });

  /** A last field that waits for a lock that the test holds, and so keeps its request's transaction open. */
  const PAUSE = 'pause: updateOwner(owner: {id: 4}, data: {items: {}}) { owner { id } }';
  const holdLock = (statement = 'SELECT FROM "Owner" WHERE id = 4 FOR UPDATE') => rivalHolding(url, statement);
  const waiting = (count: number) =>
    expect
      .poll(
        async () =>
          (
            await sql(
              "SELECT count(*)::int AS n FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'",
            )
          )[0].n,
        { timeout: 10_000 },
      )
      .toBe(count);

  /** Runs `first` up to its commit, starts `second`, sees it wait, and lets both finish. */
  async function race(first: string, second: string) {
    const gate = await holdLock();
    const one = servers[0].request(`mutation { it: ${first} ${PAUSE} }`);
    await waiting(1);
    const two = servers[1].request(`mutation { it: ${second} }`);
    await waiting(2);
    await gate.query('COMMIT');
    return (await Promise.all([one, two])).map((result) => result.data?.it ?? result.errors[0].extensions.code);
  }

  test.each([
    `removeItemFromOwner(${ends(2, 1)}) { orphansDeleted }`,
    'deleteOwner(owner: {id: 2}) { orphansDeleted }',
    'setItemsOfOwner(owner: {id: 2}, items: []) { orphansDeleted }',
  ])('when the last two links go at once, so does the target: %s', async (second) => {
    await sql('INSERT INTO "Item" VALUES (1); INSERT INTO "Hold" VALUES (1, 1, 1), (2, 1, 1)');
    expect(await race(`removeItemFromOwner(${ends(1, 1)}) { orphansDeleted }`, second)).toEqual([
      { orphansDeleted: 0 },
      { orphansDeleted: 1 },
    ]);
    expect(await sql('SELECT FROM "Item"')).toEqual([]);
  });

  test.each(['removeItemFromBox(box: {id: 1}, item: {id: 1})', 'deleteBox(box: {id: 1})'])(
    'when two kinds of owner let go at once, the target goes: %s',
    async (second) => {
      await sql(
        'INSERT INTO "Item" VALUES (1); INSERT INTO "Hold" VALUES (1, 1, 1); INSERT INTO "Box" VALUES (1); INSERT INTO "_BoxToItem" VALUES (1, 1)',
      );
      expect(
        await race(`removeItemFromOwner(${ends(1, 1)}) { orphansDeleted }`, `${second} { orphansDeleted }`),
      ).toEqual([{ orphansDeleted: 0 }, { orphansDeleted: 1 }]);
      expect(await sql('SELECT FROM "Item"')).toEqual([]);
    },
  );

  test('an add that comes just before the removal of the last link keeps the target', async () => {
    await sql('INSERT INTO "Item" VALUES (1); INSERT INTO "Hold" VALUES (1, 1, 1)');
    expect(
      await race(`addItemToOwner(${ends(2, 1)}) { created }`, `removeItemFromOwner(${ends(1, 1)}) { orphansDeleted }`),
    ).toEqual([{ created: true }, { orphansDeleted: 0 }]);
    expect(await sql('SELECT "ownerId" FROM "Hold" JOIN "Item" ON id = "itemId"')).toEqual([{ ownerId: 2 }]);
  });

  test('an add that comes just after it is NOT_FOUND', async () => {
    await sql('INSERT INTO "Item" VALUES (1); INSERT INTO "Hold" VALUES (1, 1, 1)');
    expect(
      await race(`removeItemFromOwner(${ends(1, 1)}) { orphansDeleted }`, `addItemToOwner(${ends(2, 1)}) { created }`),
    ).toEqual([{ orphansDeleted: 1 }, 'NOT_FOUND']);
    expect(await sql('SELECT FROM "Hold" UNION ALL SELECT FROM "Item"')).toEqual([]);
  });

  test("a deadlock is retried, unless a user's resolver would run twice", async () => {
    let calls = 0;
    const api = await start({
      schema,
      url,
      extend: (builder) => void builder.mutationField('mine', (t) => t.int({ resolve: () => ++calls })),
    });
    async function deadlock(extra: string) {
      const rival = await holdLock(`SET deadlock_timeout = '60s'; SELECT FROM "Owner" WHERE id = 4 FOR UPDATE`);
      const result = api.request(
        `mutation { ${extra} updateOwner(owner: {id: 1}, data: {items: {}}) { owner { id } } ${PAUSE} }`,
      );
      await waiting(1);
      await rival.query('SELECT FROM "Owner" WHERE id = 1 FOR UPDATE; COMMIT');
      return result;
    }
    expect((await deadlock('')).errors).toBeUndefined();
    expect((await deadlock('mine')).errors).toMatchObject([
      { message: expect.stringContaining('Send it again'), extensions: { code: 'CONFLICT' } },
    ]);
    expect(calls).toBe(1);
  });

  test('32 clients make 5,000 changes to a few hot rows', { timeout: 300_000 }, async () => {
    // Items 1 to 6 are fought over, and come and go. Each client also has an item to itself, which owner 4 keeps alive.
    await sql('INSERT INTO "Item" SELECT generate_series(100, 131); INSERT INTO "Hold" SELECT 4, id, id FROM "Item"');
    const dice = fc.sample(
      fc.noBias(fc.tuple(fc.nat(7), fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 6 }), fc.nat(8))),
      { seed: 5, numRuns: 5000 },
    );
    const acknowledged = new Set<string>();
    const tally: Record<string, number> = {};
    const count = (name: string, by = 1) => (tally[name] = (tally[name] ?? 0) + by);
    const faults = () =>
      sql(
        `SELECT 'orphan' FROM "Item" WHERE id NOT IN (SELECT "itemId" FROM "Hold") UNION ALL SELECT 'equal positions' FROM "Hold" GROUP BY "ownerId", position HAVING count(*) > 1`,
      );

    async function client(n: number) {
      for (let roll = dice.pop(); roll; roll = dice.pop()) {
        const [kind, owner, item, index] = roll;
        const field = [
          `addItemToOwner(${ends(owner, item)}) { created }`,
          `addOwnerToItem(${ends(owner, item)}) { created }`,
          `removeItemFromOwner(${ends(owner, item)}) { removed orphansDeleted }`,
          `removeOwnerFromItem(${ends(owner, item)}) { removed orphansDeleted }`,
          `moveItemInOwner(${ends(owner, item)}, index: ${index}) { __typename }`,
          `createItem(data: {id: ${item}, owners: {add: [{owner: {id: ${owner}}}]}}) { born: __typename }`,
          `addItemToOwner(${ends(owner, 100 + n)}) { created }`,
          `removeItemFromOwner(${ends(owner, 100 + n)}) { removed }`,
        ][kind];
        const { data, errors }: Json = await servers[n % 2].request(`mutation { it: ${field} }`);
        if (errors) {
          expect(errors[0].message).toMatch(
            kind === 5 ? /^Another Item already has/ : /^There is no Item with id \d\.|is not in Owner.items/,
          );
          continue;
        }
        count('links', Number(data.it.created ?? !!data.it.born) - Number(data.it.removed ?? 0));
        count('items', Number(!!data.it.born) - (data.it.orphansDeleted ?? 0));
        count('orphans', data.it.orphansDeleted ?? 0);
        if (kind >= 6) acknowledged[kind === 6 ? 'add' : 'delete'](`${owner} ${100 + n}`);
      }
    }
    async function watch() {
      for (; dice.length > 0; await sleep(100)) expect(await faults()).toEqual([]);
    }
    await Promise.all([watch(), ...range(32, 0).map(client)]);

    const links: Json[] = await sql('SELECT "ownerId", "itemId" FROM "Hold" WHERE "ownerId" < 4');
    expect(await faults()).toEqual([]);
    expect(
      new Set(links.filter(({ itemId }) => itemId >= 100).map(({ ownerId, itemId }) => `${ownerId} ${itemId}`)),
    ).toEqual(acknowledged);
    expect(tally.links).toBe(links.length);
    expect(tally.items).toBe((await sql('SELECT FROM "Item" WHERE id < 100')).length);
    expect(tally.orphans).toBeGreaterThan(20);
  });
});
