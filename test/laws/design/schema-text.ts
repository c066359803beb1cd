import { diceFor } from '../dice.js';
import {
  type Column,
  type Design,
  ENUMS,
  farEnd,
  type ForeignKey,
  has,
  isBag,
  isGenerated,
  keysFrom,
  keysTo,
  type Note,
  type Provider,
  type Table,
  tableOf,
} from './design.js';

const noteLines = (notes: Note[]) =>
  notes.map(([name, ...args]) => `/// @gql.${name}${args.length > 0 ? `(${args.join(', ')})` : ''}`);

function columnLines({ config }: Design, column: Column, provider: Provider) {
  const { name, type, native, optional, madeBy } = column;
  const literal = type in ENUMS ? column.default : JSON.stringify(column.default);
  const attributes = [
    madeBy === 'updatedAt' ? '@updatedAt' : madeBy && madeBy !== 'sequence' && `@default(${madeBy}())`,
    column.default !== undefined && `@default(${literal})`,
    // MySQL's text is without case anyway.
    native && provider !== 'sqlite' && !(provider === 'mysql' && native === 'Citext') && `@db.${native}`,
  ];
  const isImplied = ([note]: Note) => note === 'readOnly' && config.protectGenerated && isGenerated(column);
  return [
    ...noteLines(column.notes.filter((note) => !isImplied(note))),
    [name, type + (optional ? '?' : ''), ...attributes.filter(Boolean)].join(' '),
  ];
}

function holderLines({ child, parent, name, notes, optional, columns, references, onDelete, onUpdate }: ForeignKey) {
  const keys = `fields: [${columns.join(', ')}], references: [${references.join(', ')}]`;
  const relation = `@relation("${child}_${name}", ${keys}, onDelete: ${onDelete}, onUpdate: ${onUpdate})`;
  return [...noteLines(notes), `${name} ${parent}${optional ? '?' : ''} ${relation}`];
}

function backLines(design: Design, key: ForeignKey) {
  const { child, name, back, backNotes, single } = key;
  const field = child.startsWith('_')
    ? `${farEnd(design, key)!.parent}[] @relation("${child.slice(1)}")`
    : `${child}${single ? '?' : '[]'} @relation("${child}_${name}")`;
  return [...noteLines(backNotes), `${back} ${field}${isBag(tableOf(design, child)) ? ' @ignore' : ''}`];
}

/** An index that starts with each column, and for some columns one that gives their order under a parent or an org. */
function indexLines(design: Design, table: Table, provider: Provider) {
  if (design.indexSeed === undefined) return [];
  const dice = diceFor(design.indexSeed, table.name);
  const names = table.columns.filter(({ type }) => type !== 'Json').map(({ name }) => name);
  const starts = [
    ...keysFrom(design, table).map(({ columns }) => columns),
    ...(names.includes('org') ? [['org']] : []),
  ];
  const indexes = [
    ...names.map((name) => [
      name,
      ...(dice.chance(30) ? [dice.pick(names)] : []),
      ...(dice.chance(70) ? table.id : []),
    ]),
    ...starts.flatMap((start) => dice.some(names, 3, 5).map((name) => [...start, name, ...table.id])),
  ];
  const lines = indexes.map((columns, i) => {
    const parts = [...new Set(columns)].map((name) => (dice.chance(15) ? `${name}(sort: Desc)` : name));
    return `@@index([${parts.join(', ')}], map: "${table.name}_${i}")`;
  });
  return provider === 'mysql' && has(table, 'fullText') ? [...lines, '@@fulltext([title])'] : lines;
}

function modelText(design: Design, table: Table, provider: Provider) {
  const guarded = ({ tag }: ForeignKey) => !tag;
  const alternatives = keysFrom(design, table).flatMap(({ tag, parent }) => (tag ? `${tag.value}: ${parent}` : []));
  const any: Note[] = alternatives.length > 0 ? [['any', 'item', 'itemType', 'itemId', ...alternatives]] : [];
  const members = [
    ...table.columns.flatMap((column) => columnLines(design, column, provider)),
    ...keysFrom(design, table).filter(guarded).flatMap(holderLines),
    ...keysTo(design, table)
      .filter(guarded)
      .flatMap((key) => backLines(design, key)),
    isBag(table) ? '@@ignore' : `@@id([${table.id.join(', ')}])`,
    ...table.uniques.map((key) => `@@unique([${key.join(', ')}])`),
    ...indexLines(design, table, provider),
  ];
  const text = [
    ...noteLines([...table.notes, ...any]),
    `model ${table.name} {`,
    ...members.map((line) => `  ${line}`),
    '}',
  ].join('\n');
  // Prisma takes an implicit many-to-many, and SQLite an autoincrement, only with the id marked on its field.
  return table.id.join() === 'id' ? text.replace('\n  @@id([id])', '').replace(/^ {2}id \w+/m, '$& @id') : text;
}

/** The design's models and enums, without a datasource. */
export function schemaText(design: Design, provider: Provider) {
  const models = design.tables
    .filter(({ role }) => role !== 'implicit')
    .map((table) => modelText(design, table, provider))
    .join('\n');
  const enums = Object.entries(ENUMS)
    .filter(([name]) => new RegExp(`\\b${name}\\b`).test(models))
    .map(([name, values]) => `enum ${name} {\n${values.map((value) => `  ${value}\n`).join('')}}`);
  return [...enums, models].join('\n');
}

export const datasourceOf = ({ enforced }: Design) => (enforced ? '' : 'relationMode = "prisma"');

/** A role that every PostgreSQL cluster has, so that the tests leave none behind. */
export const ROLE = 'pg_monitor';

/** The SQL for what a Prisma schema cannot say: sequences and policies. */
export function setupSql({ tables, config: { policies } }: Design): string[] {
  const sequences = tables
    .filter(({ columns }) => columns.some(({ madeBy }) => madeBy === 'sequence'))
    .map(({ name }) => `CREATE SEQUENCE IF NOT EXISTS ${name.toLowerCase()}_numbers`);
  if (!policies) return sequences;
  const own = `org = current_setting('app.org')::int`;
  return [
    ...sequences,
    ...['TABLES', 'SEQUENCES'].map((kind) => `GRANT ALL ON ALL ${kind} IN SCHEMA public TO ${ROLE}`),
    ...Object.entries(policies).flatMap(([table, policy]) => [
      `ALTER TABLE "${table}" ENABLE ROW LEVEL SECURITY`,
      `CREATE POLICY own ON "${table}" USING (${policy === 'all' ? 'true' : own})`,
      ...(policy === 'ownOrOpen' ? [`CREATE POLICY shared ON "${table}" FOR SELECT USING (open)`] : []),
    ]),
  ];
}
