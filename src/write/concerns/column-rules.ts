import { type Filter, NO_ROWS } from '../../filter/filter.js';
import { columnsTested } from '../../filter/inspect.js';
import { handleColumns } from '../../model/handle-columns.js';
import type { Column, Row } from '../../model/types.js';
import { LargeObject } from '../../read/mappings.js';
import { selectByKeys } from '../../read/rows.js';
import { valuesOf } from '../../sql/codec.js';
import { Increment } from '../../sql/statements/change.js';
import { imageStatement } from '../../sql/statements/select.js';
import { type Change, type Draft, handleIn } from '../rows/change.js';
import type { Concern } from '../rows/concern.js';
import { createRequirement } from '../rows/created-rows.js';
import { isDefault } from '../rows/defaults.js';
import { forbiddenColumn } from '../rows/rules.js';
import { holdsAlready, showingTests } from '../rows/shown-columns.js';
import type { Writer } from '../rows/writer.js';

/** The columns that some row is given, and whose rule for that is not plainly true. */
function ruledColumns({ access }: Writer, { kind, table, rows }: Change): Column[] {
  if (access.isOpen || kind === 'delete') return [];
  return table.columns.filter(
    (column) =>
      access.allowedOn(column, kind === 'insert' ? 'create' : 'update') !== true &&
      rows.some(({ given }) => given[column.name] !== undefined),
  );
}

/** Giving a new row the value that it would get anyway is no write. */
function newRowsThatSet({ rows }: Change, column: Column): Draft[] {
  return rows.filter(({ given }) => given[column.name] !== undefined && !isDefault(column, given[column.name]));
}

function valueAfter({ name }: Column, row: Row, given: Row): unknown {
  const value = given[name];
  // A new object has no oid yet, and none has this one.
  if (value instanceof LargeObject) return 0;
  return value === undefined ? row[name] : value instanceof Increment ? value.addedTo(row[name]) : value;
}

/**
 * An update rule must hold for the row as it is, and for the row with its new values. Its relations see the tables as
 * they are now, so an owner may give up the role that allows the change.
 */
async function checkUpdate(writer: Writer, change: Change, column: Column): Promise<void> {
  const { table } = change;
  const rule = (writer.access.allowedOn(column, 'update') || NO_ROWS) as Filter;
  const columns = [...new Set([...handleColumns(table), column, ...columnsTested(rule)])];
  const giving = change.rows.filter(({ given }) => given[column.name] !== undefined);
  const keys = { columns: table.identity, rows: giving.map((draft) => valuesOf(table.identity, handleIn(draft))) };
  const found = await selectByKeys(writer, {
    table,
    keys,
    columns,
    tests: { $allowed: rule, ...showingTests(writer, [column]) },
  });
  const images = giving.flatMap(({ given }, i) => {
    const [row] = found[i]!;
    if (!row) throw forbiddenColumn(column, 'update');
    const image = Object.fromEntries(columns.map((other) => [other.name, valueAfter(other, row, given)]));
    if (holdsAlready(row, column, image[column.name])) return [];
    if (!row.$allowed) throw forbiddenColumn(column, 'update');
    return [image];
  });
  if (images.length === 0) return;
  const passed = await writer.session.query(imageStatement(writer, table, images, rule));
  if (passed.length < images.length) throw forbiddenColumn(column, 'update');
}

/** The `create` and `update` rules of single columns. They judge what the client gave, and not what the server adds. */
export const columnRules: Concern = {
  reasons: {
    client: true,
    move: true,
    restore: false,
    shift: false,
    cascade: false,
    orphan: false,
    softDelete: false,
    replace: false,
    history: false,
  },

  before(writer, change) {
    if (change.kind !== 'insert') return;
    for (const column of ruledColumns(writer, change).filter((ruled) => newRowsThatSet(change, ruled).length > 0)) {
      if (!writer.access.allowedOn(column, 'create')) throw forbiddenColumn(column, 'create');
      Object.assign(change, { needsHandles: true, mayVanish: false });
    }
  },

  mustPrepare: (writer, change) => change.kind === 'update' && ruledColumns(writer, change).length > 0,

  async prepare(writer, change) {
    for (const column of ruledColumns(writer, change)) await checkUpdate(writer, change, column);
  },

  requires(writer, change) {
    if (change.kind !== 'insert') return [];
    return ruledColumns(writer, change).flatMap((column) => {
      const rows = newRowsThatSet(change, column);
      const rule = (writer.access.allowedOn(column, 'create') || NO_ROWS) as Filter;
      return rows.length > 0 ? [createRequirement(writer, change, rows, rule, column)] : [];
    });
  },
};
