import { append } from '../model/lists.js';
import type { Association, Column, Relation, Row } from '../model/types.js';
import { allOf, anyOf, equals, type Filter, hasOne, hasSome, NO_ROWS, not } from './filter.js';

// Filters that find rows by their keys, or by other rows.

/** Rows whose `columns` equal the `source` columns of one of the given rows. */
export function matching(
  columns: readonly Column[],
  rows: readonly Row[],
  source: readonly Column[] = columns,
): Filter {
  if (rows.length === 0) return NO_ROWS;
  if (columns[0]?.table.isBag && columns === columns[0].table.identity) return holdingExactly(columns, rows);
  return { kind: 'keys', columns, rows: rows.map((row) => source.map(({ name }) => row[name])) };
}

/** Rows that hold just what one of the given rows does in these columns. A null matches a null, and case counts. */
export function holdingExactly(columns: readonly Column[], rows: readonly Row[]): Filter {
  const nullsOf = (row: Row): Column[] => columns.filter(({ name }) => (row[name] ?? null) === null);
  const alike = new Map<string, Row[]>();
  for (const row of rows) {
    append(
      alike,
      nullsOf(row)
        .map(({ name }) => name)
        .join(),
      row,
    );
  }
  return anyOf(
    [...alike.values()].map((group) => {
      const nulls = nullsOf(group[0] ?? {});
      const set = columns.filter((column) => !nulls.includes(column));
      const values = group.map((row) => set.map(({ name }) => row[name]));
      const exact = set.some(({ kind }) => kind === 'String');
      const keys: Filter = { kind: 'keys', columns: set, rows: values, exact };
      return allOf(set.length > 0 && keys, ...nulls.map((column) => equals(column, null)));
    }),
  );
}

export function withValues(columns: readonly Column[], values: unknown[]): Filter {
  return { kind: 'keys', columns, rows: [values] };
}

/** The rows at the far side of a relation from the given rows. */
export function reachedFrom(relation: Relation, rows: readonly Row[]): Filter {
  return allOf(matching(relation.to, rows, relation.from), tagOf(relation.opposite));
}

/** Rows related to a row that meets any of the filters. */
export function relatedTo(relation: Relation, wheres: readonly Filter[]): Filter {
  const tagged = wheres.map((where) => allOf(where, tagOf(relation.opposite))).filter((where) => where !== NO_ROWS);
  return tagged.length > 0 ? allOf({ kind: 'relatedTo', relation, wheres: tagged }, tagOf(relation)) : NO_ROWS;
}

/** Rows that have no related row that meets the filter. */
export function without(relation: Relation, where?: Filter): Filter {
  return not(hasSome(relation, where));
}

/** The rows that hold this alternative of a `@gql.any`. */
export function tagOf({ holdsKey, tag }: Relation): Filter | undefined {
  return holdsKey && tag ? equals(tag.column, tag.value) : undefined;
}

/** The link rows of a subset, or undefined for a whole collection. */
export function subsetOf({ subset }: Association): Filter | undefined {
  const parts = subset?.map(({ column, path: [toMember], value }) =>
    toMember ? hasOne(toMember, equals(column, value)) : equals(column, value),
  );
  return parts && allOf(...parts);
}

/** The items of a list of scalars cannot be null, so a read leaves out the rows that hold NULL. */
export function listedElements({ elements }: Association): Filter | undefined {
  const column = elements?.form === 'scalar' ? elements.key[0] : undefined;
  return column?.nullable ? not(equals(column, null)) : undefined;
}
