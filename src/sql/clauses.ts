/** Which of a select's rows are wanted. */
export interface Window {
  limit: number;
  offset?: number;
}

/** The planner must see a limit to choose an index scan, so it is a checked integer in the text, and no parameter. */
export function integer(value: number): number {
  if (!Number.isSafeInteger(value)) throw new TypeError(`Expected an integer, got ${value}.`);
  return value;
}

export function limitClause({ limit, offset = 0 }: Window): string {
  return ` LIMIT ${integer(limit)}${offset > 0 ? ` OFFSET ${integer(offset)}` : ''}`;
}

/** Names the items `c0` and so on. */
export function selectList(items: readonly string[]): string {
  return items.map((item, i) => `${item} AS c${i}`).join(', ');
}

export function tuple(items: readonly string[]): string {
  return items.length === 1 ? items[0]! : `(${items.join(', ')})`;
}
