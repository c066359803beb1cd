import type { Provider } from './design/design.js';

/** Every exception to a law: the page of the docs, and the sentence there that allows it. */
export const EXCEPTIONS = {
  // Routes agree
  bulkPassesOver: ['guides/access', 'A bulk change reaches only the rows that its rule allows.'],
  nestingIsAnUpdate: ['guides/writing', 'column goes up by one with each update of its row, nested changes included.'],
  unusedDataIsChecked: ['guides/writing', 'The data for a new row is validated even if the row exists.'],
  oneFaultIsReported: ['reference/errors', 'A request with several faults reports the first that it meets.'],
  removeNeedsItsRule: [
    'guides/access',
    'A caller who may delete no link at all cannot `remove` one, even if it is not there.',
  ],
  setMovesEither: ['guides/links', '`set` moves as few members as it can, so of two that swap it may move either.'],
  limitsCountTheRequest: ['reference/options', 'Past one, a request gets `LIMIT_EXCEEDED`.'],
  // What is hidden makes no difference
  takenOrReferredTo: [
    'guides/access',
    'A `CONFLICT` on a unique value, or a `RESTRICTED` delete, shows that some row exists',
  ],
  hiddenLinkIsInTheWay: [
    'guides/access',
    'A hidden link or one-to-one partner that stands in the way of a new one gives `FORBIDDEN`.',
  ],
  policiesStopCascades: [
    'guides/access',
    'A cascade runs as the caller, so one that reaches a row which their policies do not let them change is `FORBIDDEN`.',
  ],
  serverNamesAnyParent: [
    'guides/values-and-hooks',
    'A parent whose key a `values` function supplies must exist, but the caller need not be able to read it.',
  ],
  flagsPrecedeOrphans: [
    'guides/links',
    '`created` is true even if the same mutation then deletes the new member, through a cascade from an orphan.',
  ],
  cascadesNeedNoRule: ['guides/access', 'Cascades and orphan removal need no rule.'],
  revivedLinkKeepsColumns: [
    'guides/soft-delete',
    'A revived link keeps the columns that its caller could read and could have written',
  ],
  revivedLinkCountsOn: [
    'guides/soft-delete',
    'Its version keeps increasing, so an `expectedVersion` from before the remove gives `CONFLICT`.',
  ],
  markedLinkGivesWay: ['guides/soft-delete', 'On a join, a remove soft-deletes the link, and an add revives it.'],
  // Spelling makes no difference
  optionalKeyMayDangle: ['guides/databases', "an optional relation's key may point at nothing."],
  // Databases agree
  case: ['reference/databases', 'Ignore case, accents and trailing spaces'],
  rounding: ['guides/writing', 'go by the row as the database stored it, after its rounding, defaults and triggers.'],
  meansHaveOtherDigits: [
    'reference/databases',
    'Each database gives the `avg` of a `Decimal` its own number of digits.',
  ],
  ranksDiffer: [
    'guides/computed',
    'Each database has its own numbers for a rank, so the cursors of a search differ too.',
  ],
  rowsOfOneStepHaveNoOrder: [
    'reference/databases',
    'The rows of a bulk change or a cascade reach subscribers in no set order.',
  ],
  mysqlCascadesOnce: [
    'reference/databases',
    "MySQL's own foreign keys cannot carry a new key into one row by two relations",
  ],
  keysAreClearedFirst: ['reference/databases', 'so history and subscribers may see an update before the delete.'],
  // The tables stay sound, and the payload is true
  hiddenValueCountsAsChange: [
    'guides/access',
    'Giving a value to a column that the caller cannot read always counts as a change.',
  ],
  largeObjectsAreRewritten: ['reference/annotations', 'Giving it a value always counts as a change'],
  createValuesAreForNewRows: [
    'guides/values-and-hooks',
    '`create` and `update` functions run for rows and edges, whichever mutation writes them.',
  ],
  serverMayMoveALink: [
    'guides/values-and-hooks',
    'An `update` function on a foreign key sets the parent of the row again at every update.',
  ],
  policiesKeepOrphans: ['guides/access', "An orphan that the caller's policies do not let them delete is kept."],
  bagsHoldRepeats: ['guides/value-lists', '`add…` always adds'],
  listsHoldRepeats: ['guides/value-lists', 'An ordered list may hold duplicates.'],
} as const;

type Exception = keyof typeof EXCEPTIONS;
export type Difference = Extract<Exception, 'case' | 'rounding'>;

/** How often each exception has been used. */
export const excuses = new Map<Exception, number>();

/** Lets a difference pass that the docs allow. What a check cannot judge at all is in `docs/laws.md`. */
export function excused(exception: Exception, applies: boolean) {
  if (applies) excuses.set(exception, (excuses.get(exception) ?? 0) + 1);
  return applies;
}

/** Whether some databases differ in this. A design for them is then drawn without the values that would show it. */
export function differ(providers: readonly Provider[], difference: Difference) {
  const ways = providers.map((provider) => (difference === 'case' ? provider === 'mysql' : provider));
  return excused(difference, new Set(ways).size > 1);
}
