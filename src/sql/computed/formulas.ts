import { asRead } from '../../model/mappings/masks.js';
import { suggest } from '../../model/suggest.js';
import type { Column, Formula, ScalarKind } from '../../model/types.js';
import type { Builder } from '../builder.js';
import { quotingProblem, SLOT } from './quoting.js';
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

/** An array is a list of parameters, as for IN, unless it is a Json argument. */
function isList(value: unknown, { args = {} }: Formula): value is unknown[] {
  return Array.isArray(value) && !Object.values(args).includes(value);
}

/** The SQL that the user wrote, with a slot for each column and value. */
function ownText(part: unknown): string {
  if (Array.isArray(part)) return part.map(ownText).join(', ') || SLOT;
  if (!isSql(part) || !('raw' in part.parts)) return SLOT;
  return part.parts.reduce((text, next, i) => text + ownText(part.values[i - 1]) + next);
}

/** Calls the user's function for the row under an alias. */
export function compileFormula(sql: Builder, alias: string, field: Column, formula: Formula): Compiled {
  const { table, fieldName } = field;
  const name = `computed.${table.name}.${fieldName}.sql`;
  const found = { reads: new Set<Column>(), hasValues: false };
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
    if (isList(part, formula)) return part.map(render).join(', ') || 'NULL';
    if (!isSql(part)) return parameter(sql, field, formula, part);
    return part.parts.reduce((text, next, i) => text + render(part.values[i - 1]) + next);
  };

  const template = formula.write(new Proxy({}, { get: columnNamed }), { ...formula.args }, sql.context);
  if (!isSql(template)) throw new FormulaError(`${name} must return an sql\`…\` template, and cannot be async.`);
  const own = ownText(template);
  const problem = quotingProblem(sql.dialect.provider, own);
  if (problem) throw new FormulaError(`${name} ${problem}.`);
  // SQLite would take a whole number in ORDER BY for the place of a column.
  const body = /^[\s(+-]*\d+[\s)]*$/.test(own) ? `${own} + 0` : render(template);
  const reads = [...found.reads];
  return {
    // A comment at its end must not swallow the rest of the statement.
    text: sql.dialect.computed(field, `(${body}${/--|#/.test(own) ? '\n' : ''})`),
    hasSubquery: hasSubquery(own),
    couldHaveIndex: !hasSubquery(own) && !found.hasValues && !reads.some(({ masked }) => masked),
  };
}
