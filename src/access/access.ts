import { ALL_ROWS, type Filter, hasOne, NO_ROWS } from '../filter/filter.js';
import { liveRows } from '../filter/live-rows.js';
import { conjunction } from '../filter/prisma-where.js';
import { withoutProved } from '../filter/rewrite.js';
import type { Column, Relation, Table } from '../model/types.js';
import { parseAnswer } from './parse-answer.js';
import {
  type Action,
  type ColumnAction,
  configuredColumnRule,
  configuredRule,
  type Rule,
  type Rules,
} from './rules.js';

/** The rules as they stand for one request. Each function is called once at most. */
export class Access {
  readonly #rules: Rules | undefined;
  readonly #context: unknown;
  #answers?: Map<string, Filter | boolean>;

  constructor(rules: Rules | undefined, context: unknown) {
    this.#rules = rules;
    this.#context = context;
  }

  /** Whether there are no rules at all. */
  get isOpen(): boolean {
    return !this.#rules;
  }

  /** The rows on which the action is allowed. An implicit link table has no rules: its ends decide. */
  allowed(table: Table, action: Action): Filter | boolean {
    if (!this.#rules || table.kind === 'implicit') return true;
    const named = action === 'link' && !this.#rules[table.name]?.link ? 'update' : action;
    return this.#answer(table, configuredRule(this.#rules, table.name, action), `access.${table.name}.${named}`);
  }

  /** The rows in which the action is allowed on a column, on top of the row's own rule. */
  allowedOn({ table, name }: Column, action: ColumnAction): Filter | boolean {
    if (!this.#rules?.[table.name]?.fields) return true;
    const rule = configuredColumnRule(this.#rules, table.name, name, action);
    return this.#answer(table, rule, `access.${table.name}.fields.${name}.${action}`);
  }

  /** The rows in which the client can read all of these columns, or undefined for every row. */
  showing(columns: readonly Column[]): Filter | undefined {
    const rules = columns.map((column) => !column.masked || this.allowedOn(column, 'read'));
    return conjunction(rules.map((rule) => (rule === true ? undefined : rule || NO_ROWS)));
  }

  #answer(table: Table, rule: Rule, name: string): Filter | boolean {
    if (typeof rule !== 'function') return rule === true;
    this.#answers ??= new Map();
    let answer = this.#answers.get(name);
    if (answer === undefined) {
      this.#answers.set(name, (answer = parseAnswer(table, rule(this.#context as never), name)));
    }
    return answer;
  }

  /**
   * The rows that exist for this client, or undefined for all. A link needs both its ends, apart from the one that it
   * is reached from. With `parentPassed`, that parent is known to meet its own read rule.
   */
  visible(
    table: Table,
    reachedBy?: Relation,
    includeDeleted = false,
    parentPassed = false,
    within: readonly Table[] = [],
  ): Filter | undefined {
    let own = this.allowed(table, 'read');
    if (own === false) return NO_ROWS;
    const parentRule = parentPassed && reachedBy?.opposite?.holdsKey && this.allowed(reachedBy.table, 'read');
    if (own !== true && typeof parentRule === 'object') own = withoutProved(own, reachedBy!.opposite, parentRule);
    const live = includeDeleted ? undefined : liveRows(table);
    // A row's place in a collection would give away its hidden foreign key.
    const keyShown = reachedBy && this.showing(reachedBy.to);
    const parts = [own === true || own === ALL_ROWS ? undefined : own, live, keyShown];
    const ends = table.kind === 'implicit' ? table.relations : (table.join?.ends ?? []);
    for (const end of within.includes(table) ? [] : ends) {
      const seen =
        end === reachedBy?.opposite
          ? undefined
          : this.visible(end.target, end, includeDeleted, false, [...within, table]);
      const mayBeAbsent = end.nullable || (end.target.underPolicies && end.target.hasPolicies);
      if (seen || (mayBeAbsent && end !== reachedBy?.opposite)) parts.push(hasOne(end, seen));
    }
    return conjunction(parts);
  }
}
