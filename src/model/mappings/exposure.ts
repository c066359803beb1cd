import { annotation, type AnnotationName, soleColumnWith } from '../annotations.js';
import { wordsOf } from '../naming/words.js';
import { annotationError } from '../parse/annotation-syntax.js';
import type { Column, Note, ScalarKind, Table } from '../types.js';
import { withArticle } from '../wording.js';

const NUMBERS: ScalarKind[] = ['Int', 'BigInt', 'Float', 'Decimal'];
const APPLIES_TO: [AnnotationName, ScalarKind[]][] = [
  ['length', ['String', 'Bytes']],
  ['pattern', ['String']],
  ['range', NUMBERS],
  ['version', ['Int', 'BigInt']],
  ['flags', ['Int', 'BigInt']],
  ['boolean', ['String', 'Int']],
  ['enum', ['String', 'Int', 'BigInt']],
  ['sequence', ['Int', 'BigInt', 'Decimal']],
  ['softDelete', ['Boolean', 'DateTime']],
  ['discriminator', ['Enum']],
];
const SECRET_WORD = /(password|passwd|passphrase|secret|token)(s|hash)?$/;

export function isNumeric(column: Column): boolean {
  return !column.list && !column.mapping && NUMBERS.includes(column.kind);
}

/** Whether whoever can see the row can see the column. */
export function isAlwaysShown({ readable, hasReadRule }: Column): boolean {
  return readable && !hasReadRule;
}

/** Whether a counter or the clock gives the column its value. */
export function isGenerated(column: Column): boolean {
  const { defaultFrom, updatedAt } = column;
  return defaultFrom === 'autoincrement' || defaultFrom === 'now' || updatedAt || !!annotation(column, 'sequence');
}

/** Decides what clients may do with each column, and which keys they may use. */
export function decideExposure(tables: readonly Table[], notes: Note[]): void {
  const columns = tables.flatMap((table) => table.columns);
  for (const column of columns) {
    checkAnnotations(column);
    const secret = isSecret(column, new Set());
    const hidden = annotation(column, 'hidden') !== undefined;
    column.readable = !hidden && !secret;
    column.writable = !hidden && !column.isReadOnly && !annotation(column, 'version');
    if (
      secret &&
      !hidden &&
      !annotation(column, 'writeOnly') &&
      column.table.kind === 'model' &&
      !column.table.hidden
    ) {
      notes.push({ topic: 'secret', text: `${column.table.name}.${column.name}` });
    }
  }
  for (const table of tables) {
    const restricted = table.columns.some((column) => annotation(column, 'searchable'));
    for (const column of table.columns) {
      column.searchable = column.readable && (!restricted || annotation(column, 'searchable') !== undefined);
    }
    table.keys = table.uniques.map((key) => key.columns).filter((key) => key.every(isAlwaysShown));
    table.nodeKey = table.keys.find((key) => key.every((column) => !column.nullable)) ?? [];
    table.version = soleColumnWith(table, 'version');
  }
}

/** Whether a column is write-only. A foreign key is so if the column that it refers to is, whatever its own name. */
function isSecret(column: Column, seen: Set<Column>): boolean {
  if (annotation(column, 'writeOnly')) return true;
  if (annotation(column, 'expose') || seen.has(column)) return false;
  seen.add(column);
  const copied = column.table.relations
    .filter((relation) => relation.holdsKey && !relation.tag && relation.from.includes(column))
    .map((relation) => relation.to[relation.from.indexOf(column)]!);
  if (copied.length > 0) return copied.some((source) => isSecret(source, seen));
  if (column.kind !== 'String' && column.kind !== 'Bytes') return false;
  const saysSecret = (name: string): boolean => wordsOf(name).some((word) => SECRET_WORD.test(word));
  return (
    saysSecret(column.name) ||
    saysSecret(column.dbName) ||
    (/^(hash|hashed|salt)$/i.test(column.name) && saysSecret(column.table.name))
  );
}

function checkAnnotations(column: Column): void {
  for (const [name, kinds] of APPLIES_TO) {
    const found = annotation(column, name);
    if (!found || (name === 'discriminator' && annotation(column, 'enum'))) continue;
    if (!kinds.includes(column.kind)) {
      throw annotationError(
        found,
        `does not apply to ${withArticle(column.kind)} column. Use it on ${kinds.join(' or ')}.`,
      );
    }
    if (name !== 'length' && name !== 'range') continue;
    const bad = found.named.find(([, bound]) => !/^[+-]?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(bound));
    if (bad) throw annotationError(found, `needs a number for ${bad[0]}, not ${bad[1]}.`);
    const { min, max } = Object.fromEntries(found.named);
    if (Number(min) > Number(max)) throw annotationError(found, 'has a min above its max.');
  }
  const pattern = annotation(column, 'pattern');
  try {
    if (pattern) new RegExp(pattern.args[0]!, 'u');
  } catch (error) {
    throw annotationError(pattern!, `cannot be compiled. ${(error as Error).message}.`);
  }
  const expose = annotation(column, 'expose');
  if (expose && annotation(column, 'writeOnly')) throw annotationError(expose, 'contradicts @gql.writeOnly. Keep one.');
}

/** Whether an insert fails without a value for this column. */
export function needsValue(column: Column): boolean {
  return (
    !column.nullable && !column.list && !column.defaultFrom && !column.updatedAt && column !== column.table.softDelete
  );
}
