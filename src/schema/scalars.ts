import { Decimal } from '@prisma/client/runtime/client';
import { GraphQLError, GraphQLScalarType, Kind, valueFromASTUntyped } from 'graphql';
import { ApiError } from '../model/errors.js';
import { unfitValueMessage } from '../sql/stray-value.js';
import { exactTime, isoText, oddTime } from '../sql/times.js';

// Values parse to what Prisma Client takes, and print as the contract says: big numbers always as strings.

interface TextScalar {
  name: string;
  description: string;
  example: string;
  /** Whether a number is taken too. */
  numeric?: boolean;
  /** Whether a value is one that Prisma Client gives. No client can send one, but `mutate` may be given it. */
  isNative(value: unknown): boolean;
  parse(text: string): unknown;
  print(value: never): string;
}

function textScalar({ name, description, example, numeric, isNative, parse, print }: TextScalar): GraphQLScalarType {
  const read = (input: unknown): unknown => {
    const exact = numeric && typeof input === 'number' && Math.abs(input) <= Number.MAX_SAFE_INTEGER;
    const value = typeof input === 'string' || exact ? parse(String(input)) : undefined;
    if (value !== undefined) return value;
    throw new GraphQLError(`${name} must be a string such as "${example}".`, {
      extensions: { code: 'BAD_USER_INPUT' },
    });
  };
  return new GraphQLScalarType({
    name,
    description: `${description}, such as "${example}".`,
    serialize: (value) => print(value as never),
    parseValue: (value) => read(isNative(value) ? print(value as never) : value),
    parseLiteral: (node) =>
      read(
        node.kind === Kind.STRING || (numeric && (node.kind === Kind.INT || node.kind === Kind.FLOAT))
          ? node.value
          : undefined,
      ),
  });
}

/** `new Date` takes 30 February, and moves it to March. */
function isDay(text: string): boolean {
  const time = /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) : NaN;
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(text);
}

function isTime(value: unknown): boolean {
  return value instanceof Date && !Number.isNaN(value.getTime());
}

function iso(value: Date | string): string {
  const odd = oddTime(value);
  if (!odd) return isoText(value instanceof Date ? value : new Date(value));
  throw new ApiError(
    'INTERNAL_SERVER_ERROR',
    unfitValueMessage(odd.column, `${odd.text}, which is not an ISO 8601 time`),
  );
}

const TIME = /^T([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d{1,9})?)?(Z|[+-]([01]\d|2[0-3]):[0-5]\d)$/i;

/** Stands for JSON's own null in a column that cannot be NULL. */
export const JSON_NULL: object = { toJSON: () => null };

/** A copy as JSON would carry it. Literals have no prototype, which Prisma does not expect. */
function plainJson(value: unknown): unknown {
  return value === undefined ? undefined : (JSON.parse(JSON.stringify(value)) as unknown);
}

const printedBytes = new WeakMap<Uint8Array, string>();

/** Aliases and shared rows show one value many times, which must not take its size in memory each time. */
function base64Of(bytes: Uint8Array): string {
  if (bytes.length < 1000) return Buffer.from(bytes).toString('base64');
  if (!printedBytes.has(bytes)) printedBytes.set(bytes, Buffer.from(bytes).toString('base64'));
  return printedBytes.get(bytes)!;
}

export const SCALARS: Readonly<Record<string, GraphQLScalarType>> = {
  BigInt: textScalar({
    name: 'BigInt',
    description: 'An integer of up to 64 bits, as a string',
    example: '9007199254740993',
    numeric: true,
    isNative: (value) => typeof value === 'bigint',
    parse: (text) => (/^-?\d{1,40}$/.test(text) ? BigInt(text) : undefined),
    print: String,
  }),
  Decimal: textScalar({
    name: 'Decimal',
    description: 'An exact decimal number, as a string',
    example: '12.50',
    numeric: true,
    // A client's object could pose as one, if it were known by its properties.
    isNative: (value) => Object.prototype.toString.call(value) === '[object Decimal]',
    parse: (text) =>
      /^[+-]?(\d{1,1000}(\.\d{0,1000})?|\.\d{1,1000})(e[+-]?\d{1,3})?$/i.test(text) ? new Decimal(text) : undefined,
    print: (value: Decimal | string | number) => (typeof value === 'object' ? value : new Decimal(value)).toFixed(),
  }),
  DateTime: textScalar({
    name: 'DateTime',
    description: 'An instant in ISO 8601, with its offset',
    example: '1996-07-04T12:30:00.000Z',
    isNative: isTime,
    parse: (text) =>
      isDay(text.slice(0, 10)) && TIME.test(text.slice(10)) ? exactTime(text.toUpperCase()) : undefined,
    print: iso,
  }),
  Date: textScalar({
    name: 'Date',
    description: 'A calendar day',
    example: '1996-07-04',
    isNative: isTime,
    parse: (text) => (isDay(text) ? new Date(text) : undefined),
    print: (value: Date | string) => iso(value).slice(0, -14),
  }),
  Bytes: textScalar({
    name: 'Bytes',
    description: 'Bytes in base64',
    example: 'aGVsbG8=',
    isNative: (value) => value instanceof Uint8Array,
    parse(text) {
      const bytes = Buffer.from(text, 'base64');
      const unpadded = (base64: string): string => base64.replace(/={1,2}$/, '');
      return unpadded(bytes.toString('base64')) === unpadded(text) ? new Uint8Array(bytes) : undefined;
    },
    print: base64Of,
  }),
  Json: new GraphQLScalarType({
    name: 'Json',
    description: 'Any JSON value.',
    parseValue: plainJson,
    parseLiteral: (node, variables) => plainJson(valueFromASTUntyped(node, variables)),
  }),
};
