import {
  type Column,
  columnWith,
  type Design,
  type ForeignKey,
  has,
  keysFrom,
  keysOf,
  noteIn,
  orderOf,
  ownColumns,
  positionsOf,
  type Row,
  type Rows,
  type Table,
  VETO,
} from '../design/design.js';
import type { Dice } from '../dice.js';
import { collide, listsOf, parentOf, pointerTo } from './related.js';

// Rows are written straight to the tables, as if they were there before the rules and the validation were.

const COUNTS = { entity: [5, 7], join: [6, 9], implicit: [5, 8], elements: [6, 10], history: [0, 0] };

export const liveValue = (mark: Column) => (mark.type === 'Boolean' ? false : null);

function drawValue(dice: Dice, table: Table, column: Column) {
  if (has(column, 'softDelete')) {
    return dice.chance(table.role === 'entity' ? 15 : 30) ? dice.pick(column.pool) : liveValue(column);
  }
  if (column.name === 'org') return dice.chance(70) ? 1 : 2;
  if (column.optional && dice.chance(25)) return null;
  if (column.invalid && dice.chance(15)) return dice.pick(column.invalid);
  return dice.pick(column.pool.filter((value) => value !== VETO)) ?? null;
}

/** Points a row at a parent, mostly one of its own org. A column that is set already must agree. */
function point(dice: Dice, key: ForeignKey, row: Row, parents: Row[], fixed: string[]) {
  const fitting = parents.filter((parent) =>
    Object.entries(pointerTo(key, parent)).every(
      ([name, value]) => value !== null && (!fixed.includes(name) || row[name] === value),
    ),
  );
  const near = fitting.filter(({ org }) => org === (row.org ?? 1));
  // The first few parents get most of the children, so that some collections are long.
  const parent = dice.pick((near.length > 0 && dice.chance(75) ? near : fitting).slice(0, dice.pick([2, 3, 9])));
  return parent && { ...row, ...pointerTo(key, parent) };
}

function drawRow(dice: Dice, design: Design, table: Table, rows: Rows, serial: number) {
  let row: Row | undefined = Object.fromEntries(
    table.columns.map((column) => [column.name, drawValue(dice, table, column)]),
  );
  const id = table.columns.find(({ name }) => name === 'id');
  if (id) row.id = id.pool[table.id.length > 1 ? dice.below(5) : rows[table.name].length];
  for (const name of positionsOf(design, table)) row[name] = serial;
  for (const column of table.columns) {
    const kinds = noteIn(column.notes, 'only');
    if (kinds && !kinds.includes(row[columnWith(table, 'discriminator')!.name])) row[column.name] = null;
  }
  for (const key of keysFrom(design, table)) {
    for (const name of [...ownColumns(key), ...(key.tag ? [key.tag.column] : [])]) row[name] = null;
  }
  for (const key of keysFrom(design, table).filter(({ optional, isEnd }) => !optional || (isEnd && dice.chance(90)))) {
    row = row && point(dice, key, row, rows[key.parent], ['org']);
  }
  return row && { ...row, serial };
}

/** Optional keys are set last, since they may point at a later table. */
function drawOptionalParents(dice: Dice, design: Design, table: Table, rows: Rows) {
  const own = rows[table.name];
  for (const key of keysFrom(design, table).filter(({ optional, isEnd }) => optional && !isEnd)) {
    own.forEach((row, i) => {
      const parents = noteIn(key.backNotes, 'tree') ? own.slice(0, i) : rows[key.parent];
      const pointing = dice.chance(70) && point(dice, key, row, parents, ['org']);
      if (pointing && !own.some((other) => other !== row && collide(table, other, pointing))) own[i] = pointing;
    });
  }
}

/** Sparse positions may be far apart, crowded, equal, NULL, or at the top of an Int. */
function drawPositions(dice: Dice, design: Design, table: Table, key: ForeignKey, rows: Rows) {
  const { column, from } = orderOf(key)!;
  const { optional } = table.columns.find(({ name }) => name === column)!;
  const isUnique = keysOf(table).flat().includes(column);
  for (const row of rows[table.name]) row[column] = optional ? null : 0;
  for (const { list } of listsOf(design, rows, key)) {
    const style = dice.pick([
      'apart',
      'apart',
      'crowded',
      'full',
      isUnique ? 'crowded' : 'equal',
      optional ? 'unset' : 'apart',
    ] as const);
    dice.shuffled(list).forEach((row, i) => {
      const sparse = {
        apart: 1024 * (i + 1),
        crowded: i,
        full: 2 ** 31 - list.length + i,
        equal: i >> 1,
        unset: i < 2 ? i * 5 : null,
      }[style];
      row[column] = from === undefined ? sparse : from + i;
    });
  }
}

/** The children of a marked row were mostly marked with it, so that a restore has something to bring back. */
function markWithParents(dice: Dice, design: Design, table: Table, rows: Rows) {
  if (table.role !== 'entity' || columnWith(table, 'softDelete')?.type !== 'DateTime') return;
  for (const key of keysFrom(design, table)) {
    for (const row of rows[table.name]) {
      const mark = parentOf(design, rows, key, row)?.gone;
      if (typeof mark === 'string' && dice.chance(70)) row.gone = mark;
    }
  }
}

export function drawRows(dice: Dice, design: Design): Rows {
  const rows: Rows = Object.fromEntries(design.tables.map(({ name }) => [name, []]));
  let serial = 0;
  for (const table of design.tables) {
    const [least, most] = COUNTS[table.role];
    for (let left = least + dice.below(most - least + 1); left > 0; left--) {
      const row = drawRow(dice, design, table, rows, ++serial);
      if (row && !rows[table.name].some((other) => collide(table, other, row))) rows[table.name].push(row);
    }
  }
  for (const table of design.tables) {
    drawOptionalParents(dice, design, table, rows);
    markWithParents(dice, design, table, rows);
    for (const key of keysFrom(design, table).filter(orderOf)) drawPositions(dice, design, table, key, rows);
  }
  return rows;
}
