import { formulaOf, takesArguments } from '../model/mappings/computed.js';
import type { Model, Table } from '../model/types.js';
import { textVector } from '../sql/computed/search.js';
import { type Trial, tryFormula } from '../sql/computed/trial.js';
import { dialectFor } from '../sql/dialects/choose.js';
import type { Dialect } from '../sql/dialects/dialect.js';

// The indexes that serve a search or a computed field. A Prisma schema can declare few of them, so most come as SQL.

/** On MySQL, where a search cannot use an index that the schema does not have. */
export function missingSearchIndexes({ tables, provider }: Model): string[] {
  return tables.flatMap(({ name, fullText }) => {
    if (provider !== 'mysql' || !fullText || fullText.hasIndex) return [];
    return `A search of ${name} reads the whole table. Add @@fulltext([${fullText.columns.map((column) => column.name).join(', ')}]).`;
  });
}

function createIndex(dialect: Dialect, table: Table, purpose: string, definition: string): string {
  return `CREATE INDEX ${dialect.quote(`${table.dbName}_${purpose}_idx`)} ON ${dialect.table(table)} ${definition};`;
}

export function searchIndexes(model: Model): string[] {
  const dialect = dialectFor(model);
  const searched = model.tables.filter(({ fullText }) => fullText && dialect.hasTextSearch);
  return searched.map((table) =>
    createIndex(dialect, table, 'search', `USING gin (${textVector({ dialect }, table)})`),
  );
}

/** For the fields that depend on their row alone. The key follows, since it breaks the ties of an order. */
export function computedIndexes(model: Model): string[] {
  const dialect = dialectFor(model);
  const fields = dialect.indexesExpressions ? model.tables.flatMap(({ computed }) => computed) : [];
  return fields
    .filter((field) => field.table.kind === 'model' && !field.masked && !takesArguments(field))
    .flatMap((field) => {
      const { table, name } = field;
      const [trial, other] = tryFormula(dialect, field, formulaOf(field)!);
      // SQL that differs between two callers depends on the context.
      if (other instanceof Error || (trial as Trial).text !== other?.text) return [];
      if (!trial || trial instanceof Error || !trial.couldHaveIndex || IS_UNSTEADY.test(trial.text)) return [];
      const expression = trial.text.replaceAll(`${trial.alias}.`, '');
      const parts = [expression, ...table.identity.map(({ dbName }) => dialect.quote(dbName))];
      return createIndex(dialect, table, name, `(${parts.join(', ')})`);
    });
}

/** No index can be on an expression that reads the clock, or that a session's settings can change. */
const IS_UNSTEADY =
  /\b(now|current_(date|time|timestamp)|localtime(stamp)?|random|age|to_(char|date|timestamp)|concat(_ws)?|format)\b|\b(julianday|unixepoch|date|datetime|time)\(\s*\)/i;
