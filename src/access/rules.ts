import { columnEntries, entriesIn, modelEntries } from '../model/config-names.js';
import { SetupError } from '../model/errors.js';
import type { Model } from '../model/types.js';

export const ACTIONS = ['read', 'create', 'update', 'delete', 'link'] as const;
export const COLUMN_ACTIONS = ['read', 'create', 'update'] as const;
export type Action = (typeof ACTIONS)[number];
export type ColumnAction = (typeof COLUMN_ACTIONS)[number];

/** A boolean, or a function of the context that gives a boolean or a Prisma `where`. */
export type Rule<Context = never, Where = object> = boolean | ((context: Context) => boolean | Where);

type ModelRules = Partial<Record<Action, Rule>> & {
  fields?: Readonly<Record<string, Partial<Record<ColumnAction, Rule>> | undefined>>;
};

export type Rules = Readonly<Record<string, ModelRules | undefined>>;

/** A misspelt name would silently deny, or leave the author believing that a rule is in force. */
export function checkRules(model: Model, rules: Rules): void {
  for (const [table, actions, path] of modelEntries(model, rules, 'access')) {
    entriesIn(actions, [...ACTIONS, 'fields'], path, 'an action');
    const { fields = {}, ...own } = actions as ModelRules;
    checkActions(own, ACTIONS, path);
    for (const [, rule, here] of columnEntries(table, fields, `${path}.fields`, [
      ...table.columns,
      ...table.computed,
    ])) {
      checkActions(rule, COLUMN_ACTIONS, here);
    }
  }
}

function checkActions(actions: unknown, known: readonly string[], path: string): void {
  for (const [, rule, here] of entriesIn(actions, known, path, 'an action')) {
    if (typeof rule === 'boolean' || typeof rule === 'function') continue;
    throw new SetupError(
      `${here} must be a boolean, or a function such as (context) => ({ ownerId: context.userId }).`,
    );
  }
}

/** The rule as the config gives it. Whatever it leaves out is denied, and `link` falls back on `update`. */
export function configuredRule(rules: Rules, model: string, action: Action): Rule {
  const own = Object.hasOwn(rules, model) ? rules[model] : undefined;
  return (action === 'link' && own && !('link' in own) ? own.update : own?.[action]) ?? false;
}

/** A column with no rule is as open as its row. One whose rule is written as `undefined` is denied. */
export function configuredColumnRule(rules: Rules, model: string, column: string, action: ColumnAction): Rule {
  const own = rules[model]?.fields?.[column];
  return own && action in own ? (own[action] ?? false) : true;
}

/** Whether some rows of a model can be out of a client's sight. */
export function mayHideRows(rules: Rules | undefined, model: string): boolean {
  return rules !== undefined && rules[model]?.read !== true;
}
