import { ApiError } from '../model/errors.js';
import { explain, faultOf } from './faults.js';

/** COMMIT was sent, and no answer says whether it took effect. */
export class UnknownOutcomeError extends ApiError {
  constructor(cause: unknown) {
    super(
      'UNAVAILABLE',
      'The database did not confirm the commit, so the change may or may not have been stored. Read the data before you send it again.',
      { cause },
    );
    Object.assign(this.extensions, { outcome: 'UNKNOWN' });
  }
}

/** PostgreSQL's codes for a lost connection, a session that was ended, an unknown outcome and a fault in the server. */
const POSTGRES_UNSURE = /^(08|25P0[34]|40003|57P|58|XX)/;
/** With these, MySQL, SQLite and Prisma say that the transaction was rolled back. */
const ROLLED_BACK = [/^(1020|1205|1213|3101)$/, /^(5|19|261|517|787|SQLITE_(BUSY|CONSTRAINT).*)$/, /^P20(03|34)$/];

function wasRolledBack(cause: unknown, isPostgres: boolean): boolean {
  const { originalCode = '', originalMessage } = faultOf(cause);
  // Only an answer of the server's has its message. A trigger may raise any code.
  if (isPostgres && originalMessage !== undefined) return !POSTGRES_UNSURE.test(originalCode);
  return ROLLED_BACK.some((codes) => codes.test(originalCode));
}

/** For an error that came after COMMIT was sent. */
export function rethrowAfterCommit(error: unknown, isPostgres: boolean): never {
  const cause = error instanceof ApiError ? (error.cause ?? error) : error;
  if (!wasRolledBack(cause, isPostgres)) throw new UnknownOutcomeError(cause);
  if (faultOf(cause).originalCode !== '57014') throw explain(error);
  const message = 'The commit ran longer than the time limits allow, and nothing was changed.';
  throw new ApiError('LIMIT_EXCEEDED', message, { cause });
}
