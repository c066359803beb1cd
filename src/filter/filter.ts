import type { Column, Relation, SearchText, Table } from '../model/types.js';

/**
 * A condition on the rows of one table. A client's `where`, an access rule and Edgewright's own conditions are all
 * parsed into this once, with their columns and relations resolved. As in SQL, a comparison with NULL is unknown.
 */
export type Filter =
  | { kind: 'and' | 'or'; parts: readonly Filter[] }
  /** SQL's NOT, under which unknown stays unknown. */
  | { kind: 'not'; part: Filter }
  /** True where the part is false or unknown. */
  | { kind: 'unless'; part: Filter }
  /** The relations inside lead only to rows that the client may see. */
  | { kind: 'asClient'; part: Filter }
  | Comparison
  | JsonComparison
  | RelationTest
  | CountTest
  /** Matches a search of the table's `@gql.fullText`. */
  | { kind: 'search'; table: Table; search: SearchText }
  /** With `exact`, text must be spelt the same, whatever its column's collation. */
  | ({ kind: 'keys'; exact?: boolean } & Keys)
  /** Related to a row that meets any of `wheres`. It compiles to IN, so the database starts from the related table. */
  | { kind: 'relatedTo'; relation: Relation; wheres: readonly Filter[] }
  /** The roots, and every row that leads to one through the self relations, which hold the foreign key. */
  | { kind: 'subtree'; relations: readonly Relation[]; roots: readonly Filter[] }
  /** Written by the present transaction. Where the database cannot tell, no row is. */
  | { kind: 'writtenHere' }
  /** Given the value that this connection last drew for the autoincrement column. */
  | { kind: 'lastGenerated'; column: Column }
  /** Given an autoincrement value by this connection's last insert, of so many rows. */
  | { kind: 'justGenerated'; column: Column; count: number };

export type Sign = 'equals' | 'lt' | 'lte' | 'gt' | 'gte';

export interface Comparison {
  kind: 'compare';
  column: Column;
  /** `equals` with null means IS NULL. `bits` takes a mask, and the bits that must be set among those. */
  operator: Sign | 'in' | 'contains' | 'startsWith' | 'endsWith' | 'hasEvery' | 'hasSome' | 'isEmpty' | 'bits';
  value: unknown;
  insensitive: boolean;
  /** Set on a SQLite time that is also compared as it is stored, for the sake of its index. */
  asStored?: boolean;
}

/** A test of the value at a path of a Json column. The operators are named as Prisma names them. */
export interface JsonComparison {
  kind: 'jsonPath';
  column: Column;
  path: readonly string[];
  operator: Sign | 'array_contains' | 'string_contains' | 'string_starts_with' | 'string_ends_with';
  value: unknown;
}

/** Some related row meets `where`. Under a NOT, `is` stays unknown where `where` is, as it would in a join. */
export interface RelationTest {
  kind: 'some' | 'is';
  relation: Relation;
  where: Filter;
  /** Set if the database should not start from the related rows, and only check those that it has found otherwise. */
  checks?: 'each row' | 'all at once';
}

/** Compares the number of related rows that meet `where`. */
export interface CountTest {
  kind: 'count';
  relation: Relation;
  where: Filter;
  operator: Sign;
  value: number;
}

/** Lists of values, of which the columns must equal one. */
export interface Keys {
  columns: readonly Column[];
  rows: readonly unknown[][];
}

// The functions below fold constants, so a filter that is plainly true or false is one of these two objects.
export const ALL_ROWS: Filter = { kind: 'and', parts: [] };
export const NO_ROWS: Filter = { kind: 'or', parts: [] };

/** A part that is left out counts for nothing. */
type Part = Filter | undefined | false;

function combine(kind: 'and' | 'or', given: readonly Part[], neutral: Filter, decisive: Filter): Filter {
  const parts: Filter[] = [];
  for (const part of given) {
    if (part === decisive) return decisive;
    if (!part) continue;
    if (part.kind === kind) parts.push(...part.parts);
    else parts.push(part);
  }
  return parts.length > 1 ? { kind, parts } : (parts[0] ?? neutral);
}

export function allOf(...parts: Part[]): Filter {
  return combine('and', parts, ALL_ROWS, NO_ROWS);
}

export function anyOf(parts: readonly Part[]): Filter {
  return combine('or', parts, NO_ROWS, ALL_ROWS);
}

function negation(kind: 'not' | 'unless', part: Filter): Filter {
  return part === ALL_ROWS ? NO_ROWS : part === NO_ROWS ? ALL_ROWS : { kind, part };
}

export function not(part: Filter): Filter {
  return negation('not', part);
}

export function unless(part: Filter): Filter {
  return negation('unless', part);
}

export function asClient(part: Filter): Filter {
  return part === ALL_ROWS || part === NO_ROWS ? part : { kind: 'asClient', part };
}

export function compares(column: Column, operator: Comparison['operator'], value: unknown): Filter {
  return { kind: 'compare', column, operator, value, insensitive: false };
}

export function equals(column: Column, value: unknown): Filter {
  return compares(column, 'equals', value);
}

/** Rows with a related row that meets the filter. */
export function hasSome(relation: Relation, where: Filter = ALL_ROWS): Filter {
  return where === NO_ROWS ? where : { kind: 'some', relation, where };
}

/** Rows whose to-one relation leads to a row that meets the filter. */
export function hasOne(relation: Relation, where: Filter = ALL_ROWS): Filter {
  return where === NO_ROWS ? where : { kind: 'is', relation, where };
}

/** The filter on an implicit many-to-many's members as one on its links. Any other relation leads straight to them. */
export function viaLinks({ through }: Relation, members: Filter): Filter {
  return through ? hasSome(through, members) : members;
}
