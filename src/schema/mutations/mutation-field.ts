import { type GraphQLResolveInfo, Kind } from 'graphql';
import type { Args } from '../../arguments/args.js';
import { DataParser } from '../../arguments/data-input.js';
import { parseKey } from '../../arguments/key-input.js';
import { columnsFor, planner } from '../../arguments/selection.js';
import { isAboutRowAlone } from '../../filter/inspect.js';
import { matching } from '../../filter/related-rows.js';
import { badInput } from '../../model/errors.js';
import { assumed, invariant } from '../../model/invariant.js';
import type { MutationNames } from '../../model/naming/names.js';
import type { Column, Row, Table } from '../../model/types.js';
import { findVisible } from '../../read/rows.js';
import type { RequestState } from '../../request/request.js';
import { inTransaction } from '../../request/transaction.js';
import { writeField } from '../../write/field.js';
import { rowNamed } from '../../write/rows/input.js';
import { mayGoUnused } from '../../write/rows/together.js';
import type { Writer, WriteSettings } from '../../write/rows/writer.js';
import { entityType } from '../outputs/entity-types.js';
import type { FieldSpec, InputSpec, Specs, TypeRegistry } from '../type-registry.js';

/** What a write did. Payload fields read the rest afterwards, in the same transaction. */
export interface Outcome {
  /** The handle of the row that the payload shows. */
  row?: Row;
  /** Whether the write cannot have changed the handle. */
  unchanged?: boolean;
  /** That row with the payload's columns, if it was read in the write's round trip. */
  shown?: Row | null;
  /** The handles of the rows that a bulk create made. */
  rows?: Row[];
  member?: Row;
  /** The key of the owner that a child was taken from. */
  previous?: Row;
  orphansDeleted?: number;
  [count: string]: unknown;
}

export type Write = (args: Args, writer: Writer, parse: DataParser) => Promise<Outcome>;

export interface MutationSpec {
  names: MutationNames;
  description: string;
  args: Specs<InputSpec>;
  payload: () => Specs<FieldSpec<Outcome>>;
  write: Write;
  /** The payload's field for the row that changes. An argument of the same name, if there is one, is that row's key. */
  subject?: { argument: string; table: Table; unchanged?: boolean };
}

export const ORPHANS_DELETED: FieldSpec<Outcome> = {
  type: 'Int',
  description: 'How many rows were deleted because they lost their last owner.',
};

/** Reads the payload's row with the columns that it selects: by a handle or, before there is one, by the client's key. */
type ReadShown = (row?: Row) => Promise<Row | null> | undefined;

/** Runs one mutation field in the request's transaction. */
async function runWrite(state: RequestState, args: Args, write: Write, readShown?: ReadShown): Promise<Outcome> {
  if (state.failure) throw state.failure;
  const { dialect, guard, access, search, journal, runtime, unlockable, transaction: session } = state;
  invariant(session, 'A mutation runs in a transaction.');
  const { actor } = state.context as { actor?: string | number | null };
  let writes = 0;
  let shown: Promise<Row | null> | undefined;
  const startReading = (row?: Row): void => {
    shown = readShown?.(row);
    if (shown) void mayGoUnused(shown);
  };
  const settings: WriteSettings = {
    dialect,
    guard,
    access,
    search,
    journal,
    unlockable,
    session,
    actor: actor === undefined || actor === null ? null : String(actor),
    model: runtime.model,
    serverValues: runtime.values,
    isUsersClient: !!runtime.database.isUsersClient,
    contextWithPrisma: () => state.contextWithPrisma(),
    // Most fields make one write, so the payload's row is read right behind it. A later write outdates that.
    onWrite: () => (++writes === 1 ? startReading() : void (shown = undefined)),
  };
  try {
    const outcome = await writeField(settings, async (writer) => {
      const done = await write(args, writer, new DataParser(runtime.limits, state));
      // This read then shares a round trip with the field's last checks.
      if (!shown && done.row) startReading(done.row);
      return done;
    });
    return shown ? { ...outcome, shown: await shown } : outcome;
  } catch (error) {
    throw (state.failure = error);
  }
}

export function mutationField(
  registry: TypeRegistry,
  { names, description, args, payload, write, subject }: MutationSpec,
): Specs<FieldSpec<unknown>> {
  const planOf = planner((selection) => ({
    columns:
      subject && selection.has(subject.argument)
        ? columnsFor(subject.table, selection.under(subject.argument).namesOn(subject.table))
        : undefined,
  }));
  const run = (state: RequestState, values: Args, info: GraphQLResolveInfo): Promise<Outcome> => {
    // A call by `mutate` has no place in the document, and counts as part of the field that made it.
    if (info.fieldNodes) state.origin = info;
    const { columns } = info.fieldNodes && state.transaction!.pipelined ? planOf(info) : {};
    if (!columns || !subject || (subject.unchanged && handleSuffices(state, subject.table, columns))) {
      return runWrite(state, values, write);
    }
    const { table, argument } = subject;
    return runWrite(state, values, write, (row) => {
      if (row) return findVisible(state.readerAt(info), table, matching(table.identity, [row]), columns);
      return values[argument]
        ? findVisible(state.readerAt(info), table, rowNamed(parseKey(table, values[argument], argument)), columns)
        : undefined;
    });
  };
  const resolve = (_: unknown, values: Args, context: unknown, info: GraphQLResolveInfo): Promise<Outcome> => {
    const state = registry.stateOf(context, info);
    if (state.transaction) return run(state, values, info);
    // Another executor gives no hook around the operation, so only a single field can be made atomic.
    const { selections } = info.operation.selectionSet;
    if (selections.length > 1 || selections[0]!.kind !== Kind.FIELD) {
      throw badInput(
        'Several mutations in one request need its transaction, which only the yoga handler opens. Send one at a time.',
      );
    }
    return inTransaction(state.runtime, state.context, (own) => run(own, values, info));
  };
  return { [names.field]: { type: registry.object(names.payload, payload), description, args, resolve } };
}

/** Whether the handle of a row that was not itself written has all these columns, and is sure to be visible still. */
function handleSuffices({ guard }: RequestState, table: Table, columns: readonly Column[]): boolean {
  const visible = guard(table);
  return columns.every((column) => table.identity.includes(column)) && (!visible || isAboutRowAlone(visible));
}

/** The payload field for the row that was changed. Null if it is gone, or now out of the client's sight. */
export function rowField(registry: TypeRegistry, table: Table): FieldSpec<Outcome> {
  const planOf = planner((selection) => columnsFor(table, selection.namesOn(table)));
  return {
    type: entityType(registry, table),
    nullable: true,
    resolve({ row, shown, unchanged, orphansDeleted }, _, context, info) {
      if (shown) return shown;
      if (!row) return null;
      const state = registry.stateOf(context, info);
      const columns = planOf(info);
      if (unchanged && !orphansDeleted && handleSuffices(state, table, columns)) return row;
      return findVisible(state.readerAt(info), table, matching(table.identity, [row]), columns);
    },
  };
}

/** The payload field for another row that a write touched, which is known by these columns. */
export function otherRowField(
  registry: TypeRegistry,
  key: readonly Column[],
  rowOf: (outcome: Outcome) => Row | undefined,
): FieldSpec<Outcome> {
  const { table } = assumed(key[0], 'A key has a column.');
  const planOf = planner((selection) => columnsFor(table, selection.namesOn(table)));
  return {
    type: entityType(registry, table),
    nullable: true,
    resolve(outcome, _, context, info) {
      const row = rowOf(outcome);
      if (!row) return null;
      return findVisible(registry.stateOf(context, info).readerAt(info), table, matching(key, [row]), planOf(info));
    },
  };
}
