import { isIndexed, startsWith } from '../model/indexes.js';
import { areUnique } from '../model/keys.js';
import { columnsOf } from '../model/mappings/joins.js';
import type { Association, Column, Index, Model, Relation, Table } from '../model/types.js';
import { totalOrder } from '../read/pages/order.js';
import { collectionOf } from '../sql/collection.js';

export function listed(columns: readonly Column[]): string {
  return `[${columns.map(({ name }) => name).join(', ')}]`;
}

/** The indexes that a table lacks for its foreign keys, and for the default orders of the collections that it holds. */
export function missingIndexes(table: Table): string[] {
  return table.relations
    .filter(({ holdsKey, from }) => holdsKey && !areUnique(from))
    .flatMap((holder) => {
      const collections = holder.target.associations.filter(({ toLinks }) => toLinks === holder.opposite);
      const orders = new Set(collections.filter(({ subset }) => !subset).flatMap((collection) => forOrder(collection)));
      return orders.size > 0 ? [...orders] : forKey(holder);
    });
}

/** The index that a model lacks in which other models record their history. */
export function missingHistoryIndexes({ tables }: Model): string[] {
  const advice = tables.flatMap(({ history }) => {
    if (!history) return [];
    const { target, toLinks } = history;
    const key = [toLinks.tag!.column, ...toLinks.to];
    if (isIndexed(key)) return [];
    return `${target.name} has no index on the audited row's key, so reading a history scans the whole table. Add to ${target.name}: @@index(${listed([...key, ...target.identity])})`;
  });
  return [...new Set(advice)];
}

/** The one-to-manys whose index finds a parent's rows, but does not give their order by key. Only large ones need that. */
export function helpfulIndexes({ tables }: Model): string[] {
  return tables
    .flatMap(({ associations }) => associations)
    .flatMap(({ kind, owner, toLinks, target, order, subset, single }) => {
      if (kind !== 'children' || order.length > 0 || subset || single || target.kind !== 'model') return [];
      const key = keyOf(toLinks.opposite);
      const next = target.identity.find((column) => !key.includes(column));
      if (!next || !isIndexed(key) || target.indexes.some((index) => givesOrder(index, key, next))) return [];
      return `${owner.name}.${toLinks.name}: add to ${target.name}: @@index(${listed([...new Set([...key, ...target.identity])])})`;
    });
}

function givesOrder(index: Index, key: readonly Column[], next: Column): boolean {
  return startsWith(index, key) && index.columns[key.length] === next;
}

/** The columns that an index needs in order to find a parent's rows. */
function keyOf({ tag, from }: Relation): Column[] {
  return tag ? [tag.column, ...from] : from;
}

/** An index would have another order than a mapped column's, and of a long text it holds only the start. */
function canBeIndexed({ native, mapping }: Column): boolean {
  return !mapping && !/Text$|Blob$/.test(native?.name ?? '');
}

function forOrder(collection: Association): string[] {
  const { owner, toLinks, order, position } = collection;
  const key = keyOf(toLinks.opposite);
  const [first] = order;
  const lead = first?.column;
  if (!lead || first.path.length > 0 || first.column.maskOf || !canBeIndexed(lead) || key.includes(lead)) return [];
  if (toLinks.target.indexes.some((index) => givesOrder(index, key, lead))) return [];

  // A position has few ties. Those of any other column are broken by the key, which the index should then hold too.
  const { terms } = totalOrder(collectionOf(collection), order);
  const end = terms.findIndex(({ path, column }) => path.length > 0 || column.maskOf || !canBeIndexed(column));
  const sorted = position ? [position] : terms.slice(0, end === -1 ? undefined : end).map(({ column }) => column);
  const index = listed([...new Set([...key, ...sorted])]);
  return [
    `${owner.name}.${toLinks.name} is ordered, but no index gives that order. Add to ${toLinks.target.name}: @@index(${index})`,
  ];
}

function forKey(holder: Relation): string[] {
  const { table, target, from, opposite } = holder;
  const ends = table.join?.ends.includes(holder) ? table.join.ends : [];
  // An index that starts with a column which only this end has narrows the scan too.
  const others = ends.find((end) => end !== holder)?.from ?? [];
  const narrows = ({ columns }: Index): boolean => {
    const first = columns.find((column) => !(from.includes(column) && others.includes(column)));
    return ends.length > 0 && !!first && from.includes(first);
  };
  if (isIndexed(from) || isIndexed(keyOf(holder)) || table.indexes.some(narrows)) return [];

  if (ends.length > 0) {
    return [
      `${table.name} has no index from ${target.name}, so reading from ${target.name} scans the whole table. Add: @@index(${listed(columnsOf([holder, ...ends]))})`,
    ];
  }
  // With the key behind it, the index also gives a page in the order that a collection has by default.
  const index = listed([...new Set([...keyOf(holder), ...(table.isBag ? [] : table.identity)])]);
  const isTree = target.tree?.descendants.walks === opposite;
  const cost = isTree ? 'each step down the tree' : `finding the rows of one ${target.name}`;
  return [
    `${table.name}.${holder.name} has no index, so ${cost} scans the whole table. Add to ${table.name}: @@index(${index})`,
  ];
}
