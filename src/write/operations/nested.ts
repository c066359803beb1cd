import { allOf, type Filter } from '../../filter/filter.js';
import { reachedFrom } from '../../filter/related-rows.js';
import { ApiError } from '../../model/errors.js';
import type { Association, Relation, Row, Table } from '../../model/types.js';
import { type Draft, draftOf, handleIn, updateOf } from '../rows/change.js';
import { cleared, isSet, pointAt, repoint } from '../rows/foreign-keys.js';
import { checkVersion } from '../rows/handles.js';
import {
  type CollectionChange,
  type Data,
  type Entry,
  hasNestedChanges,
  type ReferenceChange,
  refTo,
  type RowRef,
} from '../rows/input.js';
import { lockPointedAt, lockRef, lockRefs } from '../rows/locks.js';
import { authorize, requireRule } from '../rows/rules.js';
import { showsAll } from '../rows/shown-columns.js';
import type { Writer } from '../rows/writer.js';
import { Links } from './collection.js';
import { createMany, type Parent } from './create-many.js';
import { ElementRows } from './elements.js';
import { lockEntries } from './entries.js';
import { releaseChildren } from './links.js';
import { createMissing, findMissing } from './or-create.js';
import { withinSubset } from './subsets.js';

// The order of effect: the to-one relations whose key the row holds, the row's own columns, its other to-one
// relations, then its collections. Within each group, fields go in the schema's order.

/** `parent` gives a nested child its foreign key, so that it is inserted once. */
async function create(
  writer: Writer,
  table: Table,
  data: Data,
  parent: Parent | undefined,
  mayVanish: boolean,
): Promise<Draft> {
  requireRule(writer, table, 'create');
  const draft = { ...(await draftWithOwnKeys(writer, data, undefined, parent)), ...data.sought };
  const hasDependents = data.collections.length > 0 || data.references.some(([{ holdsKey }]) => !holdsKey);
  const nested = hasDependents ? () => changeDependents(writer, data, handleIn(draft)) : undefined;
  await writer.apply({ kind: 'insert', table, reason: 'client', rows: [draft], needsHandles: true, mayVanish, nested });
  return draft;
}

/** Gives the new row's handle. If a trigger kept no such row, and neither a rule nor a nested change needs one, gives undefined. */
export async function createRoot(writer: Writer, table: Table, data: Data): Promise<Row | undefined> {
  return (await create(writer, table, data, undefined, !hasNestedChanges(data))).handle;
}

async function createRow(writer: Writer, table: Table, data: Data, parent?: Parent): Promise<Row> {
  return handleIn(await create(writer, table, data, parent, false));
}

export function createRows(writer: Writer, table: Table, all: readonly Data[], parent?: Parent): Promise<Row[]> {
  return createMany(writer, table, all, createRow, parent);
}

/** Finds and locks the row that a ref names, or creates it if the ref says so. */
async function lockOrCreate(writer: Writer, ref: RowRef, parent?: Parent): Promise<Row> {
  if (ref.orCreate) {
    await createMissing(await findMissing(writer, [ref], undefined, parent), (all) =>
      createRows(writer, ref.table, all, parent),
    );
  }
  return lockRef(writer, ref, 'update');
}

/**
 * Creates the members that entries ask for with `orCreate`. Gives how many links that made, as it does in a one-to-many.
 * `makeRoom` runs first if there are any, with the entries whose members exist.
 */
export async function createMembers(
  writer: Writer,
  association: Association,
  entries: readonly Entry[],
  lockOwner: () => Row | Promise<Row>,
  makeRoom?: (existing: Entry[]) => Promise<void>,
): Promise<number> {
  const { target, toLinks, toMember } = association;
  const refs = entries.map(({ member }) => member);
  if (!refs.some(({ orCreate }) => orCreate)) return 0;
  const parent = toMember ? undefined : { holder: toLinks.opposite, row: await lockOwner() };
  const missing = await findMissing(writer, refs, inSubsetOf(association), parent);
  const isMissing = new Set(missing.refs);
  if (isMissing.size > 0) await makeRoom?.(entries.filter(({ member }) => !isMissing.has(member)));
  const made = await createMissing(missing, (all) =>
    createRows(writer, target, all.map(inSubsetOf(association)), parent),
  );
  return parent ? made : 0;
}

/** Makes a collection this list. What it drops goes before any member is created, which may want its unique values. */
export async function setMembers(
  writer: Writer,
  association: Association,
  entries: readonly Entry[],
  owner: RowRef,
): Promise<{ added: number; updated: number; removed: number; row: Row }> {
  let dropped = 0;
  const made = await createMembers(
    writer,
    association,
    entries,
    () => lockRef(writer, owner, 'update'),
    async (existing) => {
      const [locked, row] = await lockEntries(writer, existing, owner);
      dropped = await new Links(writer, association, row).removeAllBut(locked.map(({ member }) => member));
    },
  );
  const [locked, row] = await lockEntries(writer, entries, owner);
  const { added, updated, removed } = await new Links(writer, association, row).set(locked);
  return { added: added + made, updated, removed: removed + dropped, row };
}

function inSubsetOf(association: Association): (data: Data) => Data {
  return (data) => ({ ...data, values: withinSubset(association, 'node', data.values) });
}

/** Takes a locked row's handle, which it brings up to date and gives back. `foundBy` is a filter that it was just found to meet. */
export async function updateRow(writer: Writer, table: Table, row: Row, data: Data, foundBy?: Filter): Promise<Row> {
  if (!hasNestedChanges(data)) {
    await writer.apply({ ...updateOf(table, 'client', [row], data.values), onlyIf: foundBy });
    return row;
  }
  await writer.checks.passed();
  await authorize(writer, table, 'update', [row]);
  await writer.apply({ kind: 'update', table, reason: 'client', rows: [await draftWithOwnKeys(writer, data, row)] });
  await changeDependents(writer, data, row);
  await authorize(writer, table, 'update', [row]);
  return row;
}

/** Makes the changes to the relations whose key the row holds, and gives its values with those keys in them. */
async function draftWithOwnKeys(writer: Writer, data: Data, row?: Row, parent?: Parent): Promise<Draft> {
  const values = { ...data.values };
  const parents = parent ? [parent] : [];
  for (const [holder, { connect, create, update, disconnect }] of data.references.filter(
    ([{ holdsKey }]) => holdsKey,
  )) {
    const target = connect
      ? await lockOrCreate(writer, connect)
      : create && (await createRow(writer, holder.target, create));
    if (target) parents.push({ holder, row: target });
    else if (disconnect) Object.assign(values, cleared(holder));
    if (!update) continue;
    const known = parents.findLast((other) => other.holder === holder);
    const child = known ? pointAt(holder, known.row, {}) : { ...row, ...values };
    // A key that the client did not just give leads to its parent only if the client may read it.
    const stored = known ? [] : holder.from.filter(({ name }) => values[name] === undefined);
    const isShown = !row || (await showsAll(writer, row, stored));
    await updateCurrent(writer, holder, isShown ? child : {}, update);
  }
  // The keys are copied last, because a nested update may have changed one.
  for (const { holder, row: target } of parents) {
    if (row) repoint(holder, target, row, values);
    else pointAt(holder, target, values);
  }
  return draftOf(
    values,
    row,
    parents.map(({ holder }) => holder),
  );
}

async function changeDependents(writer: Writer, data: Data, row: Row): Promise<void> {
  for (const [relation, change] of data.references) {
    if (!relation.holdsKey) await changePartner(writer, relation, row, change);
  }
  for (const [association, change] of data.collections) await changeCollection(writer, association, row, change);
}

/** A one-to-one whose foreign key is in the other row. */
async function changePartner(
  writer: Writer,
  relation: Relation,
  row: Row,
  { connect, create, update, disconnect }: ReferenceChange,
): Promise<void> {
  const { target: table, opposite: holder } = relation;
  const parent = { holder, row };
  const partner = connect && (await lockOrCreate(writer, connect, parent));
  if (partner && !connect.made) {
    await writer.apply({
      kind: 'update',
      table,
      reason: 'client',
      rows: [draftOf(repoint(holder, row, partner, {}), partner, [holder])],
    });
  }
  if (disconnect) {
    // A marked partner is unlinked too, so that a restore does not bring it back to this row.
    await releaseChildren(
      writer,
      relation,
      allOf(reachedFrom(relation, [row]), writer.guard(table, relation, holder.nullable)),
    );
  }
  if (create) await createRow(writer, table, create, parent);
  if (update) await updateCurrent(writer, relation, row, update);
}

async function updateCurrent(writer: Writer, relation: Relation, row: Row, data: Data): Promise<void> {
  const table = relation.target;
  const where = allOf(reachedFrom(relation, [row]), writer.guard(table, relation));
  const [current] = isSet(relation, row) ? await lockPointedAt(writer, table, where, 'update') : [];
  if (!current) {
    throw new ApiError(
      'NOT_FOUND',
      `This ${relation.table.names.type} has no ${relation.fieldName} to update. Use create or connect.`,
    );
  }
  await updateRow(writer, table, current, data);
}

/** In this order: remove, removeWhere, set, update, add, create. */
async function changeCollection(
  writer: Writer,
  association: Association,
  owner: Row,
  change: CollectionChange,
): Promise<void> {
  const { target, toLinks, toMember } = association;
  if (change.elements) await new ElementRows(writer, association, owner).set(change.elements);
  const links = new Links(writer, association, owner);
  const ownerRef = refTo(association.owner, owner);
  if (change.remove?.length) await links.remove(await lockRefs(writer, change.remove, 'update'));
  if (change.removeWhere) await links.removeWhere(change.removeWhere);
  if (change.set) await setMembers(writer, association, change.set, ownerRef);
  for (const { member: ref, edge, data, expectedVersion, expectedEdgeVersion } of change.update ?? []) {
    const member = await lockRef(writer, ref, 'update');
    await links.update(member, edge, expectedEdgeVersion);
    checkVersion(target, member, expectedVersion);
    if (data) await updateRow(writer, target, member, data);
  }
  if (change.add?.length) {
    await createMembers(writer, association, change.add, () => owner);
    await links.add((await lockEntries(writer, change.add, ownerRef))[0]);
  }
  if (!change.create?.length) return;

  const all = change.create.map(({ data }) => inSubsetOf(association)(data));
  const parent = toMember ? undefined : { holder: toLinks.opposite, row: owner };
  // A user's client gets a `create` call for each row, for its query extensions. And only a PostgreSQL server has told
  // us whether a trigger could drop one of several rows.
  const isRowByRow = writer.isUsersClient || !writer.session.pipelined;
  const members = isRowByRow ? [] : await createRows(writer, target, all, parent);
  for (const data of isRowByRow ? all : []) members.push(await createRow(writer, target, data, parent));
  if (toMember) await links.add(members.map((member, i) => ({ member, edge: change.create![i]!.edge })));
}
