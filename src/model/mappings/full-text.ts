import type { Datamodel } from '@prisma/dmmf';
import { annotation, resolveArgument } from '../annotations.js';
import { type Annotation, annotationError } from '../parse/annotation-syntax.js';
import type { Column, FullText, Provider, SearchText, Table } from '../types.js';
import { computedColumn } from './computed.js';
import { isAlwaysShown } from './exposure.js';

/** How well a table's rows match one search. */
export function rankFor({ rank }: FullText, search: SearchText): Column {
  return { ...rank, computed: { kind: 'rank', search } };
}

/** The columns that some SQL names, outside its text in quotes. */
export function columnsNamedIn({ columns }: Table, sql: string): Column[] {
  const names = [...sql.replace(/'[^']*'|::\w+/g, ' ').matchAll(/"([^"]+)"|([\p{L}_][\p{L}\d_]*)(?![\p{L}\d_(])/gu)];
  return columns.filter(({ dbName }) => names.some(([, quoted, bare]) => dbName === (quoted ?? bare?.toLowerCase())));
}

/** Why a search may not cover these columns, if it may not. Matches and their order would show what they hold. */
export function secrecyProblem(columns: readonly Column[]): string | undefined {
  const hidden = columns.find((column) => !isAlwaysShown(column));
  return hidden && `cannot search ${hidden.name}, because not every reader may read it, and a search would reveal it.`;
}

function textColumn(found: Annotation, table: Table, name: string): Column {
  const column = resolveArgument(found, name, table.columns, `a column of ${table.name}`);
  if (column.kind !== 'String' || column.list || column.mapping) {
    throw annotationError(found, `names ${name}, which is not plain text. Name String columns, or one tsvector alone.`);
  }
  return column;
}

export function attachFullText(table: Table, provider: Provider, { indexes }: Datamodel): void {
  const found = annotation(table, 'fullText');
  if (!found) return;
  if (table.join && !table.entity) {
    throw annotationError(found, 'does not apply to a join, since a connection searches the rows at its far end.');
  }
  const [name, second] = found.args;
  const vector = second ? undefined : table.unserved.find((column) => column.isTextVector && column.name === name);
  const columns = vector ? [] : [...new Set(found.args)].map((own) => textColumn(found, table, own));
  const problem = secrecyProblem(vector ? columnsNamedIn(table, vector.defaultSql ?? '') : columns);
  if (problem) throw annotationError(found, problem);

  const ofVector = /to_tsvector\(\s*'([\w.]+)'/.exec(vector?.defaultSql ?? '')?.[1];
  const language = Object.fromEntries(found.named).language ?? (vector ? ofVector : 'simple');
  if (language !== undefined && !/^\w+(\.\w+)?$/.test(language)) {
    throw annotationError(found, 'needs the name of a text search configuration as its language, such as "english".');
  }
  const names = (fields: readonly { name: string }[]): string =>
    fields
      .map((field) => field.name)
      .sort()
      .join();
  const hasIndex =
    provider === 'mysql' &&
    indexes.some(
      ({ model, type, fields }) => model === table.name && type === 'fulltext' && names(fields) === names(columns),
    );
  const rank = { ...computedColumn(table, '$rank', 'Float'), nullable: false };
  table.fullText = { columns, vector, language, hasIndex, rank };
}
