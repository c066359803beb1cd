import { ApiError } from '../../model/errors.js';
import type { Association, Column, Row, Table } from '../../model/types.js';
import { toText } from '../../sql/codec.js';
import type { RowRef } from './input.js';

const handles = new WeakMap<Table, Column[]>();

/** The ordered collections that a table's rows are part of, one for each position column. */
export function orderingsOf(table: Table): Association[] {
  return table.relations.flatMap(
    ({ target, opposite }) =>
      target.associations.find(({ toLinks, position }) => toLinks === opposite && position) ?? [],
  );
}

export function denseOrderingsOf(table: Table): Association[] {
  return orderingsOf(table).filter(({ denseFrom }) => denseFrom !== undefined);
}

/** The columns of a handle, which is what a write reads of a row: its keys, foreign keys, version, mark and positions. */
export function handleColumns(table: Table): Column[] {
  let columns = handles.get(table);
  if (!columns) {
    const wanted = [
      ...table.identity,
      ...table.nodeKey,
      // An orphan may have to give up a unique value early.
      ...(table.owners.length > 0 ? table.uniques.flatMap((key) => key.columns) : []),
      ...table.relations.flatMap(({ from, tag, holdsKey }) => (tag && holdsKey ? [...from, tag.column] : from)),
      ...orderingsOf(table).map(({ position }) => position),
      table.version,
      table.discriminator,
      table.softDelete,
    ];
    handles.set(table, (columns = table.columns.filter((column) => wanted.includes(column))));
  }
  return columns;
}

/** Such as `Foo with id 3`. */
export function describe({ table, columns, values }: RowRef): string {
  const parts = columns.map((column, i) => {
    if (!column.readable) return `that ${column.fieldName}`;
    const text = column.kind === 'Enum' || column.kind === 'Boolean' ? String(values[i]) : toText(column, values[i])!;
    return `${column.fieldName} ${column.kind === 'String' ? JSON.stringify(text.slice(0, 100)) : text}`;
  });
  return `${table.names.type} with ${parts.join(' and ')}`;
}

export function checkVersion(table: Table, row: Row, expected: unknown): void {
  if (expected === undefined || expected === null) return;
  const actual = row[table.version!.name];
  if (String(actual) === String(expected)) return;
  const now = table.version!.readable ? `is at version ${String(actual)}, not` : 'is not at version';
  throw new ApiError(
    'CONFLICT',
    `The ${table.names.type} ${now} ${String(expected)}. Read it again, and send its ${table.version!.fieldName} as expectedVersion.`,
  );
}

/** The part of a row that is its handle. */
export function handleOf(table: Table, row: Row): Row {
  return Object.fromEntries(handleColumns(table).map(({ name }) => [name, row[name]]));
}

/** Whether a handle is that of a soft-deleted row. */
export function isMarked({ softDelete }: Table, handle: Row): boolean {
  return !!softDelete && !!handle[softDelete.name];
}

/** The value of a live row's mark, if the table has one. */
export function unmarked({ softDelete }: Table): Row {
  return softDelete ? { [softDelete.name]: softDelete.kind === 'Boolean' ? false : null } : {};
}
