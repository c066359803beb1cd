import { allOf, type Filter } from '../../filter/filter.js';
import { relatedTo, subsetOf, withValues } from '../../filter/related-rows.js';
import { areUnique, sameColumns } from '../../model/keys.js';
import { needsValue } from '../../model/mappings/exposure.js';
import { columnsOf } from '../../model/mappings/joins.js';
import type { Association, Relation, Row } from '../../model/types.js';
import { countRows } from '../../read/rows.js';
import type { Statement } from '../../sql/builder.js';
import { linkStatement } from '../../sql/statements/change.js';
import { authorizeCreated, endRule, ruleOrNone } from '../authorize.js';
import { ruledColumns } from '../column-rules.js';
import { inOrder, perhaps } from '../in-order.js';
import { type Entry, rowNamed, type RowRef } from '../input.js';
import { readInserted } from '../journal/tracking.js';
import { creationDefaults, needsPrisma } from '../rows/defaults.js';
import { parentsOf } from '../rows/foreign-keys.js';
import { orderingsOf } from '../rows/handles.js';
import { largeObjectColumns } from '../rows/large-objects.js';
import { completeNewRow } from '../rows/new-rows.js';
import { sendChange } from '../rows/send.js';
import { hasServerValues } from '../server-values.js';
import type { Writer } from '../writer.js';
import { Links } from './collection.js';
import { lockEntries } from './entries.js';
import { deleteLinks, refuseAnyUnlink } from './join-rows.js';
import { authorizeEnds } from './link-kinds.js';

// One link, named by the keys of its two ends. Those keys are all that its statement needs, so it is sent in the
// same round trip as the locks. An add that needs more, such as a position, waits for the locks and goes to `Links`.

interface Ends {
  row?: Row;
  member?: Row;
}

export async function addLink(
  writer: Writer,
  association: Association,
  owner: RowRef,
  entry: Entry,
): Promise<Ends & { created: boolean }> {
  const insert = insertOf(writer, association, owner, entry);
  const [[entries, row], inserted] = await inOrder([
    lockEntries(writer, [entry], [owner]),
    insert && insertIfAbsent(writer, association, owner, entry.member, insert),
  ]);
  const created = inserted || (await new Links(writer, association, row!).add(entries)) > 0;
  return { row, member: entries[0]!.member, created };
}

export async function removeLink(
  writer: Writer,
  association: Association,
  owner: RowRef,
  entry: Entry,
  expectedVersion?: unknown,
): Promise<Ends & { removed: boolean }> {
  const { toLinks, toMember } = association;
  const table = toLinks.target;
  if (!toMember || expectedVersion !== undefined) {
    const [[{ member }], row] = (await lockEntries(writer, [entry], [owner])) as [[Entry<Row>], Row];
    return { row, member, removed: (await new Links(writer, association, row).remove([member], expectedVersion)) > 0 };
  }
  const link = allOf(linkBetween(association, owner, entry.member), subsetOf(association), writer.guard(table));
  const single = table.join?.pairsAreUnique !== false;
  const remove = async (): Promise<number> => (
    refuseAnyUnlink(writer, table),
    deleteLinks(writer, table, link, single)
  );
  const [[, row], count] = await inOrder([lockEntries(writer, [entry], [owner]), remove()]);
  return { row, removed: count > 0 };
}

function linkBetween({ toLinks, toMember }: Association, owner: RowRef, member: RowRef): Filter {
  const pointingAt = (end: Relation, ref: RowRef): Filter =>
    sameColumns(end.to, ref.columns)
      ? withValues(
          end.from,
          end.to.map((column) => ref.values[ref.columns.indexOf(column)]),
        )
      : relatedTo(end, [rowNamed(ref)]);
  return allOf(pointingAt(toLinks.opposite, owner), pointingAt(toMember!, member));
}

/** Makes the statement that inserts the link, if nothing has to be read or changed first. */
function insertOf(
  writer: Writer,
  association: Association,
  owner: RowRef,
  { member, edge }: Entry,
): Statement | undefined {
  const { kind, toLinks, toMember, subset } = association;
  const table = toLinks.target;
  const ends = [toLinks.opposite, toMember!];
  const needsMore =
    !toMember ||
    member.made ||
    subset ||
    table.softDelete ||
    table.join?.pairsAreUnique === false ||
    orderingsOf(table).length > 0 ||
    needsPrisma(table) ||
    table.columns.some(({ sequence }) => sequence) ||
    largeObjectColumns(table).length > 0 ||
    hasServerValues(writer, table, 'create') ||
    ruledColumns(writer, table, 'create', edge).length > 0 ||
    columnsOf(ends).some((column) => writer.access.allowedOn(column, 'create') !== true) ||
    ends.some(({ from, to }) => areUnique(from) || to.some(({ nullable }) => nullable)) ||
    toMember.from.some((column) => toLinks.to.includes(column)) ||
    parentsOf(table).some(
      (other) => !ends.includes(other) && other.from.some(({ name, defaultFrom }) => name in edge || defaultFrom),
    ) ||
    table.join?.columns.some(
      (column) => needsValue(column) && column !== table.version && edge[column.name] === undefined,
    ) ||
    writer.access.allowed(table, 'create') === false;
  if (needsMore) return undefined;

  const keys = ends.flatMap(({ from }) => from.map(({ name }) => name));
  const values = { ...edge };
  completeNewRow(table, values, keys);
  const own = Object.entries({ ...creationDefaults(table), ...values }).filter(([name]) => !keys.includes(name));
  const found = (ref: RowRef): Filter =>
    allOf(rowNamed(ref), writer.guard(ref.table), kind === 'implicit' && endRule(writer, ref.table));
  const sources = [
    [toLinks.opposite, found(owner)],
    [toMember, found(member)],
  ] as const;
  return linkStatement(writer, table, sources, Object.fromEntries(own));
}

/** Gives whether it made the link. The reads that judge and record it go with the statement. */
async function insertIfAbsent(
  writer: Writer,
  association: Association,
  owner: RowRef,
  member: RowRef,
  statement: Statement,
): Promise<boolean> {
  const table = association.toLinks.target;
  const link = linkBetween(association, owner, member);
  const exists = async (): Promise<boolean> => (await countRows(writer, [{ table, where: link }]))[0]! > 0;
  const steps = inOrder([exists(), sendChange(writer, table, statement)]);
  const verdict = perhaps(
    association.kind === 'implicit'
      ? authorizeEnds(writer, association, rowNamed(owner), rowNamed(member))
      : authorizeCreated(writer, table, ruleOrNone(writer, table, 'create'), [{}], link),
  );
  const recording = perhaps(readInserted(writer, table, link));
  const [existed, count] = await steps;
  // A trigger that moves a row to a partition has it go uncounted.
  if (count === 0 && (existed || !(await exists()))) return false;
  await verdict;
  (await recording)(1);
  return true;
}
