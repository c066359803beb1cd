import { allOf, type Filter } from '../../filter/filter.js';
import { matching } from '../../filter/related-rows.js';
import { messageOf } from '../../model/errors.js';
import type { Column, Row, Table } from '../../model/types.js';
import { countRows } from '../../read/rows.js';
import { insertStatement, updateStatement } from '../../sql/statements/change.js';
import { inOrder } from '../in-order.js';
import { trackInserted } from '../journal/tracking.js';
import type { Writer } from '../writer.js';
import { creationDefaults, needsPrisma } from './defaults.js';
import { handleColumns, handleOf, lockMatching } from './handles.js';
import {
  beyondPrisma,
  declined,
  groupByColumnsGiven,
  lostTrackOf,
  prismaData,
  sendChange,
  sendReturning,
  sendThroughPrisma,
} from './send.js';
import { fillKey, knownKey, refuseTakenKeys, roundKeys } from './stored-keys.js';

// The statements that insert. Rules, parents and positions are their callers' business.

/** Prisma Client's errors for an insert whose row it could not read back. The transaction is still sound after them. */
function foundNoRow(error: unknown): boolean {
  const { code } = ((error as Error).cause ?? error) as { code?: string };
  return (
    code === 'P2025' ||
    /is required to return data|Expected exactly one|Could not figure out an ID/i.test(messageOf(error))
  );
}

/**
 * Inserts one row and gives its handle as it was stored, or undefined if a trigger declined it or put it out of reach.
 * It goes through Prisma Client, which makes `cuid()` and its like.
 */
export async function insertOne(writer: Writer, table: Table, values: Row): Promise<Row | undefined> {
  const returns = !!writer.dialect.returned;
  if (!returns) await fillKey(writer, table, values);
  roundKeys(writer, table, values);
  const isJudged = !writer.access.isOpen || writer.journal.tracks(table);
  if (!returns && isJudged && knownKey(table, [values]) === table.identity) {
    await refuseTakenKeys(writer, table, [values]);
  }

  const columns = handleColumns(table);
  const unknown = table.identity.filter(({ name }) => values[name] === undefined);
  let row: Row | undefined;
  const awkward = beyondPrisma(table, values, 'create');
  // Prisma Client would cut a time that the database makes for the key to milliseconds.
  const makesTimeKey = unknown.some(({ kind, defaultFrom }) => kind === 'DateTime' && defaultFrom === 'dbgenerated');
  const byOwnSql = !needsPrisma(table) && (awkward.length > 0 || makesTimeKey);
  if (!returns && unknown.some(({ defaultFrom }) => defaultFrom === 'dbgenerated')) {
    if (!knownKey(table, [values])) throw lostTrackOf(table);
    await insertMany(writer, table, [values]);
  } else if (byOwnSql) {
    if (returns) [row] = await insertReturning(writer, table, [values]);
    else await insertMany(writer, table, [values]);
  } else {
    const select = Object.fromEntries(columns.map(({ name }) => [name, true]));
    row = await sendThroughPrisma(writer, table, (model) =>
      model.create({ data: prismaData(table, values), select }),
    ).catch((error: unknown) => (foundNoRow(error) ? undefined : Promise.reject(error)));
    if (row && awkward.length > 0) {
      const exact = Object.fromEntries(awkward.map(({ name }) => [name, values[name]]));
      await sendChange(writer, table, updateStatement(writer, table, matching(table.identity, [row]), exact));
      row = handleOf(table, { ...row, ...exact });
    }
  }
  row ??= await findInserted(writer, table, values);
  if (!row && !returns) throw lostTrackOf(table);
  if (row) await trackInserted(writer, table, matching(table.identity, writer.handles.hold(table, [row])), 1);
  return row;
}

/** Looks for a row that the insert did not report, such as one that a trigger moved to a partition. */
async function findInserted(writer: Writer, table: Table, values: Row): Promise<Row | undefined> {
  const filters: Filter[] = table.uniques
    .filter(({ columns }) => columns.every(({ name }) => (values[name] ?? null) !== null))
    .map(({ columns }) => matching(columns, [values]));
  const drawn = table.identity.find(
    ({ name, defaultFrom }) => defaultFrom === 'autoincrement' && values[name] === undefined,
  );
  if (drawn && filters.length === 0) filters.push({ kind: 'lastGenerated', column: drawn });
  // A trigger that drops duplicates leaves an older row under the same key, which was not made here.
  const isNew: Filter | undefined = writer.dialect.returned && { kind: 'writtenHere' };
  for (const where of filters) {
    const [row] = await lockMatching(writer, table, allOf(where, isNew), 'update');
    if (row) return row;
  }
  return undefined;
}

/** Inserts rows with a number of statements that does not depend on theirs. Gives how many the database counted. */
export async function insertMany(writer: Writer, table: Table, rows: readonly Row[]): Promise<number> {
  if (needsPrisma(table)) {
    const data = rows.map((row) => prismaData(table, row));
    return (await sendThroughPrisma(writer, table, (model) => model.createMany({ data }))).count;
  }
  const counts = await inOrder(
    withDefaults(table, rows).map(({ columns, items }) =>
      sendChange(writer, table, insertStatement(writer, table, columns, items)),
    ),
  );
  return counts.reduce((sum, count) => sum + count, 0);
}

async function insertReturning(writer: Writer, table: Table, rows: readonly Row[]): Promise<Row[]> {
  const returned = handleColumns(table);
  const stored = await inOrder(
    withDefaults(table, rows).map(({ columns, items }) =>
      sendReturning(writer, table, insertStatement(writer, table, columns, items, returned), returned),
    ),
  );
  return stored.flat();
}

function withDefaults(table: Table, rows: readonly Row[]): { columns: Column[]; items: Row[] }[] {
  const defaults = creationDefaults(table);
  return groupByColumnsGiven(
    table,
    rows.map((row) => ({ ...defaults, ...row })),
    (row) => row,
  );
}

/**
 * Inserts links or elements. If a rule or the journal must see them, gives a filter that finds them as they were stored.
 * A link that the database declines is an error.
 */
export async function insertLinkRows(
  writer: Writer,
  table: Table,
  rows: readonly Row[],
  ruled: boolean,
): Promise<Filter | undefined> {
  for (const row of rows) roundKeys(writer, table, row);
  const key = knownKey(table, rows);
  const mustFind = ruled || writer.journal.tracks(table);
  let stored: Row[] = [];
  let count: number;
  const needsMending = needsPrisma(table) && rows.some((row) => beyondPrisma(table, row, 'create').length > 0);
  if (mustFind && writer.dialect.returned && !needsPrisma(table)) {
    stored = await insertReturning(writer, table, rows);
    count = stored.length;
  } else if ((mustFind && !key) || needsMending) {
    for (const row of rows) stored.push((await insertOne(writer, table, row)) ?? refuse(declined(table, 'create')));
    return matching(table.identity, stored);
  } else count = await insertMany(writer, table, rows);

  // A trigger that moves a row to a partition has it go uncounted.
  if (count < rows.length) {
    const [found] = key ? await countRows(writer, [{ table, where: matching(key, rows) }]) : [0];
    if (found! < rows.length) throw declined(table, 'create');
  }
  if (!mustFind) return undefined;
  const where = stored.length === rows.length ? matching(table.identity, stored) : matching(key!, rows);
  await trackInserted(writer, table, where, rows.length);
  return where;
}

function refuse(error: Error): never {
  throw error;
}
