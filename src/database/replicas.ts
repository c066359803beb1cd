import { ApiError } from '../model/errors.js';
import { type Connection, driverQuery } from './adapter-database.js';
import { ContentionError, rethrow } from './faults.js';
import type { Database, DatabaseSettings, Session } from './types.js';

const REST_MS = 5000;

/** Sends queries to the replicas in turn. One that fails is left alone for a while, and its statement goes to the next. */
export function withReplicas(
  primary: Database,
  connections: readonly Connection[],
  { logSql, notify }: DatabaseSettings,
): Database {
  const replicas = connections.map(({ adapter }, index) => ({ adapter, index, restingUntil: 0 }));
  let turn = 0;

  // A request stays on one replica, so that its levels do not come from different moments.
  const forQueries = (): Session => {
    const first = turn++;
    return {
      async query(query) {
        for (let i = 0; i < replicas.length; i++) {
          const replica = replicas[(first + i) % replicas.length]!;
          if (replica.restingUntil > Date.now()) continue;
          try {
            logSql?.(query.text);
            return await replica.adapter.queryRaw(driverQuery(query)).then(({ rows }) => rows, rethrow);
          } catch (error) {
            // A replica cancels a statement that holds up replay.
            if (error instanceof ContentionError) continue;
            if (!(error instanceof ApiError) || error.extensions.code !== 'UNAVAILABLE') throw error;
            if (replica.restingUntil <= Date.now()) {
              notify(`Replica ${replica.index + 1} cannot be reached, and is skipped for ${REST_MS / 1000} s.`);
            }
            replica.restingUntil = Date.now() + REST_MS;
          }
        }
        return primary.query(query);
      },
    };
  };
  return {
    ...primary,
    forQueries,
    close: async () => void (await Promise.all([primary, ...connections].map((open) => open.close()))),
  };
}
