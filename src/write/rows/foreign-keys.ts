import { badInput } from '../../model/errors.js';
import type { Column, Relation, Row, Table } from '../../model/types.js';
import { fingerprint, toText } from '../../sql/codec.js';
import { type Draft, handleIn, plannedRow } from './change.js';

export function parentsOf(table: Table): Relation[] {
  return table.relations.filter(({ holdsKey }) => holdsKey);
}

/** The relations to the tables whose foreign keys point at this one. */
export function dependentsOf(table: Table): Relation[] {
  return table.relations.filter(({ holdsKey, target }) => !holdsKey && target.kind !== 'view');
}

export function isSet(holder: Relation, row: Row): boolean {
  const { from, tag, holdsKey } = holder;
  return (
    from.every(({ name }) => row[name] !== null && row[name] !== undefined) &&
    !(tag && holdsKey && row[tag.column.name] !== tag.value)
  );
}

/** Whether two versions of a row point at different things through a foreign key. */
export function differsIn(holder: Relation, before: Row, after: Row): boolean {
  const [was, is] = [isSet(holder, before), isSet(holder, after)];
  return was !== is || (was && fingerprint(holder.from, before) !== fingerprint(holder.from, after));
}

/** Sets a foreign key in `values`. A column that is set already, by the client or another relation, must agree. */
export function pointAt(holder: Relation, target: Row, values: Row): Row {
  const { tag } = holder;
  if (tag && (values[tag.column.name] ??= tag.value) !== tag.value) {
    throw badInput(
      `${holder.table.names.type}.${tag.column.fieldName} would need two different values. Link one model only.`,
    );
  }
  holder.from.forEach((column, i) => {
    const referenced = holder.to[i]!;
    const value = target[referenced.name];
    if (value === null) {
      throw badInput(
        `This ${holder.target.names.type} has no ${referenced.fieldName}, so nothing can be linked to it. Set that first.`,
      );
    }
    if (values[column.name] !== undefined && toText(column, values[column.name]) !== toText(column, value)) {
      throw badInput(
        `${column.table.names.type}.${column.fieldName} would need two different values. The rows of a link must agree on ${referenced.fieldName}.`,
      );
    }
    values[column.name] = value;
  });
  return values;
}

/** The columns of a foreign key that are also part of the row's own key or of another foreign key, such as a tenant id. */
function sharedColumns(holder: Relation): Column[] {
  const { table, from } = holder;
  const others = [...table.identity, ...parentsOf(table).flatMap((other) => (other === holder ? [] : other.from))];
  const shared = from.filter((column) => others.includes(column));
  return shared.length < from.length ? shared : [];
}

/** Gives an existing row another parent. The shared columns may not change, or the row could move to another tenant. */
export function repoint(holder: Relation, target: Row, row: Row, values: Row): Row {
  for (const { name } of sharedColumns(holder)) if (row[name] !== null) values[name] ??= row[name];
  return pointAt(holder, target, values);
}

/** The columns of a foreign key that say which parent is meant, as against those that it shares. */
export function ownColumns(holder: Relation): Column[] {
  return keyColumns(holder).filter((column) => !sharedColumns(holder).includes(column));
}

/** The values that clear a foreign key. Its shared columns stay. A required key gets nulls too, which release an orphan. */
export function cleared(holder: Relation): Row {
  const nullable = keyColumns(holder).filter((column) => column.nullable);
  const own = ownColumns(holder);
  const chosen = [own.filter((column) => column.nullable), nullable].find((columns) => columns.length > 0) ?? own;
  return Object.fromEntries(chosen.map(({ name }) => [name, null]));
}

/** The columns of a table that foreign keys refer to. */
export function referencedColumns(table: Table): Column[] {
  return table.relations.flatMap(({ holdsKey, from }) => (holdsKey ? [] : from));
}

/** The columns that decide a row's parent: those of the foreign key, and the type column of a `@gql.any`. */
export function keyColumns({ from, tag }: Relation): Column[] {
  return tag ? [...from, tag.column] : from;
}

/** The parent's columns that a foreign key refers to, as far as the child tells them. */
export function parentKey({ from, to }: Relation, child: Row): Row {
  return Object.fromEntries(to.map(({ name }, i) => [name, child[from[i]!.name]]));
}

/**
 * Whether a change gives a row another parent, or takes its parent away. A key that the caller cannot read counts as
 * changed whenever it is given, or a right guess at it would behave unlike a wrong one.
 */
export function changesParent(holder: Relation, draft: Draft): boolean {
  const { handle, before, follows, unseen } = draft;
  if (follows?.includes(holder)) return false;
  if (unseen?.some((column) => holder.from.includes(column))) return true;
  return before ? differsIn(holder, before, handleIn(draft)) : differsIn(holder, handle ?? {}, plannedRow(draft));
}
