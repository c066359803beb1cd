import type { Row, Table } from '../../model/types.js';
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
  /** The keys of the rows that have been noted as deleted since their table last changed in another way. */
  readonly deleted = new Map<Table, Set<unknown>>();
}

/** A row that a policy hides stays until the database's own cascade takes it, so a second relation may find it again. */
function notYetDeleted(writer: Writer, table: Table, images: readonly Row[]): readonly Row[] {
  if (!table.hasPolicies) return images;
  const { deleted } = writer.stateOf(Images);
  const keys = deleted.get(table) ?? new Set();
  const fresh = images.filter((image) => !keys.has(fingerprint(table.identity, image)));
  for (const image of fresh) keys.add(fingerprint(table.identity, image));
  deleted.set(table, keys);
  return fresh;
}

/** Subscribers and hooks do not hear of positions that only shift. */
function isWanted({ journal }: Writer, { table, reason }: Change): boolean {
  if (reason === 'history') return journal.tracksEntriesOf(table);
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
    limit: kind === 'delete' && change.atMost ? Math.min(change.atMost, limit ?? Infinity) : limit,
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
    history: true,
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
    const { before, deleted } = writer.stateOf(Images);
    const read = (await before.get(change)) ?? [];
    if (change.kind !== 'delete') deleted.delete(change.table);
    const images = change.kind === 'delete' ? notYetDeleted(writer, change.table, read) : read;
    writer.journal.add(change.table, rowChanges(change, images), change.reason === 'shift' ? 'history' : 'all');
  },

  async atFieldEnd(writer) {
    for (const [table, entries] of historyEntries(writer.journal.takeUnrecorded(), writer.actor)) {
      const rows = entries.map((entry) => draftOf(entry));
      // A tracked entry is read back, and the caller's policies may let them add entries that they cannot read.
      const pastPolicies = writer.journal.tracksEntriesOf(table);
      await writer.apply({ kind: 'insert', table, reason: 'history', rows, pastPolicies });
    }
  },
};
