import type { GraphQLResolveInfo } from 'graphql';
import { historyKeyOf } from '../../model/mappings/history.js';
import type { Column, Row, Table } from '../../model/types.js';
import { columnsLoader } from '../../read/rows.js';
import type { RequestState } from '../../request/request.js';
import type { FieldSpec, TypeRegistry } from '../type-registry.js';
import type { Connection } from './connections.js';

// Fields that show columns with a read rule.

/** Set on a history entry that was reached through its row: the masked columns which the client can read in that row. */
const SHOWN = Symbol('shown');

type Resolver = NonNullable<FieldSpec<Row>['resolve']>;

/** A row that a user's resolver gave has only the stored values, so its masked ones are read by its key. */
export function withMaskedValues(registry: TypeRegistry, needed: readonly Column[], resolve: Resolver): Resolver {
  const columns = needed.flatMap(({ masked }) => masked ?? []);
  if (columns.length === 0) return resolve;
  const hidden = Object.fromEntries(columns.map(({ name }) => [name, null]));
  const { identity } = columns[0]!.table;
  return (row, args, context, info) => {
    if (columns.every(({ name }) => row[name] !== undefined)) return resolve(row, args, context, info);
    const state = registry.stateOf(context, info);
    const hasKey = identity.length > 0 && identity.every(({ name }) => row[name] !== undefined);
    const found = hasKey
      ? state.once(columns, () => columnsLoader(state.readerAt(info), identity, columns))(row)
      : undefined;
    return Promise.resolve(found).then((values) => resolve({ ...row, ...(values ?? hidden) }, args, context, info));
  };
}

/** Notes on each entry of a row's history which masked columns the client can read in that row. */
export async function noteShownColumns(
  state: RequestState,
  table: Table,
  row: Row,
  entries: Connection,
  info: GraphQLResolveInfo,
): Promise<void> {
  const masked = table.columns.filter((column) => column.masked);
  const found = await Promise.all(
    masked.map((column) =>
      state.once(column, () =>
        columnsLoader(state.readerAt(info), historyKeyOf(table), [], state.access.showing([column])),
      )(row),
    ),
  );
  for (const { node } of entries.edges) Object.assign(node, { [SHOWN]: masked.filter((_, i) => found[i]) });
}

/** Resolves `before` or `after` of a history entry, with null for each column that the client may not read. */
export function maskedImage(registry: TypeRegistry, { name }: Column): Resolver {
  return (entry: Row & { [SHOWN]?: Column[] }, _, context, info) => {
    const { access } = registry.stateOf(context, info);
    const table = registry.settings.model.tables.find((candidate) => candidate.name === entry.model);
    if (!entry[name] || entry.model === undefined) return null;
    const hidden = table?.columns.filter((column) => access.showing([column]) && !entry[SHOWN]?.includes(column));
    return { ...(entry[name] as Row), ...Object.fromEntries(hidden?.map((column) => [column.name, null]) ?? []) };
  };
}
