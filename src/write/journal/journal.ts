import { annotation } from '../../model/annotations.js';
import { handleColumns } from '../../model/handle-columns.js';
import type { Column, Model, Row, Table } from '../../model/types.js';
import { canBeLong } from '../../sql/long-values.js';
import type { SelectQuery } from '../../sql/statements/select.js';

/** One row as it was and as it is. An insert has no `before`, and a delete no `after`. */
export interface RowChange {
  table: Table;
  before?: Row;
  after?: Row;
  /** Set when nothing but its position changed. */
  moved?: boolean;
}

/** What one transaction changed, for subscribers. */
export interface Commit {
  changes: RowChange[];
  /** The tables with more changes than are listed. */
  unlisted: Table[];
}

/** Past this many rows a transaction stops listing its changes for subscribers. */
const MOST_LISTED = 10_000;

/** Subscribers' rules are not given text longer than this. */
const LONGEST_TEXT = 1000;

/** The columns of a table that subscribers get. Of those in `cut` they get only short values. */
interface SentColumns {
  all: Column[];
  cut: Column[];
}

const sentColumns = { anyone: new WeakMap<Table, SentColumns>(), rules: new WeakMap<Table, SentColumns>() };

/** What a request has changed. The history, the hooks and the subscriptions are all fed from here. */
export class Journal {
  readonly #model: Model;
  /** `rules` means that subscribers' access rules must be able to judge each row. */
  readonly #audience: 'nobody' | 'anyone' | 'rules';
  readonly #listed: RowChange[] = [];
  readonly #unlisted = new Set<Table>();
  readonly #unrecorded: RowChange[] = [];
  /** Every change to each table that has a hook. */
  readonly forHooks: ReadonlyMap<Table, RowChange[]>;

  constructor(model: Model, audience: 'nobody' | 'anyone' | 'rules', hooked: readonly Table[] = []) {
    this.forHooks = new Map(hooked.map((table) => [table, []]));
    this.#model = model;
    this.#audience = audience;
  }

  /** Whether changes to a table cost extra reads. */
  tracks(table: Table): boolean {
    return this.#audience !== 'nobody' || table.history !== undefined || this.forHooks.has(table);
  }

  /**
   * Whether anyone can hear of a history model's new entries. Under policies a role may have no right to read them
   * back, so there the config must have shown an interest in them.
   */
  tracksEntriesOf(table: Table): boolean {
    if (this.forHooks.has(table)) return true;
    const canBeWatched = this.hasSubscribers && !table.rootless;
    return canBeWatched && (!table.underPolicies || table.columns.some(({ filledByServer }) => filledByServer));
  }

  get hasSubscribers(): boolean {
    return this.#audience !== 'nobody';
  }

  /** The most rows worth reading for one statement, or undefined for all. */
  limitFor(table: Table): number | undefined {
    return table.history || this.forHooks.has(table) ? undefined : MOST_LISTED + 1;
  }

  /** What to read of a changed row. */
  imageQuery(table: Table): Pick<SelectQuery, 'columns' | 'cut'> {
    if (this.forHooks.has(table)) return { columns: table.columns };
    const { all, cut } = this.#sentColumns(table);
    if (!table.history) return { columns: all, cut: { columns: cut, cutAt: LONGEST_TEXT + 1 } };
    return { columns: table.columns.filter((column) => all.includes(column) || column.readable) };
  }

  #sentColumns(table: Table): SentColumns {
    const forRules = this.#audience === 'rules';
    const known = sentColumns[forRules ? 'rules' : 'anyone'];
    if (known.has(table)) return known.get(table)!;
    const subsets = this.#model.tables.flatMap(({ associations }) => associations.flatMap(({ subset = [] }) => subset));
    const needed = [...handleColumns(table), ...subsets.map(({ column }) => column)];
    const isSafeToSend = (column: Column): boolean =>
      column.kind !== 'Json' &&
      column.kind !== 'Bytes' &&
      (column.readable || column.kind !== 'String' || !!annotation(column, 'hidden'));
    const all = table.columns.filter((column) => needed.includes(column) || (forRules && isSafeToSend(column)));
    known.set(table, { all, cut: all.filter((column) => canBeLong(column) && !needed.includes(column)) });
    return known.get(table)!;
  }

  /** Notes that more of a table's rows changed than are worth listing. */
  skip(table: Table): void {
    this.#unlisted.add(table);
  }

  /** `to` gives a change to the history alone, or to subscribers alone. */
  add(table: Table, changes: readonly RowChange[], to: 'all' | 'history' | 'subscribers' = 'all'): void {
    if (changes.length === 0) return;
    if (to === 'all' && this.forHooks.has(table)) for (const change of changes) this.forHooks.get(table)!.push(change);
    if (table.history && to !== 'subscribers') for (const change of changes) this.#unrecorded.push(change);
    if (this.#audience === 'nobody' || to === 'history') return;
    if (this.#listed.length + changes.length > MOST_LISTED) this.#unlisted.add(table);
    else {
      const { all: columns, cut } = this.#sentColumns(table);
      const isTooLong = (column: Column, value: unknown): boolean =>
        cut.includes(column) && String(value).length > LONGEST_TEXT;
      const sent = (row: Row | undefined): Row | undefined =>
        row &&
        Object.fromEntries(
          columns.flatMap((column) => (isTooLong(column, row[column.name]) ? [] : [[column.name, row[column.name]]])),
        );
      for (const change of changes) {
        this.#listed.push({ ...change, before: sent(change.before), after: sent(change.after) });
      }
    }
  }

  /** The changes to audited tables since the last call. */
  takeUnrecorded(): RowChange[] {
    return this.#unrecorded.splice(0);
  }

  get commit(): Commit | undefined {
    return this.#listed.length + this.#unlisted.size > 0
      ? { changes: this.#listed, unlisted: [...this.#unlisted] }
      : undefined;
  }
}
