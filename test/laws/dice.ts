import { createHash } from 'node:crypto';

/** Random choices that depend only on the seed, which may be any JSON values. */
export function diceFor(...seed: unknown[]) {
  let bytes = createHash('sha256').update(JSON.stringify(seed)).digest();
  let used = 0;
  function below(count: number) {
    if (used === bytes.length) [bytes, used] = [createHash('sha256').update(bytes).digest(), 0];
    return bytes.readUInt32BE((used += 4) - 4) % count;
  }
  const shuffled = <T>(items: readonly T[]) =>
    items
      .map((item) => ({ item, rank: below(1e6) }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ item }) => item);
  return {
    below,
    shuffled,
    chance: (percent: number) => below(100) < percent,
    pick: <T>(items: readonly T[]) => items[below(Math.max(1, items.length))],
    /** Between `least` and `most` of the items, in a random order. */
    some: <T>(items: readonly T[], least: number, most: number) =>
      shuffled(items).slice(0, least + below(most - least + 1)),
    /** One of the choices, each as often as its weight says. */
    weighted<T>(choices: readonly (readonly [weight: number, choice: T])[]) {
      let left = below(choices.reduce((sum, [weight]) => sum + weight, 0));
      return choices.find(([weight]) => (left -= weight) < 0)![1];
    },
  };
}

export type Dice = ReturnType<typeof diceFor>;
