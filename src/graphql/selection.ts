import { type FieldNode, type GraphQLResolveInfo, Kind, type SelectionSetNode } from 'graphql';
import { historyKeyOf } from '../model/history.js';
import type { Column, Table } from '../model/types.js';
import { entityShape } from './shape.js';

/** The fields asked of a value, whatever their aliases, fragments and directives. */
export class Selection {
  readonly #fields = new Map<string, FieldNode[]>();
  readonly #fragments: GraphQLResolveInfo['fragments'];

  constructor(nodes: readonly FieldNode[], fragments: GraphQLResolveInfo['fragments']) {
    this.#fragments = fragments;
    for (const node of nodes) this.#collect(node.selectionSet);
  }

  #collect(set: SelectionSetNode | undefined): void {
    for (const node of set?.selections ?? []) {
      if (node.kind === Kind.FIELD) {
        this.#fields.set(node.name.value, [...(this.#fields.get(node.name.value) ?? []), node]);
      } else {
        this.#collect((node.kind === Kind.INLINE_FRAGMENT ? node : this.#fragments[node.name.value])?.selectionSet);
      }
    }
  }

  get names(): string[] {
    return [...this.#fields.keys()].filter((name) => name !== '__typename');
  }

  has(name: string): boolean {
    return this.#fields.has(name);
  }

  under(name: string): Selection {
    return new Selection(this.#fields.get(name) ?? [], this.#fragments);
  }
}

/** Plans a field once for each place in a document, rather than for each request or row. */
export function planner<Plan extends object>(make: (selection: Selection) => Plan): (info: GraphQLResolveInfo) => Plan {
  const plans = new WeakMap<FieldNode, { nodes: readonly FieldNode[]; plan: Plan }[]>();
  return ({ fieldNodes, fragments }) => {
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
    const plan = make(new Selection(fieldNodes, fragments));
    known.push({ nodes: fieldNodes, plan });
    return plan;
  };
}

/** The columns that the named fields need. A field that a user added gets the whole row, as Pothos promises. */
export function columnsFor(table: Table, fields: readonly string[], shape = entityShape(table)): Column[] {
  const needed = fields.flatMap((field) => {
    if (field === 'nodeId') return table.nodeKey;
    if (field === shape.history?.names.field) return historyKeyOf(table);
    const group = shape.groups.get(field);
    if (group) return [...group.columns, ...group.alternatives.flatMap(({ from, tag }) => [...from, tag!.column])];
    const column = shape.columns.get(field);
    return column?.readable
      ? column
      : ((shape.references.get(field) ?? shape.associations.get(field)?.rows)?.from ?? table.columns);
  });
  return table.columns.filter((column) => needed.includes(column) || column === table.discriminator);
}
