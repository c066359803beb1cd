import type { Json } from '../../support/api.js';
import type { Design, Rows } from '../design/design.js';
import { FIRST_GENERATED, inKeyOrder } from './tables.js';

/** Drawn times lie in 2001, and those that `steady` gives in 2010. Any later one was made during the request. */
const RECENT_TIME = /\b20[2-9]\d-\d\d-\d\dT[\d:.]+Z/g;
const CUID = /\bc[a-z\d]{24}\b/g;

/** A node id as readable text. Cursors and node ids are opaque, and may hold what is replaced below. */
function opened(name: string, value: Json) {
  if (typeof value === 'bigint') return Number(value);
  return name.startsWith('nodeId') && value
    ? `node ${JSON.parse(Buffer.from(value, 'base64url').toString()).join(' ')}`
    : value;
}

/**
 * Replaces what differs from run to run with values that depend on the step alone: the time, generated ids, and the
 * serials of new rows. Generated ids keep their order, also among drawn ones and those that later steps make.
 */
export function steady<T extends { rows: Rows }>(design: Design, step: number, outcome: T): T {
  const names = new Map<string, string>();
  for (const { name, columns } of design.tables) {
    const id = columns.find((column) => column.name === 'id');
    const made = outcome.rows[name]
      .map((row) => row.id)
      .filter((value) => (id?.madeBy === 'cuid' ? value.length > 20 : id?.madeBy && value >= FIRST_GENERATED))
      .sort((a, b) => (a < b ? -1 : 1));
    const first = 1000 + step * 100;
    [...new Set(made)].forEach((value, i) =>
      names.set(String(value), `${id!.madeBy === 'cuid' ? 'ca' : ''}${first + i}`),
    );
  }
  const now = new Date(Date.UTC(2010, 0, 1, 0, 0, step)).toISOString();
  const text = JSON.stringify(outcome, opened)
    .replace(RECENT_TIME, now)
    .replace(CUID, (cuid) => names.get(cuid) ?? 'ca0')
    .replace(/(?<!Position":-?|[.\d])\d{7,8}(?![.\d]\d)/g, (number) => names.get(number) ?? '1');

  const result: T = JSON.parse(text);
  let serial = 1000 + step * 100;
  for (const table of design.tables) {
    result.rows[table.name] = inKeyOrder(table, result.rows[table.name]);
    for (const row of result.rows[table.name]) row.serial ??= serial++;
  }
  return result;
}
