import { matching, reachedFrom } from '../../filter/related-rows.js';
import { ApiError } from '../../model/errors.js';
import { handleColumns } from '../../model/handle-columns.js';
import type { Column, Relation, Row, Table } from '../../model/types.js';
import { countRows, selectByKeys } from '../../read/rows.js';
import { fingerprint, valuesOf } from '../../sql/codec.js';
import { type Draft, draftOf, handleIn, isEmpty, plannedRow, type Update, writesAny } from '../rows/change.js';
import type { Concern } from '../rows/concern.js';
import { cleared, dependentsOf, isSet, parentsOf, referencedColumns } from '../rows/foreign-keys.js';
import { roundKeys } from '../rows/rounding.js';
import { refuseAny } from '../rows/rules.js';
import { forUpkeep, type Writer } from '../rows/writer.js';

/** The relations through which other rows refer to any of these columns. */
function referringTo(table: Table, columns: readonly Column[]): Relation[] {
  return dependentsOf(table).filter(({ from }) => from.some((column) => columns.includes(column)));
}

function changedColumns({ from }: Relation, draft: Draft): Column[] {
  const [before, after] = [handleIn(draft), plannedRow(draft)];
  return from.filter((column) => fingerprint([column], before) !== fingerprint([column], after));
}

/** What a child is given when its parent's key changes. */
function carriedValues(relation: Relation, parent: Draft): Row {
  const { onUpdate, opposite, from, to } = relation;
  if (onUpdate === 'SetNull') return cleared(opposite);
  return Object.fromEntries(
    changedColumns(relation, parent).map((column) => [to[from.indexOf(column)]!.name, parent.values[column.name]]),
  );
}

/** A `@gql.any` has no foreign key, and never follows. */
function follows({ tag, onUpdate, opposite }: Relation): boolean {
  return !tag && (onUpdate === 'Cascade' || (onUpdate === 'SetNull' && opposite.nullable));
}

async function refuseIfReferredTo(writer: Writer, relation: Relation, parents: readonly Row[]): Promise<void> {
  const { table, target, tag, fieldName } = relation;
  const upkeep = forUpkeep(writer, table);
  await countRows(upkeep, [{ table, where: matching(table.identity, parents), lock: 'delete' }]);
  const holders = tag ? `${table.names.type}.${fieldName} refers` : 'other rows refer';
  await refuseAny(
    upkeep,
    [{ table: target, where: reachedFrom(relation, parents) }],
    () => new ApiError('RESTRICTED', `This ${table.names.type} cannot change its key while ${holders} to it.`),
  );
}

/** Whether each child follows by one relation alone, and nothing else of it changes. Such children need not be read. */
function endsAtChildren(table: Table, relations: readonly Relation[]): boolean {
  return relations.every(
    ({ target, to, opposite }) =>
      target !== table &&
      referringTo(target, to).length === 0 &&
      parentsOf(target).every(
        (other) => other === opposite || (other.target !== table && !other.from.some((column) => to.includes(column))),
      ),
  );
}

function companionOf({ target, enforced }: Relation): Update {
  return { kind: 'update', table: target, reason: 'cascade', rows: [], byDatabase: enforced, pastPolicies: true };
}

/** The updates that carry a change's new keys into the rows that point at them, and on from there. Each row gets one draft. */
async function companionsOf(writer: Writer, change: Update): Promise<Update[]> {
  const companions = new Map<Table, Update>();
  const known = new Map([
    [change.table, new Map(change.rows.map((draft) => [fingerprint(change.table.identity, handleIn(draft)), draft]))],
  ]);
  const direct = referringTo(
    change.table,
    change.table.columns.filter((column) => writesAny(change, [column])),
  );
  const readsChildren = change.rows.length > 1 || !endsAtChildren(change.table, direct);
  const pending: [Table, Draft[]][] = [[change.table, change.rows]];

  for (const [table, drafts] of pending) {
    for (const relation of dependentsOf(table)) {
      const { target, from, to, opposite, onUpdate } = relation;
      const moved = drafts.filter(
        (draft) => isSet(relation, handleIn(draft)) && changedColumns(relation, draft).length > 0,
      );
      if (moved.length === 0) continue;
      if (!follows(relation)) {
        if (!relation.enforced) await refuseIfReferredTo(writer, relation, moved.map(handleIn));
        continue;
      }
      const companion = companions.get(target) ?? companionOf(relation);
      companions.set(target, companion);
      const followed = onUpdate === 'Cascade' ? [opposite] : [];
      if (!readsChildren) {
        Object.assign(companion, {
          where: reachedFrom(relation, moved.map(handleIn)),
          rows: [{ ...draftOf(carriedValues(relation, moved[0]!)), follows: followed }],
        });
        continue;
      }

      const keys = { columns: to, rows: moved.map((draft) => valuesOf(from, handleIn(draft))) };
      const found = await selectByKeys(forUpkeep(writer, target), {
        table: target,
        keys,
        columns: handleColumns(target),
        lock: 'update',
      });
      const byKey = known.get(target) ?? new Map<unknown, Draft>();
      known.set(target, byKey);
      const altered = found.flatMap((children, i) =>
        children.flatMap((child) => {
          let draft = byKey.get(fingerprint(target.identity, child));
          if (!draft) {
            byKey.set(fingerprint(target.identity, child), (draft = draftOf({}, child)));
            companion.rows.push(draft);
          }
          const { values } = draft;
          const news = Object.entries(carriedValues(relation, moved[i]!)).filter(
            ([name]) => values[name] === undefined,
          );
          Object.assign(values, Object.fromEntries(news));
          if (
            isSet(opposite, plannedRow(draft)) &&
            fingerprint(to, plannedRow(draft)) === fingerprint(from, plannedRow(moved[i]!))
          ) {
            draft.follows = [...(draft.follows ?? []), ...followed];
          }
          return news.length > 0 ? [draft] : [];
        }),
      );
      if (altered.length > 0) pending.push([target, altered]);
    }
  }
  return [...companions.values()].filter((companion) => !isEmpty(companion));
}

/** Where there is no foreign key, nothing else would carry a key that a trigger changed. */
async function followStoredKeys(writer: Writer, { table, rows }: Update): Promise<void> {
  for (const relation of dependentsOf(table).filter((found) => !found.enforced && follows(found))) {
    for (const draft of rows) {
      const unplanned = draftOf(handleIn(draft), { ...draft.before, ...draft.values });
      if (changedColumns(relation, unplanned).length === 0) continue;
      const carried = { ...draftOf(carriedValues(relation, unplanned)), follows: [relation.opposite] };
      await writer.apply({
        ...companionOf(relation),
        where: reachedFrom(relation, [handleIn(unplanned)]),
        rows: [carried],
      });
    }
  }
}

/** A new key is carried into the rows that point at it: by the database, or here where it has no foreign keys. */
export const keyChanges: Concern = {
  reasons: {
    client: true,
    move: false,
    restore: false,
    shift: false,
    cascade: false,
    orphan: true,
    softDelete: false,
    replace: true,
    history: false,
  },

  mustPrepare: (_, change) => change.kind === 'update' && writesAny(change, referencedColumns(change.table)),

  async prepare(writer, change) {
    if (change.kind !== 'update') return;
    for (const { values } of change.rows) roundKeys(writer, change.table, values);
    change.companions = await companionsOf(writer, change);
  },

  async after(writer, change) {
    if (change.kind !== 'update') return;
    const { table, rows } = change;
    const keys = [...table.identity, ...referencedColumns(table)];
    const moved = rows.flatMap(({ before, handle }) =>
      before && handle && fingerprint(keys, before) !== fingerprint(keys, handle)
        ? [{ before, after: { ...handle } }]
        : [],
    );
    if (moved.length === 0) return;
    writer.handles.follow(table, moved);
    await followStoredKeys(writer, change);
  },
};
