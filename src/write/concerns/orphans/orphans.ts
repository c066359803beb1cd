import { allOf, type Filter } from '../../../filter/filter.js';
import { liveRows } from '../../../filter/live-rows.js';
import { relatedTo } from '../../../filter/related-rows.js';
import { holdsLinks } from '../../../model/mappings/joins.js';
import type { Relation } from '../../../model/types.js';
import { type Change, type Draft, handleIn, rowsOf, writesAny } from '../../rows/change.js';
import { type Concern, ONLY_CLIENT } from '../../rows/concern.js';
import { followersOf } from '../../rows/followers.js';
import { changesParent, differsIn, isSet, ownColumns, parentKey, parentsOf } from '../../rows/foreign-keys.js';
import { isMarked } from '../../rows/handles.js';
import { keepsKey } from '../../rows/holders.js';
import { together } from '../../rows/together.js';
import type { Writer } from '../../rows/writer.js';
import { addCandidates, dropCandidates, noteCandidates, tableWithCandidates } from './candidates.js';
import { freeUniqueValues, settleCandidates } from './sweep.js';

/** The relations to owners whose children keep their key until they are deleted, and which a change clears. */
function releasingKeys(change: Change): Relation[] {
  if (change.kind !== 'update') return [];
  return parentsOf(change.table).filter(
    (holder) => keepsKey(holder.opposite) && change.rows.some((draft) => clears(holder, draft)),
  );
}

function clears(holder: Relation, { values }: Draft): boolean {
  return ownColumns(holder).some(({ name }) => values[name] === null);
}

/** A child that is let go and cannot lose its key, or will want it for a restore, only becomes a candidate. */
export const releasedChildren: Concern = {
  reasons: ONLY_CLIENT,

  mustPrepare: (_, change) => releasingKeys(change).length > 0,

  async prepare(writer, change) {
    const released = new Set<Draft>();
    for (const holder of releasingKeys(change)) {
      for (const draft of change.rows.filter((own) => clears(holder, own) && isSet(holder, handleIn(own)))) {
        for (const { name } of ownColumns(holder)) delete draft.values[name];
        addCandidates(writer, holder.opposite, [handleIn(draft)]);
        released.add(draft);
      }
    }
    change.rows = change.rows.filter((draft) => !released.has(draft) || Object.keys(draft.values).length > 0);
    return change.rows.length === 0 ? released.size : undefined;
  },
};

/** The rows that lose an owner by a change, as far as they must be found before it. */
function losingOwner(change: Change): [Relation, Filter][] {
  const { kind, table, reason, rows } = change;
  if (kind === 'insert') return [];
  // A marked link holds nothing, so nothing loses an owner with it.
  const owned = (holders: readonly Relation[]): [Relation, Filter][] =>
    holders
      .filter(({ removesOrphans }) => removesOrphans)
      .map((holder) => [
        holder,
        relatedTo(holder.opposite, [allOf(rowsOf(change), holdsLinks(table) && liveRows(table))]),
      ]);
  if (kind === 'delete') return owned(parentsOf(table));
  if (reason === 'softDelete' && rows.some(({ values }) => isMarked(table, values))) {
    const followers = followersOf(table).filter(({ cascades }) => !cascades);
    return followers.map(({ relation, rowsBelow }) => [relation, rowsBelow(rowsOf(change))]);
  }
  const [all] = rows;
  if (!change.where || !all) return [];
  const leaving = parentsOf(table).filter((holder) => !all.follows?.includes(holder) && writesAny(change, holder.from));
  const children = leaving.filter((holder) => holder.opposite.removesOrphans && clears(holder, all));
  return [...owned(leaving), ...children.map((holder): [Relation, Filter] => [holder.opposite, rowsOf(change)])];
}

/** Goes by the foreign keys that were stored. */
function noteMoves(writer: Writer, holder: Relation, drafts: readonly Draft[]): void {
  const { opposite } = holder;
  for (const draft of drafts) {
    const { before, handle, values } = draft;
    if (!before || !handle) continue;
    const lostParent = isSet(holder, before) && changesParent(holder, draft);
    if (lostParent && holder.removesOrphans && differsIn(holder, before, handle)) {
      addCandidates(writer, holder, [parentKey(holder, before)]);
    }
    if (!opposite.removesOrphans) continue;
    // A child that was released and still has its key is taken back by being given that key again.
    const isGivenKey =
      ownColumns(holder).some(({ name }) => values[name] !== undefined) && !draft.follows?.includes(holder);
    if (isSet(holder, handle) && (lostParent || isGivenKey)) dropCandidates(writer, opposite, [handle]);
    else if (lostParent) addCandidates(writer, opposite, [handle]);
  }
}

/** `@gql.orphanRemoval`: notes who loses an owner, and deletes those that nothing holds when the field ends. */
export const orphans: Concern = {
  reasons: {
    client: true,
    move: false,
    restore: false,
    shift: false,
    cascade: true,
    orphan: true,
    softDelete: true,
    replace: true,
    history: false,
  },

  before(writer, change) {
    const losing = losingOwner(change);
    return losing.length > 0
      ? together(losing.map(([relation, where]) => noteCandidates(writer, relation, where)))
      : undefined;
  },

  mustPrepare(_, change) {
    const { kind, table, reason } = change;
    const takesUniqueValues =
      kind === 'insert' ||
      writesAny(
        change,
        table.uniques.flatMap(({ columns }) => columns),
      );
    return reason === 'client' && table.owners.length > 0 && takesUniqueValues;
  },

  prepare: freeUniqueValues,

  after(writer, { kind, table, rows }) {
    if (kind === 'update') for (const holder of parentsOf(table)) noteMoves(writer, holder, rows);
  },

  async atFieldEnd(writer) {
    for (let table = tableWithCandidates(writer); table; table = tableWithCandidates(writer)) {
      await settleCandidates(writer, table);
      await writer.checks.passed();
    }
  },
};
