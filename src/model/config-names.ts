import { SetupError } from './errors.js';
import { suggest } from './suggest.js';
import type { Column, Model, Table } from './types.js';

// Walks the parts of the config whose keys are Prisma names, and stops the start at a misspelt one.

/** Each entry that has a value, with its path. */
export function entriesIn(
  object: unknown,
  known: readonly string[],
  path: string,
  expected: string,
): [name: string, value: unknown, path: string][] {
  if (typeof object !== 'object' || object === null || Array.isArray(object)) {
    throw new SetupError(`${path} must be an object, such as { ${known[0]}: … }.`);
  }
  const unknown = Object.keys(object).find((name) => !known.includes(name));
  if (unknown !== undefined) throw new SetupError(`${path}.${unknown} is not ${expected}.${suggest(unknown, known)}`);
  return Object.entries(object).flatMap(([name, value]: [string, unknown]) =>
    value === undefined ? [] : [[name, value, `${path}.${name}`]],
  );
}

function membersIn<T extends { name: string }>(
  members: readonly T[],
  object: unknown,
  path: string,
  expected: string,
): [T, unknown, string][] {
  const names = members.map(({ name }) => name);
  return entriesIn(object, names, path, expected).map(([name, value, here]) => [
    members[names.indexOf(name)]!,
    value,
    here,
  ]);
}

export function modelEntries(
  { tables }: Pick<Model, 'tables'>,
  object: unknown,
  path: string,
): [Table, unknown, string][] {
  const models = tables.filter(({ kind }) => kind !== 'implicit');
  return membersIn(models, object, path, 'a model of the Prisma schema');
}

export function columnEntries(
  table: Table,
  object: unknown,
  path: string,
  columns = table.columns,
): [Column, unknown, string][] {
  return membersIn(columns, object, path, `a column of ${table.name}`);
}

export function requireFunction(value: unknown, path: string): void {
  if (typeof value !== 'function') throw new SetupError(`${path} must be a function.`);
}
