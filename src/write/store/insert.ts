import { ContentionError } from '../../database/faults.js';
import { allOf, type Filter, unless } from '../../filter/filter.js';
import { matching } from '../../filter/related-rows.js';
import { messageOf } from '../../model/errors.js';
import { handleColumns } from '../../model/handle-columns.js';
import { sameColumns } from '../../model/keys.js';
import type { Column, Row } from '../../model/types.js';
import { countRows, selectByKeys, selectRows } from '../../read/rows.js';
import { valuesOf } from '../../sql/codec.js';
import { columnsIn, insertStatement, updateStatement } from '../../sql/statements/change.js';
import type { Draft, Insert } from '../rows/change.js';
import { creationDefaults, needsPrisma } from '../rows/defaults.js';
import { lockMatching } from '../rows/locks.js';
import { declined, lostTrackOf } from '../rows/refusals.js';
import { roundKeys } from '../rows/rounding.js';
import { refuseAny } from '../rows/rules.js';
import { together } from '../rows/together.js';
import type { Writer } from '../rows/writer.js';
import { beyondPrisma, prismaData, prismaSelect } from './prisma-data.js';
import { Report } from './report.js';
import { sendReturning, sendStatement, sendThroughPrisma } from './send.js';
import { fillKey, knownKey, refuseTakenKeys } from './stored-keys.js';

/** MySQL takes 65,535 parameters in one statement. */
const MOST_PARAMETERS = 60_000;

/** Rows that follow each other and give the same columns, so that one statement can insert them. */
interface Run {
  columns: Column[];
  drafts: Draft[];
  /** The drafts' values, with the defaults that Prisma Client would add. */
  rows: Row[];
}

/** What an insert tells of each row of a run: the row as it was stored, or undefined. Without that, their number. */
type Inserted = (Row | undefined)[] | number;

/** Our own SQL, or one of Prisma Client's methods. */
type Route = 'sql' | 'create' | 'createMany';

/** Prisma Client makes `cuid()` and its like, any single row of a model, and any rows for the user's own client. */
function routeOf({ dialect, isUsersClient }: Writer, change: Insert): Route {
  const { table, rows, link, reason, needsHandles } = change;
  const values = rows.map((draft) => draft.values);
  const isModelRow = reason === 'client' && !link;
  const isInexact = values.some((row) => beyondPrisma(table, row, 'create').length > 0);
  // Prisma Client would cut a time that the database makes for the key, and without RETURNING it cannot find such a row.
  const losesKey = table.identity.some(
    ({ name, kind, defaultFrom }) =>
      defaultFrom === 'dbgenerated' &&
      (kind === 'DateTime' || !dialect.supportsReturning) &&
      values.some((row) => row[name] === undefined),
  );
  const suitsPrisma = isModelRow && (rows.length === 1 || isUsersClient) && !isInexact && !losesKey;
  if (!needsPrisma(table) && !suitsPrisma) return 'sql';
  if (losesKey && !dialect.supportsReturning) return 'createMany';
  const couldNotFindThem = needsHandles && !dialect.supportsReturning && !knownKey(table, values);
  return isInexact || couldNotFindThem || (isModelRow && rows.length === 1) ? 'create' : 'createMany';
}

/** Runs keep the order given, so that the database numbers the rows in it. */
function runsOf({ table, rows: drafts }: Insert, route: Route): Run[] {
  // A column that no row gives is left out of the statement, since a trigger may count on that.
  const sometimesGiven = table.columns.filter(
    ({ name, nullable, defaultFrom, updatedAt }) =>
      nullable && !defaultFrom && !updatedAt && drafts.some(({ values }) => values[name] !== undefined),
  );
  const defaults = {
    ...Object.fromEntries(sometimesGiven.map(({ name }) => [name, null])),
    ...creationDefaults(table),
  };
  const runs: Run[] = [];
  for (const draft of drafts) {
    const row = { ...defaults, ...draft.values };
    const columns = columnsIn(table, route === 'sql' ? row : prismaData(table, row));
    let run = runs.at(-1);
    if (!run || !sameColumns(run.columns, columns)) runs.push((run = { columns, drafts: [], rows: [] }));
    run.drafts.push(draft);
    run.rows.push(row);
  }
  return runs;
}

export async function storeInsert(writer: Writer, change: Insert, report: Report): Promise<number> {
  const { table, rows, needsHandles } = change;
  for (const { values } of rows) {
    if (needsHandles && !writer.dialect.supportsReturning) await fillKey(writer, table, values);
    roundKeys(writer, table, values);
  }
  const route = routeOf(writer, change);
  const runs = runsOf(change, route);
  for (const row of runs.flatMap((run) => run.rows)) roundKeys(writer, table, row);

  const isOneStatementEach =
    route === 'sql' && writer.dialect.supportsReturning && runs.every(({ columns }) => columns.length > 0);
  const results: Inserted[] = [];
  if (isOneStatementEach) {
    const sending = together(runs.map((run) => insertBySql(writer, change, run, report)));
    if (change.conditions) await refuseIfRaced(writer, change.conditions, await sending);
    const [, all] = await together([writer.checks.passed(), sending]);
    for (const result of all) results.push(result);
  } else for (const run of runs) results.push(await insertInSteps(writer, change, run, route));

  const stored = new Map<Draft, Row>();
  for (const [i, run] of runs.entries()) {
    const result = results[i]!;
    if (typeof result === 'number') await refuseUnlessCounted(writer, change, run, result);
    else {
      for (const [n, draft] of run.drafts.entries()) {
        const row = result[n] ?? (await findUnreported(writer, change, run.rows[n]!));
        if (row) stored.set(draft, row);
      }
    }
  }
  for (const [draft, handle] of await report.complete(stored)) [draft.handle] = writer.handles.hold(table, [handle]);
  return needsHandles ? stored.size : rows.length;
}

/** Another program can add or delete a row between the read and the insert. The request is then run again. */
async function refuseIfRaced(
  writer: Writer,
  { absent, wereAbsent }: NonNullable<Insert['conditions']>,
  results: readonly Inserted[],
): Promise<void> {
  const hasInserted = results.some((result) => (typeof result === 'number' ? result : result.length) > 0);
  if (hasInserted === (await wereAbsent)) return;
  if (hasInserted) throw new ContentionError();
  // A trigger may also have declined the row, or put it elsewhere.
  const fromOthers = absent.map(({ table, where }) => ({
    table,
    where: allOf(where, unless({ kind: 'writtenHere' })),
  }));
  await refuseAny(writer, fromOthers, () => new ContentionError());
}

async function insertBySql(
  writer: Writer,
  change: Insert,
  { columns, drafts, rows }: Run,
  report: Report,
): Promise<Inserted> {
  const { table, conditions } = change;
  const { returned } = report;
  const result = await sendReturning(
    writer,
    change,
    insertStatement(writer, table, columns, rows, { returned, conditions }),
    returned,
  );
  if (typeof result === 'number') return result;
  // If some rows are missing, there is no telling which.
  if (result.length < rows.length) return [];
  drafts.forEach((draft, i) => report.noteReturned(draft, result[i]!));
  return result;
}

/** The routes that take more than one statement of ours: Prisma Client, and a database without RETURNING. */
async function insertInSteps(writer: Writer, change: Insert, run: Run, route: Route): Promise<Inserted> {
  const { table, needsHandles } = change;
  const { columns, drafts, rows } = run;
  await writer.checks.passed();
  const key = needsHandles && !writer.dialect.supportsReturning ? knownKey(table, rows) : undefined;
  const isJudged = !writer.access.isOpen || !!change.image || rows.length > 1;
  if (key === table.identity && isJudged) await refuseTakenKeys(writer, table, rows);

  if (route === 'create' || columns.length === 0) {
    const created: (Row | undefined)[] = [];
    for (const { values } of drafts) created.push(await createOne(writer, change, values));
    return created;
  }
  const data = (): Row[] => rows.map((row) => prismaData(table, row));
  if (needsHandles && writer.dialect.supportsReturning) {
    if (route === 'sql') return insertBySql(writer, change, run, new Report(writer, change));
    const select = prismaSelect(handleColumns(table));
    const created = await sendThroughPrisma(writer, change, (model) =>
      model.createManyAndReturn({ data: data(), select }),
    );
    return created.length < rows.length ? [] : created;
  }
  if (needsHandles && !key) return insertNumbered(writer, change, run);
  const count = await (route === 'sql'
    ? sendStatement(writer, change, insertStatement(writer, table, columns, rows))
    : sendThroughPrisma(writer, change, async (model) => (await model.createMany({ data: data() })).count));
  if (!key) return count;
  const keys = { columns: key, rows: rows.map((row) => valuesOf(key, row)) };
  return (await selectByKeys(writer, { table, keys, columns: handleColumns(table) })).map(([row]) => row);
}

/** Without RETURNING, rows with no known key are found by the autoincrement values that their statement drew. */
async function insertNumbered(writer: Writer, change: Insert, { columns, rows }: Run): Promise<Row[]> {
  const { table } = change;
  const column = table.identity.find((found) => found.defaultFrom === 'autoincrement' && !columns.includes(found));
  if (!column || needsPrisma(table)) throw lostTrackOf(table);
  let handles: Row[] = [];
  for (const size = Math.floor(MOST_PARAMETERS / columns.length); handles.length < rows.length;) {
    const chunk = rows.slice(handles.length, handles.length + size);
    await sendStatement(writer, change, insertStatement(writer, table, columns, chunk, { asValues: true }));
    const where: Filter = { kind: 'justGenerated', column, count: chunk.length };
    const found = await selectRows(writer, { table, columns: handleColumns(table), where });
    if (found.length !== chunk.length) throw lostTrackOf(table);
    const numberOf = (row: Row): bigint => BigInt(row[column.name] as number);
    handles = handles.concat(found.sort((a, b) => Number(numberOf(a) - numberOf(b))));
  }
  return handles;
}

/** Prisma Client's errors for an insert whose row it could not read back. The transaction is still sound after them. */
function foundNoRow(error: unknown): boolean {
  const { code } = ((error as Error).cause ?? error) as { code?: string };
  return (
    code === 'P2025' ||
    /is required to return data|Expected exactly one|Could not figure out an ID/i.test(messageOf(error))
  );
}

/** The values that Prisma Client would not store exactly are written again. */
async function createOne(writer: Writer, change: Insert, values: Row): Promise<Row | undefined> {
  const { table } = change;
  const args = { data: prismaData(table, values), select: prismaSelect(handleColumns(table)) };
  const row = await sendThroughPrisma(writer, change, (model) => model.create(args)).catch((error: unknown) =>
    foundNoRow(error) ? undefined : Promise.reject(error),
  );
  const exact = Object.fromEntries(beyondPrisma(table, values, 'create').map(({ name }) => [name, values[name]]));
  if (!row || Object.keys(exact).length === 0) return row;
  await sendStatement(writer, change, updateStatement(writer, table, matching(table.identity, [row]), exact));
  return { ...row, ...exact };
}

/** A trigger that moves a row to a partition has it go uncounted. */
async function refuseUnlessCounted(writer: Writer, { table }: Insert, { rows }: Run, count: number): Promise<void> {
  if (count >= rows.length) return;
  const key = knownKey(table, rows);
  const [found = 0] = key ? await countRows(writer, [{ table, where: matching(key, rows) }]) : [];
  if (found < rows.length) throw declined(table, 'create');
}

/** Looks for a row that its insert did not report, such as one that a trigger moved to a partition. */
async function findUnreported(
  writer: Writer,
  { table, rows, mayVanish }: Insert,
  values: Row,
): Promise<Row | undefined> {
  const filters = table.uniques
    .filter(({ columns }) => columns.every(({ name }) => (values[name] ?? null) !== null))
    .map(({ columns }) => matching(columns, [values]));
  const column = table.identity.find(
    ({ name, defaultFrom }) => defaultFrom === 'autoincrement' && values[name] === undefined,
  );
  if (column && filters.length === 0 && rows.length === 1) filters.push({ kind: 'lastGenerated', column });
  // A trigger that drops duplicates leaves an older row under the same key, which was not made here.
  const isNew: Filter | undefined = writer.dialect.supportsReturning ? { kind: 'writtenHere' } : undefined;
  for (const where of filters) {
    const [row] = await lockMatching(writer, table, allOf(where, isNew), 'update');
    if (row) return row;
  }
  if (!writer.dialect.supportsReturning) throw lostTrackOf(table);
  if (!mayVanish) throw declined(table, 'create');
  return undefined;
}
