import {
  type DocumentNode,
  type ExecutionResult,
  getOperationAST,
  GraphQLError,
  type GraphQLFormattedError,
  type GraphQLSchema,
  Kind,
  print,
  validate,
} from 'graphql';
import { explain } from '../database/faults.js';
import { isEmbedded } from '../database/types.js';
import { metMigration } from '../execution/after-migration.js';
import { codeBadLiterals, documentCache, parseWithinLimits } from '../execution/document.js';
import { createExecutor } from '../execution/execute.js';
import { toGraphqlError } from '../execution/run-query.js';
import type { FieldProblem } from '../model/errors.js';
import { overlaid } from '../request/overlay.js';
import type { OwnTools } from '../request/own-context.js';
import { type Runtime, STATE } from '../request/request.js';
import { withOwnTransaction } from '../request/transaction.js';
import type { Log } from './log.js';
import { errorMasker } from './mask.js';

// `api.transaction` and `api.execute`, which act as a caller with no request.

/** Text, a parsed document, or either as GraphQL Code Generator types it. */
export type Document<Data, Variables> =
  string | ((DocumentNode | { toString(): string }) & { __apiType?: (variables: Variables) => Data });

/** The second argument of `api.execute`. */
export interface ExecuteOptions<Variables, Context> {
  variables?: Variables;
  /** Stands for what the `context` option returns. Left out, it is empty, as for a visitor. */
  context?: Context;
  /** Chooses among the operations of a document that has several. */
  operationName?: string;
}

/** What a client would get, as plain objects. */
export interface ExecuteResult<Data> {
  data?: Data | null;
  errors?: (GraphQLFormattedError & { extensions: { code: string; fields?: FieldProblem[] } })[];
}

function hasOneConnection({ model, database }: Runtime): boolean {
  return model.provider === 'sqlite' || isEmbedded(database);
}

/** A context of its own for one call. It may be given that of a resolver or hook, whose request is no part of it. */
function callerFrom(context: unknown, method: string, writes: boolean): object {
  if (typeof context !== 'object' || context === null || context instanceof Promise) {
    throw new TypeError(`${method} needs a context: an object like the one that the option context returns.`);
  }
  const { [STATE]: state, prisma, mutate } = context as Partial<OwnTools>;
  if (state?.transaction && !state.hasEnded && (writes || hasOneConnection(state.runtime))) {
    const instead = writes ? 'mutate' : 'prisma';
    throw new Error(`${method} would wait for the transaction that it was called in. Use context.${instead} there.`);
  }
  // The executor sets these three, and several calls at once may share one context.
  return overlaid(context, { [STATE]: undefined, prisma, mutate });
}

export async function transaction<Result>(
  runtime: Runtime,
  context: unknown,
  work: (context: never) => Result | PromiseLike<Result>,
): Promise<Result> {
  const caller = callerFrom(context, 'api.transaction', true);
  if (typeof work !== 'function') throw new TypeError('api.transaction needs a function after its context.');
  const { facts } = runtime;
  await facts.learn();
  const { version } = facts;
  let thrown: { error: unknown } | undefined;
  try {
    return await withOwnTransaction(runtime, caller, async (own) => {
      try {
        return await work(own as never);
      } catch (error) {
        thrown = { error };
        throw error;
      }
    });
  } catch (failure) {
    await metMigration(facts, version, [toGraphqlError(explain(failure))]);
    // The transaction words errors for clients, and a job wants the one that it threw.
    throw thrown ? thrown.error : failure;
  }
}

function textOf(document: unknown): string {
  if (typeof document === 'string' || document instanceof String) return String(document);
  if ((document as DocumentNode | undefined)?.kind === Kind.DOCUMENT) return print(document as DocumentNode);
  throw new TypeError('api.execute needs a GraphQL document, as text or parsed.');
}

function coded(errors: readonly GraphQLError[], code: string): ExecutionResult {
  for (const { extensions } of errors) extensions.code ??= code;
  return { errors };
}

export type Execute = (document: unknown, options?: ExecuteOptions<object, unknown>) => Promise<ExecuteResult<never>>;

export function executeIn(runtime: Runtime, schema: GraphQLSchema, log: Log): Execute {
  const { execute } = createExecutor(runtime);
  const documents = documentCache();
  const mask = errorMasker(runtime.model, log);

  function validDocument(text: string): DocumentNode | ExecutionResult {
    let document = documents.get(text);
    if (document) return document;
    try {
      document = parseWithinLimits(runtime.limits, text);
    } catch (error) {
      return coded([toGraphqlError(error)], 'GRAPHQL_PARSE_FAILED');
    }
    const errors = validate(schema, document);
    codeBadLiterals(errors);
    if (errors.length > 0) return coded(errors, 'GRAPHQL_VALIDATION_FAILED');
    documents.set(text, document);
    return document;
  }

  async function run(document: DocumentNode, options: ExecuteOptions<object, unknown>): Promise<ExecutionResult> {
    const { variables, context = {}, operationName, ...others } = options;
    const [unknown] = Object.keys(others);
    if (unknown) throw new TypeError(`api.execute takes variables, context and operationName, and not ${unknown}.`);
    const kind = getOperationAST(document, operationName)?.operation;
    if (kind === 'subscription') throw new TypeError('api.execute runs queries and mutations, but not subscriptions.');
    const contextValue = callerFrom(context, 'api.execute', kind === 'mutation');
    try {
      return await execute({ schema, document, operationName, contextValue, variableValues: { ...variables } });
    } catch (error) {
      return { errors: [toGraphqlError(error)] };
    }
  }

  return async (source, options = {}) => {
    const document = validDocument(textOf(source));
    const { data, errors } = 'kind' in document ? await run(document, options) : document;
    const forClient = errors?.map((error) => {
      const { extensions, ...rest } = mask(error).toJSON();
      return { ...rest, extensions: { ...extensions, http: undefined, unexpected: undefined } };
    });
    return JSON.parse(JSON.stringify({ data, errors: forClient })) as ExecuteResult<never>;
  };
}
