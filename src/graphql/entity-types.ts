import { mayHideRows } from '../access/rules.js';
import type { Column, Relation, Row, Table } from '../model/types.js';
import { nodeIdOf } from '../read/node-id.js';
import { referenceLoader } from '../read/rows.js';
import { associationField } from './connections.js';
import type { FieldSpec, Kit, Specs, TypeRef } from './kit.js';
import { JSON_NULL } from './scalars.js';
import { columnsFor, planner } from './selection.js';
import { entityShape, specsOf, type Shape } from './shape.js';

export function entityType(kit: Kit, table: Table): TypeRef {
  const isNode = table.entity && table.nodeKey.length > 0;
  const fields = (): Specs<FieldSpec<Row>> => ({
    nodeId: isNode && { type: 'ID', resolve: (row) => nodeIdOf(table, row) },
    ...shapeFields(kit, entityShape(table)),
  });
  return kit.prismaObject(table, fields, isNode ? [kit.builder.nodeInterfaceRef()] : []);
}

/** The fields for a row's columns and relations. `rowOf` finds the row, if the parent is not the row itself. */
export function shapeFields<Parent = Row>(
  kit: Kit,
  shape: Shape,
  rowOf?: (parent: Parent) => Row,
): Specs<FieldSpec<Parent>> {
  const fields: Specs<FieldSpec<Row>> = {
    ...specsOf(shape.columns, (column, name) => column.readable && columnField(kit, column, name, !rowOf)),
    ...specsOf(shape.references, (relation) => referenceField(kit, relation)),
    ...specsOf(shape.associations, (association) => associationField(kit, association)),
  };
  if (!rowOf) return fields as Specs<FieldSpec<Parent>>;
  const adapt = ({ resolve, ...spec }: FieldSpec<Row>): FieldSpec<Parent> => ({
    ...(spec as FieldSpec<Parent>),
    resolve: (parent, args, context, info) => resolve!(rowOf(parent), args, context, info),
  });
  return Object.fromEntries(Object.entries(fields).map(([name, spec]) => [name, spec && adapt(spec)]));
}

function columnField(kit: Kit, column: Column, fieldName: string, onRow: boolean): FieldSpec<Row> {
  const { name, list, nullable, description } = column;
  const spec = { type: kit.scalar(column), list, nullable, description };
  if (column.kind === 'Json' && list)
    return { ...spec, resolve: (row) => (row[name] as unknown[]).map((item) => item ?? JSON_NULL) };
  if (column.kind === 'Json' && !nullable) return { ...spec, resolve: (row) => row[name] ?? JSON_NULL };
  // With no resolver the compiled query reads the property directly.
  return onRow && fieldName === name ? spec : { ...spec, resolve: (row) => row[name] };
}

/** Whether a row that exists may still be out of the client's sight. */
function mayBeUnseen(kit: Kit, table: Table): boolean {
  const tables = new Set([table]);
  for (const { join } of tables) for (const end of join?.ends ?? []) tables.add(end.target);
  return [...tables].some(({ name }) => mayHideRows(kit.design.rules, name));
}

function referenceField(kit: Kit, relation: Relation): FieldSpec<Row> {
  const { target } = relation;
  const planOf = planner((selection) => columnsFor(target, selection.names));
  return {
    type: entityType(kit, target),
    nullable: relation.optional || !relation.enforced || mayBeUnseen(kit, target),
    description: relation.description,
    resolve(row, _, context, info) {
      const state = kit.stateOf(context, info);
      const columns = planOf(info);
      return state.once(columns, () => referenceLoader(state, relation, columns))(row);
    },
  };
}
