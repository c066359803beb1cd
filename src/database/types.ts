import type { Row } from '../model/types.js';

export interface Query {
  text: string;
  values: readonly (string | number | null)[];
}

/** The part of a Prisma model delegate that writes use. */
export interface Delegate {
  create(args: { data: Row; select: Row }): Promise<Row>;
  createMany(args: { data: Row[] }): Promise<{ count: number }>;
  updateMany(args: { where: Row; data: Row }): Promise<{ count: number }>;
}

/** Prisma Client inside a transaction. */
export interface TransactionClient {
  $queryRawUnsafe(text: string, ...values: unknown[]): PromiseLike<unknown>;
  $executeRawUnsafe(text: string, ...values: unknown[]): PromiseLike<number>;
}

/** Any generated Prisma Client. */
export interface Client extends TransactionClient {
  $transaction<T>(work: (client: TransactionClient) => Promise<T>, options?: object): Promise<T>;
  $disconnect(): Promise<void>;
}

export interface Session {
  /** Each row is a list of values. */
  query: (query: Query) => Promise<unknown[][]>;
}

export interface Transaction extends Session {
  /** Gives the number of rows changed. */
  execute(query: Query): Promise<number>;
  /** Prisma Client on this same transaction. */
  prisma(): Promise<TransactionClient>;
}

/** Ways to run our SQL that cost less than going through a Prisma driver adapter. */
export interface Direct extends Session {
  /** Runs one statement as a whole transaction, in one round trip. Gives the number of rows changed. */
  commit?: (query: Query) => Promise<number>;
}

export interface Database extends Direct {
  /** The PostgreSQL schema that the connection URL names. */
  defaultSchema?: string;
  /** Set when the database is a server that Edgewright connected to. */
  url?: string;
  /** Where one request's queries go, if not to this database itself. */
  forQueries?(): Session;
  /** Prisma Client outside any transaction. */
  prisma(): Client;
  /** Commits if `work` resolves in time, and rolls back otherwise. */
  transaction<T>(work: (transaction: Transaction) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

export interface DatabaseSettings {
  statementMs: number;
  transactionMs: number;
  logSql?: (text: string) => void;
  /** Told of steps that take seconds, and of things worth knowing at start. */
  notify: (message: string) => void;
}

export function delegateOf(client: TransactionClient, model: string): Delegate {
  return (client as unknown as Record<string, Delegate>)[model.charAt(0).toLowerCase() + model.slice(1)]!;
}
