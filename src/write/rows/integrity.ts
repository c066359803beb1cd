import type { Filter } from '../../filter/filter.js';
import { matching, relatedTo } from '../../filter/related-rows.js';
import { ApiError, badInput } from '../../model/errors.js';
import { needsValue } from '../../model/mappings/exposure.js';
import type { Column, Row, Table } from '../../model/types.js';
import { toShown } from '../../read/mappings.js';
import { countRows } from '../../read/rows.js';
import { fingerprint } from '../../sql/codec.js';
import type { Writer } from '../writer.js';
import { dependentsOf, isSet } from './foreign-keys.js';

// Checks of what annotations promise, for which the database has no constraint.

function label(column: Column): string {
  const group = column.table.groups.find(({ columns }) => columns.includes(column));
  return group ? `${group.fieldName}.${column.fieldName}` : column.fieldName;
}

export function checkComplete(table: Table, row: Row, supplied: readonly string[]): void {
  const missing = table.columns.find(
    (column) => needsValue(column) && row[column.name] === undefined && !supplied.includes(column.name),
  );
  if (!missing) return;
  const relation = table.references.find(({ holdsKey, from }) => holdsKey && from.includes(missing));
  const any = table.groups.find(
    ({ alternatives: [first] }) => first && [...first.from, first.tag!.column].includes(missing),
  );
  const other = (relation ?? any)?.fieldName;
  throw badInput(
    `A new ${table.join ? 'link in ' : ''}${table.names.type} needs ${label(missing)}${other ? ` or ${other}` : ''}.`,
  );
}

/** `given` is what the write sets, and `row` the row as it will be. */
export function checkMappings(table: Table, given: Row, row: Row): void {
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

/** A `@gql.any` has no foreign key to follow a changed id, also when the id changes because its parent's does. */
export async function checkKeyChanges(
  writer: Writer,
  table: Table,
  before: readonly Row[],
  after: readonly Row[],
): Promise<void> {
  if (!writer.model.tables.some(({ groups }) => groups.some(({ alternatives }) => alternatives.length > 0))) return;
  for (const column of new Set(dependentsOf(table).flatMap(({ from }) => from))) {
    const changed = before.filter((row, i) => fingerprint([column], row) !== fingerprint([column], after[i]!));
    if (changed.length > 0) await checkKeyChange(writer, column, matching(table.identity, changed), []);
  }
}

async function checkKeyChange(writer: Writer, column: Column, rows: Filter, above: readonly Column[]): Promise<void> {
  const { table } = column;
  for (const relation of dependentsOf(table).filter(({ from }) => from.includes(column))) {
    const referring = relatedTo(relation.opposite, [rows]);
    const copy = relation.to[relation.from.indexOf(column)]!;
    if (!relation.tag) {
      if (!above.includes(copy)) await checkKeyChange(writer, copy, referring, [...above, column]);
      continue;
    }
    await countRows(writer, [{ table, where: rows, lock: 'delete' }]);
    const [held] = await countRows(writer, [{ table: relation.target, where: referring }]);
    if (held) {
      throw new ApiError(
        'RESTRICTED',
        `This ${table.names.type} cannot change its key while ${table.names.type}.${relation.fieldName} refers to it.`,
      );
    }
  }
}
