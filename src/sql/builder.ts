import type { Filter } from '../filter/filter.js';
import { formulaOf, takesArguments } from '../model/mappings/computed.js';
import type { Association, Column, Computation, Relation, Row, Table } from '../model/types.js';
import { knowsCharset } from './charsets.js';
import { collectionOf } from './collection.js';
import { type Compiled, compileFormula } from './computed/formulas.js';
import { compileRank } from './computed/search.js';
import type { Batch, Bind, Dialect, Lock, Parameter } from './dialects/dialect.js';
import { type Condition, render } from './filters/condition.js';
import { RelatedRows } from './filters/related-rows.js';
import { compileWhere } from './filters/where.js';
import { From } from './from.js';
import { largeObjectContent } from './large-object-content.js';
import { canBeLong, type LongValues } from './long-values.js';
import { WALK } from './walk.js';

export interface Statement {
  text: string;
  values: Parameter[];
  /** Set if the best plan depends on the values, so that none should be kept for later runs. */
  needsOwnPlan?: boolean;
  /** The fields for which it has a value that only the database can judge. */
  unchecked?: readonly string[];
}

/** The rows of a table that the client may see, or undefined for all of them. */
export type Guard = (
  table: Table,
  reachedBy?: Relation,
  includeDeleted?: boolean,
  parentPassed?: boolean,
) => Filter | undefined;

export interface Compiler {
  dialect: Dialect;
  guard: Guard;
  /** Gives the read rules of columns, and the context for computed fields. Without it every masked column is NULL. */
  access?: { context: unknown; showing(columns: readonly Column[]): Filter | undefined };
  /** The tables that the role may read, and not update. */
  unlockable?: ReadonlySet<Table>;
  /** Lets a filter's relations find the tables as they were at an earlier moment. */
  past?: ReadonlyMap<Table, PastRows>;
  longValues?: LongValues;
  /** On SQLite: the time columns that hold only the form that we write, and so can be sorted as they are. */
  timesInOneForm?: ReadonlySet<Column>;
}

/** How a table differed at an earlier moment. */
export interface PastRows {
  /** The rows that have changed or gone since, as they were. */
  rows: readonly Row[];
  /** The keys under which the table now has rows that have changed or come since. */
  changed: readonly Row[];
}

type Expression = Pick<Compiled, 'text' | 'couldHaveIndex'>;

/** No identifier can hold a NUL, so it can mark parameters until their order in the text is known. */
const MARK = '\0';

/** How many values of `in` lists a statement may have as parameters of their own. */
const MOST_LISTED = 2000;

const NO_COLUMNS: ReadonlySet<Column> = new Set();

/** Collects the parameters and table aliases of one statement. */
export class Builder {
  readonly dialect: Dialect;
  readonly guard: Guard;
  readonly past: Compiler['past'];
  readonly timesInOneForm: ReadonlySet<Column>;
  readonly #longValues?: LongValues;
  readonly #access: Compiler['access'];
  readonly #unlockable: Compiler['unlockable'];
  #cutAt?: string;
  readonly #values: Parameter[] = [];
  #aliases = 0;
  #roomForLists: number;
  #sortLength = 0;
  #unchecked?: string[];
  #expressions?: Map<Computation, Map<string, Expression>>;

  /** A statement that `repeats` its filter for each parent cannot afford a parameter for each value of a list. */
  constructor({ dialect, guard, access, unlockable, past, longValues, timesInOneForm }: Compiler, repeats = false) {
    this.#roomForLists = repeats ? 0 : MOST_LISTED;
    this.timesInOneForm = timesInOneForm ?? NO_COLUMNS;
    this.#unlockable = unlockable;
    this.#access = access;
    this.past = past;
    this.#longValues = longValues;
    this.dialect = dialect;
    this.guard = guard;
  }

  readonly bind: Bind = (value) => `${MARK}${this.#values.push(value) - 1}${MARK}`;

  alias(): string {
    return `t${this.#aliases++}`;
  }

  table(table: Table, alias: string): string {
    return `${this.dialect.table(table)} AS ${alias}`;
  }

  /** An item of a select list, in the form that the column's decoder takes. */
  select(column: Column, sql: string, longValues = this.#longValues): string {
    const { dialect } = this;
    const item = dialect.select(column, sql);
    if (longValues === 'sizes') return canBeLong(column) ? dialect.byteLength(item) : '0';
    if (!longValues || !canBeLong(column)) return item;
    return dialect.prefix(column, item, (this.#cutAt ??= this.bind(longValues.cutAt)));
  }

  /** Rows from memory in the place of their table, numbered in `$n`. It has the columns that any of them has. */
  images(table: Table, rows: readonly Row[], alias: string): string {
    const columns = table.columns.filter(({ name }) => rows.some((row) => row[name] !== undefined));
    const { source, values, ordinal } = this.batch(
      columns,
      rows.map((row) => columns.map(({ name }) => row[name] ?? null)),
    );
    const list = columns.map(({ dbName }, i) => `${values[i]} AS ${this.dialect.quote(dbName)}`);
    return `(SELECT ${[...list, `${ordinal} AS ${this.dialect.quote('$n')}`].join(', ')} FROM ${source}) AS ${alias}`;
  }

  column(alias: string, column: Column): string {
    const own = column.computed
      ? this.#computed(alias, column, column.computed)
      : `${alias}.${this.dialect.quote(column.dbName)}`;
    const stored = column.maskOf?.mapping?.kind === 'largeObject' ? largeObjectContent(column, own) : own;
    const shown = column.maskOf && this.shows(alias, [column.maskOf]);
    return shown === undefined || shown === true ? stored : `(CASE WHEN ${render(shown)} THEN ${stored} END)`;
  }

  get context(): unknown {
    return this.#access?.context;
  }

  #computed(alias: string, column: Column, computation: Computation): string {
    if (computation.kind === 'depth') return `${WALK}.depth`;
    if (computation.kind === 'count') return this.membersOf(computation.of, alias).count();
    return this.#expression(alias, column, computation).text;
  }

  /** A row's formula or rank has one text in a statement, so that its uses can be told to be the same. */
  #expression(alias: string, column: Column, computation: Computation & { kind: 'formula' | 'rank' }): Expression {
    const byAlias =
      (this.#expressions ??= new Map<Computation, Map<string, Expression>>()).get(computation) ??
      new Map<string, Expression>();
    let known = byAlias.get(alias);
    known ??=
      computation.kind === 'rank'
        ? { text: compileRank(this, alias, column.table, computation.search), couldHaveIndex: false }
        : compileFormula(this, alias, column, computation);
    this.#expressions.set(computation, byAlias.set(alias, known));
    if (takesArguments(column)) this.#noteUnchecked(column);
    return known;
  }

  /** Whether the user could have made an index on a computed field. A Prisma schema cannot say that they have. */
  couldHaveIndex(alias: string, column: Column): boolean {
    const formula = this.dialect.indexesExpressions && !column.maskOf && !takesArguments(column) && formulaOf(column);
    return !!formula && this.#expression(alias, column, formula).couldHaveIndex;
  }

  /** The members that the client can see in one row's collection. */
  membersOf(association: Association, owner: string): RelatedRows {
    const from = new From(this, collectionOf(association));
    const condition = from.condition();
    return new RelatedRows(
      this,
      { relation: association.toLinks, owner, alias: from.alias, source: from.render() },
      condition,
    );
  }

  /** The condition that the client may read all of these columns of a row. */
  shows(alias: string, columns: readonly Column[]): Condition {
    if (!columns.some(({ masked }) => masked)) return undefined;
    return !!this.#access && compileWhere(this, { table: columns[0]!.table, alias }, this.#access.showing(columns));
  }

  comparable(alias: string, column: Column): string {
    return this.dialect.comparable(column, this.column(alias, column));
  }

  value(column: Column, value: unknown): string {
    this.noteValuesFor(column);
    return this.dialect.value(column, value, this.bind);
  }

  /** We cannot tell which text a type such as `cidr`, or a rare character set, will refuse. */
  noteValuesFor(column: Column): void {
    const { kind, stored } = column;
    if ((kind === 'String' && stored?.type) || (stored?.charset && !knowsCharset(stored.charset))) {
      this.#noteUnchecked(column);
    }
  }

  #noteUnchecked({ fieldName }: Column): void {
    if (!this.#unchecked?.includes(fieldName)) (this.#unchecked ??= []).push(fieldName);
  }

  /** What to sort by, for a column or a value of it. */
  rank(column: Column, sql: string): string {
    this.#sortLength = Math.max(this.#sortLength, this.dialect.sortLength?.(column) ?? 0);
    return this.dialect.rank(column, sql, this.bind);
  }

  /** A value or batch item as an INSERT or UPDATE gives it to the column. */
  stored(column: Column, sql: string): string {
    return this.dialect.stored?.(column, sql) ?? sql;
  }

  lock(table: Table, lock: Lock, alias: string): string {
    return table.kind === 'view' ? '' : this.dialect.lock(lock, alias, !this.#unlockable?.has(table));
  }

  batch(columns: readonly Column[], rows: readonly unknown[][], steady = false): Batch {
    for (const column of columns) this.noteValuesFor(column);
    return this.dialect.batch(columns, rows, this.alias(), this.bind, steady);
  }

  /** Makes the condition that `sql` is among the values, in a form that an index can answer under OR too, if there is room. */
  inList(column: Column, sql: string, values: readonly unknown[]): string | undefined {
    const { inArray } = this.dialect;
    if (values.length > (inArray ? MOST_LISTED : this.#roomForLists)) return undefined;
    this.noteValuesFor(column);
    if (inArray) return inArray(column, sql, values, this.bind);
    this.#roomForLists -= values.length;
    return `${sql} IN (${values.map((value) => this.value(column, value)).join(', ')})`;
  }

  parametersIn(sql: string): number {
    return sql.split(MARK).length >> 1;
  }

  /** `columns[i] = values[i]` for every i. */
  equal(alias: string, columns: readonly Column[], values: readonly string[]): string {
    return columns.map((column, i) => `${this.comparable(alias, column)} = ${values[i]}`).join(' AND ');
  }

  joinOn(relation: Relation, from: string, to: string): string {
    const keys = relation.to.map((column, i) => `${this.column(to, column)} = ${this.column(from, relation.from[i]!)}`);
    return keys.join(' AND ') + this.andTag(relation, relation.holdsKey ? from : to);
  }

  /** For one alternative of a `@gql.any`: an AND that the type column names this alternative's model. */
  andTag({ tag }: Relation, holder: string): string {
    return tag ? ` AND ${this.equal(holder, [tag.column], [this.value(tag.column, tag.value)])}` : '';
  }

  finish(marked: string, needsOwnPlan?: boolean): Statement {
    const parts = marked.split(MARK);
    const values: Parameter[] = [];
    const numbers: number[] = [];
    for (let i = 1; i < parts.length; i += 2) {
      const index = Number(parts[i]);
      const value = this.#values[index]!;
      if (this.dialect.numberedParameters) parts[i] = `$${(numbers[index] ??= values.push(value))}`;
      else {
        values.push(value);
        parts[i] = '?';
      }
    }
    const text = parts.join('');
    const sorting = this.#sortLength > 0 ? this.dialect.withSortLength?.(text, this.#sortLength) : undefined;
    return { text: sorting ?? text, values, needsOwnPlan, unchecked: this.#unchecked };
  }
}
