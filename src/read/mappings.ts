import { compares, equals, type Filter, not } from '../filter/filter.js';
import { columnFilter, conjunction, type OptionalFilter } from '../filter/prisma-where.js';
import { storedEnum } from '../model/enums.js';
import { ApiError } from '../model/errors.js';
import type { Column, Enum } from '../model/types.js';
import { withArticle } from '../model/wording.js';
import { unfitValueMessage } from '../sql/stray-value.js';

// Rows always hold the stored value, as Prisma Client gives it. These convert at the API's edge.

/** As a new value: the content of a large object that is yet to be made. */
export class LargeObject {
  readonly content: string | Uint8Array;

  constructor(content: string | Uint8Array) {
    this.content = content;
  }
}

function outsideMapping(column: Column, expected: string): ApiError {
  const message = unfitValueMessage(column, `a value that is not ${expected}`, 'Correct the row or the annotation.');
  return new ApiError('INTERNAL_SERVER_ERROR', message);
}

/** Bit 0 is the enum's first value. */
export function maskOf({ values }: Enum, names: readonly unknown[]): bigint {
  return values.reduce((mask, { name }, bit) => (names.includes(name) ? mask | (1n << BigInt(bit)) : mask), 0n);
}

export function storedMask({ kind }: Column, mask: bigint): unknown {
  return kind === 'BigInt' ? mask : Number(mask);
}

export function toShown(column: Column, stored: unknown): unknown {
  const { mapping } = column;
  if (column.maskOf && stored === null) return null;
  if (mapping?.kind === 'flags') {
    const mask = BigInt((stored ?? 0) as number);
    const { values, name } = mapping.enum;
    if (mask >> BigInt(values.length) !== 0n) throw outsideMapping(column, `a set of ${name}`);
    return values.filter((_, bit) => (mask >> BigInt(bit)) & 1n).map((value) => value.name);
  }
  if (!mapping || stored === null) return stored;
  const value = column.native?.name === 'Char' ? (stored as string).trimEnd() : stored;
  if (mapping.kind === 'enum') {
    const found = mapping.enum.values.find(({ name }) => storedEnum(column, name) === value);
    if (!found) throw outsideMapping(column, withArticle(mapping.enum.name));
    return found.name;
  }
  if (mapping.kind !== 'boolean') return stored;
  if (value !== mapping.yes && value !== mapping.no) {
    throw outsideMapping(column, `${JSON.stringify(mapping.yes)} or ${JSON.stringify(mapping.no)}`);
  }
  return value === mapping.yes;
}

export function toStored(column: Column, shown: unknown): unknown {
  const { mapping } = column;
  if (!mapping || shown === null) return shown;
  switch (mapping.kind) {
    case 'flags':
      return storedMask(column, maskOf(mapping.enum, shown as unknown[]));
    case 'enum':
      return storedEnum(column, shown);
    case 'largeObject':
      return new LargeObject(shown as string | Uint8Array);
    case 'boolean':
      return shown ? mapping.yes : mapping.no;
  }
}

/** The column as clients see it, for its GraphQL type. */
export function asShown(column: Column): Column {
  const { mapping } = column;
  if (!mapping) return column;
  switch (mapping.kind) {
    case 'flags':
      return { ...column, kind: 'Enum', enum: mapping.enum, list: true, nullable: !!column.maskOf };
    case 'enum':
      return { ...column, kind: 'Enum', enum: mapping.enum };
    case 'largeObject':
      return { ...column, kind: mapping.content, native: undefined };
    case 'boolean':
      return { ...column, kind: 'Boolean' };
  }
}

/** A filter on what clients see, as one on what is stored. */
export function storedFilter(column: Column, filter: Readonly<Record<string, unknown>>): OptionalFilter {
  const { mapping } = column;
  if (!mapping || mapping.kind === 'largeObject') return columnFilter(column, filter);
  const given = Object.entries(filter).filter(([, value]) => value !== undefined);
  const parts = given.map(([operator, value]): OptionalFilter => {
    if (mapping.kind === 'flags') return flagsFilter(column, maskOf(mapping.enum, [value].flat()), operator, value);
    // A value outside the mapping is neither true nor false, so it is not "not true" either.
    if (mapping.kind === 'boolean' && operator === 'not' && value !== null) {
      return equals(column, toStored(column, !value));
    }
    const stored = Array.isArray(value) ? value.map((item) => toStored(column, item)) : toStored(column, value);
    return columnFilter(column, { [operator]: stored });
  });
  return conjunction(parts);
}

function flagsFilter(column: Column, mask: bigint, operator: string, value: unknown): OptionalFilter {
  const bits = (among: bigint, expected: bigint): Filter => compares(column, 'bits', [among, expected]);
  const all = 2n ** 63n - 1n;
  if (operator === 'isEmpty') return value ? bits(all, 0n) : not(bits(all, 0n));
  if (operator === 'hasSome') return not(bits(mask, 0n));
  if (operator === 'equals') return bits(all, mask);
  return mask === 0n ? undefined : bits(mask, mask);
}
