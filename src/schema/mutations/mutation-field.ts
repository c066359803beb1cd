import type { GraphQLField, GraphQLResolveInfo } from 'graphql';
import type { Args } from '../../arguments/args.js';
import { DataParser } from '../../arguments/data-input.js';
import { parseKey } from '../../arguments/key-input.js';
import { columnsFor, planner } from '../../arguments/selection.js';
import { ContentionError } from '../../database/faults.js';
import { isAboutRowAlone } from '../../filter/inspect.js';
import { matching } from '../../filter/related-rows.js';
import { ColumnError } from '../../model/column-error.js';
import { badInput } from '../../model/errors.js';
import { assumed, invariant } from '../../model/invariant.js';
import type { MutationNames } from '../../model/naming/names.js';
import type { Column, Row, Table } from '../../model/types.js';
import { findVisible } from '../../read/rows.js';
import { contextWith, refusingMutate, toolsInTransaction } from '../../request/own-context.js';
import type { RequestState } from '../../request/request.js';
import { inTransaction } from '../../request/transaction.js';
import { writeField } from '../../write/field.js';
import { rowNamed } from '../../write/rows/input.js';
import { mayGoUnused } from '../../write/rows/together.js';
import type { Writer, WriteSettings } from '../../write/rows/writer.js';
import { hasSeveralMutations, SEVERAL_MUTATIONS } from '../other-executors.js';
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

export type Write = (writer: Writer) => Promise<Outcome>;

export interface MutationSpec {
  names: MutationNames;
  description: string;
  args: Specs<InputSpec>;
  payload: () => Specs<FieldSpec<Outcome>>;
  /** The model whose row the payload shows, if it shows one. */
  table: Table;
  /** Checks every argument, and gives the work to do with them. */
  prepare(args: Args, parse: DataParser): Write;
  /** The payload's field for the row that changes. An argument of the same name, if there is one, is that row's key. */
  subject?: { argument: string; unchanged?: boolean };
}

/** The extension under which a generated mutation keeps its spec, for `mutate`. */
const SPEC = 'edgewrightMutation';

export function specOf(field: GraphQLField<unknown, unknown> | undefined): MutationSpec | undefined {
  return (field?.extensions[SPEC] as (() => MutationSpec) | undefined)?.();
}

export const ORPHANS_DELETED: FieldSpec<Outcome> = {
  type: 'Int',
  description: 'How many rows were deleted because they lost their last owner.',
};

/** Reads the payload's row with the columns that it selects: by a handle or, before there is one, by the client's key. */
type ReadShown = (row?: Row) => Promise<Row | null> | undefined;

const FROM_VALUES = refusingMutate('from values. Call it from the hook beforeCommit');

/** Runs one mutation in the request's transaction, under the rules of `access`. The caller has taken a turn. */
export async function runWrite(
  state: RequestState,
  spec: MutationSpec,
  args: Args,
  access = state.access,
  readShown?: ReadShown,
): Promise<Outcome> {
  const { dialect, search, journal, runtime, unlockable, transaction: session } = state;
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
    guard: access.guard,
    access,
    search,
    journal,
    unlockable,
    session,
    apart: runtime.database.apart,
    actor: actor === undefined || actor === null ? null : String(actor),
    model: runtime.model,
    serverValues: runtime.values,
    isUsersClient: !!runtime.database.isUsersClient,
    contextWithPrisma: async () => contextWith(await toolsInTransaction(state, FROM_VALUES)),
    // Most fields make one write, so the payload's row is read right behind it. A later write outdates that.
    onWrite: () => (++writes === 1 ? startReading() : void (shown = undefined)),
  };
  const parser = new DataParser(runtime.limits, settings);
  const write = parser.whole(() => spec.prepare(args, parser));
  try {
    const outcome = await writeField(settings, async (writer) => {
      const done = await write(writer);
      // This read then shares a round trip with the field's last checks.
      if (!shown && done.row) startReading(done.row);
      return done;
    });
    return shown ? { ...outcome, shown: await shown } : outcome;
  } catch (error) {
    // A taken key is first put down to another request. If it stays taken, this error is the one that the client gets.
    const fault = error instanceof ContentionError ? error.cause : error;
    if (fault instanceof ColumnError) {
      fault.locate((problem) => parser.places.pathsOf(problem));
      if (error instanceof ContentionError) error.extensions.fields = fault.extensions.fields;
    }
    throw error;
  }
}

export function mutationField(registry: TypeRegistry, spec: MutationSpec): Specs<FieldSpec<unknown>> {
  const { names, description, args, payload, table, subject } = spec;
  const planOf = planner((selection) => ({
    columns:
      subject && selection.has(subject.argument)
        ? columnsFor(table, selection.under(subject.argument).namesOn(table))
        : undefined,
  }));
  const run = (state: RequestState, values: Args, info: GraphQLResolveInfo): Promise<Outcome> => {
    state.origin = info;
    const { columns } = state.transaction!.pipelined ? planOf(info) : {};
    if (!columns || !subject || (subject.unchanged && handleSuffices(state, table, columns))) {
      return runWrite(state, spec, values);
    }
    const { argument } = subject;
    return runWrite(state, spec, values, state.access, (row) => {
      if (row) return findVisible(state.readerAt(info), table, matching(table.identity, [row]), columns);
      return values[argument]
        ? findVisible(state.readerAt(info), table, rowNamed(parseKey(table, values[argument], argument)), columns)
        : undefined;
    });
  };
  const resolve = (_: unknown, values: Args, context: unknown, info: GraphQLResolveInfo): Promise<Outcome> => {
    const state = registry.stateOf(context, info);
    if (state.transaction) return state.turns.take(() => run(state, values, info));
    if (hasSeveralMutations(info)) throw badInput(SEVERAL_MUTATIONS);
    return inTransaction(state.runtime, state.context, (own) => run(own, values, info));
  };
  // A function, since tools that merge schemas copy extensions deeply.
  const extensions = { [SPEC]: () => spec };
  return { [names.field]: { type: registry.object(names.payload, payload), description, args, resolve, extensions } };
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
