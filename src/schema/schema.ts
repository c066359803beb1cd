import { GraphQLSchema, isIntrospectionType, isSpecifiedScalarType, printType } from 'graphql';
import { messageOf, SetupError } from '../model/errors.js';
import { compare } from '../model/naming/words.js';
import type { Runtime, SchemaSettings } from '../request/request.js';
import { subgraphFields } from './federation/entities.js';
import { describeSubgraph, subgraphSdlOf } from './federation/subgraph-sdl.js';
import { hiddenParts } from './hidden-parts.js';
import { creatingMutations } from './mutations/creating-mutations.js';
import { elementMutations, flagMutations } from './mutations/element-mutations.js';
import { entityMutations } from './mutations/entity-mutations.js';
import { linkMutations } from './mutations/link-mutations.js';
import { mutationField } from './mutations/mutation-field.js';
import { entityType } from './outputs/entity-types.js';
import { withoutParts } from './prune.js';
import { entityQueries, nodeQuery } from './queries.js';
import { SCALARS } from './scalars.js';
import { subscriptionFields } from './subscriptions.js';
import { type FieldSpec, type Specs, TypeRegistry } from './type-registry.js';

import './row-fields.js';

/** `runtime` is not called until a field is resolved, so a schema can be built with no database. */
export function buildSchema(
  settings: SchemaSettings,
  runtime: () => Runtime,
  extend?: (builder: never) => void,
  warn?: (message: string) => void,
): GraphQLSchema {
  // Pothos tells of a name that `extend` has too only by failing, so the schema is then built again without it.
  for (const usersNames = new Set<string>(); ;) {
    const registry = new TypeRegistry(settings, runtime, usersNames);
    try {
      const schema = buildWith(registry, extend);
      for (const message of registry.warnings) warn?.(message);
      return schema;
    } catch (error) {
      const words = /Duplicate (?:field|typename)(.*)/.exec(messageOf(error))?.[1]!.match(/\w+/g);
      const clash = words?.find((word) => registry.laterNames.has(word));
      if (!clash) throw error;
      usersNames.add(clash);
    }
  }
}

function buildWith(registry: TypeRegistry, extend?: (builder: never) => void): GraphQLSchema {
  const { settings } = registry;
  const { tables } = settings.model;
  const entities = tables.filter(({ entity }) => entity);
  for (const table of entities.filter(({ rootless }) => !rootless)) {
    registry.root('query', entityQueries(registry, table));
  }
  registry.root('query', { node: nodeQuery(registry) });
  if (settings.federation) registry.root('query', subgraphFields(registry));

  const mutations = entities.flatMap((table) => [
    ...entityMutations(registry, table),
    ...creatingMutations(registry, table),
    ...table.associations.flatMap((association) =>
      (association.elements ? elementMutations : linkMutations)(registry, association),
    ),
    ...table.flagSets.flatMap((flags) => flagMutations(registry, flags)),
  ]);
  if (mutations.length > 0 || extend) registry.builder.mutationType({});
  for (const spec of mutations) registry.root('mutation', mutationField(registry, spec));

  const subscriptions = Object.assign(
    {},
    ...entities.map((table) => settings.subscriptions && subscriptionFields(registry, table)),
  ) as Specs<FieldSpec<unknown>>;
  if (Object.keys(subscriptions).length > 0) {
    registry.builder.subscriptionType({});
    registry.root('subscription', subscriptions);
  }

  // `extend` may lead to any model. One with no type of its own is in the schema only if a field does.
  const withoutOwnType = extend
    ? tables.filter(
        ({ entity, kind, columns }) => !entity && kind !== 'implicit' && columns.some(({ readable }) => readable),
      )
    : [];
  for (const table of withoutOwnType) entityType(registry, table);
  const enums = extend ? settings.model.enums : [];
  for (const values of enums) registry.prismaEnum(values);
  registry.complete();
  const optional = new Set([
    ...Object.keys(SCALARS),
    ...withoutOwnType.map(({ names }) => names.type),
    ...enums.map(({ typeName }) => typeName),
  ]);
  const whole = pruned(extended(registry, extend), optional);
  const served = withoutParts(whole, hiddenParts(registry));
  if (settings.federation) describeSubgraph(registry, served);
  return served;
}

function extended(registry: TypeRegistry, extend?: (builder: never) => void): GraphQLSchema {
  const { builder } = registry;
  try {
    extend?.(builder as never);
    if (extend) registry.aliasEnums();
    return builder.toSchema({ sortSchema: false });
  } catch (error) {
    throw extend ? new SetupError(`extend failed: ${messageOf(error)}`, { cause: error }) : error;
  }
}

/** Drops the optional types that no field leads to. */
function pruned(schema: GraphQLSchema, optional: ReadonlySet<string>): GraphQLSchema {
  const config = schema.toConfig();
  const mutation = Object.keys(config.mutation?.getFields() ?? {}).length > 0 ? config.mutation : undefined;
  const types = config.types.filter(
    (type) => !optional.has(type.name) && (mutation !== undefined || type !== config.mutation),
  );
  return new GraphQLSchema({ ...config, mutation, types });
}

/** The schema's text, with types in name order and fields in the order of the Prisma schema. A subgraph's has its keys. */
export function printSdl(schema: GraphQLSchema): string {
  const subgraph = subgraphSdlOf(schema);
  if (subgraph) return subgraph;
  const types = Object.values(schema.getTypeMap()).filter(
    (type) => !isIntrospectionType(type) && !isSpecifiedScalarType(type),
  );
  return `${types
    .sort((a, b) => compare(a.name, b.name))
    .map(printType)
    .join('\n\n')}\n`;
}
