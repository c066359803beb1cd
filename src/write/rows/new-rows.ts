import type { Filter } from '../../filter/filter.js';
import type { Relation, Row, Table } from '../../model/types.js';
import { authorizeCreated } from '../authorize.js';
import { groupByRule, ruleForNew } from '../column-rules.js';
import { freeUniqueValues } from '../deletes/orphans.js';
import { inOrder } from '../in-order.js';
import { displaceMarkedPartners } from '../links/marked-partners.js';
import { appendEverywhere } from '../order/positions.js';
import { asServer, hasServerValues, linkOverruled, parentsChosen, serverValuesFor } from '../server-values.js';
import type { Writer } from '../writer.js';
import { literalDefault } from './defaults.js';
import { differsIn, lockParents, parentsOf } from './foreign-keys.js';
import { insertLinkRows, insertOne } from './insert.js';
import { insertTogether } from './insert-together.js';
import { checkComplete, checkMappings } from './integrity.js';
import { createLargeObjects } from './large-objects.js';
import { drawFromSequences } from './sequences.js';

// Inserts, with all that a new row brings: the server's values, locks on its parents, and positions.
// `checkedParents` lists the relations whose targets the caller has found and locked already.

/** Checks and completes the values of a new row. `supplied` names the columns that its statement fills in. */
export function completeNewRow(table: Table, row: Row, supplied: readonly string[] = []): void {
  const { version, softDelete } = table;
  if (version && !version.defaultFrom) row[version.name] = 0;
  if (softDelete?.kind === 'Boolean') row[softDelete.name] = false;
  checkComplete(table, row, supplied);
  checkMappings(table, row, row);
}

/**
 * Whether a new row's parent must be one that the client can see. A key that is wholly the schema's default is exempt
 * where the client could not have chosen any parent.
 */
function checksParent({ access }: Writer, holder: Relation, given: Row): boolean {
  if (holder.from.some(({ name }) => given[name] !== undefined)) return true;
  return holder.from.every(({ writable }) => writable) && access.allowed(holder.target, 'read') !== false;
}

/** Adds the server's values to new rows, and gives the parents that need no further check. `ends` may not change. */
export async function addServerValues(
  writer: Writer,
  table: Table,
  rows: readonly Row[],
  checkedParents: readonly Relation[],
  ends: readonly Relation[],
): Promise<readonly Relation[]> {
  if (!hasServerValues(writer, table, 'create')) return checkedParents;
  const chosen = new Map(parentsOf(table).map((holder) => [holder, new Set<Row>()]));
  for (const row of rows) {
    const server = await serverValuesFor(writer, table, 'create', row);
    for (const holder of parentsChosen(table, row, server)) {
      if (ends.includes(holder)) throw linkOverruled(holder);
      chosen.get(holder)!.add(row);
    }
    Object.assign(row, server);
  }
  const changed = [...chosen].filter(([, own]) => own.size > 0);
  for (const [holder, own] of changed) {
    await lockParents(asServer(writer), holder, [...own]);
    await lockParents(
      writer,
      holder,
      rows.filter((row) => !own.has(row)),
    );
    await displaceMarkedPartners(writer, holder, rows);
  }
  return [...checkedParents, ...changed.map(([holder]) => holder)];
}

async function prepareInserts(
  writer: Writer,
  table: Table,
  rows: readonly Row[],
  checkedParents: readonly Relation[],
): Promise<void> {
  const unchecked = parentsOf(table).filter((holder) => !checkedParents.includes(holder));
  for (const holder of unchecked) {
    for (const row of rows.filter((values) => checksParent(writer, holder, values))) {
      for (const column of [...holder.from, ...(holder.tag ? [holder.tag.column] : [])]) {
        if (row[column.name] === undefined && column.defaultFrom === 'literal') {
          row[column.name] = literalDefault(column);
        }
      }
    }
  }
  await inOrder(unchecked.map((holder) => lockParents(writer, holder, rows)));
  for (const holder of unchecked) await displaceMarkedPartners(writer, holder, rows);
  await freeUniqueValues(
    writer,
    table,
    rows.map((values) => ({ values })),
  );
  await appendEverywhere(writer, table, rows);
  await drawFromSequences(writer, table, rows);
  await createLargeObjects(writer, table, rows);
  for (const row of rows) completeNewRow(table, row);
}

/** A default or a trigger can store another foreign key than the one that was checked. */
export async function checkStoredParents(
  writer: Writer,
  table: Table,
  pairs: readonly [checked: Row, stored: Row][],
): Promise<void> {
  for (const holder of parentsOf(table)) {
    const differing = pairs.filter(
      ([checked, stored]) => differsIn(holder, checked, stored) && checksParent(writer, holder, checked),
    );
    if (differing.length > 0) {
      await lockParents(
        writer,
        holder,
        differing.map(([, stored]) => stored),
      );
    }
  }
}

/** Gives the new row's handle, unless the database kept no such row. The caller checks the create rule, once the row has its nested rows. */
export async function insertRow(
  writer: Writer,
  table: Table,
  values: Row,
  checkedParents: readonly Relation[],
): Promise<Row | undefined> {
  await prepareInserts(writer, table, [values], checkedParents);
  const row = await insertOne(writer, table, values);
  if (!row) return undefined;
  await checkStoredParents(writer, table, [[values, row]]);
  writer.created.push({ table, row });
  return row;
}

/** Like `insertRow`, for rows that pass `canInsertTogether`. Gives their handles in order. */
export async function insertRows(
  writer: Writer,
  table: Table,
  rows: readonly Row[],
  checkedParents: readonly Relation[],
): Promise<Row[]> {
  await prepareInserts(writer, table, rows, checkedParents);
  const stored = await insertTogether(writer, table, rows);
  await checkStoredParents(
    writer,
    table,
    rows.map((values, i) => [values, stored[i]!]),
  );
  for (const row of stored) writer.created.push({ table, row });
  return stored;
}

/** Rows of a link table, with the rule that each is judged by. The server's values are in them. */
export interface NewLinks {
  rules: ReadonlyMap<Row, Filter | undefined>;
  checkedParents: readonly Relation[];
}

export async function newLinks(
  writer: Writer,
  table: Table,
  rows: readonly Row[],
  ends: readonly Relation[],
): Promise<NewLinks> {
  const rules = new Map(rows.map((row) => [row, ruleForNew(writer, table, row)]));
  return { rules, checkedParents: await addServerValues(writer, table, rows, ends, ends) };
}

export async function insertLinks(writer: Writer, table: Table, { rules, checkedParents }: NewLinks): Promise<void> {
  if (rules.size === 0) return;
  await prepareInserts(writer, table, [...rules.keys()], checkedParents);
  for (const [rule, rows] of groupByRule(rules)) {
    const stored = await insertLinkRows(writer, table, rows, !!rule);
    if (stored) await authorizeCreated(writer, table, rule, rows, stored);
  }
}
