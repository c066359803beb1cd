import { annotation, resolveArgument } from '../annotations.js';
import type { Association, Table } from '../types.js';

const ON_MODEL = [
  'one',
  'list',
  'create',
  'createMany',
  'upsert',
  'upsertMany',
  'update',
  'updateMany',
  'delete',
  'deleteMany',
] as const;
const ON_COLLECTION = ['add', 'remove', 'set', 'update', 'move', 'create'] as const;

export function checkOmissions(tables: readonly Table[]): void {
  for (const holder of [...tables, ...tables.flatMap(({ relations }) => relations)]) {
    const found = annotation(holder, 'omit');
    const [known, site] = 'columns' in holder ? [ON_MODEL, 'a model'] : [ON_COLLECTION, 'a collection'];
    const candidates = known.map((name) => ({ name }));
    for (const name of found?.args ?? []) resolveArgument(found!, name, candidates, `something that ${site} can omit`);
  }
}

export function modelOmits(table: Table, what: (typeof ON_MODEL)[number]): boolean {
  return annotation(table, 'omit')?.args.includes(what) ?? false;
}

/** What is omitted at one end of a many-to-many is omitted at the other too. */
export function collectionOmits({ toLinks, toMember }: Association, what: (typeof ON_COLLECTION)[number]): boolean {
  return [toLinks, toMember?.opposite].some((end) => end && annotation(end, 'omit')?.args.includes(what));
}
