import { responsePathAsArray } from 'graphql';
import type { Observer } from '../database/types.js';
import type { Log } from './log.js';
import type { Options } from './options.js';

export const DEFAULT_SLOW_MS: number = 1000;
const LONGEST_SQL = 10_000;

/** Gives each statement's text to `logSql`, and warns of those that are slow. It never sees a statement's values. */
export function statementLog({ logSql, slowStatementMs = DEFAULT_SLOW_MS }: Options, log: Log): Observer {
  return (statements) => {
    if (logSql) for (const { text } of statements) logSql(text);
    const start = performance.now();
    return () => {
      const ms = performance.now() - start;
      if (slowStatementMs === false || ms <= slowStatementMs) return;
      // Statements that share a round trip end together, so it cannot be told which of them was slow.
      const origin = statements.find((statement) => statement.origin)?.origin;
      const sql = statements.map(({ text }) => (text.length > LONGEST_SQL ? `${text.slice(0, LONGEST_SQL)} …` : text));
      log.warn(
        {
          ms: Math.round(ms),
          operation: origin && (origin.operation.name?.value ?? `anonymous ${origin.operation.operation}`),
          // One statement serves a field of all the items in a list.
          path:
            origin &&
            responsePathAsArray(origin.path)
              .filter((step) => typeof step === 'string')
              .join('.'),
          sql: sql.join('; '),
        },
        'A statement was slow.',
      );
    };
  };
}
