import { rethrowRead } from '../database/faults.js';
import type { Column } from '../model/types.js';
import type { Compiler } from '../sql/builder.js';
import { canBeLong, type LongValues, SHORT_VALUE } from '../sql/long-values.js';
import { MANY_ROWS } from './budget.js';
import type { Reader } from './reader.js';

/** The characters that a statement may return before anyone has counted them. */
const UNCOUNTED = 8_000_000;

interface Read<Result> {
  columns: readonly Column[];
  timesInOneForm?: Compiler['timesInOneForm'];
  mostRows: number;
  send(compiler: Compiler): Promise<Result>;
  /** The values of `columns` in a result, in any arrangement. */
  valuesIn(result: Result): readonly (readonly unknown[])[];
}

/**
 * Runs a read so that it cannot load more text than the request may return. The statement cuts each long value at
 * its share of a safe total, and usually none is cut. If one is, the database adds up the sizes before they are read whole.
 */
export async function readWithinBudget<Result>(reader: Reader, read: Read<Result>): Promise<Result> {
  const { budget, dialect, guard, access } = reader;
  if (budget.exceeded) throw budget.exceeded;
  const send = (longValues?: LongValues): Promise<Result> =>
    read.send({ dialect, guard, access, longValues, timesInOneForm: read.timesInOneForm }).catch(rethrowRead);
  const isLarge = read.mostRows > MANY_ROWS;
  const values = read.columns.filter(canBeLong).length * Math.max(1, read.mostRows);
  if (values === 0) return isLarge ? budget.inTurn(send) : send();

  const cutAt = Math.max(SHORT_VALUE + 1, Math.floor((isLarge ? budget.bytes : UNCOUNTED) / values));
  const first = await (isLarge ? budget.inTurn(() => send({ cutAt })) : send({ cutAt }));
  const length = uncutLength(read.valuesIn(first), cutAt);
  if (length !== undefined) {
    budget.spendBytes(length);
    return first;
  }
  return budget.inTurn(async () => {
    const sizes = read.valuesIn(await send('sizes')).flat();
    budget.spendBytes(sizes.reduce<number>((sum, size) => sum + Number(size), 0));
    return send();
  });
}

/** The length of all the text, or undefined if some of it may have been cut. */
function uncutLength(lists: readonly (readonly unknown[])[], cutAt: number): number | undefined {
  let total = 0;
  for (const list of lists) {
    for (const value of list) {
      if (typeof value !== 'string') continue;
      if (value.length >= cutAt) return undefined;
      total += value.length;
    }
  }
  return total;
}
