import { parseKey } from '../arguments/key-input.js';
import { columnsFor, planner } from '../arguments/selection.js';
import { withValues } from '../filter/related-rows.js';
import type { Table } from '../model/types.js';
import { parseNodeId } from '../read/node-id.js';
import { findVisible } from '../read/rows.js';
import { keyFields } from './inputs/key-types.js';
import { INCLUDE_DELETED } from './inputs/page-types.js';
import { connectionField } from './outputs/connections.js';
import { entityType, typeNameOf } from './outputs/entity-types.js';
import type { FieldSpec, Specs, TypeRegistry } from './type-registry.js';

export function entityQueries(registry: TypeRegistry, table: Table): Specs<FieldSpec<unknown>> {
  const { one, many } = table.names;
  const planOf = planner((selection) => columnsFor(table, selection.namesOn(table)));
  return {
    [one]: table.keys.length > 0 && {
      type: entityType(registry, table),
      nullable: true,
      description: table.description,
      args: { ...keyFields(registry, table), ...(table.softDelete && { includeDeleted: INCLUDE_DELETED }) },
      async resolve(_, args, context, info) {
        const { columns, values } = parseKey(table, args, one);
        const state = registry.stateOf(context, info);
        const row = await findVisible(
          state.readerAt(info),
          table,
          withValues(columns, values),
          planOf(info),
          args.includeDeleted === true,
        );
        if (!row) state.access.report({ table, action: 'read' });
        return row;
      },
    },
    [many]: connectionField(registry, table) as FieldSpec<unknown>,
  };
}

export function nodeQuery(registry: TypeRegistry): FieldSpec<unknown> {
  const planOf = planner((selection) => selection);
  return {
    type: registry.builder.nodeInterfaceRef(),
    nullable: true,
    args: { nodeId: { type: 'ID', required: true } },
    async resolve(_, { nodeId }, context, info) {
      const { table, values } = parseNodeId(registry.settings.model, nodeId as string);
      const state = registry.stateOf(context, info);
      const row = await findVisible(
        state.readerAt(info),
        table,
        withValues(table.nodeKey, values),
        columnsFor(table, planOf(info).namesOn(table)),
      );
      if (!row) state.access.report({ table, action: 'read' });
      return row && Object.assign(row, { __typename: typeNameOf(table, row) });
    },
  };
}
