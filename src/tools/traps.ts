import { annotation } from '../model/annotations.js';
import { areUnique } from '../model/keys.js';
import { unfilledHistoryColumns } from '../model/mappings/history.js';
import { columnsOf, requiredParents } from '../model/mappings/joins.js';
import { singular, wordsOf } from '../model/naming/words.js';
import type { Model, Relation, Table } from '../model/types.js';
import { ignoredCollections, valuesWithOwnLife } from './hibernate.js';
import { listed, missingHistoryIndexes, missingIndexes } from './index-advice.js';

/** What in a valid schema is likely to surprise its author, each with the line that mends it. */
export function findTraps(model: Model): string[] {
  const warnings = model.notes.filter(({ topic }) => topic === 'warning').map(({ text }) => text);
  const models = model.tables.filter(({ kind, hidden }) => kind === 'model' && !hidden);
  return [
    ...warnings,
    ...unfilledHistoryColumns(model),
    ...ignoredCollections(model),
    ...valuesWithOwnLife(model),
    ...missingHistoryIndexes(model),
    ...models.flatMap((table) => [
      ...almostJoin(table),
      ...missingIndexes(table),
      ...keyless(table),
      ...uncreatable(table),
    ]),
  ];
}

/**
 * Finds a model that is nothing but two parents. Any column of its own, even a time, may be the reason why a pair
 * can repeat, so it then has to be named after both.
 */
function almostJoin(table: Table): string[] {
  const parents = requiredParents(table);
  if (table.join || !table.entity || annotation(table, 'join') || parents.length !== 2 || table.relations.length > 2) {
    return [];
  }
  const ends = columnsOf(parents);
  const own = table.columns.filter((column) => !ends.includes(column) && !table.identity.includes(column));
  const words = wordsOf(table.name).map(singular);
  const endWords = parents.flatMap(({ target }) => wordsOf(target.name).map(singular));
  const isNamedAfterEnds = words.length > 1 && words.every((word) => [...endWords, 'to', 'on', 'link'].includes(word));
  const onlyTimes = own.every(({ updatedAt, defaultFrom }) => updatedAt || defaultFrom === 'now');
  if (own.length > 0 && !(onlyTimes && isNamedAfterEnds)) return [];
  const [a, b] = parents as [Relation, Relation];
  const constraint = areUnique(ends) ? '' : ` If no pair may repeat, add @@unique(${listed(ends)}) instead.`;
  return [
    `${table.name} only links ${a.target.name} and ${b.target.name}. To serve it as an edge, add /// @gql.join(${a.name}, ${b.name}).${constraint}`,
  ];
}

function uncreatable({ name, writable, unfilled, columns }: Table): string[] {
  if (!writable || !unfilled) return [];
  const isServed = columns.some((column) => column.name === unfilled);
  return [
    isServed
      ? `${name} has no create, because ${unfilled} is required and clients cannot give it. Give it a default, or fill it in values.${name}.create.`
      : `${name} has no create, because ${unfilled} is required and Prisma cannot write it. Make it optional, or give it @default(dbgenerated()) if the database fills it.`,
  ];
}

/** Joins that have an id of their own, by which the application may want to find a link. */
export function joinsWithIds({ tables }: Model): string[] {
  return tables
    .filter(
      ({ join, entity, hidden, identity }) =>
        join && !entity && !hidden && identity.some((column) => join.columns.includes(column)),
    )
    .map(({ name }) => name);
}

function keyless(table: Table): string[] {
  if (!table.entity || table.nodeKey.length > 0) return [];
  return [
    `${table.name} has no readable key, so it has no nodeId and is paged by offset. Add another unique column, or /// @gql.expose on its key.`,
  ];
}
