import { pathToFileURL } from 'node:url';
import { PrismaLibSql } from '@prisma/adapter-libsql';
import type { Connection } from './adapter-database.js';

export function sqliteFactory(path: string): PrismaLibSql {
  return new PrismaLibSql({ url: pathToFileURL(path).href });
}

export async function connectSqlite(path: string): Promise<Connection> {
  const adapter = await sqliteFactory(path).connect();
  return { adapter, close: () => adapter.dispose() };
}
