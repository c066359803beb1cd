import { expect } from 'vitest';
import type { ApiOptions } from '../../src/index.js';
import { DatabaseFacts } from '../../src/request/database-facts.js';
import { startApi } from '../../src/server/create-api.js';
import type { Untyped, UntypedClient } from '../../src/server/option-types.js';
import { checkOptions } from '../../src/server/options.js';
import { newDatabase, portableSql, runSql, schemaFile, type Target, target } from './databases.js';
import { onExit } from './files.js';

export type Json = Untyped;
type Fetch = (url: string, init: RequestInit) => Response | Promise<Response>;

export function clientFor(send: Fetch, url = 'http://localhost/graphql', headers: Record<string, string> = {}) {
  async function request(query: string, variables?: object): Promise<Json> {
    const body = JSON.stringify({ query, variables });
    return (
      await send(url, { method: 'POST', headers: { 'content-type': 'application/json', ...headers }, body })
    ).json();
  }
  /** The data of a request that must succeed. */
  async function data(query: string, variables?: object): Promise<Json> {
    const result = await request(query, variables);
    expect(result.errors, query.slice(0, 500)).toBeUndefined();
    return result.data;
  }
  /** The first error of a request that must fail. */
  async function error(query: string, variables?: object) {
    const { errors } = await request(query, variables);
    expect(errors, query.slice(0, 500)).toBeDefined();
    return { code: errors[0].extensions?.code as string, message: errors[0].message as string };
  }
  return {
    request,
    data,
    error,
    /** The payload of one mutation field. */
    mutate: async (field: string, variables?: object): Promise<Json> =>
      Object.values(await data(`mutation { ${field} }`, variables))[0],
    refuse: (field: string) => error(`mutation { ${field} }`),
    with: (more: Record<string, string>) => clientFor(send, url, { ...headers, ...more }),
  };
}

export async function start(options: ApiOptions) {
  let statements: string[] | undefined;
  const logs: Json[] = [];
  const keep = (...entry: unknown[]) => void logs.push(entry);
  const logger = {
    debug: keep,
    info: keep,
    warn: keep,
    error: (...entry: unknown[]) => (keep(...entry), process.env.SHOW_ERRORS && console.error(...entry)),
  };
  const running = await startApi(
    checkOptions({ logger, logSql: (text: string) => statements?.push(text), ...options }),
  );
  onExit(running.close);
  const { database, model, dialect } = running.runtime;
  const prisma = database.prisma() as UntypedClient;
  const tables = model.tables.filter(({ kind }) => kind !== 'view');
  const delegate = (name: string) => prisma[name[0].toLowerCase() + name.slice(1)];
  /** SQL with "quoted" names, on any of the databases. */
  const portable = (text: string) => text.replace(/"(\w+)"/g, (_, name) => dialect.quote(name));

  return {
    ...running,
    ...clientFor(running.yoga.fetch as Fetch),
    options,
    model,
    logs,
    prisma,
    delegate,
    raw: (text: string) => prisma.$executeRawUnsafe(portable(text)),
    /** The rows of a SELECT, each as a list. */
    rows: (text: string) => database.query({ text: portable(text), values: [] }),
    /** The statements that some work sends. */
    async sqlOf(work: () => Promise<unknown>) {
      const seen: string[] = (statements = []);
      await work().finally(() => (statements = undefined));
      return seen;
    },
    /** Every row of every table, as Prisma Client reads it. */
    async dump() {
      const all: Record<string, Json[]> = {};
      for (const { name, kind, identity } of tables) {
        all[name] =
          kind === 'implicit'
            ? ((await prisma.$queryRawUnsafe(portable(`SELECT "A", "B" FROM "${name}" ORDER BY 1, 2`))) as Json[])
            : await delegate(name).findMany({
                orderBy: identity.map((column) => ({ [column.name]: 'asc' })),
              });
      }
      return all;
    },
    async reset() {
      const names = tables.map((table) => dialect.table(table));
      await database.transaction(async (transaction) => {
        const run = (text: string) => transaction.execute({ text, values: [] });
        const [before, after] = {
          postgresql: ['SET LOCAL session_replication_role = replica'],
          sqlite: ['PRAGMA defer_foreign_keys = ON'],
          mysql: ['SET foreign_key_checks = 0', 'SET foreign_key_checks = 1'],
        }[model.provider];
        for (const text of [before, ...names.map((name) => `DELETE FROM ${name}`), after]) if (text) await run(text);
      });
    },
  };
}

export type TestApi = Awaited<ReturnType<typeof start>>;

/** Serves these models on a new database. `setup` is SQL with "quoted" names, which runs before the start. */
export async function serve(
  models: string,
  options: ApiOptions = {},
  on: Target = target,
  datasource = '',
  setup: string[] = [],
) {
  const schema = schemaFile(models, on, datasource);
  const database = await newDatabase(schema, on);
  const statements = setup.map((text) => portableSql(text, on));
  if (database.url && setup.length > 0) await runSql(database.url, statements.join(';'));
  const api = await start({ schema, ...database, ...options });
  if (database.dataDir && setup.length > 0) {
    // An embedded database has no tables before its start, so what the start learned of them is read again.
    const { runtime } = api;
    for (const text of statements) await api.prisma.$executeRawUnsafe(text);
    runtime.facts = new DatabaseFacts(runtime.model, runtime.database, runtime.dialect);
    await runtime.facts.learn();
  }
  return api;
}

export const range = (count: number, from = 1) => Array.from({ length: count }, (_, i) => from + i);
export const ids = (rows: { id: unknown }[]) => rows.map(({ id }) => id);
export const writes = (statements: string[]) => statements.filter((text) => /^(INSERT|UPDATE|DELETE)/.test(text));

/** A FROM item with the numbers 1 to `count`, at most 100,000, in column n. */
export function numbers(count: number) {
  const digit = `(${range(10, 0)
    .map((n) => `SELECT ${n} AS d`)
    .join(' UNION ALL ')})`;
  const places = range(String(count - 1).length, 0);
  const sum = places.map((i) => `d${i}.d * ${10 ** i}`).join(' + ');
  return `(SELECT ${sum} + 1 AS n FROM ${places.map((i) => `${digit} AS d${i}`).join(' CROSS JOIN ')} WHERE ${sum} < ${count}) AS numbers`;
}
