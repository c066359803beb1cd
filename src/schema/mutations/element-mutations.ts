import type { Args } from '../../arguments/args.js';
import type { DataParser } from '../../arguments/data-input.js';
import { argumentPath, InputPath } from '../../arguments/input-path.js';
import { badInput } from '../../model/errors.js';
import type { AssociationNames } from '../../model/naming/names.js';
import type { Association, Operation, Row, Table } from '../../model/types.js';
import { asShown, maskOf } from '../../read/mappings.js';
import { ElementRows } from '../../write/operations/elements.js';
import { changeFlags } from '../../write/operations/flags.js';
import { lockRef } from '../../write/rows/locks.js';
import type { Writer } from '../../write/rows/writer.js';
import { columnInput } from '../inputs/data-types.js';
import { keyInput } from '../inputs/key-types.js';
import { elementInput } from '../outputs/element-types.js';
import type { FieldSpec, InputSpec, Specs, TypeRegistry } from '../type-registry.js';
import { type MutationSpec, type Outcome, rowField } from './mutation-field.js';

interface Change {
  args: Specs<InputSpec>;
  prepare(args: Args, parse: DataParser): (writer: Writer, owner: Row) => Promise<object | void>;
}

const FLAG: FieldSpec<Outcome> = { type: 'Boolean' };
const COUNT: FieldSpec<Outcome> = { type: 'Int' };
const OPERATIONS: Partial<Record<Operation, [description: string, payload: Specs<FieldSpec<Outcome>>]>> = {
  add: ['Adds one element to', { created: FLAG }],
  remove: ['Removes one element from', { removed: FLAG }],
  update: ['Replaces the element at an index of', {}],
  set: ['Writes only what differs to replace all the elements of', { added: COUNT, updated: COUNT, removed: COUNT }],
};

/** The mutations of a `@gql.values` table or a `@gql.flags` column, which look the same to clients. */
function specsFor(
  registry: TypeRegistry,
  owner: Table,
  names: AssociationNames,
  changes: Partial<Record<Operation, Change>>,
): MutationSpec[] {
  return (Object.keys(names.mutations) as Operation[]).map((operation) => {
    const [description, payload] = OPERATIONS[operation]!;
    const change = changes[operation]!;
    return {
      names: names.mutations[operation]!,
      description: `${description} ${owner.names.type}.${names.field}.`,
      args: { [names.owner]: { type: keyInput(registry, owner), required: true }, ...change.args },
      payload: () => ({ [names.owner]: rowField(registry, owner), ...payload }),
      table: owner,
      prepare(args, parse) {
        const ref = parse.key(owner, args[names.owner], argumentPath(names.owner));
        const run = change.prepare(args, parse);
        return async (writer) => {
          const row = await lockRef(writer, ref, 'update');
          return { ...(await run(writer, row)), row };
        };
      },
    };
  });
}

export function elementMutations(registry: TypeRegistry, association: Association): MutationSpec[] {
  const { owner, names, position, elements } = association;
  if (association.operations.length === 0) return [];
  const { fields, form } = elements!;
  const isMap = form === 'entry';
  const element = elementInput(registry, association);
  const [key, value] = fields.map(([, column]) => ({
    ...columnInput(registry, column),
    required: !column.nullable,
  }));
  const one = isMap ? { key: { ...key!, required: true }, value } : { [names.member]: { ...element, required: true } };
  const index = position && { type: 'Int', description: 'From 0.' };
  const rowsOf = (writer: Writer, row: Row): ElementRows => new ElementRows(writer, association, row);
  const given = (args: Args, parse: DataParser): Row =>
    isMap
      ? parse.element(association, args, InputPath.ROOT)
      : parse.element(association, args[names.member], argumentPath(names.member));
  const indexIn = (args: Args, parse: DataParser): number | undefined =>
    parse.place(association, { index: args.index }).index;

  return specsFor(registry, owner, names, {
    add: {
      args: { ...one, index },
      prepare(args, parse) {
        const [values, at] = [given(args, parse), indexIn(args, parse)];
        return async (writer, row) => ({ created: await rowsOf(writer, row).add(values, at) });
      },
    },
    remove: {
      args: isMap ? { key: one.key } : { [names.member]: { ...element, required: !position }, index },
      prepare(args, parse) {
        const at = indexIn(args, parse);
        if (position && (at === undefined) === ((args[names.member] ?? null) === null)) {
          throw badInput(`Give either ${names.member} or index.`);
        }
        const wanted = at ?? given(args, parse);
        return async (writer, row) => {
          const rows = rowsOf(writer, row);
          return { removed: (await (typeof wanted === 'number' ? rows.removeAt(wanted) : rows.remove(wanted))) > 0 };
        };
      },
    },
    update: {
      args: { index: index && { ...index, required: true }, ...one },
      prepare(args, parse) {
        const [at, values] = [indexIn(args, parse)!, given(args, parse)];
        return (writer, row) => rowsOf(writer, row).replaceAt(at, values);
      },
    },
    set: {
      args: { [names.members]: { ...element, list: true, required: true } },
      prepare(args, parse) {
        const all = parse.elements(association, args[names.members], argumentPath(names.members));
        return (writer, row) => rowsOf(writer, row).set(all);
      },
    },
  });
}

export function flagMutations(registry: TypeRegistry, { column, names }: Table['flagSets'][number]): MutationSpec[] {
  const flag = { type: registry.scalar(column), required: true };
  const bits = (given: unknown): bigint => maskOf(asShown(column).enum!, [given].flat());
  return specsFor(registry, column.table, names, {
    add: {
      args: { [names.member]: flag },
      prepare: (args) => async (writer, row) => ({
        created: (await changeFlags(writer, column, row, (mask) => mask | bits(args[names.member]))).added > 0,
      }),
    },
    remove: {
      args: { [names.member]: flag },
      prepare: (args) => async (writer, row) => ({
        removed: (await changeFlags(writer, column, row, (mask) => mask & ~bits(args[names.member]))).removed > 0,
      }),
    },
    set: {
      args: { [names.members]: { ...flag, list: true } },
      prepare(args) {
        const list = args[names.members] as unknown[];
        if (new Set(list).size < list.length) {
          throw badInput(`${names.members} lists the same element twice. List each once.`);
        }
        return async (writer, row) => ({ ...(await changeFlags(writer, column, row, () => bits(list))), updated: 0 });
      },
    },
  });
}
