import type { Database } from './types.js';

/**
 * Gives a server's database a way to commit a little work while a request's transaction is open. It has a connection of
 * its own, opened at its first use, since the requests that wait for it may hold all of the pool's.
 */
export function withApart(database: Database, url: string, open: (url: string) => Promise<Database>): Database {
  // Of two such parameters, the first counts.
  const single = url.replace(/\?|$/, '?connection_limit=1&');
  let opening: Promise<Database> | undefined;
  return {
    ...database,
    async apart(work) {
      opening ??= open(single);
      const own = await opening.catch((error: unknown) => {
        opening = undefined;
        throw error;
      });
      return own.transaction(work);
    },
    async close() {
      await Promise.all([database.close(), opening?.then((own) => own.close())]);
    },
  };
}
