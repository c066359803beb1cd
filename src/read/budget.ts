import { ApiError } from '../model/errors.js';
import { counted } from '../model/wording.js';

/** A statement that could return more rows than this waits for others like it. */
export const MANY_ROWS = 5000;

/** Counts the rows and bytes that a request reads, and stops it at the limits. */
export class Budget {
  readonly rows: number;
  readonly bytes: number;
  #spentRows = 0;
  #spentBytes = 0;
  #lastTurn?: Promise<unknown>;
  #exceeded?: ApiError;

  constructor({ rows, responseBytes }: { rows: number; responseBytes: number }) {
    this.rows = rows;
    this.bytes = responseBytes;
  }

  /** Set once the request has asked for too much. */
  get exceeded(): ApiError | undefined {
    return this.#exceeded;
  }

  spendRows(rows: number): void {
    this.#spentRows += rows;
    if (this.#spentRows <= this.rows) return;
    this.#stop(`${counted(this.rows, 'row')} that limits.rows allows. Ask for smaller pages with first.`);
  }

  spendBytes(bytes: number): void {
    this.#spentBytes += bytes;
    if (this.#spentBytes > this.bytes) this.#stopForBytes();
  }

  /** Aliases, and rows that many parents share, can make a response far larger than what was read for it. */
  checkResponse(data: unknown): void {
    if (this.#exceeded) throw this.#exceeded;
    if (roomLeft(data, this.bytes) < 0) this.#stopForBytes();
  }

  /** Large loads run one at a time, or many aliases could each load a full budget before any is counted. */
  inTurn<T>(load: () => Promise<T>): Promise<T> {
    const checked = (): Promise<T> => (this.#exceeded ? Promise.reject(this.#exceeded) : load());
    return (this.#lastTurn = this.#lastTurn ? this.#lastTurn.then(checked, checked) : checked());
  }

  #stopForBytes(): never {
    this.#stop(
      `${counted(this.bytes, 'byte')} that limits.responseBytes allows. Ask for smaller pages, or leave out long fields.`,
    );
  }

  #stop(limit: string): never {
    throw (this.#exceeded ??= new ApiError('LIMIT_EXCEEDED', `The request would return more than the ${limit}`));
  }
}

/** Takes about the size of a value as JSON from `room`, and stops as soon as that is used up. */
function roomLeft(value: unknown, room: number): number {
  if (typeof value === 'string') return room - 2 - (value.length > 64 ? Buffer.byteLength(value) : value.length);
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return room - 4;
  if (Array.isArray(value)) {
    for (let i = 0; i < value.length && room >= 0; i++) room = roomLeft(value[i], room - 1);
    return room;
  }
  for (const key in value) {
    if (room < 0) break;
    room = roomLeft((value as Record<string, unknown>)[key], room - key.length - 4);
  }
  return room;
}
