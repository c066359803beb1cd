import { type Filter } from '../../filter/filter.js';
import { matching } from '../../filter/related-rows.js';
import { messageOf } from '../../model/errors.js';
import { handleColumns } from '../../model/handle-columns.js';
import type { Row, Table } from '../../model/types.js';
import { selectByKeys, selectRows } from '../../read/rows.js';
import { valuesOf } from '../../sql/codec.js';
import { insertStatement, updateStatement } from '../../sql/statements/change.js';
import type { Draft, Insert } from '../rows/change.js';
import { needsPrisma } from '../rows/defaults.js';
import { lostTrackOf } from '../rows/refusals.js';
import { roundKeys } from '../rows/rounding.js';
import { together } from '../rows/together.js';
import type { Writer } from '../rows/writer.js';
import { type Inserted, type Route, routeOf, type Run, runsOf } from './insert-runs.js';
import { findUnreported, refuseIfRaced, refuseUnlessCounted } from './missing-inserts.js';
import { beyondPrisma, prismaData, prismaSelect } from './prisma-data.js';
import { Report } from './report.js';
import { sendReturning, sendStatement, sendThroughPrisma } from './send.js';
import { fillKey, knownKey, refuseTakenKeys } from './stored-keys.js';

/** MySQL takes 65,535 parameters in one statement. */
const MOST_PARAMETERS = 60_000;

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
  if (key === table.identity && isJudged) {
    await refuseTakenKeys(
      writer,
      table,
      rows,
      drafts.map(({ given }) => given),
    );
  }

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
  if (needsHandles && !key && !table.isBag) return insertNumbered(writer, change, run);
  const count = await (route === 'sql'
    ? sendStatement(writer, change, insertStatement(writer, table, columns, rows))
    : sendThroughPrisma(writer, change, async (model) => (await model.createMany({ data: data() })).count));
  // All that a row of a bag holds is known by now, apart from its nulls.
  if (needsHandles && table.isBag) {
    return rows.map((row) => (count < rows.length ? undefined : { ...nullsOf(table), ...row }));
  }
  if (!key) return count;
  const keys = { columns: key, rows: rows.map((row) => valuesOf(key, row)) };
  return (await selectByKeys(writer, { table, keys, columns: handleColumns(table) })).map(([row]) => row);
}

const nullsOf = ({ columns }: Table): Row => Object.fromEntries(columns.map(({ name }) => [name, null]));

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
