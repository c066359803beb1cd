import type { Args } from '../../arguments/args.js';
import type { DataParser } from '../../arguments/data-input.js';
import { argumentPath, InputPath } from '../../arguments/input-path.js';
import { columnsFor, planner } from '../../arguments/selection.js';
import { entityShape } from '../../arguments/shape.js';
import { type MutationNames, unlike } from '../../model/naming/names.js';
import type { Table } from '../../model/types.js';
import { columnsLoader } from '../../read/rows.js';
import { createRows } from '../../write/operations/nested.js';
import { type Upsert, upsertRows } from '../../write/operations/upsert.js';
import { hasNestedChanges } from '../../write/rows/input.js';
import { dataInput, incrementInput } from '../inputs/data-types.js';
import { keyInput } from '../inputs/key-types.js';
import { entityType } from '../outputs/entity-types.js';
import type { FieldSpec, InputSpec, Specs, TypeRegistry } from '../type-registry.js';
import { type MutationSpec, ORPHANS_DELETED, type Outcome, rowField } from './mutation-field.js';

/** `createFoos`, `upsertFoo` and `upsertFoos`. */
export function creatingMutations(registry: TypeRegistry, table: Table): MutationSpec[] {
  const create = table.writable ? dataInput(registry, table, 'create') : undefined;
  if (!create) return [];
  const { type, argument, mutations } = table.names;
  const later = ({ field, payload }: MutationNames): MutationNames => ({
    field: registry.later(field),
    payload: registry.later(payload),
  });
  const [onCreate, onUpdate, increment] = ['create', 'update', 'increment'].map((name) => unlike(name, argument)) as [
    string,
    string,
    string,
  ];

  const createMany: MutationSpec = {
    names: later(mutations.createMany),
    description: `Creates each ${type}, in the order given.`,
    args: { data: { ...create, list: true, required: true } },
    payload: () => ({ count: { type: 'Int' }, [unlike(table.names.many, 'count')]: rowsField(registry, table) }),
    table,
    prepare(args, parse) {
      const all = parse.rows(table, args.data, argumentPath('data'));
      return async (writer) => {
        const rows = await createRows(writer, table, all);
        return { count: rows.length, rows };
      };
    },
  };
  if (table.keys.length === 0) return [createMany];
  const entryFields = (): Specs<InputSpec> => ({
    [argument]: { type: keyInput(registry, table), required: true },
    [onCreate]: dataInput(registry, table, 'create', { keyed: true }),
    [onUpdate]: dataInput(registry, table, 'update'),
    [increment]: incrementInput(registry, entityShape(table)),
  });
  const parseEntry = (entry: Args, parse: DataParser, path: InputPath): Upsert => {
    const ref = parse.keyOrCreate(table, entry[argument], path.to(argument), entry[onCreate] ?? {}, path.to(onCreate));
    const data = parse.data(table, entry[onUpdate], path.to(onUpdate));
    parse.increments(entityShape(table), entry[increment], path.to(increment), data.values);
    return { ref, update: Object.keys(data.values).length > 0 || hasNestedChanges(data) ? data : undefined };
  };
  const upsert: MutationSpec = {
    names: later(mutations.upsert),
    description: `Updates the ${type} with this key, or creates it.`,
    args: entryFields(),
    payload: () => ({
      [argument]: rowField(registry, table),
      created: { type: 'Boolean' },
      orphansDeleted: ORPHANS_DELETED,
    }),
    table,
    prepare(args, parse) {
      const entry = parseEntry(args, parse, InputPath.ROOT);
      return async (writer) => {
        const { rows, created } = await upsertRows(writer, table, [entry]);
        return { row: rows[0], created: created > 0 };
      };
    },
  };
  const upsertMany: MutationSpec = {
    names: later(mutations.upsertMany),
    description: `Creates each ${type} whose key is new, and then updates the others.`,
    args: {
      entries: {
        type: registry.input(registry.later(table.names.upsertEntry), entryFields),
        list: true,
        required: true,
      },
    },
    payload: () => ({
      created: { type: 'Int' },
      updated: { type: 'Int', description: 'How many rows that existed were given an update or an increment.' },
      [unlike(table.names.many, 'created', 'updated', 'orphansDeleted')]: rowsField(registry, table),
      orphansDeleted: ORPHANS_DELETED,
    }),
    table,
    prepare(args, parse) {
      const entries = parse.list(args.entries, argumentPath('entries'), (entry, path) =>
        parseEntry(entry, parse, path),
      );
      return (writer) => upsertRows(writer, table, entries ?? []);
    },
  };
  return [createMany, upsert, upsertMany];
}

function rowsField(registry: TypeRegistry, table: Table): FieldSpec<Outcome> {
  const planOf = planner((selection) => columnsFor(table, selection.namesOn(table)));
  return {
    type: entityType(registry, table),
    list: true,
    description: 'The written rows that the caller can see.',
    async resolve({ rows = [] }, _, context, info) {
      const state = registry.stateOf(context, info);
      state.budget.spendRows(rows.length);
      const load = columnsLoader(state.readerAt(info), table.identity, planOf(info), state.guard(table));
      return (await Promise.all(rows.map(load))).filter((row) => row);
    },
  };
}
