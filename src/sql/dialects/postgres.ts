import { sequenceNameOf } from '../../model/sequences.js';
import type { Column, ScalarKind } from '../../model/types.js';
import { isOutsideCharset } from '../charsets.js';
import { toText } from '../codec.js';
import { StrayValue } from '../stray-value.js';
import { deleteByAddress, type Dialect, doubleQuote, standardChanges, standardSort } from './dialect.js';
import { postgresScans } from './index-scans.js';

// Types carry no length, so that a value that is too long is an error and is never cut.
const BY_KIND: Record<Exclude<ScalarKind, 'Enum'>, string> = {
  String: 'text',
  Boolean: 'boolean',
  Int: 'int8',
  BigInt: 'int8',
  Float: 'float8',
  Decimal: 'numeric',
  DateTime: 'timestamp',
  Date: 'date',
  Time: 'time',
  Json: 'jsonb',
  Bytes: 'bytea',
};
const BY_NATIVE: Record<string, string> = {
  Uuid: 'uuid',
  Citext: 'citext',
  Char: 'bpchar',
  Inet: 'inet',
  Xml: 'xml',
  Bit: 'varbit',
  VarBit: 'varbit',
  Real: 'float4',
  Float4: 'float4',
  Timestamptz: 'timestamptz',
};
/** Native types that lack comparison operators, or whose own differ from what Prisma shows. */
const COMPARED_AS: Record<string, string> = { Money: 'numeric', Timetz: 'time', Json: 'jsonb', Oid: 'int8' };
const LOCKS = { share: 'KEY SHARE', update: 'NO KEY UPDATE', delete: 'UPDATE' };
/** Any row lock needs the UPDATE privilege, and passes over the rows that no UPDATE policy allows. */
const MAY_LOCK =
  "has_any_column_privilege(c.oid, 'UPDATE') AND (NOT row_security_active(c.oid) OR EXISTS (SELECT FROM pg_policy AS p, unnest(p.polroles) AS r " +
  "WHERE p.polrelid = c.oid AND p.polcmd IN ('w', '*') AND p.polpermissive AND CASE WHEN r = 0 THEN true ELSE pg_has_role(r, 'USAGE') END))";
/** The bits of `tgtype` are those of a row trigger that runs before an insert. */
const REROUTES = 'c.relhasrules OR EXISTS (SELECT FROM pg_trigger WHERE tgrelid = c.oid AND tgtype & 7 = 7)';

/** The bits of `tgtype` are those of a trigger on an insert or update that does not run before it. */
const KEEPS =
  "c.relkind = 'r' AND NOT c.relhasrules AND NOT c.relhassubclass AND " +
  'NOT EXISTS (SELECT FROM pg_trigger WHERE tgrelid = c.oid AND NOT tgisinternal AND tgtype & 2 = 0 AND tgtype & 20 > 0)';
const IS_OPEN =
  "has_table_privilege(c.oid, 'SELECT') AND has_table_privilege(c.oid, 'UPDATE') AND NOT row_security_active(c.oid)";

/** What the catalogue says of each table, and what is assumed on CockroachDB. */
const TABLE_FACTS = {
  lockable: [MAY_LOCK, 1],
  policies: ['c.relrowsecurity', 0],
  reroutes: [REROUTES, 0],
  keeps: [KEEPS, 0],
  is_open: [IS_OPEN, 0],
  triggered: [0, 0],
  maria: [0, 0],
};

function arrayLiteral(items: readonly (string | null)[]): string {
  return `{${items.map((item) => (item === null ? 'NULL' : `"${item.replace(/["\\]/g, '\\$&')}"`)).join(',')}}`;
}

function literal(column: Column, value: unknown): string | null {
  const one = (item: unknown): string | null => {
    // What the column's type cannot hold equals nothing.
    const isForeign = isOutsideCharset(column, item) || (column.list && item instanceof StrayValue);
    const text = isForeign ? null : toText(column, item);
    return text !== null && column.kind === 'Bytes' ? `\\x${text}` : text;
  };
  return column.list && value !== null ? arrayLiteral((value as unknown[]).map(one)) : one(value);
}

function comparable(column: Column, sql: string): string {
  const shownAs = column.kind === 'Float' ? 'float8' : 'text';
  const type = column.stored?.castTo ? shownAs : COMPARED_AS[column.native?.name ?? ''];
  return type ? `${sql}::${type}${column.list ? '[]' : ''}` : sql;
}

function select(column: Column, sql: string): string {
  const list = column.list ? '[]' : '';
  if (column.stored?.roundsAsText && !list) return `'x' || encode(float8send(${sql}::float8), 'hex')`;
  if (column.stored?.type && !list) return `${sql}::text`;
  const exact = ['BigInt', 'Decimal', 'DateTime', 'Date', 'Time', 'Json', 'Bytes'].includes(column.kind);
  const plain =
    column.native?.name === 'Timestamptz'
      ? `${sql}::timestamp${list}`
      : column.kind === 'Json'
        ? sql
        : comparable(column, sql);
  const shown = exact ? `${plain}::text${list}` : plain;
  return column.list ? `to_json(${shown})::text` : shown;
}

/** `defaultSchema` is the `schema` parameter of the connection URL. Without one the search path decides. */
export function postgres(defaultSchema?: string): Dialect & { typeOf(column: Column): string } {
  const qualified = ({ schema = defaultSchema, dbName }: { schema?: string; dbName: string }): string =>
    (schema ? `${doubleQuote(schema)}.` : '') + doubleQuote(dbName);
  const typeOf = (column: Column): string => {
    const element =
      column.stored?.type ??
      (column.kind === 'Enum'
        ? qualified(column.enum!)
        : (BY_NATIVE[column.native?.name ?? ''] ?? BY_KIND[column.kind]));
    return column.list ? `${element === 'int8' && column.kind === 'Int' ? 'int4' : element}[]` : element;
  };
  /** Drivers each have their own idea of how these are sent, so they go as text. */
  const viaText = (column: Column): boolean => column.list || column.kind === 'Boolean' || column.kind === 'Bytes';

  return {
    ...standardChanges,
    typeOf,
    lateral: true,
    batchJoin: 'JOIN',
    numberedParameters: true,
    checksKeysPerStatement: true,
    readsChangedTable: true,
    supportsReturning: true,
    lookUpEachRow: ' OFFSET 0',
    lastGenerated: ({ table, dbName }, bind) =>
      `currval(pg_get_serial_sequence(${bind(qualified(table))}, ${bind(dbName)}))`,
    sequences: {
      next(column, bind) {
        const { dbName, schema } = sequenceNameOf(column);
        // Hibernate leaves the name unquoted, so `Foo_SEQ` in Java is `foo_seq` here.
        const [exact, folded] = [dbName, dbName.toLowerCase()].map(
          (name) => `${bind(qualified({ schema, dbName: name }))}::text`,
        );
        const relation = `COALESCE(to_regclass(${exact}), ${folded}::regclass)`;
        return [
          `nextval(${relation})::text`,
          `(SELECT seqincrement FROM pg_sequence WHERE seqrelid = ${relation})::text`,
        ];
      },
      list: "SELECT relname::text FROM pg_class WHERE relkind = 'S'",
    },
    writtenHere: (alias) => `age(${alias}.xmin) <= 0`,
    hasTextSearch: true,
    indexesExpressions: true,
    // A cast to the type that an expression has already is dropped, so its index still fits.
    computed: (column, sql) =>
      `(${sql}::${column.kind === 'Int' ? 'int4' : BY_KIND[column.kind as keyof typeof BY_KIND]})`,
    provider: 'postgresql',
    cutsTimes: false,
    foldsColumnNames: false,
    quote: doubleQuote,
    table: qualified,
    select,
    comparable: (column, sql) => (column.list ? `${sql}::${typeOf(column)}` : comparable(column, sql)),
    value(column, value, bind) {
      const parameter = bind(literal(column, value));
      // Left untyped, as Prisma leaves it, text takes the column's real type even where the schema omits it.
      if (!column.list && (column.kind === 'String' || column.kind === 'Enum')) return parameter;
      return `${parameter}${viaText(column) ? '::text' : ''}::${typeOf(column)}`;
    },
    stored: ({ stored, list }, sql) => (stored?.castTo ? `(${sql})::text::${stored.castTo}${list ? '[]' : ''}` : sql),
    batch(columns, rows, alias, bind, steady) {
      const arrays = columns.map((column, i) => {
        const array = `${bind(arrayLiteral(rows.map((row) => literal(column, row[i]))))}::${viaText(column) ? 'text' : typeOf(column)}[]`;
        // A subquery hides the array's length, so the planner keeps one generic plan.
        return steady ? `(SELECT ${array})` : array;
      });
      const names = columns.map((_, i) => `v${i}`);
      return {
        source: `unnest(${arrays.join(', ')}) WITH ORDINALITY AS ${alias}(${names.join(', ')}, n)`,
        values: columns.map((column, i) => `${alias}.v${i}${viaText(column) ? `::${typeOf(column)}` : ''}`),
        ordinal: `${alias}.n::int4`,
      };
    },
    count: (rows, bind) => `${bind(String(rows))}::int8`,
    inArray(column, sql, values, bind) {
      const list = bind(arrayLiteral(values.map((value) => literal(column, value))));
      return `${sql} = ANY(${list}${viaText(column) ? '::text' : ''}::${typeOf(column)}[])`;
    },
    scans: postgresScans(typeOf),
    rank: (_, sql) => sql,
    deleteSome: deleteByAddress('tableoid, ctid'),
    exactText: (sql) => `((${sql})::text COLLATE "C")`,
    compareInUnicode: (sql, sign, text, bind) =>
      `convert_to(${sql}, 'UTF8') ${sign} decode(${bind(Buffer.from(text).toString('hex'))}, 'hex')`,
    asText: (column, sql) =>
      (['String', 'Enum'].includes(column.kind) && (column.stored?.type ?? column.stored?.castTo)) ||
      ['Uuid', 'Inet', 'Xml', 'Bit', 'VarBit'].includes(column.native?.name ?? '')
        ? `${sql}::text`
        : sql,
    like: (sql, pattern, insensitive) => `${sql} ${insensitive ? 'ILIKE' : 'LIKE'} ${pattern} ESCAPE '!'`,
    jsonEquals: (_, a, b) => `${a} = ${b}`,
    jsonField: (sql, name, bind) => `(${sql} ->> ${bind(name)}::text)`,
    prefix({ kind, list }, sql, length) {
      const start = `substr(${sql}::text, 1, ${length}::int4)`;
      // Stored text knows its size, which costs less to test than to count its characters.
      return kind === 'String' && !list
        ? `CASE WHEN octet_length(${sql}::text) < ${length}::int4 THEN ${sql}::text ELSE ${start} END`
        : start;
    },
    byteLength: (sql) => `octet_length(${sql}::text)`,
    sort: standardSort,
    json: {
      at: (sql, path, bind) => `(${sql} #> ${bind(arrayLiteral(path))}::text::text[])`,
      is: (sql, type) => `jsonb_typeof(${sql}) = '${type}'`,
      text: (sql) => `(${sql} #>> '{}')`,
      number: (sql) => `(${sql} #>> '{}')::numeric`,
      listHas: (list, item) => `${list} @> jsonb_build_array(${item})`,
      contains: (sql, text, bind) => `${sql} @> ${bind(text)}::text::jsonb`,
    },
    lockNames: (names, bind) =>
      `SELECT count(pg_advisory_xact_lock(hashtextextended(name, 0)))::int4 AS c0 FROM unnest(${bind(arrayLiteral(names))}::text::text[]) AS name`,
    catalog: ({ tables, prismaProvider }, bind) =>
      `SELECT t.n::int4, a.attname::text, format_type(COALESCE(NULLIF(y.typbasetype, 0), y.oid), NULL), (NOT a.attnotnull)::int4 AS nullable, (a.atthasdef OR a.attidentity <> '')::int4 AS filled, ` +
      `GREATEST(a.atttypmod, y.typtypmod)::int4 AS digits, NULLIF(NULLIF(current_setting('server_encoding'), 'UTF8'), 'SQL_ASCII') AS charset, NULL::text AS collated, (current_setting('extra_float_digits')::int4 < 1)::int4 AS rounds, ` +
      `${Object.entries(TABLE_FACTS)
        .map(([name, [sql, assumed]]) => `(${prismaProvider === 'cockroachdb' ? assumed : sql})::int4 AS ${name}`)
        .join(', ')} ` +
      `FROM unnest(${bind(arrayLiteral(tables.map(qualified)))}::text[]) WITH ORDINALITY AS t(name, n) JOIN pg_class AS c ON c.oid = to_regclass(t.name) ` +
      'JOIN pg_attribute AS a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped JOIN pg_type AS y ON y.oid = a.atttypid',
    average: (sql) => `AVG(${sql})`,
    pack: (sql) => `json_agg(${sql})`,
    lock: (lock, alias, mayUpdate) => (mayUpdate ? ` FOR ${LOCKS[lock]} OF ${alias}` : ''),
  };
}
