import { orCreateName } from '../../arguments/data-input.js';
import { belongsTo, edgeShape, entityShape, groupShape, type Shape, specsOf } from '../../arguments/shape.js';
import { handleColumns } from '../../model/handle-columns.js';
import { isNumeric, needsValue } from '../../model/mappings/exposure.js';
import { collectionOmits, modelOmits } from '../../model/mappings/omissions.js';
import { createsMembers, hasEdgeInput, isSettable } from '../../model/mappings/operations.js';
import type { ShapeNames } from '../../model/naming/names.js';
import type { Association, Column, Group, Relation, Table, Variant } from '../../model/types.js';
import { asShown } from '../../read/mappings.js';
import { elementInput } from '../outputs/element-types.js';
import type { InputSpec, Specs, TypeRef, TypeRegistry } from '../type-registry.js';
import { memberWhere } from './filter-types.js';
import { keyInput } from './key-types.js';

type Mode = 'create' | 'update' | 'bulk';

function isEnd(table: Table, member: Column | Relation): boolean {
  return table.join?.ends.some((end) => end === member || end.from.includes(member as Column)) ?? false;
}

function takesColumn(column: Column, mode: Mode): boolean {
  const { table } = column;
  if (!column.writable || mode === 'create') return column.writable;
  const referenced =
    table.identity.includes(column) || table.relations.some(({ holdsKey, from }) => !holdsKey && from.includes(column));
  return (
    column !== table.discriminator &&
    !isEnd(table, column) &&
    column.defaultFrom !== 'autoincrement' &&
    !column.sequence &&
    !(mode === 'bulk' && referenced)
  );
}

function takesReference(relation: Relation, mode: Mode): boolean {
  const { table, target, holdsKey, opposite } = relation;
  const reachable =
    target.keys.length > 0 || (target.writable && target.columns.some((column) => takesColumn(column, 'update')));
  return (
    mode !== 'bulk' &&
    reachable &&
    isSettable(holdsKey ? relation : opposite) &&
    (mode === 'create' || !isEnd(table, relation))
  );
}

function takesCollection({ operations, elements }: Association, mode: Mode): boolean {
  if (mode === 'bulk') return false;
  return elements ? operations.includes('set') : mode === 'update' ? operations.length > 0 : operations.includes('add');
}

/**
 * The `data` argument, or undefined if the model takes no such change or has nothing to put in one.
 * With a `variant`, the fields of that type alone. With `keyed`, no column of a key is required.
 */
export function dataInput(
  registry: TypeRegistry,
  table: Table,
  mode: Mode,
  { variant, keyed }: { variant?: Variant; keyed?: boolean } = {},
): InputSpec | undefined {
  const fromKey = keyed ? table.keys.flat().filter((column) => needsValue(column) && column.writable) : [];
  const fits = (member: Column | Relation): boolean =>
    !variant || (member !== table.discriminator && belongsTo(variant.value, member));
  const takes = (column: Column): boolean => fits(column) && takesColumn(column, mode);
  const follows = (relation: Relation): boolean => fits(relation) && takesReference(relation, mode);
  const filled =
    table.columns.some(takes) ||
    table.references.some(follows) ||
    table.associations.some((association) => takesCollection(association, mode));
  if (!filled || !(mode === 'create' ? table.creatable : table.writable)) return undefined;

  const shape = entityShape(table);
  // A relation, the parent or a subset can supply some columns, so only the server can tell that they are missing.
  const supplied = (): Column[] => [
    ...table.relations.flatMap(({ holdsKey, from, tag }) => (holdsKey ? [...from, ...(tag ? [tag.column] : [])] : [])),
    ...registry.settings.model.tables.flatMap(({ associations }) =>
      associations.flatMap(({ subset = [] }) => subset.map(({ column }) => column)),
    ),
  ];
  const fields = (): Specs<InputSpec> => {
    const optional = mode === 'create' ? [...supplied(), ...fromKey] : table.columns;
    return {
      ...specsOf(
        shape.columns,
        (column) =>
          takes(column) && {
            ...columnInput(registry, column),
            required: needsValue(column) && !column.filledByServer && !optional.includes(column),
            description: describeParent(mode, column),
          },
      ),
      ...specsOf(shape.groups, (group) => (mode !== 'bulk' || group.columns.length > 0) && groupInput(registry, group)),
      ...specsOf(
        shape.references,
        (relation) =>
          follows(relation) && {
            type: referenceInput(registry, relation.target),
            description: describeParent(mode, relation),
          },
      ),
      ...specsOf(
        shape.associations,
        (association) =>
          takesCollection(association, mode) &&
          (association.elements
            ? { ...elementInput(registry, association), list: true }
            : { type: collectionInput(registry, association) }),
      ),
    };
  };
  const name = fromKey.length > 0 ? registry.later(table.names.keyedCreateInput) : table.names[`${mode}Input`];
  return { type: registry.input(variant?.createInput ?? name, fields) };
}

/** The `orCreate` that goes beside a key of the table, unless such rows cannot be created or that is omitted. */
function orCreateInput(registry: TypeRegistry, table: Table): InputSpec | undefined {
  return table.keys.length > 0 && !modelOmits(table, 'create')
    ? dataInput(registry, table, 'create', { keyed: true })
    : undefined;
}

export function orCreateField(registry: TypeRegistry, association: Association): Specs<InputSpec> {
  const creates = createsMembers(association) && !collectionOmits(association, 'create');
  return { [orCreateName(association)]: creates && orCreateInput(registry, association.target) };
}

/** The `increment` argument of an update, if the shape has a column that can take one. */
export function incrementInput(registry: TypeRegistry, { names, columns }: Shape<ShapeNames>): InputSpec | undefined {
  const counters = [...columns].filter(([, column]) => canIncrement(column));
  if (counters.length === 0) return undefined;
  const fields = (): Specs<InputSpec> => specsOf(counters, (column) => ({ type: registry.scalar(column) }));
  return { type: registry.input(registry.later(names.increment), fields) };
}

function canIncrement(column: Column): boolean {
  const { table, writable, readable } = column;
  const isKey = handleColumns(table).includes(column) || table.uniques.some(({ columns }) => columns.includes(column));
  return isNumeric(column) && writable && readable && !isKey && takesColumn(column, 'update');
}

/** A required parent can be given in three ways, so GraphQL cannot mark any of them as required. */
function describeParent(mode: Mode, member: Column | Relation): string | undefined {
  const own = 'kind' in member ? member.description : undefined;
  const parent = member.table.references.find(
    (relation) => relation.holdsKey && (relation === member || relation.from.includes(member as Column)),
  );
  const key = parent?.from.filter((column) => needsValue(column) && !column.filledByServer) ?? [];
  if (mode !== 'create' || !parent || key.length === 0) return own;
  const byKey = key.every(({ writable }) => writable)
    ? ` or ${key.map(({ fieldName }) => fieldName).join(' and ')}`
    : '';
  const required = `Required: give ${parent.fieldName}${byKey}, unless this is nested in its ${parent.target.names.type}.`;
  return own ? `${own}\n\n${required}` : required;
}

export function columnInput(registry: TypeRegistry, column: Column): InputSpec {
  return { type: registry.scalar(column), list: asShown(column).list, description: column.description };
}

function groupInput(registry: TypeRegistry, group: Group): InputSpec | false {
  const { columns, references } = groupShape(group);
  const fields = (): Specs<InputSpec> => ({
    ...specsOf(columns, (column) => column.writable && columnInput(registry, column)),
    ...specsOf(references, (relation) => isSettable(relation) && { type: referenceInput(registry, relation.target) }),
  });
  return (
    (group.columns.some(({ writable }) => writable) || group.alternatives.some(isSettable)) && {
      type: registry.input(group.names.input, fields),
    }
  );
}

function referenceInput(registry: TypeRegistry, target: Table): TypeRef {
  const fields = (): Specs<InputSpec> => ({
    connect: target.keys.length > 0 && { type: keyInput(registry, target) },
    orCreate: orCreateInput(registry, target),
    create: dataInput(registry, target, 'create'),
    update: dataInput(registry, target, 'update'),
    disconnect: { type: 'Boolean' },
  });
  return registry.input(
    target.names.referenceInput,
    fields,
    'One of connect, create and disconnect. Then update changes the row that is linked.',
  );
}

export function edgeInput(
  registry: TypeRegistry,
  { kind, toLinks: { target: links } }: Association,
): InputSpec | undefined {
  if (kind !== 'join' || !hasEdgeInput(links)) return undefined;
  const fields = (): Specs<InputSpec> => ({
    ...specsOf(edgeShape(links).columns, (column) => column.writable && columnInput(registry, column)),
    ...specsOf(edgeShape(links).groups, (group) => group.columns.length > 0 && groupInput(registry, group)),
  });
  return { type: registry.input(links.join!.names.input, fields) };
}

export function versionInput(registry: TypeRegistry, table: Table | undefined): InputSpec | undefined {
  return (
    table?.version && {
      type: registry.scalar(table.version),
      description: `Fails with CONFLICT unless ${table.version.fieldName} has this value.`,
    }
  );
}

export function memberInput(registry: TypeRegistry, { names, target }: Association): Specs<InputSpec> {
  return { [names.member]: { type: keyInput(registry, target), required: true } };
}

export function entryInput(registry: TypeRegistry, association: Association): TypeRef {
  return registry.input(association.names.entry, () => ({
    ...memberInput(registry, association),
    edge: edgeInput(registry, association),
    ...orCreateField(registry, association),
  }));
}

function collectionInput(registry: TypeRegistry, association: Association): TypeRef {
  const { kind, target, names, operations, toLinks } = association;
  const fields = (): Specs<InputSpec> => {
    const can = (operation: (typeof operations)[number]): boolean => operations.includes(operation);
    const [create, data, edge] = [
      dataInput(registry, target, 'create'),
      dataInput(registry, target, 'update'),
      edgeInput(registry, association),
    ];
    const createEntry = (): TypeRef =>
      registry.input(names.nestedCreate, () => ({ [names.member]: { ...create!, required: true }, edge }));
    const updateEntry = (): TypeRef =>
      registry.input(names.nestedUpdate, () => ({
        ...memberInput(registry, association),
        data,
        edge: can('update') && edge,
        expectedVersion: versionInput(registry, target),
        expectedEdgeVersion: kind === 'join' && versionInput(registry, toLinks.target),
      }));
    return {
      remove: can('remove') && { type: keyInput(registry, target), list: true },
      removeWhere: can('remove') && { type: memberWhere(registry, association) },
      set: can('set') && { type: entryInput(registry, association), list: true },
      update: (data || can('update')) && { type: updateEntry(), list: true },
      add: can('add') && { type: entryInput(registry, association), list: true },
      create: createsMembers(association) &&
        create && { type: kind === 'join' ? createEntry() : create.type, list: true },
    };
  };
  return registry.input(
    names.nestedInput,
    fields,
    'Takes effect in this order: remove, removeWhere, set, update, add, create.',
  );
}
