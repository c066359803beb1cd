import { deepStrictEqual } from 'node:assert';
import { compare } from '../load.js';
import { SERVERS, startServer } from '../servers.js';
import { cursorsOf, WORKLOADS } from '../workloads.js';

/** The nested reads with a rule on each model, and with none. */
export default async function rules({ database, timing }) {
  const [open, ruled] = [await startServer(SERVERS.Edgewright, database), await startServer(SERVERS.rules, database)];
  const cursors = await cursorsOf(open);
  const results = {};
  for (const work of ['50 x 10', '20 x 10 x 5']) {
    const lists = WORKLOADS[work]('edgewright', cursors);
    deepStrictEqual(await ruled.send(lists[0][0]), await open.send(lists[0][0]));
    results[work] = await compare(
      { 'No rules': { server: open, lists, database }, Rules: { server: ruled, lists, database } },
      timing,
    );
  }
  await Promise.all([open.stop(), ruled.stop()]);
  return results;
}
