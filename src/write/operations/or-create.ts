import { ContentionError, TakenError } from '../../database/faults.js';
import { unless } from '../../filter/filter.js';
import { ApiError, messageOf } from '../../model/errors.js';
import { invariant } from '../../model/invariant.js';
import { sameColumns } from '../../model/keys.js';
import type { Row } from '../../model/types.js';
import { selectByKeys } from '../../read/rows.js';
import { toText } from '../../sql/codec.js';
import { lockNamesStatement } from '../../sql/statements/select.js';
import { rehearse } from '../apply.js';
import { describe } from '../rows/handles.js';
import type { Data, RowRef } from '../rows/input.js';
import { rounded } from '../rows/rounding.js';
import { together } from '../rows/together.js';
import type { Writer } from '../rows/writer.js';
import { insertOf, onlyConnects, type Parent } from './create-many.js';

/** A server has room for few locks by name, so more keys than this take one for their whole table. */
const MOST_NAMED_LOCKS = 100;

/** The refs with `orCreate` whose key matches no row that the client can see. */
export interface Missing {
  refs: RowRef[];
  /** Whether a hidden row has the key of any. Its create then fails as any other would. */
  isTaken: boolean;
}

/**
 * Finds out which rows must be created. A ref is first made to name its row as the database would store the key: rounded
 * as its columns round, and with what `values` makes of it. `dataOf` gives a ref's data as it would be created.
 */
export async function findMissing(
  writer: Writer,
  all: readonly RowRef[],
  dataOf = (data: Data): Data => data,
  parent?: Parent,
): Promise<Missing> {
  const refs = all.filter(({ orCreate }) => orCreate);
  for (const ref of refs) ref.values = ref.columns.map((column, i) => rounded(writer, column, ref.values[i]));
  let missing = await unmatched(writer, refs);
  for (const ref of missing.refs) {
    const fixed = ref.columns.find(({ writable, filledByServer }) => !writable && !filledByServer);
    if (fixed) {
      throw new ApiError(
        'NOT_FOUND',
        `There is no ${describe(ref)}, and a new one cannot be given its ${fixed.fieldName}.`,
      );
    }
    dataIn(ref).sought = { soughtBy: ref.columns };
  }
  if (await takeServerKeys(writer, missing.refs, dataOf, parent)) missing = await unmatched(writer, missing.refs);
  if (missing.refs.length === 0 || !writer.dialect.lockNames) return missing;
  // Another request may be creating the same rows. It holds these locks until it has committed them.
  const isMany = missing.refs.length > MOST_NAMED_LOCKS;
  const names = new Set(missing.refs.map((ref) => (isMany ? `edgewright rows of ${ref.table.dbName}` : nameOf(ref))));
  const locking = writer.session.query(lockNamesStatement(writer, [...names]));
  return (await together([locking, unmatched(writer, missing.refs)]))[1];
}

function dataIn({ orCreate }: RowRef): Data {
  invariant(orCreate, 'Only a ref with orCreate can be missing.');
  return orCreate;
}

/** Rehearses the creates whose key `values` has a say in, and gives their refs the keys that result. Gives whether there were any. */
async function takeServerKeys(
  writer: Writer,
  missing: readonly RowRef[],
  dataOf: (data: Data) => Data,
  parent?: Parent,
): Promise<boolean> {
  const filled = missing.filter((ref) => ref.columns.some(({ filledByServer }) => filledByServer));
  const parents = filled.flatMap((ref) =>
    dataIn(ref).references.flatMap(([{ holdsKey }, { connect }]) => (holdsKey && connect?.orCreate ? connect : [])),
  );
  // A parent that exists already is only connected.
  const newParents = new Set((await unmatched(writer, parents)).refs);
  for (const ref of parents) if (!newParents.has(ref)) ref.orCreate = undefined;
  const refs = filled.filter((ref) => onlyConnects(dataIn(ref)));
  if (!refs[0]) return false;
  const insert = await insertOf(
    writer,
    refs[0].table,
    refs.map((ref) => dataOf(dataIn(ref))),
    parent,
  );
  await rehearse(writer, insert);
  insert.rows.forEach(({ values, serverValues }, i) => {
    const ref = refs[i]!;
    ref.values = ref.columns.map((column, n) => rounded(writer, column, values[column.name] ?? ref.values[n]));
    dataIn(ref).sought = { soughtBy: ref.columns, serverValues };
  });
  return true;
}

/** Creates the missing rows, and puts each handle in its ref. Gives how many it made. */
export async function createMissing(
  { refs, isTaken }: Missing,
  create: (rows: Data[]) => Promise<Row[]>,
): Promise<number> {
  if (refs.length === 0) return 0;
  const distinct = new Map(refs.map((ref) => [nameOf(ref), dataIn(ref)]));
  const rows = await create([...distinct.values()]).catch((error: unknown) => {
    const isOwnKey = ({ table, columns }: RowRef): boolean =>
      error instanceof TakenError && error.table === table && sameColumns(error.columns ?? columns, columns);
    throw !isTaken && refs.some(isOwnKey) ? new ContentionError(error, messageOf(error)) : error;
  });
  const byName = new Map([...distinct.keys()].map((name, i) => [name, rows[i]]));
  for (const ref of refs) ref.made = byName.get(nameOf(ref));
  return rows.length;
}

/** A text that is the same for two refs exactly when they give one key the same values. */
export function nameOf({ table, columns, values }: RowRef): string {
  return JSON.stringify([table.dbName, ...columns.map((column, i) => [column.dbName, toText(column, values[i])])]);
}

async function unmatched(writer: Writer, refs: readonly RowRef[]): Promise<Missing> {
  const groups = [...new Set(refs.map(({ columns }) => columns))].map(async (columns) => {
    const group = refs.filter((ref) => ref.columns === columns);
    const { table } = group[0]!;
    const query = { table, columns: [], keys: { columns, rows: group.map(({ values }) => values) } };
    const where = writer.guard(table);
    const [seen, hidden] = await together([
      selectByKeys(writer, { ...query, where }),
      where ? selectByKeys(writer, { ...query, where: unless(where) }) : [],
    ]);
    return { missing: group.filter((_, i) => seen[i]!.length === 0), isTaken: hidden.flat().length > 0 };
  });
  const results = await together(groups);
  const missing = new Set(results.flatMap((result) => result.missing));
  return { refs: refs.filter((ref) => missing.has(ref)), isTaken: results.some(({ isTaken }) => isTaken) };
}
