import { badInput } from '../model/errors.js';
import { exceeded, type Limits } from '../model/limits.js';
import type { PageRequest } from '../read/pages/page-plan.js';
import type { Args } from './args.js';

export function parsePage(limits: Limits, args: Args): Omit<PageRequest, 'collection' | 'order'> {
  const count = (name: string): number | undefined => {
    const value = (args[name] ?? undefined) as number | undefined;
    if (value !== undefined && value < 0) throw badInput(`${name} must not be negative.`);
    return value;
  };
  const [first, last, skip] = [count('first'), count('last'), count('skip')];
  if (first !== undefined && last !== undefined) throw badInput('Give first or last, not both.');
  const size = first ?? last ?? limits.defaultPageSize;
  if (size > limits.maxPageSize) {
    throw exceeded(limits, 'maxPageSize', `${last === undefined ? 'first' : 'last'} asks for more rows`);
  }
  const after = (args.after ?? undefined) as string | undefined;
  const before = (args.before ?? undefined) as string | undefined;
  return {
    size,
    skip,
    after,
    before,
    backward: last !== undefined || (first === undefined && !!before && !after),
  };
}
