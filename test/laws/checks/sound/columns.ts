import type { Json } from '../../../support/api.js';
import {
  type Column,
  columnWith,
  has,
  isGenerated,
  keysFrom,
  noteIn,
  orderOf,
  ownColumns,
  type Row,
  type Table,
  tableOf,
  VETO,
} from '../../design/design.js';
import { came, contentOf, type RowChange, went } from '../../rows/changes.js';
import { isMarked, isSet, listsOf, parentOf, sameRowIn } from '../../rows/related.js';
import { isAboutRowAlone } from '../../rows/sight.js';
import { about, type Check, type Facts } from './facts.js';

const defaultOf = (column: Column) => column.default ?? null;
const isFilled = ({ design }: Facts, table: Table, name: string) =>
  Object.values(design.config.values?.[table.name] ?? {}).some((fillers) => name in fillers);

/** The columns that a change gives a value: all of a new row's, and those that differ otherwise. */
const written = (change: RowChange) =>
  change.table.columns.filter(({ name }) => !change.before || change.columns.includes(name));

export function isValid(column: Column, value: Json) {
  const [length, range, pattern] = ['length', 'range', 'pattern'].map((note) => noteIn(column.notes, note));
  const isWithin = (bounds: string[] | undefined, size: number) =>
    !bounds || (size >= Number(bounds[0].slice(4)) && size <= Number(bounds[1].slice(4)));
  return (
    value === null ||
    (isWithin(length, value.length) &&
      isWithin(range, value) &&
      (!pattern || new RegExp(JSON.parse(pattern[0])).test(value)))
  );
}

export const annotationsHold: Check = function* (facts) {
  for (const change of facts.changes.filter(({ after }) => after)) {
    const { table, before, after } = change;
    const discriminator = columnWith(table, 'discriminator');
    if (!before && has(table, 'readOnly')) yield about('a read-only model got a row', table, after);
    if (facts.design.config.hooks?.includes(table.name) && after!.title === VETO) {
      yield about('a hook was passed over', table, after);
    }
    for (const column of written(change)) {
      const value = after![column.name];
      const isReset = (!before || (came(change) && table.role !== 'entity')) && value === defaultOf(column);
      // Requests give only the values of a column's pool.
      const isMade = isGenerated(column) && (!column.pool.includes(value) || table.role !== 'entity');
      const isProtected = has(column, 'readOnly') || has(column, 'hidden');
      if (isProtected && !isReset && !isMade && !isFilled(facts, table, column.name)) {
        yield about('a read-only column changed', table, after);
      }
      if (column === discriminator && before) yield about('a discriminator changed', table, after);
      if (value !== null && noteIn(column.notes, 'only')?.includes(after![discriminator!.name]) === false) {
        yield about('a column of another type has a value', table, after);
      }
      // A revived link may be a new row that has the old one's values.
      const wasStored = facts.before[table.name].some((row) => isMarked(table, row) && row[column.name] === value);
      if (!isValid(column, value) && !wasStored) yield about('a value that fails validation was stored', table, after);
    }
  }
};

export const serverValuesHold: Check = function* ({ design, changes, sight, isOneStep }) {
  for (const { table, after } of isOneStep ? changes.filter(({ before }) => !before) : []) {
    for (const [name, filler] of Object.entries(design.config.values?.[table.name]?.create ?? {})) {
      const wanted =
        filler.kind === 'fixed'
          ? sight.resolve(filler.value)
          : filler.kind === 'lowerCase'
            ? (after![name]?.toLowerCase() ?? null)
            : after![name];
      if (after![name] !== wanted) yield about("a new row lacks the server's value", table, after);
    }
  }
};

/** The columns of a change that a client chose, as far as that shows: not those that a cascade or the server can set. */
function chosenColumns(facts: Facts, change: RowChange) {
  const { design, changes, before } = facts;
  const carried = keysFrom(design, change.table).filter((key) => {
    const parent = change.before && parentOf(design, before, key, change.before);
    const own = parent && changes.find((other) => other.before === parent);
    return own && (!own.after || went(own) || key.references.some((name) => own.columns.includes(name)));
  });
  return contentOf(design, change).filter(
    (name) => !carried.some(({ columns }) => columns.includes(name)) && !isFilled(facts, change.table, name),
  );
}

export const rulesHold: Check = function* (facts) {
  const { design, changes, sight, sightAfter, isOneStep, only } = facts;
  // Only a rule about the row alone means the same at every moment of a request.
  const isRefused = (table: Table, row: Row, rule: Json) =>
    isAboutRowAlone(table, rule) && !sight.meets(table, row, rule);
  for (const change of changes) {
    const { table, before, after } = change;
    const isNew = came(change) && (!before || (table.role !== 'entity' && only && only.verb !== 'restore'));
    if (isNew && isOneStep) {
      if (isRefused(table, after!, sight.ruleOf(table, 'create'))) {
        yield about('a create rule was passed over', table, after);
      }
      for (const column of table.columns.filter(
        ({ name, madeBy }) => !madeBy && !/Position$/.test(name) && !isFilled(facts, table, name),
      )) {
        if (
          after![column.name] !== defaultOf(column) &&
          isRefused(table, after!, sight.columnRuleOf(table, column.name, 'create'))
        ) {
          yield about("a column's create rule was passed over", table, after);
        }
      }
    }
    const columns =
      before && after && !came(change) && !went(change) && !isMarked(table, before) ? chosenColumns(facts, change) : [];
    if (columns.length === 0 || !isOneStep) continue;
    const isAllowed =
      changes.length > 1
        ? ![before!, after!].some((row) => isRefused(table, row, sight.ruleOf(table, 'update')))
        : sight.allows(table, before!, 'update') && sightAfter.allows(table, after!, 'update');
    if (!isAllowed) yield about('an update rule was passed over', table, after);
    for (const name of columns) {
      if ([before!, after!].some((row) => isRefused(table, row, sight.columnRuleOf(table, name, 'update')))) {
        yield about("a column's update rule was passed over", table, after);
      }
    }
  }

  for (const key of design.foreignKeys.filter(orderOf)) {
    const table = tableOf(design, key.child);
    const isPinned = (row: Row) => isRefused(table, row, sight.columnRuleOf(table, orderOf(key)!.column, 'update'));
    for (const { parent, list } of isOneStep ? listsOf(design, facts.before, key) : []) {
      const now = listsOf(design, facts.after, key).find((other) => other.parent.serial === parent.serial)?.list ?? [];
      const stays = (row: Row) => isPinned(row) && !row.gone && now.some(({ serial }) => serial === row.serial);
      const pinned = list.filter(stays);
      const hasTies = new Set(pinned.map((row) => row[orderOf(key)!.column])).size < pinned.length;
      const places = pinned.map((row) => now.findIndex(({ serial }) => serial === row.serial));
      if (!hasTies && places.some((place, i) => place < places[i - 1])) {
        yield about("a position's rule was passed over", table, pinned[0]);
      }
    }
  }
};

/** A row is given only a parent that the caller can see, unless the server chose it. */
export const parentsAreInSight: Check = function* (facts) {
  const { design, changes, before, after, sight, sightAfter, isOneStep } = facts;
  for (const change of isOneStep ? changes.filter((found) => found.after) : []) {
    for (const key of keysFrom(design, change.table).filter((found) => isSet(found, change.after!))) {
      const target = tableOf(design, key.parent);
      const parent = parentOf(design, after, key, change.after!);
      const old = parent && sameRowIn(before, key.parent, parent);
      const isChosen = ownColumns(key).some((name) =>
        change.before ? chosenColumns(facts, change).includes(name) : !isFilled(facts, change.table, name),
      );
      if (old && isChosen && !sight.sees(target, old) && !sightAfter.sees(target, parent)) {
        yield about('a row was given a hidden parent', change.table, change.after);
      }
    }
  }
};
