import type { ColumnAction } from '../access/rules.js';
import { ALL_ROWS, allOf, type Filter, NO_ROWS } from '../filter/filter.js';
import { columnsTested, isSameFilter, testsIn } from '../filter/inspect.js';
import { matching } from '../filter/related-rows.js';
import { ApiError } from '../model/errors.js';
import type { Column, Row, Table } from '../model/types.js';
import { LargeObject } from '../read/mappings.js';
import { selectRows } from '../read/rows.js';
import { equalValues, fingerprint } from '../sql/codec.js';
import { columnsIn, Increment } from '../sql/statements/change.js';
import { imageStatement } from '../sql/statements/select.js';
import { anyRefused, ruleFor } from './authorize.js';
import { literalDefault } from './rows/defaults.js';
import { handleColumns } from './rows/handles.js';
import type { RowUpdate } from './rows/update.js';
import type { Writer } from './writer.js';

// The rules for writing single columns. They judge what the client gave, before `values` adds the server's own.

function refusal({ table, fieldName }: Column): ApiError {
  return new ApiError('FORBIDDEN', `You may not set ${fieldName} of this ${table.names.type}.`);
}

/** The columns in some values whose rule for the action is not plainly true. */
export function ruledColumns({ access }: Writer, table: Table, action: ColumnAction, values: Row): Column[] {
  return access.isOpen ? [] : columnsIn(table, values).filter((column) => access.allowedOn(column, action) !== true);
}

/** Whether a new row would get this value anyway. */
function isDefault(column: Column, value: unknown): boolean {
  const fallback = column.defaultFrom ? literalDefault(column) : column.list ? [] : null;
  return fallback !== undefined && equalValues(column, value, fallback);
}

/** The rule for creating a row with these values: the row's own, and that of each column given. Throws if it allows none. */
export function ruleForNew(writer: Writer, table: Table, values: Row): Filter | undefined {
  const own = ruleFor(writer, table, 'create');
  const rules = ruledColumns(writer, table, 'create', values)
    .filter((column) => !isDefault(column, values[column.name]))
    .map((column) => {
      const rule = writer.access.allowedOn(column, 'create');
      if (!rule) throw refusal(column);
      return rule as Filter;
    });
  return rules.length > 0 ? allOf(own, ...rules) : own;
}

function hasCount(rule: Filter | undefined): boolean {
  return !!rule && testsIn(rule).some((test) => test.kind === 'count' || ('where' in test && hasCount(test.where)));
}

/** Rows that are judged by the same rule are judged together, unless it counts: each row must then see those before it. */
export function groupByRule(rules: ReadonlyMap<Row, Filter | undefined>): [Filter | undefined, Row[]][] {
  const groups: [Filter | undefined, Row[]][] = [];
  for (const [row, rule] of rules) {
    const group = hasCount(rule)
      ? undefined
      : groups.find(([other]) => other === rule || (other && rule && isSameFilter(other, rule)));
    if (group) group[1].push(row);
    else groups.push([rule, [row]]);
  }
  return groups;
}

/**
 * Checks the columns that locked rows are about to be given. A rule must hold for the row as it is, and for the row with
 * its new values. Its relations see the tables as they are now, so an owner may give up the role that allows the change.
 */
export async function authorizeColumns(writer: Writer, table: Table, updates: readonly RowUpdate[]): Promise<void> {
  const ruled = new Set(updates.flatMap(({ values }) => ruledColumns(writer, table, 'update', values)));
  for (const column of ruled) {
    const rule = writer.access.allowedOn(column, 'update') as Filter | false;
    const columns = [...new Set([...handleColumns(table), column, ...columnsTested(rule || ALL_ROWS)])];
    const giving = updates.filter(({ values }) => values[column.name] !== undefined);
    const keys = giving.map(({ key }) => key);
    const where = matching(table.identity, keys);
    const tests = { $allowed: rule || NO_ROWS, $shown: writer.access.showing([column]) ?? ALL_ROWS };
    const found = await selectRows(writer, { table, columns, where, tests });
    const stored = new Map(found.map((row) => [fingerprint(table.identity, row), row]));

    const images: Row[] = [];
    for (const { key, values } of giving) {
      const row = stored.get(fingerprint(table.identity, key));
      if (!row) throw refusal(column);
      const image = Object.fromEntries(columns.map((other) => [other.name, valueAfter(other, row, values)]));
      // Letting the present value through would confirm a guess at one that the client cannot read.
      if (column.readable && row.$shown && equalValues(column, image[column.name], row[column.name])) continue;
      if (!row.$allowed) throw refusal(column);
      images.push(image);
    }
    if (images.length === 0) continue;
    const passed = await writer.session.query(imageStatement(writer, table, images, rule as Filter));
    if (passed.length < images.length) throw refusal(column);
  }
}

function valueAfter({ name }: Column, row: Row, values: Row): unknown {
  const value = values[name];
  // A new object has no oid yet, and none has this one.
  if (value instanceof LargeObject) return 0;
  return value === undefined ? row[name] : value instanceof Increment ? value.addedTo(row[name]) : value;
}

/** For a change whose outcome depends on what the columns hold, and so would tell of it. */
export async function requireShown(writer: Writer, columns: readonly Column[], rows: Filter): Promise<void> {
  for (const column of columns) {
    if (await anyRefused(writer, column.table, rows, writer.access.showing([column]))) throw refusal(column);
  }
}
