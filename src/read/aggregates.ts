import type { Row } from '../model/types.js';
import type { Collection } from '../sql/collection.js';
import { decoderFor } from '../sql/decoders.js';
import { aggregateStatement, type Measure, resultColumn, type TotalsQuery } from '../sql/statements/aggregate.js';
import { readWithinBudget } from './bounded-read.js';
import { collectionLoader, type Reader } from './reader.js';
import type { Source } from './rows.js';
import { prepareCollection } from './search/prepare.js';

export interface Totals {
  count: number;
  /** One for each measure. Null over no rows. */
  values: unknown[];
}

export async function readTotals(
  source: Source,
  collection: Collection,
  measures: readonly Measure[],
  parents?: unknown[][],
): Promise<Totals[]> {
  return decodeTotals(
    await source.session.query(aggregateStatement(source, collection, { measures }, parents)),
    measures,
    parents,
  );
}

function decodeTotals(rows: unknown[][], measures: readonly Measure[], parents?: unknown[][]): Totals[] {
  const totals = (parents ?? [[]]).map((): Totals => ({ count: 0, values: measures.map(() => null) }));
  const decoders = measures.map((measure) => decoderFor(resultColumn(measure)));
  for (const [ordinal, count, ...wires] of rows) {
    totals[Number(ordinal) - 1] = {
      count: Number(count),
      values: decoders.map((decode, i) => decode(wires[i])),
    };
  }
  return totals;
}

/** Batches the count and measures of one collection. No row is loaded. */
export function totalsLoader(
  reader: Reader,
  collection: Collection,
  query: TotalsQuery,
): (parent: Row) => Promise<Totals> {
  const { measures } = query;
  const read = async (parents?: unknown[][]): Promise<Totals[]> => {
    const sorted = measures.map(({ column }) => column);
    const prepared = await prepareCollection(reader, collection, parents, { sorted });
    const result = await readWithinBudget(reader, {
      columns: measures.map(resultColumn),
      timesInOneForm: prepared.timesInOneForm,
      mostRows: measures.length > 0 ? (parents?.length ?? 1) : 0,
      send: (compiler) =>
        reader.session.query(aggregateStatement(compiler, prepared.collection, query, prepared.parents)),
      valuesIn: (wires) => wires.map((wire) => wire.slice(2)),
    });
    return decodeTotals(result, measures, parents);
  };
  return collectionLoader(collection, read);
}
