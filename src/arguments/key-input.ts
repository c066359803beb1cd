import { badInput } from '../model/errors.js';
import { sameColumns } from '../model/keys.js';
import type { Column, Table } from '../model/types.js';
import { toStored } from '../read/mappings.js';
import { canonical } from '../read/values.js';
import type { RowRef } from '../write/rows/input.js';
import { malformedProblem, type ValueProblem } from '../write/rows/validation.js';
import type { Args } from './args.js';
import type { InputPath } from './input-path.js';

export function describeKeys({ keys }: Table): string {
  return keys.map((key) => key.map(({ fieldName }) => fieldName).join(' and ')).join(', or ');
}

/** `onProblem` gets each value that its column could not even be compared with. Left out, the first is thrown. */
export function parseKey(
  table: Table,
  input: unknown,
  path: string | InputPath,
  onProblem = ({ fieldName }: Column, { text }: ValueProblem): void => {
    throw badInput(`${String(path)}.${fieldName} ${text}.`);
  },
): RowRef {
  const fields = input as Args;
  const present = table.keys
    .flat()
    .filter(({ fieldName }) => Object.hasOwn(fields, fieldName) && (fields[fieldName] ?? null) !== null);
  const columns = table.keys.find((key) => sameColumns(key, present));
  if (!columns) {
    throw badInput(`${String(path)} needs exactly one complete key of ${table.names.type}: ${describeKeys(table)}.`);
  }
  const values = columns.map((column) => {
    const value = toStored(column, fields[column.fieldName]);
    const problem = (column.list ? (value as unknown[]) : [value])
      .map((item) => malformedProblem(column, item))
      .find(Boolean);
    if (!problem) return canonical(column, value);
    onProblem(column, problem);
    return value;
  });
  return { table, columns, values };
}
