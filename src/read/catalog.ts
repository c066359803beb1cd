import { usesSequenceTable } from '../model/sequences.js';
import type { Column, Model, Table } from '../model/types.js';
import { Builder } from '../sql/builder.js';
import type { Dialect } from '../sql/dialects/dialect.js';
import { readTableStatement } from '../sql/statements/next-values.js';
import type { Source } from './rows.js';

/** A column as the database's catalogue has it, with what the present role may do to its table. */
export interface CatalogColumn {
  name: string;
  type: string;
  nullable: boolean;
  /** Whether the database gives it a value. */
  filled: boolean;
  /** For a time, the digits after the second, or -1 for the type's default. */
  digits: number;
  charset?: string;
  collation?: string;
  roundsFloats: boolean;
  lockable: boolean;
  policies: boolean;
  reroutesInserts: boolean;
  keepsReturnedRows: boolean;
  isOpenToRole: boolean;
  /** On MySQL. */
  hasTriggers: boolean;
  onMariaDb: boolean;
}

/** The columns of each of the model's tables. A table that does not exist has none. */
export type Catalog = ReadonlyMap<Table, CatalogColumn[]>;

export async function readCatalog(source: Source, model: Model): Promise<Catalog> {
  const sql = new Builder(source);
  const found = model.tables.map((): CatalogColumn[] => []);
  const rows = await source.session.query(sql.finish(sql.dialect.catalog(model, sql.bind)));
  for (const [
    ordinal,
    name,
    type,
    nullable,
    filled,
    digits,
    charset,
    collation,
    rounds,
    lockable,
    policies,
    reroutes,
    keeps,
    open,
    triggers,
    mariaDb,
  ] of rows) {
    found[Number(ordinal) - 1]?.push({
      name: String(name),
      type: String(type),
      nullable: Number(nullable) > 0,
      filled: Number(filled) > 0,
      digits: Number(digits),
      charset: (charset as string | null) ?? undefined,
      collation: (collation as string | null) ?? undefined,
      roundsFloats: Number(rounds) > 0,
      lockable: Number(lockable) > 0,
      policies: Number(policies) > 0,
      reroutesInserts: Number(reroutes) > 0,
      keepsReturnedRows: Number(keeps) > 0,
      isOpenToRole: Number(open) > 0,
      hasTriggers: Number(triggers) > 0,
      onMariaDb: Number(mariaDb) > 0,
    });
  }
  return new Map(model.tables.map((table, i) => [table, found[i]!]));
}

export function catalogEntry(
  { foldsColumnNames }: Dialect,
  catalog: Catalog,
  { table, dbName }: Column,
): CatalogColumn | undefined {
  return catalog
    .get(table)!
    .find(({ name }) => (foldsColumnNames ? name.toLowerCase() === dbName.toLowerCase() : name === dbName));
}

export function unlockableIn(catalog: Catalog): Set<Table> {
  const readOnly = [...catalog].filter(
    ([, columns]) => columns.length > 0 && !columns.some(({ lockable }) => lockable),
  );
  return new Set(readOnly.map(([table]) => table));
}

export async function readSequences({ dialect, session }: Source): Promise<string[]> {
  const rows = dialect.sequences ? await session.query({ text: dialect.sequences.list, values: [] }) : [];
  return rows.map(([name]) => String(name));
}

export async function unusableSequenceTables(source: Source, { tables }: Model): Promise<Column[]> {
  const unusable: Column[] = [];
  for (const column of tables.flatMap(({ columns }) => columns).filter(usesSequenceTable)) {
    const rows = await source.session.query(readTableStatement(source, column)).catch(() => []);
    if (rows.length !== 1) unusable.push(column);
  }
  return unusable;
}
