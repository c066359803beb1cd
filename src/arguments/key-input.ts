import { badInput } from '../model/errors.js';
import { sameColumns } from '../model/keys.js';
import type { Table } from '../model/types.js';
import { toStored } from '../read/mappings.js';
import { canonical, formatProblem } from '../read/values.js';
import type { RowRef } from '../write/rows/input.js';
import type { Args } from './args.js';

export function describeKeys({ keys }: Table): string {
  return keys.map((key) => key.map(({ fieldName }) => fieldName).join(' and ')).join(', or ');
}

export function parseKey(table: Table, input: unknown, path: string): RowRef {
  const fields = input as Args;
  const present = table.keys
    .flat()
    .filter(({ fieldName }) => Object.hasOwn(fields, fieldName) && (fields[fieldName] ?? null) !== null);
  const columns = table.keys.find((key) => sameColumns(key, present));
  if (!columns) {
    throw badInput(`${path} needs exactly one complete key of ${table.names.type}: ${describeKeys(table)}.`);
  }
  const values = columns.map((column) => {
    const value = toStored(column, fields[column.fieldName]);
    const problem = (column.list ? (value as unknown[]) : [value])
      .map((item) => formatProblem(column, item))
      .find(Boolean);
    if (problem) throw badInput(`${path}.${column.fieldName} ${problem}.`);
    return canonical(column, value);
  });
  return { table, columns, values };
}
