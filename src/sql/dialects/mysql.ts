import type { Column } from '../../model/types.js';
import { isOutsideCharset } from '../charsets.js';
import { toText } from '../codec.js';
import { oddTime } from '../times.js';
import { type Dialect, dollarPaths } from './dialect.js';
import { MYSQL_SCANS } from './index-scans.js';

const JSON_TYPES = {
  number: "'INTEGER', 'UNSIGNED INTEGER', 'DOUBLE', 'DECIMAL'",
  string: "'STRING'",
  array: "'ARRAY'",
};

function quote(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}

/** Gives text the column's type. Left as text, it would be compared with a number as a double. */
function typed({ kind, native }: Column, sql: string): string {
  const types: Partial<Record<Column['kind'], string>> = {
    Boolean: 'SIGNED',
    Int: 'SIGNED',
    BigInt: native?.name === 'UnsignedBigInt' ? 'UNSIGNED' : 'SIGNED',
    Float: native?.name === 'Float' ? 'FLOAT' : 'DOUBLE',
    Decimal: 'DECIMAL(65,30)',
    DateTime: 'DATETIME(6)',
    Date: 'DATE',
    Time: 'TIME(6)',
  };
  if (kind === 'Bytes') return `UNHEX(${sql})`;
  return types[kind] ? `CAST(${sql} AS ${types[kind]})` : sql;
}

function comparable({ kind, native }: Column, sql: string): string {
  if (native?.name === 'Bit') return kind === 'Bytes' ? `CAST(${sql} AS BINARY)` : `(${sql} + 0)`;
  return native?.name === 'Year' ? `(${sql} + 0)` : sql;
}

/** Text that the column cannot hold equals nothing. */
function parameter(column: Column, value: unknown): string | null {
  return isOutsideCharset(column, value) ? null : toText(column, value);
}

/** Gives text from a batch the collation of its column. Where that is unknown, a trip through JSON lets it take any. */
function collated({ stored }: Column, sql: string): string {
  return stored?.charset
    ? `CONVERT(${sql} USING ${stored.charset}) COLLATE ${stored.collation}`
    : `JSON_UNQUOTE(JSON_QUOTE(${sql}))`;
}

export const mysql: Dialect = {
  lateral: false,
  batchJoin: 'JOIN',
  numberedParameters: false,
  checksKeysPerStatement: false,
  readsChangedTable: false,
  supportsReturning: false,
  lastGenerated: () => 'LAST_INSERT_ID()',
  // MariaDB has them, and MySQL does not.
  sequences: {
    next({ sequence }) {
      const name = sequence!.split('.').map(quote).join('.');
      return [`CAST(NEXTVAL(${name}) AS CHAR)`, `CAST((SELECT increment FROM ${name}) AS CHAR)`];
    },
    list: "SELECT CAST(table_name AS CHAR) AS name FROM information_schema.tables WHERE table_type = 'SEQUENCE' AND table_schema = DATABASE()",
  },
  cutsTimes: true,
  foldsColumnNames: true,
  quote,
  table: (table) => quote(table.dbName),
  select(column, sql) {
    if (column.kind === 'Bytes') return `HEX(${comparable(column, sql)})`;
    if (column.kind === 'Float') return `CAST(${sql} AS DOUBLE)`;
    return ['String', 'Enum', 'Int', 'Boolean'].includes(column.kind)
      ? comparable(column, sql)
      : `CAST(${sql} AS CHAR)`;
  },
  // A cast would make a zero date NULL.
  value: (column, value, bind) =>
    oddTime(value) ? bind(parameter(column, value)) : typed(column, bind(parameter(column, value))),
  batch(columns, rows, alias, bind) {
    const json = JSON.stringify(rows.map((row) => columns.map((column, i) => parameter(column, row[i]))));
    const definitions = columns.map((_, i) => `v${i} LONGTEXT CHARACTER SET utf8mb4 PATH '$[${i}]'`);
    return {
      source: `JSON_TABLE(${bind(json)}, '$[*]' COLUMNS (n FOR ORDINALITY, ${definitions.join(', ')})) AS ${alias}`,
      values: columns.map((column, i) =>
        column.kind === 'String' || column.kind === 'Enum'
          ? collated(column, `${alias}.v${i}`)
          : typed(column, `${alias}.v${i}`),
      ),
      ordinal: `${alias}.n`,
    };
  },
  comparable,
  count: (rows, bind) => bind(rows),
  scans: MYSQL_SCANS,
  // An enum sorts by its place in the type, but compares as text.
  rank: (column, sql, bind) =>
    column.enum
      ? `IF(${sql} IS NULL, NULL, FIELD(${sql}, ${column.enum.values.map(({ dbName }) => bind(dbName)).join(', ')}))`
      : sql,
  asText: (_, sql) => sql,
  like: (sql, pattern, insensitive) =>
    insensitive ? `LOWER(${sql}) LIKE LOWER(${pattern}) ESCAPE '!'` : `${sql} LIKE ${pattern} ESCAPE '!'`,
  jsonEquals: (a, b) => `(JSON_CONTAINS(${a}, ${b}) AND JSON_CONTAINS(${b}, ${a}))`,
  jsonField: (sql, name, bind) => `CAST(JSON_EXTRACT(${sql}, ${bind(`$.${JSON.stringify(name)}`)}) AS BINARY)`,
  prefix: (_, sql, length) => `LEFT(${sql}, ${length})`,
  byteLength: (sql) => `LENGTH(${sql})`,
  sort: (sql, descending, nulls) =>
    (nulls ? `${sql} IS NULL${nulls === 'FIRST' ? ' DESC' : ''}, ` : '') + sql + (descending ? ' DESC' : ''),
  json: {
    at: (sql, path, bind) =>
      `COALESCE(${dollarPaths(path)
        .map((text) => `JSON_EXTRACT(${sql}, ${bind(text)})`)
        .join(', ')})`,
    is: (sql, type) => `JSON_TYPE(${sql}) IN (${JSON_TYPES[type]})`,
    text: (sql) => `JSON_UNQUOTE(${sql})`,
    number: (sql) => `CAST(JSON_UNQUOTE(${sql}) AS DOUBLE)`,
    listHas: (list, item) => `JSON_CONTAINS(${list}, CONCAT('[', ${item}, ']'))`,
  },
  // The rows of one INSERT … VALUES get consecutive values.
  justGenerated: (column, count) =>
    `${column} >= LAST_INSERT_ID() AND ${column} < LAST_INSERT_ID() + ${count} * @@auto_increment_increment AND (${column} - LAST_INSERT_ID()) % @@auto_increment_increment = 0`,
  catalog({ tables }, bind) {
    const folded = (name: string): string =>
      `CAST(IF(@@lower_case_table_names > 0, LOWER(${name}), ${name}) AS BINARY)`;
    return (
      `SELECT FIELD(${folded('table_name')}, ${tables.map(({ dbName }) => folded(bind(dbName))).join(', ')}) AS n, CAST(column_name AS CHAR) AS name, CAST(IF(data_type = 'enum', column_type, data_type) AS CHAR) AS type, ` +
      "is_nullable = 'YES' AS nullable, (column_default IS NOT NULL OR extra <> '') AS filled, COALESCE(datetime_precision, -1) AS digits, " +
      "CAST(character_set_name AS CHAR) AS charset, CAST(collation_name AS CHAR) AS collated, 0 AS rounds, `privileges` LIKE '%update%' AS lockable, 0 AS policies, 0 AS reroutes, 0 AS keeps, 0 AS is_open " +
      'FROM information_schema.columns WHERE table_schema = DATABASE()'
    );
  },
  // AVG of integers keeps only four decimals.
  average: (sql) => `AVG(${sql} * 1.000000000000000000)`,
  lock: (lock, _, mayUpdate) => (lock === 'share' || !mayUpdate ? ' LOCK IN SHARE MODE' : ' FOR UPDATE'),
  update({ table, alias, source, condition }, assignments) {
    const set = assignments.map(([column, sql]) => `${alias}.${quote(column.dbName)} = ${sql}`).join(', ');
    return `UPDATE ${source ? `${source} STRAIGHT_JOIN ` : ''}${table} AS ${alias} SET ${set} WHERE ${condition}`;
  },
  delete: ({ table, alias, source, condition }) =>
    `DELETE ${alias} FROM ${source ? `${source} STRAIGHT_JOIN ` : ''}${table} AS ${alias} WHERE ${condition}`,
};
