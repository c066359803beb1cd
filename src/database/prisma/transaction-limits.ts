import type { Limits } from '../../model/limits.js';

/** Our limits as the options of a Prisma transaction, whose own are 2 and 5 seconds. */
export interface TransactionLimits {
  maxWait: number;
  timeout: number;
}

export function transactionLimits({
  statementMs,
  transactionMs,
}: Pick<Limits, 'statementMs' | 'transactionMs'>): TransactionLimits {
  // Our own limits come first, with clearer errors.
  return { maxWait: transactionMs, timeout: transactionMs + statementMs };
}
