import { argumentPath } from '../../arguments/input-path.js';
import { columnsFor, planner } from '../../arguments/selection.js';
import { entityShape } from '../../arguments/shape.js';
import { type MutationNames, unlike } from '../../model/naming/names.js';
import type { Table } from '../../model/types.js';
import { columnsLoader } from '../../read/rows.js';
import { upsertEntity } from '../../write/operations/entities.js';
import { createRows } from '../../write/operations/nested.js';
import { hasNestedChanges } from '../../write/rows/input.js';
import { dataInput, incrementInput } from '../inputs/data-types.js';
import { keyInput } from '../inputs/key-types.js';
import { entityType } from '../outputs/entity-types.js';
import type { FieldSpec, TypeRegistry } from '../type-registry.js';
import { type MutationSpec, ORPHANS_DELETED, type Outcome, rowField } from './mutation-field.js';

/** `createFoos` and `upsertFoo`. */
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
  const upsert: MutationSpec = {
    names: later(mutations.upsert),
    description: `Updates the ${type} with this key, or creates it.`,
    args: {
      [argument]: { type: keyInput(registry, table), required: true },
      [onCreate]: dataInput(registry, table, 'create', { keyed: true }),
      [onUpdate]: dataInput(registry, table, 'update'),
      [increment]: incrementInput(registry, entityShape(table)),
    },
    payload: () => ({
      [argument]: rowField(registry, table),
      created: { type: 'Boolean' },
      orphansDeleted: ORPHANS_DELETED,
    }),
    table,
    prepare(args, parse) {
      const ref = parse.keyOrCreate(
        table,
        args[argument],
        argumentPath(argument),
        args[onCreate] ?? {},
        argumentPath(onCreate),
      );
      const data = parse.data(table, args[onUpdate], argumentPath(onUpdate));
      parse.increments(entityShape(table), args[increment], argumentPath(increment), data.values);
      const changes = Object.keys(data.values).length > 0 || hasNestedChanges(data) ? data : undefined;
      return (writer) => upsertEntity(writer, ref, changes);
    },
  };
  return [createMany, upsert];
}

function rowsField(registry: TypeRegistry, table: Table): FieldSpec<Outcome> {
  const planOf = planner((selection) => columnsFor(table, selection.namesOn(table)));
  return {
    type: entityType(registry, table),
    list: true,
    description: 'Those that the caller can see.',
    async resolve({ rows = [] }, _, context, info) {
      const state = registry.stateOf(context, info);
      state.budget.spendRows(rows.length);
      const load = columnsLoader(state.readerAt(info), table.identity, planOf(info), state.guard(table));
      return (await Promise.all(rows.map(load))).filter((row) => row);
    },
  };
}
