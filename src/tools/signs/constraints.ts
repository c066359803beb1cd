import type { ModelSketch } from '../../model/parse/sketch.js';
import type { Provider } from '../../model/types.js';
import type { Source } from '../../read/rows.js';

/** What a CHECK constraint says of one column: its values, or that it counts from 0 to `highest`. */
export interface Allowed {
  column: string;
  values?: string[];
  highest?: number;
}

const QUOTED = /'((?:[^']|'')*)'/g;

/** Reads the forms in which the databases give back `IN (…)` and `BETWEEN 0 AND n`. Any other constraint gives nothing. */
function parseConstraint(definition: string): Allowed | undefined {
  // MySQL 8 escapes the quotes, and names a character set before each.
  const text = definition.replace(/(_\w+)?\\'/g, "'");
  const values = [...text.matchAll(QUOTED)].map(([, value = '']) => value.replaceAll("''", "'"));
  const bare = text
    .replace(QUOTED, '?')
    .replace(/^\s*check\b|::\w+( varying)?(\[\])?|[()[\]"`]/gi, ' ')
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/^\S+ is null or /i, '');
  const listed = /^(\S+) (?:in|= any array|=) \?(?: ?, ?\?)*$/i.exec(bare);
  if (listed?.[1]) return { column: listed[1], values };
  const counted = /^(\S+) (?:between 0 and|>= 0 and \1 <=) (\d+)$/i.exec(bare);
  return counted?.[1] ? { column: counted[1], highest: Number(counted[2]) } : undefined;
}

/** SQLite keeps only the text of the CREATE TABLE. */
function constraintsIn(statement: string): string[] {
  const masked = statement.replace(QUOTED, (whole) => '?'.repeat(whole.length));
  return [...masked.matchAll(/\bcheck\s*\(/gi)].map(({ index, 0: start }) => {
    let end = index + start.length;
    for (let depth = 1; depth > 0 && end < masked.length; end++) {
      depth += Number(masked[end] === '(') - Number(masked[end] === ')');
    }
    return statement.slice(index, end);
  });
}

const MYSQL_COLUMNS = 'CAST(table_name AS CHAR) AS c0, CAST(check_clause AS CHAR) AS c1';

async function definitions(
  { session, dialect }: Source,
  provider: Provider,
  models: readonly ModelSketch[],
): Promise<[ModelSketch | undefined, string][]> {
  const rows = (text: string, ...values: string[]): Promise<unknown[][]> => session.query({ text, values });
  const named = (name: unknown): ModelSketch | undefined => models.find(({ dbName }) => dbName === name);
  if (provider === 'sqlite') {
    const tables = await rows("SELECT name, sql FROM sqlite_master WHERE type = 'table'");
    return tables.flatMap(([name, text]) =>
      constraintsIn(String(text)).map((own): [ModelSketch | undefined, string] => [named(name), own]),
    );
  }
  if (provider === 'mysql') {
    // Only MariaDB has the table's name in this view.
    const from = `SELECT ${MYSQL_COLUMNS} FROM information_schema.check_constraints`;
    const here = 'WHERE constraint_schema = DATABASE()';
    const joined = `${from} JOIN information_schema.table_constraints USING (constraint_schema, constraint_name) ${here}`;
    const found = await rows(`${from} ${here}`).catch(() => rows(joined));
    return found.map(([name, text]) => [named(name), String(text)]);
  }
  const found = await rows(
    "SELECT n::int4, pg_get_constraintdef(c.oid) FROM json_array_elements_text($1::text::json) WITH ORDINALITY AS t(name, n) JOIN pg_constraint AS c ON conrelid = to_regclass(name) WHERE contype = 'c' AND convalidated ORDER BY conname",
    JSON.stringify(models.map((model) => dialect.table(model))),
  );
  return found.map(([n, text]) => [models[Number(n) - 1], String(text)]);
}

export async function readConstraints(
  source: Source,
  provider: Provider,
  models: readonly ModelSketch[],
): Promise<Map<ModelSketch, Allowed[]>> {
  const all = new Map(models.map((model): [ModelSketch, Allowed[]] => [model, []]));
  for (const [model, text] of await definitions(source, provider, models)) {
    const allowed = parseConstraint(text);
    if (model && allowed) all.get(model)?.push(allowed);
  }
  return all;
}
