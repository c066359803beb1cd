import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { SetupError } from '../model/errors.js';
import { readPrismaConfig } from '../model/parse/source.js';
import type { Model } from '../model/types.js';
import type { DatabaseSource, Drivers } from './open.js';
import { adapterDatabase } from './prisma/adapter-database.js';
import { generateClient } from './prisma/generated-client.js';
import type { Database, DatabaseSettings } from './types.js';
import { isUsable, urlInPrismaConfig } from './url.js';

export const DATA_DIR: string = '.edgewright';

/** Every driver that is installed with the package. Each costs start-up time and a schema uses one, so they load on demand. */
export const installedDrivers: Drivers = {
  async connect(model, url, settings) {
    if (model.provider === 'sqlite') return (await import('./sqlite/connect.js')).connectSqlite(model, url);
    if (model.provider === 'mysql') return (await import('./mysql/connect.js')).connectMysql(model, url, settings);
    return (await import('./postgres/connect.js')).connectPostgres(model, url, settings);
  },
  client: generateClient,
  notifications: () => import('./postgres/notifications.js'),
  async fallback(model, source, settings) {
    if (source.dataDir) return embeddedDatabase(model, source, settings);
    const found = await readPrismaConfig();
    const isForThisSchema = !found?.schema || model.files.some(({ path }) => resolve(path).startsWith(found.schema!));
    const config = isForThisSchema ? found : undefined;
    const configured = urlInPrismaConfig(config);
    if (configured && isUsable(model, configured.url)) return configured;

    const variable = (model.url && 'env' in model.url ? model.url.env : undefined) ?? config?.variable;
    if (variable && process.env.NODE_ENV === 'production' && !existsSync(DATA_DIR)) {
      throw new SetupError(
        `Refusing to start in production on a new, empty embedded database: ${variable} is not set.\nSet it, or give --url. If you do want the embedded database, give --data-dir.`,
      );
    }
    return embeddedDatabase(model, source, settings);
  },
};

async function embeddedDatabase(model: Model, source: DatabaseSource, settings: DatabaseSettings): Promise<Database> {
  const { dataDir = DATA_DIR, seed } = source;
  const { openEmbedded } = await import('./embedded/open.js');
  const generating = generateClient(model, settings.notify);
  generating.catch(() => undefined);
  const embedded = await openEmbedded(model, dataDir, settings.notify);
  settings.notify(`Using the embedded database in ${dataDir}.`);
  try {
    const database = adapterDatabase(embedded, await generating, settings);
    if (embedded.isNew) await seed?.(database.prisma());
    embedded.markReady();
    return database;
  } catch (error) {
    await embedded.close();
    throw error;
  }
}
