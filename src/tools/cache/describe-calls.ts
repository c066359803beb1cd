import type { GraphQLObjectType, GraphQLSchema } from 'graphql';
import { orCreateName } from '../../arguments/data-input.js';
import { unlike } from '../../model/naming/names.js';
import type { Association, Operation, Table } from '../../model/types.js';
import type { SchemaSettings } from '../../request/request.js';
import { GENERATED } from '../../schema/generated.js';
import { previousOwnerName } from '../../schema/mutations/link-mutations.js';
import type { CallDescription, Description } from './client/description.js';
import { ANYTHING, namesOf, paired, stampsOf } from './facts.js';
import { eventFact, linkChanges, linksBetween } from './link-changes.js';

type Entry = [field: string, CallDescription];

function ofModel(settings: SchemaSettings, table: Table): Entry[] {
  const { type, argument: key, mutations } = table.names;
  const byKey = (argument: string): Record<string, string> => paired(table.keys.flat(), table.keys.flat(), argument);
  const updates = (data: string, row?: string): CallDescription['data'] =>
    [data, unlike('increment', key)].map((argument) => ({ argument, type, key: row }));
  const create = { data: [{ argument: 'data', type, creates: true, key }] };
  // A restore changes what a delete does.
  const remove = { changes: [{ table: table.name, facts: ['-'], by: byKey(key) }] };
  const upsert = [
    { argument: unlike('create', key), type, creates: true, key },
    ...(updates(unlike('update', key), key) ?? []),
  ];
  return [
    ...[mutations.create, ...table.variants.map((variant) => variant.create)].map(({ field }): Entry => [
      field,
      create,
    ]),
    [mutations.createMany.field, { data: [{ argument: 'data', type, creates: true }] }],
    [mutations.upsert.field, { data: upsert }],
    [mutations.upsertMany.field, { each: 'entries', data: upsert }],
    [mutations.update.field, { data: updates('data', key) }],
    [mutations.updateMany.field, { data: updates('data') }],
    [mutations.delete.field, remove],
    ...(table.softDelete ? [[mutations.restore.field, remove] as Entry] : []),
    [mutations.deleteMany.field, { changes: [{ table: table.name, facts: ['-'] }] }],
    ...table.flagSets.flatMap(({ column, names }) =>
      Object.values(names.mutations).map(({ field }): Entry => {
        const facts = [...namesOf([column]), ...stampsOf(settings, table)];
        return [field, { changes: [{ table: table.name, facts, by: byKey(names.owner) }] }];
      }),
    ),
  ];
}

function ofOperation(settings: SchemaSettings, association: Association, operation: Operation): CallDescription {
  const { kind, target, names, elements } = association;
  const member = operation === 'set' || elements ? undefined : names.member;
  const changes: CallDescription['changes'] = linkChanges(settings, association, operation, {
    owner: names.owner,
    member,
  });
  if (kind === 'children' && operation === 'add') {
    const previous = previousOwnerName(association);
    changes.push(
      ...linkChanges(settings, association, 'add', { owner: previous, member }).map((facts) => ({
        ...facts,
        unlessNull: previous,
      })),
    );
  }
  const [orCreate, type] = [orCreateName(association), target.names.type];
  if (elements || (operation !== 'add' && operation !== 'set')) return { changes };
  return {
    changes,
    data: [
      { type, creates: true, ...(member ? { argument: orCreate } : { argument: names.members, field: orCreate }) },
    ],
  };
}

function served(root: GraphQLObjectType | null | undefined, entries: readonly Entry[]): Description['mutations'] {
  const known = new Map(entries);
  const fields = Object.values(root?.getFields() ?? {});
  // A field of the user's own can change anything. One of ours that gave way to it has an underscore more.
  return Object.fromEntries(
    fields.map(({ name, extensions }) => [
      name,
      (extensions[GENERATED] ? (known.get(name) ?? known.get(name.replace(/_$/, ''))) : undefined) ?? {
        changes: [ANYTHING],
      },
    ]),
  );
}

/** What each mutation and each event of a collection changes. */
export function describeCalls(
  settings: SchemaSettings,
  schema: GraphQLSchema,
): Pick<Description, 'mutations' | 'events'> {
  const entities = settings.model.tables.filter(({ entity, rootless }) => entity && !rootless);
  const collections = entities.flatMap(({ associations }) => associations);
  const mutations = [
    ...entities.filter(({ writable }) => writable).flatMap((table) => ofModel(settings, table)),
    ...collections.flatMap((association) =>
      association.operations.map((operation): Entry => [
        association.names.mutations[operation]?.field ?? '',
        ofOperation(settings, association, operation),
      ]),
    ),
  ];
  const live = schema.getSubscriptionType()?.getFields() ?? {};
  const events = collections
    .filter(({ names }) => live[names.subscription?.field]?.extensions[GENERATED])
    .map((association): Entry => {
      const { toLinks, names } = association;
      const by = linksBetween(association, { owner: names.owner });
      return [
        names.subscription.field,
        { changes: [{ table: toLinks.target.name, facts: [eventFact(association)], by }] },
      ];
    });
  return { mutations: served(schema.getMutationType(), mutations), events: Object.fromEntries(events) };
}
