import type { Column, Relation } from '../model/types.js';
import {
  ALL_ROWS,
  allOf,
  anyOf,
  type Comparison,
  type Filter,
  hasSome,
  type JsonComparison,
  NO_ROWS,
  not,
  viaLinks,
} from './filter.js';

// The parts of Prisma's `where` that clients' filters and access rules have in common. Each input is checked already.

/** In Prisma an empty condition is not the same as true: negated it is still no condition, and an OR leaves it out. */
export type OptionalFilter = Filter | undefined;

type Operators = Readonly<Record<string, unknown>>;

export function conjunction(parts: readonly OptionalFilter[]): OptionalFilter {
  return parts.some(Boolean) ? allOf(...parts) : undefined;
}

export function logical(operator: 'AND' | 'OR' | 'NOT', parts: readonly OptionalFilter[]): OptionalFilter {
  if (operator === 'OR') return anyOf(parts);
  return conjunction(operator === 'NOT' ? parts.map((part) => part && not(part)) : parts);
}

export function isLogical(name: string): name is 'AND' | 'OR' | 'NOT' {
  return name === 'AND' || name === 'OR' || name === 'NOT';
}

/** `some`, `every` or `none` of a collection. `among` narrows its members. */
export function quantified(relation: Relation, quantifier: string, test: OptionalFilter, among?: Filter): Filter {
  const sought = quantifier === 'every' ? (test ? not(test) : NO_ROWS) : test;
  const found = hasSome(relation, viaLinks(relation, allOf(among, sought)));
  return quantifier === 'some' ? found : not(found);
}

export function isPlainObject(value: unknown): value is Operators {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Prisma's filter on one column: a value, or an object of operators. */
export function columnFilter(column: Column, filter: unknown, inheritsInsensitive = false): OptionalFilter {
  const { path, mode, ...operators }: Operators = isPlainObject(filter) ? filter : { equals: filter };
  const insensitive = mode === undefined ? inheritsInsensitive : mode === 'insensitive';
  const parts = Object.entries(operators).map(([name, value]) => {
    if (value === undefined) return undefined;
    return path ? pathOperator(column, path as string[], name, value) : operator(column, name, value, insensitive);
  });
  return conjunction(parts);
}

/** The operators that are other ways to write a comparison become that comparison. */
function operator(column: Column, name: string, value: unknown, insensitive: boolean): OptionalFilter {
  const compare = (own: string, operand: unknown): Filter => ({
    kind: 'compare',
    column,
    operator: own as Comparison['operator'],
    value: operand,
    insensitive,
  });
  const items = value as unknown[];
  switch (name) {
    case 'not':
      return logical('NOT', [
        column.kind === 'Json' ? compare('equals', value) : columnFilter(column, value, insensitive),
      ]);
    case 'in':
      return items.length > 0 ? compare('in', items) : NO_ROWS;
    case 'notIn':
      return items.length > 0 ? not(compare('in', items)) : ALL_ROWS;
    case 'between':
      return allOf(compare('gte', items[0]), compare('lte', items[1]));
    case 'has':
      return compare('hasEvery', [value]);
    case 'hasEvery':
      return items.length > 0 ? compare('hasEvery', items) : ALL_ROWS;
    default:
      return compare(name, value);
  }
}

function pathOperator(column: Column, path: readonly string[], name: string, value: unknown): Filter {
  const compare = (own: string, operand: unknown): Filter => ({
    kind: 'jsonPath',
    column,
    path,
    operator: own as JsonComparison['operator'],
    value: operand,
  });
  if (name === 'not') return not(compare('equals', value));
  if (name !== 'contains') return compare(name, value);
  return anyOf([compare('array_contains', [value]), typeof value === 'string' && compare('string_contains', value)]);
}
