import type { Column, Model } from '../../model/types.js';
import type { Dialect } from '../../sql/dialects/dialect.js';
import { type Catalog, catalogEntry } from '../catalog.js';
import { onMysql } from './mysql.js';
import { onPostgres } from './postgres.js';

// Prisma Client copes with many a schema that leaves out, or misstates, a column's type. Our SQL needs the real one.

/** What the schema says, kept for when the catalogue is read again. */
const declaredTypes = new WeakMap<Column, Column['native']>();

/** Adds to the model's columns what the catalogue says of them. */
export function learnTypes({ provider }: Model, dialect: Dialect, catalog: Catalog): void {
  for (const [table, columns] of catalog) {
    table.reroutesInserts = columns.some(({ reroutesInserts }) => reroutesInserts);
    table.keepsReturnedRows = columns.some(({ keepsReturnedRows }) => keepsReturnedRows);
    table.hasTriggers ||= columns.some(({ hasTriggers }) => hasTriggers);
    table.isOpenToLogin = columns.some(({ isOpenToRole }) => isOpenToRole);
    table.hasPolicies = columns.some(({ policies }) => policies) && (!!table.underPolicies || !table.isOpenToLogin);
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
