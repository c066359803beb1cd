import { ContentionError, explain, isTriggerBlocked } from '../../database/faults.js';
import { type Delegate, delegateOf } from '../../database/types.js';
import type { Row } from '../../model/types.js';
import { selectedDecoder } from '../../read/rows.js';
import type { Statement } from '../../sql/builder.js';
import type { Selected } from '../../sql/statements/select.js';
import { type Change, senderOf, type Update, writesAny } from '../rows/change.js';
import { referencedColumns } from '../rows/foreign-keys.js';
import type { Writer } from '../rows/writer.js';

// Every statement that changes rows leaves through this file, which words its errors in the table's GraphQL names.

/** A change that keeps each row's key can break a foreign key only by naming a parent that does not exist. */
function explained(error: unknown, change: Change): Promise<never> {
  // The catalogue hides triggers from an account that may not make them, and one may have come since the start.
  if (isTriggerBlocked(error) && !change.table.hasTriggers) {
    change.table.hasTriggers = true;
    const message =
      'A trigger that Edgewright had not seen before stopped the request, and nothing was changed. Send it again.';
    return Promise.reject(new ContentionError(undefined, message));
  }
  const keepsKeys = change.kind === 'insert' || (change.kind === 'update' && !movesKey(change));
  // An update draws no value.
  const given = change.kind === 'insert' ? change.rows.map((draft) => draft.given) : [];
  return Promise.reject(explain(error, change.table, { keepsKeys, given }));
}

/** Whether an update writes a column by which its rows are known, to us or to other rows. */
export function movesKey(change: Update): boolean {
  return writesAny(change, [...change.table.identity, ...referencedColumns(change.table)]);
}

/** A history entry is no part of what the payload shows. */
function noteWrite(writer: Writer, { reason }: Change): void {
  if (reason !== 'history') writer.onWrite();
}

/** Gives the number of rows changed. */
export function sendStatement(writer: Writer, change: Change, statement: Statement): Promise<number> {
  const result = senderOf(writer, change).session.execute(statement);
  noteWrite(writer, change);
  return result.catch((error: unknown) => explained(error, change));
}

/** Gives the rows that the statement returns or, if it returns none, their number. */
export async function sendReturning(
  writer: Writer,
  change: Change,
  statement: Statement,
  returned: Selected | undefined,
): Promise<Row[] | number> {
  if (!returned) return sendStatement(writer, change, statement);
  const result = senderOf(writer, change).session.query(statement);
  noteWrite(writer, change);
  return (await result.catch((error: unknown) => explained(error, change))).map(selectedDecoder(returned));
}

/** The user's query extensions see only calls that have passed every check so far. */
export async function sendThroughPrisma<T>(
  writer: Writer,
  change: Change,
  call: (model: Delegate) => Promise<T>,
): Promise<T> {
  await writer.checks.passed();
  const model = delegateOf(await writer.session.prisma(), change.table.name);
  // Prisma sends its statement some turns later, so a read must not be made as if it came after.
  const result = await call(model).catch((error: unknown) => explained(error, change));
  noteWrite(writer, change);
  return result;
}
