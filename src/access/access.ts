import { ALL_ROWS, type Filter, hasOne, NO_ROWS } from '../filter/filter.js';
import { liveRows } from '../filter/live-rows.js';
import { conjunction } from '../filter/prisma-where.js';
import { withoutProved } from '../filter/rewrite.js';
import type { Column, Relation, Table } from '../model/types.js';
import { type Denial, type DenialReason, type RuleName, wordsForDenial } from './denials.js';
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
  readonly context: unknown;
  readonly #onDenied?: (denial: Denial, message: string) => void;
  #answers?: Map<string, Filter | boolean>;
  /** By the rule's name: the place of the `undefined` that made it allow nothing. */
  #undefinedAt?: Map<string, string>;
  #reported?: Set<string>;

  constructor(rules: Rules | undefined, context: unknown, onDenied?: (denial: Denial, message: string) => void) {
    this.#rules = rules;
    this.context = context;
    this.#onDenied = onDenied;
  }

  /** The rows that exist for this client, in the form that statements are built with. */
  readonly guard = (
    table: Table,
    reachedBy?: Relation,
    includeDeleted?: boolean,
    parentPassed?: boolean,
  ): Filter | undefined => this.visible(table, reachedBy, includeDeleted, parentPassed);

  /** Whether there are no rules at all. */
  get isOpen(): boolean {
    return !this.#rules;
  }

  /** The rows on which the action is allowed. An implicit link table has no rules: its ends decide. */
  allowed(table: Table, action: Action): Filter | boolean {
    if (!this.#rules || table.kind === 'implicit') return true;
    return this.#answer(table, configuredRule(this.#rules, table.name, action), this.#nameOf({ table, action }));
  }

  /** The rows in which the action is allowed on a column, on top of the row's own rule. */
  allowedOn(column: Column, action: ColumnAction): Filter | boolean {
    const { table, name } = column;
    if (!this.#rules?.[table.name]?.fields) return true;
    const rule = configuredColumnRule(this.#rules, table.name, name, action);
    return this.#answer(table, rule, this.#nameOf({ table, action, column }));
  }

  /** Tells the debug log, once for the request, why one of these rules refused. One that allows every row did not. */
  report(...rules: RuleName[]): void {
    const answers = rules.map(({ table, action, column }) =>
      column ? this.allowedOn(column, action as ColumnAction) : this.allowed(table, action),
    );
    const isPlain = answers.includes(false);
    for (const rule of rules.filter((_, i) => (isPlain ? !answers[i] : answers[i] !== true))) {
      const { table, action, column } = rule;
      const name = this.#nameOf(rule);
      if (this.#reported?.has(name)) continue;
      (this.#reported ??= new Set()).add(name);
      const why = isPlain ? this.#whyNothing(rule, name) : ({ reason: 'noMatch' } as const);
      const denial: Denial = { model: table.name, action, ...(column && { column: column.name }), ...why };
      this.#onDenied?.(denial, wordsForDenial(name, denial));
    }
  }

  #whyNothing({ table, action, column }: RuleName, name: string): DenialReason {
    const path = this.#undefinedAt?.get(name);
    if (path) return { reason: 'undefined', path };
    const own = this.#rules?.[table.name];
    const written = column
      ? own?.fields?.[column.name]?.[action as ColumnAction]
      : (own?.[action] ?? (action === 'link' ? own?.update : undefined));
    return { reason: written === undefined ? 'noRule' : 'false' };
  }

  #nameOf({ table, action, column }: RuleName): string {
    if (column) return `access.${table.name}.fields.${column.name}.${action}`;
    const own = this.#rules?.[table.name];
    return `access.${table.name}.${action === 'link' && own?.update !== undefined && !('link' in own) ? 'update' : action}`;
  }

  /** The rows in which the client can read all of these columns, or undefined for every row. */
  showing(columns: readonly Column[]): Filter | undefined {
    const rules = columns.map((column) => !column.masked || this.allowedOn(column, 'read'));
    const column = columns[rules.indexOf(false)];
    if (column) this.report({ table: column.table, action: 'read', column });
    return conjunction(rules.map((rule) => (rule === true ? undefined : rule || NO_ROWS)));
  }

  #answer(table: Table, rule: Rule, name: string): Filter | boolean {
    if (typeof rule !== 'function') return rule === true;
    this.#answers ??= new Map();
    let answer = this.#answers.get(name);
    if (answer === undefined) {
      const noteUndefined = (path: string): void => void (this.#undefinedAt ??= new Map()).set(name, path);
      this.#answers.set(name, (answer = parseAnswer(table, rule(this.context as never), name, noteUndefined)));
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
    if (own === false) {
      this.report({ table, action: 'read' });
      return NO_ROWS;
    }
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
