import { getDocumentNodeFromSchema } from '@graphql-tools/utils';
import { type ConstDirectiveNode, type DocumentNode, type GraphQLSchema, Kind, parse, print, visit } from 'graphql';
import { assumed } from '../../model/invariant.js';
import { compare } from '../../model/naming/words.js';
import type { Model } from '../../model/types.js';
import type { TypeRegistry } from '../type-registry.js';
import { entityKeys, typeNamesOf } from './entity-keys.js';

/** Version 2.3 is the first with keys on interfaces. The other imports are for the user's own fields. */
const LINK = `extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key", "@shareable", "@external", "@inaccessible", "@override", "@provides", "@requires", "@tag"])`;

/** The gateway adds these itself. It cannot tell which subgraph a `nodeId` belongs to, so `node` stays out too. */
const LEFT_OUT = new Set(['_Any', '_Entity', '_Service', 'Query._entities', 'Query._service', 'Query.node']);

/** By registry, and by the schema that was built with it. Each text is made when it is first asked for. */
const texts = new WeakMap<object, () => string>();

export function describeSubgraph(registry: TypeRegistry, schema: GraphQLSchema): void {
  let text: string | undefined;
  const textOnce = (): string => (text ??= printSubgraph(registry.settings.model, schema));
  texts.set(registry, textOnce).set(schema, textOnce);
}

export function subgraphSdlFor(registry: TypeRegistry): string {
  return assumed(texts.get(registry), 'A subgraph is described when its schema is built.')();
}

/** Undefined unless the schema is a subgraph. */
export function subgraphSdlOf(schema: GraphQLSchema): string | undefined {
  return texts.get(schema)?.();
}

function directivesIn(text: string): readonly ConstDirectiveNode[] {
  const [scalar] = parse(`scalar Any ${text}`).definitions;
  return scalar?.kind === Kind.SCALAR_TYPE_DEFINITION ? (scalar.directives ?? []) : [];
}

function directivesByType({ tables }: Model): Map<string, string> {
  const entries = tables.flatMap((table) => {
    const keys = entityKeys(table).map((key) => `@key(fields: "${key.map(({ fieldName }) => fieldName).join(' ')}")`);
    return keys.length > 0 ? typeNamesOf(table).map((name) => [name, keys.join(' ')] as const) : [];
  });
  return new Map([...entries, ['PageInfo', '@shareable']]);
}

function printSubgraph(model: Model, schema: GraphQLSchema): string {
  const directives = directivesByType(model);
  const served = visit(getDocumentNodeFromSchema(schema), {
    SchemaDefinition: () => null,
    ScalarTypeDefinition: ({ name }) => (LEFT_OUT.has(name.value) ? null : undefined),
    UnionTypeDefinition: ({ name }) => (LEFT_OUT.has(name.value) ? null : undefined),
    leave(node) {
      if (node.kind !== Kind.OBJECT_TYPE_DEFINITION && node.kind !== Kind.INTERFACE_TYPE_DEFINITION) return undefined;
      const name = node.name.value;
      if (LEFT_OUT.has(name)) return null;
      return {
        ...node,
        fields: node.fields?.filter((field) => !LEFT_OUT.has(`${name}.${field.name.value}`)),
        directives: [...directivesIn(directives.get(name) ?? ''), ...(node.directives ?? [])],
      };
    },
  });
  const nameOf = (node: object): string => (node as { name?: { value: string } }).name?.value ?? '';
  const definitions = withoutUnusedNode(served).definitions.toSorted((a, b) => compare(nameOf(a), nameOf(b)));
  return `${[LINK, ...definitions.map((definition) => print(definition))].join('\n\n')}\n`;
}

/** Another subgraph's `Node` has `id` where ours has `nodeId`, and the two would not compose. */
function withoutUnusedNode(document: DocumentNode): DocumentNode {
  let isUsed = false;
  const without = visit(document, {
    InterfaceTypeDefinition: ({ name }) => (name.value === 'Node' ? null : undefined),
    NamedType({ name }, _, __, path) {
      if (name.value !== 'Node') return undefined;
      isUsed ||= path.at(-2) !== 'interfaces';
      return null;
    },
  });
  return isUsed ? document : without;
}
