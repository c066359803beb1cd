import {
  type Design,
  type ForeignKey,
  has,
  keysOf,
  noteIn,
  orderOf,
  ownColumns,
  type Row,
  type Rows,
  stampsOf,
  tableOf,
} from '../../design/design.js';
import { excused } from '../../exceptions.js';
import { came, contentOf, went } from '../../rows/changes.js';
import { agreeIn, isSet, listsOf, parentOf, sameRowIn } from '../../rows/related.js';
import { about, type Check } from './facts.js';

export function danglingKeys(design: Design, rows: Rows) {
  return design.foreignKeys.flatMap((key) =>
    rows[key.child].filter((row) => isSet(key, row) && !parentOf(design, rows, key, row)).map((row) => ({ key, row })),
  );
}

export const noKeyDangles: Check = function* ({ design, before, after, words }) {
  const old = danglingKeys(design, before);
  for (const { key, row } of danglingKeys(design, after)) {
    if (old.some((other) => other.key === key && other.row.serial === row.serial)) continue;
    const wasGiven = key.columns.some((name) => words.has(name)) || !!design.config.values?.[key.child];
    if (excused('optionalKeyMayDangle', !design.enforced && key.optional && !key.tag && wasGiven)) continue;
    yield about('a dangling key', tableOf(design, key.child), row);
  }
};

function isOwnAncestor(design: Design, rows: Rows, key: ForeignKey, row: Row) {
  const above = new Set<Row>();
  for (
    let next = parentOf(design, rows, key, row);
    next && !above.has(next);
    next = parentOf(design, rows, key, next)
  ) {
    above.add(next);
  }
  return above.has(row);
}

export const treesHaveNoCycle: Check = function* ({ design, before, after }) {
  for (const key of design.foreignKeys.filter(({ backNotes }) => noteIn(backNotes, 'tree'))) {
    const inCycle = (rows: Rows) => rows[key.child].find((row) => isOwnAncestor(design, rows, key, row));
    if (inCycle(after) && !inCycle(before)) {
      yield about('a cycle in a tree', tableOf(design, key.child), inCycle(after));
    }
  }
};

export const listsStayInOrder: Check = function* ({ design, before, after }) {
  for (const key of design.foreignKeys.filter(orderOf)) {
    const { column, from } = orderOf(key)!;
    const table = tableOf(design, key.child);
    const isDense = (list: Row[]) => list.every((row, i) => row[column] === from! + i);
    const wereDense =
      listsOf(design, before, key).every(({ list }) => isDense(list)) && !danglingKeys(design, before).length;
    for (const { parent, list } of listsOf(design, after, key)) {
      if (from !== undefined && wereDense && !isDense(list)) {
        yield about('a dense list has a gap or a repeat', tableOf(design, key.parent), parent);
      }
      const isPlaced = (row: Row) => sameRowIn(before, key.child, row)?.[column] !== row[column];
      const tied = list.find(
        (row) =>
          isPlaced(row) &&
          (row[column] === null || list.some((other) => other !== row && other[column] === row[column])),
      );
      if (tied && !tied.gone) yield about('a row has no position of its own', table, tied);
    }
  }
};

/** A move changes neither a version nor `@updatedAt`, and any other change of a row does. */
export const versionsFollowChanges: Check = function* ({ design, changes, only, isOneStep }) {
  for (const change of changes.filter(({ before, after }) => before && after)) {
    const { table, before, after, columns } = change;
    const content = contentOf(design, change).filter(
      (name) => !design.foreignKeys.some((key) => key.child === table.name && key.columns.includes(name)),
    );
    if ('version' in after! && content.length > 0 && !came(change) && after!.version <= before!.version) {
      yield about('a version stood still', table, after);
    }
    const onlyMoved =
      contentOf(design, change).length === 0 &&
      !columns.includes('gone') &&
      columns.some((name) => /Position$/.test(name));
    const couldUpdate = table.role === 'elements' ? only?.verb !== 'set' : only?.verb !== 'move';
    if (onlyMoved && isOneStep && !couldUpdate && stampsOf(table).some((name) => columns.includes(name))) {
      yield about('a move changed a version', table, after);
    }
  }
};

/** No link is deleted and made again. */
export const linksKeepTheirRows: Check = function* ({ design, changes, isOneStep }) {
  for (const lost of isOneStep ? changes.filter((change) => went(change) && change.table.role !== 'entity') : []) {
    const { table } = lost;
    const pair = design.foreignKeys
      .filter((key) => key.child === table.name && key.isEnd)
      .flatMap(({ columns }) => columns);
    const names =
      table.role === 'elements' ? [...pair, ...['text', 'size'].filter((name) => name in lost.before!)] : pair;
    const again = changes.find(
      (change) => change.table === table && came(change) && agreeIn(table, names, change.after!, lost.before!),
    );
    if (again) yield about('a link was deleted and made again', table, lost.before);
  }
};

export const readOnlyRelationsHold: Check = function* ({ design, before, after, changes }) {
  const isReadOnly = (key: ForeignKey) => has(key, 'readOnly') || !!noteIn(key.backNotes, 'readOnly');
  for (const key of design.foreignKeys.filter(isReadOnly)) {
    const isFilled = key.columns.some((name) =>
      JSON.stringify(design.config.values?.[key.child] ?? {}).includes(`"${name}"`),
    );
    for (const { table, before: was, after: is } of changes.filter(
      (change) => change.table.name === key.child && change.after,
    )) {
      const [old, present] = [was && parentOf(design, before, key, was), parentOf(design, after, key, is!)];
      if (isFilled || old?.serial === present?.serial) continue;
      // A row may lose a parent that went, or whose key changed.
      const parentChange = changes.find((change) => change.before === old && old);
      if (!present && parentChange) continue;
      const isCarried =
        keysOf(table).length > 0 &&
        was &&
        changes.some((change) => change.before !== was && change.columns.includes('org'));
      if (!(isCarried && ownColumns(key).every((name) => was[name] === is![name]))) {
        yield about('a read-only relation changed', table, is);
      }
    }
  }
};
