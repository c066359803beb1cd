import { SetupError } from '../model/errors.js';
import { suggest } from '../model/suggest.js';
import type { Model } from '../model/types.js';

const ACTIONS = ['read', 'create', 'update', 'delete'] as const;
export type Action = (typeof ACTIONS)[number];

/** A boolean, or a function of the context that gives a boolean or a Prisma `where`. */
export type Rule<Context = never, Where = object> = boolean | ((context: Context) => boolean | Where);

export type Rules = Readonly<Record<string, Partial<Record<Action, Rule>> | undefined>>;

/** A misspelt name would silently deny, or leave the author believing that a rule is in force. */
export function checkRules(model: Model, rules: Rules): void {
  const models = model.tables.filter(({ kind }) => kind !== 'implicit').map(({ name }) => name);
  for (const [name, actions] of Object.entries(rules)) {
    if (!models.includes(name)) {
      throw new SetupError(`access.${name} is not a model of the Prisma schema.${suggest(name, models)}`);
    }
    if (typeof actions !== 'object') throw new SetupError(`access.${name} must be an object, such as { read: true }.`);
    for (const [action, rule] of Object.entries(actions)) {
      if (!ACTIONS.includes(action as Action)) {
        throw new SetupError(`access.${name}.${action} is not an action.${suggest(action, ACTIONS)}`);
      }
      if (!['boolean', 'function', 'undefined'].includes(typeof rule)) {
        throw new SetupError(
          `access.${name}.${action} must be a boolean, or a function such as (context) => ({ ownerId: context.userId }).`,
        );
      }
    }
  }
}

/** Whether some rows of a model can be out of a client's sight. */
export function mayHideRows(rules: Rules | undefined, model: string): boolean {
  return rules !== undefined && rules[model]?.read !== true;
}
