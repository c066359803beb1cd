import type { GraphQLResolveInfo } from 'graphql';
import { Access } from '../access/access.js';
import type { Denial } from '../access/denials.js';
import type { Rules } from '../access/rules.js';
import { rethrowForValues } from '../database/faults.js';
import { type SessionSettings, settingsQuery, withSettings } from '../database/postgres/session-settings.js';
import type { Database, Origin, Session, Transaction } from '../database/types.js';
import type { Hub } from '../live/hub.js';
import type { Limits } from '../model/limits.js';
import type { Model, Table } from '../model/types.js';
import { Budget } from '../read/budget.js';
import type { Reader, Search } from '../read/reader.js';
import type { Guard } from '../sql/builder.js';
import type { Dialect } from '../sql/dialects/dialect.js';
import { Journal } from '../write/journal/journal.js';
import type { ServerValues } from '../write/rows/writer.js';
import type { DatabaseFacts } from './database-facts.js';
import type { Hooks } from './hooks.js';
import type { UntypedMutate } from './mutate-types.js';
import { Turns } from './turns.js';

/** Everything that a GraphQL schema is built from. */
export interface SchemaSettings {
  model: Model;
  rules?: Rules;
  limits: Limits;
  subscriptions?: boolean;
  hideDenied?: boolean;
  federation?: boolean;
  /** Further plugins and options for the Pothos builder. */
  pothos?: Readonly<Record<string, unknown>>;
  values?: ServerValues;
  hooks?: Hooks;
  /** The tables that `hooks` names. */
  hooked?: readonly Table[];
  sessionSettings?: (context: never) => SessionSettings;
}

/** The settings, with the open database that requests run on. */
export interface Runtime extends SchemaSettings {
  database: Database;
  dialect: Dialect;
  facts: DatabaseFacts;
  /** Set when subscriptions are on. */
  hub?: Hub;
  /** Logs a failure that is not the client's. */
  onError(error: unknown, message: string): void;
  onDenied(denial: Denial, message: string): void;
  /** Gives `mutate` for one transaction. Set once the GraphQL schema is built. */
  mutateIn?: (state: RequestState) => UntypedMutate;
}

/** The database as one caller may use it. */
export function databaseFor({ database, sessionSettings }: Runtime, context: unknown): Database {
  return sessionSettings ? withSettings(database, settingsQuery(sessionSettings(context as never))) : database;
}

/** Everything that lives as long as one execution, loaders included. */
export class RequestState {
  readonly runtime: Runtime;
  readonly dialect: Dialect;
  readonly session: Session;
  readonly transaction?: Transaction;
  readonly context: unknown;
  readonly access: Access;
  readonly guard: Guard;
  readonly budget: Budget;
  readonly search: Search;
  /** Set when every row in the response is read by a generated field, and so has passed its model's read rule. */
  readsOnlyUnderRules = false;
  /** Set once its transaction has committed or rolled back. */
  hasEnded = false;
  unlockable?: ReadonlySet<Table>;
  /** The mutation field that is at work. */
  origin?: Origin;
  #journal?: Journal;
  #turns?: Turns;
  readonly #memo = new Map<object, unknown>();

  constructor(
    runtime: Runtime,
    context: unknown,
    { transaction, session }: { transaction?: Transaction; session?: Session } = {},
  ) {
    this.runtime = runtime;
    this.dialect = runtime.dialect;
    this.transaction = transaction;
    this.session = transaction ?? session ?? databaseFor(runtime, context);
    this.context = context;
    this.access = new Access(runtime.rules, context, runtime.onDenied);
    this.guard = this.access.guard;
    this.budget = new Budget(runtime.limits);
    this.search = { mostKeys: runtime.limits.keysReadAhead, times: runtime.facts.times };
  }

  /** What the reads of one field need. Their statements are known to come from that field, should one be slow. */
  readerAt(origin: Origin, session = this.session): Reader {
    const { dialect, guard, access, budget, search } = this;
    return {
      dialect,
      guard,
      access,
      budget,
      search,
      session: {
        query({ text, values, needsOwnPlan, unchecked }) {
          const rows = session.query({ text, values, needsOwnPlan, origin });
          return unchecked ? rows.catch((error: unknown) => rethrowForValues(error, unchecked)) : rows;
        },
      },
    };
  }

  get journal(): Journal {
    const { model, hub, rules, sessionSettings, hooked } = this.runtime;
    const audience = !hub ? 'nobody' : (rules ?? sessionSettings) ? 'rules' : 'anyone';
    return (this.#journal ??= new Journal(model, audience, hooked));
  }

  get turns(): Turns {
    return (this.#turns ??= new Turns());
  }

  once<T>(key: object, make: () => T): T {
    let value = this.#memo.get(key) as T | undefined;
    if (value === undefined) this.#memo.set(key, (value = make()));
    return value;
  }
}

export const STATE: unique symbol = Symbol('edgewright');

export type StateFinder = (context: unknown, info: GraphQLResolveInfo) => RequestState;

/** Our executor puts the state on the context. Under another executor it is kept by `variableValues`, which is a new object for each execution. */
export function stateFinder(runtime: () => Runtime): StateFinder {
  const foreign = new WeakMap<object, RequestState>();
  return (context, { variableValues, operation, rootValue }) => {
    const own = (context as { [STATE]?: RequestState } | undefined)?.[STATE];
    if (own) return own;
    // The events of a subscription share its variables, and each has a root value of its own.
    const execution =
      operation.operation === 'subscription' && rootValue instanceof Object ? rootValue : variableValues;
    const known = foreign.get(execution);
    if (known && (!context || known.context === context)) return known;
    const created = new RequestState(runtime(), context ?? {});
    foreign.set(execution, created);
    return created;
  };
}
