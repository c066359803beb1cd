import type { Column } from '../../model/types.js';
import { toText } from '../codec.js';
import { TRUE_WORDS } from '../decoders.js';
import { StrayValue } from '../stray-value.js';
import {
  deleteByAddress,
  type Dialect,
  doubleQuote,
  type Parameter,
  standardChanges,
  standardSort,
} from './dialect.js';
import { PLAIN_SCANS } from './index-scans.js';
import { jsonText, SQLITE_JSON, sqliteJsonEquals } from './sqlite-json.js';

/** The driver binds finite numbers only. SQLite reads an overflow as infinity, and has NULL for NaN. */
function real(number: number): Parameter {
  if (Number.isFinite(number)) return number;
  return Number.isNaN(number) ? null : `${Math.sign(number)}e999`;
}

/** Whether SQLite can keep a number as an integer, and no float can. */
function isLargeInteger(text: string): boolean {
  return /^-?\d{16,19}$/.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text);
}

function parameter(column: Column, value: unknown): Parameter {
  const text = toText(column, value);
  if (text === null || value instanceof StrayValue || (column.kind === 'Decimal' && isLargeInteger(text))) return text;
  if (column.kind === 'Float' || column.kind === 'Decimal') return real(Number(text));
  return column.kind === 'DateTime' ? `${text.replace(' ', 'T')}+00:00` : text;
}

function typed({ kind }: Column, sql: string): string {
  if (kind === 'Int' || kind === 'BigInt' || kind === 'Boolean') return `CAST(${sql} AS INTEGER)`;
  if (kind === 'Float') return `CAST(${sql} AS REAL)`;
  if (kind === 'Decimal') return `CAST(${sql} AS NUMERIC)`;
  return kind === 'Bytes' ? `unhex(${sql})` : sql;
}

/** One column may hold Prisma 6's milliseconds, Prisma 7's ISO text and SQLite's own text. */
function time(sql: string, format: string): string {
  return `CASE WHEN typeof(${sql}) = 'text' THEN strftime('${format}', ${sql}) ELSE strftime('${format}', ${sql} / 1000.0, 'unixepoch') END`;
}

function comparable({ kind, stored }: Column, sql: string): string {
  if (kind === 'DateTime') return time(sql, '%Y-%m-%dT%H:%M:%f+00:00');
  // One row that is no JSON would fail the whole statement.
  if (kind === 'Json') return `(CASE WHEN json_valid(${sql}, 2) THEN ${jsonText(sql)} END)`;
  if (!stored?.isLoose) return sql;
  if (kind === 'Bytes') return `CAST(${sql} AS BLOB)`;
  return `(lower(${sql}) IN (${TRUE_WORDS.map((word) => `'${word}'`).join(', ')}) OR CAST(${sql} AS REAL) <> 0)`;
}

export const sqlite: Dialect = {
  ...standardChanges,
  lateral: false,
  // This keeps the batch in the outer loop. It has no index, so in the inner one it is read again for every row.
  batchJoin: 'CROSS JOIN',
  numberedParameters: false,
  checksKeysPerStatement: false,
  readsChangedTable: true,
  supportsReturning: true,
  returnsBareColumns: true,
  // After an insert that a trigger ignored, last_insert_rowid() is that of some earlier row.
  lastGenerated: () => 'NULL',
  indexesExpressions: true,
  // With a cast, no index on the expression would fit.
  computed: (_, sql) => sql,
  provider: 'sqlite',
  cutsTimes: false,
  foldsColumnNames: true,
  quote: doubleQuote,
  table: (table) => doubleQuote(table.dbName),
  select({ kind }, sql) {
    if (kind === 'DateTime') return time(sql, '%Y-%m-%d %H:%M:%f');
    if (kind === 'Bytes') return `CASE WHEN ${sql} IS NOT NULL THEN hex(${sql}) END`;
    if (kind === 'Json') return jsonText(sql);
    // The driver takes a column's type from its first value. A float and text are the two that it passes on as they are.
    const isFloat = `typeof(${sql}) = 'real'`;
    return kind === 'Float' || kind === 'Decimal'
      ? `CASE WHEN ${isFloat} THEN ${sql} ELSE CAST(${sql} AS TEXT) END`
      : `CAST(${sql} AS TEXT)`;
  },
  // Without a cast, a stray value is converted just as it was when it was stored.
  value: (column, value, bind) =>
    value instanceof StrayValue ? bind(value.text) : typed(column, bind(parameter(column, value))),
  stored: ({ stored }, sql) =>
    stored?.asMilliseconds ? `CAST(round((julianday(${sql}) - 2440587.5) * 86400000) AS INTEGER)` : sql,
  batch(columns, rows, alias, bind) {
    const json = JSON.stringify(rows.map((row) => columns.map((column, i) => parameter(column, row[i]))));
    const item = (i: number): string => `(${alias}.value ->> ${i})`;
    const hasStray = (i: number): boolean => rows.some((row) => row[i] instanceof StrayValue);
    return {
      source: `json_each(${bind(json)}) AS ${alias}`,
      values: columns.map((column, i) => (hasStray(i) ? item(i) : typed(column, item(i)))),
      ordinal: `${alias}.key + 1`,
    };
  },
  comparable,
  count: (rows, bind) => `CAST(${bind(String(rows))} AS INTEGER)`,
  scans: { ...PLAIN_SCANS, nullsAreLow: true, sortsTiesAlone: true, runsUnionsInTurn: true, plansWithoutValues: true },
  rank: (_, sql) => sql,
  deleteSome: deleteByAddress('_rowid_'),
  exactText: (sql) => `(${sql} COLLATE BINARY)`,
  asText: (_, sql) => sql,
  like: (sql, pattern) => `${sql} LIKE ${pattern} ESCAPE '!'`,
  jsonEquals: (_, a, b) => sqliteJsonEquals(a, b),
  jsonField: (sql, name, bind) => `(${sql} -> ${bind(`$.${JSON.stringify(name)}`)})`,
  prefix: (_, sql, length) => `substr(${sql}, 1, ${length})`,
  byteLength: (sql) => `length(CAST(${sql} AS BLOB))`,
  sort: standardSort,
  json: SQLITE_JSON,
  catalog: ({ tables }, bind) =>
    'SELECT t.key + 1 AS n, c.name, c.type, NOT (c."notnull" OR c.pk) AS nullable, c.dflt_value IS NOT NULL OR c.hidden AS filled, ' +
    '-1 AS digits, NULL AS charset, NULL AS collated, 0 AS rounds, 1 AS lockable, 0 AS policies, 0 AS reroutes, 0 AS keeps, 0 AS is_open, 0 AS triggered, 0 AS maria ' +
    `FROM json_each(${bind(JSON.stringify(tables.map(({ dbName }) => dbName)))}) AS t, pragma_table_xinfo(t.value) AS c`,
  average: (sql) => `AVG(${sql})`,
  // One connection writes at a time.
  lock: () => '',
  unindexed: (sql) => `+${sql}`,
};
