import type { Sign } from '../../filter/filter.js';

/** SQL, a constant, or undefined for a part that a statement does not have. */
export type Condition = string | boolean | undefined;

export const SIGNS: Record<Sign, string> = { equals: '=', lt: '<', lte: '<=', gt: '>', gte: '>=' };

export function and(parts: readonly Condition[]): Condition {
  if (parts.includes(false)) return false;
  return combine(parts, ' AND ') ?? (parts.includes(true) || undefined);
}

export function or(parts: readonly Condition[]): Condition {
  return parts.includes(true) || (combine(parts, ' OR ') ?? false);
}

export function negate(part: Condition): Condition {
  return typeof part === 'string' ? `NOT (${part})` : part === undefined ? undefined : !part;
}

/** A test that the database does not evaluate for a row which fails `first`. It is then unknown. */
export function evaluatedIf(first: Condition, test: Condition): Condition {
  return first === undefined || first === true || typeof test !== 'string'
    ? test
    : `(CASE WHEN ${render(first)} THEN ${test} END)`;
}

export function render(part: Condition): string {
  return typeof part === 'string' ? part : part === false ? '1 = 0' : '1 = 1';
}

export function whereClause(part: Condition): string {
  return part === undefined || part === true ? '' : ` WHERE ${render(part)}`;
}

function combine(parts: readonly Condition[], operator: string): string | undefined {
  const sql = parts.filter((part) => typeof part === 'string');
  return sql.length > 1 ? `(${sql.join(operator)})` : sql[0];
}
