import { isDeepStrictEqual } from 'node:util';
import { type Design, keysFrom, type Row, type Table, tableOf } from '../design/design.js';
import { excused } from '../exceptions.js';
import { comparable, differenceOf } from '../rows/changes.js';
import { parentOf } from '../rows/related.js';
import type { Outcome } from '../world/world.js';
import { type Breach, endedApart } from './law.js';

export const bothOf = (first: unknown, second: unknown) =>
  `first: ${JSON.stringify(first)}\nsecond: ${JSON.stringify(second)}`;

export const withoutCursors = (outcome: Outcome): Outcome =>
  JSON.parse(JSON.stringify(outcome, (name, value) => (/cursor$/i.test(name) ? !!value : value)));

/** Whether a foreign key refused a request among rows of which one reaches the same parent twice. */
function failedOnTwoKeys(design: Design, { message, rows }: Outcome) {
  const pointsTwice = (table: Table, row: Row) => {
    const parents = keysFrom(design, table).flatMap((key) => {
      const parent = parentOf(design, rows, key, row);
      // A parent passes its own parent's new key on only through a column that is in both keys.
      const passing = keysFrom(design, tableOf(design, key.parent)).filter(({ columns }) =>
        columns.some((name) => key.references.includes(name)),
      );
      return parent
        ? [...new Set([parent, ...passing.flatMap((own) => parentOf(design, rows, own, parent) ?? [])])]
        : [];
    });
    return new Set(parents).size < parents.length;
  };
  return (
    /^A foreign key of the /.test(message ?? '') &&
    design.tables.some((table) => rows[table.name].some((row) => pointsTwice(table, row)))
  );
}

/** How two runs differ in their code, their tables or their answer. */
export function differenceIn(design: Design, first: Outcome, second: Outcome, onMysql: boolean): Breach | undefined {
  if (excused('mysqlCascadesOnce', onMysql && [first, second].some((own) => failedOnTwoKeys(design, own)))) {
    return undefined;
  }
  if (first.code !== second.code) return endedApart(first, second);
  const tables = differenceOf(comparable(design, first.rows), comparable(design, second.rows));
  if (tables) return { kind: 'other tables', detail: tables };
  return first.code || isDeepStrictEqual(first.data, second.data)
    ? undefined
    : { kind: 'another answer', detail: bothOf(first.data, second.data) };
}
