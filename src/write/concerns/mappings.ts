import { ColumnError } from '../../model/column-error.js';
import { badInput } from '../../model/errors.js';
import { orderingsOf } from '../../model/handle-columns.js';
import { needsValue } from '../../model/mappings/exposure.js';
import type { Column, Row, Table } from '../../model/types.js';
import { toShown } from '../../read/mappings.js';
import { plannedRow, writesAny } from '../rows/change.js';
import { type Concern, ONLY_CLIENT } from '../rows/concern.js';
import { literalDefaults } from '../rows/defaults.js';
import { isSet, keyColumns } from '../rows/foreign-keys.js';

// What annotations promise of a row's columns, for which the database has no constraint.

function label(column: Column): string {
  const group = column.table.groups.find(({ columns }) => columns.includes(column));
  return group ? `${group.fieldName}.${column.fieldName}` : column.fieldName;
}

function checkComplete(table: Table, row: Row, isFilledLater: (column: Column) => boolean): void {
  const problems = table.columns
    .filter((column) => needsValue(column) && row[column.name] === undefined && !isFilledLater(column))
    .map((column) => ({ column, rule: 'required' as const, message: wordsForMissing(column) }));
  if (problems[0]) throw new ColumnError('BAD_USER_INPUT', problems[0].message, problems);
}

function wordsForMissing(column: Column): string {
  const { references, groups, join, names } = column.table;
  const relation = references.find(({ holdsKey, from }) => holdsKey && from.includes(column));
  const any = groups.find(({ alternatives: [first] }) => first && [...first.from, first.tag!.column].includes(column));
  const other = (relation ?? any)?.fieldName;
  return `A new ${join ? 'link in ' : ''}${names.type} needs ${label(column)}${other ? ` or ${other}` : ''}.`;
}

/** `given` is what the write sets, and `row` the row as it will be. */
function checkMappings(table: Table, given: Row, row: Row): void {
  const { discriminator, names } = table;
  const kind = discriminator && row[discriminator.name];
  for (const { only, name, fieldName } of table.columns) {
    if (!only || (given[name] ?? null) === null || only.includes(kind)) continue;
    throw badInput(
      `${names.type}.${fieldName} is only for a row whose ${discriminator!.fieldName} is ${only.map((value) => toShown(discriminator!, value)).join(' or ')}. Leave it out.`,
    );
  }
  for (const { alternatives } of table.groups.filter(({ alternatives }) => alternatives.length > 0)) {
    const [id, type] = [alternatives[0]!.from[0]!, alternatives[0]!.tag!.column];
    const touched = given[id.name] !== undefined || given[type.name] !== undefined;
    if (!touched || (row[id.name] ?? null) === null || alternatives.some((holder) => isSet(holder, row))) continue;
    throw badInput(
      `${names.type}.${type.fieldName} must be one of ${alternatives.map(({ tag }) => String(tag!.value)).join(', ')} when ${id.fieldName} is set.`,
    );
  }
}

/** The columns whose values `checkMappings` compares with the rest of the row. */
function mappedColumns({ columns, relations }: Table): Column[] {
  return [
    ...columns.filter(({ only }) => only),
    ...relations.filter(({ tag, holdsKey }) => tag && holdsKey).flatMap(keyColumns),
  ];
}

function mappings(isFilledLater: (column: Column) => boolean): Concern {
  return {
    reasons: ONLY_CLIENT,

    before(_, { kind, table, rows }) {
      if (kind !== 'insert') return;
      for (const { values } of rows) {
        checkComplete(table, values, isFilledLater);
        const row = { ...literalDefaults(table.columns), ...values };
        const isDecided = mappedColumns(table)
          .concat(table.discriminator ?? [])
          .every((column) => !isFilledLater(column));
        if (isDecided) checkMappings(table, values, row);
      }
    },

    mustPrepare: (_, change) => change.kind === 'update' && writesAny(change, mappedColumns(change.table)),

    prepare(_, { table, rows }) {
      if (mappedColumns(table).some(isFilledLater)) return;
      for (const draft of rows) checkMappings(table, draft.values, plannedRow(draft));
    },
  };
}

/** Required columns, `@gql.only` and `@gql.any`, in what the client gave. So `values` gets only data that is whole. */
export const givenMappings: Concern = mappings(
  (column) =>
    !!column.filledByServer ||
    column === column.table.version ||
    orderingsOf(column.table).some(({ position }) => position === column),
);

/** The same, once every value is there. */
export const finalMappings: Concern = mappings(() => false);
