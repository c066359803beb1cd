import type { Row } from '../model/types.js';
import type { Collection } from '../sql/collection.js';
import { decoderFor } from '../sql/decoders.js';
import { resultColumn } from '../sql/statements/aggregate.js';
import { type GroupQuery, groupsStatement } from '../sql/statements/groups.js';
import type { Totals } from './aggregates.js';
import { readWithinBudget } from './bounded-read.js';
import { collectionLoader, type Reader } from './reader.js';
import { prepareCollection } from './search/prepare.js';

export interface RowGroup extends Totals {
  /** One value for each column that the rows are grouped by. */
  key: unknown[];
}

/** Batches the groups of one collection. No row is loaded. */
export function groupsLoader(
  reader: Reader,
  collection: Collection,
  query: GroupQuery,
): (parent: Row) => Promise<RowGroup[]> {
  const { budget } = reader;
  const columns = [...query.by.map(({ column }) => column), ...query.measures.map(resultColumn)];
  const most = budget.rows + 1;
  const read = async (parents?: unknown[][]): Promise<RowGroup[][]> => {
    const prepared = await prepareCollection(reader, collection, parents);
    const wires = await readWithinBudget(reader, {
      columns,
      timesInOneForm: prepared.timesInOneForm,
      mostRows: Math.min(most, (parents?.length ?? 1) * query.limit),
      send: (compiler) =>
        reader.session.query(groupsStatement(compiler, prepared.collection, query, most, prepared.parents)),
      valuesIn: (result) => result.map((wire) => wire.slice(2)),
    });
    const groups = (parents ?? [[]]).map((): RowGroup[] => []);
    for (const [ordinal, count, ...rest] of wires) {
      const values = columns.map((column, i) => decoderFor(column)(rest[i]));
      groups[Number(ordinal) - 1]!.push({ count: Number(count), key: values.splice(0, query.by.length), values });
    }
    return groups;
  };
  return collectionLoader(collection, read, (lists) =>
    budget.spendRows(lists.reduce((sum, list) => sum + list.length, 0)),
  );
}
