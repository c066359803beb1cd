import { annotation } from '../annotations.js';
import type { AssociationNames } from '../naming/names.js';
import { annotationError } from '../parse/annotation-syntax.js';
import type { Column, Model, Relation, ScalarKind, Table } from '../types.js';
import { needsValue } from './exposure.js';
import { columnsOf } from './joins.js';

const COLUMNS: Record<string, [ScalarKind, nullable: boolean]> = {
  at: ['DateTime', false],
  actor: ['String', true],
  action: ['String', false],
  model: ['String', false],
  key: ['String', false],
  before: ['Json', true],
  after: ['Json', true],
};

/** The parent's property that holds its history key, which no column does. */
export const HISTORY_KEY = '$historyKey';

function modelToAdd(name: string): string {
  const lines = Object.entries(COLUMNS).map(
    ([column, [kind, nullable]]) => `  ${column.padEnd(6)} ${kind}${nullable ? '?' : ''}`,
  );
  return [
    `model ${name} {`,
    '  id     Int @id @default(autoincrement())',
    ...lines,
    '',
    '  @@index([model, key, id])',
    '}',
  ].join('\n');
}

/** Whether Edgewright gives this column of a history model its value, whatever `values` says. */
export function isKeptByHistory(column: Column): boolean {
  return Object.hasOwn(COLUMNS, column.name) || column.table.identity.includes(column);
}

/** Why no entry could be stored, for each required column of a history model that nothing fills. It depends on the config. */
export function unfilledHistoryColumns({ tables }: Model): string[] {
  return tables
    .filter(({ holdsHistory }) => holdsHistory)
    .flatMap(({ columns }) => columns)
    .filter((column) => needsValue(column) && !isKeptByHistory(column) && !column.filledByServer)
    .map(
      ({ table, name }) =>
        `@gql.audited cannot record in ${table.name}, because its column ${name} is required and nothing fills it. Fill it in values.${table.name}.create, or make it optional.`,
    );
}

/** The columns that name a row in its history. A link is known by its ends. */
export function historyKeyOf({ join, nodeKey }: Table): Column[] {
  const ends = join?.pairsAreUnique ? columnsOf(join.ends) : [];
  return ends.length > 0 && ends.every(({ readable }) => readable) ? ends : nodeKey;
}

/** Connects a model that has `@gql.audited` with its history model, which several may share. */
export function attachHistory(table: Table, models: readonly Table[]): void {
  const found = annotation(table, 'audited');
  if (!found) return;
  const name = found.args[0]!;
  const target = models.find((model) => model.name === name && model !== table && model.kind === 'model');
  const column = (wanted: string): Column | undefined => target?.columns.find((candidate) => candidate.name === wanted);
  const wrong = Object.entries(COLUMNS).find(
    ([wanted, [kind, nullable]]) => column(wanted)?.kind !== kind || (nullable && !column(wanted)!.nullable),
  )?.[0];
  if (!target || wrong || target.identity[0]?.defaultFrom !== 'autoincrement' || annotation(target, 'audited')) {
    const problem = target
      ? `cannot record in ${name}, because of its ${wrong ?? 'id'}. Make the model look like this`
      : `needs the model ${name}. Add this to the schema`;
    throw annotationError(found, `${problem}:\n\n${modelToAdd(name)}\n`);
  }
  if (historyKeyOf(table).length === 0) throw annotationError(found, `needs ${table.name} to have a readable key.`);

  // History holds other rows' values, so it is reached through a row that the client may read, and is never written.
  Object.assign(target, {
    holdsHistory: true,
    writable: false,
    creatable: false,
    rootless: !annotation(target, 'entity'),
  });
  const key = column('key')!;
  const tag = { column: column('model')!, value: table.name };
  const toLinks = {
    table,
    target,
    name: 'history',
    from: [{ ...key, name: HISTORY_KEY }],
    to: [key],
    tag,
    list: true,
  } as Relation;
  table.history = {
    kind: 'children',
    owner: table,
    target,
    toLinks,
    single: false,
    order: [],
    operations: [],
    names: {} as AssociationNames,
    description: 'The recorded changes of this row, oldest first.',
  };
}
