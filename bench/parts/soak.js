import { hit, median } from '../load.js';
import { SERVERS, startServer } from '../servers.js';
import { cursorsOf, WORKLOADS } from '../workloads.js';

/** Memory over five minutes of every workload in turn. */
export default async function soak({ database }) {
  const server = await startServer(SERVERS.Edgewright, database);
  const cursors = await cursorsOf(server);
  const results = {};
  for (const minute of [1, 2, 3, 4, 5]) {
    const samples = [];
    for (const listsFor of Object.values(WORKLOADS)) {
      await hit({ server, database, lists: listsFor('edgewright', cursors) }, 9);
      samples.push(server.megabytes());
    }
    results[`Minute ${minute}`] = { megabytes: median(samples) };
  }
  await server.stop();
  return { 'Every workload in turn': results };
}
