import { requireSound } from '../database/types.js';
import { matching } from '../filter/related-rows.js';
import { entriesIn, modelEntries, requireFunction } from '../model/config-names.js';
import { ApiError } from '../model/errors.js';
import type { Model, Row, Table } from '../model/types.js';
import { countRows } from '../read/rows.js';
import type { RowSet } from '../sql/statements/select.js';
import { withoutStrays } from '../sql/stray-value.js';
import type { RowChange } from '../write/journal/journal.js';
import { imagesOf } from '../write/journal/net-changes.js';
import { isSet, parentsOf } from '../write/rows/foreign-keys.js';
import { lockOrder } from '../write/rows/locks.js';
import { contextWith, toolsInTransaction, toolsOutsideTransaction } from './own-context.js';
import type { RequestState } from './request.js';

/** One change to one row, as a hook gets it. A soft delete is an UPDATE. */
export type Change<Shape = Row> =
  | { action: 'CREATE'; before: null; after: Shape }
  | { action: 'UPDATE'; before: Shape; after: Shape }
  | { action: 'DELETE'; before: Shape; after: null };

type Hook = (changes: never, context: never) => unknown;
type Moment = 'beforeCommit' | 'afterCommit';

/** The option `hooks`. */
export type Hooks = Readonly<Record<string, Partial<Record<Moment, Hook>> | undefined>>;

/** Checks the option, and gives the tables that it names. */
export function hookedTables(model: Model, hooks: Hooks): Table[] {
  return modelEntries(model, hooks, 'hooks').map(([table, own, path]) => {
    for (const [, hook, name] of entriesIn(own, ['beforeCommit', 'afterCommit'], path, 'a hook')) {
      requireFunction(hook, name);
    }
    return table;
  });
}

/** Hooks may call `mutate`, which calls hooks again. A chain of more rounds than this is taken not to end. */
const MOST_ROUNDS = 50;
/** A chain that grows with each round would outlast its transaction first. So after a few, its changes are counted. */
const UNCOUNTED_ROUNDS = 5;
const MOST_COUNTED_CHANGES = 1000;

function changesFor(table: Table, steps: readonly RowChange[]): never {
  const copy = (row: Row | undefined): Row | null =>
    row
      ? Object.fromEntries(table.columns.map((column) => [column.name, withoutStrays(column, row[column.name])]))
      : null;
  return steps.map(({ before, after }) => ({
    action: !before ? 'CREATE' : after ? 'UPDATE' : 'DELETE',
    before: copy(before),
    after: copy(after),
  })) as never;
}

/** One model's hook, with every change to the model so far. `heard` counts those that it has been given. */
interface Listener {
  table: Table;
  hook: Hook;
  steps: readonly RowChange[];
  heard: number;
}

function listenersOf({ runtime, journal }: RequestState, moment: Moment): Listener[] {
  return [...journal.forHooks].flatMap(([table, steps]) => {
    const hook = runtime.hooks?.[table.name]?.[moment];
    return hook ? [{ table, hook, steps, heard: 0 }] : [];
  });
}

const hasNews = ({ steps, heard }: Listener): boolean => steps.length > heard;

/**
 * The parents of the changed rows are locked before their hook runs. Two requests that each take one of a team's last
 * two owners then run their hooks in turn, and the second sees what the first committed.
 */
async function lockParents(state: RequestState, listeners: readonly Listener[]): Promise<void> {
  const parents = listeners.flatMap(({ table, steps, heard }) => {
    const rows = [...imagesOf(steps.slice(heard), 'before'), ...imagesOf(steps.slice(heard), 'after')];
    return parentsOf(table).map((holder): RowSet => {
      const linked = rows.filter((row) => isSet(holder, row));
      return { table: holder.target, where: matching(holder.to, linked, holder.from), lock: 'update' };
    });
  });
  await countRows(
    state,
    parents.sort((a, b) => lockOrder(a.table, b.table)),
  );
}

function endlessChain(tables: Iterable<Table>): ApiError {
  const names = [...tables].map(({ name }) => name).join(' and ');
  const message = `The beforeCommit hooks keep causing new changes to ${names}, so nothing was changed. Have a hook call mutate only when something is left to change.`;
  // An error is logged only if it has a cause.
  return new ApiError('INTERNAL_SERVER_ERROR', message, { cause: new Error(message) });
}

/** Runs the hooks in rounds. Each round gives them the changes that the last one made. */
export async function runBeforeCommit(state: RequestState): Promise<void> {
  const all = listenersOf(state, 'beforeCommit');
  if (!all.some(hasNews)) return;
  const context = contextWith(await toolsInTransaction(state));
  const chain = { tables: new Set<Table>(), changes: 0 };
  for (let round = 1; all.some(hasNews); round++) {
    const due = all.filter(hasNews);
    await lockParents(state, due);
    const calls = due.map((listener) => ({ ...listener, steps: listener.steps.slice(listener.heard) }));
    for (const listener of due) listener.heard = listener.steps.length;
    for (const { table, steps } of round > UNCOUNTED_ROUNDS ? calls : []) {
      chain.tables.add(table);
      chain.changes += steps.length;
    }
    if (round > MOST_ROUNDS || chain.changes > MOST_COUNTED_CHANGES) throw endlessChain(chain.tables);
    for (const { table, hook, steps } of calls) {
      try {
        await hook(changesFor(table, steps), context as never);
        await state.turns.finish();
      } catch (error) {
        // Those would be paths in the hook's own call of `mutate`, and not in the client's form.
        if (error instanceof ApiError) delete error.extensions.fields;
        throw error;
      }
    }
  }
  await requireSound(state.transaction!);
}

export async function runAfterCommit(state: RequestState): Promise<void> {
  for (const { table, hook, steps } of listenersOf(state, 'afterCommit').filter(hasNews)) {
    try {
      await hook(changesFor(table, steps), contextWith(toolsOutsideTransaction(state)) as never);
    } catch (error) {
      state.runtime.onError(error, `hooks.${table.name}.afterCommit failed. The change is committed.`);
    }
  }
}
