import type { Json } from '../../../support/api.js';
import { has, isSecret, positionsOf, type Row, type Table } from '../../design/design.js';
import { contentOf, differenceOf, sortedText } from '../../rows/changes.js';
import { sameRowIn } from '../../rows/related.js';
import { Sight } from '../../rows/sight.js';
import { about, type Check, type Facts } from './facts.js';

/** What stays wrong after some steps are replayed on the rows as they were. Shifts of positions are not reported to all. */
function replayed({ design, before, after }: Facts, table: Table, steps: Json[], secretsToo: boolean) {
  const columns = table.columns.filter(
    (column) =>
      !positionsOf(design, table).includes(column.name) &&
      !has(column, 'largeObject') &&
      (secretsToo || !isSecret(column)),
  );
  const plain = (row: Row) =>
    Object.fromEntries(
      columns.map(({ name, type }) => [
        name,
        row[name] !== null && ['Decimal', 'BigInt'].includes(type) ? Number(row[name]) : row[name],
      ]),
    );
  const rows = sortedText(before[table.name].map(plain));
  for (const step of steps) {
    const [was, is] = [step.before, step.after].map((row) => row && sortedText([plain(row)])[0]);
    if (was && !rows.includes(was)) return `A step starts from a row that was not there: ${was}`;
    if (was) rows.splice(rows.indexOf(was), 1);
    if (is) rows.push(is);
  }
  return differenceOf({ [table.name]: rows }, { [table.name]: sortedText(after[table.name].map(plain)) });
}

export const historyAndHooksTellAll: Check = function* (facts) {
  const { design, before, after, outcome } = facts;
  for (const table of design.tables) {
    if (has(table, 'audited')) {
      const entries = after.History.filter(
        ({ model, serial }) => model === table.name && !before.History.some((old) => old.serial === serial),
      );
      const mislabelled = entries.find(
        (entry) =>
          entry.actor !== String(facts.scenario.caller.me) ||
          (!!design.config.values?.History && entry.org !== facts.scenario.caller.org) ||
          entry.action !== (!entry.before ? 'CREATE' : entry.after ? 'UPDATE' : 'DELETE'),
      );
      if (mislabelled) yield about('a history entry has another actor, tenant or action', table, mislabelled);
      const detail = replayed(facts, table, entries, false);
      if (detail) yield { kind: 'the history does not lead to the rows', detail };
    }
    const detail =
      design.config.hooks?.includes(table.name) &&
      replayed(
        facts,
        table,
        outcome.heard.filter(({ model }) => model === table.name),
        true,
      );
    if (detail) yield { kind: 'the hooks were not told what changed', detail };
  }
};

/** A subscriber to a history that is an entity hears of each new entry that its rule shows, and of no other. */
export const feedIsLive: Check = async function* ({ design, scenario, world, before, after, count }) {
  const table = design.tables.find((found) => found.role === 'history' && has(found, 'entity'));
  if (!table || !design.config.subscriptions || after.History.length === before.History.length) return;
  const caller = { org: 1 + (scenario.step % 2), me: 1 };
  const fields = [{ name: 'kind' }, { name: 'history', fields: [{ name: 'org' }] }];
  const request = { operation: 'subscription' as const, fields: [{ name: 'historyChanged', fields }] };
  const { events, rows } = (await world.run({ ...scenario, watch: { caller, request } }))!;
  if (!events || events.some(({ kind }) => kind === 'RESET')) return;
  count('feeds');
  const sight = new Sight(design, rows, caller);
  const due = rows.History.filter((entry) => sight.canRead(table, entry) && !sameRowIn(before, 'History', entry));
  const [wanted, heard] = [due.map(({ org }) => ({ kind: 'ADDED', history: { org } })), events].map((list) =>
    JSON.stringify(list),
  );
  if (wanted !== heard) {
    yield { kind: 'a feed has other entries than its rule shows', detail: `${heard}\nfor ${wanted}` };
  }
};

/** Whoever follows a whole model hears of each change to a row in their sight, and of no other row. */
export const subscribersHearWhatTheySee: Check = function* ({
  design,
  scenario: { watch },
  world,
  before,
  after,
  changes,
  outcome,
  count,
}) {
  const [field] = watch?.request.fields ?? [];
  const { table, collection } = (field && world.served.subjectOf(field.name)) ?? {};
  const events = outcome.events;
  if (!table || !events || events.some(({ kind }) => kind === 'RESET')) return;
  count('subscriptions');
  const failed = events.find(({ code }) => code && code !== 'NOT_FOUND' && code !== 'BAD_USER_INPUT');
  if (failed) yield { kind: `an event gives ${failed.code}`, detail: failed.message };
  if (collection) return;
  const [was, is] = [before, after].map((rows) => new Sight(design, rows, watch!.caller));
  for (const { nodeId } of events.filter((event) => event.nodeId)) {
    const isNamed = (row: Row) => nodeId === ['node', table.name, ...table.id.map((name) => row[name])].join(' ');
    const seen = [was, is].flatMap((sight) =>
      sight.rows[table.name].filter(isNamed).map((row) => sight.canRead(table, row)),
    );
    if (seen.length > 0 && !seen.includes(true)) yield { kind: 'a subscriber heard of a hidden row', detail: nodeId };
  }
  if (Object.keys(field.args ?? {}).length > 0) return;
  const own = changes.filter((change) => change.table === table);
  const inSight = own.filter(
    (change) => (change.before && was.sees(table, change.before)) || (change.after && is.sees(table, change.after)),
  );
  const due = inSight.filter(
    (change) =>
      !change.before || !change.after || change.columns.includes('gone') || contentOf(design, change).length > 0,
  );
  if (events.length < due.length) {
    yield {
      kind: 'a subscriber missed a change',
      detail: `${JSON.stringify(events)}\nfor ${JSON.stringify(due.map((change) => change.after ?? change.before))}`,
    };
  }
  if (events.length > 0 && was.visible(table).length + is.visible(table).length === 0 && design.config.access) {
    yield { kind: 'a subscriber heard of a hidden row', detail: JSON.stringify(events) };
  }
};
