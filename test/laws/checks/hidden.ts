import { isDeepStrictEqual } from 'node:util';
import type { Json } from '../../support/api.js';
import {
  columnOf,
  type Design,
  farEnd,
  type ForeignKey,
  has,
  keysFrom,
  keysOf,
  keysTo,
  noteIn,
  orderOf,
  ownColumns,
  type Row,
  type Rows,
  tableOf,
} from '../design/design.js';
import { excused } from '../exceptions.js';
import { came, changesBetween, contentOf, differenceOf, type RowChange, sortedText, went } from '../rows/changes.js';
import { disguise } from '../rows/disguise.js';
import { isMarked, listsOf, parentOf, sameRowIn } from '../rows/related.js';
import { isAboutRowAlone, Sight } from '../rows/sight.js';
import type { Outcome } from '../world/world.js';
import { type Breach, endedApart, type Law, type Scenario, type Trial } from './law.js';
import { bothOf } from './same-result.js';
import { danglingKeys } from './sound/links.js';

/** An answer without the numbers of its positions. */
const withoutPositions = (answer: Json) =>
  answer && JSON.parse(JSON.stringify(answer, (name, value) => (/Position/.test(name) ? undefined : value)));

/** All that the caller could read of the live rows. Of positions, it has only the order of the rows that show. */
function viewOf(sight: Sight) {
  const { design } = sight;
  const tables = design.tables.filter(({ role }) => role !== 'history');
  const shown = new Map(
    tables.flatMap((table) => sight.visible(table).map((row) => [row, withoutPositions(sight.shown(table, row))])),
  );
  for (const key of design.foreignKeys.filter(orderOf)) {
    for (const { list } of listsOf(design, sight.rows, key)) {
      const placed = list.filter((row) => shown.has(row) && key.columns.every((name) => shown.get(row)[name] !== null));
      // Only the first row of a repeated pair is given a place.
      const far = farEnd(design, key);
      const firsts = placed.filter(
        (row) => !far || row === placed.find((other) => far.columns.every((name) => other[name] === row[name])),
      );
      firsts.forEach((row, i) => (shown.get(row)[`place in ${key.back}`] = i));
    }
  }
  return Object.fromEntries(
    tables.map((table) => [table.name, sortedText(sight.visible(table).map((row) => shown.get(row)))]),
  );
}

/** Whether a row went or changed because of what happened to one that it points at, or to its owner. */
function isCascade(design: Design, before: Rows, changes: RowChange[], change: RowChange) {
  const { table, before: row } = change;
  const keys = keysFrom(design, table).filter((key) => {
    const parent = parentOf(design, before, key, row!);
    const own = changes.find((other) => other.before === parent && parent);
    return own && (went(own) || came(own) || !own.after || key.references.some((name) => own.columns.includes(name)));
  });
  const canBeOrphan =
    keysFrom(design, table).some((key) => noteIn(key.backNotes, 'orphanRemoval')) ||
    keysTo(design, table).some(
      (key) => has(key, 'orphanRemoval') || noteIn(farEnd(design, key)?.backNotes ?? [], 'orphanRemoval'),
    );
  if (!change.after || change.columns.includes('gone')) return keys.length > 0 || canBeOrphan;
  return contentOf(design, change).every((name) => keys.some(({ columns }) => columns.includes(name)));
}

/** "Only a cascade changes a hidden thing." */
function changedHiddenRow({ scenario: { design, rows, request }, sight, outcome }: Trial): Breach | undefined {
  // An earlier step of the same request can bring a row into sight.
  const rulesReachOut = design.tables.some((table) => !isAboutRowAlone(table, sight.ruleOf(table, 'read')));
  const changes = changesBetween(design, rows, outcome.rows);
  const found = changes.find((change) => {
    const { table, before, after } = change;
    if (!before || sight.canRead(table, before) || isCascade(design, rows, changes, change)) return false;
    const nowVisible = after && new Sight(design, outcome.rows, sight.caller).canRead(table, after);
    if ((request.fields.length > 1 || rulesReachOut) && nowVisible && changes.length > 1) return false;
    const gainedLink = changes.some((other) => other.table === table && other.after && !isMarked(table, other.after));
    return !excused('markedLinkGivesWay', !!before.gone && table.role !== 'entity' && gainedLink);
  });
  return (
    found && {
      kind: 'a hidden row changed',
      detail: `${found.table.name} ${JSON.stringify(found.before)}\nbecame ${JSON.stringify(found.after)}`,
    }
  );
}

/** Whether the two runs deleted different orphans or cascaded to different rows, which a hidden row can cause. */
function lostOtherRows({ scenario: { design, rows }, outcome }: Trial, disguised: Rows, other: Outcome) {
  const gone = (before: Rows, after: Rows) =>
    changesBetween(design, before, after)
      .filter((change) => went(change) || came(change) || !change.after)
      .map(({ before: row }) => row?.serial);
  const [first, second] = [gone(rows, outcome.rows), gone(disguised, other.rows)];
  return !isDeepStrictEqual(first.toSorted(), second.toSorted()) && [...first, ...second].some(Boolean);
}

/** Whether a row that the caller can see has a link, an element or a one-to-one partner that the caller cannot. */
function hasHiddenLink(sight: Sight) {
  const { design, rows } = sight;
  return design.foreignKeys
    .filter(({ isEnd, single }) => isEnd || single)
    .some((key) => {
      const [table, far] = [tableOf(design, key.child), farEnd(design, key)];
      const seesParent = (end: ForeignKey, row: Row) => {
        const parent = parentOf(design, rows, end, row);
        return !!parent && sight.sees(tableOf(design, end.parent), parent);
      };
      const isOneOnly = !far || keysOf(table).some((names) => names.join() === key.columns.join());
      const isHidden = (row: Row) =>
        !sight.canRead(table, row) || !key.columns.every((name) => sight.shows(table, row, columnOf(table, name)!));
      return rows[key.child].some(
        (row) => isHidden(row) && seesParent(key, row) && (isOneOnly || seesParent(far, row)),
      );
    });
}

/** Whether the other run made, or lacked a column for, a link that the first had as a marked one which its caller can read. */
function makesMarkedLinkAnew({ scenario: { design, rows }, sight }: Trial, disguised: Rows, other: Outcome) {
  const made = changesBetween(design, disguised, other.rows).filter(came);
  return design.tables.some((table) => {
    const ends = keysFrom(design, table).flatMap(({ isEnd, columns }) => (isEnd ? columns : []));
    const isMadeAnew = (row: Row) =>
      /^A new link .* needs /.test(other.message ?? '') ||
      made.some((change) => change.table === table && ends.every((name) => row[name] === change.after![name]));
    return (
      ends.length > 0 &&
      rows[table.name].some((row) => isMarked(table, row) && sight.canRead(table, row) && isMadeAnew(row))
    );
  });
}

/** Whether one run lacked a column for a new link, while the other had a marked link of that join which its caller can read. */
function lacksWhatOtherKeeps({ design, caller }: Scenario, lacking: Outcome, other: Outcome, rowsOfOther: Rows) {
  const join = /^A new link in (?:Big)?(\w+) needs /.exec(lacking.message ?? '')?.[1];
  const table = design.tables.find(({ name }) => name === join);
  if (!table || other.code === 'INTERNAL_SERVER_ERROR') return false;
  const sight = new Sight(design, rowsOfOther, caller);
  return rowsOfOther[table.name].some((row) => isMarked(table, row) && sight.canRead(table, row));
}

function differenceTo(trial: Trial, disguised: Rows, other: Outcome): Breach | undefined {
  const { scenario, outcome } = trial;
  const { design, caller, request, watch, rows } = scenario;
  const isTakenOrReferredTo = ({ code, message }: Outcome) =>
    code === 'RESTRICTED' || (code === 'CONFLICT' && !/expectedVersion/.test(message ?? ''));
  const revived = changesBetween(design, rows, outcome.rows).some(
    (change) =>
      came(change) &&
      change.before &&
      change.table.role !== 'entity' &&
      trial.sight.canRead(change.table, change.before),
  );
  if (outcome.code !== other.code || outcome.message !== other.message) {
    if (excused('takenOrReferredTo', [outcome, other].some(isTakenOrReferredTo))) return undefined;
    const meetsPolicy = ({ message }: Outcome) =>
      design.foreignKeys.some(
        ({ child }) =>
          design.config.policies?.[child] && new RegExp(`declined to delete this (Big)?${child},`).test(message ?? ''),
      );
    if (excused('policiesStopCascades', [outcome, other].some(meetsPolicy))) return undefined;
    if (excused('revivedLinkKeepsColumns', revived && other.code === 'BAD_USER_INPUT')) return undefined;
    const onlyOneKeepsColumn =
      lacksWhatOtherKeeps(scenario, outcome, other, disguised) || lacksWhatOtherKeeps(scenario, other, outcome, rows);
    if (excused('revivedLinkKeepsColumns', onlyOneKeepsColumn)) return undefined;
    const keptValueIsRefused =
      /^You may not create/.test(outcome.message ?? '') && makesMarkedLinkAnew(trial, disguised, other);
    // The marked link of the first run has a value that it cannot keep, and that of the second is refused later.
    const keptValueIsMissing =
      /^You may not create/.test(other.message ?? '') && makesMarkedLinkAnew(trial, rows, outcome);
    if (excused('revivedLinkKeepsColumns', keptValueIsRefused || keptValueIsMissing)) return undefined;
    // A hidden row may hold what would else be an orphan, and a later field then finds that or not.
    const missesOrphan =
      request.fields.length > 1 &&
      JSON.stringify(design.foreignKeys).includes('orphanRemoval') &&
      [outcome, other].some(({ message }) => /^There is no /.test(message ?? ''));
    if (excused('cascadesNeedNoRule', missesOrphan)) return undefined;
    const lacksCaller =
      JSON.stringify(design.config.values ?? {}).includes('$me') && disguised.Ant.length < rows.Ant.length;
    if (excused('serverNamesAnyParent', lacksCaller && /^There is no (Big)?Ant/.test(other.message ?? ''))) {
      return undefined;
    }
    const refusesLink = ({ message }: Outcome) => /^You may not (create|update|link)/.test(message ?? '');
    const isInTheWay =
      (refusesLink(outcome) && hasHiddenLink(trial.sight)) ||
      (refusesLink(other) && hasHiddenLink(new Sight(design, disguised, caller)));
    if (excused('hiddenLinkIsInTheWay', isInTheWay)) return undefined;
    return outcome.code === other.code
      ? { kind: 'another message', detail: bothOf(outcome.message, other.message) }
      : endedApart(outcome, other);
  }
  if (!isDeepStrictEqual(outcome.fields, other.fields)) {
    return { kind: 'other fields in the error', detail: bothOf(outcome.fields, other.fields) };
  }
  if (request.operation === 'query') {
    return isDeepStrictEqual(outcome.data, other.data)
      ? undefined
      : { kind: 'another answer', detail: bothOf(outcome.data, other.data) };
  }
  const [first, second] = [outcome, other].map((own) =>
    withoutPositions({ data: own.data, events: isDeepStrictEqual(watch?.caller, caller) && own.events }),
  );
  const [seen, seenToo] = [outcome, other].map((own) => viewOf(new Sight(design, own.rows, caller)));
  const view = differenceOf(seen, seenToo);
  if (isDeepStrictEqual(first, second) && !view) return undefined;
  if (excused('revivedLinkKeepsColumns', revived)) return undefined;
  const revivesAny = changesBetween(design, rows, outcome.rows).some((change) => came(change) && change.before);
  const withoutVersions = (answer: unknown) => JSON.stringify(answer).replace(/\\?"version\w*\\?":\d+/g, '');
  const differsInVersion = withoutVersions([first, seen]) === withoutVersions([second, seenToo]);
  if (excused('revivedLinkCountsOn', revivesAny && differsInVersion)) return undefined;
  const keysDiffer = design.foreignKeys.some((key) =>
    disguised[key.child].some((row) =>
      ownColumns(key).some((name) => row[name] !== sameRowIn(rows, key.child, row)![name]),
    ),
  );
  const hasOwners = JSON.stringify(design.foreignKeys).includes('orphanRemoval');
  if (excused('cascadesNeedNoRule', (hasOwners || keysDiffer) && lostOtherRows(trial, disguised, other))) {
    return undefined;
  }
  if (!isDeepStrictEqual(first.data, second.data)) {
    return { kind: 'another answer', detail: bothOf(first.data, second.data) };
  }
  return view
    ? { kind: 'other rows in sight', detail: view }
    : { kind: 'other events', detail: bothOf(first.events, second.events) };
}

export const whatIsHiddenMakesNoDifference: Law = async (trial) => {
  const { scenario, world, sight } = trial;
  const changed = changedHiddenRow(trial);
  if (changed) return changed;
  const asksForMarked = /includeDeleted|"restore/.test(JSON.stringify([scenario.request, scenario.watch]));
  const rows = disguise(
    sight,
    new Sight(sight.design, trial.outcome.rows, sight.caller),
    scenario.seed + scenario.step,
    !asksForMarked,
  );
  if (isDeepStrictEqual(rows, scenario.rows)) return undefined;
  const other = (await world.run({ ...scenario, rows }))!;
  trial.count('disguises');
  // A marked row is no secret from a caller who could ask for it, so a key may dangle and yet not point at one.
  const { design } = sight;
  const hasReadableMarks = (name: string) =>
    !design.config.policies?.[name] &&
    (design.config.access?.[name]?.read ?? true) === true &&
    !!columnOf(tableOf(design, name), 'gone');
  const danglesInstead = [trial.outcome, other].some(
    ({ code, rows: after }) => !code && danglingKeys(design, after).some(({ key }) => hasReadableMarks(key.parent)),
  );
  const isRefused = [trial.outcome.code, other.code].includes('NOT_FOUND');
  if (excused('optionalKeyMayDangle', isRefused && danglesInstead)) return undefined;
  const breach = differenceTo(trial, rows, other);
  return breach && { ...breach, second: { rows } };
};
