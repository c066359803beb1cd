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

/**
 * The codes with which a server says that it rolled back. PostgreSQL's are every SQLSTATE but those of a lost connection,
 * a session that was ended, an unknown outcome and a fault in the server. Then come MySQL's numbers, then SQLite's.
 */
const ROLLED_BACK =
  /^((?!08|25P0[34]|40003|45|57P|58|XX|P[12])[0-9FHP][0-9A-Z]{4}|1020|1205|1213|3101|P2003|P2034|5|19|261|517|787|SQLITE_(BUSY|CONSTRAINT).*)$/;

/** For an error that came after COMMIT was sent. */
export function rethrowAfterCommit(error: unknown): never {
  const cause = error instanceof ApiError ? (error.cause ?? error) : error;
  throw ROLLED_BACK.test(faultOf(cause).originalCode ?? '') ? explain(error) : new UnknownOutcomeError(cause);
}
