import { connectionProblem } from '../database/connection-problem.js';
import type { Drivers } from '../database/open.js';
import type { Database } from '../database/types.js';
import { Hub } from '../live/hub.js';
import { SetupError } from '../model/errors.js';
import type { SchemaSettings } from '../request/request.js';
import type { Options } from './options.js';

/** On a PostgreSQL server commits travel by LISTEN and NOTIFY. Anywhere else they stay in this process. */
export async function openHub(
  { model, limits }: SchemaSettings,
  database: Database,
  { subscriptions }: Options,
  drivers: Drivers,
  warn: (message: string) => void,
): Promise<{ hub: Hub; close(): Promise<void> }> {
  const direct = typeof subscriptions === 'object' ? subscriptions.url : undefined;
  const url = direct ?? database.url;
  if (model.provider !== 'postgresql' || model.prismaProvider === 'cockroachdb' || !url) {
    const hub = new Hub(model, limits);
    return { hub, close: () => Promise.resolve(hub.close()) };
  }
  if (/[?&]pgbouncer=true/.test(url)) {
    throw new SetupError(
      'LISTEN does not work through a transaction-mode pooler. Give subscriptions: { url } with a direct connection to the primary.',
    );
  }
  const { listen, notify } = await drivers.notifications!();
  const channel = `edgewright ${database.defaultSchema ?? 'public'}`.slice(0, 63);
  const hub = new Hub(model, limits, (transaction, message) => notify(transaction, channel, message));
  const { hearsFrom, stop } = await listen(model, url, channel, {
    onMessage: (message) => hub.receive(message),
    onGap: () => hub.resetAll(),
    statementMs: limits.statementMs,
  }).catch((error: unknown) => {
    throw new SetupError(`Cannot listen for changes in the database: ${connectionProblem(error)}`);
  });
  if (!(await hearsFrom(database).catch(() => false))) {
    warn(
      'Subscriptions will get no events: this server did not hear its own NOTIFY, as happens behind a transaction pooler. Give subscriptions: { url } with a direct connection to the primary.',
    );
  }
  return { hub, close: () => (hub.close(), stop()) };
}
