import { destination, levels, pino } from 'pino';
import { faultOf } from '../database/faults.js';
import { SetupError } from '../model/errors.js';
import type { Options } from './options.js';

export type Log = NonNullable<Options['logger']>;

export function defaultLog(): Log {
  const level = (process.env.LOG_LEVEL || 'info').toLowerCase();
  const known = [...Object.keys(levels.values), 'silent'];
  if (!known.includes(level)) throw new SetupError(`LOG_LEVEL must be one of ${known.join(', ')}, not ${level}.`);
  return pino({ level, base: undefined }, destination({ fd: 2, sync: true }));
}

/** An error for the log. Prisma's and the database's messages can quote a request's values, so those are left out. */
export function loggable(error: unknown): object {
  if (!(error instanceof Error)) return { type: typeof error };
  const { kind, originalCode: code, originalMessage } = faultOf(error);
  const aboutNames = kind === 'TableDoesNotExist' || kind === 'ColumnNotFound' || /^42/.test(code ?? '');
  const mayQuoteValues = kind !== undefined || error.name.startsWith('PrismaClient');
  return {
    type: error.name,
    kind,
    code: code || undefined,
    message: aboutNames ? originalMessage : mayQuoteValues ? undefined : error.message,
    stack: error.stack
      ?.slice(error.stack.indexOf(error.message) + error.message.length)
      .split('\n')
      .filter((line) => /^\s+at /.test(line))
      .map((line) => line.trim()),
  };
}
