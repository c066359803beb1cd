import { allOf } from '../filter/filter.js';
import { matching, reachedFrom } from '../filter/related-rows.js';
import { ApiError } from '../model/errors.js';
import type { Association, Relation, Row, Table } from '../model/types.js';
import { authorize, authorizeCreated } from './authorize.js';
import { ruleForNew } from './column-rules.js';
import { createMany, type Parent } from './create-many.js';
import {
  type CollectionChange,
  type Data,
  type Entry,
  hasNestedChanges,
  type ReferenceChange,
  type RowRef,
} from './input.js';
import { Links } from './links/collection.js';
import { ElementRows } from './links/elements.js';
import { lockEntries } from './links/entries.js';
import { disconnectPartner, vacate } from './links/one-to-one.js';
import { withinSubset } from './links/subsets.js';
import { createMissing } from './or-create.js';
import { cleared, isSet, pointAt, repoint } from './rows/foreign-keys.js';
import { checkVersion, lockMatching, lockRef, lockRefs } from './rows/handles.js';
import { addServerValues, insertRow } from './rows/new-rows.js';
import { updateRows } from './rows/row-changes.js';
import { declined } from './rows/send.js';
import type { Writer } from './writer.js';

// The order of effect: the to-one relations whose key the row holds, the row's own columns, its other to-one
// relations, then its collections. Within each group, fields go in the schema's order.

/** Gives the new row's handle. If a trigger kept no such row, and neither a rule nor a nested change needs one, gives undefined. */
export async function createRoot(writer: Writer, table: Table, data: Data, parent?: Parent): Promise<Row | undefined> {
  const values = { ...data.values };
  const linked = await changeOwnKeys(writer, data, values, undefined, parent);
  const rule = ruleForNew(writer, table, values);
  const checkedParents = await addServerValues(writer, table, [values], linked, parent ? [parent.holder] : []);
  const row = await insertRow(writer, table, values, checkedParents);
  if (!row) {
    if (hasNestedChanges(data) || rule) throw declined(table, 'create');
    return undefined;
  }
  await changeDependents(writer, data, row);
  await authorizeCreated(writer, table, rule, [row]);
  return row;
}

/** `parent` gives a nested child its foreign key, so that it is inserted once. */
async function createRow(writer: Writer, table: Table, data: Data, parent?: Parent): Promise<Row> {
  const row = await createRoot(writer, table, data, parent);
  if (!row) throw declined(table, 'create');
  return row;
}

export function createRows(writer: Writer, table: Table, all: readonly Data[], parent?: Parent): Promise<Row[]> {
  return createMany(writer, table, all, createRow, parent);
}

/** Finds and locks the row that a ref names, or creates it if the ref says so. */
export async function lockOrCreate(writer: Writer, ref: RowRef, parent?: Parent): Promise<Row> {
  if (ref.orCreate) await createMissing(writer, [ref], (all) => createRows(writer, ref.table, all, parent));
  return lockRef(writer, ref, 'update');
}

/** Creates the members that entries ask for with `orCreate`. Gives how many links that made, as it does in a one-to-many. */
export async function createMembers(
  writer: Writer,
  association: Association,
  entries: readonly Entry[],
  lockOwner: () => Row | Promise<Row>,
): Promise<number> {
  const { target, toLinks, toMember } = association;
  const refs = entries.map(({ member }) => member);
  if (!refs.some(({ orCreate }) => orCreate)) return 0;
  const parent = toMember ? undefined : { holder: toLinks.opposite, row: await lockOwner() };
  const made = await createMissing(writer, refs, (all) =>
    createRows(writer, target, all.map(inSubsetOf(association)), parent),
  );
  return parent ? made : 0;
}

function inSubsetOf(association: Association): (data: Data) => Data {
  return (data) => ({ ...data, values: withinSubset(association, 'node', data.values) });
}

/** Takes a locked row's handle, which it brings up to date and gives back. */
export async function updateRow(writer: Writer, table: Table, row: Row, data: Data): Promise<Row> {
  const authorizeNested = async (): Promise<void> => {
    if (hasNestedChanges(data)) await authorize(writer, table, 'update', matching(table.identity, [row]));
  };
  await authorizeNested();
  const values = { ...data.values };
  const checkedParents = await changeOwnKeys(writer, data, values, row);
  await updateRows(writer, table, [{ key: row, values }], {}, checkedParents);
  await changeDependents(writer, data, row);
  await authorizeNested();
  return row;
}

/** Puts the new foreign keys in `values`, and gives the relations whose targets need no further check. */
async function changeOwnKeys(writer: Writer, data: Data, values: Row, row?: Row, parent?: Parent): Promise<Relation[]> {
  const parents = parent ? [parent] : [];
  for (const [holder, { connect, create, update, disconnect }] of data.references.filter(
    ([{ holdsKey }]) => holdsKey,
  )) {
    const { target: table, opposite } = holder;
    const target = connect ? await lockOrCreate(writer, connect) : create && (await createRow(writer, table, create));
    if (target) {
      if (connect && !opposite.list) await vacate(writer, opposite, target, row);
      parents.push({ holder, row: target });
    } else if (disconnect) Object.assign(values, cleared(holder));
    const known = parents.findLast((other) => other.holder === holder);
    if (update) {
      await updateCurrent(writer, holder, known ? pointAt(holder, known.row, {}) : { ...row, ...values }, update);
    }
  }
  // The keys are copied last, because a nested update may have changed one.
  for (const { holder, row: target } of parents) {
    if (row) repoint(holder, target, row, values);
    else pointAt(holder, target, values);
  }
  return parents.map(({ holder }) => holder);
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
  if (connect?.orCreate) {
    await createMissing(writer, [connect], async (all) => {
      await vacate(writer, relation, row);
      return createRows(writer, table, all, { holder, row });
    });
  }
  const partner = connect && !connect.made ? await lockRef(writer, connect, 'update') : undefined;
  if (partner || create) await vacate(writer, relation, row, partner);
  else if (disconnect) await disconnectPartner(writer, relation, row);
  if (partner) {
    writer.orphans.keep(relation, [partner]);
    await updateRows(writer, table, [{ key: partner, values: repoint(holder, row, partner, {}) }], {}, [holder]);
  }
  if (create) await createRow(writer, table, create, { holder, row });
  if (update) await updateCurrent(writer, relation, row, update);
}

async function updateCurrent(writer: Writer, relation: Relation, row: Row, data: Data): Promise<void> {
  const table = relation.target;
  const [current] = isSet(relation, row)
    ? await lockMatching(writer, table, allOf(reachedFrom(relation, [row]), writer.guard(table)), 'update')
    : [];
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
  const locked = async (entries: readonly Entry[]): Promise<Entry<Row>[]> => {
    await createMembers(writer, association, entries, () => owner);
    return (await lockEntries(writer, entries))[0];
  };
  if (change.remove?.length) await links.remove(await lockRefs(writer, change.remove, 'update'));
  if (change.removeWhere) await links.removeWhere(change.removeWhere);
  if (change.set) await links.set(await locked(change.set));
  for (const { member: ref, edge, data, expectedVersion, expectedEdgeVersion } of change.update ?? []) {
    const member = await lockRef(writer, ref, 'update');
    await links.update(member, edge, expectedEdgeVersion);
    checkVersion(target, member, expectedVersion);
    if (data) await updateRow(writer, target, member, data);
  }
  if (change.add?.length) await links.add(await locked(change.add));
  if (!change.create?.length) return;

  const all = change.create.map(({ data }) => inSubsetOf(association)(data));
  const parent = toMember ? undefined : { holder: toLinks.opposite, row: owner };
  // A user's client gets a `create` call for each row, for its query extensions. Only PostgreSQL tells of triggers.
  const oneByOne = writer.isUsersClient || !writer.session.pipelined;
  const members = oneByOne ? [] : await createRows(writer, target, all, parent);
  for (const data of oneByOne ? all : []) members.push(await createRow(writer, target, data, parent));
  if (toMember) await links.add(members.map((member, i) => ({ member, edge: change.create![i]!.edge })));
}
