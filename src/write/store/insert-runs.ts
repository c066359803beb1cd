import { sameColumns } from '../../model/keys.js';
import type { Column, Row } from '../../model/types.js';
import { columnsIn } from '../../sql/statements/change.js';
import type { Draft, Insert } from '../rows/change.js';
import { creationDefaults, needsPrisma } from '../rows/defaults.js';
import type { Writer } from '../rows/writer.js';
import { beyondPrisma, prismaData } from './prisma-data.js';
import { knownKey } from './stored-keys.js';

// How the rows of an insert are divided among statements, and who sends them.

/** Rows that follow each other and give the same columns, so that one statement can insert them. */
export interface Run {
  columns: Column[];
  drafts: Draft[];
  /** The drafts' values, with the defaults that Prisma Client would add. */
  rows: Row[];
}

/** What an insert tells of each row of a run: the row as it was stored, or undefined. Without that, their number. */
export type Inserted = (Row | undefined)[] | number;

/** Our own SQL, or one of Prisma Client's methods. */
export type Route = 'sql' | 'create' | 'createMany';

/** Prisma Client makes `cuid()` and its like, any single row of a model, and any rows for the user's own client. */
export function routeOf({ dialect, isUsersClient }: Writer, change: Insert): Route {
  const { table, rows, link, reason, needsHandles } = change;
  const values = rows.map((draft) => draft.values);
  const isModelRow = reason === 'client' && !link;
  const isInexact = values.some((row) => beyondPrisma(table, row, 'create').length > 0);
  // Prisma Client would cut a time that the database makes for the key, and without RETURNING it cannot find such a row.
  const losesKey = table.identity.some(
    ({ name, kind, defaultFrom }) =>
      defaultFrom === 'dbgenerated' &&
      (kind === 'DateTime' || !dialect.supportsReturning) &&
      values.some((row) => row[name] === undefined),
  );
  const suitsPrisma =
    isModelRow && (rows.length === 1 || isUsersClient) && !isInexact && !losesKey && !table.isBeyondPrismaCreate;
  if (!needsPrisma(table) && !suitsPrisma) return 'sql';
  if (losesKey && !dialect.supportsReturning) return 'createMany';
  const couldNotFindThem = needsHandles && !dialect.supportsReturning && !knownKey(table, values);
  return isInexact || couldNotFindThem || (isModelRow && rows.length === 1) ? 'create' : 'createMany';
}

/** Runs keep the order given, so that the database numbers the rows in it. */
export function runsOf({ table, rows: drafts }: Insert, route: Route): Run[] {
  // A column that no row gives is left out of the statement, since a trigger may count on that.
  const sometimesGiven = table.columns.filter(
    ({ name, nullable, defaultFrom, updatedAt }) =>
      nullable && !defaultFrom && !updatedAt && drafts.some(({ values }) => values[name] !== undefined),
  );
  const defaults = {
    ...Object.fromEntries(sometimesGiven.map(({ name }) => [name, null])),
    ...creationDefaults(table),
  };
  const runs: Run[] = [];
  for (const draft of drafts) {
    const row = { ...defaults, ...draft.values };
    const columns = columnsIn(table, route === 'sql' ? row : prismaData(table, row));
    let run = runs.at(-1);
    if (!run || !sameColumns(run.columns, columns)) runs.push((run = { columns, drafts: [], rows: [] }));
    run.drafts.push(draft);
    run.rows.push(row);
  }
  return runs;
}
