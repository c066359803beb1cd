import { allOf, anyOf, type Filter, unless } from '../../filter/filter.js';
import { relatedTo } from '../../filter/related-rows.js';
import { ApiError } from '../../model/errors.js';
import type { Relation, Table } from '../../model/types.js';
import { counted } from '../../model/wording.js';
import { countRows } from '../../read/rows.js';
import { dependentsOf } from './foreign-keys.js';
import { forUpkeep, type Writer } from './writer.js';

/** The rows of one table that a delete takes with it, as filters. A row may meet more than one. */
export interface PlannedDelete {
  table: Table;
  wheres: Filter[];
}

/** The rows of a table that a plan deletes, if any. */
export function plannedIn(plan: readonly PlannedDelete[], table: Table): Filter | undefined {
  const wheres = plan.flatMap((doomed) => (doomed.table === table ? doomed.wheres : []));
  return wheres.length > 0 ? anyOf(wheres) : undefined;
}

/** Refuses if a row refers to a doomed one through a relation that `counted` picks, and is not doomed itself. */
export async function checkRestrictions(
  writer: Writer,
  plan: readonly PlannedDelete[],
  counted: (relation: Relation) => boolean,
): Promise<void> {
  const holders = plan.flatMap(({ table, wheres }) =>
    dependentsOf(table)
      .filter(counted)
      .map((relation) => {
        const going = plannedIn(plan, relation.target);
        return {
          relation,
          table: relation.target,
          where: allOf(relatedTo(relation.opposite, wheres), going && unless(going)),
        };
      }),
  );
  const subject = plan.at(-1)?.table;
  if (!subject) return;
  const counts = await countRows(forUpkeep(writer, subject), holders);
  const holding = holders.filter((_, i) => counts[i]);
  if (holding.length === 0) return;

  const seen = await countRows(
    writer,
    holding.map(({ table, where, relation }) => ({
      table,
      where: allOf(where, writer.guard(table), writer.access.showing(relation.to)),
    })),
  );
  const reasons = holding.flatMap(({ relation }, i) =>
    seen[i] && !relation.hidden && !relation.target.hidden ? [reason(relation, seen[i])] : [],
  );
  throw new ApiError(
    'RESTRICTED',
    reasons.length > 0
      ? `This ${subject.names.type} cannot be deleted: ${reasons.join(', and ')}. Remove or delete those first.`
      : `This ${subject.names.type} cannot be deleted, because other rows refer to it.`,
  );
}

function reason({ table, fieldName, target }: Relation, count: number): string {
  return `${table.names.type}.${fieldName} holds ${counted(count, `${target.names.type} row`)}`;
}
