import { hasEdgeInput, isSettable } from '../model/associations.js';
import { needsValue } from '../model/exposure.js';
import type { Association, Column, Relation, Table } from '../model/types.js';
import { memberWhere } from './filter-types.js';
import { keyInput } from './keys.js';
import type { InputSpec, Kit, Specs, TypeRef } from './kit.js';
import { edgeShape, entityShape, specsOf } from './shape.js';

type Mode = 'create' | 'update' | 'bulk';

function isEnd(table: Table, member: Column | Relation): boolean {
  return table.join?.ends.some((end) => end === member || end.from.includes(member as Column)) ?? false;
}

function takesColumn(column: Column, mode: Mode): boolean {
  const { table } = column;
  if (!column.writable || mode === 'create') return column.writable;
  const referenced =
    table.identity.includes(column) ||
    table.relations.some(({ holdsKey, from }) => !holdsKey && from.includes(column));
  return !isEnd(table, column) && column.defaultFrom !== 'autoincrement' && !(mode === 'bulk' && referenced);
}

function takesReference(relation: Relation, mode: Mode): boolean {
  const { table, target, holdsKey, opposite } = relation;
  const reachable =
    target.keys.length > 0 ||
    (target.writable && target.columns.some((column) => takesColumn(column, 'update')));
  return (
    mode !== 'bulk' &&
    reachable &&
    isSettable(holdsKey ? relation : opposite) &&
    (mode === 'create' || !isEnd(table, relation))
  );
}

function takesCollection({ operations }: Association, mode: Mode): boolean {
  return mode === 'update' ? operations.length > 0 : mode === 'create' && operations.includes('add');
}

/** The `data` argument, or undefined if the model takes no such change or has nothing to put in one. */
export function dataInput(kit: Kit, table: Table, mode: Mode): InputSpec | undefined {
  const { columns, references, associations, names } = table;
  const filled =
    columns.some((column) => takesColumn(column, mode)) ||
    references.some((relation) => takesReference(relation, mode)) ||
    associations.some((association) => takesCollection(association, mode));
  if (!filled || !(mode === 'create' ? table.creatable : table.writable)) return undefined;
  const shape = entityShape(table);
  // A foreign key can also come from its relation or from the parent, so only the server can tell that it is missing.
  const required = (column: Column): boolean =>
    mode === 'create' &&
    needsValue(column) &&
    !table.relations.some(({ holdsKey, from }) => holdsKey && from.includes(column));
  const type = kit.input(names[`${mode}Input`], () => ({
    ...specsOf(
      shape.columns,
      (column) => takesColumn(column, mode) && { ...columnInput(kit, column), required: required(column) },
    ),
    ...specsOf(
      shape.references,
      (relation) => takesReference(relation, mode) && { type: referenceInput(kit, relation.target) },
    ),
    ...specsOf(
      shape.associations,
      (association) => takesCollection(association, mode) && { type: collectionInput(kit, association) },
    ),
  }));
  return { type };
}

function columnInput(kit: Kit, column: Column): InputSpec {
  return { type: kit.scalar(column), list: column.list, description: column.description };
}

function referenceInput(kit: Kit, target: Table): TypeRef {
  const fields = (): Specs<InputSpec> => ({
    connect: target.keys.length > 0 && { type: keyInput(kit, target) },
    create: dataInput(kit, target, 'create'),
    update: dataInput(kit, target, 'update'),
    disconnect: { type: 'Boolean' },
  });
  return kit.input(
    target.names.referenceInput,
    fields,
    'One of connect, create and disconnect. Then update changes the row that is linked.',
  );
}

export function edgeInput(kit: Kit, { kind, rows: { target: links } }: Association): InputSpec | undefined {
  if (kind !== 'join' || !hasEdgeInput(links)) return undefined;
  const fields = (): Specs<InputSpec> =>
    specsOf(edgeShape(links).columns, (column) => column.writable && columnInput(kit, column));
  return { type: kit.input(links.join!.names.input, fields) };
}

export function versionInput(kit: Kit, table: Table | undefined): InputSpec | undefined {
  return (
    table?.version && {
      type: kit.scalar(table.version),
      description: `Fails with CONFLICT unless ${table.version.fieldName} has this value.`,
    }
  );
}

export function memberInput(kit: Kit, { names, target }: Association): Specs<InputSpec> {
  return { [names.member]: { type: keyInput(kit, target), required: true } };
}

export function entryInput(kit: Kit, association: Association): TypeRef {
  return kit.input(association.names.entry, () => ({
    ...memberInput(kit, association),
    edge: edgeInput(kit, association),
  }));
}

function collectionInput(kit: Kit, association: Association): TypeRef {
  const { kind, target, names, operations, rows } = association;
  const fields = (): Specs<InputSpec> => {
    const can = (operation: (typeof operations)[number]): boolean => operations.includes(operation);
    const [create, data, edge] = [
      dataInput(kit, target, 'create'),
      dataInput(kit, target, 'update'),
      edgeInput(kit, association),
    ];
    const createEntry = (): TypeRef =>
      kit.input(names.nestedCreate, () => ({ [names.member]: { ...create!, required: true }, edge }));
    const updateEntry = (): TypeRef =>
      kit.input(names.nestedUpdate, () => ({
        ...memberInput(kit, association),
        data,
        edge: can('update') && edge,
        expectedVersion: versionInput(kit, target),
        expectedEdgeVersion: kind === 'join' && versionInput(kit, rows.target),
      }));
    return {
      remove: can('remove') && { type: keyInput(kit, target), list: true },
      removeWhere: can('remove') && { type: memberWhere(kit, association) },
      set: can('set') && { type: entryInput(kit, association), list: true },
      update: (data || can('update')) && { type: updateEntry(), list: true },
      add: can('add') && { type: entryInput(kit, association), list: true },
      create: can('add') && create && { type: kind === 'join' ? createEntry() : create.type, list: true },
    };
  };
  return kit.input(
    names.nestedInput,
    fields,
    'Takes effect in this order: remove, removeWhere, set, update, add, create.',
  );
}
