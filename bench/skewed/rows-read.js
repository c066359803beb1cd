import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import config from './computed.config.js';
import { skewedData } from './data.js';
import { requestsFor } from './requests.js';

/** PostgreSQL may settle on one plan from the sixth run, so a request counts at the worst of seven. */
const RUNS = 7;

// Both databases count for each session, so the API gets one connection, and a field that asks for its count.
const COUNTERS = {
  async postgresql(prisma) {
    await prisma.$executeRawUnsafe('SELECT pg_stat_force_next_flush()');
    const [{ count }] = await prisma.$queryRawUnsafe(
      'SELECT (SELECT sum(seq_tup_read) FROM pg_stat_user_tables) + (SELECT sum(idx_tup_read) FROM pg_stat_user_indexes) AS count',
    );
    return Number(count);
  },
  async mysql(prisma) {
    const rows = await prisma.$queryRawUnsafe(
      "SHOW SESSION STATUS WHERE Variable_name IN ('Rows_read', 'Handler_icp_attempts', 'Handler_icp_match')",
    );
    const status = Object.fromEntries(rows.map(({ Variable_name: name, Value: value }) => [name, Number(value)]));
    // Index entries that a condition turns down are not among the rows read.
    return status.Rows_read + status.Handler_icp_attempts - status.Handler_icp_match;
  },
};

function searchableSchema(provider) {
  return readFileSync(join(import.meta.dirname, 'schema.prisma'), 'utf8')
    .replace('postgresql', provider)
    .replace('model Ticket', '/// @gql.fullText(title)\n$&')
    .replace('@@map("tickets")', provider === 'mysql' ? '@@fulltext([title])\n$&' : '$&');
}

/** On PostgreSQL, these are the statements that `edgewright check` prints. */
function indexesFor(provider, schema) {
  if (provider === 'mysql') return ['CREATE FULLTEXT INDEX tickets_search ON tickets (title)'];
  const check = ['../../dist/cli/main.js', 'check', schema, '--config', 'computed.config.js'];
  const printed = execFileSync(process.execPath, check, { cwd: import.meta.dirname, encoding: 'utf8' });
  return [...printed.match(/CREATE INDEX .*;/g), 'VACUUM ANALYZE tickets'];
}

/** Fills the empty database at `url`, and gives the rows that it reads for each request. `run` sends it a statement. */
export async function rowsRead({ createApi, url, run, size }) {
  const provider = url.startsWith('mysql') ? 'mysql' : 'postgresql';
  for (const statement of skewedData(provider, size)) await run(url, statement);
  if (provider === 'postgresql') {
    // A parallel worker reports its rows late.
    await run(url, `ALTER DATABASE ${new URL(url).pathname.slice(1)} SET max_parallel_workers_per_gather = 0`);
  }
  const folder = mkdtempSync(join(tmpdir(), 'edgewright-rows-'));
  const schema = join(folder, 'schema.prisma');
  writeFileSync(schema, searchableSchema(provider));
  for (const statement of indexesFor(provider, schema)) await run(url, statement);
  const api = await createApi({
    ...config,
    schema,
    url: `${url}?connection_limit=1`,
    extend: (builder) =>
      builder.queryField('rowsRead', (t) => t.float({ resolve: (_, __, { prisma }) => COUNTERS[provider](prisma) })),
  }).finally(() => rmSync(folder, { recursive: true }));

  async function ask(query, person = 0) {
    const headers = { 'content-type': 'application/json', 'x-person': String(person) };
    const body = JSON.stringify({ query });
    const { data, errors } = await (
      await api.yoga.fetch('http://localhost/graphql', { method: 'POST', headers, body })
    ).json();
    if (errors) throw new Error(`${errors[0].message} In: ${query}`);
    return data;
  }
  const count = async () => (await ask('{ rowsRead }')).rowsRead;
  const counts = {};
  try {
    for (const [name, [person, document]] of Object.entries(requestsFor(provider))) {
      for (let run = 0; run < RUNS; run++) {
        const query = typeof document === 'string' ? document : await document({ size, run, ask });
        const before = await count();
        await ask(query, person);
        counts[name] = Math.max(counts[name] ?? 0, (await count()) - before);
      }
    }
  } finally {
    await api.close();
  }
  return counts;
}
