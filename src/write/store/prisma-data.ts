import type { Column, Model, Row, Table } from '../../model/types.js';
import { columnsIn, Increment } from '../../sql/statements/change.js';
import { isExactTime } from '../../sql/times.js';
import { type Update, writesAny } from '../rows/change.js';
import { dependentsOf, referencedColumns } from '../rows/foreign-keys.js';

/** Prisma Client writes 16 digits of a number that it puts into its query, and 17 are sometimes needed. */
function losesDigits(value: unknown): boolean {
  if (typeof value === 'number') return !Number.isSafeInteger(value) && Number(value.toPrecision(15)) !== value;
  return Array.isArray(value) && value.some(losesDigits);
}

/**
 * The given columns whose values Prisma Client would not store as they are. It cuts a time to milliseconds, and casts an
 * enum to the schema's type. Its NULL for Json is an object of its own runtime, which a user's client may not share.
 */
export function beyondPrisma(table: Table, values: Row, action: 'create' | 'update'): Column[] {
  return columnsIn(table, values).filter((column) => {
    const value = values[column.name];
    if (column.kind === 'Json') {
      return value === null ? action === 'update' || !!column.defaultFrom : losesDigits(value);
    }
    if (column.kind === 'Float') return (column.list || Number.isInteger(value)) && losesDigits(value);
    // The adapter for PGlite cannot send a list of a type that is not built in.
    if (column.list && (column.native?.name === 'Citext' || column.stored?.castTo)) return true;
    return (
      (column.kind === 'Enum' && !!column.stored?.type) ||
      (column.list ? (value as unknown[]) : [value]).some(isExactTime)
    );
  });
}

/**
 * Without foreign keys, Prisma Client follows `onUpdate` itself, and panics when it meets a table with no key. It looks
 * at a row's children on any update, and at their children if a key changes.
 */
export function makesPrismaPanic({ foreignKeys }: Model, change: Update): boolean {
  if (foreignKeys) return false;
  const reached = new Set([change.table]);
  if (writesAny(change, referencedColumns(change.table))) {
    for (const table of reached) for (const { target } of dependentsOf(table)) reached.add(target);
  }
  return [...reached].some(({ hasKeylessChild }) => hasKeylessChild);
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

export function prismaSelect(columns: readonly Column[]): Row {
  return Object.fromEntries(columns.map(({ name }) => [name, true]));
}
