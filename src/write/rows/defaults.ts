import { Decimal } from '@prisma/client/runtime/client';
import type { Column, Row, Table } from '../../model/types.js';
import { LargeObject } from '../../read/mappings.js';
import { equalValues } from '../../sql/codec.js';

/** The value of a `@default` that is written out in the schema, or undefined if the column has no such default. */
export function literalDefault(column: Column): unknown {
  const { defaultLiteral, list } = column;
  if (defaultLiteral === undefined) return undefined;
  return list
    ? (defaultLiteral as unknown[]).map((item) => parseLiteral(column, item))
    : parseLiteral(column, defaultLiteral);
}

function parseLiteral({ kind }: Column, literal: unknown): unknown {
  switch (kind) {
    case 'BigInt':
      return BigInt(literal as string);
    case 'Decimal':
      return new Decimal(literal as string);
    case 'DateTime':
    case 'Date':
    case 'Time':
      return new Date(literal as string);
    case 'Json':
      return JSON.parse(literal as string) as unknown;
    case 'Bytes':
      return new Uint8Array(Buffer.from(literal as string, 'base64'));
    default:
      return literal;
  }
}

function timesNow(columns: readonly Column[]): Row {
  const now = new Date();
  return Object.fromEntries(columns.map(({ name }) => [name, now]));
}

/** What Prisma Client would fill in on an insert, apart from `cuid()` and its like. */
export function creationDefaults({ columns }: Table): Row {
  const literals = columns
    .filter(({ defaultFrom }) => defaultFrom === 'literal')
    .map((column) => [column.name, literalDefault(column)]);
  const times = timesNow(columns.filter(({ updatedAt, defaultFrom }) => updatedAt || defaultFrom === 'now'));
  return { ...(Object.fromEntries(literals) as Row), ...times };
}

/** Whether a table has a default that only Prisma Client can make, such as `cuid()`. */
export function needsPrisma({ columns }: Table): boolean {
  return columns.some(({ defaultFrom }) => ['cuid', 'uuid', 'ulid', 'nanoid'].includes(defaultFrom ?? ''));
}

/** What a new row holds in a column that it is not given, or undefined if only an insert can tell or it must be given. */
export function knownDefault(column: Column): unknown {
  if (column.defaultFrom) return literalDefault(column);
  return column.list ? [] : column.nullable ? null : undefined;
}

export function isDefault(column: Column, value: unknown): boolean {
  const fallback = knownDefault(column);
  return fallback !== undefined && !(value instanceof LargeObject) && equalValues(column, value, fallback);
}

export function literalDefaults(columns: readonly Column[]): Row {
  return Object.fromEntries(columns.map((column) => [column.name, literalDefault(column)]));
}
