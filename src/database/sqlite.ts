import { pathToFileURL } from 'node:url';
import { PrismaLibSql } from '@prisma/adapter-libsql';
import type { Connection } from './adapter-database.js';

/** Without `intMode` the driver fails on any integer past 2^53. */
export function sqliteFactory(path: string): PrismaLibSql {
  return new PrismaLibSql({ url: pathToFileURL(path).href, intMode: 'bigint' });
}

export async function connectSqlite(path: string): Promise<Connection> {
  const adapter = await sqliteFactory(path).connect();
  return { adapter, close: () => adapter.dispose() };
}
