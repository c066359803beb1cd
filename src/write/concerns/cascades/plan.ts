import { allOf, anyOf, type Filter, unless } from '../../../filter/filter.js';
import { markedRows } from '../../../filter/live-rows.js';
import { matching, relatedTo } from '../../../filter/related-rows.js';
import { assumed } from '../../../model/invariant.js';
import { holdsLinks } from '../../../model/mappings/joins.js';
import type { OnDelete, Relation, Table } from '../../../model/types.js';
import { countRows, selectRows } from '../../../read/rows.js';
import { dependentsOf } from '../../rows/foreign-keys.js';
import type { PlannedDelete } from '../../rows/restrictions.js';
import { forUpkeep, type Writer } from '../../rows/writer.js';
import { deleteRanks } from './ranks.js';

/**
 * What deleting a row for good does to the rows behind a relation. A cascade never destroys a live row that could be
 * marked instead: it is marked and let go, or it restricts if it cannot exist alone. Marked rows then go for good.
 */
export function actionOn({ onDelete, target, opposite, sparesHeld }: Relation): {
  action: OnDelete;
  marks?: true;
  purgesMarked?: true;
} {
  // Such children become candidates, and go when the field ends unless something else holds them.
  if (sparesHeld && opposite.nullable) return { action: 'SetNull' };
  if (!target.softDelete) return { action: onDelete };
  if (holdsLinks(target)) {
    return onDelete === 'Restrict' ? { action: onDelete, purgesMarked: true } : { action: onDelete };
  }
  if (onDelete !== 'Cascade') return { action: onDelete };
  return opposite.nullable ? { action: 'SetNull', marks: true } : { action: 'Restrict', purgesMarked: true };
}

/**
 * Follows cascades from the given rows, which are locked, and locks what it finds. Gives the tables in the order to delete from.
 *
 * A filter finds rows through their parent's filter, so rows stay in the database, and it holds until the parent is
 * deleted. Only a cycle needs keys in memory, because there some parent has to go first.
 */
export async function planDelete(writer: Writer, root: Table, roots: Filter): Promise<PlannedDelete[]> {
  const ranks = deleteRanks(writer.model);
  const rankOf = (table: Table): number => assumed(ranks.get(table), 'Every table has a rank.');
  const plan = new Map<Table, Filter[]>();
  const pending = new Map<Table, Filter[]>([[root, [roots]]]);

  while (pending.size > 0) {
    const table = [...pending.keys()].reduce((a, b) => (rankOf(b) < rankOf(a) ? b : a));
    let wheres = pending.get(table)!;
    pending.delete(table);
    const dependents = dependentsOf(table);
    const cascades = dependents.filter(
      (relation) => actionOn(relation).action === 'Cascade' || actionOn(relation).purgesMarked,
    );
    const own = cascades.filter(({ target }) => target === table && !table.softDelete).map(({ opposite }) => opposite);
    if (own.length > 0) wheres = [{ kind: 'subtree', relations: own, roots: wheres }];

    const selfHeld = dependents.some(({ target }) => target === table) && !writer.dialect.checksKeysPerStatement;
    const cyclic = table.relations.some(
      ({ holdsKey, target, onDelete }) => holdsKey && onDelete === 'Cascade' && rankOf(target) > rankOf(table),
    );
    if (selfHeld || cyclic) wheres = await pinNew(writer, table, wheres, plan.get(table) ?? []);
    else if (dependents.length > 0 && wheres[0] !== roots) {
      const counts = await countRows(
        forUpkeep(writer, table),
        wheres.map((where) => ({ table, where, lock: 'delete' })),
      );
      wheres = wheres.filter((_, i) => counts[i]);
    }
    if (wheres.length === 0) continue;

    plan.set(table, [...(plan.get(table) ?? []), ...wheres]);
    for (const relation of cascades.filter(({ target }) => target !== table)) {
      const { target, opposite } = relation;
      const children = allOf(relatedTo(opposite, wheres), actionOn(relation).purgesMarked && markedRows(target));
      pending.set(target, [...(pending.get(target) ?? []), children]);
    }
  }
  return [...plan].map(([table, wheres]) => ({ table, wheres })).sort((a, b) => rankOf(b.table) - rankOf(a.table));
}

async function pinNew(
  writer: Writer,
  table: Table,
  wheres: readonly Filter[],
  known: readonly Filter[],
): Promise<Filter[]> {
  const where = allOf(anyOf(wheres), unless(anyOf(known)));
  const rows = await selectRows(forUpkeep(writer, table), { table, where, columns: table.identity, lock: 'delete' });
  return rows.length > 0 ? [matching(table.identity, rows)] : [];
}
