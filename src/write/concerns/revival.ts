import { ALL_ROWS } from '../../filter/filter.js';
import { markedRows } from '../../filter/live-rows.js';
import { orderingsOf } from '../../model/handle-columns.js';
import { append } from '../../model/lists.js';
import type { Column, Row } from '../../model/types.js';
import { LargeObject } from '../../read/mappings.js';
import { selectByKeys } from '../../read/rows.js';
import { valuesOf } from '../../sql/codec.js';
import { imageStatement } from '../../sql/statements/select.js';
import { type Change, deleteOf, type Draft, draftOf, type Insert, isFromClient } from '../rows/change.js';
import { type Concern, ONLY_CLIENT } from '../rows/concern.js';
import { knownDefault } from '../rows/defaults.js';
import { isSet, ownColumns, parentsOf } from '../rows/foreign-keys.js';
import { handleOf, unmarked } from '../rows/handles.js';
import { lockFound } from '../rows/locks.js';
import { isShownIn, showingTests } from '../rows/shown-columns.js';
import { storageProblem } from '../rows/validation.js';
import type { Writer } from '../rows/writer.js';

// Adding a link that was soft-deleted revives its row. That is judged as creating the link, so the change is an insert
// for every concern between the two here.

/** The marked links that new ones take the place of, and the columns that each keeps. */
class Revivals {
  readonly links = new Map<Draft, { handle: Row; kept: Column[] }>();
}

function mayRevive(change: Change): change is Insert {
  return change.kind === 'insert' && !!change.link?.key && !!change.table.softDelete;
}

/** Whether the caller could have given a new link the value that the old one holds, as far as that needs no statement. */
function couldGive(writer: Writer, column: Column, old: Row): boolean {
  const value = old[column.name];
  const items = value === null || column.mapping ? [] : column.list ? (value as unknown[]) : [value];
  return (
    !!old.$readable &&
    isShownIn(old, column) &&
    writer.access.allowedOn(column, 'create') !== false &&
    items.every((item) => item === null || !storageProblem(column, item))
  );
}

/** Of some old values, those that their column's create rule would allow in the new link. */
async function passingRule(
  writer: Writer,
  column: Column,
  candidates: readonly { draft: Draft; old: Row }[],
): Promise<typeof candidates> {
  const rule = writer.access.allowedOn(column, 'create');
  if (typeof rule === 'boolean' || candidates.length === 0) return candidates;
  const images = candidates.map(({ draft, old }) => ({
    ...old,
    ...unmarked(column.table),
    ...Object.fromEntries(Object.entries(draft.given).filter(([, value]) => !(value instanceof LargeObject))),
  }));
  const passed = await writer.session.query(imageStatement(writer, column.table, images, rule));
  return passed.map(([ordinal]) => candidates[Number(ordinal) - 1]!);
}

/** A revived link keeps only what this caller could read and could have written. That then counts as given. */
export const keptColumns: Concern = {
  reasons: ONLY_CLIENT,

  mustPrepare: (_, change) => mayRevive(change),

  async prepare(writer, change) {
    if (!mayRevive(change) || !change.link?.key) return;
    const {
      table,
      rows,
      link: { key, ends },
    } = change;
    const found = await selectByKeys(writer, {
      table,
      keys: { columns: key, rows: rows.map(({ values }) => valuesOf(key, values)) },
      columns: table.columns,
      where: markedRows(table),
      tests: {
        $readable: writer.guard(table, ends[0]?.opposite, true) ?? ALL_ROWS,
        ...showingTests(writer, table.columns),
      },
      lock: 'update',
    });
    const { links } = writer.stateOf(Revivals);
    const revived = rows.flatMap((draft, i) => {
      // Of a repeated pair, a row that the caller can read comes first.
      const old = found[i]!.find(({ $readable }) => $readable) ?? found[i]![0];
      if (old) links.set(draft, { handle: writer.handles.hold(table, [handleOf(table, old)])[0]!, kept: [] });
      return old ? [{ draft, old }] : [];
    });
    // Its other relations are kept only as far as the caller can see their targets, which `parents` would refuse otherwise.
    const hiddenParents = await columnsOfHiddenParents(
      writer,
      change,
      revived.map(({ old }) => old),
    );
    for (const column of table.columns.filter(
      (own) => own.writable && !own.updatedAt && !table.identity.includes(own),
    )) {
      const candidates = revived.filter(
        ({ draft, old }) =>
          draft.given[column.name] === undefined &&
          couldGive(writer, column, old) &&
          !hiddenParents.get(old)?.includes(column),
      );
      for (const { draft, old } of await passingRule(writer, column, candidates)) {
        draft.given[column.name] = draft.values[column.name] = old[column.name];
        links.get(draft)?.kept.push(column);
      }
    }
  },
};

async function columnsOfHiddenParents(
  writer: Writer,
  { table, link }: Insert,
  links: readonly Row[],
): Promise<Map<Row, Column[]>> {
  const hidden = new Map<Row, Column[]>();
  for (const holder of parentsOf(table).filter((other) => !link?.ends.includes(other))) {
    const pointing = links.filter((row) => isSet(holder, row));
    const refs = pointing.map((row) => ({
      table: holder.target,
      columns: holder.to,
      values: valuesOf(holder.from, row),
    }));
    const seen = await lockFound(writer, refs, 'share');
    for (const row of pointing.filter((_, i) => !seen[i])) {
      for (const column of ownColumns(holder)) append(hidden, row, column);
    }
  }
  return hidden;
}

/** What makes the old row the new link, or undefined if a column has a default that only an insert can make. */
function replacingValues({ table }: Insert, draft: Draft, kept: readonly Column[]): Row | undefined {
  const values: Row = {};
  for (const column of table.columns) {
    const { name, updatedAt, defaultFrom } = column;
    const isUnchanged = kept.includes(column) && isFromClient(draft, column);
    const staysAnyway =
      column === table.version ||
      (table.identity.includes(column) &&
        !isFromClient(draft, column) &&
        !orderingsOf(table).some(({ position }) => position === column));
    if (isUnchanged || staysAnyway || (updatedAt && draft.values[name] === undefined)) continue;
    values[name] =
      draft.values[name] !== undefined ? draft.values[name] : defaultFrom === 'now' ? new Date() : knownDefault(column);
    if (values[name] === undefined) return undefined;
  }
  return values;
}

/** Turns each new link that has a marked row into an update of that row. Failing that, the row is deleted and made anew. */
export const revival: Concern = {
  reasons: ONLY_CLIENT,

  mustPrepare: (writer, change) =>
    mayRevive(change) && change.rows.some((draft) => writer.stateOf(Revivals).links.has(draft)),

  async prepare(writer, change, proceed) {
    if (!mayRevive(change)) return undefined;
    const { table } = change;
    const updates: Draft[] = [];
    const remade: Row[] = [];
    const inserts = change.rows.filter((draft) => {
      const old = writer.stateOf(Revivals).links.get(draft);
      if (!old) return true;
      const values = replacingValues(change, draft, old.kept);
      if (values) updates.push(draftOf(values, (draft.handle = old.handle)));
      else {
        remade.push(old.handle);
        for (const { name } of table.identity) draft.values[name] ??= old.handle[name];
        // An object goes with the row that holds it.
        for (const { name } of old.kept.filter(({ mapping }) => mapping?.kind === 'largeObject')) {
          delete draft.values[name];
        }
      }
      return !values;
    });
    await writer.apply({ ...deleteOf(table, 'replace', remade), forGood: true });
    await writer.apply({ kind: 'update', table, reason: 'replace', rows: updates });
    return updates.length + (await proceed({ ...change, rows: inserts }));
  },
};
