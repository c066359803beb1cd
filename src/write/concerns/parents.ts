import { presentRows } from '../../filter/live-rows.js';
import { ApiError } from '../../model/errors.js';
import { orderingsOf } from '../../model/handle-columns.js';
import type { Column, Relation, Row, Table } from '../../model/types.js';
import { selectByKeys } from '../../read/rows.js';
import { fingerprint, valuesOf } from '../../sql/codec.js';
import { type Change, type Draft, isFromClient, plannedRow, supply } from '../rows/change.js';
import { type Concern, ONLY_CLIENT } from '../rows/concern.js';
import { literalDefault } from '../rows/defaults.js';
import { fillersFor } from '../rows/fillers.js';
import { changesParent, differsIn, isSet, keyColumns, ownColumns, parentsOf } from '../rows/foreign-keys.js';
import { lockFound, refuseMissing } from '../rows/locks.js';
import { together } from '../rows/together.js';
import { forUpkeep, type Writer } from '../rows/writer.js';

// A row may be given only a parent that exists, and the client may choose only one that it can see. The parent is
// locked, so that it cannot be deleted before the commit.

/**
 * A key that is wholly the schema's default is not checked where the client could not have chosen any parent.
 * Otherwise its defaults are filled in, so that they are checked too.
 */
function checksDefaults({ access }: Writer, holder: Relation, { values }: Draft): boolean {
  if (holder.from.some(({ name }) => values[name] !== undefined)) return true;
  return holder.from.every(({ writable }) => writable) && access.allowed(holder.target, 'read') !== false;
}

function fillDefaults(holder: Relation, draft: Draft): void {
  for (const column of keyColumns(holder).filter(
    ({ name, defaultFrom }) => draft.values[name] === undefined && defaultFrom === 'literal',
  )) {
    supply(draft, column, literalDefault(column), 'default');
  }
}

/** A tenant column that the server fills does not vouch for the part of a key that the client gave. */
function isChosenByServer(holder: Relation, { reason }: Change, draft: Draft): boolean {
  if (reason !== 'client') return true;
  const isServers = ({ name }: Column): boolean => draft.suppliers[name] === 'server';
  return keyColumns(holder).some(isServers) && !ownColumns(holder).some((column) => isFromClient(draft, column));
}

/** A parent that the server chose must exist and be live, whether or not the client can see it. */
function asServer(writer: Writer, target: Table): Writer {
  return { ...forUpkeep(writer, target), guard: (table) => presentRows(table) };
}

/**
 * Without foreign keys, an optional relation may point at nothing. It may never point at a row that the client cannot
 * see. Where a rule or policy hides rows and the key could be null instead, both are refused, so that they look alike.
 */
function mayDangle({ model, access }: Writer, { target, optional, nullable, tag }: Relation): boolean {
  const hidesRows = access.allowed(target, 'read') !== true || !!(target.underPolicies && target.hasPolicies);
  return !model.foreignKeys && optional && !tag && !(nullable && hidesRows);
}

/** Gives the parents that it found, by the fingerprint of the foreign key that named each. */
async function lockParents(
  writer: Writer,
  holder: Relation,
  rows: readonly Row[],
): Promise<Map<unknown, Row | undefined>> {
  const { target: table, from, to } = holder;
  const distinct = new Map(rows.filter((row) => isSet(holder, row)).map((row) => [fingerprint(from, row), row]));
  const refs = [...distinct.values()].map((row) => ({ table, columns: to, values: valuesOf(from, row) }));
  // Positions are handed out under the owner's lock. Otherwise many rows may gain one parent at once.
  const ordered = orderingsOf(holder.table).some(({ toLinks }) => toLinks === holder.opposite);
  const keys = { columns: to, rows: refs.map(({ values }) => values) };
  const [seen, existing] = await together([
    lockFound(writer, refs, ordered ? 'update' : 'share'),
    mayDangle(writer, holder) && selectByKeys(forUpkeep(writer, table), { table, keys, columns: [] }),
  ]);
  const refused = refs.find((_, i) => !seen[i] && (!existing || existing[i]!.length > 0));
  // Part of the key may be the row's own, which the caller need not be able to read.
  const unspoken = to.filter((_, i) => !from[i]?.readable || writer.access.showing(from.slice(i, i + 1)));
  if (refused) refuseMissing(refused, unspoken);
  return new Map([...distinct.keys()].map((key, i) => [key, seen[i]]));
}

/** A key may find its parent in another letter case. It is then stored as the parent spells it, as `connect` does. */
async function adoptParents(writer: Writer, holder: Relation, drafts: readonly Draft[]): Promise<void> {
  const { from, to } = holder;
  const parents = await lockParents(writer, holder, drafts.map(plannedRow));
  for (const draft of drafts) {
    const row = plannedRow(draft);
    const parent = isSet(holder, row) && parents.get(fingerprint(from, row));
    from.forEach(({ name, kind }, i) => {
      if (parent && kind === 'String' && name in draft.values) draft.values[name] = parent[to[i]!.name];
    });
  }
}

/** Whether a draft writes a foreign key whose parent nobody has found yet. */
function namesParent(change: Change, holder: Relation, draft: Draft): boolean {
  if (draft.foundParents.includes(holder) || draft.follows?.includes(holder)) return false;
  const isWritten = (column: Column): boolean => (draft.values[column.name] ?? null) !== null;
  return keyColumns(holder).some(
    (column) => isWritten(column) || (change.kind === 'insert' && column.defaultFrom === 'literal'),
  );
}

/** A cascade's rows may be hidden from the caller, so the error must not quote their keys. */
function refuseCascade(error: unknown): never {
  if (!(error instanceof ApiError) || error.extensions.code !== 'NOT_FOUND') throw error;
  throw new ApiError('RESTRICTED', 'The new key would leave a row that refers to this one without its other parent.');
}

function parentsThat(isChosen: (isFilled: boolean) => boolean, reasons: Concern['reasons']): Concern {
  const holdersOf = (writer: Writer, change: Change): Relation[] => {
    if (change.kind === 'delete' || (change.kind === 'update' && change.where)) return [];
    const fillers = fillersFor(writer, change);
    return parentsOf(change.table).filter(
      (holder) =>
        isChosen(keyColumns(holder).some((column) => fillers.has(column))) &&
        change.rows.some((draft) => namesParent(change, holder, draft)),
    );
  };
  return {
    reasons,

    mustPrepare: (writer, change) => holdersOf(writer, change).length > 0,

    async prepare(writer, change) {
      for (const holder of holdersOf(writer, change)) {
        const drafts = change.rows.filter((draft) => namesParent(change, holder, draft));
        for (const draft of drafts) {
          if (change.kind === 'insert' && checksDefaults(writer, holder, draft)) fillDefaults(holder, draft);
        }
        const arriving = drafts.filter((draft) => changesParent(holder, draft));
        for (const byServer of [false, true]) {
          const chosen = arriving.filter((draft) => isChosenByServer(holder, change, draft) === byServer);
          if (chosen.length > 0) {
            const adopting = adoptParents(byServer ? asServer(writer, holder.target) : writer, holder, chosen);
            writer.checks.add(change.reason === 'cascade' ? adopting.catch(refuseCascade) : adopting);
          }
        }
      }
      await writer.checks.passed();
    },
  };
}

/** A default or a trigger can store another foreign key than the one that was checked. */
function checkStoredParents(writer: Writer, { kind, table, rows }: Change): void {
  for (const holder of kind === 'delete' ? [] : parentsOf(table)) {
    const differing = rows.flatMap((draft) => {
      const { handle, before, values } = draft;
      const isOther = handle && differsIn(holder, { ...before, ...values }, handle);
      return isOther && (kind === 'update' || checksDefaults(writer, holder, draft)) ? [handle] : [];
    });
    if (differing.length > 0) writer.checks.add(lockParents(writer, holder, differing));
  }
}

/** The parents in whose keys `values` has no part. A new key that a cascade carries into a shared column can name one too. */
export const givenParents: Concern = parentsThat((isFilled) => !isFilled, {
  client: true,
  move: false,
  restore: false,
  shift: false,
  cascade: true,
  orphan: false,
  softDelete: false,
  replace: false,
  history: false,
});

/** The parents in whose keys it has, and those that were stored unasked. */
export const filledParents: Concern = {
  ...parentsThat((isFilled) => isFilled, ONLY_CLIENT),
  after: checkStoredParents,
};
