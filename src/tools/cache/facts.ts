import type { Column, Relation, Table } from '../../model/types.js';
import type { SchemaSettings } from '../../request/request.js';
import type { Facts } from './client/description.js';

// The model's columns and relations, as the facts that a cache's description is made of.

export const ANYTHING: Facts = { table: '*', facts: ['*'] };

/** Marks a change to a child's foreign key that gives it a new parent, so that it is no orphan. */
export const STAYS_HELD = '=';

export function namesOf(columns: readonly (Column | undefined)[]): string[] {
  return [...new Set(columns.flatMap((column) => (column ? (column.maskOf ?? column).fieldName : [])))];
}

/** A `by` that gives each of some columns the value of its counterpart, which may be a field of an argument. */
export function paired(
  columns: readonly Column[],
  sources: readonly Column[],
  argument?: string,
): Record<string, string> {
  const prefix = argument ? `${argument}.` : '';
  return Object.fromEntries(columns.map(({ fieldName }, i) => [fieldName, prefix + (sources[i]?.fieldName ?? '')]));
}

/** The columns that hold a relation, from either of its directions. */
export function foreignKeyOf(relation: Relation): { table: Table; columns: Column[] } {
  const { table, from, tag } = relation.holdsKey ? relation : relation.opposite;
  return { table, columns: tag ? [...from, tag.column] : from };
}

/** What decides which rows a relation leads to, apart from access rules. */
export function relationFacts(relation: Relation): Facts[] {
  const { table, columns } = foreignKeyOf(relation);
  // A parent that comes has no children yet, unless nothing guards their foreign key.
  const rows = relation.holdsKey && relation.enforced ? ['-'] : ['+', '-'];
  return [
    { table: table.name, facts: namesOf(columns) },
    { table: relation.target.name, facts: rows },
  ];
}

/** The columns that `values` gives a row when it is created or updated. */
export function filledIn({ values }: SchemaSettings, table: Table, action: 'create' | 'update'): Column[] {
  return table.columns.filter(({ name }) => values?.[table.name]?.[action]?.[name]);
}

/** The columns that can change in an update without being given. */
export function stampsOf(settings: SchemaSettings, table: Table): string[] {
  const isKey = (column: Column): boolean => table.identity.includes(column);
  const own = table.columns.filter(
    (column) => column.updatedAt || (column.defaultFrom === 'dbgenerated' && !isKey(column)),
  );
  return namesOf([table.version, ...own, ...filledIn(settings, table, 'update')]);
}
