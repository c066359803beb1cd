import type { Column } from '../../model/types.js';
import type { Statement } from '../builder.js';
import { limitClause } from '../clauses.js';
import { sqlite } from '../dialects/sqlite.js';

/** On SQLite: gives a row if a time column holds another form than the one that we write, or does so in its `newest` rows. */
export function oddTimesStatement(column: Column, newest?: number): Statement {
  const among = newest ? ` ORDER BY rowid DESC${limitClause({ limit: newest })}` : '';
  const times = `SELECT t.${sqlite.quote(column.dbName)} AS v FROM ${sqlite.table(column.table)} AS t${among}`;
  const rewritten = sqlite.stored!(column, sqlite.comparable(column, 'v'));
  return { text: `SELECT 1 AS c0 FROM (${times}) WHERE v IS NOT ${rewritten} LIMIT 1`, values: [] };
}
