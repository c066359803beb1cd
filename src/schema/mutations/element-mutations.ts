import type { Args } from '../../arguments/args.js';
import type { DataParser } from '../../arguments/data-input.js';
import { parseKey } from '../../arguments/key-input.js';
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
  run(args: Args, owner: Row, writer: Writer, parse: DataParser): Promise<object | void>;
}

const FLAG: FieldSpec<Outcome> = { type: 'Boolean' };
const COUNT: FieldSpec<Outcome> = { type: 'Int' };
const OPERATIONS: Partial<Record<Operation, [description: string, payload: Specs<FieldSpec<Outcome>>]>> = {
  add: ['Adds one element to', { created: FLAG }],
  remove: ['Removes one element from', { removed: FLAG }],
  update: ['Replaces the element at an index of', {}],
  set: ['Sets, by difference, the whole of', { added: COUNT, updated: COUNT, removed: COUNT }],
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
      async write(args, writer, parse) {
        const row = await lockRef(writer, parseKey(owner, args[names.owner], names.owner), 'update');
        return { ...(await change.run(args, row, writer, parse)), row };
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
    isMap ? parse.element(association, args, 'entry') : parse.element(association, args[names.member], names.member);
  const indexIn = (args: Args, parse: DataParser): number | undefined =>
    parse.place(association, { index: args.index }).index;

  return specsFor(registry, owner, names, {
    add: {
      args: { ...one, index },
      run: async (args, row, writer, parse) => ({
        created: await rowsOf(writer, row).add(given(args, parse), indexIn(args, parse)),
      }),
    },
    remove: {
      args: isMap ? { key: one.key } : { [names.member]: { ...element, required: !position }, index },
      async run(args, row, writer, parse) {
        const at = indexIn(args, parse);
        if (position && (at === undefined) === ((args[names.member] ?? null) === null)) {
          throw badInput(`Give either ${names.member} or index.`);
        }
        const rows = rowsOf(writer, row);
        return {
          removed: (await (at === undefined ? rows.remove(given(args, parse)) : rows.removeAt(at))) > 0,
        };
      },
    },
    update: {
      args: { index: index && { ...index, required: true }, ...one },
      run: (args, row, writer, parse) => rowsOf(writer, row).replaceAt(indexIn(args, parse)!, given(args, parse)),
    },
    set: {
      args: { [names.members]: { ...element, list: true, required: true } },
      run: (args, row, writer, parse) =>
        rowsOf(writer, row).set(parse.elements(association, args[names.members], names.members)),
    },
  });
}

export function flagMutations(registry: TypeRegistry, { column, names }: Table['flagSets'][number]): MutationSpec[] {
  const flag = { type: registry.scalar(column), required: true };
  const bits = (given: unknown): bigint => maskOf(asShown(column).enum!, [given].flat());
  return specsFor(registry, column.table, names, {
    add: {
      args: { [names.member]: flag },
      run: async (args, row, writer) => ({
        created: (await changeFlags(writer, column, row, (mask) => mask | bits(args[names.member]))).added > 0,
      }),
    },
    remove: {
      args: { [names.member]: flag },
      run: async (args, row, writer) => ({
        removed: (await changeFlags(writer, column, row, (mask) => mask & ~bits(args[names.member]))).removed > 0,
      }),
    },
    set: {
      args: { [names.members]: { ...flag, list: true } },
      async run(args, row, writer) {
        const list = args[names.members] as unknown[];
        if (new Set(list).size < list.length) {
          throw badInput(`${names.members} lists the same element twice. List each once.`);
        }
        return { ...(await changeFlags(writer, column, row, () => bits(list))), updated: 0 };
      },
    },
  });
}
