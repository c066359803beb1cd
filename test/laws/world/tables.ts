import type { Json, TestApi } from '../../support/api.js';
import { portableSql, providerOf, type Target } from '../../support/databases.js';
import { type Column, type Design, has, isBag, type Provider, type Rows, type Table } from '../design/design.js';
import { setupSql } from '../design/schema-text.js';

/** Generated ids start this far apart in each table, so that no other number looks like one. */
export const FIRST_GENERATED = 1_000_003;

const textLiteral = (value: string) => `'${value.replaceAll("'", "''")}'`;

function literal(provider: Provider, column: Column, value: Json) {
  if (value === null) return 'NULL';
  if (has(column, 'largeObject')) return `lo_from_bytea(0, ${textLiteral(value)})`;
  if (column.type === 'Json') return textLiteral(JSON.stringify(value));
  if (column.type === 'DateTime') {
    return textLiteral(provider === 'sqlite' ? value.replace('Z', '+00:00') : value.replace('T', ' ').replace('Z', ''));
  }
  return typeof value === 'string' ? textLiteral(value) : String(value);
}

function decode(column: Column, value: Json) {
  if (value === null) return null;
  if (column.type === 'Json') return JSON.parse(value);
  if (column.type === 'Boolean') return !!value;
  if (column.type !== 'DateTime') return value;
  return new Date(
    typeof value === 'number' || /(Z|\+00:00)$/.test(value) ? value : `${value.replace(' ', 'T')}Z`,
  ).toISOString();
}

/** An INSERT with "quoted" names. */
function insertSql(provider: Provider, table: Table, rows: Rows[string], columns = table.columns) {
  const values = rows.map(
    (row) => `(${columns.map((column) => literal(provider, column, row[column.name])).join(', ')})`,
  );
  return `INSERT INTO "${table.name}" (${columns.map(({ name }) => `"${name}"`).join(', ')}) VALUES ${values.join(', ')}`;
}

/** The statements that put the rows into empty tables. Rows may point at each other, so foreign keys are checked late or not at all. */
export function fillingSql(design: Design, provider: Provider, rows: Rows) {
  const inserts = design.tables
    .filter(({ name }) => rows[name]?.length)
    .map((table) => insertSql(provider, table, rows[table.name]));
  const [off, on] = {
    postgresql: ['SET session_replication_role = replica', 'RESET session_replication_role'],
    mysql: ['SET foreign_key_checks = 0', 'SET foreign_key_checks = 1'],
    sqlite: ['PRAGMA foreign_keys = OFF', 'PRAGMA foreign_keys = ON'],
  }[provider];
  return [off, ...inserts, on];
}

/** The tables get a column that the Prisma schema lacks, by which a row is known whatever happens to its key. */
const SERIAL: Column = { name: 'serial', type: 'Int', notes: [], pool: [] };

/** The SQL that readies new tables for the class below. */
export function preparationSql(design: Design, provider: Provider) {
  const starts = design.tables.flatMap(({ name, columns }, i) => {
    const start = FIRST_GENERATED * (i + 1);
    const madeBy = columns.find((column) => column.name === 'id')?.madeBy;
    if (madeBy === 'sequence') return `ALTER SEQUENCE ${name.toLowerCase()}_numbers RESTART WITH ${start}`;
    if (madeBy !== 'autoincrement') return [];
    return {
      postgresql: `ALTER SEQUENCE "${name}_id_seq" RESTART WITH ${start}`,
      mysql: `ALTER TABLE "${name}" AUTO_INCREMENT = ${start}`,
      sqlite: `INSERT INTO sqlite_sequence (name, seq) VALUES ('${name}', ${start})`,
    }[provider];
  });
  const serials = design.tables.map(({ name }) => `ALTER TABLE "${name}" ADD COLUMN serial INT`);
  return [...serials, ...setupSql(design), ...starts];
}

/** Fills and reads a design's tables with plain SQL, past every rule. */
export class Tables {
  /** What each table holds now, as JSON. */
  readonly #held = new Map<string, string>();

  readonly provider: Provider;

  constructor(
    readonly design: Design,
    readonly on: Target,
    readonly api: TestApi,
  ) {
    this.provider = providerOf(on);
  }

  #query(text: string) {
    return this.api.runtime.database.query({ text: portableSql(text, this.on), values: [] });
  }

  #inTransaction(statements: string[]) {
    return this.api.runtime.database.transaction(async (transaction) => {
      for (const text of statements) await transaction.execute({ text: portableSql(text, this.on), values: [] });
    });
  }

  /** Makes the tables hold these rows. Only the tables that differ are written. */
  async fill(rows: Rows) {
    const { design, provider } = this;
    const stale = design.tables.filter(({ name }) => this.#held.get(name) !== JSON.stringify(rows[name]));
    const statements = stale.flatMap((table) => [
      ...table.columns
        .filter((column) => has(column, 'largeObject'))
        .map(({ name }) => `PERFORM lo_unlink("${name}") FROM "${table.name}"`),
      `DELETE FROM "${table.name}"`,
      ...(rows[table.name].length > 0
        ? [insertSql(provider, table, rows[table.name], [...table.columns, SERIAL])]
        : []),
    ]);
    if (stale.length === 0) return;
    if (provider === 'postgresql') {
      await this.#inTransaction([
        `DO $$ BEGIN SET LOCAL session_replication_role = replica; ${statements.join('; ')}; END $$`,
      ]);
    } else if (provider === 'mysql') {
      await this.#inTransaction(['SET foreign_key_checks = 0', ...statements, 'SET foreign_key_checks = 1']);
    } else {
      await this.#query('PRAGMA synchronous = OFF');
      await this.#query('PRAGMA foreign_keys = OFF');
      await this.#inTransaction(statements);
      await this.#query('PRAGMA foreign_keys = ON');
    }
    for (const { name } of stale) this.#held.set(name, JSON.stringify(rows[name]));
  }

  /** Every row, in key order. A new row has no serial yet. */
  async read(): Promise<Rows> {
    const { design, provider } = this;
    const item = (column: Column) => {
      const name = `"${column.name}"`;
      if (has(column, 'largeObject')) return `convert_from(lo_get(${name}), 'UTF8')`;
      if (column.type !== 'Json') return name;
      return { postgresql: `${name}::text`, mysql: `CONCAT(${name}, '')`, sqlite: `${name} || ''` }[provider];
    };
    const lists = design.tables.map(({ name, columns }) => {
      const items = [...columns, SERIAL].map(item).join(', ');
      const list = {
        postgresql: `json_agg(json_build_array(${items}))::text`,
        mysql: `CONCAT(JSON_ARRAYAGG(JSON_ARRAY(${items})), '')`,
        sqlite: `json_group_array(json_array(${items}))`,
      }[provider];
      return `(SELECT ${list} FROM "${name}") AS "${name}"`;
    });
    const [texts] = await this.#query(`SELECT ${lists.join(', ')}`);
    const tables = design.tables.map((table, n) => {
      const columns = [...table.columns, SERIAL];
      const found = JSON.parse((texts[n] as string) ?? '[]').map((values: Json[]) =>
        Object.fromEntries(columns.map((column, i) => [column.name, decode(column, values[i])])),
      );
      const rows = inKeyOrder(table, found);
      this.#held.set(table.name, JSON.stringify(rows));
      return [table.name, rows];
    });
    return Object.fromEntries(tables);
  }

  /** How many large objects no row refers to. */
  async strayObjects() {
    const holders = this.design.tables.flatMap(({ name, columns }) =>
      columns
        .filter((column) => has(column, 'largeObject'))
        .map((column) => ` - (SELECT count("${column.name}") FROM "${name}")`),
    );
    if (holders.length === 0) return 0;
    return Number(
      (await this.#query(`SELECT (SELECT count(*) FROM pg_largeobject_metadata)${holders.join('')}`))[0][0],
    );
  }
}

export function inKeyOrder(table: Table, rows: Rows[string]) {
  if (isBag(table)) return rows.toSorted((a, b) => JSON.stringify(a).localeCompare(JSON.stringify(b)));
  const { id } = table;
  return rows.toSorted((a, b) => {
    const name = id.find((column) => a[column] !== b[column]);
    return !name ? 0 : a[name] < b[name] ? -1 : 1;
  });
}
