import { isInSomeIndex } from '../../model/indexes.js';
import type { Column, Model } from '../../model/types.js';
import { markLoose, markStored, tellsRowsApart } from '../../sql/decoders.js';
import { type Catalog, catalogEntry } from '../catalog.js';
import type { Source } from '../rows.js';

/** The rows of a table that are looked at, and the tables in one statement. */
const SAMPLE = 1000;
const MOST_SAMPLED = 200;

/** Whether the database lets the column hold one value in several forms, such as true as 1, 2 or 't'. */
function takesOtherForms({ provider }: Model, { kind, native }: Column): boolean {
  if (provider === 'sqlite') return kind === 'Boolean' || kind === 'Bytes';
  return provider === 'mysql' && kind === 'Boolean' && native?.name !== 'Bit';
}

/**
 * Marks the columns that must be brought to one form before they are compared. No index can answer that, so a column
 * in an index is marked only if its first rows show another form, or once a read has met one.
 */
export async function learnLooseColumns({ session, dialect }: Source, model: Model, catalog: Catalog): Promise<void> {
  const columns = model.tables
    .flatMap((table) => table.columns)
    .filter((column) => takesOtherForms(model, column) && catalogEntry(dialect, catalog, column));
  for (const column of columns.filter(({ kind }) => kind === 'Boolean')) markStored(column, { mayBeLoose: true });
  const open = columns.filter((column) => !tellsRowsApart(column));
  const isWorthSampling = (column: Column): boolean => isInSomeIndex(column) && !column.stored?.isLetters;
  open.filter((column) => !isWorthSampling(column)).forEach(markLoose);

  const indexed = open.filter(isWorthSampling);
  for (let start = 0; start < indexed.length; start += MOST_SAMPLED) {
    const probes = indexed.slice(start, start + MOST_SAMPLED).map(({ kind, table, dbName }, i) => {
      const sample = `SELECT ${dialect.quote(dbName)} AS v FROM ${dialect.table(table)} LIMIT ${SAMPLE}`;
      const isOdd = kind === 'Bytes' ? "typeof(v) = 'text'" : "v NOT IN (0, 1, '0', '1')";
      return `SELECT DISTINCT ${start + i} AS n FROM (${sample}) AS sample WHERE ${isOdd}`;
    });
    // The account may have no right to read one of the tables.
    const found = await session.query({ text: probes.join(' UNION ALL '), values: [] }).catch(() => []);
    indexed.filter((_, i) => found.some(([place]) => Number(place) === i)).forEach(markLoose);
  }
}
