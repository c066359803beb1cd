import { checkRules, configuredColumnRule } from '../access/rules.js';
import { buildModel, type ConfigFacts, type ParsedSchema } from '../model/build.js';
import { SetupError } from '../model/errors.js';
import { resolveLimits } from '../model/limits.js';
import { hookedTables } from '../request/hooks.js';
import type { SchemaSettings } from '../request/request.js';
import { checkServerValues } from '../write/concerns/server-values.js';
import type { Options } from './options.js';

/** Builds the model, and checks the parts of the config that name its models and columns. */
export function settingsFor(schema: ParsedSchema, options: Options): SchemaSettings {
  const { access, values, hooks, hideDenied, sessionSettings, limits, subscriptions, federation, pothos } = options;
  const model = buildModel(schema, factsOf(options));
  if (access) checkRules(model, access);
  if (values) checkServerValues(model, values);
  if (hideDenied && !access) throw new SetupError('hideDenied needs access rules. Without them nothing is denied.');
  if (sessionSettings && model.provider !== 'postgresql') {
    throw new SetupError(`sessionSettings needs PostgreSQL, and the schema's provider is ${model.prismaProvider}.`);
  }
  return {
    model,
    rules: access,
    values,
    hooks,
    hooked: hooks && hookedTables(model, hooks),
    hideDenied,
    federation,
    pothos,
    sessionSettings,
    limits: resolveLimits(limits),
    subscriptions: !!subscriptions,
  };
}

/** The names are checked later, against the model that these facts help to build. */
function factsOf({ access = {}, values = {}, sessionSettings, protectGenerated, computed }: Options): ConfigFacts {
  const filled = Object.entries(values).flatMap(([model, own]) =>
    Object.entries(own?.create ?? {}).flatMap(([column, fill]) => (fill ? `${model}.${column}` : [])),
  );
  const masked = Object.entries(access).flatMap(([model, own]) =>
    Object.entries(own?.fields ?? {})
      .filter(
        ([column, rules]) => typeof rules === 'object' && configuredColumnRule(access, model, column, 'read') !== true,
      )
      .map(([column]) => `${model}.${column}`),
  );
  return { filled, masked, policies: !!sessionSettings, protectGenerated, computed };
}
