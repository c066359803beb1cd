import { historyKeyOf } from '../model/mappings/history.js';
import type { Relation } from '../model/types.js';
import type { Builder } from './builder.js';

// A row's history has the entries of the row that has a key now, and not those of rows that had it before. They start
// with its creation or with the update that gave it the key, and after any deletion.

export function isHistory(relation: Relation | undefined): relation is Relation {
  return !!relation && relation === relation.table.history?.toLinks;
}

/** The id from which an entry says that the present row's history runs, or NULL for an entry that starts none. */
export function startMarkedBy(sql: Builder, { table: audited, target: table }: Relation, entry: string): string {
  const column = (name: string): string =>
    sql.column(
      entry,
      table.columns.find((candidate) => candidate.name === name)!,
    );
  const id = sql.column(entry, table.identity[0]!);
  const keyChanged = historyKeyOf(audited).map(({ name }) => {
    const [before, after] = ['before', 'after'].map((side) => sql.dialect.jsonField(column(side), name, sql.bind));
    return `${before} <> ${after}`;
  });
  return `CASE WHEN ${column('action')} = 'DELETE' THEN ${id} + 1 WHEN ${[`${column('action')} = 'CREATE'`, ...keyChanged].join(' OR ')} THEN ${id} END`;
}

/** Keeps the entries from the last start on. `starts` is a select of what `startMarkedBy` gives, or else all entries are read. */
export function sinceRowBegan(
  sql: Builder,
  history: Relation,
  entry: string,
  key: readonly string[],
  starts?: string,
): string {
  const id = sql.column(entry, history.target.identity[0]!);
  if (starts) return `${id} >= (SELECT COALESCE(MAX(c0), 0) FROM (${starts}) AS starts)`;
  const other = sql.alias();
  const sameKey = sql.equal(other, history.to, key) + sql.andTag(history, other);
  return `${id} >= (SELECT COALESCE(MAX(${startMarkedBy(sql, history, other)}), 0) FROM ${sql.table(history.target, other)} WHERE ${sameKey})`;
}
