import { rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { median } from '../load.js';
import { ours, startServer } from '../servers.js';

const corpus = process.env.EDGEWRIGHT_CORPUS;
const SCHEMAS = {
  'The example': ['../prisma', '--config', '../prisma/edgewright.config.ts'],
  ...(corpus && { '302 models': [`${corpus}/schemas/civitai/schema.prisma`] }),
};

/** From launch to the first answer, on the embedded database. A cold start also generates the client and makes the tables. */
export default async function start() {
  const results = {};
  for (const [name, args] of Object.entries(SCHEMAS)) {
    for (const folder of ['.work/data', 'node_modules/.cache']) rmSync(folder, { recursive: true, force: true });
    const runs = [];
    for (let i = 0; i < 4; i++) {
      const started = performance.now();
      const server = await startServer(ours(...args, '--data-dir', '.work/data'));
      const seconds = (performance.now() - started) / 1000;
      // The optimizing compiler is still at work on the database's code.
      await sleep(3000);
      runs.push({ seconds, megabytes: server.megabytes(), peak: server.peakMegabytes() });
      await server.stop();
    }
    const [cold, ...warm] = runs;
    results[name] = {
      coldSeconds: cold.seconds,
      coldPeak: cold.peak,
      warmSeconds: median(warm.map(({ seconds }) => seconds)),
      warmMegabytes: median(warm.map(({ megabytes }) => megabytes)),
      warmPeak: median(warm.map(({ peak }) => peak)),
    };
  }
  return { 'Start-up': results };
}
