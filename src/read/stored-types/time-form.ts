import type { Model } from '../../model/types.js';
import { type Catalog, catalogEntry } from '../catalog.js';
import type { Source } from '../rows.js';

/** Enough columns to tell the form of a file's times by. */
const MOST_SAMPLED = 200;

/**
 * Prisma 5 and 6 keep a SQLite time as milliseconds, and Prisma 7 as text. Each compares only its own form, so we write
 * the one that the file has. If it has both or neither, the schema's version decides.
 */
export async function learnTimeForm({ session, dialect }: Source, model: Model, catalog: Catalog): Promise<void> {
  const times = model.tables.flatMap(({ columns }) => columns).filter(({ kind }) => kind === 'DateTime');
  const samples = times
    .filter((column) => column.table.kind === 'model' && catalogEntry(dialect, catalog, column))
    .slice(0, MOST_SAMPLED)
    .map(
      ({ table, dbName }) =>
        `SELECT * FROM (SELECT ${dialect.quote(dbName)} AS v FROM ${dialect.table(table)} LIMIT 100)`,
    );
  if (samples.length === 0) return;
  const text = `SELECT COALESCE(MAX(typeof(v) = 'integer'), 0) AS c0, COALESCE(MAX(v LIKE '____-__-__T%'), 0) AS c1 FROM (${samples.join(' UNION ALL ')})`;
  const [hasNumbers, hasText] = (await session.query({ text, values: [] }))[0]!.map(Number);
  if (hasNumbers === hasText ? !!model.url : hasNumbers) {
    for (const column of times) column.stored = { asMilliseconds: true };
  }
}
