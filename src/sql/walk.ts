import { asRead } from '../model/mappings/masks.js';
import type { Column, Relation } from '../model/types.js';
import type { Builder } from './builder.js';
import type { Collection } from './collection.js';
import type { Batch } from './dialects/dialect.js';
import { and, or, render } from './filters/condition.js';
import { compileGuard } from './filters/where.js';

/** The rows that a tree's relation leads to when it is followed again and again. */
export interface Walk {
  step: Relation;
  /** The depths to give. The row that the walk starts from has depth 0. */
  minDepth: number;
  maxDepth?: number;
}

/** The alias of a statement's walk. */
export const WALK = 'walk';

/**
 * Each start's walk, as a batch of the keys of its rows. It ends at a row that the client cannot see.
 *
 * It also ends on a cycle, by never stepping onto a marked row. Going down, a cycle can only lead back to the start, so
 * that is the mark. Going up, the mark moves forward at each power of two, and so comes to lie on any cycle.
 */
export function walkBatch(sql: Builder, collection: Collection, starts: readonly unknown[][]): Batch {
  const { table, toLinks, unguarded, includeDeleted } = collection;
  const { step, minDepth, maxDepth } = collection.walk!;
  const { identity } = table;
  const [found, first, next] = [sql.alias(), sql.alias(), sql.alias()];
  const named = (prefix: string, columns: readonly Column[]): string[] => columns.map((_, i) => `${prefix}${i}`);
  const [keys, leads, marks] = [named('k', identity), named('f', step.from), named('m', identity)];
  const of = (alias: string, columns: readonly Column[]): string[] =>
    columns.map((column) => sql.column(alias, column));
  const carried = (alias: string): string[] => [
    ...of(alias, identity),
    ...of(alias, unguarded ? step.from : step.from.map(asRead)),
  ];

  const batch = sql.batch(toLinks!.to, starts, true);
  const start = `SELECT ${[batch.ordinal, '0', ...carried(first), ...of(first, identity)].join(', ')} FROM ${batch.source} ${sql.dialect.batchJoin} ${sql.table(table, first)} ON ${sql.equal(first, toLinks!.to, batch.values)}`;
  const nextMarks = marks.map((mark, i) =>
    step.holdsKey
      ? `CASE WHEN (${found}.depth & (${found}.depth - 1)) = 0 THEN ${found}.${keys[i]} ELSE ${found}.${mark} END`
      : `${found}.${mark}`,
  );
  const goesOn = and([
    ...of(next, step.to).map((column, i) => `${column} = ${found}.${leads[i]}`),
    or(of(next, identity).map((column, i) => `${column} <> ${found}.${marks[i]}`)),
    maxDepth === undefined ? undefined : `${found}.depth < ${sql.value({ kind: 'Int' } as Column, maxDepth)}`,
    unguarded ? undefined : compileGuard(sql, { table, alias: next }, step, includeDeleted),
  ]);
  const further = `SELECT ${[`${found}.n`, `${found}.depth + 1`, ...carried(next), ...nextMarks].join(', ')} FROM ${found} JOIN ${sql.table(table, next)} ON ${render(goesOn)}`;
  const rows = step.holdsKey
    ? `SELECT n, MIN(depth) AS depth, ${keys.join(', ')} FROM ${found} GROUP BY n, ${keys.join(', ')} HAVING MIN(${found}.depth) >= ${minDepth}`
    : `SELECT n, depth, ${keys.join(', ')} FROM ${found} WHERE depth >= ${minDepth}`;
  return {
    source: `(WITH RECURSIVE ${found} (n, depth, ${[...keys, ...leads, ...marks].join(', ')}) AS (${start} UNION ALL ${further}) ${rows}) AS ${WALK}`,
    values: keys.map((key) => `${WALK}.${key}`),
    ordinal: `${WALK}.n`,
  };
}
