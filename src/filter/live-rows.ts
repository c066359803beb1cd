import type { Relation, Table } from '../model/types.js';
import { ALL_ROWS, anyOf, equals, type Filter, hasOne, unless } from './filter.js';
import { conjunction } from './prisma-where.js';

/** The rows that are not marked as deleted, or undefined if none can be. */
export function liveRows({ softDelete: mark }: Table): Filter | undefined {
  if (!mark) return undefined;
  return anyOf([mark.kind === 'Boolean' && equals(mark, false), mark.nullable && equals(mark, null)]);
}

/** The rows that are marked as deleted. */
export function markedRows(table: Table): Filter {
  return unless(liveRows(table) ?? ALL_ROWS);
}

/** Like `liveRows`, and a link also needs its ends to be live, apart from the end that it is reached from. */
export function presentRows(table: Table, reachedBy?: Relation, within: readonly Table[] = []): Filter | undefined {
  const ends = within.includes(table) ? [] : (table.join?.ends ?? []).filter((end) => end !== reachedBy?.opposite);
  const parts = ends.map((end) => {
    const present = presentRows(end.target, end, [...within, table]);
    return present && hasOne(end, present);
  });
  return conjunction([liveRows(table), ...parts]);
}
