import { makeDatabase } from '../data.js';
import { compare } from '../load.js';
import { SERVERS, startServer } from '../servers.js';
import { cursorsOf, WORKLOADS } from '../workloads.js';

/** The same pages from ten times the data. */
export default async function scale({ database, timing, keep }) {
  const large = await makeDatabase(10, keep);
  const sizes = { '1x': database, '10x': large.url };
  const servers = await Promise.all(Object.values(sizes).map((url) => startServer(SERVERS.Edgewright, url)));
  const cursors = await Promise.all(servers.map(cursorsOf));
  const results = {};
  for (const work of ['50 x 10', 'Page of 100,000']) {
    const cases = Object.entries(sizes).map(([name, url], i) => [
      name,
      { server: servers[i], database: url, lists: WORKLOADS[work]('edgewright', cursors[i]) },
    ]);
    results[work] = await compare(Object.fromEntries(cases), timing);
  }
  await Promise.all(servers.map((server) => server.stop()));
  if (!keep) await large.drop();
  return results;
}
