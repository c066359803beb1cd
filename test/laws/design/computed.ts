import type { Dice } from '../dice.js';
import { columnOf, type Design, has, type Table } from './design.js';

/** A computed field with this suffix only repeats the column of its name. */
export const AGAIN = 'Again';
/** Requests leave those to the route that swaps one for its column. */
export const isDrawn = ({ name }: { name: string }) => !name.endsWith(AGAIN);

/** Each is given to the tables that have its column. `sql` is source text, and means the same on every database. */
const FORMULAS = [
  { name: `score${AGAIN}`, column: 'score', type: 'Int', sql: '${row.score}' },
  { name: `title${AGAIN}`, column: 'title', type: 'String', sql: '${row.title}' },
  { name: 'garbled', column: 'title', type: 'String', sql: "replace(${row.title}, 'a', 'o')" },
  { name: 'gap', column: 'score', type: 'Int', args: "{ to: 'Int' }", sql: 'abs(${row.score} - ${args.to})' },
  { name: 'isOurs', column: 'org', type: 'Boolean', sql: '${row.org} = ${caller.org}' },
];

export const formulasOf = ({ config }: Design, table: Table) =>
  FORMULAS.filter(({ column }) => config.computed?.includes(table.name) && columnOf(table, column));

export const formulaText = ({ type, args, sql }: (typeof FORMULAS)[number]) =>
  `{ type: '${type}', ${args ? `args: ${args}, ` : ''}sql: (row, args, caller) => sql\`${sql}\` }`;

/** What people search for, each with the titles that it finds. */
export const SEARCHES: Record<string, object> = {
  ash: { equals: 'ash' },
  ' ELM!': { equals: 'elm' },
  'oak or "elm"': { in: ['elm', 'oak'] },
  'ash -elm': { equals: 'ash' },
  'ash oak': { in: [] },
  '': {},
};

/** Adds computed fields and searches. */
export function drawComputed(dice: Dice, { config, tables }: Design) {
  const models = tables.filter(({ role }) => role === 'entity' || role === 'join');
  if (dice.chance(50)) config.computed = dice.some(models, 2, 5).map(({ name }) => name);
  for (const table of models.filter(({ role }) => role === 'entity')) {
    const isShown = columnOf(table, 'title') && config.access?.[table.name]?.fields?.title?.read === undefined;
    if (isShown && !has(table, 'fullText') && dice.chance(40)) table.notes.push(['fullText', 'title']);
  }
}
