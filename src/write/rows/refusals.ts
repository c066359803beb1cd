import { ApiError } from '../../model/errors.js';
import type { Table } from '../../model/types.js';

function subjectOf(table: Table): string {
  return table.kind === 'implicit' ? 'link' : table.names.type;
}

/** For a statement that changed fewer rows than it was meant to. */
export function declined(table: Table, verb: 'create' | 'update' | 'delete'): ApiError {
  return new ApiError(
    'FORBIDDEN',
    `A trigger or policy of the database declined to ${verb} this ${subjectOf(table)}, so nothing was changed.`,
  );
}

/** For a row that was written and cannot be found again, so that neither rules nor history could account for it. */
export function lostTrackOf(table: Table): ApiError {
  return new ApiError(
    'INTERNAL_SERVER_ERROR',
    `The database stored this ${subjectOf(table)} under a key that it did not report, as it does when a trigger makes the key, so nothing was changed. Give the row another unique value, or declare the key's default in the schema.`,
  );
}
