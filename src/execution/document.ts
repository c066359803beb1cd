import {
  type DocumentNode,
  type FragmentDefinitionNode,
  GraphQLError,
  Kind,
  Lexer,
  parse,
  type SelectionSetNode,
  Source,
  TokenKind,
} from 'graphql';
import { LRUCache } from 'lru-cache';
import { ApiError } from '../model/errors.js';
import { exceeded, type Limits } from '../model/limits.js';
import { MOST_VALUE_DEPTH, tooDeep } from './variables.js';

/** Validation compares every two fields that share a response key. This many comparisons take about a quarter of a second. */
const MOST_COMPARISONS = 100_000;
/** One `__schema` can be megabytes, so it and the aliases inside it count for this many aliases. */
const INTROSPECTION_WEIGHT = 40;

/** Parses a document, and refuses one past a limit before validation can spend time on it. */
export function parseWithinLimits(limits: Limits, source: string | Source): DocumentNode {
  try {
    checkTokens(limits, typeof source === 'string' ? new Source(source) : source);
    const document = parse(source);
    checkSelections(limits, document);
    return document;
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    throw new GraphQLError(error.message, {
      extensions: { ...error.extensions, http: { status: 400, spec: true } },
    });
  }
}

function checkTokens(limits: Limits, source: Source): void {
  const lexer = new Lexer(source);
  let depth = 0;
  for (let count = 1, { kind } = lexer.advance(); kind !== TokenKind.EOF; count++, { kind } = lexer.advance()) {
    if (count > limits.tokens) throw exceeded(limits, 'tokens', 'The document has more tokens');
    if (kind === TokenKind.BRACE_R || kind === TokenKind.BRACKET_R) depth--;
    else if (
      (kind === TokenKind.BRACE_L || kind === TokenKind.BRACKET_L) &&
      ++depth > MOST_VALUE_DEPTH + limits.depth
    ) {
      throw tooDeep();
    }
  }
}

function checkSelections(limits: Limits, { definitions }: DocumentNode): void {
  const fragments = new Map<string, FragmentDefinitionNode>();
  for (const definition of definitions) {
    if (definition.kind === Kind.FRAGMENT_DEFINITION) fragments.set(definition.name.value, definition);
  }
  const reached = new Set<object>();
  const siblings = new Map<string, number>();
  let [fields, aliases, comparisons] = [0, 0, 0];

  function walk(
    set: SelectionSetNode,
    path: string,
    depth: number,
    spreads: readonly string[],
    introspecting: boolean,
  ): void {
    for (const node of set.selections) {
      if (++fields > limits.fields) {
        throw exceeded(limits, 'fields', 'The document, with its fragments expanded, has more fields');
      }
      const key = `${path}.${node.kind === Kind.FIELD ? (node.alias ?? node.name).value : '...'}`;
      const repeats = siblings.get(key) ?? 0;
      siblings.set(key, repeats + 1);
      const argumentText =
        node.kind === Kind.FIELD && node.arguments?.length ? node.arguments.at(-1)!.loc!.end - node.loc!.start : 0;
      comparisons += repeats * (1 + argumentText / 2);
      if (comparisons > MOST_COMPARISONS) {
        throw new ApiError('LIMIT_EXCEEDED', 'The document repeats a field or fragment too many times in one place.');
      }

      if (node.kind === Kind.INLINE_FRAGMENT) walk(node.selectionSet, path, depth, spreads, introspecting);
      else if (node.kind === Kind.FRAGMENT_SPREAD) {
        // Validation reports a cycle or an unknown name.
        const fragment = spreads.includes(node.name.value) ? undefined : fragments.get(node.name.value);
        if (fragment) reached.add(fragment);
        if (fragment) walk(fragment.selectionSet, path, depth, [...spreads, node.name.value], introspecting);
      } else {
        const inside = introspecting || node.name.value === '__schema' || node.name.value === '__type';
        if (node.alias) aliases += introspecting || node.name.value === '__schema' ? INTROSPECTION_WEIGHT : 1;
        if (aliases > limits.aliases) throw exceeded(limits, 'aliases', 'The document has more aliases');
        // graphql-js bounds the depth of introspection itself.
        if (depth > limits.depth && !inside) throw exceeded(limits, 'depth', 'The document has more levels of fields');
        if (node.selectionSet) walk(node.selectionSet, key, depth + 1, spreads, inside);
      }
    }
  }

  const operations = definitions.filter((definition) => definition.kind === Kind.OPERATION_DEFINITION);
  const others = definitions.filter((definition) => definition.kind === Kind.FRAGMENT_DEFINITION);
  [...operations, ...others].forEach((definition, i) => {
    if (!reached.has(definition)) walk(definition.selectionSet, String(i), 1, [], false);
  });
}

/** Compiled queries and plans hang on their document by weak maps, so this one cache bounds them all. */
export function documentCache(): LRUCache<string, DocumentNode> {
  // A parsed and compiled document takes a few hundred times the size of its text.
  return new LRUCache({
    max: 500,
    maxSize: 300_000,
    maxEntrySize: 50_000,
    sizeCalculation: (_, text) => text.length || 1,
  });
}

/** A bad value gets the same code whether it comes as a literal or as a variable. */
export function codeBadLiterals(errors: readonly GraphQLError[]): void {
  for (const error of errors) {
    if (error.nodes?.[0]?.kind.endsWith('Value')) error.extensions.code = 'BAD_USER_INPUT';
  }
}
