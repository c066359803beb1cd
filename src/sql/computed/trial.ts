import { withArguments } from '../../model/mappings/computed.js';
import type { Column, Formula, ScalarKind } from '../../model/types.js';
import { Builder, type Compiler } from '../builder.js';
import type { Dialect } from '../dialects/dialect.js';
import { type Compiled, compileFormula, UNKNOWN_VALUE } from './formulas.js';

// A formula is a function of a request's arguments and context. To learn its SQL before any request, it is tried on stand-ins.

const SAMPLES: Partial<Record<ScalarKind, unknown>> = {
  Boolean: true,
  Int: 1,
  BigInt: 1n,
  Float: 1.5,
  Decimal: 1.5,
  DateTime: new Date(0),
  Json: {},
  Bytes: new Uint8Array(),
};

/** Has every property, and gives itself for any call. */
const ANYTHING: object = new Proxy(() => undefined, {
  has: (_, key) => key === UNKNOWN_VALUE,
  get: (_, key) => (key === Symbol.toPrimitive ? () => '' : typeof key === 'symbol' ? undefined : ANYTHING),
  apply: () => ANYTHING,
});

export interface Trial extends Compiled {
  /** It holds the parameters of `text`. */
  sql: Builder;
  alias: string;
  /** The field, with the stand-ins for its arguments. */
  column: Column;
}

/** The formula's SQL for a caller with nothing and for one with everything, or for each the error that it threw. */
export function tryFormula(dialect: Dialect, field: Column, formula: Formula): (Trial | Error)[] {
  const samples = formula.parameters.map(({ name, kind, mapping }) => {
    const sample = mapping?.kind === 'enum' ? mapping.enum.values[0]?.dbName : (SAMPLES[kind] ?? '1');
    return [name, sample] as const;
  });
  const column = withArguments(field, Object.fromEntries(samples));
  return [{}, ANYTHING].map((context) => {
    const compiler: Compiler = { dialect, guard: () => undefined, access: { context, showing: () => undefined } };
    const sql = new Builder(compiler);
    const alias = sql.alias();
    try {
      return { ...compileFormula(sql, alias, column, column.computed as Formula), sql, alias, column };
    } catch (error) {
      return error instanceof Error ? error : new Error(String(error));
    }
  });
}
