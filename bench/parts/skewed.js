import { deepStrictEqual } from 'node:assert';
import { SERVER, sql } from '../data.js';
import { compare } from '../load.js';
import { ours, startServer } from '../servers.js';
import { BIG_USER, skewedData, SMALL_USER } from '../skewed/data.js';
import { CONNECTIONS } from '../workloads.js';

const NAME = 'edgewright_bench_skewed';
const READER = 'edgewright_bench_reader';
const SIZE = 600_000;

// The rules of `rules.config.js`. The subquery has the setting read once, and not for each row.
const POLICIES = {
  spaces:
    "is_public OR id IN (SELECT space_id FROM memberships WHERE person_id = (SELECT current_setting('app.person')::int))",
  tickets: 'EXISTS (SELECT FROM spaces WHERE spaces.id = space_id)',
};

const PAGE = 'nodes { id title priority } pageInfo { hasNextPage }';
const NEWEST = {
  edgewright: `tickets(first: 20, orderBy: [{createdAt: DESC}])`,
  postgraphile: 'tickets: allTickets(first: 20, orderBy: [CREATED_AT_DESC])',
};
const WORKS = { 'the newest 20': PAGE, 'with totalCount': `totalCount ${PAGE}` };

async function makeDatabase() {
  const url = Object.assign(new URL(SERVER), { pathname: NAME }).href;
  async function drop() {
    await sql(SERVER, `DROP DATABASE IF EXISTS ${NAME} WITH (FORCE)`);
    await sql(SERVER, `DROP ROLE IF EXISTS ${READER}`);
  }
  await drop();
  await sql(SERVER, `CREATE DATABASE ${NAME}`);
  const statements = [
    ...skewedData('postgresql', SIZE),
    `CREATE ROLE ${READER}; GRANT SELECT ON ALL TABLES IN SCHEMA public TO ${READER}`,
    // Edgewright turns this off for its own sessions, and it would slow PostGraphile's large plans.
    `ALTER DATABASE ${NAME} SET jit = off`,
    ...Object.entries(POLICIES).map(
      ([table, test]) =>
        `ALTER TABLE ${table} ENABLE ROW LEVEL SECURITY; CREATE POLICY visible ON ${table} USING (${test})`,
    ),
    'CHECKPOINT',
  ];
  for (const statement of statements) await sql(url, statement);
  return { url, drop };
}

/** "Public, or I am a member" on skewed data, against the same rule as row-level security. */
export default async function skewed({ timing }) {
  const { url, drop } = await makeDatabase();
  const results = {};
  for (const [user, person] of Object.entries({ 'Small user': SMALL_USER, 'Big user': BIG_USER })) {
    process.env.BENCH_PERSON = person;
    const servers = {
      Edgewright: await startServer(ours('skewed/schema.prisma', '--config', 'skewed/rules.config.js'), url),
      'PostGraphile 5, RLS': await startServer(
        { api: 'postgraphile', args: () => ['postgraphile5/server.js', READER, String(person)] },
        url,
      ),
    };
    for (const [work, selection] of Object.entries(WORKS)) {
      const cases = {};
      let expected;
      for (const [name, server] of Object.entries(servers)) {
        const body = JSON.stringify({ query: `{ ${NEWEST[server.api]} { ${selection} } }` });
        const answer = await server.send(body);
        deepStrictEqual(answer, (expected ??= answer), `${name} differs on ${work}.`);
        // Slow requests that wrk abandoned would run on into the other server's turn.
        const tidy = () => Promise.all(Array.from({ length: CONNECTIONS }, () => server.send(body)));
        cases[name] = { server, lists: Array.from({ length: CONNECTIONS }, () => [body]), tidy };
      }
      results[`${user}, ${work}`] = await compare(cases, timing);
    }
    await Promise.all(Object.values(servers).map((server) => server.stop()));
  }
  delete process.env.BENCH_PERSON;
  await drop();
  return results;
}
