import type { Action } from '../../access/rules.js';
import { ALL_ROWS, allOf, unless } from '../../filter/filter.js';
import { implies, leadsTo } from '../../filter/inspect.js';
import { matching } from '../../filter/related-rows.js';
import { append } from '../../model/lists.js';
import { type Delete, type Insert, rowsOf, type Update } from '../rows/change.js';
import type { Concern } from '../rows/concern.js';
import { CreatedRows, createRequirement } from '../rows/created-rows.js';
import { allowedRows, forbidden, refuseAny, requireRule } from '../rows/rules.js';
import type { Writer } from '../rows/writer.js';

/** Undoing a delete takes the right to delete. */
function actionOf({ kind, reason }: Update | Delete): Action {
  return kind === 'delete' || reason === 'restore' ? 'delete' : 'update';
}

/** The ends of an implicit link must pass their rule before it is made too, if the link itself could change the verdict. */
function checkEnds(writer: Writer, { table, rows }: Insert): Promise<void> | undefined {
  if (!leadsTo(allowedRows(writer, table, 'create'), table)) return undefined;
  const values = rows.map((draft) => draft.values);
  const refused = table.relations.map(({ target, from, to }) => ({
    table: target,
    where: allOf(matching(to, values, from), unless(allowedRows(writer, target, 'link'))),
  }));
  return refuseAny(writer, refused, () => forbidden(table, 'create'));
}

/** A model's `create`, `update`, `delete` and `link` rules. An update must satisfy its rule before and after. */
export const rowRules: Concern = {
  reasons: {
    client: true,
    move: true,
    restore: true,
    shift: false,
    cascade: false,
    orphan: false,
    softDelete: false,
    replace: false,
    history: false,
  },

  before(writer, change) {
    const { table } = change;
    if (change.kind === 'insert') {
      if (requireRule(writer, table, 'create') === ALL_ROWS) return undefined;
      Object.assign(change, { needsHandles: true, mayVanish: false });
      return table.kind === 'implicit' ? checkEnds(writer, change) : undefined;
    }
    const action = actionOf(change);
    const rule = (change.where ? allowedRows : requireRule)(writer, table, action);
    // Often the read rule, which found the rows, says all that this one does.
    if (implies(allOf(change.where, change.onlyIf), rule)) return undefined;
    change.onlyIf = allOf(change.onlyIf, rule);
    return refuseAny(writer, [{ table, where: allOf(rowsOf(change), unless(rule)) }], () => forbidden(table, action));
  },

  requires(writer, change) {
    const { kind, table, reason, rows } = change;
    if (kind === 'delete' || reason !== 'client') return [];
    const filter = allowedRows(writer, table, kind === 'insert' ? 'create' : 'update');
    if (filter === ALL_ROWS) return [];
    if (kind === 'insert' && table.kind !== 'implicit') return [createRequirement(writer, change, rows, filter)];
    const written = rows.filter(({ values }) => Object.keys(values).length > 0);
    return written.length > 0 ? [{ rows: written, filter, refusal: () => forbidden(table, 'update') }] : [];
  },

  after(writer, change) {
    if (change.kind !== 'insert' || change.link) return;
    for (const { handle } of change.rows) if (handle) append(writer.stateOf(CreatedRows).rows, change.table, handle);
  },
};
