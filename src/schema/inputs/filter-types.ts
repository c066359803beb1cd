import { canSortBy, edgeShape, entityShape, groupShape, type Shape, specsOf } from '../../arguments/shape.js';
import { takesArguments } from '../../model/mappings/computed.js';
import { countColumn } from '../../model/mappings/trees.js';
import type { Association, Column } from '../../model/types.js';
import { asShown } from '../../read/mappings.js';
import { argumentSpecs } from '../outputs/computed-fields.js';
import { elementInput } from '../outputs/element-types.js';
import { type InputSpec, scalarName, type Specs, type TypeRef, type TypeRegistry } from '../type-registry.js';

function columnFilter(registry: TypeRegistry, stored: Column): TypeRef {
  const column = asShown(stored);
  if (takesArguments(column)) {
    const fields = (): Specs<InputSpec> => ({ args: argumentsInput(registry, column), ...operators(registry, column) });
    return registry.input(nameFor(registry, column, 'Filter'), fields);
  }
  const name = registry.shared(`${scalarName(column)}${column.list ? 'List' : ''}Filter`);
  return registry.input(name, () => operators(registry, column));
}

/** The name of a type that belongs to one computed field. */
function nameFor(registry: TypeRegistry, { table, fieldName }: Column, suffix: string): string {
  return registry.later(`${table.names.type}_${fieldName}${suffix}`);
}

function argumentsInput(registry: TypeRegistry, column: Column): InputSpec {
  return {
    type: registry.input(nameFor(registry, column, 'Args'), () => argumentSpecs(registry, column)),
    required: true,
  };
}

function operators(registry: TypeRegistry, column: Column): Specs<InputSpec> {
  const { kind, list } = column;
  const one = { type: registry.scalar(column) };
  const many = { ...one, list: true };
  if (list) return { equals: many, has: one, hasSome: many, hasEvery: many, isEmpty: { type: 'Boolean' } };
  const listable = kind !== 'Json' && kind !== 'Boolean';
  const ordered = listable && kind !== 'Enum' && kind !== 'Bytes';
  const mode = (): TypeRef =>
    registry.enum(registry.shared('QueryMode'), {
      default: { value: 'default' },
      insensitive: { value: 'insensitive' },
    });
  return {
    equals: { ...one, description: '`null` means IS NULL.' },
    not: { ...one, description: '`null` means IS NOT NULL.' },
    ...(listable && { in: many, notIn: many }),
    ...(ordered && {
      lt: one,
      lte: one,
      gt: one,
      gte: one,
      between: { ...many, description: 'The lowest and the highest value.' },
    }),
    ...(kind === 'Json' && {
      path: { type: 'String', list: true, description: 'The keys and indexes that lead to the value to test.' },
      lt: one,
      lte: one,
      gt: one,
      gte: one,
      contains: { ...one, description: 'Part of a text, or an item of a list.' },
    }),
    ...(kind === 'String' && { contains: one, startsWith: one, endsWith: one, mode: { type: mode() } }),
  };
}

function logical(self: TypeRef): Specs<InputSpec> {
  return { AND: { type: self, list: true }, OR: { type: self, list: true }, NOT: { type: self } };
}

export function shapeWhere(registry: TypeRegistry, shape: Shape): TypeRef {
  return registry.input(shape.names.where, () => ({
    ...specsOf(shape.columns, (column) => column.searchable && { type: columnFilter(registry, column) }),
    ...specsOf(shape.groups, (group) => ({ type: shapeWhere(registry, groupShape(group)) })),
    ...specsOf(shape.references, ({ target }) => ({ type: shapeWhere(registry, entityShape(target)) })),
    ...specsOf(shape.associations, (association) => ({
      type: (association.single ? memberWhere : listFilter)(registry, association),
    })),
    ...logical(shapeWhere(registry, shape)),
  }));
}

/** The filter on one member of a collection. */
export function memberWhere(registry: TypeRegistry, association: Association): TypeRef {
  const node = (): TypeRef => shapeWhere(registry, entityShape(association.target));
  if (association.kind !== 'join') return node();
  return registry.input(association.names.where, () => ({
    edge: { type: shapeWhere(registry, edgeShape(association.toLinks.target)) },
    node: { type: node() },
    ...logical(memberWhere(registry, association)),
  }));
}

function listFilter(registry: TypeRegistry, association: Association): TypeRef {
  return registry.input(association.names.listFilter, () => {
    if (association.elements) {
      const one = elementInput(registry, association, true);
      return {
        has: one,
        hasSome: { ...one, list: true },
        hasEvery: { ...one, list: true },
        isEmpty: { type: 'Boolean' },
      };
    }
    const spec = { type: memberWhere(registry, association) };
    return { some: spec, every: spec, none: spec, count: { type: columnFilter(registry, countColumn(association)) } };
  });
}

export function shapeOrderBy(registry: TypeRegistry, shape: Shape): InputSpec | undefined {
  if (
    ![shape, ...[...shape.groups.values()].map(groupShape)].some(({ columns }) => [...columns.values()].some(canSortBy))
  ) {
    return undefined;
  }
  const fields = (): Specs<InputSpec> => {
    const direction = registry.enum(registry.shared('SortOrder'), {
      ASC: { value: 'ASC', description: 'Nulls last.' },
      DESC: { value: 'DESC', description: 'Nulls first.' },
      ASC_NULLS_FIRST: { value: 'ASC_NULLS_FIRST' },
      DESC_NULLS_LAST: { value: 'DESC_NULLS_LAST' },
    });
    const byCount = (): TypeRef =>
      registry.input(registry.later(registry.shared('CountOrderBy')), () => ({ count: { type: direction } }));
    const withArgs = (column: Column): TypeRef =>
      registry.input(nameFor(registry, column, 'OrderBy'), () => ({
        args: argumentsInput(registry, column),
        order: { type: direction, required: true },
      }));
    return {
      ...specsOf(
        shape.columns,
        (column) => canSortBy(column) && { type: takesArguments(column) ? withArgs(column) : direction },
      ),
      ...specsOf(shape.groups, (group) => shapeOrderBy(registry, groupShape(group))),
      ...specsOf(shape.references, ({ target }) => shapeOrderBy(registry, entityShape(target))),
      ...specsOf(shape.associations, ({ single, elements }) => !single && !elements && { type: byCount() }),
    };
  };
  return { type: registry.input(shape.names.orderBy, fields) };
}

export function memberOrderBy(
  registry: TypeRegistry,
  { kind, target, toLinks, names }: Association,
): InputSpec | undefined {
  const node = shapeOrderBy(registry, entityShape(target));
  if (kind !== 'join') return node;
  const edge = shapeOrderBy(registry, edgeShape(toLinks.target));
  return (edge ?? node) && { type: registry.input(names.orderBy, () => ({ edge, node })) };
}
