import { ApiError } from '../../model/errors.js';
import { handleColumns } from '../../model/handle-columns.js';
import { assumed } from '../../model/invariant.js';
import type { Column, Row, Table } from '../../model/types.js';
import { toText } from '../../sql/codec.js';
import type { RowRef } from './input.js';

/** Such as `Foo with id 3`. It leaves out the values of the `unspoken` columns. */
export function describe({ table, columns, values }: RowRef, unspoken: readonly Column[] = []): string {
  const parts = columns.map((column, i) => {
    if (!column.readable || unspoken.includes(column)) return `that ${column.fieldName}`;
    const text = column.kind === 'Enum' || column.kind === 'Boolean' ? String(values[i]) : toText(column, values[i])!;
    return `${column.fieldName} ${column.kind === 'String' ? JSON.stringify(text.slice(0, 100)) : text}`;
  });
  return `${table.names.type} with ${parts.join(' and ')}`;
}

export function checkVersion(table: Table, row: Row, expected: unknown): void {
  if (expected === undefined || expected === null) return;
  const version = assumed(table.version, 'Only a model with a version takes expectedVersion.');
  const actual = row[version.name];
  if (String(actual) === String(expected)) return;
  const now = version.readable ? `is at version ${String(actual)}, not` : 'is not at version';
  throw new ApiError(
    'CONFLICT',
    `The ${table.names.type} ${now} ${String(expected)}. Read it again, and send its ${version.fieldName} as expectedVersion.`,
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
