import { connect, type Socket } from 'node:net';
import type pg from 'pg';
import { GRACE_MS, silenceError, watchForSilence } from '../silence.js';
import type { DatabaseSettings } from '../types.js';
import { COMMIT, statementsAwaitedOn } from './wire.js';

/** The fields of pg's client that its types leave out. */
interface ClientState {
  readyForQuery: boolean;
  processID: number;
  secretKey: number;
}

const CANCEL_REQUEST = 80877102;

export function socketOf(client: pg.Client): Socket {
  return client.connection.stream as Socket;
}

export function awaitsAnswer(client: pg.Client): boolean {
  return !(client as unknown as ClientState).readyForQuery;
}

/** Asks the server, on a connection of its own, to stop the client's statement. */
function cancel(client: pg.Client): void {
  const { processID, secretKey } = client as unknown as ClientState;
  const request = Buffer.alloc(16);
  [request.length, CANCEL_REQUEST, processID, secretKey].forEach((field, i) => request.writeInt32BE(field, 4 * i));
  const { host, port } = client;
  const socket = host.startsWith('/')
    ? connect(`${host}/.s.PGSQL.${port}`)
    : connect(port, socketOf(client).remoteAddress ?? host);
  socket
    .on('error', () => undefined)
    .setTimeout(GRACE_MS, () => socket.destroy())
    .unref()
    .write(request);
}

/**
 * Keeps a pool's connections within the time limits where the server does not: behind a pooler, in a COMMIT, and when
 * the server cannot be heard. A late statement is cancelled first, which tells a slow database from a silent one.
 * Gives the function that starts to watch a new connection.
 */
export function watchPool(
  pool: pg.Pool,
  { statementMs, transactionMs }: DatabaseSettings,
  serverTimesStatements: boolean,
): (client: pg.Client) => void {
  const idle = new Set<pg.Client>();
  const cancelled = new WeakSet<pg.Client>();
  pool.on('acquire', (client) => idle.delete(client));
  pool.on('remove', (client) => idle.delete(client));
  pool.on('release', (_, client) => {
    // A cancel that arrives late would stop some other request's statement.
    if (cancelled.has(client)) void client.end();
    else idle.add(client);
  });

  /** The answers of one round trip arrive together, after its last statement. */
  function allowedMs(client: pg.Client): number {
    const queries = statementsAwaitedOn(client.connection);
    const longest = Math.max(statementMs, transactionMs);
    if (queries?.at(-1) === COMMIT) return longest;
    if (!serverTimesStatements) return statementMs;
    // A user's resolver may have raised statement_timeout for itself.
    return queries ? Math.min(longest, statementMs * queries.length) : longest;
  }

  return (client) =>
    watchForSilence(socketOf(client), {
      allowedMs: () => (awaitsAnswer(client) ? allowedMs(client) : undefined),
      onLate() {
        cancelled.add(client);
        cancel(client);
      },
      // The others are most likely silent too, and each would cost a request its time limit.
      onSilent: () => idle.forEach((other) => socketOf(other).destroy(silenceError())),
    });
}
