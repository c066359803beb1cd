import { assumed } from '../../model/invariant.js';
import { sequenceNameOf } from '../../model/sequences.js';
import type { Column } from '../../model/types.js';
import { Builder, type Compiler, type Statement } from '../builder.js';

/** So many values from a column's `@gql.sequence`, each with the sequence's step. */
export function nextValuesStatement(compiler: Compiler, column: Column, count: number): Statement {
  const sql = new Builder(compiler);
  const { source } = sql.batch(
    [{ kind: 'Int' } as Column],
    Array.from({ length: count }, () => [0]),
  );
  const [value, step] = assumed(sql.dialect.sequences, 'The database has sequences.').next(column, sql.bind);
  return sql.finish(`SELECT ${value} AS c0, ${step} AS c1 FROM ${source}`);
}

const NEXT_VALUE = { kind: 'BigInt' } as Column;

function tableOf({ dialect }: Builder, column: Column): string {
  return dialect.table(sequenceNameOf(column));
}

/** For `@gql.sequence(table:)`. It locks the table's one row until the commit. */
export function advanceTableStatement(compiler: Compiler, column: Column, by: number): Statement {
  const sql = new Builder(compiler);
  return sql.finish(`UPDATE ${tableOf(sql, column)} SET next_val = next_val + ${sql.value(NEXT_VALUE, BigInt(by))}`);
}

export function readTableStatement(compiler: Compiler, column: Column): Statement {
  const sql = new Builder(compiler);
  return sql.finish(`SELECT ${sql.select(NEXT_VALUE, 'next_val')} AS c0 FROM ${tableOf(sql, column)}`);
}
