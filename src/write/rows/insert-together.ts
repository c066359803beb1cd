import { matching } from '../../filter/related-rows.js';
import type { Column, Row, Table } from '../../model/types.js';
import { selectByKeys, selectRows } from '../../read/rows.js';
import { valuesOf } from '../../sql/codec.js';
import { insertStatement } from '../../sql/statements/change.js';
import { trackInserted } from '../journal/tracking.js';
import type { Writer } from '../writer.js';
import { creationDefaults, needsPrisma } from './defaults.js';
import { handleColumns } from './handles.js';
import { insertOne } from './insert.js';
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
import { knownKey, refuseTakenKeys, roundKeys } from './stored-keys.js';

/** MySQL takes 65,535 parameters in one statement. */
const MOST_PARAMETERS = 60_000;

/** Inserts rows with as few statements as the database allows, and gives their handles in order. */
export async function insertTogether(writer: Writer, table: Table, rows: readonly Row[]): Promise<Row[]> {
  const viaPrisma = needsPrisma(table) || writer.isUsersClient;
  const absent = table.columns.filter(
    ({ nullable, defaultFrom, updatedAt, kind }) => nullable && !defaultFrom && !updatedAt && kind !== 'Json',
  );
  // Rows that give the same columns can share a statement. A trigger may count on a column being left out of them all.
  const given = absent.filter(({ name }) => rows.some((row) => row[name] !== undefined));
  const defaults = { ...Object.fromEntries(given.map(({ name }) => [name, null])), ...creationDefaults(table) };
  const filled = rows.map((row) => ({ ...defaults, ...row }));
  for (const row of filled) roundKeys(writer, table, row);

  const stored = new Map<Row, Row>();
  const alone: Row[] = [];
  for (const { columns, items } of groupByColumnsGiven(table, filled, (row) =>
    viaPrisma ? prismaData(table, row) : row,
  )) {
    const isAwkward = viaPrisma && items.some((row) => beyondPrisma(table, row, 'create').length > 0);
    const handles =
      isAwkward || columns.length === 0 ? undefined : await insertGroup(writer, table, columns, items, viaPrisma);
    if (handles && handles.length < items.length) throw declined(table, 'create');
    if (handles) handles.forEach((handle, i) => stored.set(items[i]!, handle));
    else alone.push(...items);
  }
  const together = writer.handles.hold(table, [...stored.values()]);
  if (together.length > 0) await trackInserted(writer, table, matching(table.identity, together), together.length);
  for (const row of alone) {
    const handle = await insertOne(writer, table, row);
    if (!handle) throw declined(table, 'create');
    stored.set(row, handle);
  }
  return filled.map((row) => stored.get(row)!);
}

/** Gives undefined, and inserts nothing, if the rows could not be found again. */
async function insertGroup(
  writer: Writer,
  table: Table,
  columns: readonly Column[],
  rows: readonly Row[],
  viaPrisma: boolean,
): Promise<Row[] | undefined> {
  const returned = handleColumns(table);
  const data = (): Row[] => rows.map((row) => prismaData(table, row));
  if (writer.dialect.returned) {
    if (!viaPrisma) {
      return sendReturning(writer, table, insertStatement(writer, table, columns, rows, returned), returned);
    }
    const select = Object.fromEntries(returned.map(({ name }) => [name, true]));
    return sendThroughPrisma(writer, table, (model) => model.createManyAndReturn({ data: data(), select }));
  }

  const key = knownKey(table, rows);
  if (key) {
    if (key === table.identity) await refuseTakenKeys(writer, table, rows);
    if (viaPrisma) await sendThroughPrisma(writer, table, (model) => model.createMany({ data: data() }));
    else await sendChange(writer, table, insertStatement(writer, table, columns, rows));
    const keys = { columns: key, rows: rows.map((row) => valuesOf(key, row)) };
    return (await selectByKeys(writer, { table, keys, columns: returned })).flat();
  }

  const drawn = table.identity.find((column) => column.defaultFrom === 'autoincrement' && !columns.includes(column));
  if (!drawn || viaPrisma) return undefined;
  let handles: Row[] = [];
  for (const size = Math.floor(MOST_PARAMETERS / columns.length); handles.length < rows.length;) {
    const chunk = rows.slice(handles.length, handles.length + size);
    await sendChange(writer, table, insertStatement(writer, table, columns, chunk, undefined, true));
    const found = await selectRows(writer, {
      table,
      columns: returned,
      where: { kind: 'justGenerated', column: drawn, count: chunk.length },
    });
    if (found.length !== chunk.length) throw lostTrackOf(table);
    handles = handles.concat(
      found.sort((a, b) => Number(BigInt(a[drawn.name] as number) - BigInt(b[drawn.name] as number))),
    );
  }
  return handles;
}
