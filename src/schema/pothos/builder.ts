import SchemaBuilder from '@pothos/core';
import PrismaPlugin from '@pothos/plugin-prisma';
import { SetupError } from '../../model/errors.js';
import { databaseFor, type Runtime, type SchemaSettings, STATE, type StateFinder } from '../../request/request.js';
import { OWN_FIELDS_PLUGIN, type OwnFieldsOptions } from './own-fields-plugin.js';
import { isRegistered } from './register.js';
import { RELAY_PLUGIN } from './relay-plugin.js';
import { optionChecker } from './unread-options.js';

export type Builder = PothosSchemaTypes.SchemaBuilder<PothosSchemaTypes.ExtendDefaultTypes<object>>;

/** The user's plugins, without the two that are always loaded. */
function furtherPlugins(plugins: unknown = []): string[] {
  if (!Array.isArray(plugins) || !plugins.every((name) => typeof name === 'string')) {
    throw new SetupError("pothos.plugins must be a list of Pothos plugins, each its package's default export.");
  }
  const unknown = plugins.find((name) => !isRegistered(name));
  if (unknown) {
    throw new SetupError(
      `The Pothos plugin ${unknown} is not registered with the @pothos/core that Edgewright uses. Import the plugin as an ES module, and see that npm ls @pothos/core shows one copy.`,
    );
  }
  return [...new Set(plugins)].filter((name) => name !== 'prisma' && name !== 'relay');
}

/** A builder with our plugins, and those of the option `pothos`. */
export function createBuilder(
  { model, pothos = {} }: SchemaSettings,
  runtime: () => Runtime,
  stateOf: StateFinder,
  warn: (message: string) => void,
): Builder {
  const plugins = furtherPlugins(pothos.plugins);
  if (pothos.defaults === 'v3') {
    throw new SetupError("pothos.defaults cannot be 'v3'. Edgewright needs Pothos's present defaults.");
  }
  const checkOptions = optionChecker(plugins, warn);
  checkOptions(pothos, 'pothos');
  const fixed = {
    prisma: {
      client: (context: { [STATE]?: unknown; prisma?: unknown }) =>
        context[STATE] ? context.prisma : databaseFor(runtime(), context).prisma(),
      dmmf: { datamodel: model.datamodel },
    },
    relay: { idFieldName: 'nodeId', nodeQueryOptions: false, nodesQueryOptions: false },
  };
  const merged = Object.entries(fixed).map(([plugin, ours]) => {
    const theirs = (pothos[plugin] ?? {}) as object;
    for (const name of Object.keys(ours).filter((key) => key in theirs)) {
      warn(`pothos.${plugin}.${name} has no effect, because Edgewright sets it.`);
    }
    return [plugin, { ...theirs, ...ours }];
  });
  return new SchemaBuilder({
    ...pothos,
    ...Object.fromEntries(merged),
    // An earlier plugin wraps the later ones, and one that guards a field must do so before Prisma's loads it.
    plugins: [OWN_FIELDS_PLUGIN, ...plugins, PrismaPlugin, RELAY_PLUGIN],
    edgewright: { stateOf, checkOptions } satisfies OwnFieldsOptions,
  } as never);
}
