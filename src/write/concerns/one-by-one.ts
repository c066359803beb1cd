import type { Filter } from '../../filter/filter.js';
import { isThreatenedBy, leadsTo } from '../../filter/inspect.js';
import type { Table } from '../../model/types.js';
import { type Concern, ONLY_CLIENT } from '../rows/concern.js';
import type { Writer } from '../rows/writer.js';

/** The rules that can judge a new row: its model's, and those of the columns. */
function createRules({ access }: Writer, table: Table): Filter[] {
  const rules = [access.allowed(table, 'create'), ...table.columns.map((column) => access.allowedOn(column, 'create'))];
  return rules.filter((rule) => typeof rule === 'object');
}

/**
 * Rows that are inserted together are judged without each other. So where a create rule would find a row's siblings,
 * each is inserted and judged after those before it. Links still go together if more of them can only help the rule,
 * except in a bag, where a new row cannot be told from an older repeat.
 */
export const oneByOne: Concern = {
  reasons: ONLY_CLIENT,

  mustPrepare(writer, change) {
    if (change.kind !== 'insert' || change.rows.length === 1) return false;
    const { table, link } = change;
    return createRules(writer, table).some((rule) => (link && !table.isBag ? isThreatenedBy : leadsTo)(rule, table));
  },

  async prepare(_, change, proceed) {
    let count = 0;
    for (const draft of change.rows) count += await proceed({ ...change, rows: [draft] });
    return count;
  },
};
