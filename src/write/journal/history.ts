import { isDeepStrictEqual } from 'node:util';
import { assumed } from '../../model/invariant.js';
import { append } from '../../model/lists.js';
import { isAlwaysShown } from '../../model/mappings/exposure.js';
import { historyKeyOf } from '../../model/mappings/history.js';
import type { Column, Row, Table } from '../../model/types.js';
import { toText } from '../../sql/codec.js';
import { StrayValue } from '../../sql/stray-value.js';
import { isoText, oddTime } from '../../sql/times.js';
import type { RowChange } from './journal.js';

// The form of `key`, `before` and `after` is stored in users' databases, and must stay readable.

/** A JSON list of the key's values as text, such as `["1","2"]`. */
export function historyKey(table: Table, row: Row): string {
  return JSON.stringify(historyKeyOf(table).map((column) => toText(column, row[column.name])));
}

function jsonValue(column: Column, value: unknown): unknown {
  if (value === null) return null;
  if (value instanceof StrayValue) return value.text;
  if (value instanceof Date) return column.kind === 'Date' || oddTime(value) ? toText(column, value) : isoText(value);
  if (column.kind === 'Bytes') return Buffer.from(value as Uint8Array).toString('base64');
  return column.kind === 'BigInt' || column.kind === 'Decimal' ? toText(column, value) : value;
}

/** The readable columns by Prisma name. It describes itself, so it outlasts changes to the model. */
function image(table: Table, row: Row | undefined): Row | null {
  if (!row) return null;
  const entries = table.columns
    .filter(({ readable }) => readable)
    .map((column) => {
      const value = row[column.name];
      return [
        column.name,
        column.list ? (value as unknown[]).map((item) => jsonValue(column, item)) : jsonValue(column, value),
      ];
    });
  return Object.fromEntries(entries) as Row;
}

/** The rows that record some changes, by history model. */
export function historyEntries(changes: readonly RowChange[], actor: string | null): Map<Table, Row[]> {
  const at = new Date();
  const entries = new Map<Table, Row[]>();
  for (const { table, ...rows } of changes) {
    const [before, after] = [image(table, rows.before), image(table, rows.after)];
    // Where a column may be hidden, a missing entry would tell that it was given the value which it had.
    if (isDeepStrictEqual(before, after) && table.columns.every(isAlwaysShown)) continue;
    const { target } = assumed(table.history, 'Only the changes to an audited model are recorded.');
    const action = !before ? 'CREATE' : after ? 'UPDATE' : 'DELETE';
    append(entries, target, {
      at,
      actor,
      action,
      model: table.name,
      key: historyKey(table, assumed(rows.after ?? rows.before, 'A change has at least one image.')),
      before,
      after,
    });
  }
  return entries;
}
