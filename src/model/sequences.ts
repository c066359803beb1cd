import { assumed } from './invariant.js';
import type { Column } from './types.js';

export interface SequenceName {
  dbName: string;
  schema?: string;
}

/** Takes `name` or `schema.name`, as written in `@gql.sequence`. */
export function splitSequenceName(written: string, defaultSchema: string | undefined): SequenceName {
  const [dbName = '', schema = defaultSchema] = written.split('.').reverse();
  return { dbName, schema };
}

/** The sequence, or the table of next values, that a column's `@gql.sequence` names. */
export function sequenceNameOf({ sequence, table }: Column): SequenceName {
  return splitSequenceName(assumed(sequence, 'The column has a sequence.'), table.schema);
}

/** Whether a column has `@gql.sequence(table:)`. Only that form has an allocation size. */
export function usesSequenceTable(column: Column): column is Column & { allocationSize: number } {
  return column.allocationSize !== undefined;
}

/** Whether a column's `@gql.sequence` names a real sequence of the database. */
export function usesDatabaseSequence(column: Column): boolean {
  return !!column.sequence && !usesSequenceTable(column);
}
