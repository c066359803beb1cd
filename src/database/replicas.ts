import { ApiError } from '../model/errors.js';
import { ContentionError } from './faults.js';
import { withSettings } from './postgres/session-settings.js';
import { type Connection, directOf } from './prisma/adapter-database.js';
import type { Database, DatabaseSettings, Session } from './types.js';

const REST_MS = 5000;

/** Sends queries to the replicas in turn. One that fails is left alone for a while, and its statement goes to the next. */
export function withReplicas(
  primary: Database,
  connections: readonly Connection[],
  settings: DatabaseSettings,
): Database {
  const replicas = connections.map((open, index) => ({ ...directOf(open, settings), index, restingUntil: 0 }));
  let turn = 0;

  // A request stays on one replica, so that its levels do not come from different moments.
  const sessionOn = (first: number, sessions: readonly Session[], fallback: Session): Session => {
    return {
      grouped: () =>
        sessionOn(
          first,
          sessions.map((session) => session.grouped?.() ?? session),
          fallback,
        ),
      async query(query) {
        for (let i = 0; i < replicas.length; i++) {
          const replica = replicas[(first + i) % replicas.length]!;
          if (replica.restingUntil > Date.now()) continue;
          try {
            return await sessions[replica.index]!.query(query);
          } catch (error) {
            // A replica cancels a statement that holds up replay.
            if (error instanceof ContentionError) continue;
            if (!(error instanceof ApiError) || error.extensions.code !== 'UNAVAILABLE') throw error;
            if (replica.restingUntil <= Date.now()) {
              settings.notify(
                `Replica ${replica.index + 1} cannot be reached, and is skipped for ${REST_MS / 1000} s.`,
              );
            }
            replica.restingUntil = Date.now() + REST_MS;
          }
        }
        return fallback.query(query);
      },
    };
  };
  return {
    ...primary,
    forQueries: (local) =>
      local
        ? sessionOn(
            turn++,
            replicas.map((replica) => replica.after!(local)),
            withSettings(primary, local),
          )
        : sessionOn(turn++, replicas, primary),
    forgetStatements: () => [primary, ...connections].forEach((open) => open.forgetStatements?.()),
    close: async () => void (await Promise.all([primary, ...connections].map((open) => open.close()))),
  };
}
