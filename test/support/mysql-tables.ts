import type { Index } from '@prisma/dmmf';
import type { Column, Model } from '../../src/model/types.js';

// Prisma's WebAssembly schema engine has no MySQL connector, so the tests write the DDL that Prisma would.

const TYPES: Record<string, string> = {
  String: 'VARCHAR(191)',
  Boolean: 'BOOLEAN',
  Int: 'INT',
  BigInt: 'BIGINT',
  Float: 'DOUBLE',
  Decimal: 'DECIMAL(65,30)',
  DateTime: 'DATETIME(3)',
  Json: 'JSON',
  Bytes: 'LONGBLOB',
};
const ACTIONS: Record<string, string> = {
  Cascade: 'CASCADE',
  SetNull: 'SET NULL',
  Restrict: 'RESTRICT',
  NoAction: 'NO ACTION',
};

interface PrismaField {
  name: string;
  default?: unknown;
  relationOnDelete?: string;
}

function typeOf({ kind, native, enum: values }: Column) {
  if (values) return `ENUM(${values.values.map(({ dbName }) => `'${dbName}'`).join()})`;
  if (!native) return TYPES[kind];
  const size = native.args.length > 0 ? `(${native.args.join()})` : '';
  return native.name.startsWith('Unsigned') ? `${native.name.slice(8)} UNSIGNED` : native.name + size;
}

export function mysqlTables(model: Model) {
  const { models, indexes: declared } = model.datamodel as {
    models: { name: string; fields: PrismaField[] }[];
    indexes: Index[];
  };
  const field = (table: string, name: string) =>
    models.find((m) => m.name === table)?.fields.find((f) => f.name === name);
  const list = (columns: Column[]) => columns.map(({ dbName }) => `\`${dbName}\``).join();
  const definition = (column: Column) => {
    const literal = field(column.table.name, column.name)?.default;
    const stored = column.enum?.values.find(({ name }) => name === literal)?.dbName ?? literal;
    const defaults: Record<string, string> = {
      autoincrement: 'AUTO_INCREMENT',
      now: 'DEFAULT CURRENT_TIMESTAMP(3)',
      literal: `DEFAULT ${JSON.stringify(stored)}`,
    };
    return `${list([column])} ${typeOf(column)} ${column.nullable ? 'NULL' : 'NOT NULL'} ${defaults[column.defaultFrom ?? ''] ?? ''}`;
  };

  const creates = model.tables.map((table) => {
    if (table.kind === 'view') {
      return `CREATE VIEW \`${table.dbName}\` AS SELECT ${table.columns.map((c) => `NULL AS ${list([c])}`).join()} FROM DUAL WHERE FALSE`;
    }
    const keys = table.uniques.map(({ columns, constraint }) =>
      constraint.endsWith('_pkey')
        ? `PRIMARY KEY (${list(columns)})`
        : `UNIQUE \`${constraint.slice(0, 64)}\` (${list(columns)})`,
    );
    const indexes = declared
      .filter(({ model: name, type }) => name === table.name && ['normal', 'fulltext'].includes(type))
      .map(({ fields, type }) => {
        const parts = fields.map(({ name, sortOrder = '', length }) => {
          const column = list(table.columns.filter((other) => other.name === name));
          return `${column}${length ? `(${length})` : ''} ${sortOrder}`;
        });
        return `${type === 'fulltext' ? 'FULLTEXT ' : ''}INDEX (${parts.join()})`;
      });
    return `CREATE TABLE \`${table.dbName}\` (${[...table.columns.map(definition), ...keys, ...indexes].join()}) CHARACTER SET utf8mb4 COLLATE utf8mb4_unicode_ci`;
  });
  const foreignKeys = model.tables
    .flatMap(({ relations }) => relations)
    .filter(({ holdsKey, enforced }) => holdsKey && enforced)
    .map(({ table, target, name, from, to, onUpdate }) => {
      const fallback =
        table.kind === 'implicit' ? 'Cascade' : from.every(({ nullable }) => nullable) ? 'SetNull' : 'Restrict';
      const action = ACTIONS[field(table.name, name)?.relationOnDelete ?? fallback];
      return `ALTER TABLE \`${table.dbName}\` ADD FOREIGN KEY (${list(from)}) REFERENCES \`${target.dbName}\` (${list(to)}) ON DELETE ${action} ON UPDATE ${onUpdate === 'Cascade' && to.some(({ nullable }) => nullable) && from.some(({ nullable }) => !nullable) ? 'RESTRICT' : ACTIONS[onUpdate]}`;
    });
  return [...creates, ...foreignKeys].join(';\n');
}
