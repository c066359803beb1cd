import { assumed } from '../../model/invariant.js';
import type { FullText, SearchText, Table } from '../../model/types.js';
import type { Builder } from '../builder.js';
import { isOutsideCharset } from '../charsets.js';
import { compileComparison } from '../filters/column-filter.js';
import { and, type Condition, negate, or } from '../filters/condition.js';

// `@gql.fullText`. PostgreSQL matches and ranks by itself. Elsewhere a row must contain each word, which MySQL's index
// can find. MySQL's own relevance is not used: it depends on all rows, hidden ones too, and so shifts between pages.

type Term = SearchText[number][number];

function settingsOf({ fullText }: Table): FullText {
  return assumed(fullText, 'Only a model with @gql.fullText is searched.');
}

/** The expression that a PostgreSQL index must have. Without an alias it is as CREATE INDEX takes it. */
export function textVector({ dialect }: Pick<Builder, 'dialect'>, table: Table, alias?: string): string {
  const { columns, vector, language } = settingsOf(table);
  const named = ({ dbName }: { dbName: string }): string => (alias ? `${alias}.` : '') + dialect.quote(dbName);
  if (vector) return named(vector);
  return `to_tsvector('${language}', ${columns.map((column) => `coalesce(${named(column)}::text, '')`).join(" || ' ' || ")})`;
}

/** Each term goes in quotes, since PostgreSQL fails on a long run of operators. */
function textQuery(sql: Builder, table: Table, search: SearchText): string {
  const { language, rank } = settingsOf(table);
  const canOccur = ({ text }: Term): boolean => !isOutsideCharset(rank, text);
  const alternatives = search
    .filter((terms) => terms.every((term) => term.isExcluded || canOccur(term)))
    .map((terms) => terms.filter(canOccur).map(({ text, isExcluded }) => `${isExcluded ? '-' : ''}"${text}"`));
  const text = sql.bind(alternatives.map((terms) => terms.join(' ')).join(' or '));
  return `websearch_to_tsquery(${language ? `'${language}', ` : ''}${text}::text)`;
}

/** InnoDB's default list. Its index leaves these out, and words of fewer than 3 or more than 84 characters. */
const STOPWORDS = new Set(
  'about are com for from how that the this was what when where who will with und www'.split(' '),
);

function indexedWords({ text }: Term, { columns, hasIndex }: FullText): string[] {
  if (!hasIndex || columns.some((column) => isOutsideCharset(column, text))) return [];
  // Scripts without spaces have no words for the index to find.
  const words = text
    .split(/[^\p{L}\p{N}\p{M}_']+/u)
    .filter((word) => /^[\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}\d]{3,84}$/u.test(word));
  return words.filter((word) => !STOPWORDS.has(word.toLowerCase()));
}

function byWords(sql: Builder, alias: string, fullText: FullText, search: SearchText): Condition {
  const { columns } = fullText;
  const matches = (query: string): string =>
    `MATCH (${columns.map((column) => sql.column(alias, column)).join(', ')}) AGAINST (${sql.bind(query)} IN BOOLEAN MODE)`;
  const required = (terms: readonly Term[]): string =>
    terms.flatMap((term) => (term.isExcluded ? [] : indexedWords(term, fullText).map((word) => `+${word}`))).join(' ');
  const isOneWord = (term: Term): boolean => indexedWords(term, fullText)[0] === term.text;
  const contains = (term: Term): Condition => {
    if (isOneWord(term)) return matches(`+${term.text}`);
    const tests = columns.map((column) =>
      compileComparison(sql, alias, {
        kind: 'compare',
        column,
        operator: 'contains',
        value: term.text,
        insensitive: true,
      }),
    );
    const any = or(tests);
    return typeof any === 'string' ? `(${any}) IS TRUE` : any;
  };
  const holds = (term: Term): Condition => (term.isExcluded ? negate(contains(term)) : contains(term));
  // The index is used only for a MATCH that every row must pass.
  const viaIndex = search.every(required)
    ? matches(search.map((terms) => `(${required(terms)})`).join(' '))
    : undefined;
  const isAnswered = (term: Term): boolean => search.length === 1 && !term.isExcluded && isOneWord(term);
  return and([viaIndex, or(search.map((terms) => and(terms.filter((term) => !isAnswered(term)).map(holds)) ?? true))]);
}

export function compileMatch(sql: Builder, alias: string, table: Table, search: SearchText): Condition {
  return sql.dialect.hasTextSearch
    ? `${textVector(sql, table, alias)} @@ ${textQuery(sql, table, search)}`
    : byWords(sql, alias, settingsOf(table), search);
}

/** Without PostgreSQL's `ts_rank`, it is the number of times that the row has the words. */
export function compileRank(sql: Builder, alias: string, table: Table, search: SearchText): string {
  const { columns, rank } = settingsOf(table);
  if (sql.dialect.hasTextSearch) {
    return sql.dialect.computed(rank, `ts_rank(${textVector(sql, table, alias)}, ${textQuery(sql, table, search)})`);
  }
  const texts = [...new Set(search.flat().flatMap(({ text, isExcluded }) => (isExcluded ? [] : text)))];
  const counts = columns.flatMap((column) =>
    texts
      .filter((text) => !isOutsideCharset(column, text))
      .map((text) => {
        const [whole, word] = [`LOWER(COALESCE(${sql.column(alias, column)}, ''))`, `LOWER(${sql.bind(text)})`];
        // Each occurrence makes the text one longer.
        return `(LENGTH(REPLACE(${whole}, ${word}, LOWER(${sql.bind(`${text}.`)}))) - LENGTH(${whole}))`;
      }),
  );
  return sql.dialect.computed(rank, `(0.0 + ${counts.join(' + ') || '0'})`);
}
