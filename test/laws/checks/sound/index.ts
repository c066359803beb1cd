import { changesBetween } from '../../rows/changes.js';
import { type Law, resultText } from '../law.js';
import { annotationsHold, parentsAreInSight, rulesHold, serverValuesHold } from './columns.js';
import { type Check, factsOf } from './facts.js';
import { formErrorsAreWhole } from './form-errors.js';
import { feedIsLive, historyAndHooksTellAll, subscribersHearWhatTheySee } from './journal.js';
import {
  linksKeepTheirRows,
  listsStayInOrder,
  noKeyDangles,
  readOnlyRelationsHold,
  treesHaveNoCycle,
  versionsFollowChanges,
} from './links.js';
import { noHeldRowGoes, noObjectStrays, noOrphanStays } from './orphans.js';
import {
  countsAreTrue,
  incrementsAdd,
  indexesAreWhatAReadShows,
  payloadIsWhatAReadShows,
  retriesAreSafe,
} from './payloads.js';
import { deleteRulesHold, expectedVersionsHold, linkRulesHold, updateValuesHold } from './permissions.js';

const ORDINARY = ['BAD_USER_INPUT', 'NOT_FOUND', 'CONFLICT', 'RESTRICTED', 'FORBIDDEN', 'LIMIT_EXCEEDED'];

const CHECKS: Check[] = [
  noKeyDangles,
  treesHaveNoCycle,
  listsStayInOrder,
  noHeldRowGoes,
  noOrphanStays,
  noObjectStrays,
  linksKeepTheirRows,
  versionsFollowChanges,
  readOnlyRelationsHold,
  annotationsHold,
  serverValuesHold,
  updateValuesHold,
  rulesHold,
  deleteRulesHold,
  linkRulesHold,
  expectedVersionsHold,
  parentsAreInSight,
  historyAndHooksTellAll,
  feedIsLive,
  subscribersHearWhatTheySee,
  countsAreTrue,
  incrementsAdd,
  payloadIsWhatAReadShows,
  indexesAreWhatAReadShows,
  retriesAreSafe,
];

export const tablesStaySound: Law = async (trial) => {
  const { scenario, outcome } = trial;
  if (outcome.code && !ORDINARY.includes(outcome.code)) {
    return {
      kind: `${outcome.code}: ${(outcome.cause ?? outcome.message)!
        .replace(/\s+/g, ' ')
        .replace(/\d+|"\w+"|`[^`]*`/g, '…')
        .slice(0, 70)}`,
      detail: resultText(outcome),
    };
  }
  if (outcome.code || scenario.request.operation === 'query') {
    const isSilent =
      outcome.heard.length === 0 && !outcome.events?.some(({ kind }) => kind) && outcome.strayObjects === 0;
    const isUnchanged =
      changesBetween(scenario.design, scenario.rows, outcome.rows).length === 0 &&
      outcome.rows.History?.length === scenario.rows.History?.length;
    return isSilent && isUnchanged ? formErrorsAreWhole(trial) : { kind: 'a query or a failed request left a trace' };
  }
  const facts = factsOf(trial);
  for (const check of CHECKS) for await (const breach of check(facts)) return breach;
  return undefined;
};
