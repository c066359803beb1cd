import {
  type Design,
  endsOf,
  farEnd,
  type ForeignKey,
  has,
  keysFrom,
  keysTo,
  noteIn,
  type Row,
  type Rows,
  type Table,
  tableOf,
} from '../../design/design.js';
import { excused } from '../../exceptions.js';
import { went } from '../../rows/changes.js';
import { childrenOf, isMarked, parentOf, sameRowIn } from '../../rows/related.js';
import { about, type Check, type Facts } from './facts.js';

/** An owner's hold on a row, through a relation with `@gql.orphanRemoval`. */
interface Hold {
  key: ForeignKey;
  owner: Row;
  ownerTable: Table;
  /** The row that has the foreign key. */
  holder: Row;
}

const removesOrphans = (key: ForeignKey) => !!noteIn(key.backNotes, 'orphanRemoval');

/** A marked owner holds only a row that cannot be marked, and a marked link holds nothing. */
function holdsOn(design: Design, rows: Rows, table: Table, row: Row): Hold[] {
  const hold = (key: ForeignKey, name: string, owner: Row | undefined, holder: Row) =>
    owner ? [{ key, owner, ownerTable: tableOf(design, name), holder }] : [];
  const asChild = keysFrom(design, table)
    .filter((key) => removesOrphans(key) && !key.isEnd)
    .flatMap((key) => hold(key, key.parent, parentOf(design, rows, key, row), row));
  const asTarget = keysTo(design, table).flatMap((key) => {
    const toOwner = farEnd(design, key);
    return childrenOf(design, rows, key, row).flatMap((child) => {
      const holder = tableOf(design, key.child);
      const hasMarkedEnd = endsOf(design, holder).some((end) => parentOf(design, rows, end, child)?.gone);
      const isIdle = holder.role === 'join' && (child.gone || (hasMarkedEnd && 'gone' in row));
      if (has(key, 'orphanRemoval')) return isIdle ? [] : hold(key, key.child, child, child);
      return toOwner && removesOrphans(toOwner) && !child.gone
        ? hold(toOwner, toOwner.parent, parentOf(design, rows, toOwner, child), child)
        : [];
    });
  });
  return [...asChild, ...asTarget].filter(({ owner, ownerTable }) => !(isMarked(ownerTable, owner) && 'gone' in row));
}

/** Whether deleting the parent deletes the child. */
function cascades(key: ForeignKey) {
  return (
    key.onDelete === 'Cascade' ||
    removesOrphans(key) ||
    !!noteIn(key.backNotes, 'cascade') ||
    (!!key.isEnd && key.onDelete === 'SetNull')
  );
}

/** Whether the request names the relation in any way, and so may have let go of something through it. */
function mayRelease({ design, words }: Facts, key: ForeignKey) {
  const names = [key, farEnd(design, key)].flatMap((end) =>
    end ? [end.name, end.back.replace(/(er)?s$/, ''), end.child, ...end.columns] : [],
  );
  return (
    [...words].some((word) => names.some((name) => word.toLowerCase().includes(name.toLowerCase()))) ||
    JSON.stringify(key.backNotes).includes('shortNames')
  );
}

export const noHeldRowGoes: Check = function* (facts) {
  const { design, before, after, changes, scenario, world, isOneStep, only } = facts;
  const isGone = (table: string, row: Row) =>
    changes.some((change) => change.table.name === table && change.before === row && (went(change) || !change.after));
  const lostParent = (table: Table, row: Row) =>
    keysFrom(design, table).some((key) => {
      const parent = parentOf(design, before, key, row);
      return parent && cascades(key) && isGone(key.parent, parent);
    });
  /** A link stops holding when one of its other parents goes: an end, or a third one that takes it along. */
  const lostOtherParent = (held: Row, table: Table, link: Row) =>
    table.role === 'join' &&
    keysFrom(design, table).some((key) => {
      const parent = parentOf(design, before, key, link);
      return parent && parent !== held && (key.isEnd || cascades(key)) && isGone(key.parent, parent);
    });
  const subjects = scenario.request.fields.map(({ name }) => world.served.subjectOf(name));
  for (const { table, before: row } of changes.filter((change) => went(change) && change.table.role === 'entity')) {
    if (subjects.some((subject) => subject?.table === table && /^delete/.test(subject.verb))) continue;
    // In several steps, a row may get a parent or an owner and lose it again.
    const tookAnother = changes.some(
      (change) => went(change) && change.table.role === 'entity' && change.before !== row,
    );
    const isLinked = [...keysFrom(design, table), ...keysTo(design, table)].some((key) => mayRelease(facts, key));
    const mayHaveMoved =
      !isOneStep ||
      !only ||
      (tookAnother && (isLinked || !!design.config.values) && !/^(remove|delete)/.test(only.verb ?? ''));
    if (lostParent(table, row!)) continue;
    const holds = holdsOn(design, before, table, row!);
    // A link to a marked end holds nothing, but was the row's owner, and would be again after a restore.
    const lostIdleLink = keysTo(design, table)
      .filter((key) => has(key, 'orphanRemoval') || [farEnd(design, key)].some((end) => end && removesOrphans(end)))
      .some((key) =>
        childrenOf(design, before, key, row!).some(
          (link) => !link.gone && (isGone(key.child, link) || lostOtherParent(row!, tableOf(design, key.child), link)),
        ),
      );
    if (holds.length === 0 && !mayHaveMoved && !lostIdleLink) {
      yield about('a row went with no owner to lose', table, row);
    }
    const kept = holds.find(({ key, owner, ownerTable, holder }) => {
      const linkWent = holder !== row && holder !== owner && endsOf(design, tableOf(design, key.child)).length < 2;
      return (
        !isGone(ownerTable.name, owner) &&
        !linkWent &&
        !lostOtherParent(row!, tableOf(design, key.child), holder) &&
        !mayRelease(facts, key) &&
        sameRowIn(after, ownerTable.name, owner)
      );
    });
    const fillers = Object.values(design.config.values?.[kept?.key.child ?? ''] ?? {}).flatMap(Object.keys);
    const serverMayMoveIt =
      !!kept &&
      keysFrom(design, tableOf(design, kept.key.child)).some(({ columns }) =>
        columns.some((name) => fillers.includes(name)),
      );
    if (kept && !serverMayMoveIt) yield about('a row went while it was held', table, row);
  }
};

export const noOrphanStays: Check = function* ({ design, before, after, sight }) {
  for (const table of design.tables.filter(({ role }) => role === 'entity')) {
    for (const was of before[table.name].filter((row) => !isMarked(table, row))) {
      const row = sameRowIn(after, table.name, was);
      if (
        !row ||
        isMarked(table, row) ||
        holdsOn(design, before, table, was).length === 0 ||
        holdsOn(design, after, table, row).length > 0
      ) {
        continue;
      }
      const isReferredTo = keysTo(design, table).some((key) =>
        childrenOf(design, after, key, row).some((child) => !child.gone || !key.isEnd),
      );
      if (!isReferredTo && !excused('policiesKeepOrphans', !sight.passesPolicy(table, row, 'delete'))) {
        yield about('an orphan is left', table, row);
      }
    }
  }
};

export const noObjectStrays: Check = function* ({ outcome }) {
  if (outcome.strayObjects !== 0) {
    yield { kind: 'a large object has no row', detail: `${outcome.strayObjects} of them` };
  }
};
