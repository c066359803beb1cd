import { annotation } from '../annotations.js';
import type { AssociationNames } from '../naming/names.js';
import { annotationError } from '../parse/annotation-syntax.js';
import type { Association, Column, Computation, OrderTerm, Relation, Table } from '../types.js';
import { computedColumn } from './computed.js';

function computedInt(table: Table, name: string, computed: Computation): Column {
  return { ...computedColumn(table, name, 'Int'), nullable: false, computed };
}

const counts = new WeakMap<Association, Column>();

/** How many members of a collection the client can see, as a column of its owner. */
export function countColumn(association: Association): Column {
  const { owner, names } = association;
  if (!counts.has(association)) {
    counts.set(association, computedInt(owner, `$count ${names.field}`, { kind: 'count', of: association }));
  }
  return counts.get(association)!;
}

/** A walk's depth, which is the first term of its order. */
export function depthColumn({ order }: Association): Column {
  return order[0]!.column;
}

/** Gives a model with `@gql.tree` its `descendants` and `ancestors`. */
export function attachTree(table: Table): void {
  const [children, second] = table.relations.filter((relation) => annotation(relation, 'tree'));
  if (!children) return;
  if (second) {
    throw annotationError(annotation(second, 'tree')!, `is already on ${table.name}.${children.name}. Keep one.`);
  }
  const own = table.associations.find(({ toLinks, subset }) => toLinks === children && !subset);
  if (own?.kind !== 'children' || children.target !== table || table.identity.length === 0) {
    throw annotationError(
      annotation(children, 'tree')!,
      'goes on the children of a one-to-many from a model to itself.',
    );
  }
  const depth = { path: [], column: computedInt(table, '$depth', { kind: 'depth' }), descending: false };
  const walk = (walks: Relation, ties: OrderTerm[], description: string): Association => ({
    kind: 'children',
    owner: table,
    target: table,
    toLinks: { table, target: table, from: table.identity, to: table.identity } as Relation,
    walks,
    single: false,
    order: [depth, ...ties.filter(({ column }) => column.readable)],
    operations: [],
    names: {} as AssociationNames,
    description,
  });
  table.tree = {
    descendants: walk(children, own.order, 'The rows below this one, nearest first.'),
    ancestors: walk(children.opposite, [], 'The rows above this one, nearest first.'),
  };
}
