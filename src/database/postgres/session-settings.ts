import type { TransactionLimits } from '../prisma/transaction-limits.js';
import type { Client, Database, Query, Transaction } from '../types.js';

/** PostgreSQL settings by name. One with no value is set to empty text. */
export type SessionSettings = Readonly<Record<string, string | number | bigint | boolean | null | undefined>>;

const LOGIN_ROLE: Query = { text: "SELECT set_config('role', 'none', true)", values: [] };

/** The statement that makes the settings local to a transaction. */
export function settingsQuery(settings: SessionSettings): Query {
  if (typeof settings !== 'object' || settings === null || settings instanceof Promise) {
    throw new Error('sessionSettings must return an object, and cannot be async. Load what it needs in context.');
  }
  const isRole = (name: string): boolean => name.toLowerCase() === 'role';
  // The role comes last, since it may lack the right to set the others.
  const entries = Object.entries(settings).sort(([a], [b]) => Number(isRole(a)) - Number(isRole(b)));
  for (const [name, value] of entries) {
    if (typeof value === 'object' && value !== null) {
      throw new Error(`sessionSettings must give text, a number or a boolean for ${name}.`);
    }
    if (isRole(name) && (!value || value === 'none')) {
      throw new Error("sessionSettings gave an empty role, which would mean the login role's own rights.");
    }
  }
  const calls = entries.map((_, i) => `set_config($${2 * i + 1}, $${2 * i + 2}, true) AS c${i}`);
  return {
    text: `SELECT ${calls.join(', ') || '1'}`,
    values: entries.flatMap(([name, value]) => [name, String(value ?? '')]),
  };
}

export function roleIn({ values }: Query): unknown {
  return String(values.at(-2)).toLowerCase() === 'role' ? values.at(-1) : undefined;
}

/** The same database, on which every statement runs in a transaction that begins with `settings`. */
export function withSettings(database: Database, settings: Query): Database {
  const transaction: Database['transaction'] = (work, originNow) =>
    database.transaction(async (inner) => {
      const setting = inner.query(settings);
      // If it fails, so does every later statement.
      if (inner.pipelined) setting.catch(() => undefined);
      else await setting;
      // The three statements are made at once, so no other can come between them.
      const withoutRole = async <T>(run: () => Promise<T>): Promise<T> =>
        (await Promise.all([inner.query(LOGIN_ROLE), run(), inner.query(settings)]))[1];
      const loginRole: Transaction = {
        ...inner,
        query: (query) => withoutRole(() => inner.query(query)),
        execute: (query) => withoutRole(() => inner.execute(query)),
      };
      return work(roleIn(settings) ? { ...inner, loginRole } : inner);
    }, originNow);
  const reads = database.after?.(settings) ?? { query: (query: Query) => transaction((inner) => inner.query(query)) };
  let client: Client | undefined;
  return {
    ...database,
    grouped: undefined,
    ...reads,
    settings,
    transaction,
    forQueries: database.forQueries && (() => database.forQueries!(settings)),
    prisma: () => (client ??= clientWithSettings(database.prisma(), settings, database.limits)),
  };
}

/** The parts of Prisma Client that only this file needs. */
interface Extensible {
  $extends(extension: object): Client;
  $transaction(calls: unknown[], options: TransactionLimits): Promise<unknown[]>;
}

function clientWithSettings(client: Client, { text, values }: Query, limits: TransactionLimits): Client {
  const base = client as unknown as Extensible;
  return base.$extends({
    query: {
      $allOperations: async ({ args, query }: { args: unknown; query: (args: unknown) => unknown }) =>
        (await base.$transaction([client.$queryRawUnsafe(text, ...values), query(args)], limits))[1],
    },
    client: {
      $transaction(work: unknown, options?: object) {
        if (typeof work !== 'function') throw new Error('With sessionSettings, give $transaction a function.');
        return client.$transaction(
          async (inner) => {
            await inner.$queryRawUnsafe(text, ...values);
            return (work as (client: unknown) => unknown)(inner);
          },
          { ...limits, ...options },
        );
      },
    },
  });
}
