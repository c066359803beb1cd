import { annotationError } from './annotation-syntax.js';
import { annotation } from './annotations.js';
import { chosenName } from './field-naming.js';
import { claimMutation, RESERVED_ARGUMENTS, type Namespaces } from './type-naming.js';
import type { Association, Operation } from './types.js';
import { plural, singular, upperFirst } from './words.js';

const OWN_TYPES = {
  connection: 'Connection',
  edge: 'Edge',
  where: 'Where',
  orderBy: 'OrderBy',
  aggregate: 'Aggregate',
  listFilter: 'Filter',
};
const INPUTS = {
  entry: 'Entry',
  nestedInput: 'Input',
  nestedCreate: 'CreateEntry',
  nestedUpdate: 'UpdateEntry',
};

/** Names the types and mutations of collections. Short names come last, so that they never take a long one. */
export function nameAssociations(associations: readonly Association[], spaces: Namespaces): void {
  for (const association of associations) nameTypesAndArguments(association, spaces);
  const short = associations.filter(shortNames);
  for (const association of [...associations.filter((other) => !short.includes(other)), ...short]) {
    nameMutations(association, spaces);
  }
}

function shortNames({ rows, far }: Association): ReturnType<typeof annotation> {
  return annotation(rows, 'shortNames') ?? (far && annotation(rows.target, 'shortNames'));
}

function memberNames({ names, single, rows }: Association): [one: string, many: string] {
  const field = names.field.replace(/_+$/, '');
  if (single) return [field, plural(field)];
  const many = chosenName(rows, 'plural') ?? field;
  const [, head, tail] = /^(.+?)(By[A-Z].*)?$/.exec(field)!;
  return [singular(head!) + (tail ?? ''), many];
}

function nameTypesAndArguments(association: Association, { types }: Namespaces): void {
  const { owner, target, rows, names } = association;
  names.field ??= rows.fieldName;
  const label = `${owner.name}.${rows.name}`;
  const stem = owner.names.type + upperFirst(names.field);
  const { connection, edge, where, orderBy, aggregate, listFilter } = target.names;
  const [one, many] = memberNames(association);
  const argument = (name: string, otherwise: string): string =>
    name === owner.names.argument || RESERVED_ARGUMENTS.includes(name) ? otherwise : name;
  Object.assign(
    names,
    association.kind === 'join'
      ? types.claimAll(stem, OWN_TYPES, label)
      : { connection, edge, where, orderBy, aggregate, listFilter },
    types.claimAll(stem, INPUTS, label),
    {
      owner: owner.names.argument,
      member: argument(one, owner.names.argument === 'node' ? 'node_' : 'node'),
      members: argument(many, 'nodes'),
      mutations: {},
    },
  );
}

function nameMutations(association: Association, spaces: Namespaces): void {
  const { owner, rows, names } = association;
  const [One, Many] = memberNames(association).map(upperFirst);
  const Owner = owner.names.type;
  const short = shortNames(association);
  const choices: Record<Operation, [long: string, short: string]> = {
    add: [`add${One}To${Owner}`, `add${One}`],
    remove: [`remove${One}From${Owner}`, `remove${One}`],
    update: [`update${One}In${Owner}`, `update${One}Edge`],
    move: [`move${One}In${Owner}`, `move${One}`],
    set: [`set${Many}Of${Owner}`, `set${Many}`],
  };
  for (const operation of association.operations) {
    const name = choices[operation][short ? 1 : 0];
    if (short && spaces.mutations.has(name)) {
      throw annotationError(
        short,
        `gives ${owner.name}.${rows.name} the mutation ${name}, which another collection or model has. Remove it from one of them, or rename one with @gql.name.`,
      );
    }
    names.mutations[operation] = claimMutation(name, `${owner.name}.${rows.name}`, spaces);
  }
}
