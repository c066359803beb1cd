import type { GraphQLResolveInfo } from 'graphql';
import type { Row } from '../model/types.js';
import type { TransactionLimits } from './prisma/transaction-limits.js';

/** The field of an operation that a statement is sent for. */
export type Origin = Pick<GraphQLResolveInfo, 'operation' | 'path'>;

export interface Query {
  text: string;
  values: readonly (string | number | null)[];
  /** Set if the best plan depends on the values, so that none should be kept for later runs. */
  needsOwnPlan?: boolean;
  /** The fields for which it has a value that only the database can judge. */
  unchecked?: readonly string[];
  origin?: Origin;
}

/** Is told of statements as they are sent together. The function that it gives is called when they have ended. */
export type Observer = (statements: readonly Pick<Query, 'text' | 'origin'>[]) => () => void;

/** The part of a Prisma model delegate that writes use. */
export interface Delegate {
  create(args: { data: Row; select: Row }): Promise<Row>;
  createMany(args: { data: Row[] }): Promise<{ count: number }>;
  createManyAndReturn(args: { data: Row[]; select: Row }): Promise<Row[]>;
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
  /** Where the driver can: a session in which statements that are made together share a round trip. */
  grouped?: () => Session;
  /** Where the driver can: a session that runs `first` before each statement, in its transaction and round trip. */
  after?: (first: Query) => Session;
}

/**
 * Statements run in the order in which they are made, so one need not wait for the result of another. After one fails,
 * the later ones fail with its error, and so does the commit.
 */
export interface Transaction extends Session {
  /** Gives the number of rows changed. */
  execute(query: Query): Promise<number>;
  /** Prisma Client on this same transaction. */
  prisma(): Promise<TransactionClient>;
  /** Whether statements that are made together share a round trip. */
  pipelined?: boolean;
  /** Where `sessionSettings` gives a role: the same transaction, in which each statement runs without that role. */
  loginRole?: Transaction;
}

export interface Database extends Session {
  /** Set when it is reached through the `prisma` option. */
  isUsersClient?: boolean;
  /** The PostgreSQL schema that the connection URL names. */
  defaultSchema?: string;
  /** Set when Edgewright connected to it by a URL. */
  url?: string;
  /** Where one request's queries go, if not to this database itself. */
  forQueries?(settings?: Query): Session;
  /** The statement that gives each transaction the caller's `sessionSettings`. */
  settings?: Query;
  limits: TransactionLimits;
  /** Where statements are prepared: has each prepared afresh. */
  forgetStatements?: () => void;
  /** Prisma Client outside any transaction. */
  prisma(): Client;
  /** Commits if `work` resolves in time, and rolls back otherwise. `originNow` is for statements that name none. */
  transaction<T>(work: (transaction: Transaction) => Promise<T>, originNow?: () => Origin | undefined): Promise<T>;
  /** Commits some work while a request's transaction is open. Absent where only one transaction runs at a time. */
  apart?: <T>(work: (transaction: Transaction) => Promise<T>) => Promise<T>;
  close(): Promise<void>;
}

/** Whether Edgewright made the database itself, because it was given neither a URL nor a client. */
export function isEmbedded({ url, isUsersClient }: Database): boolean {
  return !url && !isUsersClient;
}

export interface DatabaseSettings {
  statementMs: number;
  transactionMs: number;
  observe: Observer;
  /** Told of steps that take seconds, and of things worth knowing at start. */
  notify: (message: string) => void;
}

/** PostgreSQL answers COMMIT with a silent rollback if the user's code swallowed a failed statement. This throws instead. */
export async function requireSound(transaction: Transaction): Promise<void> {
  if (!transaction.pipelined) await transaction.query({ text: 'SELECT 1', values: [] });
}

export function delegateOf(client: TransactionClient, model: string): Delegate {
  return (client as unknown as Record<string, Delegate>)[model.charAt(0).toLowerCase() + model.slice(1)]!;
}
