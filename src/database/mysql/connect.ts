import { PrismaMariaDb } from '@prisma/adapter-mariadb';
import type { Pool } from 'mariadb';
import type { Model } from '../../model/types.js';
import type { Connection } from '../prisma/adapter-database.js';
import { tlsOf } from '../tls.js';
import type { DatabaseSettings } from '../types.js';
import { parseUrl, poolSettings } from '../url.js';
import { openPool } from './pool.js';

export async function connectMysql(model: Model, text: string, settings: DatabaseSettings): Promise<Connection> {
  const url = parseUrl(model, text);
  const { size, waitMs } = poolSettings(url);
  const option = (name: string): string | undefined => url.searchParams.get(name) ?? undefined;
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const tls = tlsOf(url, model);
  const config = {
    host,
    port: Number(url.port || 3306),
    socketPath: option('socket'),
    user: decodeURIComponent(url.username),
    password: decodeURIComponent(url.password),
    database: decodeURIComponent(url.pathname.slice(1)),
    ssl: tls && ({ host, ...tls.options } as object),
    allowPublicKeyRetrieval: option('allowPublicKeyRetrieval') === 'true',
    connectionLimit: size,
    minimumIdle: 1,
    acquireTimeout: waitMs,
  };
  const pool = openPool(config, settings);
  const adapter = await new PrismaMariaDb(pool as Pool).connect();
  return { adapter, close: () => pool.end() };
}
