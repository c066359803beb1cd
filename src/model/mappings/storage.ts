import { annotation } from '../annotations.js';
import { type Annotation, annotationError } from '../parse/annotation-syntax.js';
import type { Column, Provider } from '../types.js';

/** JPA's default. A greater one than Hibernate's own is safe, and only leaves more ids unused. */
const ALLOCATION_SIZE = '50';

function applySequence(column: Column, found: Annotation, provider: Provider): void {
  const { table, allocationSize = ALLOCATION_SIZE } = Object.fromEntries(found.named) as Record<
    string,
    string | undefined
  >;
  const [name] = found.args;
  if (table ? name : !name || found.named.length > 0) {
    throw annotationError(
      found,
      'has the wrong arguments. Write @gql.sequence("foo_seq") or @gql.sequence(table: "hibernate_sequence").',
    );
  }
  if (!table && provider === 'sqlite') {
    throw annotationError(found, 'needs a database with sequences, and SQLite has none.');
  }
  if (column.list) throw annotationError(found, 'does not apply to a list.');
  if (!/^[1-9]\d{0,6}$/.test(allocationSize)) {
    throw annotationError(found, 'needs a whole number from 1 to 9,999,999 as its allocationSize.');
  }
  Object.assign(
    column,
    { sequence: table ?? name, defaultFrom: 'sequence' },
    table && { allocationSize: Number(allocationSize) },
  );
}

/** Applies `@gql.sequence` and `@gql.largeObject`, which only some databases have. */
export function applyStorage(column: Column, provider: Provider): void {
  const sequence = annotation(column, 'sequence');
  if (sequence) applySequence(column, sequence, provider);

  const large = annotation(column, 'largeObject');
  if (!large) return;
  if (column.native?.name !== 'Oid' || column.list) {
    throw annotationError(large, 'needs a PostgreSQL column with @db.Oid.');
  }
  if (large.args.some((argument) => argument !== 'text')) throw annotationError(large, 'takes text, or no argument.');
  column.mapping = { kind: 'largeObject', content: large.args.length > 0 ? 'String' : 'Bytes' };
  column.searchable = false;
}
