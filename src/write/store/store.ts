import { allOf } from '../../filter/filter.js';
import { countRows } from '../../read/rows.js';
import { deleteStatement } from '../../sql/statements/change.js';
import { type Change, type Delete, rowsOf } from '../rows/change.js';
import type { Requirement } from '../rows/concern.js';
import { declined } from '../rows/refusals.js';
import { refuseAny } from '../rows/rules.js';
import { together } from '../rows/together.js';
import type { Writer } from '../rows/writer.js';
import { judgeByOlderRepeat } from './bag-rules.js';
import { storeInsert } from './insert.js';
import { firesTriggers, keptToOwnTable } from './own-table.js';
import { Report } from './report.js';
import { sendStatement } from './send.js';
import { storeUpdate } from './update.js';

export interface Stored {
  count: number;
  /** The requirements that the statement could not judge itself. */
  unjudged: readonly Requirement[];
}

/** Sends a change, and puts what was stored in its drafts. It is an error if the database keeps back a row. */
export async function store(writer: Writer, change: Change, requirements: readonly Requirement[]): Promise<Stored> {
  // Where not waiting saves no round trip, nothing is sent that a check may yet refuse.
  if (!writer.session.pipelined) await writer.checks.passed();
  const sent = change.kind !== 'insert' && firesTriggers(change) ? await keptToOwnTable(writer, change) : change;
  if (sent.kind === 'delete') return { count: await storeDelete(writer, sent), unjudged: requirements };
  const report = new Report(writer, sent, requirements);
  const isNewInBag = sent.kind === 'insert' && sent.table.isBag;
  const byRepeat = isNewInBag ? await judgeByOlderRepeat(writer, sent, requirements) : undefined;
  const count = await (sent.kind === 'insert' ? storeInsert(writer, sent, report) : storeUpdate(writer, sent, report));
  const unjudged = report.judge();
  return { count, unjudged: byRepeat?.(unjudged) ?? unjudged };
}

async function storeDelete(writer: Writer, change: Delete): Promise<number> {
  const { table, where, onlyIf, findsOneAtMost, isPlanned, atMost } = change;
  const rows = rowsOf(change);
  const [expected = 0] = !where
    ? [change.rows.length]
    : findsOneAtMost || isPlanned || atMost
      ? [atMost ?? 1]
      : await countRows(writer, [{ table, where }]);
  if (expected === 0) return 0;
  const [, count] = await together([
    writer.checks.passed(),
    sendStatement(writer, change, deleteStatement(writer, table, allOf(rows, onlyIf), atMost)),
  ]);
  if (isPlanned || count >= expected) return count;
  // The rows may also have gone uncounted, as they do when a trigger deletes them from a partition.
  await refuseAny(writer, [{ table, where: rows }], () => declined(table, 'delete'));
  return findsOneAtMost ? count : expected;
}
