import { join } from 'node:path';
import { createClient } from '@libsql/client';
import { describe, expect, test } from 'vitest';
import type { ApiOptions } from '../../src/index.js';
import { ids, range, start } from '../support/api.js';
import { schemaFile } from '../support/databases.js';
import { expand, onExit, tempFolder } from '../support/files.js';

const schema = schemaFile(
  expand(
    'model Tick { id Int @id; at DateTime; prevId Int?; prev Tick? @relation(fields: [prevId], references: [id], name: "next"); nexts Tick[] @relation("next"); @@index([at]); @@index([prevId]) }',
  ),
  'sqlite',
);
const minute = (n: number) => new Date(Date.UTC(2024, 0, 1, 0, n));
const FORMS = {
  text: (n: number) => `'${minute(n).toISOString().replace('Z', '+00:00')}'`,
  milliseconds: (n: number) => String(minute(n).getTime()),
  "SQLite's own": (n: number) => `'${minute(n).toISOString().slice(0, 19).replace('T', ' ')}'`,
};

/** A file with a tick for each of 300 minutes, of which another program keeps a connection. */
async function ticks(formOf: (n: number) => string, options: ApiOptions = {}) {
  const url = `file:${join(tempFolder(), 'ticks.db')}`;
  const other = createClient({ url });
  onExit(() => other.close());
  await other.executeMultiple(`CREATE TABLE "Tick" (id INTEGER NOT NULL PRIMARY KEY, at DATETIME NOT NULL, prevId INTEGER);
    CREATE INDEX by_time ON "Tick" (at); INSERT INTO "Tick" VALUES ${range(300).map((n) => `(${n}, ${formOf(n)}, ${n > 1 ? n - 1 : 'NULL'})`)}`);
  const api = await start({ schema, url, ...options });
  return {
    api,
    other,
    page: async (args: string) => ids((await api.data(`{ ticks(${args}) { nodes { id } } }`)).ticks.nodes),
    /** Whether SQLite reads the whole table for some work's last statement. */
    async scans(work: () => Promise<unknown>) {
      const sql = (await api.sqlOf(work)).at(-1)!;
      const { rows } = await other.execute({
        sql: `EXPLAIN QUERY PLAN ${sql}`,
        args: sql
          .split('?')
          .slice(1)
          .map(() => null),
      });
      const steps = rows.map(({ detail }) => String(detail));
      const sortsAll = /ORDER BY CASE/.test(sql) && steps.some((step) => step.startsWith('SCAN t0'));
      return sortsAll || steps.includes('SCAN t0') || !steps.some((step) => step.includes('by_time'));
    },
  };
}

const NEWEST = 'first: 2, orderBy: [{at: DESC}]';
const BETWEEN = `where: {at: {between: ["${minute(149).toISOString()}", "${minute(151).toISOString()}"]}}`;

describe.each(['text', 'milliseconds'] as const)('times kept as %s', (form) => {
  test('are sorted, paged and filtered by their index', async () => {
    const { api, page, scans } = await ticks(FORMS[form]);
    const { endCursor } = (await api.data(`{ ticks(${NEWEST}) { pageInfo { endCursor } } }`)).ticks.pageInfo;
    const requests = {
      [NEWEST]: [300, 299],
      [`${NEWEST}, after: "${endCursor}"`]: [298, 297],
      [BETWEEN]: [149, 150, 151],
    };
    for (const [args, expected] of Object.entries(requests)) {
      expect(await scans(async () => expect(await page(args)).toEqual(expected)), args).toBe(false);
    }
  });

  test('are compared as times if one row in the middle has another form', async () => {
    const { page, scans } = await ticks((n) => (n === 150 ? FORMS["SQLite's own"] : FORMS[form])(n));
    expect(await scans(async () => expect(await page(BETWEEN)).toEqual([149, 150, 151]))).toBe(true);
    expect(await page('first: 3, skip: 148, orderBy: [{at: ASC}]')).toEqual([149, 150, 151]);
  });

  test('open no rule and no negated filter when an old row is given another form unnoticed', async () => {
    const isLater = { at: form === 'text' ? { gt: minute(1).toISOString() } : { lt: minute(900).toISOString() } };
    const read = () => ({ OR: [{ id: { gt: 1 } }, { nexts: { none: isLater } }] });
    const { other, page } = await ticks(FORMS[form], { access: { Tick: { read } } });
    await other.execute(
      `UPDATE "Tick" SET at = ${FORMS[form === 'text' ? 'milliseconds' : 'text'](3)} WHERE id IN (2, 3)`,
    );
    expect(await page('first: 3, orderBy: [{at: ASC}]')).not.toContain(1);
    const later = JSON.stringify(isLater).replace(/"(\w+)":/g, '$1:');
    expect(await page(`orderBy: [{at: ASC}], where: {nexts: {none: ${later}}}`)).toEqual([300]);
  });

  test.each(Object.keys(FORMS))('stay right when another program adds one as %s', async (added) => {
    const { api, other, page } = await ticks(FORMS[form]);
    await other.execute(`INSERT INTO "Tick" VALUES (301, ${FORMS[added as 'text'](150)}, NULL)`);
    expect(await page(BETWEEN)).toEqual([149, 150, 151, 301]);
    expect(await page(NEWEST)).toEqual([300, 299]);
    expect(await api.mutate(`deleteTicks(where: {at: {lt: "${minute(3).toISOString()}"}}) { count }`)).toEqual({
      count: 2,
    });
  });
});
