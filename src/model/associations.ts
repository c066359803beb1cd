import { annotationError, type Annotation } from './annotation-syntax.js';
import { annotation, resolveArgument } from './annotations.js';
import { needsValue } from './exposure.js';
import type { AssociationNames } from './names.js';
import { areUnique } from './tables.js';
import type { Association, Column, Operation, OrderTerm, Relation, Table } from './types.js';

/** For a relation that leads to link rows, the relation from those rows to the other end. */
export function farEnd(relation: Relation): Relation | undefined {
  const ends = relation.target.join?.ends;
  return (
    relation.through ??
    (ends?.includes(relation.opposite) ? ends.find((end) => end !== relation.opposite) : undefined)
  );
}

export function isSortable(column: Column): boolean {
  return !column.list && column.kind !== 'Json' && column.native?.name !== 'Xml';
}

/** Sorts a table's relations into collections and to-one references. */
export function buildAssociations(table: Table): void {
  for (const rows of table.relations) {
    const association = associationOf(rows);
    if (association) table.associations.push(association);
    else if (!rows.list && !rows.hidden && rows.target.entity) table.references.push(rows);
    const shortNames = annotation(rows, 'shortNames');
    if (shortNames && !association) throw annotationError(shortNames, 'applies to a collection or a join.');
  }
  if (table.join)
    table.join.relations = table.join.relations.filter((relation) => table.references.includes(relation));
}

function associationOf(rows: Relation): Association | undefined {
  const other = farEnd(rows);
  // A join to a hidden model, or to a model with no type, is still a collection of its own rows if it has a type.
  const far = other?.target.entity && !other.hidden ? other : undefined;
  const target = (far ?? rows).target;
  if (rows.hidden || rows.target.hidden || !rows.table.entity || !target.entity || !(far ?? rows.list))
    return undefined;
  const position = positionOf(rows);
  return {
    kind: rows.through ? 'implicit' : far ? 'join' : 'children',
    owner: rows.table,
    target,
    rows,
    far,
    single: far !== undefined && (!rows.list || areUnique(rows.to)),
    order: position ? [{ path: [], column: position, descending: false }] : defaultOrder(rows, far),
    position,
    operations: [],
    names: {} as AssociationNames,
    description: rows.description,
  };
}

function positionOf(rows: Relation): Column | undefined {
  const found = annotation(rows, 'orderColumn');
  if (!found) return undefined;
  if (rows.through)
    throw annotationError(
      found,
      'needs a column for the position, which an implicit many-to-many lacks. Use a join model.',
    );
  if (annotation(rows, 'orderBy')) throw annotationError(found, 'contradicts @gql.orderBy. Keep one.');
  const table = rows.target;
  const keyColumns = [...table.identity, ...table.relations.flatMap((relation) => relation.from)];
  const candidates = table.columns.filter(
    (column) =>
      ['Int', 'BigInt', 'Float'].includes(column.kind) && !column.list && !keyColumns.includes(column),
  );
  const column = resolveArgument(
    found,
    found.args[0]!,
    candidates,
    `an Int or Float column of ${table.name} outside its keys`,
  );
  const rival = table.relations.find(
    ({ opposite }) => opposite !== rows && annotation(opposite, 'orderColumn')?.args[0] === column.name,
  );
  if (rival)
    throw annotationError(
      found,
      `shares ${column.name} with ${rival.target.name}.${rival.opposite.name}. Give each collection a column of its own.`,
    );
  column.writable = false;
  return column;
}

function defaultOrder(rows: Relation, far: Relation | undefined): OrderTerm[] {
  const found = annotation(rows, 'orderBy');
  if (!found) return [];
  return found.named.map(([name, direction]) => {
    if (!/^(asc|desc)$/i.test(direction))
      throw annotationError(found, `sorts by asc or desc, not ${direction}.`);
    const term = memberColumn(found, name, rows, far);
    if (!isSortable(term.column) || !term.column.readable)
      throw annotationError(found, `cannot sort by ${name}. Choose a readable, sortable column.`);
    return { ...term, descending: direction.toLowerCase() === 'desc' };
  });
}

/** A column of the link or, failing that, of the target. `edge.` and `node.` choose between them. */
export function memberColumn(
  from: Annotation,
  name: string,
  rows: Relation,
  far: Relation | undefined,
): Omit<OrderTerm, 'descending'> {
  const named = (
    columns: Column[],
    path: Relation[],
    prefix: string,
  ): (Omit<OrderTerm, 'descending'> & { name: string })[] =>
    columns.map((column) => ({ name: (name.includes('.') ? prefix : '') + column.name, column, path }));
  const candidates = far
    ? [...named(rows.target.join?.columns ?? [], [], 'edge.'), ...named(far.target.columns, [far], 'node.')]
    : named(rows.target.columns, [], 'node.');
  const { column, path } = resolveArgument(
    from,
    name,
    candidates,
    `a column of ${rows.table.name}.${rows.name}`,
  );
  return { column, path };
}

/** Whether clients may point this foreign key elsewhere. */
export function isSettable(holder: Relation): boolean {
  return (
    holder.table.writable &&
    holder.writable &&
    holder.opposite.writable &&
    holder.from.every((column) => !annotation(column, 'readOnly'))
  );
}

/** Decides what can be written. Runs once every position column is known. */
export function decideOperations(tables: readonly Table[]): void {
  for (const table of tables) {
    const positions = table.relations.flatMap(
      ({ opposite }) => annotation(opposite, 'orderColumn')?.args ?? [],
    );
    const filled = table.relations
      .filter((relation) => relation.holdsKey && isSettable(relation))
      .flatMap(({ from }) => from);
    for (const relation of table.relations.filter((relation) => relation.holdsKey && !isSettable(relation))) {
      for (const column of relation.from)
        if (!filled.includes(column) && !relation.hidden && !relation.opposite.hidden)
          column.writable = false;
    }
    const supplied = (column: Column): boolean =>
      column.writable ||
      column === table.version ||
      positions.includes(column.name) ||
      filled.includes(column);
    table.creatable &&= table.columns.every((column) => !needsValue(column) || supplied(column));
  }
  for (const association of tables.flatMap((table) => table.associations))
    association.operations = operationsOf(association);
}

function operationsOf({ owner, target, rows, far, position, single }: Association): Operation[] {
  const links = rows.target;
  const keyed = owner.keys.length > 0 && target.keys.length > 0;
  const readOnly = !rows.writable || !links.writable || (!far && !isSettable(rows.opposite));
  if (!keyed || readOnly) return [];
  const unique = links.join?.pairsAreUnique !== false || !far;
  const can: Record<Operation, boolean> = {
    add: unique && (!far || links.creatable),
    remove: far !== undefined || rows.removesOrphans || rows.opposite.nullable,
    update: unique && far !== undefined && hasEdgeInput(links),
    move: unique && position !== undefined && !single,
    set: false,
  };
  can.set = can.add && can.remove && !single;
  return (Object.keys(can) as Operation[]).filter((operation) => can[operation]);
}

export function hasEdgeInput(links: Table): boolean {
  return links.join?.columns.some((column) => column.writable) ?? false;
}
