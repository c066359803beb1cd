import { ContentionError } from '../database/faults.js';
import { unless } from '../filter/filter.js';
import { ApiError, messageOf } from '../model/errors.js';
import type { Row } from '../model/types.js';
import { selectByKeys } from '../read/rows.js';
import { toText } from '../sql/codec.js';
import { lockNamesStatement } from '../sql/statements/select.js';
import { inOrder } from './in-order.js';
import type { Data, RowRef } from './input.js';
import { describe } from './rows/handles.js';
import type { Writer } from './writer.js';

/** More keys than this are not locked by name, since a server has room for few such locks. A race is then retried. */
const MOST_NAMED_LOCKS = 100;

/**
 * Creates the rows of those refs with `orCreate` whose key matches no row that the client can see, and puts each
 * handle in its ref. If a hidden row has the key, the create fails as any other would. Gives how many it made.
 */
export async function createMissing(
  writer: Writer,
  refs: readonly RowRef[],
  create: (rows: Data[]) => Promise<Row[]>,
): Promise<number> {
  let [missing, held] = await unmatched(
    writer,
    refs.filter(({ orCreate }) => orCreate),
  );
  if (missing.length > 0 && missing.length <= MOST_NAMED_LOCKS && writer.dialect.lockNames) {
    // Another request may be creating the same rows. It holds these locks until it has committed them.
    [, [missing, held]] = await inOrder([
      writer.session.query(lockNamesStatement(writer, missing.map(nameOf))),
      unmatched(writer, missing),
    ]);
  }
  if (missing.length === 0) return 0;

  for (const ref of missing) {
    const fixed = ref.columns.find(({ writable, filledByServer }) => !writable && !filledByServer);
    if (fixed) {
      throw new ApiError(
        'NOT_FOUND',
        `There is no ${describe(ref)}, and a new one cannot be given its ${fixed.fieldName}.`,
      );
    }
  }
  const distinct = new Map(missing.map((ref) => [nameOf(ref), ref.orCreate!]));
  const rows = await create([...distinct.values()]).catch((error: unknown) => {
    const fields = missing[0]!.columns.map(({ fieldName }) => fieldName).join(' and ');
    const lostRace = !held && new RegExp(`already has this (${fields}|unique value)\\.`).test(messageOf(error));
    throw lostRace ? new ContentionError(undefined, messageOf(error)) : error;
  });
  const byName = new Map([...distinct.keys()].map((name, i) => [name, rows[i]]));
  for (const ref of missing) ref.made = byName.get(nameOf(ref));
  return rows.length;
}

function nameOf({ table, columns, values }: RowRef): string {
  return JSON.stringify([table.dbName, ...columns.map((column, i) => [column.dbName, toText(column, values[i])])]);
}

/** The refs that match no visible row, and whether a hidden row has the key of any. */
async function unmatched(writer: Writer, refs: readonly RowRef[]): Promise<[missing: RowRef[], held: boolean]> {
  const groups = [...new Set(refs.map(({ columns }) => columns))].map(async (columns) => {
    const group = refs.filter((ref) => ref.columns === columns);
    const { table } = group[0]!;
    const query = { table, columns: [], keys: { columns, rows: group.map(({ values }) => values) } };
    const where = writer.guard(table);
    const [seen, hidden] = await inOrder([
      selectByKeys(writer, { ...query, where }),
      where ? selectByKeys(writer, { ...query, where: unless(where) }) : [],
    ]);
    return { missing: group.filter((_, i) => seen[i]!.length === 0), held: hidden.flat().length > 0 };
  });
  const results = await inOrder(groups);
  const missing = new Set(results.flatMap((result) => result.missing));
  return [refs.filter((ref) => missing.has(ref)), results.some(({ held }) => held)];
}
