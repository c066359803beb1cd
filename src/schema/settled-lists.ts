/**
 * Waits for every item of a list, and puts each failure in its item's place. Left to itself, graphql-jit appends the
 * null of a rejected item to the items that have arrived so far, which changes the length of the list.
 */
export function settled(list: unknown): unknown {
  if (list instanceof Promise) return list.then(settled);
  if (!Array.isArray(list) || !list.some((item) => item instanceof Promise)) return list;
  const asValue = (error: unknown): Error => (error instanceof Error ? error : new Error(String(error)));
  return Promise.all(list.map((item) => Promise.resolve(item).then(settled, asValue)));
}
