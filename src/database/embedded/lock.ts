import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createClient } from '@libsql/client/sqlite3';
import { SetupError } from '../../model/errors.js';

/**
 * Keeps a second process out of a data folder, and returns the way to let go. An open SQLite write transaction is
 * the lock, because Node has no `flock`, and the system releases this one the moment its process dies.
 */
export async function lockFolder(folder: string): Promise<() => void> {
  const client = createClient({ url: pathToFileURL(join(folder, 'lock')).href });
  try {
    const held = await client.transaction('write');
    return () => {
      held.close();
      client.close();
    };
  } catch (error) {
    client.close();
    if ((error as { code?: string }).code !== 'SQLITE_BUSY') throw error;
    throw new SetupError(
      `Another process is using the embedded database in ${folder}. Stop it, or give this one its own --data-dir.`,
    );
  }
}
