import { deepStrictEqual, ok } from 'node:assert';
import { SPARE_BOOK, sql } from '../data.js';
import { compare, sqlAlone } from '../load.js';
import { SERVERS, startServer } from '../servers.js';
import { wireTap } from '../wire-tap.js';
import { cursorsOf, leaves, WORKLOADS } from '../workloads.js';

const NAMES = ['Edgewright', 'PostGraphile 4', 'PostGraphile 5', 'Pothos'];
const SAMPLES = 20;

/** Checks that every server gives the same data, and records each one's statements. */
async function verify(database, works) {
  const tap = await wireTap(database);
  const answers = {};
  const statements = {};
  for (const name of NAMES) {
    const server = await startServer(SERVERS[name], tap.url);
    const cursors = await cursorsOf(server);
    for (const work of works) {
      const sent = [];
      const values = [];
      for (const body of WORKLOADS[work](server.api, cursors)[0].slice(0, SAMPLES)) {
        tap.statements.length = 0;
        const data = await server.send(body);
        sent.push(tap.statements.filter((statement) => !/^SET /.test(statement.sql)));
        values.push(
          body.includes('mutation')
            ? (await sql(database, `SELECT * FROM credits WHERE book_id >= ${SPARE_BOOK}`)).rows
            : leaves(data),
        );
      }
      ok(values.flat().length >= SAMPLES / 2, `${name} gave nothing for ${work}.`);
      deepStrictEqual(values, (answers[work] ??= values), `${name} differs from ${NAMES[0]} on ${work}.`);
      (statements[work] ??= {})[name] = sent;
    }
    await server.stop();
  }
  return statements;
}

export default async function peers({ database, timing, only }) {
  const works = Object.keys(WORKLOADS).filter((work) => !only || new RegExp(only).test(work));
  const statements = await verify(database, works);
  const servers = [];
  for (const name of NAMES) servers.push(await startServer(SERVERS[name], database));
  const cursors = await Promise.all(servers.map(cursorsOf));

  const results = {};
  for (const work of works) {
    const cases = servers.map((server, i) => [
      NAMES[i],
      { server, database, lists: WORKLOADS[work](server.api, cursors[i]) },
    ]);
    const result = (results[work] = await compare(Object.fromEntries(cases), timing));
    for (const name of NAMES) result[name].statements = statements[work][name].flat().length / SAMPLES;
    // pgbench cannot keep its clients from adding and removing the same link at once.
    if (work !== 'Add, remove') {
      result['SQL alone'] = { rate: await sqlAlone(database, statements[work].Edgewright, timing.seconds) };
    }
  }
  await Promise.all(servers.map((server) => server.stop()));
  return results;
}
