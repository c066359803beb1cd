import { ALL_ROWS, allOf, unless } from '../../filter/filter.js';
import { leadsTo } from '../../filter/inspect.js';
import { matching } from '../../filter/related-rows.js';
import { findingOnly } from '../../filter/rewrite.js';
import type { Row } from '../../model/types.js';
import { countRows } from '../../read/rows.js';
import { fingerprint } from '../../sql/codec.js';
import { type Change, handleIn, type Insert, rowsOf } from '../rows/change.js';
import type { Requirement } from '../rows/concern.js';
import { roundKeys } from '../rows/rounding.js';
import type { Writer } from '../rows/writer.js';
import { runsOf } from './insert-runs.js';

// A create rule must not find the new row itself. In a bag, hiding that row also hides the older rows that equal it.

/** Takes the requirements that are still unjudged after the insert, and gives those that remain so. */
type Judge = (unjudged: readonly Requirement[]) => readonly Requirement[];

/**
 * Call this before the insert. An older row that equals the new one then gets just the verdict that the new one should.
 * A rule that looks at the bag has its rows inserted one by one, so there is only one new row.
 */
export async function judgeByOlderRepeat(
  writer: Writer,
  change: Insert,
  requirements: readonly Requirement[],
): Promise<Judge | undefined> {
  const { table, rows } = change;
  const looking = requirements.filter(({ filter, hiding }) => hiding?.length && leadsTo(filter, table));
  const [draft, ...others] = rows;
  if (!draft || others.length > 0 || looking.length === 0) return undefined;

  const expected: Row = Object.fromEntries(table.identity.map(({ name }) => [name, null]));
  Object.assign(expected, runsOf(change, 'sql')[0]?.rows[0]);
  roundKeys(writer, table, expected);
  const sets = [ALL_ROWS, ...looking.map(({ filter }) => filter)].map((rule) => ({
    table,
    where: allOf(matching(table.identity, [expected]), rule),
  }));
  const [repeats, ...passing] = await countRows(writer, sets);
  if (!repeats) return undefined;

  return (unjudged) => {
    // A default or a trigger of the database's may have stored something else.
    if (fingerprint(table.identity, handleIn(draft)) !== fingerprint(table.identity, expected)) return unjudged;
    const broken = looking.find((_, i) => passing[i] !== repeats);
    if (broken) throw broken.refusal();
    return unjudged.filter((requirement) => !looking.includes(requirement));
  };
}

/**
 * Judges stored rows of a bag. Each is found together with the older rows that equal it. If there are any, they were
 * hidden from the rule too, so the rule must also hold with nothing hidden.
 */
export async function judgeInBag(
  writer: Writer,
  change: Change,
  { rows, filter, hiding = [], refusal }: Requirement,
): Promise<void> {
  const { table } = change;
  const withoutNew = findingOnly(filter, table, unless(rowsOf(change, hiding)));
  const sets = [ALL_ROWS, withoutNew, filter].map((rule) => ({ table, where: allOf(rowsOf(change, rows), rule) }));
  const [found = 0, passing, passingAmongAll] = await countRows(writer, sets);
  if (found < rows.length || passing !== found || (found > rows.length && passingAmongAll !== found)) throw refusal();
}
