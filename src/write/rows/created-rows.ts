import type { Filter } from '../../filter/filter.js';
import { leadsTo, testsIn } from '../../filter/inspect.js';
import type { Column, Row, Table } from '../../model/types.js';
import { fingerprint } from '../../sql/codec.js';
import type { Draft, Insert } from './change.js';
import type { Requirement } from './concern.js';
import { forbidden } from './rules.js';
import type { Writer } from './writer.js';

/** The rows that one mutation field has created. */
export class CreatedRows {
  readonly rows: Map<Table, Row[]> = new Map();
}

/**
 * What a create rule requires of new rows. The rule's relations do not find the new rows themselves, or a new
 * membership would satisfy "members of the team may add members". The first rows of a parent that this field created
 * are the exception. `column` is set if the rule is that of one column.
 */
export function createRequirement(
  writer: Writer,
  change: Insert,
  rows: readonly Draft[],
  filter: Filter,
  column?: Column,
): Requirement {
  const { table } = change;
  const waysToSiblings = testsIn(filter).flatMap((test) =>
    'where' in test && test.relation.holdsKey && leadsTo(test, table) ? [test.relation] : [],
  );
  const newParents = waysToSiblings.map(({ target, to }) => {
    const created = writer.stateOf(CreatedRows).rows.get(target) ?? [];
    return new Set(created.map((row) => fingerprint(to, row)));
  });
  const hasNewParents = ({ values }: Draft): boolean =>
    waysToSiblings.every(({ from }, i) => newParents[i]!.has(fingerprint(from, values)));
  const hiding = change.rows.filter((draft) => !hasNewParents(draft));
  return { rows, filter, hiding, refusal: () => forbidden(table, 'create', { table, action: 'create', column }) };
}
