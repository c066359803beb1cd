import { asRead } from '../../model/mappings/masks.js';
import type { Column, Model, Provider, StoredAs } from '../../model/types.js';
import type { Dialect } from '../../sql/dialects/dialect.js';
import { type Catalog, type CatalogColumn, catalogEntry } from '../catalog.js';
import { onMysql } from './mysql.js';
import { onPostgres } from './postgres.js';

// Prisma Client copes with many a schema that leaves out, or misstates, a column's type. Our SQL needs the real one.

/** What the schema says, kept for when the catalogue is read again. */
const declaredTypes = new WeakMap<Column, Column['native']>();

/** The longest text that MySQL is taken to give for a computed field. */
const LONGEST_COMPUTED = 65_535;

/** A computed field has no entry in the catalogue. `neighbour` is any column of its table, for what holds for all. */
function computedFacts(
  provider: Provider,
  { kind }: Column,
  neighbour: CatalogColumn | undefined,
): StoredAs | undefined {
  if (kind === 'DateTime') return { hasMicroseconds: provider !== 'sqlite' };
  if (provider === 'mysql') return kind === 'String' ? { longest: LONGEST_COMPUTED } : undefined;
  return { charset: neighbour?.charset, roundsAsText: kind === 'Float' && neighbour?.roundsFloats };
}

/** Adds to the model's columns what the catalogue says of them. */
export function learnTypes({ provider }: Model, dialect: Dialect, catalog: Catalog): void {
  for (const [table, columns] of catalog) {
    table.reroutesInserts = columns.some(({ reroutesInserts }) => reroutesInserts);
    table.keepsReturnedRows = columns.some(({ keepsReturnedRows }) => keepsReturnedRows);
    table.hasTriggers ||= columns.some(({ hasTriggers }) => hasTriggers);
    table.isOpenToLogin = columns.some(({ isOpenToRole }) => isOpenToRole);
    table.hasPolicies = columns.some(({ policies }) => policies) && (!!table.underPolicies || !table.isOpenToLogin);
    for (const field of [
      ...table.computed,
      ...table.computed.map(asRead),
      ...(table.fullText ? [table.fullText.rank] : []),
    ]) {
      field.stored = computedFacts(provider, field, columns[0]);
    }
    for (const column of table.columns) {
      const actual = catalogEntry(dialect, catalog, column);
      if (!actual || provider === 'sqlite') continue;
      if (!declaredTypes.has(column)) declaredTypes.set(column, column.native);
      const declared = { native: declaredTypes.get(column), stored: undefined };
      const learn = provider === 'mysql' ? onMysql : onPostgres;
      const facts = { ...declared, ...learn({ ...column, ...declared }, actual) };
      Object.assign(column, facts);
      if (column.masked?.kind === column.kind) Object.assign(column.masked, facts);
    }
  }
}
