import { annotation } from '../annotations.js';
import { assumed } from '../invariant.js';
import { annotationError } from '../parse/annotation-syntax.js';
import { MADE_UP_ID } from '../parse/bags.js';
import type { Table } from '../types.js';

/** These need a row that can be told from its repeats. */
const NEED_A_KEY = ['audited', 'entity', 'join', 'any', 'softDelete', 'version', 'largeObject', 'sequence'];

/** Takes the made-up id away again. The rows of a bag are known by all that they hold, so equal rows go together. */
export function markBag(table: Table): void {
  if (!table.columns.some(({ name }) => name === MADE_UP_ID)) return;
  table.columns = table.columns.filter(({ name }) => name !== MADE_UP_ID);
  table.indexes = table.indexes.filter(({ columns }) => columns[0]?.name !== MADE_UP_ID);
  Object.assign(table, { isBag: true, entity: false, uniques: [], identity: [...table.columns] });

  const lists = table.relations.map(({ opposite }) => opposite);
  for (const list of lists) list.hidden ||= !annotation(list, 'values');
  const values = assumed(lists.flatMap((list) => annotation(list, 'values') ?? [])[0], 'A bag has @gql.values.');
  const giveKey = `${table.name} has no key. Replace its @@ignore with an @@id, if its rows allow one.`;
  const misplaced =
    [table, ...table.columns].flatMap(({ annotations }) => annotations).find(({ name }) => NEED_A_KEY.includes(name)) ??
    lists.flatMap((list) => annotation(list, 'orderColumn') ?? [])[0];
  if (misplaced) throw annotationError(misplaced, `does not apply here, because ${giveKey}`);
  const unfit = table.columns.find(
    ({ kind, list, defaultFrom = 'literal' }) =>
      kind === 'Json' || list || !['literal', 'now', 'dbgenerated'].includes(defaultFrom),
  );
  if (unfit) throw annotationError(values, `cannot tell rows apart by ${unfit.name}, and ${giveKey}`);
}
