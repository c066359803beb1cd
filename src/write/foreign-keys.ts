import { badInput } from '../model/errors.js';
import type { Column, Relation, Row, Table } from '../model/types.js';
import { fingerprint, toText, valuesOf } from '../sql/codec.js';
import { lockRefs, orderingsOf } from './handles.js';
import type { Writer } from './writer.js';

export function parentsOf(table: Table): Relation[] {
  return table.relations.filter(({ holdsKey }) => holdsKey);
}

export function isSet(holder: Relation, row: Row): boolean {
  return holder.from.every(({ name }) => row[name] !== null && row[name] !== undefined);
}

/** Sets a foreign key in `values`. A column that is set already, by the client or another relation, must agree. */
export function pointAt(holder: Relation, target: Row, values: Row): Row {
  holder.from.forEach((column, i) => {
    const referenced = holder.to[i]!;
    const value = target[referenced.name];
    if (value === null)
      throw badInput(
        `This ${holder.target.names.type} has no ${referenced.fieldName}, so nothing can be linked to it. Set that first.`,
      );
    if (values[column.name] !== undefined && toText(column, values[column.name]) !== toText(column, value)) {
      throw badInput(
        `${column.table.names.type}.${column.fieldName} would need two different values. The rows of a link must agree on ${referenced.fieldName}.`,
      );
    }
    values[column.name] = value;
  });
  return values;
}

/** The columns to null in order to clear a foreign key. One that another relation shares, such as a tenant, stays. */
export function clearable(holder: Relation): Column[] {
  const nullable = holder.from.filter((column) => column.nullable);
  const own = nullable.filter(
    (column) => !parentsOf(holder.table).some((other) => other !== holder && other.from.includes(column)),
  );
  return own.length > 0 ? own : nullable;
}

export function cleared(holder: Relation): Row {
  return Object.fromEntries(clearable(holder).map(({ name }) => [name, null]));
}

/** Checks that the client can see what the rows point at, and keeps it there until the commit. */
export async function lockParents(writer: Writer, holder: Relation, rows: readonly Row[]): Promise<void> {
  const distinct = new Map(
    rows.filter((row) => isSet(holder, row)).map((row) => [fingerprint(holder.from, row), row]),
  );
  const refs = [...distinct.values()].map((row) => ({
    table: holder.target,
    columns: holder.to,
    values: valuesOf(holder.from, row),
  }));
  // Positions are handed out under the owner's lock. Otherwise many rows may gain one parent at once.
  const ordered = orderingsOf(holder.table).some(({ rows }) => rows === holder.opposite);
  await lockRefs(writer, refs, ordered ? 'update' : 'share');
}
