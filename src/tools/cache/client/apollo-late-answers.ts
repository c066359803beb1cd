import type { Change } from './changes.js';
import type { Values } from './description.js';

// A query's answer can be older than a mutation that ended while the answer was on its way. Apollo does not tell when a
// query was sent, but it sends one when it misses a field.

const MOST_REMEMBERED = 50;
const ANY_CHANGE: Change = { table: '*', facts: ['*'], where: {} };

/** What the latest mutations and events of one cache have changed. */
export class Timeline {
  private count = 0;
  private latest: Change[][] = [];

  add(changes: Change[]): void {
    this.count++;
    this.latest = [...this.latest.slice(1 - MOST_REMEMBERED), changes];
  }

  /** `storage` is what Apollo keeps for one field of one row. */
  noteMiss(storage: Values): void {
    storage.missedAt ??= this.count;
  }

  /** For a field that a query has now brought: what has changed since it was first missed. */
  takeChangesSinceMiss(storage: Values): Change[] {
    const since = this.count - ((storage.missedAt as number | undefined) ?? this.count);
    storage.missedAt = undefined;
    return since > this.latest.length ? [ANY_CHANGE] : this.latest.slice(this.latest.length - since).flat();
  }
}

const timelines = new WeakMap<object, Timeline>();

export function timelineOf(cache: object): Timeline {
  const timeline = timelines.get(cache) ?? new Timeline();
  timelines.set(cache, timeline);
  return timeline;
}
