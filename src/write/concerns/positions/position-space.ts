import type { Column } from '../../../model/types.js';
import { integerRange, isSinglePrecision } from '../../../read/values.js';

/** Rows get `base + step`, `base + 2 * step` and so on. */
export interface Numbering {
  base: number;
  step: number;
}

/** The numbers that a position column can hold, and where to put new ones. */
export class PositionSpace {
  readonly #min: number;
  readonly #max: number;
  readonly #gap: number;
  readonly #round: (value: number) => number;

  constructor(column: Column) {
    const single = isSinglePrecision(column);
    const exact = single ? 2 ** 24 : Number.MAX_SAFE_INTEGER;
    const [min, max] = column.kind === 'Float' ? [-exact, exact] : integerRange(column).map(Number);
    this.#min = Math.max(min!, -exact);
    this.#max = Math.min(max!, exact);
    this.#gap = Math.max(2, Math.min(1024, Math.round(this.#max / 2048)));
    this.#round = column.kind !== 'Float' ? Math.floor : single ? Math.fround : Number;
  }

  /** `count` rising positions strictly between two others, none of them taken. Undefined if there is no room. */
  between(
    low: number | undefined,
    high: number | undefined,
    count: number,
    taken?: ReadonlySet<number>,
  ): number[] | undefined {
    const span = this.#gap * (count + 1);
    const from = this.#round(low ?? (high === undefined ? 0 : Math.max(high - span, this.#min - 1)));
    const to = this.#round(high ?? Math.min(from + span, this.#max + 1));
    const positions: number[] = [];
    for (let i = 1; i <= count; i++) {
      let position = this.#round(from + ((to - from) * i) / (count + 1));
      while (taken?.has(position) && position < to) position++;
      if (!(position > (positions.at(-1) ?? from) && position < to)) return undefined;
      positions.push(position);
    }
    return positions;
  }

  /**
   * Evenly spaced numbers for `count` rows, clear of those in use, since a unique index is checked row by row.
   * Half of the room is left for later appends. Without such an index, a full column may be numbered over itself.
   */
  numbering(count: number, used: { min: number; max: number } | undefined, unique: boolean): Numbering | undefined {
    const whole = [
      [0, this.#max],
      [this.#min, this.#max],
    ];
    const below = used && Math.min(Math.ceil(used.min) - 1, this.#max);
    const free = used
      ? [
          [0, below!],
          [Math.max(0, Math.ceil(used.max)), this.#max],
          [this.#min, below!],
        ]
      : whole;
    const options = [...free, ...(unique ? [] : whole)].map(([base, top]) => {
      const room = Math.floor((top! - base!) / (count + 1));
      return { base: base!, step: Math.min(this.#gap, room >= 4 ? Math.floor(room / 2) : room) };
    });
    const best = options.reduce((a, b) => (b.step > a.step ? b : a));
    return best.step >= 2 ? best : undefined;
  }

  /** Positions that put the rows in list order and move as few as possible. A new or unplaced row has none yet. */
  arrange(current: readonly (number | undefined)[], taken: ReadonlySet<number>): number[] | undefined {
    const kept = longestRising(current);
    const last = taken.size > 0 ? [...taken].reduce((a, b) => Math.max(a, b)) : undefined;
    const positions: number[] = [];
    for (const next of [...kept, current.length]) {
      const count = next - positions.length;
      // Rows at the end go after those that are not listed too, as they would if they were added.
      const run =
        (next === current.length && this.between(last, undefined, count)) ||
        this.between(positions.at(-1), current[next], count, taken);
      if (!run) return undefined;
      for (const position of run) positions.push(position);
      if (next < current.length) positions.push(current[next]!);
    }
    return positions;
  }
}

/** The indexes of a longest strictly rising subsequence, by patience sorting. */
export function longestRising(values: readonly (number | undefined)[]): number[] {
  const tails: number[] = [];
  const previous: (number | undefined)[] = [];
  values.forEach((value, index) => {
    if (value === undefined) return;
    let [low, high] = [0, tails.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (values[tails[middle]!]! < value) low = middle + 1;
      else high = middle;
    }
    previous[index] = tails[low - 1];
    tails[low] = index;
  });
  const indexes: number[] = [];
  for (let index = tails.at(-1); index !== undefined; index = previous[index]) indexes.push(index);
  return indexes.reverse();
}
