import { ContentionError } from '../../database/faults.js';
import { allOf, type Filter, unless } from '../../filter/filter.js';
import { matching } from '../../filter/related-rows.js';
import type { Row } from '../../model/types.js';
import { countRows } from '../../read/rows.js';
import type { Insert } from '../rows/change.js';
import { lockMatching } from '../rows/locks.js';
import { declined, lostTrackOf } from '../rows/refusals.js';
import { refuseAny } from '../rows/rules.js';
import type { Writer } from '../rows/writer.js';
import type { Inserted, Run } from './insert-runs.js';
import { knownKey } from './stored-keys.js';

// What it means when an insert reports other rows than it was given.

/** Another program can add or delete a row between the read and the insert. The request is then run again. */
export async function refuseIfRaced(
  writer: Writer,
  { absent, wereAbsent }: NonNullable<Insert['conditions']>,
  results: readonly Inserted[],
): Promise<void> {
  const hasInserted = results.some((result) => (typeof result === 'number' ? result : result.length) > 0);
  if (hasInserted === (await wereAbsent)) return;
  if (hasInserted) throw new ContentionError();
  // A trigger may also have declined the row, or put it elsewhere.
  const fromOthers = absent.map(({ table, where }) => ({
    table,
    where: allOf(where, unless({ kind: 'writtenHere' })),
  }));
  await refuseAny(writer, fromOthers, () => new ContentionError());
}

/** A trigger that moves a row to a partition has it go uncounted. */
export async function refuseUnlessCounted(
  writer: Writer,
  { table }: Insert,
  { rows }: Run,
  count: number,
): Promise<void> {
  if (count >= rows.length) return;
  const key = knownKey(table, rows);
  const [found = 0] = key ? await countRows(writer, [{ table, where: matching(key, rows) }]) : [];
  if (found < rows.length) throw declined(table, 'create');
}

/** Looks for a row that its insert did not report, such as one that a trigger moved to a partition. */
export async function findUnreported(
  writer: Writer,
  { table, rows, mayVanish }: Insert,
  values: Row,
): Promise<Row | undefined> {
  const filters = table.uniques
    .filter(({ columns }) => columns.every(({ name }) => (values[name] ?? null) !== null))
    .map(({ columns }) => matching(columns, [values]));
  const column = table.identity.find(
    ({ name, defaultFrom }) => defaultFrom === 'autoincrement' && values[name] === undefined,
  );
  if (column && filters.length === 0 && rows.length === 1) filters.push({ kind: 'lastGenerated', column });
  // A trigger that drops duplicates leaves an older row under the same key, which was not made here.
  const isNew: Filter | undefined = writer.dialect.supportsReturning ? { kind: 'writtenHere' } : undefined;
  for (const where of filters) {
    const [row] = await lockMatching(writer, table, allOf(where, isNew), 'update');
    if (row) return row;
  }
  if (!writer.dialect.supportsReturning) throw lostTrackOf(table);
  if (!mayVanish) throw declined(table, 'create');
  return undefined;
}
