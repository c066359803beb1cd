import {
  getDirectiveValues,
  type GraphQLFieldResolver,
  GraphQLIncludeDirective,
  type GraphQLResolveInfo,
  GraphQLSkipDirective,
  Kind,
  type SelectionNode,
} from 'graphql';
import { badInput } from '../model/errors.js';
import { contextWith, toolsOutsideTransaction } from '../request/own-context.js';
import { STATE, type StateFinder } from '../request/request.js';
import { withOwnTransaction } from '../request/transaction.js';

// Another executor gives no hook around an operation, so only a single mutation field can be made atomic.

export const SEVERAL_MUTATIONS =
  'Several mutations in one request need a shared transaction, which only api.yoga and api.execute open. Send one at a time.';

export function hasSeveralMutations({ operation, fragments, variableValues }: GraphQLResolveInfo): boolean {
  const isIncluded = (node: SelectionNode): boolean =>
    getDirectiveValues(GraphQLSkipDirective, node, variableValues)?.if !== true &&
    getDirectiveValues(GraphQLIncludeDirective, node, variableValues)?.if !== false;
  const keys = new Set<string>();
  const sets = new Set([operation.selectionSet]);
  for (const { selections } of sets) {
    for (const node of selections.filter(isIncluded)) {
      if (node.kind !== Kind.FIELD) {
        const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : fragments[node.name.value];
        if (fragment) sets.add(fragment.selectionSet);
      } else if (node.name.value !== '__typename') keys.add((node.alias ?? node.name).value);
    }
  }
  return keys.size > 1;
}

type Resolver = GraphQLFieldResolver<unknown, object>;

/** Gives a resolver of the user's `prisma` and `mutate`, where our own executor has not. */
export function withOwnContext(resolve: Resolver, stateOf: StateFinder): Resolver {
  return (parent, args, context, info) => {
    if ((context as { [STATE]?: unknown } | undefined)?.[STATE]) return resolve(parent, args, context, info);
    const state = stateOf(context, info);
    if (info.operation.operation !== 'mutation' || info.path.prev) {
      // Pothos keeps its loaders by context, so every field of an execution gets the same one.
      const shared = state.once(withOwnContext, () => contextWith(toolsOutsideTransaction(state)));
      return resolve(parent, args, shared, info);
    }
    const refuse = hasSeveralMutations(info) ? () => Promise.reject(badInput(SEVERAL_MUTATIONS)) : undefined;
    return withOwnTransaction(
      state.runtime,
      state.context as object,
      (own) => resolve(parent, args, own, info),
      refuse,
    );
  };
}
