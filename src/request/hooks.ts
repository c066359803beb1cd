import { requireSound } from '../database/types.js';
import { matching } from '../filter/related-rows.js';
import { entriesIn, modelEntries, requireFunction } from '../model/config-names.js';
import type { Model, Row, Table } from '../model/types.js';
import { countRows } from '../read/rows.js';
import type { RowSet } from '../sql/statements/select.js';
import { withoutStrays } from '../sql/stray-value.js';
import type { RowChange } from '../write/journal/journal.js';
import { imagesOf } from '../write/journal/net-changes.js';
import { isSet, parentsOf } from '../write/rows/foreign-keys.js';
import { lockOrder } from '../write/rows/locks.js';
import { databaseFor, type RequestState } from './request.js';

/** One change to one row. A soft delete is an UPDATE of its mark. */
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

interface Call {
  table: Table;
  steps: readonly RowChange[];
  run(context: object): unknown;
}

function callsOf({ runtime, journal }: RequestState, moment: Moment): Call[] {
  return [...journal.forHooks].flatMap(([table, steps]) => {
    const hook = runtime.hooks![table.name]![moment];
    if (!hook || steps.length === 0) return [];
    const copy = (row: Row | undefined): Row | null =>
      row
        ? Object.fromEntries(table.columns.map((column) => [column.name, withoutStrays(column, row[column.name])]))
        : null;
    const changes = steps.map(({ before, after }) => ({
      action: !before ? 'CREATE' : after ? 'UPDATE' : 'DELETE',
      before: copy(before),
      after: copy(after),
    }));
    return [{ table, steps, run: (context) => hook(changes as never, context as never) }];
  });
}

/**
 * The parents of the changed rows are locked first. Two requests that each take one of a team's last two owners then
 * run their hooks in turn, and the second sees what the first committed.
 */
export async function runBeforeCommit(state: RequestState): Promise<void> {
  const calls = callsOf(state, 'beforeCommit');
  if (calls.length === 0) return;
  const parents = calls.flatMap(({ table, steps }) => {
    const rows = [...imagesOf(steps, 'before'), ...imagesOf(steps, 'after')];
    return parentsOf(table).map((holder): RowSet => {
      const linked = rows.filter((row) => isSet(holder, row));
      return { table: holder.target, where: matching(holder.to, linked, holder.from), lock: 'update' };
    });
  });
  await countRows(
    state,
    parents.sort((a, b) => lockOrder(a.table, b.table)),
  );
  const context = await state.contextWithPrisma();
  for (const { run } of calls) await run(context);
  await requireSound(state.transaction!);
}

export async function runAfterCommit(state: RequestState): Promise<void> {
  for (const { table, run } of callsOf(state, 'afterCommit')) {
    try {
      await run(state.contextWith(databaseFor(state.runtime, state.context).prisma()));
    } catch (error) {
      state.runtime.onError(error, `hooks.${table.name}.afterCommit failed. The change is committed.`);
    }
  }
}
