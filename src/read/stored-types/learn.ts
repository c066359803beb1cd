import type { Column, Model, ScalarKind } from '../model/types.js';
import type { Dialect } from '../sql/dialects/dialect.js';
import { type Catalog, type CatalogColumn, catalogEntry } from './catalog.js';
import type { Source } from './rows.js';

// Prisma Client copes with many a schema that leaves out, or misstates, a column's type. Our SQL needs the real one.

/** Prisma's names for the PostgreSQL types that change how a column of each kind is sent or read. */
const NATIVE: Partial<Record<ScalarKind, Record<string, string>>> = {
  String: {
    text: 'Text',
    'character varying': 'VarChar',
    character: 'Char',
    uuid: 'Uuid',
    citext: 'Citext',
    inet: 'Inet',
    xml: 'Xml',
    bit: 'Bit',
    'bit varying': 'VarBit',
  },
  Float: { real: 'Real' },
  Decimal: { money: 'Money' },
  Json: { json: 'Json' },
  DateTime: { 'timestamp with time zone': 'Timestamptz', 'timestamp without time zone': 'Timestamp' },
  Time: { 'time with time zone': 'Timetz', 'time without time zone': 'Time' },
};

/** Adds to the model's columns what the catalogue says of them. */
export function learnTypes({ provider }: Model, dialect: Dialect, catalog: Catalog): void {
  for (const [table, columns] of catalog) {
    table.reroutesInserts = columns.some(({ reroutesInserts }) => reroutesInserts);
    table.keepsReturnedRows = columns.some(({ keepsReturnedRows }) => keepsReturnedRows);
    table.isOpenToLogin = columns.some(({ isOpenToRole }) => isOpenToRole);
    table.hasPolicies = columns.some(({ policies }) => policies) && (!!table.underPolicies || !table.isOpenToLogin);
    for (const column of table.columns) {
      const actual = catalogEntry(dialect, catalog, column);
      const facts = actual && provider !== 'sqlite' && (provider === 'mysql' ? onMysql : onPostgres)(column, actual);
      Object.assign(column, facts);
      if (column.masked?.kind === column.kind) Object.assign(column.masked, facts);
    }
  }
}

function onPostgres({ kind, native, enum: values }: Column, actual: CatalogColumn): Partial<Column> {
  const type = actual.type.replace(/\[\]$/, '');
  const bare = type.replace(/^.*\./, '').replaceAll('"', '');
  if (kind === 'Enum') {
    return bare === values!.dbName ? {} : { stored: { type: bare === 'character' ? 'bpchar' : type } };
  }
  const name = NATIVE[kind]?.[bare];
  if (kind === 'String' && !name) return { native: undefined, stored: { type } };
  const stored = kind === 'Float' && actual.roundsFloats ? { roundsAsText: true } : undefined;
  if (kind === 'DateTime' || kind === 'Time') {
    return name ? { native: { name, args: [String(actual.digits < 0 ? 6 : actual.digits)] } } : {};
  }
  const isPlainText = (other = 'Text'): boolean => other === 'Text' || other === 'VarChar';
  const isKnown = !name || name === native?.name || (isPlainText(name) && isPlainText(native?.name));
  return { stored, native: isKnown ? native : { name, args: [] } };
}

function onMysql(
  { kind, native, enum: declared }: Column,
  { type, digits, charset, collation }: CatalogColumn,
): Partial<Column> {
  if (kind === 'DateTime' && digits >= 0) {
    return { native: { name: native?.name ?? 'DateTime', args: [String(digits)] } };
  }
  if (kind === 'Float' && type === 'float') return { native: { name: 'Float', args: [] } };
  const isText = (kind === 'String' || kind === 'Enum') && /^\w+ \w+$/.test(`${charset ?? ''} ${collation ?? ''}`);
  const listed = declared?.values.map(({ dbName }) => `'${dbName.replaceAll("'", "''")}'`).join(',');
  return isText ? { stored: { charset, collation, sortsAsDeclared: type === `enum(${listed})` } } : {};
}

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
