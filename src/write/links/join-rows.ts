import { allOf, type Filter, NO_ROWS, unless } from '../../filter/filter.js';
import { liveRows } from '../../filter/live-rows.js';
import { matching } from '../../filter/related-rows.js';
import type { Column, Relation, Row, Table } from '../../model/types.js';
import { countRows, selectByKeys } from '../../read/rows.js';
import { valuesOf } from '../../sql/codec.js';
import { anyRefused, authorize, authorizeCreated, forbidden, unlinkRule } from '../authorize.js';
import { groupByRule } from '../column-rules.js';
import { deleteLocked, purgeLocked, purgeRows, refuseSurvivors } from '../deletes/delete.js';
import { unmarked } from '../deletes/soft-delete.js';
import { inOrder } from '../in-order.js';
import { appendEverywhere } from '../order/positions.js';
import { literalDefault, stamps } from '../rows/defaults.js';
import { dependentsOf, lockParents, parentsOf } from '../rows/foreign-keys.js';
import { handleColumns, lockMatching, orderingsOf } from '../rows/handles.js';
import { largeObjectColumns, replaceLargeObjects } from '../rows/large-objects.js';
import { insertLinks, type NewLinks, newLinks } from '../rows/new-rows.js';
import { type RowUpdate, updateEach } from '../rows/update.js';
import type { Writer } from '../writer.js';

// Making and deleting the rows of a join, or of a table of elements.

/** Inserts the rows. One whose `key` a soft-deleted row has revives that row instead. */
export async function saveLinks(
  writer: Writer,
  table: Table,
  key: readonly Column[],
  rows: readonly Row[],
  ends: readonly Relation[],
): Promise<void> {
  const links = await newLinks(writer, table, rows, ends);
  const { rules, checkedParents } = links;
  const live = liveRows(table);
  if (!live) return insertLinks(writer, table, links);
  const keys = { columns: key, rows: rows.map((row) => valuesOf(key, row)) };
  const found = await selectByKeys(writer, {
    table,
    keys,
    columns: handleColumns(table),
    where: unless(live),
    lock: 'update',
  });
  await insertLinks(writer, table, { rules: new Map([...rules].filter((_, i) => !found[i]![0])), checkedParents });

  const revived = rows.flatMap((values, i) => (found[i]![0] ? [{ key: found[i]![0], values }] : []));
  if (revived.length === 0) return;
  const defaults = protectedDefaults(writer, table, key);
  if (!defaults) return remakeLinks(writer, table, revived, links);
  const rulesByHandle = new Map(revived.map(({ key, values }) => [key, rules.get(values)]));
  for (const link of revived) link.values = { ...defaults, ...link.values };
  const given = revived.map(({ values }) => values);
  for (const holder of parentsOf(table)) if (!checkedParents.includes(holder)) await lockParents(writer, holder, given);
  await appendEverywhere(writer, table, given);
  await replaceLargeObjects(writer, table, revived, {});
  await updateEach(writer, table, revived, { ...stamps(table), ...unmarked(table) });
  for (const [rule, handles] of groupByRule(rulesByHandle)) await authorizeCreated(writer, table, rule, handles);
}

/** Whether the client is free to choose the column's value in a new link. */
function isClients({ access }: Writer, column: Column): boolean {
  return column.writable && access.allowedOn(column, 'create') === true;
}

/**
 * What a new link would hold in the columns that clients cannot write, since a revived link must not inherit those.
 * Undefined if only an insert can make one of the values.
 */
function protectedDefaults(writer: Writer, table: Table, key: readonly Column[]): Row | undefined {
  const kept = [
    ...key,
    ...table.identity,
    table.version,
    table.softDelete,
    ...orderingsOf(table).map(({ position }) => position),
  ];
  const defaults: Row = {};
  for (const column of table.columns.filter(
    (other) => !isClients(writer, other) && !other.updatedAt && !kept.includes(other),
  )) {
    const { name, defaultFrom, list, nullable } = column;
    if (defaultFrom === 'literal') defaults[name] = literalDefault(column);
    else if (defaultFrom === 'now') defaults[name] = new Date();
    else if (defaultFrom) return undefined;
    else if (list || nullable) defaults[name] = list ? [] : null;
  }
  return defaults;
}

/** Puts new rows in the place of marked links. They keep their key and the columns that clients can write. */
async function remakeLinks(
  writer: Writer,
  table: Table,
  links: readonly RowUpdate[],
  { rules, checkedParents }: NewLinks,
): Promise<void> {
  const { identity } = table;
  const columns = table.columns.filter(
    (column) =>
      (isClients(writer, column) && !column.updatedAt && !largeObjectColumns(table).includes(column)) ||
      identity.includes(column),
  );
  const keys = { columns: identity, rows: links.map(({ key }) => valuesOf(identity, key)) };
  const old = await selectByKeys(writer, { table, keys, columns });
  await purgeLocked(
    writer,
    table,
    links.map(({ key }) => key),
  );
  const remade = links.map(({ values }, i) => [{ ...old[i]![0], ...values }, rules.get(values)] as const);
  await insertLinks(writer, table, { rules: new Map(remade), checkedParents });
}

/** Deletes the links that meet a filter, under the rule, and gives their number. `single` says that it finds one at most. */
export async function deleteLinks(writer: Writer, table: Table, where: Filter, single = false): Promise<number> {
  const rule = unlinkRule(writer, table);
  if (table.softDelete || dependentsOf(table).length > 0) {
    const [links, refused] = await inOrder([
      lockMatching(writer, table, where, 'delete'),
      anyRefused(writer, table, where, rule),
    ]);
    if (refused) throw forbidden(table, 'delete');
    await deleteLocked(writer, table, links);
    return links.length;
  }
  // The rule is in the statement, and the reason for deleting nothing is worked out afterwards.
  if (single && (await purgeRows(writer, table, allOf(where, rule))) > 0) return 1;
  const [count, refused = 0] = await countRows(writer, [
    { table, where },
    ...(rule ? [{ table, where: allOf(where, unless(rule)) }] : []),
  ]);
  if (refused > 0) throw forbidden(table, 'delete');
  if (count === 0) return 0;
  if (single || (await purgeRows(writer, table, where)) < count!) await refuseSurvivors(writer, table, where);
  return count!;
}

/** Refuses a caller who may remove no link at all, whether or not there is one. */
export function refuseAnyUnlink(writer: Writer, table: Table): void {
  if (unlinkRule(writer, table) === NO_ROWS) throw forbidden(table, 'delete');
}

/** Frees an end that can have one link only. The old link goes for good, since a marked one would still hold the key. */
export async function displaceLinks(writer: Writer, table: Table, where: Filter): Promise<void> {
  const links = await lockMatching(writer, table, where, 'delete');
  if (links.length === 0) return;
  const chosen = matching(table.identity, links);
  const live = allOf(chosen, liveRows(table));
  await refuseUnseen(writer, table, live, writer.guard(table, undefined, true));
  await authorize(writer, table, 'delete', live);
  await purgeLocked(writer, table, links);
}

/** Refuses to make a link that exists out of the client's sight. The error is the create rule's, so it does not reveal that link. */
export async function refuseUnseen(
  writer: Writer,
  table: Table,
  where: Filter,
  visible: Filter | undefined,
): Promise<void> {
  if (!visible) return;
  const [unseen] = await countRows(writer, [{ table, where: allOf(where, unless(visible)) }]);
  if (unseen) throw forbidden(table, 'create');
}
