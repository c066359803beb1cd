import {
  getNamedType,
  getNullableType,
  type GraphQLInputType,
  type GraphQLNamedType,
  type GraphQLSchema,
  isEnumType,
  isInputObjectType,
  isListType,
  isNonNullType,
} from 'graphql';
import type { Json } from '../../support/api.js';
import { GROUP, RENAMED } from '../design/design.js';

// A request is data, and names each column plainly: not renamed, and not embedded. So it can be sent to any spelling.

export interface Field {
  name: string;
  args?: Record<string, Json>;
  fields?: Field[];
  /** Set on a field of one type of an interface or union. */
  on?: string;
  /** Set on such a field if it needs no alias, because every type has it alike. */
  keepsName?: boolean;
}

export interface Request {
  operation: 'query' | 'mutation' | 'subscription';
  fields: Field[];
}

export const mutationOf = (...fields: Field[]): Request => ({ operation: 'mutation', fields });
export const plainName = (name: string) => name.replace(RENAMED, '');

class Inexpressible extends Error {}

export interface Slot {
  name: string;
  type: Json;
  args?: readonly Slot[];
}

export const slotsOf = (type: Json): Slot[] => Object.values((getNamedType(type) as Json)?.getFields?.() ?? {});

/** Where a plainly named field is among these: under a name of its own, or inside the group. */
function locate(slots: readonly Slot[], name: string): { slot: Slot; group?: Slot } {
  const slot = slots.find((found) => plainName(found.name) === name);
  if (slot) return { slot };
  const group = slots.find((found) => found.name === GROUP);
  if (!group) throw new Inexpressible(name);
  return { slot: locate(slotsOf(group.type), name).slot, group };
}

function spellObject(slots: readonly Slot[], object: Json) {
  const spelled: Json = {};
  for (const [name, value] of Object.entries(object)) {
    const { slot, group } = locate(slots, name);
    (group ? (spelled[GROUP] ??= {}) : spelled)[slot.name] = spellValue(slot.type, value);
  }
  const missing = slots.find(({ name, type }) => isNonNullType(type) && spelled[name] === undefined);
  if (missing) throw new Inexpressible(missing.name);
  return spelled;
}

/** The value as a variable of this type would hold it. */
function spellValue(type: GraphQLInputType, value: Json): Json {
  if (value === null && isNonNullType(type)) throw new Inexpressible('null');
  const inner = getNullableType(type);
  if (value === null) return null;
  if (isListType(inner)) return value.map((item: Json) => spellValue(inner.ofType, item));
  if (isInputObjectType(inner)) return spellObject(slotsOf(inner), value);
  if (isEnumType(inner)) return locate(inner.getValues() as Json, value).slot.name;
  return ['BigInt', 'Decimal'].includes((inner as GraphQLNamedType).name) ? String(value) : value;
}

const pairsText = (slots: readonly Slot[], object: Json): string =>
  Object.entries(object)
    .map(([name, value]) => `${name}: ${valueText(slots.find((slot) => slot.name === name)?.type, value)}`)
    .join(', ');

/** Inside a Json value there is no type. */
function valueText(type: GraphQLInputType | undefined, value: Json): string {
  const named = type && getNamedType(type);
  if (Array.isArray(value)) return `[${value.map((item) => valueText(named, item)).join(', ')}]`;
  if (value && typeof value === 'object') return `{${pairsText(named ? slotsOf(named) : [], value)}}`;
  return isEnumType(named) && value !== null ? value : JSON.stringify(value);
}

function fieldText(
  schema: GraphQLSchema,
  parent: Json,
  { name, args = {}, fields, on, keepsName }: Field,
  alias = name,
): string {
  if (on) {
    if (!schema.getType(on)) throw new Inexpressible(on);
    // Two types may have a field of one name and different kinds.
    return `... on ${on} { ${fieldText(schema, schema.getType(on), { name, args, fields }, keepsName ? name : `${name}On${on}`)} }`;
  }
  if (name === '__typename') return name;
  const { slot, group } = locate(slotsOf(parent), name);
  const pairs = pairsText(slot.args!, spellObject(slot.args!, args));
  const below = fields?.map((field) => fieldText(schema, slot.type, field)).join(' ');
  const text = `${alias === slot.name ? '' : `${alias}: `}${slot.name}${pairs && `(${pairs})`}${below ? ` { ${below} }` : ''}`;
  return group ? `${GROUP}_${alias}: ${GROUP} { ${text} }` : text;
}

function ifExpressible<T>(spell: () => T) {
  try {
    return spell();
  } catch (error) {
    if (error instanceof Inexpressible) return undefined;
    throw error;
  }
}

/** The document for this schema, whose root fields are `f0`, `f1` and so on. Undefined if it lacks some part. */
export function requestText(schema: GraphQLSchema, { operation, fields }: Request) {
  const root = schema.getRootType(operation as Json);
  return ifExpressible(() => {
    if (!root) throw new Inexpressible(operation);
    return `${operation} { ${fields.map((field, i) => fieldText(schema, root, field, `f${i}`)).join(' ')} }`;
  });
}

/** A root field's arguments as variables would give them. */
export function variablesOf(schema: GraphQLSchema, { name, args = {} }: Field, operation: Json = 'mutation') {
  return ifExpressible(() => spellObject(locate(slotsOf(schema.getRootType(operation)), name).slot.args!, args));
}

/** A response with the fields of the group laid flat again. */
export function flattened(value: Json): Json {
  if (Array.isArray(value)) return value.map(flattened);
  if (!value || typeof value !== 'object') return value;
  const entries = Object.entries<Json>(value).flatMap(([name, inner]) =>
    name.startsWith(`${GROUP}_`) ? Object.entries(flattened(inner)) : [[name, flattened(inner)]],
  );
  return Object.fromEntries(entries);
}

/** Every name that the request's root fields and their arguments use. */
export function wordsOf({ fields }: Request) {
  const inside = (value: Json): string[] =>
    value && typeof value === 'object'
      ? Object.entries(value).flatMap(([name, inner]) => [name, ...inside(inner)])
      : [];
  return new Set(fields.flatMap(({ name, args }) => [name, ...inside(args)]));
}
