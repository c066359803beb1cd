import { isDeepStrictEqual } from 'node:util';
import type { Json } from '../../../support/api.js';
import { has, isBag, orderOf, pickFrom, type Row, type Rows, stampsOf } from '../../design/design.js';
import { excused } from '../../exceptions.js';
import type { Field } from '../../requests/request.js';
import { isEmpty, rowNamed } from '../../requests/route.js';
import { linksOf } from '../../requests/served.js';
import { came, changesBetween, contentOf, went } from '../../rows/changes.js';
import { agreeIn, isMarked, pointsAt, sameRowIn } from '../../rows/related.js';
import { resultText } from '../law.js';
import { bothOf } from '../same-result.js';
import type { Check, Facts } from './facts.js';

async function read({ world, scenario }: Facts, rows: Rows, field: Field) {
  const outcome = await world.run({
    ...scenario,
    rows,
    watch: undefined,
    request: { operation: 'query', fields: [field] },
  });
  return outcome && !outcome.code ? { answer: outcome.data.f0 } : undefined;
}

/** The counts and flags that a payload must have, as far as the change in the tables tells. */
function expectedCounts({ design, before, after, changes, only, sight }: Facts): Row {
  const { verb, table, collection, args } = only!;
  const lost = changes.filter((change) => went(change) && change.table.role === 'entity');
  const own = changes.filter((change) => change.table === table);
  const hasCascades = design.foreignKeys.some(
    ({ onDelete, backNotes, isEnd }) =>
      !isEnd && (onDelete === 'Cascade' || backNotes.some(([note]) => note === 'cascade')),
  );
  const orphansDeleted = hasCascades && lost.length > 1 ? undefined : lost.length;
  if (!collection) {
    const made = own.filter((change) => !change.before).length;
    // A later entry can take an earlier one's partner, and so make it an orphan within the request.
    const canDisplace = design.foreignKeys.some(
      ({ child, single, backNotes }) =>
        child === table!.name && single && backNotes.some(([note]) => note === 'orphanRemoval'),
    );
    if (verb === 'createMany') return { count: canDisplace && made < args!.data.length ? args!.data.length : made };
    if (verb === 'upsert') return { created: made > 0, orphansDeleted };
    if (verb === 'upsertMany') {
      const updating = args!.entries.filter(({ update, increment }: Row) => !isEmpty(update) || !isEmpty(increment));
      const updated = made === 0 ? updating.length : undefined;
      return canDisplace ? {} : { created: made, updated, orphansDeleted };
    }
    if (verb === 'restore') return { restored: own.some(came) };
    if (verb === 'delete') {
      return {
        deleted: own.some(went),
        orphansDeleted: orphansDeleted && orphansDeleted - (table!.role === 'entity' ? 1 : 0),
      };
    }
    const cascadesToItself = design.foreignKeys.some(({ child, parent }) => child === parent || parent === table!.name);
    // An orphan can take further rows of the table along, which the client did not delete.
    const hasLostOthers = lost.some((change) => change.table !== table);
    if (verb === 'deleteMany') {
      return { count: cascadesToItself || hasLostOthers ? undefined : own.filter(went).length };
    }
    return verb === 'flags' ? {} : { orphansDeleted };
  }
  const owner = rowNamed(sight, collection.owner, args![collection.names.owner]);
  const ownerAfter = owner && sameRowIn(after, collection.owner.name, owner);
  if (!ownerAfter || isMarked(collection.owner, ownerAfter)) return {};
  const linksIn = (rows: Rows, parent: Row) =>
    rows[collection.links.name].filter(
      (link) => !isMarked(collection.links, link) && pointsAt(design, collection.toOwner, link, parent),
    );
  const [was, is] = [linksIn(before, owner), linksIn(after, ownerAfter)];
  const added = is.filter((link) => !was.some(({ serial }) => serial === link.serial)).length;
  const removed = was.filter((link) => !is.some(({ serial }) => serial === link.serial));
  // An orphan takes its other links along, which the payload does not count as removed.
  const isOrphanOutsideSubset = (child: Row) =>
    lost.some((change) => change.before === child) &&
    !!collection.subset?.some(({ column, value }) => child[column] !== value);
  const counted =
    lost.length > 0 && collection.toMember ? undefined : removed.filter((link) => !isOrphanOutsideSubset(link)).length;
  const hasHiddenKey = was.some((link) =>
    collection.links.columns.some(
      (column) => collection.toOwner.columns.includes(column.name) && !sight.shows(collection.links, link, column),
    ),
  );
  if (excused('hiddenValueCountsAsChange', hasHiddenKey && verb !== 'remove')) return {};
  const rewritten = Object.keys(design.config.values?.[collection.links.name]?.update ?? {});
  const isTakenAway = collection.toOwner.columns.some((name) => rewritten.includes(name));
  if (excused('serverMayMoveALink', isTakenAway && verb === 'set' && removed.length > 0)) return {};
  const member =
    verb === 'add' && !collection.elements && rowNamed(sight, collection.target, args![collection.names.member]);
  const wentWithOrphan =
    !!member &&
    lost.length > 1 &&
    lost.some((change) => change.table === collection.target && change.before!.serial === member.serial);
  if (excused('flagsPrecedeOrphans', wentWithOrphan)) return {};
  if (verb === 'add') return { created: added > 0 };
  if (verb === 'remove') return { removed: removed.length > 0, orphansDeleted };
  if (verb !== 'set') return {};
  const edited = changes.some(
    (change) =>
      change.table === collection.links &&
      change.before &&
      change.after &&
      is.includes(change.after) &&
      was.includes(change.before),
  );
  const given = collection.elements
    ? []
    : args![collection.names.members].flatMap((entry: Row) => Object.keys(entry.edge ?? {}));
  const givesHidden = was.some((link) =>
    collection.links.columns.some(
      (column) => given.includes(column.name) && !sight.shows(collection.links, link, column),
    ),
  );
  const mayCount = edited || lost.length > 0 || excused('hiddenValueCountsAsChange', givesHidden);
  return { added, removed: counted, updated: mayCount ? undefined : 0, orphansDeleted };
}

export const countsAreTrue: Check = function* (facts) {
  if (!facts.only?.table || !facts.isOneStep) return;
  const { payload } = facts.only;
  for (const [name, expected] of Object.entries(expectedCounts(facts))) {
    if (expected !== undefined && name in payload && payload[name] !== expected) {
      yield { kind: `${name} is wrong`, detail: `It is ${payload[name]}, and the tables say ${expected}.` };
    }
  }
};

export const incrementsAdd: Check = function* ({ design, only, changes, isOneStep }) {
  const table = only?.collection?.links ?? only?.table;
  for (const [name, amount] of Object.entries<number>((isOneStep && only!.args!.increment) || {})) {
    // The check of `values` judges such a column.
    if (design.config.values?.[table!.name]?.update?.[name]) continue;
    const wrong = changes.find(
      ({ table: own, before, after, columns }) =>
        own === table && columns.includes(name) && after![name] !== (before![name] ?? 0) + amount,
    );
    if (wrong) yield { kind: 'an increment gave another sum', detail: bothOf(wrong.before, wrong.after) };
  }
};

/** The row in a payload is what a query gives just afterwards. */
export const payloadIsWhatAReadShows: Check = async function* (facts) {
  const { only, world, after, sight, changes } = facts;
  if (!only?.table || !facts.isOneStep) return;
  const { argument, one } = world.served.namesOf(only.table);
  const name = only.collection?.names.owner ?? argument;
  const selected = only.fields?.find((field) => field.name === name);
  const named = only.args![name] && rowNamed(sight, only.table, only.args![name]);
  const made = changes.find((change) => change.table === only.table && !change.before)?.after;
  // An upsert does not find a hidden row, and `values` may give the row that it then makes another key.
  const isPassedOver = only.verb === 'upsert' && named && !sight.sees(only.table, named);
  const isMade = isPassedOver || (!named && /^create/.test(only.verb!));
  const row = isMade ? made : named && sameRowIn(after, only.table.name, named);
  const found =
    selected &&
    row &&
    (await read(facts, after, { name: one, args: pickFrom(row, only.table.id), fields: selected.fields }));
  if (!found) return;
  facts.count('payloads');
  if (!isDeepStrictEqual(found.answer, only.payload[name])) {
    yield { kind: 'a payload differs from a read', detail: bothOf(only.payload[name], found.answer) };
  }
};

/** An index means the element that a read shows there. */
export const indexesAreWhatAReadShows: Check = async function* (facts) {
  const { only, world, before, after } = facts;
  const { collection, verb, args } = only ?? {};
  if (!collection || !orderOf(collection.toOwner) || collection.single || !facts.isOneStep) return;
  const { names, elements, target } = collection;
  const keyFields = target.id.map((name) => ({ name }));
  const fields = elements
    ? elements.length > 1
      ? elements.map((name) => ({ name }))
      : undefined
    : [{ name: 'nodes', fields: keyFields }];
  const query = {
    name: world.served.namesOf(collection.owner).one,
    args: args![names.owner],
    fields: [{ name: names.field, args: elements ? {} : { first: 100 }, fields }],
  };
  const listIn = async (rows: Rows): Promise<Json[] | undefined> => {
    const found = (await read(facts, rows, query))?.answer?.[names.field];
    return found?.nodes ?? found;
  };
  if (args!.index === undefined && verb !== 'set') return;
  const [was, is] = [await listIn(before), await listIn(after)];
  if (!was || !is) return;
  const element =
    elements && elements.length > 1 ? (value: Json) => ({ size: null, ...value }) : (value: Json) => value;
  const given = args![names.member];
  let expected: Json[];
  if (!elements) {
    const wanted = (verb === 'set' ? args![names.members].map((entry: Row) => entry[names.member]) : [given]).map(
      (key: Row) => rowNamed(facts.sightAfter, target, key),
    );
    const shown = linksOf(
      facts.sightAfter,
      collection,
      rowNamed(facts.sightAfter, collection.owner, args![names.owner]) ?? {},
    ).map(({ member }) => member);
    if (!wanted.every((row: Row) => shown.includes(row)) || new Set(shown).size < shown.length) return;
    const isAt = (row: Row, i: number) =>
      agreeIn(target, target.id, row, { ...is[i], id: typeof row.id === 'number' ? Number(is[i]?.id) : is[i]?.id });
    const inPlace = verb === 'set' ? wanted.every(isAt) : isAt(wanted[0], Math.min(args!.index, is.length - 1));
    facts.count('indexes');
    if (!inPlace) yield { kind: 'a member is not at its index', detail: JSON.stringify(is) };
    return;
  } else if (verb === 'set') expected = args![names.members].map(element);
  else if (verb === 'add') expected = only!.payload.created ? was.toSpliced(args!.index, 0, element(given)) : was;
  else if (verb === 'remove') expected = was.toSpliced(args!.index, 1);
  else expected = was.toSpliced(args!.index, 1, element(given));
  const hidesNewRows = changesBetween(facts.design, before, after).some(
    (change) => change.after && came(change) && !facts.sightAfter.sees(change.table, change.after),
  );
  const testsText = JSON.stringify(facts.sight.ruleOf(target, 'read')).includes('text');
  facts.count('indexes');
  if (!isDeepStrictEqual(is, expected) && !hidesNewRows && !testsText) {
    yield { kind: 'an element is not at its index', detail: bothOf(is, expected) };
  }
};

/** An upsert, add or `set` can be repeated. */
export const retriesAreSafe: Check = async function* (facts) {
  const { only, design, world, scenario, after, changes, sightAfter } = facts;
  if (!only || !facts.isOneStep || !['upsert', 'add', 'set'].includes(only.verb!) || changes.length === 0) return;
  const { collection, args, table } = only;
  if (excused('bagsHoldRepeats', only.verb === 'add' && !!collection && isBag(collection.links))) return;
  if (excused('listsHoldRepeats', only.verb === 'add' && !!collection?.elements && !!orderOf(collection.toOwner))) {
    return;
  }
  // The first time may have changed the key that names the row, or what the caller can see.
  const keysIn = (value: Json): Row[] =>
    value && typeof value === 'object' ? [value, ...Object.values(value).flatMap(keysIn)] : [];
  const named = collection
    ? [
        [table!, args![collection.names.owner]],
        ...keysIn([args![collection.names.member], args![collection.names.members], args!.before, args!.after]).map(
          (key) => [collection.target, key],
        ),
      ]
    : [[table!, args![world.served.namesOf(table!).argument]]];
  const movesKey = named.some(([own, key]) => {
    const row = changes.find(
      (change) => change.table === own && change.before && agreeIn(own, Object.keys(key), change.before, key),
    );
    return !!row && Object.keys(key).some((name) => row.columns.includes(name));
  });
  const staysInSight = changes.every(
    ({ table: own, before, after: row }) =>
      !row || isMarked(own, row) || sightAfter.sees(own, row) || (before && !facts.sight.sees(own, before)),
  );
  const lostRows = changes.some((change) => went(change) && change.table.role === 'entity');
  const ownerStays =
    !collection || sightAfter.visible(collection.owner).length === facts.sight.visible(collection.owner).length;
  if (movesKey || !staysInSight || lostRows || !ownerStays) return;

  const links = collection?.links;
  const madeHiddenLink = changes.some(
    (change) => change.table === links && came(change) && !sightAfter.sees(links, change.after!),
  );
  if (excused('hiddenLinkIsInTheWay', madeHiddenLink)) return;
  const givesHidden =
    !!links &&
    links.columns.some(
      (column) =>
        (facts.words.has(column.name === 'size' ? 'value' : column.name) ||
          collection!.toOwner.columns.includes(column.name)) &&
        after[links.name].some((row) => !sightAfter.shows(links, row, column)),
    );
  if (excused('hiddenValueCountsAsChange', givesHidden)) return;

  const givesObject = !!links?.columns.some((column) => has(column, 'largeObject') && facts.words.has(column.name));
  if (excused('largeObjectsAreRewritten', givesObject)) return;

  const overruled = Object.keys(design.config.values?.[links?.name ?? '']?.create ?? {}).some((name) =>
    facts.words.has(name),
  );
  if (excused('createValuesAreForNewRows', overruled)) return;

  const again = (await world.run({ ...scenario, rows: after, watch: undefined, step: scenario.step + 1 }))!;
  facts.count('retries');
  const updatesToo = only.verb === 'upsert' && !!(args!.update ?? args!.increment);
  // The second run of an upsert may be its first update, which can be refused. It must still find its row.
  const isNewUpdate = only.payload.created !== false || !!args!.increment || again.code === 'FORBIDDEN';
  // An update that gives a new key may itself clash on it.
  const missedItsRow =
    again.code === 'CONFLICT' &&
    Object.keys(named[0][1]).every((name) => again.message!.includes(name) && !(name in (args!.update ?? {})));
  const mayBeRefused = updatesToo && isNewUpdate && !missedItsRow && again.code !== 'INTERNAL_SERVER_ERROR';
  if (again.code && !mayBeRefused) {
    yield { kind: `a retry gives ${again.code}`, detail: resultText(again) };
  }
  const repeated = changesBetween(design, after, again.rows).filter((change) =>
    updatesToo
      ? !change.before
      : !change.before ||
        !change.after ||
        contentOf(design, change).length > 0 ||
        stampsOf(change.table).some((name) => change.columns.includes(name)),
  );
  if (repeated.length > 0) {
    yield { kind: 'a retry changed a row', detail: bothOf(repeated[0].before, repeated[0].after) };
  }
};
