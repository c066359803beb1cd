import { annotation } from '../annotations.js';
import { areUnique } from '../keys.js';
import type { Association, Column, Fixed, Operation, Relation, Table } from '../types.js';
import { needsValue } from './exposure.js';
import { columnsOf } from './joins.js';

/** Whether clients may point this foreign key elsewhere. */
export function isSettable(holder: Relation): boolean {
  return (
    holder.table.writable &&
    holder.writable &&
    holder.opposite.writable &&
    holder.from.every((column) => !column.isReadOnly)
  );
}

export function hasEdgeInput(links: Table): boolean {
  return links.join?.columns.some((column) => column.writable) ?? false;
}

/** Whether a mutation may store a value that its subset or type fixes. Storing the default changes nothing. */
export function mayStore({ column, value }: Fixed): boolean {
  const hiddenOnly = annotation(column, 'hidden') && !column.isReadOnly;
  const isDefault = column.defaultFrom === 'literal' && String(column.defaultLiteral) === String(value);
  return column.writable || !!hiddenOnly || isDefault;
}

/** Whether a new member can be made through a collection, given what its subset would store in that row. */
export function createsMembers({ operations, subset = [], toMember }: Association): boolean {
  return operations.includes('add') && subset.filter(({ path }) => !toMember || path.length > 0).every(mayStore);
}

/** Whether either end has `@gql.readOnly` on its collection of these links. */
function hasReadOnlyEnd({ kind, relations, join }: Table): boolean {
  const ends = kind === 'implicit' ? relations : (join?.ends ?? []);
  return ends.some(({ opposite }) => annotation(opposite, 'readOnly'));
}

/** Decides what can be written. Runs once every position column is known. */
export function decideOperations(tables: readonly Table[]): void {
  for (const table of tables.filter(hasReadOnlyEnd)) table.writable = table.creatable = false;
  for (const table of tables) {
    const positions = table.relations.flatMap(({ opposite }) => annotation(opposite, 'orderColumn')?.args ?? []);
    const holders = table.relations.filter(({ holdsKey }) => holdsKey);
    const filled = holders.filter(isSettable).flatMap(({ from, tag }) => (tag ? [...from, tag.column] : from));
    for (const { from } of holders.filter((holder) => !holder.hidden && !holder.opposite.hidden)) {
      for (const column of from) column.writable &&= filled.includes(column);
    }
    const supplied = (column: Column): boolean =>
      column.writable ||
      !!column.filledByServer ||
      column === table.version ||
      positions.includes(column.name) ||
      filled.includes(column);
    table.unfilled ??= table.columns.find((column) => needsValue(column) && !supplied(column))?.name;
    if (table.unfilled) table.creatable = false;
    if (!table.writable || !table.entity || table.keys.length === 0) table.flagSets = [];
  }
  for (const association of tables.flatMap((table) => table.associations)) {
    const { owner, toLinks } = association;
    const can =
      owner.keys.length > 0 && toLinks.writable && toLinks.target.writable
        ? (association.elements ? onElements : onLinks)(association)
        : {};
    association.operations = (Object.keys(can) as Operation[]).filter((operation) => can[operation]);
  }
}

type Abilities = Partial<Record<Operation, boolean>>;

function onLinks({ target, toLinks, toMember, position, single, subset = [] }: Association): Abilities {
  const links = toLinks.target;
  if (target.keys.length === 0 || (!toMember && !isSettable(toLinks.opposite))) return {};
  // One member must mean one link, or several alike. A subset can supply the rest of a wider key.
  const unique =
    !toMember ||
    links.join?.pairsRepeat ||
    areUnique([...columnsOf([toLinks.opposite, toMember]), ...subset.map(({ column }) => column)]);
  const fixedEnds = !!toMember && [toLinks.opposite, toMember].some((end) => annotation(end, 'readOnly'));
  const storesEdge = subset.filter(({ path }) => path.length === 0).every(mayStore);
  const add = unique && !fixedEnds && (!toMember || (links.creatable && storesEdge));
  const remove = toMember ? !fixedEnds : toLinks.removesOrphans || toLinks.opposite.nullable;
  return {
    add,
    remove,
    update: unique && toMember && hasEdgeInput(links),
    move: unique && position && !single,
    set: add && remove && !single,
  };
}

function onElements({ toLinks, position, elements }: Association): Abilities {
  const columns = elements!.fields.map(([, column]) => column);
  const given = [...toLinks.to, ...columns, position, toLinks.target.version];
  const add =
    toLinks.target.creatable &&
    columns.every(({ writable }) => writable) &&
    toLinks.target.columns.every((column) => !needsValue(column) || column.filledByServer || given.includes(column));
  return { add, remove: true, update: add && position !== undefined, set: add };
}
