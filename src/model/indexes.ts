import type { Column, Index, Provider, Table } from './types.js';

export function indexOver(columns: readonly Column[]): Index {
  return { columns, descending: [], sorted: columns.length };
}

/** Whether an index begins with these columns, in any order. */
export function startsWith(index: Index, columns: readonly Column[]): boolean {
  const start = index.columns.slice(0, columns.length);
  return columns.every((column) => start.includes(column));
}

/**
 * Whether an index finds the rows that have given values in these columns. Of several, the last alone will do, unless
 * it looks like a tenant: a column that other keys share.
 */
export function isIndexed(columns: readonly Column[]): boolean {
  const last = columns.at(-1);
  if (!last) return false;
  const { indexes, relations, identity } = last.table;
  if (indexes.some((index) => startsWith(index, columns))) return true;
  const keys = [identity, ...relations.flatMap(({ holdsKey, from }) => (holdsKey ? [from] : []))];
  return keys.filter((key) => key.includes(last)).length <= 1 && indexes.some((index) => index.columns[0] === last);
}

/** Whether any index has the column, in any place. */
export function isInSomeIndex(column: Column): boolean {
  return column.table.indexes.some(({ columns }) => columns.includes(column));
}

/**
 * Adds what the database indexes without being asked. MySQL indexes each foreign key that it enforces, and ends every
 * index with the primary key. SQLite ends every index with an integer primary key.
 */
export function addImpliedIndexes(table: Table, provider: Provider): void {
  if (provider === 'postgresql' || table.kind === 'view') return;
  for (const { holdsKey, enforced, from } of provider === 'mysql' ? table.relations : []) {
    if (holdsKey && enforced && !table.indexes.some((index) => startsWith(index, from))) {
      table.indexes.push(indexOver(from));
    }
  }
  const { identity } = table;
  if (provider === 'sqlite' && (identity.length > 1 || identity[0]?.kind !== 'Int')) return;
  table.indexes = table.indexes.map((index) => {
    if (index.sorted < index.columns.length) return index;
    const columns = [...new Set([...index.columns, ...identity])];
    return { ...index, columns, sorted: columns.length };
  });
}
