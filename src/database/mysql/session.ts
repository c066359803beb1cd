import type { Connection } from 'mariadb';

/** Without these, results would be wrong. MySQL and MariaDB both take them. */
export const REQUIRED_SETTINGS: readonly string[] = [
  // Row locks guard our checks, and a check must see what the lock's last holder committed.
  'SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED',
  "SET time_zone = '+00:00'",
];

const UNLIMITED = 4294967295;

/** Each server knows only some of these, and a proxy may refuse any. One that fails is done without. */
export async function applyOptionalSettings(connection: Connection, statementMs: number): Promise<void> {
  const attempt = <T>(sql: string): Promise<T | undefined> => connection.query<T>(sql).catch(() => undefined);
  const lockWait = await attempt<{ seconds: bigint }[]>('SELECT @@innodb_lock_wait_timeout AS seconds');
  const settings = {
    ...(connection.info?.isMariaDB()
      ? { max_statement_time: statementMs / 1000, max_recursive_iterations: UNLIMITED }
      : { max_execution_time: statementMs, cte_max_recursion_depth: UNLIMITED }),
    // MySQL's own time limit covers only reads, so a write is at least bounded in its wait for a lock.
    innodb_lock_wait_timeout: Math.min(Number(lockWait?.[0]?.seconds ?? Infinity), Math.ceil(statementMs / 1000)),
    // An error has no fields, so Prisma takes a column's name from its place in the English message.
    lc_messages: "'en_US'",
  };
  await Promise.all(Object.entries(settings).map(([name, value]) => attempt(`SET ${name} = ${value}`)));
}
