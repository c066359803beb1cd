import { coerceInputValue, type GraphQLInputType, type GraphQLResolveInfo, GraphQLScalarType } from 'graphql';
import type { Args } from '../../arguments/args.js';
import { checkLength } from '../../arguments/filter-input.js';
import { describeKeys, parseKey } from '../../arguments/key-input.js';
import { columnsFor, planner } from '../../arguments/selection.js';
import { badInput } from '../../model/errors.js';
import type { Column, Row, Table } from '../../model/types.js';
import { asShown } from '../../read/mappings.js';
import { columnsLoader } from '../../read/rows.js';
import type { RequestState } from '../../request/request.js';
import { wholeSchema } from '../generated.js';
import { entityType, typeNameOf, variantTypes } from '../outputs/entity-types.js';
import { settled } from '../settled-lists.js';
import { type FieldSpec, scalarName, type Specs, type TypeRegistry } from '../type-registry.js';
import { entityKeys, typeNamesOf } from './entity-keys.js';
import { subgraphSdlFor } from './subgraph-sdl.js';

/** A row as a gateway names it. `key` is one of its table's, and `values` has those columns by Prisma name. */
interface Reference {
  table: Table;
  typeName: string;
  key: readonly Column[];
  values: Row;
}

/** `_service` and `_entities`, which Apollo Federation asks of a subgraph. */
export function subgraphFields(registry: TypeRegistry): Specs<FieldSpec<unknown>> {
  const tables = registry.settings.model.tables.filter((table) => entityKeys(table).length > 0);
  return {
    _service: {
      type: registry.object<{ sdl: string }>('_Service', () => ({ sdl: { type: 'String' } })),
      resolve: () => ({ sdl: subgraphSdlFor(registry) }),
    },
    _entities: tables.length > 0 && entitiesField(registry, tables),
  };
}

function entitiesField(registry: TypeRegistry, tables: readonly Table[]): FieldSpec<unknown> {
  const byTypeName = new Map(tables.flatMap((table) => typeNamesOf(table).map((name) => [name, table])));
  const planOf = planner((selection) => selection);
  for (const table of tables) entityType(registry, table);
  const types = tables.flatMap((table) => variantTypes(registry, table));
  return {
    type: registry.union('_Entity', types),
    list: true,
    nullableItems: true,
    args: {
      representations: {
        type: registry.builder.addScalarType('_Any' as never, new GraphQLScalarType({ name: '_Any' })),
        list: true,
        required: true,
      },
    },
    resolve(_, { representations }, context, info) {
      const state = registry.stateOf(context, info);
      const all = representations as Args[];
      checkLength(state.runtime.limits, all, 'representations');
      state.budget.spendRows(all.length);
      const load = referenceLoader(state, info, (table) => columnsFor(table, planOf(info).namesOn(table)));
      // A bad reference fails its own place in the list, and no other.
      return settled(
        all.map(async (given, i) => load(parseReference(byTypeName, given, `representations[${i}]`, info))),
      );
    },
  };
}

function parseReference(
  byTypeName: ReadonlyMap<string, Table>,
  given: Args,
  path: string,
  { schema }: GraphQLResolveInfo,
): Reference {
  const typeName = given.__typename;
  const table = typeof typeName === 'string' && schema.getType(typeName) && byTypeName.get(typeName);
  if (!table) throw badInput(`${path}.__typename must name an entity of this subgraph.`);
  // A gateway may send the fields of several keys.
  const key = entityKeys(table).find((columns) =>
    columns.every(({ fieldName }) => Object.hasOwn(given, fieldName) && given[fieldName] !== null),
  );
  if (!key) throw badInput(`${path} needs a complete key of ${table.names.type}: ${describeKeys(table)}.`);
  const fields = key.map((column) => {
    const type = wholeSchema(schema).getType(scalarName(asShown(column))) as GraphQLInputType;
    const coerce = (value: unknown): unknown =>
      coerceInputValue(value, type, (_, __, { message }) => {
        throw badInput(`${path}.${column.fieldName}: ${message}`);
      });
    const value = given[column.fieldName];
    return [column.fieldName, asShown(column).list ? [value].flat().map(coerce) : coerce(value)] as const;
  });
  const { columns, values } = parseKey(table, Object.fromEntries(fields), path);
  return { table, typeName, key: columns, values: Object.fromEntries(columns.map(({ name }, i) => [name, values[i]])) };
}

/** Sends one statement for each key that the references use. A row that the caller may not read is null. */
function referenceLoader(
  state: RequestState,
  info: GraphQLResolveInfo,
  columnsOf: (table: Table) => Column[],
): (reference: Reference) => Promise<Row | null> {
  const loaders = new Map<readonly Column[], ReturnType<typeof columnsLoader>>();
  return async ({ table, typeName, key, values }) => {
    const load = loaders.get(key) ?? columnsLoader(state.readerAt(info), key, columnsOf(table), state.guard(table));
    loaders.set(key, load);
    const row = await load(values);
    if (!row) state.access.report({ table, action: 'read' });
    const __typename = row && typeNameOf(table, row);
    return row && [__typename, table.names.type].includes(typeName) ? Object.assign(row, { __typename }) : null;
  };
}
