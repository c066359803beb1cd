import type { Row } from '../../model/types.js';
import { selectRows } from '../../read/rows.js';
import { fingerprint } from '../../sql/codec.js';
import { historyEntries } from '../journal/history.js';
import type { RowChange } from '../journal/journal.js';
import { type Change, type Delete, draftOf, rowsOf, senderOf, type Update } from '../rows/change.js';
import type { Concern } from '../rows/concern.js';
import { pinRows } from '../rows/pinning.js';
import { forUpkeep, type Writer } from '../rows/writer.js';

/** The rows as they were before each change in progress. */
class Images {
  readonly before = new Map<Change, Promise<Row[]>>();
}

/** Subscribers and hooks do not hear of positions that only shift. */
function isWanted({ journal }: Writer, { table, reason }: Change): boolean {
  return reason === 'shift' ? !!table.history : journal.tracks(table);
}

function readBefore(writer: Writer, change: Update | Delete): Promise<Row[]> | undefined {
  const { journal } = writer;
  const { kind, table, rows } = change;
  const limit = journal.limitFor(table);
  if (kind === 'update' && rows.length >= (limit ?? Infinity)) return void journal.skip(table);
  const image = journal.imageQuery(table);
  if (kind === 'update') change.image = image;
  // A cascade of the database's own also takes the rows that a policy hides.
  const source =
    change.reason === 'cascade' || (kind === 'delete' && change.isPlanned)
      ? forUpkeep(writer, table)
      : senderOf(writer, change);
  const reading = selectRows(source, {
    table,
    where: rowsOf(change),
    ...image,
    limit,
    lock: kind === 'delete' ? 'update' : undefined,
  });
  writer.stateOf(Images).before.set(change, reading);
  return reading;
}

function rowChanges({ kind, table, reason, rows }: Change, images: readonly Row[]): RowChange[] {
  if (kind === 'delete') return images.map((before) => ({ table, before }));
  const byKey = new Map(images.map((image) => [fingerprint(table.identity, image), image]));
  return rows.flatMap(({ before: handle, stored: after }) => {
    const before = handle && byKey.get(fingerprint(table.identity, handle));
    return after ? [{ table, before, after, moved: reason === 'move' }] : [];
  });
}

/** Tells the request's journal what changed, for history, hooks and subscribers, and writes the history when the field ends. */
export const journal: Concern = {
  reasons: {
    client: true,
    move: true,
    restore: true,
    shift: true,
    cascade: true,
    orphan: true,
    softDelete: true,
    replace: true,
    history: false,
  },

  before(writer, change) {
    if (!isWanted(writer, change)) return undefined;
    if (change.kind === 'insert') return void (change.image = writer.journal.imageQuery(change.table));
    return change.kind === 'update' && change.where ? undefined : readBefore(writer, change);
  },

  mustPrepare: (writer, change) => change.kind === 'update' && !!change.where && isWanted(writer, change),

  async prepare(writer, change) {
    if (change.kind !== 'update') return;
    if (!(await pinRows(writer, change, writer.journal.limitFor(change.table)))) writer.journal.skip(change.table);
    else if (change.rows.length > 0) writer.checks.add(readBefore(writer, change));
  },

  async after(writer, change) {
    if (!isWanted(writer, change)) return;
    const images = (await writer.stateOf(Images).before.get(change)) ?? [];
    writer.journal.add(change.table, rowChanges(change, images), change.reason === 'shift' ? 'history' : 'all');
  },

  async atFieldEnd(writer) {
    for (const [table, entries] of historyEntries(writer.journal.takeUnrecorded(), writer.actor)) {
      await writer.apply({ kind: 'insert', table, reason: 'history', rows: entries.map((entry) => draftOf(entry)) });
    }
  },
};
