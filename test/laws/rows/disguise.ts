import type { Json } from '../../support/api.js';
import {
  type Column,
  type Design,
  has,
  keysFrom,
  keysTo,
  noteIn,
  ownColumns,
  positionsOf,
  type Row,
  type Rows,
  type Rule,
  type Table,
  tableOf,
  VETO,
} from '../design/design.js';
import { diceFor } from '../dice.js';
import { collide, isMarked, isSet, pointerTo, sameRowIn } from './related.js';
import { withDependents, withoutRows } from './remove.js';
import type { Sight } from './sight.js';

/** The columns that some rule tests through a relation, as `Table.column`, and the tables whose rows a rule counts or seeks. */
function reachedByRules(design: Design) {
  const reached = new Set<string>();
  const walk = (table: Table, rule: Rule) => {
    for (const [name, test] of Object.entries<Json>(rule as Json)) {
      const toParent = keysFrom(design, table).find((key) => key.name === name);
      const toChildren = keysTo(design, table).find((key) => key.back === name);
      if (name === 'OR') for (const part of test) walk(table, part);
      else if (toParent) {
        for (const column of toParent.columns) reached.add(`${table.name}.${column}`);
        walk(tableOf(design, toParent.parent), test ?? {});
      } else if (toChildren) {
        reached.add(toChildren.child);
        for (const column of toChildren.columns) reached.add(`${toChildren.child}.${column}`);
      } else reached.add(`${table.name}.${name}`);
    }
  };
  for (const [name, { fields = {}, ...own }] of Object.entries(design.config.access ?? {})) {
    for (const rule of [own, ...Object.values(fields)].flatMap(Object.values)) walk(tableOf(design, name), rule);
  }
  return reached;
}

/** Another value for a column that the caller cannot read. A foreign key gets another parent. */
function otherValues(design: Design, rows: Rows, table: Table, row: Row, column: Column): Row[] {
  const key = keysFrom(design, table).find((found) => ownColumns(found).includes(column.name));
  if (!key) return column.pool.filter((value) => value !== VETO).map((value) => ({ [column.name]: value }));
  // Another parent would need another position, and could close a cycle.
  if (positionsOf(design, table).length > 0 || noteIn(key.backNotes, 'tree')) return [];
  const pointers = rows[key.parent].map((parent) => pointerTo(key, parent)).filter((pointer) => isSet(key, pointer));
  const keepsTheRest = (pointer: Row) =>
    key.columns.every((name) => name === column.name || pointer[name] === row[name]);
  return [...pointers.filter(keepsTheRest), ...(column.optional ? [{ [column.name]: null }] : [])];
}

/**
 * Other rows that look the same to the caller: without some hidden rows, and with other values in hidden places. Rules
 * may look at any row, so what they can reach stays. So does what the request itself
 * brings into sight, which `later` tells. Each choice depends on its row alone, so that shrinking keeps it.
 */
export function disguise(sight: Sight, later: Sight, seed: number, markedAreHidden: boolean): Rows {
  const { design } = sight;
  const reached = reachedByRules(design);
  const holdsThroughout = (table: Table, row: Row, test: (own: Sight, row: Row) => boolean) => {
    const after = sameRowIn(later.rows, table.name, row);
    const isRevived = !!after && isMarked(table, row) && !isMarked(table, after) && table.role !== 'entity';
    return test(sight, row) && (!after || isRevived || test(later, after));
  };
  const isHidden = (table: Table, row: Row) =>
    holdsThroughout(table, row, (own, image) =>
      markedAreHidden ? !own.sees(table, image) : !own.canRead(table, image),
    );
  const isMasked = (table: Table, row: Row, column: Column) =>
    holdsThroughout(table, row, (own, image) => !own.shows(table, image, column));

  const leaving = new Set<Row>();
  for (const table of design.tables) {
    for (const row of sight.rows[table.name].filter(({ serial }) => diceFor(seed, serial).chance(70))) {
      const group = [...withDependents(design, sight.rows, table, row)];
      if (group.every(([member, own]) => isHidden(own, member) && !reached.has(own.name))) {
        for (const [member] of group) leaving.add(member);
      }
    }
  }

  const rows = withoutRows(sight.rows, leaving);
  for (const table of design.tables.filter(({ role }) => role !== 'history')) {
    const fixed = [
      ...table.id,
      ...keysTo(design, table).flatMap(({ references }) => references),
      'org',
      'open',
      'kind',
      'wings',
      'itemType',
      'itemId',
    ];
    const free = table.columns.filter(
      (column) =>
        !fixed.includes(column.name) && !has(column, 'softDelete') && !reached.has(`${table.name}.${column.name}`),
    );
    const own = rows[table.name];
    own.forEach((original, i) => {
      const isKey = ({ name }: Column) => keysFrom(design, table).some(({ columns }) => columns.includes(name));
      const hiddenRow = isHidden(table, original);
      for (const column of free.filter((found) => (hiddenRow && !isKey(found)) || isMasked(table, original, found))) {
        const dice = diceFor(seed, original.serial, column.name);
        const changed = { ...own[i], ...dice.pick(otherValues(design, rows, table, own[i], column)) };
        if (dice.chance(80) && !own.some((other, n) => n !== i && collide(table, other, changed))) own[i] = changed;
      }
    });
  }
  return rows;
}
