import { isSortable } from '../model/associations.js';
import type { ShapeNames } from '../model/names.js';
import type { Association, Column, Relation, Table } from '../model/types.js';

/** The members of a type that filters, orders and aggregates are made from: a model's own, or a join's edge. */
export interface Shape {
  names: ShapeNames;
  columns: Map<string, Column>;
  references: Map<string, Relation>;
  associations: Map<string, Association>;
}

const shapes = new WeakMap<object, Shape>();

export function entityShape(table: Table): Shape {
  return shapeOf(table, table.names, table.columns, table.references, (member) => member.fieldName);
}

export function edgeShape(table: Table): Shape {
  const { names, columns, relations } = table.join!;
  return shapeOf(table, names, columns, relations, (member) => names.fields[member.name]!);
}

function shapeOf(
  table: Table,
  names: ShapeNames,
  columns: Column[],
  references: Relation[],
  nameOf: (member: Column | Relation) => string,
): Shape {
  let shape = shapes.get(names);
  if (!shape) {
    shape = {
      names,
      columns: new Map(columns.map((column) => [nameOf(column), column])),
      references: new Map(references.map((relation) => [nameOf(relation), relation])),
      associations: new Map(table.associations.map((association) => [nameOf(association.rows), association])),
    };
    shapes.set(names, shape);
  }
  return shape;
}

/** One spec for each member of a map. */
export function specsOf<Member, Spec>(
  members: ReadonlyMap<string, Member>,
  make: (member: Member, name: string) => Spec,
): Record<string, Spec> {
  return Object.fromEntries([...members].map(([name, member]) => [name, make(member, name)]));
}

export function canSortBy(column: Column): boolean {
  return column.searchable && isSortable(column);
}

export function hasOrder({ columns }: Shape): boolean {
  return [...columns.values()].some(canSortBy);
}
