import { allOf, type Filter } from '../../filter/filter.js';
import type { Column, OrderTerm } from '../../model/types.js';
import { Builder, type Compiler, type Statement } from '../builder.js';
import { integer, limitClause, selectList } from '../clauses.js';
import { type Collection, needsOwnPlan } from '../collection.js';
import type { Batch } from '../dialects/dialect.js';
import { and, whereClause } from '../filters/condition.js';
import { From } from '../from.js';
import { OrderedRows, type Parent, type Reading } from '../pages/ordered-rows.js';
import { orderClause, sortItem } from '../pages/sort-keys.js';
import { WALK } from '../walk.js';

export interface PageQuery {
  collection: Collection;
  /** Columns of the collection's table, and of the node behind it. */
  columns: readonly Column[];
  nodeColumns: readonly Column[];
  /** A total order. */
  order: readonly OrderTerm[];
  /** Whether to select the values of the order, for cursors. */
  cursors?: boolean;
  /** For a walk: whether to select each parent's number of rows, which would cost a second walk otherwise. */
  counted?: boolean;
  /** Whether to read from the end. The rows then come last first. */
  backward?: boolean;
  after?: readonly unknown[];
  before?: readonly unknown[];
  /** For each parent. */
  limit: number;
  offset?: number;
}

/** Where each thing is in a result row. With parents, place 0 holds the parent's ordinal. */
export interface PageLayout {
  columns: number[];
  nodeColumns: number[];
  order: number[];
  count?: number;
  /** Whether the result is one row, with a JSON list for each place. */
  packed: boolean;
  /** Whether a parent with a large collection may have, in the place of its page, one row with its ordinal negated. */
  setsLargeAside?: boolean;
}

export type PageStatement = Statement & { layout: PageLayout };

const WORTH_PACKING = 2;

/** Without LATERAL, a select for each parent is slow to plan. Up to so many parents get one without more ado. */
const FEW_PARENTS = 4;
/** The number of rows from which that costs less than to rank them all. */
const LARGE_COLLECTION = 500;

/** A page's rows, with what to select of them and where each thing is in the result. */
class PageSelect {
  readonly rows: OrderedRows;
  readonly layout: PageLayout;
  readonly reading: Reading;

  constructor(sql: Builder, query: PageQuery, hasParents: boolean) {
    const { collection, limit, offset, backward, after, before } = query;
    const { from, keys } = (this.rows = new OrderedRows(sql, collection, query.order, backward));
    const items: string[] = [];
    const place = (column: Column, raw: string): number => {
      const item = sql.select(column, raw);
      const known = items.indexOf(item);
      return (known === -1 ? items.push(item) - 1 : known) + (hasParents ? 1 : 0);
    };
    this.layout = {
      columns: query.columns.map((column) => place(column, sql.column(from.alias, column))),
      nodeColumns: query.nodeColumns.map((column) =>
        place(column, sql.column(from.aliasOf([collection.toMember!]), column)),
      ),
      order: query.cursors ? keys.map((key) => place(key.term.column, key.raw)) : [],
      packed: sql.dialect.pack !== undefined && limit >= WORTH_PACKING,
    };
    if (query.counted) this.layout.count = items.push(`COUNT(*) OVER (PARTITION BY ${WALK}.n)`);
    if (items.length === 0) items.push('1');
    this.reading = { items, limit, offset, start: backward ? before : after, stop: backward ? after : before };
  }

  /** The selected items, from a subquery named `p`. */
  get names(): string {
    return this.reading.items.map((_, i) => `p.c${i}`).join(', ');
  }
}

interface Branch {
  page: PageSelect;
  ordinal: number;
  parent?: Parent;
}

/** A select for each parent. */
function branches(sql: Builder, all: readonly Branch[], usesRanges: boolean): string {
  const selects = all.map(({ page: { rows, reading }, ordinal, parent }) => {
    const own = {
      ...reading,
      items: [...reading.items, ...rows.keys.map((key) => key.sql)],
      parent,
      copies: all.length,
    };
    return `SELECT ${ordinal} AS n, p.* FROM (${usesRanges ? rows.select(own) : rows.selectPlainly(own)}) AS p`;
  });
  const { rows, reading, names } = all[0]!.page;
  const keys = rows.keys.map((key, i) => ({
    ...key,
    sql: `p.c${reading.items.length + i}`,
    nullable: all.some(({ page }) => page.rows.keys[i]!.nullable),
  }));
  const order = ['p.n', ...keys.map((key) => sortItem(sql, key))].join(', ');
  return `SELECT p.n, ${names} FROM (${selects.join(' UNION ALL ')}) AS p ORDER BY ${order}`;
}

/** One select that the database runs for each parent. */
function lateral(sql: Builder, { rows, reading, names }: PageSelect, batch: Batch): string {
  const each = rows.select({ ...reading, parent: { values: batch.values, isComputed: true } });
  return `SELECT ${batch.ordinal} AS n, ${names} FROM ${batch.source} CROSS JOIN LATERAL (${each}) AS p`;
}

/** Numbers all the rows of each parent, and keeps those of the page. */
function ranked(sql: Builder, page: PageSelect, collection: Collection, parents: readonly unknown[][]): string {
  const { rows, reading, names, layout } = page;
  const { items, limit, offset = 0 } = reading;
  const batch = rows.from.batchOf(parents);
  const isLarge =
    layout.setsLargeAside &&
    hasMoreThan(sql, collection, batch, rows.from.indexedTests(), LARGE_COLLECTION + offset + limit);
  const filter = whereClause(and([isLarge ? `NOT (${isLarge})` : undefined, rows.between(reading)]));
  const rank = `ROW_NUMBER() OVER (PARTITION BY ${batch.ordinal}${orderClause(sql, rows.keys)})`;
  const numbered = `SELECT ${batch.ordinal} AS n, ${rank} AS r, ${selectList(items)} FROM ${rows.from.render(batch)}${filter}`;
  const inPage = `p.r > ${integer(offset)} AND p.r <= ${integer(offset + limit)}`;
  if (!isLarge) return `SELECT p.n, ${names} FROM (${numbered}) AS p WHERE ${inPage} ORDER BY p.n, p.r`;

  const marks = `SELECT -(${batch.ordinal}), 0, ${items.map(() => 'NULL').join(', ')} FROM ${batch.source} WHERE ${isLarge}`;
  return `SELECT p.n, ${names} FROM (${numbered} UNION ALL ${marks}) AS p WHERE p.n < 0 OR (${inPage}) ORDER BY p.n, p.r`;
}

/** Whether a parent of the batch has more than so many rows that pass some tests, seen or not. */
function hasMoreThan(
  sql: Builder,
  { table, toLinks }: Collection,
  parents: Batch,
  tests: Filter[],
  count: number,
): string {
  const from = new From(sql, { table, toLinks, where: allOf(...tests), unguarded: true, withEarlierRows: true });
  const own = whereClause(and([from.belongsTo(parents), from.condition()]));
  return `(SELECT 1 FROM ${from.render()}${own}${limitClause({ limit: 1, offset: count })}) IS NOT NULL`;
}

/**
 * One statement for the pages of all the parents, each limited in the database. `most` caps the whole result.
 * With `only`, it reads the parents of those ordinals, which an earlier statement has set aside.
 */
export function pageStatement(
  compiler: Compiler,
  query: PageQuery,
  parents?: readonly unknown[][],
  most?: number,
  only?: readonly number[],
): PageStatement {
  const { collection } = query;
  const { toLinks, byFilter, walk } = collection;
  const sql = new Builder(compiler, !!parents && parents.length > 1);
  const page = new PageSelect(sql, query, !!parents);
  const { rows, reading, layout } = page;

  function selectFor(parents: readonly unknown[][]): string {
    if (byFilter) {
      const each = parents.map(([where], i) => {
        const own = { ...collection, where: allOf(where as Filter, collection.where) };
        return { page: new PageSelect(sql, { ...query, collection: own }, true), ordinal: i + 1 };
      });
      return branches(sql, each, parents.length <= FEW_PARENTS);
    }
    if (walk) return ranked(sql, page, collection, parents);
    if (sql.dialect.lateral) return lateral(sql, page, sql.batch(toLinks!.to, parents, true));
    if (!only && parents.length > (rows.fit ? FEW_PARENTS : 1)) {
      layout.setsLargeAside = !!rows.fit;
      return ranked(sql, page, collection, parents);
    }
    const each = (only ?? parents.map((_, i) => i + 1)).map((ordinal) => {
      const values = toLinks!.to.map((column, i) => sql.value(column, parents[ordinal - 1]![i]));
      return { page, ordinal, parent: { values } };
    });
    return branches(sql, each, true);
  }

  let text = parents ? selectFor(parents) : rows.select(reading);
  if (parents && most !== undefined) {
    text += limitClause({ limit: most + (layout.setsLargeAside ? parents.length : 0) });
  }
  if (layout.packed) {
    const lists = [...(parents ? ['n'] : []), ...reading.items.map((_, i) => `c${i}`)].map(
      (name) => `${sql.dialect.pack!(`page.${name}`)} AS ${name}`,
    );
    text = `SELECT ${lists.join(', ')} FROM (${text}) AS page`;
  }
  return Object.assign(sql.finish(text, needsOwnPlan(collection, parents)), { layout });
}
