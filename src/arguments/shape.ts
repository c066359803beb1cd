import { isSortable } from '../model/mappings/associations.js';
import type { ShapeNames } from '../model/naming/names.js';
import type { Association, Column, Group, Relation, Table } from '../model/types.js';

/** The members of a type, by GraphQL name: a model's own, a join's edge, or a group's. Every kind of type is made from one. */
export interface Shape<Names = Pick<ShapeNames, 'where' | 'orderBy'>> {
  names: Names;
  columns: Map<string, Column>;
  references: Map<string, Relation>;
  associations: Map<string, Association>;
  groups: Map<string, Group>;
  /** `descendants` and `ancestors`. */
  walks: Map<string, Association>;
  history?: Association;
}

interface Members {
  columns: readonly Column[];
  computed?: readonly Column[];
  references: readonly Relation[];
  associations?: readonly Association[];
  groups?: readonly Group[];
  tree?: Table['tree'];
  history?: Association;
}

const shapes = new WeakMap<object, Shape<unknown>>();

export function entityShape(table: Table): Shape<ShapeNames> {
  return shapeOf(table.names, table);
}

export function edgeShape({ join, computed, associations, groups, history }: Table): Shape<ShapeNames> {
  const { names, columns, relations } = join!;
  return shapeOf(names, { columns, computed, references: relations, associations, groups, history }, names.renamed);
}

export function groupShape({ names, columns, alternatives }: Group): Shape {
  return shapeOf(names, { columns, references: alternatives });
}

function shapeOf<Names extends object>(
  names: Names,
  members: Members,
  renamed: { node?: string; cursor?: string } = {},
): Shape<Names> {
  const known = shapes.get(names);
  if (known) return known as Shape<Names>;
  const { columns, computed = [], references, associations = [], groups = [] } = members;
  const nameOf = (name: string): string => (name === 'node' || name === 'cursor' ? (renamed[name] ?? name) : name);
  const byName = <T extends { fieldName: string }>(items: readonly T[]): Map<string, T> =>
    new Map(items.map((item) => [nameOf(item.fieldName), item]));
  const shape = {
    names,
    columns: byName([
      ...columns.filter((column) => !groups.some((group) => group.columns.includes(column))),
      ...computed,
    ]),
    references: byName(references),
    associations: new Map(associations.map((association) => [nameOf(association.names.field), association])),
    groups: byName(groups),
    walks: new Map(Object.values(members.tree ?? {}).map((walk) => [walk.names.field, walk])),
    history: members.history,
  };
  shapes.set(names, shape);
  return shape;
}

/** One spec for each member of a map. */
export function specsOf<Member, Spec>(
  members: Iterable<[string, Member]>,
  make: (member: Member, name: string) => Spec,
): Record<string, Spec> {
  return Object.fromEntries([...members].map(([name, member]) => [name, make(member, name)]));
}

export function canSortBy(column: Column): boolean {
  return column.searchable && isSortable(column);
}

/** Whether a member is on the type of one discriminator value or, given none, on all of them. */
export function belongsTo(value: unknown, member: Column | Relation): boolean {
  const columns = 'kind' in member ? [member] : member.holdsKey ? member.from : [];
  return columns.every(({ only }) => !only || (value !== undefined && only.includes(value)));
}
