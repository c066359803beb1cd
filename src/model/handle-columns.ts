import { assumed } from './invariant.js';
import type { Association, Column, Table } from './types.js';

const handles = new WeakMap<Table, Column[]>();

/** The ordered collections that a table's rows are part of, one for each position column. */
export function orderingsOf(table: Table): Association[] {
  return table.relations.flatMap(
    ({ target, opposite }) =>
      target.associations.find(({ toLinks, position }) => toLinks === opposite && position) ?? [],
  );
}

export function denseOrderingsOf(table: Table): Association[] {
  return orderingsOf(table).filter(({ denseFrom }) => denseFrom !== undefined);
}

/** The columns of a handle, which is what a write reads of a row: its keys, foreign keys, version, mark and positions. */
export function handleColumns(table: Table): Column[] {
  let columns = handles.get(table);
  if (!columns) {
    const wanted = [
      ...table.identity,
      ...table.nodeKey,
      // An orphan may have to give up a unique value early.
      ...(table.owners.length > 0 ? table.uniques.flatMap((key) => key.columns) : []),
      ...table.relations.flatMap(({ from, tag, holdsKey }) => (tag && holdsKey ? [...from, tag.column] : from)),
      ...orderingsOf(table).map(({ position }) => position),
      table.version,
      table.discriminator,
      table.softDelete,
    ];
    handles.set(table, (columns = table.columns.filter((column) => wanted.includes(column))));
  }
  return columns;
}

export function positionColumn({ position }: Association): Column {
  return assumed(position, 'Only an ordered collection has positions.');
}
