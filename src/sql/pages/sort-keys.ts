import type { Column, OrderTerm } from '../../model/types.js';
import type { Builder } from '../builder.js';
import { and, type Condition, or } from '../filters/condition.js';
import type { From } from '../from.js';

/** One term of an order, in SQL. */
export interface SortKey {
  term: OrderTerm;
  /** The column as it is read, and as it sorts. */
  raw: string;
  sql: string;
  /** Whether an index on the column has the rows in this order. */
  isAsIndexed: boolean;
  descending: boolean;
  nullable: boolean;
  nullsLow: boolean;
}

/** A boolean kept as text sorts false first, and an enum kept as text in its declared order. */
export function rank(sql: Builder, column: Column, operand: string): string {
  const { mapping } = column;
  if (mapping?.kind === 'enum' && column.kind === 'String') {
    const { values } = mapping.enum;
    const places = values.map(({ dbName }, i) => `WHEN ${operand} = ${sql.value(column, dbName)} THEN ${i}`);
    return `(CASE ${places.join(' ')} WHEN ${operand} <> ${sql.value(column, values[0]!.dbName)} THEN ${values.length} END)`;
  }
  return mapping?.kind === 'boolean' ? `(${operand} = ${sql.value(column, mapping.yes)})` : sql.rank(column, operand);
}

export function sortKeys(sql: Builder, from: From, order: readonly OrderTerm[]): SortKey[] {
  return order.map((term) => {
    const { path, column, descending, nullsLow = false } = term;
    const alias = from.aliasOf(path);
    const raw = from.columnAt(path, column);
    const sorted = sql.timesInOneForm.has(column) ? raw : rank(sql, column, sql.dialect.comparable(column, raw));
    const isStored = !column.computed && !column.maskOf;
    return {
      term,
      raw,
      sql: sorted,
      isAsIndexed:
        (isStored || sql.couldHaveIndex(alias, column)) && (sorted === raw || !!column.stored?.sortsAsDeclared),
      descending,
      nullsLow,
      // SQLite reads a time that it cannot parse as NULL.
      nullable: column.nullable || !from.isInner(path) || (column.kind === 'DateTime' && sorted !== raw),
    };
  });
}

export function reversed(keys: readonly SortKey[]): SortKey[] {
  return keys.map((key) => ({ ...key, descending: !key.descending }));
}

export function hasNullsFirst({ descending, nullsLow }: SortKey): boolean {
  return descending !== nullsLow;
}

/** An ORDER BY item. */
export function sortItem(sql: Builder, key: SortKey): string {
  const nulls = hasNullsFirst(key) ? 'FIRST' : 'LAST';
  return sql.dialect.sort(key.sql, key.descending, key.nullable ? nulls : undefined);
}

export function orderBy(items: readonly string[]): string {
  return items.length > 0 ? ` ORDER BY ${items.join(', ')}` : '';
}

export function orderClause(sql: Builder, keys: readonly SortKey[]): string {
  return orderBy(keys.map((key) => sortItem(sql, key)));
}

/** A value in the form in which the key's column holds it. */
export function valueIn(sql: Builder, { term: { column } }: SortKey, value: unknown): string {
  const given = sql.value(column, value);
  return sql.timesInOneForm.has(column) ? sql.stored(column, given) : given;
}

/** The rows whose key, which is not NULL, sorts after a value. An index on the column can start there. */
export function pastValue(sql: Builder, key: SortKey, value: unknown): Condition {
  const { column } = key.term;
  if (!column.stored?.sortsAsDeclared) {
    return `${key.sql} ${key.descending ? '<' : '>'} ${rank(sql, column, valueIn(sql, key, value))}`;
  }
  // MySQL's `>` compares an enum as text. It keeps a value that it does not know as the empty one, which sorts first.
  const members = [{ name: '', dbName: '' }, ...column.enum!.values];
  const place = Math.max(
    0,
    members.findIndex(({ name }) => name === value),
  );
  const later = key.descending ? members.slice(0, place) : members.slice(place + 1);
  return later.length > 0 && `${key.raw} IN (${later.map(({ dbName }) => sql.bind(dbName)).join(', ')}, NULL)`;
}

/** The rows that sort after the given values. */
export function beyond(sql: Builder, keys: readonly SortKey[], values: readonly unknown[]): Condition {
  const steps = keys.map((key, i) => {
    const { term, sql: left, descending, nullable } = key;
    if (values[i] === null) return { equal: `${left} IS NULL`, past: hasNullsFirst(key) && `${left} IS NOT NULL` };
    const right = rank(sql, term.column, valueIn(sql, key, values[i]));
    const orNull = nullable && !hasNullsFirst(key) && `${left} IS NULL`;
    const bound = orNull ? undefined : `${left} ${descending ? '<=' : '>='} ${right}`;
    return { equal: `${left} = ${right}`, past: or([pastValue(sql, key, values[i]), orNull]), bound };
  });
  const chain = steps.reduceRight<Condition>((rest, step) => or([step.past, and([step.equal, rest])]), false);
  // The chain implies the bound, but only the bound lets an index start at the cursor.
  return and([steps.length > 1 ? steps[0]!.bound : undefined, chain]);
}
