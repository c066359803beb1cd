import { usePersistedOperations } from '@graphql-yoga/plugin-persisted-operations';
import { GraphQLError, type GraphQLSchema } from 'graphql';
import {
  createYoga,
  type GraphiQLOptions,
  type Plugin,
  type YogaInitialContext,
  type YogaServerInstance,
} from 'graphql-yoga';
import { documentCache } from '../../execution/document.js';
import { addInherited } from '../../request/overlay.js';
import type { Runtime } from '../../request/request.js';
import type { Log } from '../log.js';
import { errorMasker } from '../mask.js';
import { inProduction, type Options } from '../options.js';
import { useEngine } from './engine-plugin.js';
import { exampleTabs } from './graphiql-tabs.js';
import { useReadiness } from './health.js';
import { corsFor, useBodyGuard } from './request-guards.js';
import { useUpgradeProbe } from './upgrade-probe.js';

export type Yoga = YogaServerInstance<object, object>;

function useOnly(documents: Record<string, string>): Plugin {
  const refuse = (message: string): GraphQLError => new GraphQLError(message, { extensions: { code: 'FORBIDDEN' } });
  return usePersistedOperations({
    getPersistedOperation: (id) => (Object.hasOwn(documents, id) ? documents[id]! : null),
    customErrors: {
      notFound: () => refuse('No persisted operation has this id.'),
      keyNotFound: () => refuse('Send the id of a persisted operation in extensions.persistedQuery.sha256Hash.'),
      persistedQueryOnly: () => refuse('This API runs persisted operations only.'),
    },
  }) as Plugin;
}

export type RenderPage = (settings: GraphiQLOptions) => string | Promise<string>;

/** Without `renderPage`, Yoga's own small page loads GraphiQL from a CDN. */
export function buildYoga(
  schema: GraphQLSchema,
  runtime: Runtime,
  options: Options,
  log: Log,
  renderPage?: RenderPage,
): Yoga {
  const { persistedOperations, plugins = [], graphiql = !inProduction() } = options;
  const forget = { get: () => undefined, set: () => undefined };
  return createYoga<object, object>({
    schema,
    graphqlEndpoint: options.endpoint,
    context: options.context && keepingClass(options.context),
    logging: false,
    landingPage: false,
    multipart: false,
    maxRequestBodySize: false,
    cors: corsFor(options.origins),
    maskedErrors: { maskError: errorMasker(runtime.model, log) },
    parserAndValidationCache: { documentCache: documentCache(), errorCache: forget },
    graphiql: !!graphiql && (async () => ({ title: 'Edgewright', defaultTabs: await exampleTabs(runtime, schema) })),
    renderGraphiQL: typeof graphiql === 'function' ? (graphiql as RenderPage) : renderPage,
    plugins: [
      useReadiness(runtime.database),
      useUpgradeProbe(),
      useBodyGuard(runtime.limits),
      useEngine(runtime, log),
      ...(persistedOperations ? [useOnly(persistedOperations)] : []),
      ...plugins,
    ],
  });
}

function keepingClass(makeContext: NonNullable<Options['context']>): (initial: YogaInitialContext) => Promise<object> {
  return async (initial) => {
    const context = await makeContext(initial);
    addInherited(initial, context);
    return context;
  };
}
