import { SetupError } from '../model/errors.js';
import type { Model } from '../model/types.js';
import { withApart } from './apart.js';
import type * as Notifications from './postgres/notifications.js';
import { adapterDatabase, type Connection } from './prisma/adapter-database.js';
import { clientDatabase } from './prisma/client-database.js';
import type { ClientFactory } from './prisma/shared-transaction.js';
import { withReplicas } from './replicas.js';
import { tlsOf } from './tls.js';
import { type Client, type Database, type DatabaseSettings, isEmbedded } from './types.js';
import { chooseUrl, type ChosenUrl, describeUrl, parseUrl } from './url.js';
export interface DatabaseSource {
  prisma?: Client;
  url?: string;
  dataDir?: string;
  replicas?: string[];
  databaseSchema?: string;
  /** Fills a new embedded database. */
  seed?: (prisma: Client) => unknown;
}

/** The code that opens a database. The main entry loads it on demand, and a built model brings its own. */
export interface Drivers {
  connect(model: Model, url: string, settings: DatabaseSettings): Promise<Connection>;
  client(model: Model, notify: (message: string) => void): Promise<ClientFactory>;
  /** For a PostgreSQL server. */
  notifications?(): Promise<typeof Notifications>;
  /** Finds a URL, or opens a database, when neither the options, the schema nor DATABASE_URL name one. */
  fallback(model: Model, source: DatabaseSource, settings: DatabaseSettings): Promise<ChosenUrl | Database>;
}

export async function openDatabase(
  model: Model,
  source: DatabaseSource,
  settings: DatabaseSettings,
  drivers: Drivers,
): Promise<Database> {
  const { replicas = [] } = source;
  const noServer = new SetupError('replicas needs a PostgreSQL or MySQL server as the primary.');
  if (replicas.length > 0 && model.provider === 'sqlite') throw noServer;
  for (const url of replicas) tlsOf(parseUrl(model, url), model);
  const primary = await openPrimary(model, source, settings, drivers);
  if (replicas.length === 0) return primary;
  if (isEmbedded(primary)) throw await primary.close().then(() => noServer);
  return withReplicas(
    primary,
    await Promise.all(replicas.map((url) => drivers.connect(model, url, settings))),
    settings,
  );
}

async function openPrimary(
  model: Model,
  source: DatabaseSource,
  settings: DatabaseSettings,
  drivers: Drivers,
): Promise<Database> {
  if (source.prisma) {
    settings.notify('Using the database of the Prisma Client that was given.');
    const own = clientDatabase(source.prisma, model.provider, { ...settings, defaultSchema: source.databaseSchema });
    return model.provider === 'sqlite' ? own : { ...own, apart: (work) => own.transaction(work) };
  }
  const chosen = chooseUrl(model, source.url) ?? (await drivers.fallback(model, source, settings));
  if (!('origin' in chosen)) return chosen;
  const { url, origin } = chosen;
  settings.notify(`Using ${describeUrl(model, url)}, from ${origin}.`);
  const createClient = await drivers.client(model, settings.notify);
  const open = async (at: string): Promise<Database> =>
    adapterDatabase(await drivers.connect(model, at, settings), createClient, settings);
  const database = { ...(await open(url)), url };
  return model.provider === 'sqlite' ? database : withApart(database, url, open);
}
