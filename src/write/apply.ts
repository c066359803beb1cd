import { cascades } from './concerns/cascades/cascades.js';
import { columnRules } from './concerns/column-rules.js';
import { elementOwners } from './concerns/element-owners.js';
import { entryParents } from './concerns/entry-parents.js';
import { fixedColumns } from './concerns/fixed-columns.js';
import { hiddenColumns } from './concerns/hidden-columns.js';
import { journal } from './concerns/journal.js';
import { keyChanges } from './concerns/key-changes.js';
import { largeObjects } from './concerns/large-objects.js';
import { finalMappings, givenMappings } from './concerns/mappings.js';
import { oneByOne } from './concerns/one-by-one.js';
import { orphans, releasedChildren } from './concerns/orphans/orphans.js';
import { filledParents, givenParents } from './concerns/parents.js';
import { partners } from './concerns/partners.js';
import { positions } from './concerns/positions/positions.js';
import { keptColumns, revival } from './concerns/revival.js';
import { rowRules } from './concerns/row-rules.js';
import { sequences } from './concerns/sequences.js';
import { serverKeys, serverValues } from './concerns/server-values.js';
import { softDelete } from './concerns/soft-delete/soft-delete.js';
import { sums } from './concerns/sums.js';
import { trees } from './concerns/trees.js';
import { versions } from './concerns/versions.js';
import { type Change, type Insert, isEmpty } from './rows/change.js';
import type { Concern, Requirement } from './rows/concern.js';
import type { Writer } from './rows/writer.js';
import { judgeStored } from './store/report.js';
import { store, type Stored } from './store/store.js';

/** These judge what is asked and add the server's values. They write nothing, so a change can be rehearsed with them. */
const JUDGING: readonly Concern[] = [
  rowRules,
  hiddenColumns,
  columnRules,
  fixedColumns,
  releasedChildren,
  keptColumns,
  givenMappings,
  givenParents,
  serverKeys,
  filledParents,
  serverValues,
];

/** Every concern, in the order in which it sees a change. `docs/architecture.md` says what each is for. */
export const CONCERNS: readonly Concern[] = [
  oneByOne,
  ...JUDGING,
  elementOwners,
  partners,
  softDelete,
  cascades,
  orphans,
  positions,
  keyChanges,
  versions,
  sequences,
  largeObjects,
  finalMappings,
  revival,
  sums,
  trees,
  entryParents,
  journal,
];

/** A change that has been through `before` and `prepare` of some concerns. */
interface Entered {
  change: Change;
  concerns: Concern[];
  /** Set if the last of those carried it out: the number of rows changed. */
  count?: number;
}

async function enter(writer: Writer, change: Change, concerns: readonly Concern[]): Promise<Entered> {
  const entered: Entered = { change, concerns: [] };
  for (const [i, concern] of concerns.entries()) {
    if (!concern.reasons[change.reason]) continue;
    entered.concerns.push(concern);
    writer.checks.add(concern.before?.(writer, change));
    if (!concern.prepare || concern.mustPrepare?.(writer, change) === false) continue;
    await writer.checks.passed();
    const count = await concern.prepare(writer, change, (rest) => apply(writer, rest, concerns.slice(i + 1)));
    if (count !== undefined) return { ...entered, count };
  }
  return entered;
}

function requirementsOf(writer: Writer, { change, concerns }: Entered): Requirement[] {
  return concerns.flatMap((concern) => concern.requires?.(writer, change) ?? []);
}

/** The only way to a statement that changes rows. Gives how many of the change's own rows were changed. */
export async function apply(writer: Writer, change: Change, concerns = CONCERNS): Promise<number> {
  if (isEmpty(change)) return 0;
  const own = await enter(writer, change, concerns);
  const requirements = requirementsOf(writer, own);
  const companions: Entered[] = [];
  let outcome: Stored = { count: own.count ?? 0, unjudged: requirements };
  if (own.count === undefined) {
    for (const other of (change.kind === 'update' && change.companions) || []) {
      companions.push(await enter(writer, other, CONCERNS));
    }
    outcome = await store(writer, change, requirements);
  }

  const nested = change.kind === 'insert' ? change.nested : undefined;
  if (!nested) writer.checks.add(judgeStored(writer, change, outcome.unjudged));
  for (const step of companions) writer.checks.add(judgeStored(writer, step.change, requirementsOf(writer, step)));
  for (const step of [own, ...companions]) {
    for (const concern of step.concerns) if (concern.after) await concern.after(writer, step.change);
  }
  if (nested) {
    await nested();
    writer.checks.add(judgeStored(writer, change, outcome.unjudged));
  }
  return outcome.count;
}

/** Judges new rows and gives them the server's values, and stores nothing. */
export async function rehearse(writer: Writer, change: Insert): Promise<void> {
  await enter(writer, change, JUDGING);
}
