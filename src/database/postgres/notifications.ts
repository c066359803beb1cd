import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import type { Model } from '../../model/types.js';
import { watchForSilence } from '../silence.js';
import type { Session, Transaction } from '../types.js';
import { parseUrl } from '../url.js';
import { clientConfig, retryWithoutTls } from './client-config.js';
import { awaitsAnswer, socketOf } from './watched-pool.js';

/** PostgreSQL refuses a payload of 8,000 bytes. */
const CHUNK = 7900;
/** How often the connection is tested, and how long it has to answer, unless `statementMs` is less. */
const HEARTBEAT_MS = 5000;
const PROBE_MS = 2000;

/** Sends a message of any length when the transaction commits. Its chunks arrive together, in order. */
export function notify(transaction: Transaction, channel: string, message: string): void {
  const ascii = message.replace(/[\x7f-\uffff]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
  const count = Math.ceil(ascii.length / CHUNK);
  // Each is numbered, and PostgreSQL would otherwise drop one that equals another.
  const chunks = Array.from(
    { length: count },
    (_, i) => `${i + 1}/${count} ${ascii.slice(i * CHUNK, (i + 1) * CHUNK)}`,
  );
  const query =
    count === 1
      ? { text: 'SELECT pg_notify($1, $2)::text AS sent', values: [channel, chunks[0]!] }
      : {
          text: 'SELECT count(pg_notify($1, chunk))::int4 AS sent FROM json_array_elements_text($2::text::json) AS chunk',
          values: [channel, JSON.stringify(chunks)],
        };
  // Nobody waits, so that it shares the commit's round trip. If it fails, so does the commit.
  transaction.query(query).catch(() => undefined);
}

interface Listening {
  onMessage(json: string): void;
  /** Called once listening has resumed, since messages in between are lost. */
  onGap(): void;
  statementMs: number;
}

interface Listener {
  /** Whether a notification that is sent through the database arrives. Behind a transaction pooler none does. */
  hearsFrom(database: Session): Promise<boolean>;
  stop(): Promise<void>;
}

/** Listens on a connection of its own, and makes a new one whenever it is lost. */
export async function listen(
  model: Model,
  url: string,
  channel: string,
  { onMessage, onGap, statementMs }: Listening,
): Promise<Listener> {
  const { config, tlsIsOptional } = clientConfig(parseUrl(model, url), model);
  const heartbeatMs = Math.min(HEARTBEAT_MS, statementMs);
  const probe = randomUUID();
  let hearProbe: (heard: true) => void;
  const probeHeard = new Promise<boolean>((resolve) => (hearProbe = resolve));
  let stopped = false;
  let current: pg.Client;

  async function connect(ssl = config.ssl): Promise<void> {
    const client = new pg.Client({
      ...config,
      ssl,
      keepAlive: true,
      connectionTimeoutMillis: 5000,
      fallback_application_name: 'edgewright listener',
    });
    let message = '';
    client
      .on('error', () => undefined)
      .on('notification', ({ payload = '' }) => {
        const [head, index, count] = /^(\d+)\/(\d+) /.exec(payload) ?? [];
        if (payload === probe) hearProbe(true);
        if (!head) return;
        message = (index === '1' ? '' : message) + payload.slice(head.length);
        if (index === count) onMessage(message);
      });
    try {
      await client.connect();
      watchForSilence(socketOf(client), { allowedMs: () => (awaitsAnswer(client) ? heartbeatMs : undefined) });
      await client.query(`LISTEN ${client.escapeIdentifier(channel)}`);
    } catch (error) {
      client.connection.stream.destroy();
      if (ssl && tlsIsOptional) return retryWithoutTls(error, () => connect(false));
      throw error;
    }
    current = client;
    // Only a statement can show that a quiet connection has gone silent.
    const heartbeat = setInterval(() => {
      if (!awaitsAnswer(client)) client.query('SELECT 1').catch(() => socketOf(client).destroy());
    }, heartbeatMs).unref();
    client.once('end', () => {
      clearInterval(heartbeat);
      void reconnect();
    });
  }

  async function reconnect(): Promise<void> {
    for (let wait = 50; !stopped; wait = Math.min(wait * 2, 2000)) {
      if (
        await connect().then(
          () => true,
          () => false,
        )
      ) {
        return stopped ? current.end() : onGap();
      }
      await sleep(wait, undefined, { ref: false });
    }
  }

  await connect();
  return {
    async hearsFrom(database) {
      await database.query({ text: 'SELECT pg_notify($1, $2)::text AS sent', values: [channel, probe] });
      return Promise.race([probeHeard, sleep(PROBE_MS, false, { ref: false })]);
    },
    stop() {
      stopped = true;
      return current.end();
    },
  };
}
