import { isDeepStrictEqual } from 'node:util';
import type { Json } from '../../support/api.js';
import { keysFrom } from '../design/design.js';
import { excused } from '../exceptions.js';
import { changesBetween } from '../rows/changes.js';
import { parentOf } from '../rows/related.js';
import type { Outcome } from '../world/world.js';
import type { Law } from './law.js';
import { bothOf, differenceIn, withoutCursors } from './same-result.js';

function withRoundedMeans(outcome: Outcome): Outcome {
  const rounded = (mean: unknown) =>
    excused('meansHaveOtherDigits', typeof mean === 'string') ? Number(mean).toPrecision(12) : mean;
  const text = JSON.stringify(outcome.data ?? null, (name, value) =>
    name === 'avg' && value
      ? Object.fromEntries(
          Object.entries(value).map(([key, mean]) => [key, key === '__typename' ? mean : rounded(mean)]),
        )
      : value,
  );
  return { ...outcome, data: JSON.parse(text) };
}

/** The events with those of each row together, and still in their order. */
function byRow({ events }: Outcome) {
  const rowOf = (event: Json) => String(event.nodeId ?? JSON.stringify(event));
  return events?.toSorted((a: Json, b: Json) => rowOf(a).localeCompare(rowOf(b)));
}

/** Whether some list in the arguments has several new rows. */
function createsSeveral(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return Object.entries(value).some(
    ([name, own]) => (['create', 'data'].includes(name) && Array.isArray(own) && own.length > 1) || createsSeveral(own),
  );
}

/** The design was drawn without the things in which these two databases are documented to differ. */
export const databasesAgree: Law = async ({ scenario, worlds, outcome, count }) => {
  const { design, alsoOn } = scenario;
  if (!alsoOn) return undefined;
  const isRanked = excused('ranksDiffer', JSON.stringify(scenario.request).includes('"search"'));
  if (isRanked && scenario.request.fields[0].args?.after) return undefined;
  const comparable = (own: Outcome) => withRoundedMeans(isRanked ? withoutCursors(own) : own);
  const other = (await (await worlds.of(design, alsoOn)).run(scenario))!;
  count('databases');
  // Whether the rows of one insert are judged before a later one clashes depends on how the database gives them back.
  const isTakenAndDenied = [outcome.code, other.code].sort().join() === 'CONFLICT,FORBIDDEN';
  if (excused('oneFaultIsReported', isTakenAndDenied && createsSeveral(scenario.request.fields))) return undefined;
  // A new key can be both taken and referred to, and each database has its own order for those two checks.
  if (excused('oneFaultIsReported', [outcome.code, other.code].sort().join() === 'CONFLICT,RESTRICTED')) {
    return undefined;
  }
  const deleted = changesBetween(design, scenario.rows, outcome.rows).filter(({ after }) => !after);
  const tookOwnParent = deleted.some(({ table, before }) =>
    keysFrom(design, table).some(
      (key) =>
        key.parent === table.name &&
        deleted.some((parent) => parent.before === parentOf(design, scenario.rows, key, before!)),
    ),
  );
  const events =
    isDeepStrictEqual(outcome.events, other.events) ||
    excused('rowsOfOneStepHaveNoOrder', isDeepStrictEqual(byRow(outcome), byRow(other))) ||
    excused('keysAreClearedFirst', tookOwnParent)
      ? undefined
      : { kind: 'other events', detail: bothOf(outcome.events, other.events) };
  const breach =
    differenceIn(design, comparable(outcome), comparable(other), [scenario.on, alsoOn].includes('mysql')) ??
    (outcome.code === other.code ? events : undefined);
  return breach && { ...breach, second: { on: alsoOn } };
};
