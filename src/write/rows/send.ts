import { explain } from '../../database/faults.js';
import { type Delegate, delegateOf } from '../../database/types.js';
import { ApiError } from '../../model/errors.js';
import type { Column, Row, Table } from '../../model/types.js';
import { rowDecoder } from '../../read/reader.js';
import type { Statement } from '../../sql/builder.js';
import { columnsIn, Increment } from '../../sql/statements/change.js';
import { isExactTime } from '../../sql/times.js';
import type { Writer } from '../writer.js';

// Every statement that changes rows leaves through this file, which words its errors in the table's GraphQL names.

function sent<T>(writer: Writer, table: Table, { text }: Statement, result: Promise<T>): Promise<T> {
  writer.onWrite();
  return result.catch((error: unknown) => {
    const movesKey = (): boolean =>
      table.identity.some(({ dbName }) => text.split(' WHERE ')[0]!.includes(`${writer.dialect.quote(dbName)} =`));
    throw explain(error, table, text.startsWith('INSERT') || (text.startsWith('UPDATE') && !movesKey()));
  });
}

/** Gives the number of rows changed. */
export function sendChange(writer: Writer, table: Table, statement: Statement): Promise<number> {
  return sent(writer, table, statement, writer.session.execute(statement));
}

/** Gives the rows that the statement returns. */
export async function sendReturning(
  writer: Writer,
  table: Table,
  statement: Statement,
  columns: readonly Column[],
): Promise<Row[]> {
  return (await sent(writer, table, statement, writer.session.query(statement))).map(rowDecoder(columns));
}

export async function sendThroughPrisma<T>(
  writer: Writer,
  table: Table,
  call: (model: Delegate) => Promise<T>,
  movesNoKey = true,
): Promise<T> {
  const model = delegateOf(await writer.session.prisma(), table.name);
  // Prisma sends its statement some turns later, so a read must not be made as if it came after.
  const result = await call(model).catch((error: unknown) => Promise.reject(explain(error, table, movesNoKey)));
  writer.onWrite();
  return result;
}

/**
 * The given columns whose values Prisma Client would not store as they are. It cuts a time to milliseconds, and casts an
 * enum to the schema's type. Its NULL for Json is an object of its own runtime, which a user's client may not share.
 */
export function beyondPrisma(table: Table, values: Row, action: 'create' | 'update'): Column[] {
  return columnsIn(table, values).filter((column) => {
    const value = values[column.name];
    if (column.kind === 'Json') return value === null && (action === 'update' || !!column.defaultFrom);
    return (
      (column.kind === 'Enum' && !!column.stored?.type) ||
      (column.list ? (value as unknown[]) : [value]).some(isExactTime)
    );
  });
}

/** Values as Prisma Client takes them. A Json column that is left out of a create is NULL. */
export function prismaData(table: Table, values: Row): Row {
  const entries = columnsIn(table, values).flatMap(({ name, kind }): [string, unknown][] => {
    const value = values[name];
    return kind === 'Json' && value === null
      ? []
      : [[name, value instanceof Increment ? { increment: value.by } : value]];
  });
  return Object.fromEntries(entries);
}

/** One statement can only write rows that all have the same columns. */
export function groupByColumnsGiven<T>(
  table: Table,
  all: readonly T[],
  valuesOf: (item: T) => Row,
): { columns: Column[]; items: T[] }[] {
  const groups = new Map<string, { columns: Column[]; items: T[] }>();
  for (const item of all) {
    const columns = columnsIn(table, valuesOf(item));
    const id = columns.map(({ name }) => name).join();
    if (!groups.has(id)) groups.set(id, { columns, items: [] });
    groups.get(id)!.items.push(item);
  }
  return [...groups.values()];
}

function subjectOf(table: Table): string {
  return table.kind === 'implicit' ? 'link' : table.names.type;
}

/** For a statement that changed fewer rows than it was meant to. */
export function declined(table: Table, verb: 'create' | 'update' | 'delete'): ApiError {
  return new ApiError(
    'FORBIDDEN',
    `A trigger or policy of the database declined to ${verb} this ${subjectOf(table)}, so nothing was changed.`,
  );
}

/** For a row that was written and cannot be found again, so that neither rules nor history could account for it. */
export function lostTrackOf(table: Table): ApiError {
  return new ApiError(
    'INTERNAL_SERVER_ERROR',
    `The database stored this ${subjectOf(table)} under a key that it did not report, as it does when a trigger makes the key, so nothing was changed. Give the row another unique value, or declare the key's default in the schema.`,
  );
}
