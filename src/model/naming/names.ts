import type { Note, Operation } from '../types.js';
import { upperFirst } from './words.js';

/** The types that describe a set of columns: a model's own, or a join's edge. */
export interface ShapeNames {
  where: string;
  orderBy: string;
  aggregate: string;
  sum: string;
  avg: string;
  extreme: string;
  increment: string;
  groupBy: string;
  groupKey: string;
}

export interface MutationNames {
  field: string;
  payload: string;
}

type EntityOperation =
  'create' | 'createMany' | 'upsert' | 'upsertMany' | 'update' | 'delete' | 'restore' | 'updateMany' | 'deleteMany';

export interface TableNames extends ShapeNames {
  type: string;
  /** The argument and payload field that stands for one row. */
  argument: string;
  one: string;
  many: string;
  key: string;
  connection: string;
  edge: string;
  listFilter: string;
  group: string;
  createInput: string;
  /** The same, for a row whose key is given apart. */
  keyedCreateInput: string;
  upsertEntry: string;
  updateInput: string;
  bulkInput: string;
  referenceInput: string;
  mutations: Record<EntityOperation, MutationNames>;
  subscription: MutationNames;
}

export interface JoinNames extends ShapeNames {
  input: string;
  /** The fields that have another name on the edge type. */
  renamed: Partial<Record<'node' | 'cursor', string>>;
}

export interface GroupNames {
  type: string;
  where: string;
  orderBy: string;
  input: string;
}

export interface AssociationNames {
  field: string;
  /** The arguments that stand for the owner, one member and a list of members. */
  owner: string;
  member: string;
  members: string;
  connection: string;
  edge: string;
  where: string;
  orderBy: string;
  aggregate: string;
  listFilter: string;
  group: string;
  groupBy: string;
  groupKey: string;
  entry: string;
  nestedInput: string;
  nestedCreate: string;
  nestedUpdate: string;
  mutations: Partial<Record<Operation, MutationNames>>;
  subscription: MutationNames;
}

/** A set of names that must differ. The first to ask for a name gets it; the next gets a trailing `_`. */
export class Namespace {
  readonly #taken: Set<string>;
  readonly #notes: Note[];

  constructor(notes: Note[], reserved: Iterable<string> = []) {
    this.#notes = notes;
    this.#taken = new Set(reserved);
  }

  has(name: string): boolean {
    return this.#taken.has(name);
  }

  claim(wanted: string, purpose: string): string {
    let name = wanted;
    while (this.#taken.has(name)) name += '_';
    this.#taken.add(name);
    if (name !== wanted) {
      this.#notes.push({ topic: 'name', text: `${purpose} is ${name}, because ${wanted} is taken.` });
    }
    return name;
  }

  /** Claims `stem + suffix` for each suffix. */
  claimAll<K extends string>(stem: string, suffixes: Record<K, string>, owner: string): Record<K, string> {
    const entries = Object.entries<string>(suffixes).map(([key, suffix]) => [
      key,
      this.claim(stem + suffix, `The ${suffix} type of ${owner}`),
    ]);
    return Object.fromEntries(entries) as Record<K, string>;
  }
}

export interface Namespaces {
  types: Namespace;
  queries: Namespace;
  mutations: Namespace;
}

/** Arguments and payload fields that mutations have of their own. */
export const RESERVED_ARGUMENTS: readonly string[] =
  'data edge kind nodeId before after index expectedVersion created added updated removed restored orphansDeleted'.split(
    ' ',
  );

export function claimMutation(name: string, owner: string, { mutations, types }: Namespaces): MutationNames {
  const field = mutations.claim(name, `A mutation of ${owner}`);
  return { field, payload: types.claim(`${upperFirst(field)}Payload`, `The payload of ${field}`) };
}

/** An argument or field of our own, which gives way to the names that the model brings. */
export function unlike(wanted: string, ...taken: string[]): string {
  return taken.includes(wanted) ? unlike(`${wanted}_`, ...taken) : wanted;
}
