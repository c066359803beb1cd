import { type Action, configuredRule } from '../access/rules.js';
import { collectionOmits, modelOmits } from '../model/mappings/omissions.js';
import type { AssociationNames, MutationNames, TableNames } from '../model/naming/names.js';
import type { Association, Operation, Table } from '../model/types.js';
import type { SchemaSettings } from '../request/request.js';
import type { TypeRegistry } from './type-registry.js';

/** What `hideDenied` and `@gql.omit` leave out of a schema: types by name, and fields as `Type.field`. */
export function hiddenParts(registry: TypeRegistry): Set<string> {
  const { settings } = registry;
  const hidden = new Set<string>();
  const hide: Hide = (when, ...parts) => {
    for (const part of when ? parts : []) if (part) hidden.add(part);
  };
  const denied: Denied = (table, action) => isDenied(settings, table, action);
  for (const table of settings.model.tables.filter(({ entity }) => entity)) {
    hideOfModel(table, denied, hide);
    const { createMany, upsert, upsertMany } = table.names.mutations;
    const noCreate = denied(table, 'create');
    hide(noCreate, registry.later(table.names.keyedCreateInput));
    hide(noCreate || modelOmits(table, 'createMany'), `Mutation.${registry.later(createMany.field)}`);
    const noUpdate = denied(table, 'update');
    const noUpsert = (noCreate && noUpdate) || modelOmits(table, 'upsert');
    hide(noUpsert, `Mutation.${registry.later(upsert.field)}`);
    hide(noUpsert || modelOmits(table, 'upsertMany'), `Mutation.${registry.later(upsertMany.field)}`);
    hide(noUpdate, registry.later(table.names.increment));
    for (const association of table.associations) hideOfCollection(association, denied, hide);
  }
  return hidden;
}

type Hide = (when: boolean, ...parts: (string | undefined)[]) => void;
type Denied = (table: Table, action: Action) => boolean;

/** Whether `hideDenied` is on, and no caller could ever be allowed the action. */
export function isDenied({ hideDenied, rules }: SchemaSettings, table: Table, action: Action): boolean {
  return !!hideDenied && !!rules && table.kind !== 'implicit' && !configuredRule(rules, table.name, action);
}

function mutation(names: MutationNames | undefined): string | undefined {
  return names && `Mutation.${names.field}`;
}

/** The types with which a client shows, finds or names the rows of a model or a join. */
function readingTypes({
  connection,
  edge,
  where,
  orderBy,
  listFilter,
  subscription,
}: TableNames | AssociationNames): string[] {
  return [connection, edge, where, orderBy, listFilter, subscription.payload];
}

function hideOfModel(table: Table, denied: Denied, hide: Hide): void {
  const { names, variants } = table;
  const { mutations, referenceInput } = names;
  const hasUnreadEnd = !!table.join?.ends.some(({ target }) => denied(target, 'read'));
  const unread = denied(table, 'read') || hasUnreadEnd;
  const omits = (what: Parameters<typeof modelOmits>[1]): boolean => modelOmits(table, what);
  const [noCreate, noUpdate, noDelete] = [
    denied(table, 'create'),
    unread || denied(table, 'update'),
    unread || denied(table, 'delete'),
  ];
  hide(unread, names.type, ...variants.map(({ type }) => type), ...readingTypes(names));
  hide(unread, `${referenceInput}.connect`);
  // An upsert finds no row that nobody may read, but it can still create one with its key.
  hide(unread && (noCreate || hasUnreadEnd), names.key);
  hide(omits('one'), `Query.${names.one}`);
  hide(omits('list'), `Query.${names.many}`);
  hide(noCreate, names.createInput, ...variants.map(({ createInput }) => createInput));
  hide(
    noCreate || omits('create'),
    mutation(mutations.create),
    ...variants.map(({ create }) => mutation(create)),
    `${referenceInput}.create`,
  );
  hide(noUpdate, names.updateInput, names.bulkInput);
  hide(noUpdate, ...table.flagSets.flatMap((flags) => Object.values(flags.names.mutations).map(mutation)));
  hide(noUpdate || omits('update'), mutation(mutations.update), `${referenceInput}.update`);
  hide(noUpdate || omits('updateMany'), mutation(mutations.updateMany));
  hide(noDelete || omits('delete'), mutation(mutations.delete), mutation(mutations.restore));
  hide(noDelete || omits('deleteMany'), mutation(mutations.deleteMany));
}

function hideOfCollection(association: Association, denied: Denied, hide: Hide): void {
  const { kind, owner, target, toLinks, names, elements, position } = association;
  const unread = [owner, toLinks.target, target].some((table) => denied(table, 'read'));
  const linksDenied = (action: Action): boolean =>
    kind === 'implicit'
      ? denied(owner, 'link') || denied(target, 'link')
      : denied(toLinks.target, kind === 'children' ? 'update' : action);
  // With `orCreate`, adding a child may create it and update nothing.
  const noNewLink = linksDenied('create') && (kind !== 'children' || denied(target, 'create'));
  // Adding a link that is there already changes its edge, or a map's value. `set` may also change the order.
  const hasEdge = kind === 'join' ? association.operations.includes('update') : elements?.form === 'entry';
  const noAdd = noNewLink && (!hasEdge || linksDenied('update'));
  const never: Record<Operation, boolean> = {
    add: noAdd,
    remove: linksDenied('delete'),
    set: noAdd && linksDenied('delete') && (!position || linksDenied('update')),
    update: linksDenied('update'),
    move: linksDenied('update'),
  };
  // Links that nobody may read can still be made, between ends that can be read.
  const addsUnseen = !noNewLink && !denied(owner, 'read') && !denied(target, 'read');
  const lacks = (operation: Operation): boolean =>
    (unread && !(addsUnseen && (operation === 'add' || operation === 'set'))) ||
    never[operation] ||
    collectionOmits(association, operation);
  const nested = (field: string): string => `${names.nestedInput}.${field}`;
  const inputs = [owner.names.createInput, owner.names.updateInput, ...owner.variants.map((v) => v.createInput)];

  const holders = [owner.names.type, owner.names.where, owner.names.orderBy];
  hide(unread, names.subscription.payload, ...holders.map((type) => `${type}.${names.field}`));
  hide(unread && kind === 'join', ...readingTypes(names));
  for (const operation of association.operations) hide(lacks(operation), mutation(names.mutations[operation]));
  if (kind === 'values') return hide(lacks('set'), ...inputs.map((input) => `${input}.${names.field}`));

  hide(lacks('add'), nested('add'));
  hide(lacks('remove'), nested('remove'), nested('removeWhere'));
  hide(lacks('set'), nested('set'));
  const noData = denied(target, 'update') || modelOmits(target, 'update');
  const noEdge = lacks('update') || !association.operations.includes('update');
  hide(noData, `${names.nestedUpdate}.data`);
  hide(noEdge, `${names.nestedUpdate}.edge`);
  hide(unread || (noData && noEdge) || collectionOmits(association, 'update'), nested('update'));
  const noCreate = collectionOmits(association, 'create') || modelOmits(target, 'create');
  hide(noCreate || (kind !== 'children' && noNewLink), nested('create'));
  if (kind === 'children') hideOfChild(association, hide);
}

/** From its other end, a one-to-many is changed through the child's foreign key. */
function hideOfChild(association: Association, hide: Hide): void {
  const { target, toLinks } = association;
  const { fieldName, from } = toLinks.opposite;
  const fields = [fieldName, ...from.map((column) => column.fieldName)];
  hide(
    collectionOmits(association, 'add') || collectionOmits(association, 'remove'),
    ...[target.names.updateInput, target.names.bulkInput].flatMap((input) => fields.map((name) => `${input}.${name}`)),
  );
}
