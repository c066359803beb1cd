import { type FieldNode, type GraphQLResolveInfo, isAbstractType, Kind, type SelectionSetNode } from 'graphql';
import { takesArguments } from '../model/mappings/computed.js';
import { historyKeyOf } from '../model/mappings/history.js';
import { asRead } from '../model/mappings/masks.js';
import type { Column, Table } from '../model/types.js';
import { entityShape } from './shape.js';

type Document = Pick<GraphQLResolveInfo, 'fragments' | 'schema'>;

/** The fields asked of a value, whatever their aliases and fragments. The executor has removed those that are skipped. */
export class Selection {
  readonly #nodes: readonly FieldNode[];
  readonly #document: Document;
  readonly #fields = new Map<string, FieldNode[]>();

  /** With `types`, the value is of one of those object types, and fragments on others do not count. */
  constructor(nodes: readonly FieldNode[], document: Document, types?: readonly string[]) {
    this.#nodes = nodes;
    this.#document = document;
    for (const node of nodes) this.#collect(node.selectionSet, types);
  }

  #collect(set: SelectionSetNode | undefined, types: readonly string[] | undefined): void {
    for (const node of set?.selections ?? []) {
      if (node.kind === Kind.FIELD) {
        this.#fields.set(node.name.value, [...(this.#fields.get(node.name.value) ?? []), node]);
        continue;
      }
      const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : this.#document.fragments[node.name.value];
      const condition = fragment?.typeCondition?.name.value;
      const remaining = condition ? types?.filter((type) => this.#isA(type, condition)) : types;
      if (remaining?.length !== 0) this.#collect(fragment?.selectionSet, remaining);
    }
  }

  #isA(type: string, condition: string): boolean {
    const { schema } = this.#document;
    const wanted = schema.getType(condition);
    return isAbstractType(wanted)
      ? schema.getPossibleTypes(wanted).some(({ name }) => name === type)
      : type === condition;
  }

  /** The names of the fields that are asked of a table's rows. */
  namesOn({ names, variants }: Table): string[] {
    const types = variants.length > 0 ? variants.map(({ type }) => type) : [names.type];
    return new Selection(this.#nodes, this.#document, types).names;
  }

  get names(): string[] {
    return [...this.#fields.keys()].filter((name) => name !== '__typename');
  }

  has(name: string): boolean {
    return this.#fields.has(name);
  }

  under(name: string): Selection {
    return new Selection(this.#fields.get(name) ?? [], this.#document);
  }
}

/** Plans a field once for each place in a document, rather than for each request or row. */
export function planner<Plan extends object>(make: (selection: Selection) => Plan): (info: GraphQLResolveInfo) => Plan {
  const plans = new WeakMap<FieldNode, { nodes: readonly FieldNode[]; plan: Plan }[]>();
  return ({ fieldNodes, fragments, schema }) => {
    let known = plans.get(fieldNodes[0]!);
    if (!known) plans.set(fieldNodes[0]!, (known = []));
    for (const { nodes, plan } of known) {
      if (
        nodes === fieldNodes ||
        (nodes.length === fieldNodes.length && nodes.every((node, i) => node === fieldNodes[i]))
      ) {
        return plan;
      }
    }
    const plan = make(new Selection(fieldNodes, { fragments, schema }));
    known.push({ nodes: fieldNodes, plan });
    return plan;
  };
}

/** The columns that the named fields need. A field that a user added gets the whole row, as Pothos promises. */
export function columnsFor(table: Table, fields: readonly string[], shape = entityShape(table)): Column[] {
  const needed = fields.flatMap((field) => {
    if (field === 'nodeId') return table.nodeKey;
    if (field === shape.history?.names.field) return historyKeyOf(table);
    if (shape.walks.has(field)) return table.identity;
    const group = shape.groups.get(field);
    if (group) {
      return [...group.columns.map(asRead), ...group.alternatives.flatMap(({ from, tag }) => [...from, tag!.column])];
    }
    const column = shape.columns.get(field);
    // A document is planned without its variables, so a field with arguments is read later, by its row's key.
    if (column && takesArguments(column)) return table.identity;
    if (column?.readable) return asRead(column);
    return (shape.references.get(field) ?? shape.associations.get(field)?.toLinks)?.from.map(asRead) ?? table.columns;
  });
  const isAlwaysNeeded = (column: Column): boolean =>
    column === table.discriminator || (!!table.holdsMaskedValues && column.name === 'model');
  return [
    ...table.columns.filter((column) => needed.includes(column) || isAlwaysNeeded(column)),
    ...new Set(needed.filter(({ maskOf, computed }) => maskOf ?? computed)),
  ];
}
