import { ApiError, SetupError } from './errors.js';
import { suggest } from './suggest.js';

/** The option `limits`. A request that is past one gets `LIMIT_EXCEEDED`. */
export interface Limits {
  /** Bytes in a request body or WebSocket message. */
  bodyBytes: number;
  /** Tokens in a document. */
  tokens: number;
  /** Nested fields. `edges` and `node` count. */
  depth: number;
  /** Aliases in a document. */
  aliases: number;
  /** Fields in a document, with fragments expanded. */
  fields: number;
  /** Levels of `AND`, `OR`, `NOT` and relations in one `where` or `orderBy`. */
  filterDepth: number;
  /** Conditions in one `where`. */
  filterTerms: number;
  /** Levels of nested changes in one `data`. */
  nestingDepth: number;
  /** Items in an input list. */
  listLength: number;
  /** Rows in a page when `first` and `last` are left out. */
  defaultPageSize: number;
  /** The most that `first` or `last` may be. */
  maxPageSize: number;
  /** Rows that one request may return. */
  rows: number;
  /** Bytes in one response, about as JSON counts them. */
  responseBytes: number;
  /** Keys of related rows that are read ahead of a search. Past this the search goes without them. */
  keysReadAhead: number;
  /** Milliseconds for one statement, on a PostgreSQL or MySQL `url`. */
  statementMs: number;
  /** Milliseconds for one mutation request. */
  transactionMs: number;
  /** Subscriptions on one server. */
  subscribers: number;
  /** Commits that may wait for one subscriber before it is dropped. */
  subscriberBacklog: number;
}

export const DEFAULT_LIMITS: Readonly<Limits> = {
  bodyBytes: 2_000_000,
  tokens: 50_000,
  depth: 25,
  aliases: 200,
  fields: 3000,
  filterDepth: 12,
  filterTerms: 500,
  nestingDepth: 10,
  listLength: 10_000,
  defaultPageSize: 100,
  maxPageSize: 1000,
  rows: 50_000,
  responseBytes: 50_000_000,
  keysReadAhead: 1000,
  statementMs: 30_000,
  transactionMs: 60_000,
  subscribers: 10_000,
  subscriberBacklog: 500,
};

export function resolveLimits(given: Partial<Limits> = {}): Limits {
  const limits = { ...DEFAULT_LIMITS };
  for (const [name, value] of Object.entries<number | undefined>(given)) {
    if (!Object.hasOwn(limits, name)) {
      throw new SetupError(`limits.${name} is not a limit.${suggest(name, Object.keys(limits))}`);
    }
    if (value === undefined) continue;
    if (!Number.isInteger(value) || value < 1 || value > 1e9) {
      throw new SetupError(`limits.${name} must be an integer from 1 to 1,000,000,000, not ${value}.`);
    }
    limits[name as keyof Limits] = value;
  }
  return { ...limits, defaultPageSize: Math.min(limits.defaultPageSize, limits.maxPageSize) };
}

/** `what` completes "… than the N that limits.name allows". */
export function exceeded(limits: Limits, name: keyof Limits, what: string): ApiError {
  return new ApiError('LIMIT_EXCEEDED', `${what} than the ${limits[name]} that limits.${name} allows.`);
}
