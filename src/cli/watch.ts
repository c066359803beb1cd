import { existsSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { validateSchema } from 'graphql';
import { messageOf } from '../model/errors.js';
import { readSchemaFiles } from '../model/parse/source.js';
import type { ApiSource, Served } from '../server/http/served.js';
import { schemaWithoutDatabase } from '../server/print-schema.js';
import type { RunningApi } from '../server/running-api.js';
import { settingsFor } from '../server/settings.js';
import { configFiles, tell } from './config.js';

/** Files are compared, and not watched, because editors save them in ways that a watch loses track of. */
const INTERVAL_MS = 250;

function contentsOf({ options }: ApiSource): string {
  try {
    const config = [...configFiles].filter(existsSync).map((path) => readFileSync(path, 'utf8'));
    return JSON.stringify([readSchemaFiles(options.schema!), config]);
  } catch (error) {
    return messageOf(error);
  }
}

/** Serves afresh whenever the schema or the config changes. Gives the way to stop. */
export function watch(
  served: Served,
  load: () => Promise<ApiSource>,
  start: (source: ApiSource) => Promise<RunningApi>,
): () => Promise<void> {
  let stopped = false;
  async function reload(): Promise<void> {
    try {
      const source = await load();
      // Most mistakes show here, while the old API still serves.
      const [error] = validateSchema(schemaWithoutDatabase(settingsFor(source.schema, source.options), source.options));
      if (error) throw error;
      await served.replace(source, start);
      tell('Serving the changed schema.');
    } catch (error) {
      tell(`${messageOf(error)}\nStill serving the last good schema.`);
    }
  }
  async function follow(): Promise<void> {
    let loaded = contentsOf(served.source);
    for (let previous = loaded; !stopped; await sleep(INTERVAL_MS)) {
      const now = contentsOf(served.source);
      // A file may be half written, so it must stay the same for one interval.
      if (now === previous && now !== loaded) {
        loaded = now;
        await reload();
      }
      previous = now;
    }
  }
  const following = follow();
  return () => ((stopped = true), following);
}
