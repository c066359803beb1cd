import { strictEqual } from 'node:assert';
import { readFileSync, writeFileSync } from 'node:fs';
import { DENSE_LINKS, OVERSIZED } from '../../test/support/oversized.js';
import { SERVER, sql } from '../data.js';
import { ours, startServer } from '../servers.js';

/** How long each oversized request takes to be refused, under a 512 MB heap. The slowest of three. */
export default async function limits() {
  const name = 'edgewright_bench_limits';
  const url = Object.assign(new URL(SERVER), { pathname: name }).href;
  const drop = () => sql(SERVER, `DROP DATABASE IF EXISTS ${name} WITH (FORCE)`);
  await drop();
  await sql(SERVER, `CREATE DATABASE ${name}`);
  await sql(
    url,
    `
    CREATE TABLE "Foo" (id int PRIMARY KEY, name text);
    CREATE TABLE "Bar" (id int PRIMARY KEY, name text);
    CREATE TABLE "FooBar" ("fooId" int, "barId" int, "additionalInformation" float8, PRIMARY KEY ("fooId", "barId"));
    CREATE INDEX ON "FooBar" ("barId", "fooId");
    ${DENSE_LINKS}`,
  );
  writeFileSync(
    '.work/foobar.prisma',
    ['datasource', 'foobar'].map((file) => readFileSync(`../prisma/${file}.prisma`, 'utf8')).join('\n'),
  );
  const server = await startServer(ours('.work/foobar.prisma'), url, ['--max-old-space-size=512']);
  const results = {};
  for (const [limit, body] of OVERSIZED.flatMap((entry) => [entry, entry, entry])) {
    const started = performance.now();
    strictEqual((await server.post(body)).errors[0].extensions.code, 'LIMIT_EXCEEDED');
    results[limit] = { ms: Math.max(results[limit]?.ms ?? 0, performance.now() - started) };
  }
  await server.stop();
  await drop();
  return { Refusals: results };
}
