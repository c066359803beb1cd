import { parseKey } from '../arguments/key-input.js';
import { KINDS, type Watch, watchCollection, watchEntity } from '../live/watch.js';
import { handleColumns } from '../model/handle-columns.js';
import { isNode } from '../model/keys.js';
import type { MutationNames } from '../model/naming/names.js';
import type { Row, Table } from '../model/types.js';
import { findVisible } from '../read/rows.js';
import { eventStream } from '../request/event-stream.js';
import { rowNamed } from '../write/rows/input.js';
import { refuseMissing } from '../write/rows/locks.js';
import { keyInput } from './inputs/key-types.js';
import { edgeField } from './mutations/link-mutations.js';
import { type Outcome, rowField } from './mutations/mutation-field.js';
import type { FieldSpec, Specs, TypeRegistry } from './type-registry.js';

const DESCRIPTIONS: Partial<Record<(typeof KINDS)[number], string>> = {
  MOVED: "Only the member's position changed.",
  RESET: 'Too much changed to list, or changes may have been missed. Fetch the data again.',
};

export function subscriptionFields(registry: TypeRegistry, table: Table): Specs<FieldSpec<unknown>> {
  if (!isNode(table) || table.kind === 'view') return {};
  const { argument, type } = table.names;
  const kind = registry.enum(
    registry.shared('ChangeKind'),
    Object.fromEntries(KINDS.map((value) => [value, { value, description: DESCRIPTIONS[value] }])),
  );

  const field = (
    names: MutationNames,
    description: string,
    required: boolean,
    more: () => Specs<FieldSpec<Outcome>>,
    watch: (row?: Row) => Watch,
  ): Specs<FieldSpec<unknown>> => ({
    [names.field]: {
      description,
      type: registry.object<Outcome>(names.payload, () => ({
        kind: { type: kind },
        nodeId: { type: 'ID', nullable: true, description: 'The id of the row that was added, changed or removed.' },
        [argument]: rowField(registry, table),
        ...more(),
      })),
      args: { [argument]: { type: keyInput(registry, table), required } },
      async subscribe(_, args, context, info) {
        const state = registry.stateOf(context, info);
        const ref = args[argument] ? parseKey(table, args[argument], argument) : undefined;
        const row = ref && (await findVisible(state.readerAt(info), table, rowNamed(ref), handleColumns(table)));
        if (ref && !row) {
          state.access.report({ table, action: 'read' });
          refuseMissing(ref);
        }
        return eventStream(state.runtime, context, watch(row ?? undefined));
      },
      resolve: (delivered) => (delivered as { event: Outcome }).event,
    },
  });

  const collections = table.associations.filter(({ target, elements }) => !elements && isNode(target));
  return Object.assign(
    field(
      table.names.subscription,
      `Changes to one ${type} or, with no key, to any.`,
      false,
      () => ({}),
      (row) => watchEntity(table, row),
    ),
    ...collections.map((association) =>
      field(
        association.names.subscription,
        `Changes to one ${type}.${association.names.field}.`,
        true,
        () => ({ edge: edgeField(registry, association) }),
        (row) => watchCollection(association, row!),
      ),
    ),
  ) as Specs<FieldSpec<unknown>>;
}
