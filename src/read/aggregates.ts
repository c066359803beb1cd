import type { Row } from '../model/types.js';
import { aggregateStatement, type Measure, resultColumn } from '../sql/aggregate.js';
import { decoderFor } from '../sql/codec.js';
import type { Collection } from '../sql/from.js';
import { parentLoader, type Reader } from './reader.js';
import type { Source } from './rows.js';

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
  const totals = (parents ?? [[]]).map((): Totals => ({ count: 0, values: measures.map(() => null) }));
  const decoders = measures.map((measure) => decoderFor(resultColumn(measure)));
  for (const [ordinal, count, ...wires] of await source.session.query(
    aggregateStatement(source, collection, measures, parents),
  )) {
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
  measures: readonly Measure[],
): (parent: Row) => Promise<Totals> {
  const { rows } = collection;
  if (!rows) return async () => (await readTotals(reader, collection, measures))[0]!;
  const loader = parentLoader(rows.from, (parents) =>
    reader.budget.run(0, () => readTotals(reader, collection, measures, parents)),
  );
  return (parent) => loader.load(parent);
}
