import type { Model, Relation, Table } from '../../../model/types.js';
import { parentsOf } from '../../rows/foreign-keys.js';

const ranks = new WeakMap<Model, Map<Table, number>>();

/**
 * Ranks tables so that a foreign key points from a higher rank to a lower. Deleting from the highest down then breaks
 * no key. In a cycle some key must point the other way, and that is a nullable one wherever there is a choice.
 */
export function deleteRanks(model: Model): ReadonlyMap<Table, number> {
  let known = ranks.get(model);
  if (!known) ranks.set(model, (known = rank(model.tables)));
  return known;
}

function rank(tables: readonly Table[]): Map<Table, number> {
  const parents = new Map(tables.map((table) => [table, new Set<Table>()]));
  const reaches = (from: Table, to: Table): boolean => {
    const seen = new Set([from]);
    for (const table of seen) for (const parent of parents.get(table)!) seen.add(parent);
    return seen.has(to);
  };
  const weight = ({ nullable, onDelete }: Relation): number =>
    !nullable ? 0 : onDelete === 'Cascade' ? 1 : onDelete === 'Restrict' ? 2 : 3;
  for (const { table, target } of tables.flatMap(parentsOf).sort((a, b) => weight(a) - weight(b))) {
    if (!reaches(target, table)) parents.get(table)!.add(target);
  }
  const order = new Map<Table, number>();
  const visit = (table: Table): void => {
    if (order.has(table)) return;
    parents.get(table)!.forEach(visit);
    order.set(table, order.size);
  };
  tables.forEach(visit);
  return order;
}
