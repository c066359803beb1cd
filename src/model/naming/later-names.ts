import type { Table } from '../types.js';
import { claimMutation, type Namespaces, type TableNames } from './names.js';
import { upperFirst } from './words.js';

// These names are claimed after all others, so that none of them takes a name that an earlier release gave a schema.

const SHAPE = { increment: 'Increment', groupBy: 'GroupBy', groupKey: 'GroupKey' };
const ENTITY = { ...SHAPE, group: 'Group', keyedCreateInput: 'OrCreateInput' };
const JOIN_CONNECTION = { group: 'Group', groupBy: 'GroupBy', groupKey: 'GroupKey' };
const TREE = { connection: 'TreeConnection', edge: 'TreeEdge' };

function pluralIn({ mutations }: TableNames): string {
  return mutations.updateMany.field.replace(/^update|_+$/g, '');
}

/** Gives the names of the further shared types. */
export function assignLaterNames(tables: readonly Table[], spaces: Namespaces): Record<string, string> {
  const { types } = spaces;
  for (const { names, name, entity, join, associations, tree } of tables) {
    if (join) Object.assign(join.names, types.claimAll(`${names.type}Edge`, SHAPE, name));
    if (!entity) continue;
    Object.assign(names, types.claimAll(names.type, ENTITY, name));
    names.mutations.createMany = claimMutation(`create${pluralIn(names)}`, name, spaces);
    names.mutations.upsert = claimMutation(`upsert${names.type}`, name, spaces);
    for (const { names: own } of associations.filter(({ kind }) => kind === 'join')) {
      Object.assign(own, types.claimAll(names.type + upperFirst(own.field), JOIN_CONNECTION, `${name}.${own.field}`));
    }
    if (!tree) continue;
    const shared = types.claimAll(names.type, TREE, name);
    for (const walk of Object.values(tree)) Object.assign(walk.names, shared);
  }
  const shared = { CountOrderBy: types.claim('CountOrderBy', 'The generated type CountOrderBy') };
  for (const { names, name } of tables.filter(({ entity }) => entity)) {
    names.mutations.upsertMany = claimMutation(`upsert${pluralIn(names)}`, name, spaces);
    names.upsertEntry = types.claim(`${names.type}UpsertEntry`, `The UpsertEntry type of ${name}`);
  }
  return shared;
}
