import type { Column } from '../../model/types.js';
import { isOutsideCharset, knowsCharset } from '../charsets.js';
import { toText } from '../codec.js';
import { decimalType } from '../decimals.js';
import { TRUE_WORDS } from '../decoders.js';
import { oddTime } from '../times.js';
import type { Dialect } from './dialect.js';
import { MYSQL_SCANS } from './index-scans.js';
import { MYSQL_JSON, mysqlJsonEquals, withoutNeedlessEscapes } from './mysql-json.js';

/** A sort takes time and disk for each byte that it may look at, so a longer value sorts by so many characters. */
const SORTED_LENGTH = 2048;
const BYTES_IN_CHARACTER = 4;
/** The default of `max_sort_length`. */
const USUAL_SORT_BYTES = 1024;

function quote(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}

/** Gives text the column's type. Left as text, it would be compared with a number as a double. */
function typed(column: Column, sql: string, values: readonly unknown[]): string {
  const { kind, native, stored } = column;
  if (kind === 'Decimal') return `CAST(${sql} AS ${decimalType(column, values)})`;
  const types: Partial<Record<Column['kind'], string>> = {
    Boolean: stored?.isLetters ? undefined : 'SIGNED',
    Int: 'SIGNED',
    BigInt: native?.name === 'UnsignedBigInt' ? 'UNSIGNED' : 'SIGNED',
    Float: native?.name === 'Float' ? 'FLOAT' : 'DOUBLE',
    DateTime: 'DATETIME(6)',
    Date: 'DATE',
    Time: 'TIME(6)',
  };
  if (kind === 'Bytes') return `UNHEX(${sql})`;
  return types[kind] ? `CAST(${sql} AS ${types[kind]})` : sql;
}

/** The driver would give a bit as a buffer, and a year compares with a small number as if that were a year too. */
function asValue({ kind, native }: Column, sql: string): string {
  if (native?.name === 'Bit') return kind === 'Bytes' ? `CAST(${sql} AS BINARY)` : `(${sql} + 0)`;
  return native?.name === 'Year' ? `(${sql} + 0)` : sql;
}

/** Arithmetic on a letter would fail an UPDATE or DELETE in strict mode. */
function isTrueText(sql: string): string {
  return `(LOWER(${sql}) REGEXP '^((${TRUE_WORDS.join('|')})$| *[+-]{0,1}0*[.]{0,1}0*[1-9])')`;
}

function comparable(column: Column, sql: string): string {
  if (column.stored?.isLoose) return column.stored.isLetters ? isTrueText(sql) : `(${sql} <> 0)`;
  return column.stored?.isJsonText ? withoutNeedlessEscapes(sql) : asValue(column, sql);
}

/** An ENUM or SET sorts by its members' places in the type, but compares as text. */
const rank: Dialect['rank'] = (column, sql, bind) => {
  const { members, longest = 0 } = column.stored ?? {};
  if (members) return `CONCAT(${sql})`;
  // The primary key breaks ties, so it is never cut. What makes it unique is shorter than a sort's bytes.
  const isCut = longest > SORTED_LENGTH && !column.table.identity.includes(column);
  if (!column.enum) return isCut ? `LEFT(${sql}, ${SORTED_LENGTH})` : sql;
  return `IF(${sql} IS NULL, NULL, FIELD(${sql}, ${column.enum.values.map(({ dbName }) => bind(dbName)).join(', ')}))`;
};

/** Text that the column cannot hold equals nothing. */
function parameter(column: Column, value: unknown): string | null {
  return isOutsideCharset(column, value) ? null : toText(column, value);
}

/** Gives text from a batch the collation of its column. Where that is unknown, a trip through JSON lets it take any. */
function collated({ stored }: Column, sql: string): string {
  if (!stored?.charset) return `JSON_UNQUOTE(JSON_QUOTE(${sql}))`;
  const converted = `CONVERT(${sql} USING ${stored.charset})`;
  // A character that the set lacks becomes a question mark, which would find rows that have one.
  const isExact = `CONVERT(${converted} USING utf8mb4) = ${sql} COLLATE utf8mb4_bin`;
  return `${knowsCharset(stored.charset) ? converted : `IF(${isExact}, ${converted}, NULL)`} COLLATE ${stored.collation}`;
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
  indexesExpressions: false,
  // A quotient has more digits than it shows, unless it is cast.
  computed: (column, sql) =>
    column.kind === 'Decimal'
      ? `CAST(${sql} AS DECIMAL(65, 20))`
      : column.kind === 'Bytes'
        ? sql
        : typed(column, sql, []),
  provider: 'mysql',
  cutsTimes: true,
  foldsColumnNames: true,
  quote,
  table: (table) => quote(table.dbName),
  select(column, sql) {
    if (column.kind === 'Bytes') return `HEX(${asValue(column, sql)})`;
    if (column.kind === 'Float') return `CAST(${sql} AS DOUBLE)`;
    return ['String', 'Enum', 'Int', 'Boolean'].includes(column.kind) ? asValue(column, sql) : `CAST(${sql} AS CHAR)`;
  },
  // A cast would make a zero date NULL.
  value: (column, value, bind) =>
    oddTime(value) ? bind(parameter(column, value)) : typed(column, bind(parameter(column, value)), [value]),
  batch(columns, rows, alias, bind) {
    const json = JSON.stringify(rows.map((row) => columns.map((column, i) => parameter(column, row[i]))));
    const definitions = columns.map((_, i) => `v${i} LONGTEXT CHARACTER SET utf8mb4 PATH '$[${i}]'`);
    return {
      source: `JSON_TABLE(${bind(json)}, '$[*]' COLUMNS (n FOR ORDINALITY, ${definitions.join(', ')})) AS ${alias}`,
      values: columns.map((column, i) =>
        column.kind === 'String' || column.kind === 'Enum'
          ? collated(column, `${alias}.v${i}`)
          : typed(
              column,
              `${alias}.v${i}`,
              rows.map((row) => row[i]),
            ),
      ),
      ordinal: `${alias}.n`,
    };
  },
  comparable,
  count: (rows, bind) => bind(rows),
  scans: MYSQL_SCANS,
  rank,
  sortLength({ stored }) {
    const bytes = Math.min(stored?.longest ?? 0, SORTED_LENGTH) * BYTES_IN_CHARACTER;
    return bytes > USUAL_SORT_BYTES ? bytes : undefined;
  },
  // MariaDB runs only the first comment, and MySQL only the second. MySQL's usual buffer is too small for two such keys.
  withSortLength: (statement, bytes) =>
    `/*M! SET STATEMENT max_sort_length = ${bytes} FOR */ ` +
    statement.replace(/SELECT|UPDATE/, `$& /*+ SET_VAR(max_sort_length = ${bytes}) SET_VAR(sort_buffer_size = 2M) */`),
  compareInUnicode: (sql, sign, text, bind) =>
    `CONVERT(${sql} USING utf8mb4) ${sign} CONVERT(${bind(text)} USING utf8mb4)`,
  asText: (_, sql) => sql,
  like: (sql, pattern, insensitive) =>
    insensitive ? `LOWER(${sql}) LIKE LOWER(${pattern}) ESCAPE '!'` : `${sql} LIKE ${pattern} ESCAPE '!'`,
  jsonEquals: mysqlJsonEquals,
  jsonField: (sql, name, bind) => `CAST(JSON_EXTRACT(${sql}, ${bind(`$.${JSON.stringify(name)}`)}) AS BINARY)`,
  prefix: (_, sql, length) => `LEFT(${sql}, ${length})`,
  byteLength: (sql) => `LENGTH(${sql})`,
  sort: (sql, descending, nulls) =>
    (nulls ? `${sql} IS NULL${nulls === 'FIRST' ? ' DESC' : ''}, ` : '') + sql + (descending ? ' DESC' : ''),
  json: MYSQL_JSON,
  // The rows of one INSERT … VALUES get consecutive values.
  justGenerated: (column, count) =>
    `${column} >= LAST_INSERT_ID() AND ${column} < LAST_INSERT_ID() + ${count} * @@auto_increment_increment AND (${column} - LAST_INSERT_ID()) % @@auto_increment_increment = 0`,
  catalog({ tables }, bind) {
    const folded = (name: string): string =>
      `CAST(IF(@@lower_case_table_names > 0, LOWER(${name}), ${name}) AS BINARY)`;
    return (
      `SELECT FIELD(${folded('table_name')}, ${tables.map(({ dbName }) => folded(bind(dbName))).join(', ')}) AS n, CAST(column_name AS CHAR) AS name, CAST(column_type AS CHAR) AS type, ` +
      "is_nullable = 'YES' AS nullable, (column_default IS NOT NULL OR extra <> '') AS filled, COALESCE(datetime_precision, -1) AS digits, " +
      "CAST(character_set_name AS CHAR) AS charset, CAST(collation_name AS CHAR) AS collated, 0 AS rounds, `privileges` LIKE '%update%' AS lockable, 0 AS policies, 0 AS reroutes, 0 AS keeps, 0 AS is_open, " +
      'table_name IN (SELECT event_object_table FROM information_schema.triggers WHERE event_object_schema = DATABASE()) AS triggered, ' +
      "VERSION() LIKE '%MariaDB%' AS maria " +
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
  deleteSome: (table, condition, count) =>
    `DELETE FROM ${table} WHERE ${condition}${count === undefined ? '' : ` LIMIT ${count}`}`,
  exactText: (sql) => `CAST(CONVERT(${sql} USING utf8mb4) AS BINARY)`,
  delete: ({ table, alias, source, condition }) =>
    `DELETE ${alias} FROM ${source ? `${source} STRAIGHT_JOIN ` : ''}${table} AS ${alias} WHERE ${condition}`,
};
