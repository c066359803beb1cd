import { annotation } from '../annotations.js';
import { SetupError } from '../errors.js';
import { annotationError } from '../parse/annotation-syntax.js';
import type { Association, Column, Table } from '../types.js';

// A column with a read rule has a twin, `masked`, which is NULL where the rule fails. The twin of a large object holds
// its content. Clients only ever read, filter and sort the twin. Rules and writes use the column itself.

/** The column as clients read it. */
export function asRead(column: Column): Column {
  return column.masked ?? column;
}

export function maskColumns(tables: readonly Table[]): void {
  const associations = tables.flatMap((table) => table.associations);
  for (const column of tables.flatMap(({ columns, computed }) => [...columns, ...computed])) {
    const { hasReadRule, mapping } = column;
    const content = mapping?.kind === 'largeObject' && { kind: mapping.content, native: undefined, mapping: undefined };
    if (!hasReadRule && !content) continue;
    const role = structuralRole(column, associations);
    if (role && content) throw annotationError(annotation(column, 'largeObject')!, `does not apply to ${role}.`);
    if (role) {
      throw new SetupError(
        `access.${column.table.name}.fields.${column.name}.read cannot be enforced, because the column is ${role}, which shows its value in other ways. Put the rule on the row.`,
      );
    }
    column.masked = {
      ...column,
      ...content,
      name: `$${column.name}`,
      nullable: column.nullable || !!hasReadRule,
      maskOf: column,
    };
    const entries = hasReadRule && !column.computed && column.table.history?.target;
    if (!entries) continue;
    entries.holdsMaskedValues = true;
    for (const image of entries.columns.filter(({ kind }) => kind === 'Json')) image.searchable = false;
  }
  for (const association of [...associations, ...tables.flatMap(({ tree }) => tree?.descendants ?? [])]) {
    association.order = association.order.map((term) => ({ ...term, column: asRead(term.column) }));
  }
}

function structuralRole(column: Column, associations: readonly Association[]): string | undefined {
  const { table } = column;
  const roles: [boolean | undefined, string][] = [
    [table.join?.ends.some(({ from }) => from.includes(column)), 'an end of a join'],
    [table.relations.some(({ holdsKey, from }) => !holdsKey && from.includes(column)), 'what a relation refers to'],
    [
      table.relations.some(({ tag, from }) => tag && (tag.column === column || from.includes(column))),
      'part of a @gql.any',
    ],
    [column === table.version, 'the version'],
    [column === table.softDelete, 'what records a soft delete'],
    [column === table.discriminator, 'a discriminator'],
    [associations.some(({ position }) => position === column), 'a position'],
    [associations.some(({ subset }) => subset?.some((fixed) => fixed.column === column)), 'what a subset tests'],
    [
      associations.some(({ elements }) => elements?.fields.some(([, field]) => field === column)),
      'an element of a list or map',
    ],
  ];
  return roles.find(([applies]) => applies)?.[1];
}
