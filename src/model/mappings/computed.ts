import { entriesIn, modelEntries, requireFunction } from '../config-names.js';
import { SetupError } from '../errors.js';
import { isGraphqlName } from '../naming/words.js';
import { suggest } from '../suggest.js';
import type { Column, Enum, Formula, Model, Row, ScalarKind, Table } from '../types.js';

// The option `computed`. Each of its fields is a column of `table.computed`, which statements work out.

const SCALARS: readonly string[] = [
  'String',
  'Boolean',
  'Int',
  'BigInt',
  'Float',
  'Decimal',
  'DateTime',
  'Json',
  'Bytes',
];

export function computedColumn(table: Table, name: string, kind: ScalarKind): Column {
  const flags = { list: false, nullable: true, updatedAt: false, readable: true, writable: false, searchable: true };
  return { table, name, dbName: name, fieldName: name, kind, annotations: [], ...flags };
}

export function formulaOf({ computed }: Column): Formula | undefined {
  return computed?.kind === 'formula' ? computed : undefined;
}

export function takesArguments(column: Column): boolean {
  return !!formulaOf(column)?.parameters.length;
}

/** A computed field, or its masked twin, with the arguments of one use. */
export function withArguments(column: Column, args: Row): Column {
  const formula = formulaOf(column);
  return formula ? { ...column, computed: { ...formula, args } } : column;
}

/** An enum is text to the database, so that the SQL need not name its type. */
function typedColumn(table: Table, name: string, type: unknown, enums: readonly Enum[], path: string): Column {
  const values = enums.find((found) => found.name === type);
  if (values) return { ...computedColumn(table, name, 'String'), mapping: { kind: 'enum', enum: values } };
  if (SCALARS.includes(type as string)) return computedColumn(table, name, type as ScalarKind);
  const known = [...SCALARS, ...enums.map((found) => found.name)];
  throw new SetupError(`${path} must be a Prisma scalar or enum, such as 'Int'.${suggest(String(type), known)}`);
}

/** The entries of an object whose keys are names of the user's choosing. */
function namedEntries(object: unknown, path: string): [name: string, value: unknown, path: string][] {
  // Any key is allowed. The list is never empty, so that an error about the object itself can show an example.
  const entries = entriesIn(object, Object.keys(object ?? {}).concat('name'), path, 'a name');
  const [, , bad] = entries.find(([name]) => !isGraphqlName(name)) ?? [];
  if (bad) throw new SetupError(`${bad} is not a GraphQL name. Use letters, digits and _.`);
  return entries;
}

function takenNames({ columns, unserved, relations, groups, associations, history, tree, join }: Table): string[] {
  return [
    ...['nodeId', 'AND', 'OR', 'NOT', ...(join ? ['node', 'cursor', ...Object.values(join.names.renamed)] : [])],
    ...[...columns, ...unserved].map(({ name }) => name),
    ...[...columns, ...groups, ...relations.filter(({ hidden }) => !hidden)].map(({ fieldName }) => fieldName),
    ...[...associations, ...(history ? [history] : []), ...Object.values(tree ?? {})].map(({ names }) => names.field),
  ];
}

function fieldFrom(table: Table, name: string, given: unknown, enums: readonly Enum[], path: string): Column {
  entriesIn(given, ['type', 'args', 'sql', 'description'], path, 'a part of a computed field');
  const { type, args = {}, sql, description } = given as Row;
  requireFunction(sql, `${path}.sql`);
  if (takenNames(table).includes(name)) {
    throw new SetupError(`${path} has the name of a field that ${table.name} has already. Give it another.`);
  }
  const parameters = namedEntries(args, `${path}.args`).map(([own, ownType, here]) =>
    typedColumn(table, own, ownType, enums, here),
  );
  if (parameters.length > 0 && table.identity.length === 0) {
    throw new SetupError(`${path} has arguments, so ${table.name} needs a key by which its rows can be read again.`);
  }
  return {
    ...typedColumn(table, name, type, enums, `${path}.type`),
    description: description as string | undefined,
    computed: { kind: 'formula', write: sql as Formula['write'], parameters },
  };
}

/** Runs once every other field has its name. `masked` lists the fields with a read rule, as `Model.field`. */
export function attachComputed(
  model: Pick<Model, 'tables' | 'enums'>,
  option: unknown,
  masked: readonly string[],
): void {
  for (const [table, fields, path] of modelEntries(model, option, 'computed')) {
    for (const [name, given, here] of namedEntries(fields, path)) {
      const hasReadRule = masked.includes(`${table.name}.${name}`);
      table.computed.push({ ...fieldFrom(table, name, given, model.enums, here), hasReadRule });
    }
  }
}
