import { allOf } from '../../filter/filter.js';
import { handleColumns } from '../../model/handle-columns.js';
import { append } from '../../model/lists.js';
import type { Column, Row, Table } from '../../model/types.js';
import { selectByKeys } from '../../read/rows.js';
import { equalValues, fingerprint, valuesOf } from '../../sql/codec.js';
import {
  columnsIn,
  DEFAULT,
  Increment,
  type RowValues,
  updateEachStatement,
  updateStatement,
} from '../../sql/statements/change.js';
import { isExpression, Ranked, rankStatement, shiftBy } from '../../sql/statements/positions.js';
import type { Selected } from '../../sql/statements/select.js';
import { type Draft, handleIn, rowsOf, senderOf, type Update, writesAny } from '../rows/change.js';
import { literalDefault } from '../rows/defaults.js';
import { referencedColumns } from '../rows/foreign-keys.js';
import { declined } from '../rows/refusals.js';
import { roundKeys } from '../rows/rounding.js';
import { together } from '../rows/together.js';
import type { Writer } from '../rows/writer.js';
import { beyondPrisma, makesPrismaPanic, prismaData } from './prisma-data.js';
import { pairUp, Report } from './report.js';
import { movesKey, sendReturning, sendStatement, sendThroughPrisma } from './send.js';
import { refuseTakenKeys } from './stored-keys.js';

/** Rows that one statement can update: each has its own values for `own`, and all of them get `shared`. */
interface Group {
  drafts: Draft[];
  own: Column[];
  shared: Row;
}

/** What a statement tells of its rows: themselves, or their number. */
type Written = Row[] | number;

/** Increments can travel in a batch, apart from other values. Rows with any other expression must share it to share a statement. */
function groupsOf({ table, rows }: Update): Group[] {
  const expressions = new Map<unknown, number>();
  const markOf = (value: unknown): number | string | undefined => {
    if (value instanceof Increment) return 'sum';
    if (isExpression(value) && !expressions.has(value)) expressions.set(value, expressions.size);
    return expressions.get(value);
  };
  const alike = new Map<string, Draft[]>();
  for (const draft of rows) {
    const id = columnsIn(table, draft.values).map(({ name }) => `${name} ${markOf(draft.values[name])}`);
    if (id.length > 0) append(alike, id.join(), draft);
  }
  return [...alike.values()].map((drafts) => {
    const { values } = drafts[0]!;
    const own = columnsIn(table, values).filter(({ name }) =>
      drafts.some((draft) => draft.values[name] !== values[name]),
    );
    return {
      drafts,
      own,
      shared: Object.fromEntries(
        Object.entries(values).filter(([name]) => !own.some((column) => column.name === name)),
      ),
    };
  });
}

/** Sends an update with its companions, and brings their handles up to date. */
export async function storeUpdate(writer: Writer, change: Update, report: Report): Promise<number> {
  const { lift, companions = [] } = change;
  for (const { table, rows } of [change, ...companions]) {
    for (const { values } of rows) roundKeys(writer, table, values);
  }
  const updates = [...companions.map((other) => Object.assign(other, { lift })), change].map((update) => ({
    update,
    groups: groupsOf(update),
    report: update === change ? report : new Report(writer, update),
  }));
  const viaPrisma = goesThroughPrisma(writer, change);
  if (
    change.needsHandles &&
    (viaPrisma || !writer.dialect.supportsReturning) &&
    !lift &&
    !change.table.isBag &&
    writesAny(change, change.table.identity)
  ) {
    await writer.checks.passed();
    await refuseTakenKeys(
      writer,
      change.table,
      change.rows.map((draft) => expectedHandle(change.table, draft)),
      [],
      change.rows.map(handleIn),
    );
  }

  // Only a lone statement with the same values for all its rows can test `onlyIf`.
  if (companions.length > 0 || updates.some(({ groups }) => groups.some(({ own }) => own.length > 0))) {
    await writer.checks.passed();
  }

  const sending = updates.map(({ update, groups, report: { returned } }) =>
    together(
      groups.map((group) =>
        update === change && viaPrisma
          ? updateThroughPrisma(writer, update, group)
          : send(writer, update, group, returned),
      ),
    ),
  );
  const lowering =
    lift &&
    sendStatement(
      writer,
      change,
      updateStatement(writer, change.table, lift.lifted, { [lift.column.name]: shiftBy(lift.column, -lift.by) }),
    );
  const [, results] = await together([writer.checks.passed(), together(sending), lowering]);
  for (const [i, { update, groups, report: own }] of updates.entries()) {
    if (!update.where) await learn(writer, update, groups, results[i]!, own);
  }
  return change.where ? Number(results.at(-1)![0] ?? 0) : change.rows.length;
}

/** A position as it is written while rows pass each other. */
function lifted({ lift }: Update, values: Row): Row {
  if (!lift) return values;
  const { column, by } = lift;
  const value = values[column.name];
  if (value instanceof Ranked) return { ...values, [column.name]: value.raisedBy(by) };
  if (value instanceof Increment) return { ...values, [column.name]: shiftBy(column, Number(value.by) + by) };
  return value === undefined ? values : { ...values, [column.name]: shiftBy(column, by).addedTo(value) };
}

async function send(
  writer: Writer,
  change: Update,
  { drafts, own, shared }: Group,
  returned: Selected | undefined,
): Promise<Written> {
  const { table, onlyIf, byDatabase } = change;
  if (byDatabase) return drafts.length;
  const values = lifted(change, shared);
  const ranked = Object.values(values).find((value) => value instanceof Ranked);
  const each = (): RowValues[] =>
    drafts.map((draft) => ({ key: handleIn(draft), values: lifted(change, draft.values) }));
  const statement = ranked
    ? rankStatement(writer, ranked, rowsOf(change))
    : own.length > 0
      ? updateEachStatement(writer, table, own, each(), values, returned)
      : updateStatement(writer, table, allOf(rowsOf(change, drafts), onlyIf), values, returned);
  return sendReturning(writer, change, statement, returned);
}

/** A client's update of one row calls the user's own client. But Prisma would cut a time in the key, and cannot add to a null. */
function goesThroughPrisma({ isUsersClient, model }: Writer, change: Update): boolean {
  const { table, reason } = change;
  const [draft, second] = change.rows;
  return (
    isUsersClient &&
    reason === 'client' &&
    !!draft?.handle &&
    !second &&
    !makesPrismaPanic(model, change) &&
    beyondPrisma(table, draft.values, 'update').length === 0 &&
    !table.identity.some(({ kind }) => kind === 'DateTime' || kind === 'Time') &&
    !table.columns.some(({ name, nullable }) => nullable && draft.values[name] instanceof Increment)
  );
}

async function updateThroughPrisma(writer: Writer, change: Update, { drafts, shared }: Group): Promise<number> {
  const { table } = change;
  const handle = handleIn(drafts[0]!);
  const where = Object.fromEntries(table.identity.map(({ name }) => [name, handle[name]]));
  const data = prismaData(table, shared);
  // Without foreign keys, Prisma Client would act on the children of a key that is only given its present value.
  for (const column of writer.model.foreignKeys ? [] : referencedColumns(table)) {
    if (column.name in data && fingerprint([column], shared) === fingerprint([column], handle)) {
      delete data[column.name];
    }
  }
  return (await sendThroughPrisma(writer, change, (model) => model.updateMany({ where, data }))).count;
}

/** The handle as it will be, as far as that can be known without the database. */
function expectedHandle(table: Table, draft: Draft): Row {
  const row = { ...draft.handle };
  for (const column of columnsIn(table, draft.values).filter((written) => handleColumns(table).includes(written))) {
    const value = draft.values[column.name];
    row[column.name] =
      value instanceof Increment
        ? value.addedTo(row[column.name])
        : value === DEFAULT
          ? (literalDefault(column) ?? null)
          : value;
  }
  return row;
}

async function learn(
  writer: Writer,
  change: Update,
  groups: readonly Group[],
  results: readonly Written[],
  report: Report,
): Promise<void> {
  const { table, rows } = change;
  const stored = new Map<Draft, Row>();
  let wereReturned = true;
  for (const [i, { drafts }] of groups.entries()) {
    const written = results[i]!;
    const expected = drafts.map((draft) => expectedHandle(table, draft));
    const isComplete = (Array.isArray(written) ? written.length : written) >= drafts.length;
    if (!isComplete) await refuseUnlessStored(senderOf(writer, change), table, drafts, expected);
    const returned = isComplete && Array.isArray(written) ? pairUp(table, expected, written) : undefined;
    wereReturned &&= !!returned;
    drafts.forEach((draft, n) => {
      stored.set(draft, (returned ?? expected)[n]!);
      if (returned) report.noteReturned(draft, returned[n]!);
    });
  }
  // A trigger may have changed a key, so a write that cannot return its rows makes sure that they are still there.
  const isUnsure = !wereReturned && !change.byDatabase && !change.lift && (!!change.needsHandles || movesKey(change));
  const handles = await report.complete(stored, isUnsure);
  for (const draft of rows) draft.before = { ...draft.handle };
  for (const [draft, handle] of handles) Object.assign(handleIn(draft), handle);
}

/** A trigger may skip an update that would change nothing, which is no refusal. */
async function refuseUnlessStored(
  writer: Writer,
  table: Table,
  drafts: readonly Draft[],
  expected: readonly Row[],
): Promise<void> {
  const columns = columnsIn(table, drafts[0]!.values);
  const keys = { columns: table.identity, rows: expected.map((row) => valuesOf(table.identity, row)) };
  const found = await selectByKeys(writer, { table, keys, columns });
  const isStored = ([row]: Row[], i: number): boolean =>
    columns.every((column) => {
      const value = drafts[i]!.values[column.name];
      return !!row && !isExpression(value) && equalValues(column, value, row[column.name]);
    });
  if (!found.every(isStored)) throw declined(table, 'update');
}
