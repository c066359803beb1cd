import { type GraphQLSchema, isInputObjectType, isObjectType } from 'graphql';
import type { Model } from '../../model/types.js';
import { isValues } from './client/description.js';

// The settings ship in a public bundle, and a rule can test what the API does not show.

/** The parts of a description that hold names of tables or columns. */
const NAMING = ['table', 'columns', 'facts', 'when', 'stamps', 'filled', 'by'];

/** Gives each table and column that the GraphQL schema does not name a number in the place of its name. */
export class HiddenNames {
  readonly #numbers: Map<string, string>;

  constructor({ tables }: Model, schema: GraphQLSchema) {
    const types = Object.values(schema.getTypeMap());
    const fields = types.flatMap((type) =>
      isObjectType(type) || isInputObjectType(type) ? Object.keys(type.getFields()) : [],
    );
    const shown = new Set([...types.map(({ name }) => name), ...fields]);
    const names = new Set(tables.flatMap(({ name, columns }) => [name, ...columns.map(({ fieldName }) => fieldName)]));
    this.#numbers = new Map([...names].filter((name) => !shown.has(name)).map((name, i) => [name, `_${i}`]));
  }

  of(name: string): string {
    return this.#numbers.get(name) ?? name;
  }

  /** One part of a description, by the name that it has there. */
  inPart(part: string, value: unknown): unknown {
    if (!NAMING.includes(part)) return value;
    if (Array.isArray(value)) return value.map((name) => this.of(String(name)));
    if (!isValues(value)) return part === 'table' ? this.of(String(value)) : value;
    return Object.fromEntries(Object.entries(value).map(([name, own]) => [this.of(name), this.of(String(own))]));
  }
}
