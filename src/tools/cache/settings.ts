import { readFileSync } from 'node:fs';
import { type GraphQLObjectType, type GraphQLSchema, isAbstractType, isObjectType } from 'graphql';
import { compare } from '../../model/naming/words.js';
import type { Model } from '../../model/types.js';
import type { SchemaSettings } from '../../request/request.js';
import { GENERATED } from '../../schema/generated.js';
import { type Description, isValues } from './client/description.js';
import { describeConsequences } from './consequences.js';
import { describeCalls } from './describe-calls.js';
import { describeTypes } from './describe-types.js';
import { HiddenNames } from './hidden-names.js';

// One TypeScript module that sets up a client's normalized cache: the code in `client/`, and a description of the schema.

const HEADER = `// Made by \`edgewright schema --cache\`. Make it again when the schema or its access rules change.
/* eslint-disable */`;

const SHARED_FILES = ['description', 'changes', 'staleness'];
const CLIENTS = {
  apollo: {
    files: ['apollo-pages', 'apollo-values', 'apollo-late-answers', 'apollo'],
    library: '@apollo/client',
    type: 'InMemoryCacheConfig',
  },
  urql: {
    files: ['urql-writes', 'urql-pages', 'urql'],
    library: '@urql/exchange-graphcache',
    type: 'CacheExchangeOpts',
  },
};

const IMPORT = /^import (?:type )?\{([^}]*)\} from '([^']+)';\n/gm;

/** The files as one text, which imports only the library's types. The package ships them as TypeScript. */
function clientCode(files: readonly string[], library: string): string {
  const texts = files.map((name) =>
    readFileSync(new URL(`../../../src/tools/cache/client/${name}.ts`, import.meta.url), 'utf8').replaceAll(
      '\r\n',
      '\n',
    ),
  );
  const imported = texts
    .flatMap((text) => [...text.matchAll(IMPORT)])
    .flatMap(([, names = '', from]) => (from === library ? (names.match(/\w+/g) ?? []) : []));
  const bodies = texts.map((text) =>
    text
      .replace(IMPORT, '')
      .replace(/^export /gm, '')
      .trim(),
  );
  return [`import type { ${[...new Set(imported)].sort().join(', ')} } from '${library}';`, ...bodies].join('\n\n');
}

/** A value on one line, without the parts that are empty or unset. */
function literal(value: unknown, hidden: HiddenNames): string {
  const isKept = (name: string, own: unknown): boolean =>
    own !== false && !(Array.isArray(own) && own.length === 0 && !['reads', 'facts', 'when', 'key'].includes(name));
  return JSON.stringify(value, (name, own: unknown) => {
    // A field of the user's can have the name of any part.
    const isPart = !isValues(own) || !('reads' in own && Array.isArray(own.reads));
    return isKept(name, own) ? (isPart ? hidden.inPart(name, own) : own) : undefined;
  });
}

function block(entries: readonly (readonly [name: string, text: string])[], indent = ''): string {
  const lines = entries.map(([name, text]) => `${indent}  ${/^\w+$/.test(name) ? name : `'${name}'`}: ${text},\n`);
  return `{\n${lines.join('')}${indent}}`;
}

const quoted = (names: readonly string[]): string => names.map((name) => `'${name}'`).join(', ');

/** An object with no identity, such as an edge, is embedded, so that two parents' links to one node keep their own columns. */
function keysOf({ tables }: Model, schema: GraphQLSchema): [string, string][] {
  const keys = new Map(
    tables.flatMap(({ names, variants, nodeKey }) =>
      [names.type, ...variants.map(({ type }) => type)].map((type) => [
        type,
        nodeKey.map(({ fieldName }) => fieldName),
      ]),
    ),
  );
  const roots = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()];
  const isOurs = (type: GraphQLObjectType): boolean =>
    type.name === 'PageInfo' || Object.values(type.getFields()).some(({ extensions }) => extensions[GENERATED]);
  return Object.values(schema.getTypeMap())
    .filter((type) => isObjectType(type) && isOurs(type) && !roots.includes(type))
    .map(({ name }) => name)
    .sort(compare)
    .map((name) => [name, keys.get(name)?.length ? `by(${quoted(keys.get(name) ?? [])})` : 'embedded']);
}

function possibleTypesOf(schema: GraphQLSchema): [string, string][] {
  return Object.values(schema.getTypeMap())
    .filter(isAbstractType)
    .sort((a, b) => compare(a.name, b.name))
    .map((type) => [
      type.name,
      `[${quoted(
        schema
          .getPossibleTypes(type)
          .map(({ name }) => name)
          .sort(compare),
      )}]`,
    ]);
}

export function cacheSettings(client: keyof typeof CLIENTS, settings: SchemaSettings, schema: GraphQLSchema): string {
  const { files, library, type } = CLIENTS[client];
  const description: Description = {
    types: describeTypes(settings, schema),
    consequences: describeConsequences(settings),
    ...describeCalls(settings, schema),
  };
  const hidden = new HiddenNames(settings.model, schema);
  const parts = Object.entries(description).map(([part, entries]: [string, object]) => {
    const lines = Object.entries(entries).map(
      ([name, own]) => [part === 'consequences' ? hidden.of(name) : name, literal(own, hidden)] as const,
    );
    return [part, block(lines, '  ')] as const;
  });
  return `${HEADER}
${clientCode([...SHARED_FILES, ...files], library)}

const description: Description = ${block(parts)};

const keys = ${block(keysOf(settings.model, schema))};

const possibleTypes = ${block(possibleTypesOf(schema))};

export const cacheConfig: ${type} = configOf(description, keys, possibleTypes);
`;
}
