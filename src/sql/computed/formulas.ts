import { asRead } from '../../model/mappings/masks.js';
import { suggest } from '../../model/suggest.js';
import type { Column, Formula, ScalarKind } from '../../model/types.js';
import type { Builder } from '../builder.js';
import { isSql, trusted } from './template.js';

/** A computed field of one row, in SQL. */
export interface Compiled {
  text: string;
  hasSubquery: boolean;
  /** Whether it depends on its row's stored values alone, as the expression of an index must. */
  couldHaveIndex: boolean;
}

/** The user's function did something that is wrong whatever its arguments are. */
export class FormulaError extends Error {}

/** Stands for a value that is not known yet, when a formula is only tried. It is sent as NULL. */
export const UNKNOWN_VALUE: unique symbol = Symbol('unknown value');

/** A guess from the user's own text. It chooses the form of a statement and what a cache drops, and never a result. */
export function hasSubquery(text: string): boolean {
  return /\bselect\b/i.test(text);
}

function kindOf(value: unknown, { parameters, args }: Formula): ScalarKind {
  if (typeof value === 'number') {
    // A Float argument that happens to be whole must still divide as a float.
    const kinds = parameters.filter(({ name }) => args?.[name] === value).map(({ kind }) => kind);
    if (!Number.isSafeInteger(value) || (kinds.includes('Float') && !kinds.includes('Int'))) return 'Float';
    return Math.abs(value) < 2 ** 31 ? 'Int' : 'BigInt';
  }
  if (typeof value === 'boolean') return 'Boolean';
  if (typeof value === 'bigint') return 'BigInt';
  if (value instanceof Date) return 'DateTime';
  if (value instanceof Uint8Array) return 'Bytes';
  if (typeof value !== 'object' || value === null) return 'String';
  return Object.prototype.toString.call(value) === '[object Decimal]' ? 'Decimal' : 'Json';
}

function parameter(sql: Builder, field: Column, formula: Formula, given: unknown): string {
  const isUnknown = given === undefined || (given instanceof Object && UNKNOWN_VALUE in given);
  const value = isUnknown ? null : given;
  if (typeof value === 'function' || typeof value === 'symbol' || value instanceof Promise) {
    throw new FormulaError(
      `computed.${field.table.name}.${field.fieldName}.sql has a value that cannot be sent to a database.`,
    );
  }
  const kind = kindOf(value, formula);
  // PostgreSQL's functions mostly take the narrower integer.
  const column = { kind, stored: kind === 'Int' ? { type: 'int4' } : undefined } as Column;
  return sql.dialect.value(column, value, sql.bind);
}

/** Calls the user's function for the row under an alias. */
export function compileFormula(sql: Builder, alias: string, field: Column, formula: Formula): Compiled {
  const { table, fieldName } = field;
  const name = `computed.${table.name}.${fieldName}.sql`;
  const found = { reads: new Set<Column>(), own: '', hasValues: false };
  const columnNamed = (_: object, key: string | symbol): unknown => {
    if (typeof key === 'symbol') return undefined;
    const column = table.columns.find((own) => own.name === key);
    if (column) return found.reads.add(column) && trusted(sql.column(alias, asRead(column)));
    const unserved = table.unserved.find((own) => own.name === key);
    if (unserved) return trusted(`${alias}.${sql.dialect.quote(unserved.dbName)}`);
    const known = [...table.columns, ...table.unserved].map((own) => own.name);
    throw new FormulaError(`${name} reads ${key}, which is not a column of ${table.name}.${suggest(key, known)}`);
  };
  const render = (part: unknown): string => {
    found.hasValues ||= !isSql(part);
    if (!isSql(part)) return parameter(sql, field, formula, part);
    if ('raw' in part.parts) found.own += ` ${part.parts.join(' ')}`;
    return part.parts.reduce((text, next, i) => text + render(part.values[i - 1]) + next);
  };

  const template = formula.write(new Proxy({}, { get: columnNamed }), { ...formula.args }, sql.context);
  if (!isSql(template)) throw new FormulaError(`${name} must give an sql\`…\` template, at once.`);
  const body = render(template);
  const reads = [...found.reads];
  return {
    // A comment at its end must not swallow the rest of the statement.
    text: sql.dialect.computed(field, `(${body}${/--|#/.test(found.own) ? '\n' : ''})`),
    hasSubquery: hasSubquery(found.own),
    couldHaveIndex: !hasSubquery(found.own) && !found.hasValues && !reads.some(({ masked }) => masked),
  };
}
