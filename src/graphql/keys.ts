import { badInput } from '../model/errors.js';
import { sameColumns } from '../model/tables.js';
import type { Table } from '../model/types.js';
import { formatProblem } from '../read/values.js';
import type { Ref } from '../write/input.js';
import type { Args, InputSpec, Kit, Specs, TypeRef } from './kit.js';

export function keyFields(kit: Kit, { keys, columns }: Table): Specs<InputSpec> {
  const required = keys.every((key) => sameColumns(key, keys[0]!));
  const used = columns.filter((column) => keys.some((key) => key.includes(column)));
  return Object.fromEntries(
    used.map((column) => [column.fieldName, { type: kit.scalar(column), list: column.list, required }]),
  );
}

export function keyInput(kit: Kit, table: Table): TypeRef {
  return kit.input(table.names.key, () => keyFields(kit, table), `One ${table.names.type}, by ${describeKeys(table)}.`);
}

function describeKeys({ keys }: Table): string {
  return keys.map((key) => key.map(({ fieldName }) => fieldName).join(' and ')).join(', or ');
}

export function parseKey(table: Table, input: unknown, path: string): Ref {
  const fields = input as Args;
  const present = table.keys
    .flat()
    .filter(({ fieldName }) => Object.hasOwn(fields, fieldName) && (fields[fieldName] ?? null) !== null);
  const columns = table.keys.find((key) => sameColumns(key, present));
  if (!columns) {
    throw badInput(`${path} needs exactly one complete key of ${table.names.type}: ${describeKeys(table)}.`);
  }
  const values = columns.map((column) => {
    const value = fields[column.fieldName];
    const problem = (column.list ? (value as unknown[]) : [value])
      .map((item) => formatProblem(column, item))
      .find(Boolean);
    if (problem) throw badInput(`${path}.${column.fieldName} ${problem}.`);
    return value;
  });
  return { table, columns, values };
}
