import {
  getNamedType,
  getNullableType,
  type GraphQLArgument,
  type GraphQLField,
  type GraphQLInputField,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLSchema,
  type GraphQLType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isNonNullType,
} from 'graphql';
import type { Column, ScalarKind } from '../model/types.js';
import { wholeSchema } from '../schema/generated.js';
import { type MutationSpec, specOf } from '../schema/mutations/mutation-field.js';

// The declarations that give `mutate` its types. They import nothing, so they serve both entries.

const DECIMAL = '{ toFixed(): string }';

/** What `mutate` takes for each scalar: a value as GraphQL variables give it, or as Prisma Client does. */
const TAKEN: Readonly<Record<string, string>> = {
  ID: 'string',
  String: 'string',
  Boolean: 'boolean',
  Int: 'number',
  Float: 'number',
  BigInt: 'string | number | bigint',
  Decimal: `string | number | ${DECIMAL}`,
  DateTime: 'string | globalThis.Date',
  Date: 'string | globalThis.Date',
  Bytes: 'string | globalThis.Uint8Array',
};

/** What it gives for a key column. */
const GIVEN: Readonly<Record<Exclude<ScalarKind, 'Enum'>, string>> = {
  String: 'string',
  Boolean: 'boolean',
  Int: 'number',
  Float: 'number',
  BigInt: 'bigint',
  Decimal: DECIMAL,
  DateTime: 'globalThis.Date',
  Date: 'globalThis.Date',
  Time: 'globalThis.Date',
  Bytes: 'globalThis.Uint8Array',
  Json: 'unknown',
};

const union = (names: readonly string[]): string => names.map((name) => `'${name}'`).join(' | ') || 'never';

/** The input types are members of one interface, where no GraphQL name can clash with a name of TypeScript's. */
function inputText(type: GraphQLType, used: Set<GraphQLNamedType>): string {
  const inner = getNullableType(type);
  const orNull = isNonNullType(type) ? '' : ' | null';
  if (isListType(inner)) return `List<${inputText(inner.ofType, used)}>${orNull}`;
  const named = getNamedType(type);
  if (!isInputObjectType(named) && !isEnumType(named)) return `${TAKEN[named.name] ?? 'unknown'}${orNull}`;
  used.add(named);
  return `Inputs['${named.name}']${orNull}`;
}

function objectText(fields: readonly (GraphQLArgument | GraphQLInputField)[], used: Set<GraphQLNamedType>): string {
  const members = fields.map(({ name, type }) =>
    isNonNullType(type) ? `${name}: ${inputText(type, used)}` : `${name}?: ${inputText(type, used)} | undefined`,
  );
  return members.length > 0 ? `{ ${members.join('; ')} }` : 'Record<string, never>';
}

function keyText(columns: readonly Column[]): string {
  const members = columns.map(({ name, kind, list, nullable, enum: values }) => {
    const type = kind === 'Enum' ? union(values?.values.map((value) => value.name) ?? []) : GIVEN[kind];
    return `${name}: ${list ? `(${type})[]` : type}${nullable ? ' | null' : ''}`;
  });
  return `{ ${members.join('; ')} }`;
}

function resultText({ type }: GraphQLField<unknown, unknown>, { table, payload }: MutationSpec): string {
  const fields = Object.values((getNamedType(type) as GraphQLObjectType).getFields());
  const specs = payload();
  // A payload field with a resolver is read for the response, and is no part of what the write gives.
  const isGiven = (name: string): boolean => !!specs[name] && !specs[name].resolve && name !== 'orphansDeleted';
  const counts = fields
    .filter((field) => isLeafType(getNamedType(field.type)) && isGiven(field.name))
    .map((field) => `${field.name}: ${TAKEN[getNamedType(field.type).name]}`);
  const row = fields.find((field) => !isLeafType(getNamedType(field.type)));
  const key = keyText(table.identity);
  const keys = row ? [isListType(getNullableType(row.type)) ? `keys: ${key}[]` : `key: ${key}`] : [];
  return `{ ${[...keys, ...counts, 'orphansDeleted: number'].join('; ')} }`;
}

/** It lists the mutations that `hideDenied` and `@gql.omit` leave out too, since `mutate` can call those. */
export function mutationTypes(schema: GraphQLSchema, header: string): string {
  const used = new Set<GraphQLNamedType>();
  const mutations = Object.values(wholeSchema(schema).getMutationType()?.getFields() ?? {}).flatMap((field) => {
    const spec = specOf(field);
    if (!spec) return [];
    const parts = `args: ${objectText(field.args, used)}; result: ${resultText(field, spec)}`;
    return [`      /** ${spec.description} */`, `      ${field.name}: { ${parts} };`];
  });
  const inputs: string[] = [];
  // The set grows while it is read.
  for (const type of used) {
    const text = isInputObjectType(type)
      ? objectText(Object.values(type.getFields()), used)
      : union(isEnumType(type) ? type.getValues().map(({ name }) => name) : []);
    inputs.push(`  ${type.name}: ${text};`);
  }
  return `${header}
/** GraphQL takes one item for a list of one. */
type List<Item> = readonly Item[] | Item;

export interface Inputs {
${inputs.sort().join('\n')}
}

declare global {
  namespace Edgewright {
    interface Mutations {
${mutations.join('\n')}
    }
  }
}
`;
}
