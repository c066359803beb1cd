import type { Args } from '../../arguments/args.js';
import type { DataParser } from '../../arguments/data-input.js';
import { WhereParser } from '../../arguments/filter-input.js';
import { argumentPath } from '../../arguments/input-path.js';
import { entityShape } from '../../arguments/shape.js';
import { ALL_ROWS } from '../../filter/filter.js';
import { badInput } from '../../model/errors.js';
import { mayStore } from '../../model/mappings/operations.js';
import { unlike } from '../../model/naming/names.js';
import type { Table } from '../../model/types.js';
import {
  type Bulk,
  deleteEntities,
  deleteEntity,
  restoreEntity,
  updateEntities,
  updateEntity,
} from '../../write/operations/entities.js';
import { createRoot } from '../../write/operations/nested.js';
import type { Data, RowRef } from '../../write/rows/input.js';
import { isDenied } from '../hidden-parts.js';
import { dataInput, incrementInput, versionInput } from '../inputs/data-types.js';
import { shapeWhere } from '../inputs/filter-types.js';
import { keyInput } from '../inputs/key-types.js';
import { variantTypes } from '../outputs/entity-types.js';
import type { InputSpec, TypeRegistry } from '../type-registry.js';
import { type MutationSpec, ORPHANS_DELETED, rowField } from './mutation-field.js';

export function entityMutations(registry: TypeRegistry, table: Table): MutationSpec[] {
  if (!table.writable) return [];
  const { type, argument, mutations } = table.names;
  const required = (spec: InputSpec | undefined): InputSpec | undefined => spec && { ...spec, required: true };
  const key = table.keys.length > 0 && { [argument]: { type: keyInput(registry, table), required: true } };
  const expectedVersion = versionInput(registry, table);
  const increment = incrementInput(registry, entityShape(table));
  const incrementName = unlike('increment', argument);
  const [update, bulkData] = (['update', 'bulk'] as const).map((mode) => {
    const data = dataInput(registry, table, mode);
    return data && { data: { ...data, required: !increment }, [incrementName]: increment };
  });
  const keyIn = (args: Args, parse: DataParser): RowRef => parse.key(table, args[argument], argumentPath(argument));
  const dataIn = (args: Args, parse: DataParser): Data => parse.data(table, args.data, argumentPath('data'));
  const changes = (args: Args, parse: DataParser): Data => {
    if (!args.data && !args[incrementName]) throw badInput(`Give data or ${incrementName}.`);
    const data = dataIn(args, parse);
    parse.increments(entityShape(table), args[incrementName], argumentPath(incrementName), data.values);
    return data;
  };
  const where = { type: shapeWhere(registry, entityShape(table)) };
  const all = { type: 'Boolean', description: 'Allows `where` to be empty or left out, so that every row matches.' };
  const bulk = (args: Args): Bulk => ({
    table,
    all: args.all === true,
    where:
      new WhereParser(registry.settings.limits, args.all !== true).rows(entityShape(table), args.where) ?? ALL_ROWS,
  });

  // `hideDenied` takes the row out of the payload, which must keep some field.
  const created = isDenied(registry.settings, table, 'read') && { type: 'Boolean', resolve: () => true };

  const specs: (Omit<MutationSpec, 'table'> | false | undefined)[] = [
    table.creatable && {
      names: mutations.create,
      subject: { argument },
      description: `Creates one ${type}, with its nested changes.`,
      args: { data: required(dataInput(registry, table, 'create')) },
      payload: () => ({ [argument]: rowField(registry, table), created }),
      prepare(args, parse) {
        const data = dataIn(args, parse);
        return async (writer) => ({ row: await createRoot(writer, table, data) });
      },
    },
    ...table.variants.map(
      (variant): Omit<MutationSpec, 'table'> | false =>
        table.creatable &&
        mayStore({ column: table.discriminator!, value: variant.value }) && {
          names: variant.create,
          description: `Creates one ${variant.type}.`,
          args: { data: required(dataInput(registry, table, 'create', { variant })) },
          payload: () => ({
            [argument]: {
              ...rowField(registry, table),
              type: variantTypes(registry, table)[table.variants.indexOf(variant)]!,
            },
            created,
          }),
          prepare(args, parse) {
            const data = dataIn(args, parse);
            data.values[table.discriminator!.name] = variant.value;
            return async (writer) => ({ row: await createRoot(writer, table, data) });
          },
        },
    ),
    key &&
      table.softDelete && {
        names: mutations.restore,
        description: `Brings back a deleted ${type}, with its links.`,
        args: key,
        payload: () => ({ [argument]: rowField(registry, table), restored: { type: 'Boolean' } }),
        prepare(args, parse) {
          const ref = keyIn(args, parse);
          return (writer) => restoreEntity(writer, ref);
        },
      },
    key &&
      update && {
        names: mutations.update,
        subject: { argument },
        description: `Changes the given fields of one ${type}.`,
        args: { ...key, ...update, expectedVersion },
        payload: () => ({ [argument]: rowField(registry, table), orphansDeleted: ORPHANS_DELETED }),
        prepare(args, parse) {
          const [ref, data] = [keyIn(args, parse), changes(args, parse)];
          return async (writer) => ({ row: await updateEntity(writer, ref, data, args.expectedVersion) });
        },
      },
    key && {
      names: mutations.delete,
      description: `Deletes one ${type}, following cascades.`,
      args: { ...key, expectedVersion },
      payload: () => ({ deleted: { type: 'Boolean' }, orphansDeleted: ORPHANS_DELETED }),
      prepare(args, parse) {
        const ref = keyIn(args, parse);
        return async (writer) => {
          await deleteEntity(writer, ref, args.expectedVersion);
          return { deleted: true };
        };
      },
    },
    bulkData && {
      names: mutations.updateMany,
      description: `Gives every matching ${type} the same values.`,
      args: { where, ...bulkData, all },
      payload: () => ({ count: { type: 'Int' }, orphansDeleted: ORPHANS_DELETED }),
      prepare(args, parse) {
        const [rows, { values }] = [bulk(args), changes(args, parse)];
        return async (writer) => ({ count: await updateEntities(writer, rows, values) });
      },
    },
    {
      names: mutations.deleteMany,
      description: `Deletes every matching ${type}, following cascades.`,
      args: { where, all },
      payload: () => ({ count: { type: 'Int' }, orphansDeleted: ORPHANS_DELETED }),
      prepare(args) {
        const rows = bulk(args);
        return async (writer) => ({ count: await deleteEntities(writer, rows) });
      },
    },
  ];
  return specs.filter((spec) => !!spec).map((spec) => ({ ...spec, table }));
}
