import { faultOf } from '../database/faults.js';
import { ApiError, messageOf, SetupError } from '../model/errors.js';
import { formulaOf } from '../model/mappings/computed.js';
import { columnsNamedIn, secrecyProblem } from '../model/mappings/full-text.js';
import type { Column, Table } from '../model/types.js';
import type { Runtime } from '../request/request.js';
import { Builder, type Statement } from '../sql/builder.js';
import { FormulaError } from '../sql/computed/formulas.js';
import { compileMatch } from '../sql/computed/search.js';
import { type Trial, tryFormula } from '../sql/computed/trial.js';

// What the start asks the database about computed fields and searches, so that a fault shows before any request does.

/** Runs a statement that reads no row. Stand-ins could fail a cast, so every value is NULL. */
async function requireAccepted({ database }: Runtime, { text, values }: Statement, subject: string): Promise<void> {
  try {
    await database.query({ text, values: values.map(() => null), needsOwnPlan: true });
  } catch (error) {
    // The login role need not have the rights of the callers' roles.
    if (error instanceof ApiError && ['UNAVAILABLE', 'FORBIDDEN'].includes(error.extensions.code)) return;
    const cause = error instanceof ApiError ? error.cause : error;
    throw new SetupError(`The database refuses ${subject}: ${faultOf(cause).originalMessage ?? messageOf(error)}`, {
      cause,
    });
  }
}

/** In a WHERE, a database refuses an aggregate or a function that gives several rows. */
function statementFor({ sql, alias, text, column }: Trial): Statement {
  const from = sql.table(column.table, alias);
  return sql.finish(`SELECT ${sql.select(column, text)} FROM ${from} WHERE 1 = 0 AND ${text} IS NULL`);
}

async function checkField(runtime: Runtime, field: Column): Promise<void> {
  const name = `computed.${field.table.name}.${field.name}`;
  const trials = tryFormula(runtime.dialect, field, formulaOf(field)!);
  for (const trial of trials) {
    if (!(trial instanceof Error)) await requireAccepted(runtime, statementFor(trial), `the SQL of ${name}`);
    // The user's own code may count on a context or an argument that no stand-in is like.
    else if (trial instanceof FormulaError) throw new SetupError(trial.message);
    else if (trial instanceof ReferenceError) throw new SetupError(`${name}.sql fails: ${trial.message}`);
  }
}

async function checkSearch(runtime: Runtime, table: Table): Promise<void> {
  const { dialect, database } = runtime;
  const subject = `@gql.fullText on ${table.name}`;
  const sql = new Builder({ dialect, guard: () => undefined });
  const test = compileMatch(sql, 't', table, [[{ text: 'word', isExcluded: false }]]);
  await requireAccepted(
    runtime,
    sql.finish(`SELECT 1 FROM ${sql.table(table, 't')} WHERE ${String(test)} LIMIT 0`),
    subject,
  );

  const vector = table.fullText?.vector;
  if (!vector || runtime.model.prismaProvider === 'cockroachdb') return;
  const rows = await database.query({
    text: 'SELECT pg_get_expr(adbin, adrelid) FROM pg_attrdef JOIN pg_attribute ON attrelid = adrelid AND attnum = adnum WHERE adrelid = to_regclass($1::text) AND attname = $2::text',
    values: [dialect.table(table), vector.dbName],
  });
  const problem = secrecyProblem(columnsNamedIn(table, rows.flat().join(' ')));
  if (problem) throw new SetupError(`${subject} ${problem} ${vector.name} is generated from it.`);

  const made = /to_tsvector\('([\w.]+)'/.exec(rows.flat().join(' '))?.[1];
  const [[usual] = []] = await database.query({ text: 'SELECT get_current_ts_config()::text', values: [] });
  const searched = (table.fullText?.language ?? String(usual)).replace(/^pg_catalog\./, '');
  if (made && made.replace(/^public\./, '') !== searched.replace(/^public\./, '').toLowerCase()) {
    throw new SetupError(
      `${subject} searches in ${searched}, and ${vector.name} is generated in ${made}. Add language: "${made}".`,
    );
  }
}

/** A table that the database lacks is passed over, since the start warns of that. */
export async function checkComputed(runtime: Runtime): Promise<void> {
  for (const [table, columns] of runtime.facts.catalog ?? []) {
    if (columns.length === 0) continue;
    for (const field of table.computed) await checkField(runtime, field);
    if (table.fullText) await checkSearch(runtime, table);
  }
}
