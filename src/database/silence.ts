import type { Socket } from 'node:net';
import { constants } from 'node:os';

// A network that drops packets closes nothing, so a connection on it would wait for an answer for good.

/** How long an answer may take beyond its time limit. */
export const GRACE_MS = 1500;
const TICK_MS = 250;

export interface Watch {
  /** How long the answer that is now awaited may take. Undefined if none is. */
  allowedMs(): number | undefined;
  /** Called once for an answer that is late. */
  onLate?(): void;
  /** Called just before the socket is destroyed. */
  onSilent?(): void;
}

/** The error of a socket that timed out, which the drivers and Prisma know. */
export function silenceError(): Error {
  const error = new Error('The database did not answer within the time limits.');
  return Object.assign(error, { code: 'ETIMEDOUT', errno: -constants.errno.ETIMEDOUT, syscall: 'read' });
}

/**
 * Destroys a socket whose answer is late, once nothing more arrives. Time is counted in ticks, between which the socket
 * is read, so a process that was itself busy or frozen does not blame the database.
 */
export function watchForSilence(socket: Socket, { allowedMs, onLate, onSilent }: Watch): void {
  let { bytesRead, bytesWritten } = socket;
  let [waitedMs, silentMs, isLate] = [0, 0, false];
  const timer = setInterval(() => {
    // A connection that is being closed waits for the server to close its end.
    const allowed = socket.writableEnded ? 0 : allowedMs();
    if (allowed === undefined || socket.bytesWritten !== bytesWritten) [waitedMs, isLate] = [0, false];
    else waitedMs += TICK_MS;
    silentMs = socket.bytesRead === bytesRead ? silentMs + TICK_MS : 0;
    ({ bytesRead, bytesWritten } = socket);
    if (allowed === undefined || waitedMs <= allowed) return;

    if (!isLate && !socket.writableEnded) onLate?.();
    isLate = true;
    if (waitedMs < allowed + GRACE_MS || silentMs < GRACE_MS) return;
    onSilent?.();
    socket.destroy(silenceError());
  }, TICK_MS).unref();
  socket.once('close', () => clearInterval(timer));
}
