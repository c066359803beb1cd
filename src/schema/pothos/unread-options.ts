import { SetupError } from '../../model/errors.js';

// Pothos ignores an option that no loaded plugin reads. TypeScript accepts one as soon as any file imports the plugin.

const words = (text: string): string[] => text.trim().split(/\s+/);

/** What Pothos itself reads on a builder, type or field, with the Prisma and Relay plugins. */
const ALWAYS_READ = new Set(
  words(`
    plugins defaults defaultFieldNullability defaultInputFieldRequiredness notStrict prisma relay
    name description deprecationReason extensions astNode extensionASTNodes type args nullable required defaultValue resolve subscribe
    fields interfaces isTypeOf resolveType types values value isOneOf serialize parseValue parseLiteral specifiedByURL
    coerceInputLiteral coerceInputValue coerceOutputValue valueToLiteral
    variant select include findUnique query onNull isNull cursor defaultSize maxSize totalCount where id
    edgesNullable nodeNullable edgesField nodeField nodesField for ids parse brandLoadedObjects inputFields argName
    loadOne loadMany loadWithoutCache loadManyWithoutCache
  `),
);

/** The options of Pothos's other plugins, by the name that each is loaded under. */
const READ_BY: Readonly<Record<string, readonly string[]>> = {
  scopeAuth: words(`
    authScopes grantScopes skipTypeScopes skipInterfaceScopes runScopesOnType unauthorizedResolver unauthorizedError
    scopeAuth scopeAuthOptions
  `),
  authz: ['authz'],
  complexity: ['complexity'],
  dataloader: words('load loaderOptions sort toKey cacheResolved byPath group'),
  directives: ['directives'],
  errors: words('errors itemErrors errorOptions'),
  federation: words('shareable inaccessible tag override authenticated requiresScopes policy cost listSize requires'),
  mocks: [],
  simpleObjects: [],
  smartSubscriptions: words('smartSubscription smartSubscriptions canRefetch'),
  subGraph: words('subGraphs defaultSubGraphsForFields'),
  tracing: ['tracing'],
  validation: ['validate', 'validation'],
  withInput: words('withInput input typeOptions argOptions'),
  zod: words('validate zod validationOptions'),
  addGraphQL: ['add'],
};

/** An option with such a name may be all that keeps a caller out, however it is spelt and whoever reads it. `author` is not one, and `authorize` is. */
const GUARDS_ACCESS = /auth(?!or(?!i[sz]))|scope|permission|policy|guard|shield|access|^roles?$|^allow|^deny/i;

/**
 * Makes the check for one builder. It throws for an unread option that guards access, and warns of any other. A plugin
 * that is not listed above could read any option that is not.
 */
export function optionChecker(
  plugins: readonly string[],
  warn: (message: string) => void,
): (options: object | undefined, place: string) => void {
  const hasUnlistedPlugin = plugins.some((name) => !Object.hasOwn(READ_BY, name));
  return (options, place) => {
    for (const name in options) {
      if (ALWAYS_READ.has(name) || options[name as keyof object] === undefined) continue;
      const readers = Object.keys(READ_BY).filter((plugin) => READ_BY[plugin]?.includes(name));
      if (readers.length > 0 ? readers.some((plugin) => plugins.includes(plugin)) : hasUnlistedPlugin) continue;
      const cure = readers[0]
        ? `Add Pothos's ${readers[0]} plugin to pothos.plugins, or remove the option.`
        : 'Check its spelling, or add its plugin to pothos.plugins.';
      const problem = `No loaded Pothos plugin reads the option ${name} of ${place}`;
      if (GUARDS_ACCESS.test(name)) throw new SetupError(`${problem}, so it would guard nothing. ${cure}`);
      warn(`${problem}, so it has no effect. ${cure}`);
    }
  };
}
