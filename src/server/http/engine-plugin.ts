import type { DocumentNode, ExecutionArgs, GraphQLError, Source } from 'graphql';
import type { Plugin } from 'graphql-yoga';
import { codeBadLiterals, parseWithinLimits } from '../../execution/document.js';
import { createExecutor } from '../../execution/execute.js';
import type { Runtime } from '../../request/request.js';
import type { Log } from '../log.js';

/** Puts our parser and executor under Yoga. It comes before the user's plugins, so theirs wrap ours. */
export function useEngine(runtime: Runtime, log: Log): Plugin {
  const { execute, subscribe } = createExecutor(runtime);
  const parse = (source: string | Source): DocumentNode => parseWithinLimits(runtime.limits, source);
  const logged = async (args: ExecutionArgs): Promise<unknown> => {
    const started = performance.now();
    const result = await execute(args);
    const errors = result.errors?.map(({ extensions }) => extensions?.code);
    log.debug(
      { operation: args.operationName ?? undefined, ms: Math.round(performance.now() - started), errors },
      'Operation finished.',
    );
    return result;
  };
  const debugging = (log as { isLevelEnabled?(level: string): boolean }).isLevelEnabled?.('debug') ?? true;
  return {
    onParse: ({ setParseFn }) => setParseFn(parse),
    onValidate:
      () =>
      ({ result }) =>
        codeBadLiterals(result as GraphQLError[]),
    onSubscribe: ({ setSubscribeFn }) => setSubscribeFn(subscribe),
    onExecute: ({ setExecuteFn }) => setExecuteFn(debugging ? logged : execute),
  };
}
