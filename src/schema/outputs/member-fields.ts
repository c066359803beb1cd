import { mayHideRows } from '../../access/rules.js';
import { columnsFor, planner } from '../../arguments/selection.js';
import { groupShape, type Shape, specsOf } from '../../arguments/shape.js';
import { ApiError } from '../../model/errors.js';
import { HISTORY_KEY } from '../../model/mappings/history.js';
import type { Association, Column, Group, Relation, Row, Table } from '../../model/types.js';
import { asShown, toShown } from '../../read/mappings.js';
import { referenceLoader } from '../../read/rows.js';
import { StrayValue } from '../../sql/stray-value.js';
import { historyKey } from '../../write/journal/history.js';
import { JSON_NULL } from '../scalars.js';
import type { FieldSpec, Specs, TypeRegistry } from '../type-registry.js';
import { computedField } from './computed-fields.js';
import { associationField, type Connection, connectionField } from './connections.js';
import { elementsField } from './element-types.js';
import { entityType, typeNameOf, variantTypes } from './entity-types.js';
import { maskedImage, noteShownColumns, withMaskedValues } from './masked-fields.js';

/** The fields for a row's columns and relations. `rowOf` finds the row, if the parent is not the row itself. */
export function shapeFields<Parent = Row>(
  registry: TypeRegistry,
  shape: Shape,
  rowOf?: (parent: Parent) => Row,
): Specs<FieldSpec<Parent>> {
  const fields: Specs<FieldSpec<Row>> = {
    ...specsOf(shape.columns, (column, name) => column.readable && columnField(registry, column, name, !rowOf)),
    ...specsOf(shape.groups, (group) => (group.alternatives.length > 0 ? anyField : embeddedField)(registry, group)),
    ...specsOf(shape.references, (relation) => referenceField(registry, relation)),
    ...specsOf(shape.associations, (association) =>
      (association.elements ? elementsField : associationField)(registry, association),
    ),
    ...specsOf(shape.walks, (walk) => connectionField(registry, walk.target, walk)),
    ...(shape.history?.target.entity && { [shape.history.names.field]: historyField(registry, shape.history) }),
  };
  if (!rowOf) return fields as Specs<FieldSpec<Parent>>;
  const adapt = ({ resolve, ...spec }: FieldSpec<Row>): FieldSpec<Parent> => ({
    ...(spec as FieldSpec<Parent>),
    resolve: (parent, args, context, info) => resolve!(rowOf(parent), args, context, info),
  });
  return Object.fromEntries(Object.entries(fields).map(([name, spec]) => [name, spec && adapt(spec)]));
}

export function columnField(registry: TypeRegistry, column: Column, fieldName: string, onRow: boolean): FieldSpec<Row> {
  if (column.computed) return computedField(registry, column);
  if (column.masked) {
    const spec = columnField(registry, column.masked, fieldName, false);
    return { ...spec, resolve: withMaskedValues(registry, [column], spec.resolve!) };
  }
  const { name, list, nullable, description } = asShown(column);
  const spec = { type: registry.scalar(column), list, nullable, description };
  if (column.mapping) return { ...spec, resolve: (row) => toShown(column, row[name]) };
  if (column.table.holdsMaskedValues && (name === 'before' || name === 'after')) {
    return { ...spec, resolve: maskedImage(registry, column) };
  }
  if (column.kind === 'Json' && list) {
    return { ...spec, resolve: (row) => itemsOf(row[name])?.map((item) => item ?? JSON_NULL) };
  }
  if (list) return { ...spec, resolve: (row) => withoutNulls(column, itemsOf(row[name])) };
  if (column.kind === 'Json' && !nullable) return { ...spec, resolve: (row) => row[name] ?? JSON_NULL };
  // With no resolver the compiled query reads the property directly.
  return onRow && fieldName === name ? spec : { ...spec, resolve: (row) => row[name] };
}

function itemsOf(list: unknown): unknown[] | null {
  const items = list as unknown[] | null;
  if (items?.[0] instanceof StrayValue) throw items[0];
  return items;
}

function withoutNulls(column: Column, items: unknown[] | null): unknown[] | null {
  if (!items?.includes(null)) return items;
  throw new ApiError(
    'INTERNAL_SERVER_ERROR',
    `The column ${column.table.name}.${(column.maskOf ?? column).name} holds a list with a NULL in it. Correct the row with array_remove.`,
  );
}

/** Whether a row that exists may still be out of the client's sight. */
function mayBeUnseen(registry: TypeRegistry, table: Table): boolean {
  const tables = new Set([table]);
  for (const { join } of tables) for (const end of join?.ends ?? []) tables.add(end.target);
  return [...tables].some(
    ({ name, softDelete, underPolicies }) =>
      !!softDelete || underPolicies || mayHideRows(registry.settings.rules, name),
  );
}

function referenceField(registry: TypeRegistry, relation: Relation): FieldSpec<Row> {
  const { target } = relation;
  const planOf = planner((selection) => columnsFor(target, selection.namesOn(target)));
  return {
    type: entityType(registry, target),
    nullable:
      relation.optional ||
      !relation.enforced ||
      relation.from.some(({ masked }) => masked) ||
      mayBeUnseen(registry, target),
    description: relation.description,
    resolve: withMaskedValues(registry, relation.from, (row, _, context, info) => {
      const state = registry.stateOf(context, info);
      const columns = planOf(info);
      return state.once(columns, () => referenceLoader(state.readerAt(info), relation, columns))(row);
    }),
  };
}

function embeddedField(registry: TypeRegistry, group: Group): FieldSpec<Row> | false {
  return (
    group.columns.some(({ readable }) => readable) && {
      type: registry.object(group.names.type, () => shapeFields(registry, groupShape(group))),
      resolve: (row) => row,
    }
  );
}

/** Each alternative has its own loader, so there is one statement for each model that occurs. */
function anyField(registry: TypeRegistry, { names, alternatives }: Group): FieldSpec<Row> {
  const resolvers = alternatives.map((relation) => referenceField(registry, relation).resolve!);
  const [id, type] = [alternatives[0]!.from[0]!, alternatives[0]!.tag!.column];
  return {
    type: registry.union(
      names.type,
      alternatives.flatMap(({ target }) => variantTypes(registry, target)),
    ),
    nullable: true,
    async resolve(row, ...rest) {
      if (row[id.name] === null || row[type.name] === null) return null;
      const which = alternatives.findIndex(({ tag }) => tag!.value === row[type.name]);
      if (which === -1) {
        throw new ApiError(
          'INTERNAL_SERVER_ERROR',
          `The column ${type.table.name}.${type.name} holds a value that @gql.any does not list.`,
        );
      }
      const found = (await resolvers[which]!(row, ...rest)) as Row | null;
      return found && Object.assign(found, { __typename: typeNameOf(alternatives[which]!.target, found) });
    },
  };
}

function historyField(registry: TypeRegistry, history: Association): FieldSpec<Row> {
  const { resolve, ...spec } = connectionField(registry, history.target, history);
  return {
    ...spec,
    async resolve(row, args, context, info) {
      const { owner } = history;
      const entries = (await resolve!({ [HISTORY_KEY]: historyKey(owner, row) }, args, context, info)) as Connection;
      await noteShownColumns(registry.stateOf(context, info), owner, row, entries, info);
      return entries;
    },
  };
}
