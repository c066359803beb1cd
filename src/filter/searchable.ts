import { isIndexed } from '../model/indexes.js';
import type { Column, Relation, Table } from '../model/types.js';
import type { Comparison, Filter } from './filter.js';
import { isPlainComparison, requiredTests } from './inspect.js';

// Whether the schema's indexes can find a filter's rows, without a scan of the table.

export function comparesWholeValue({ operator }: Comparison): boolean {
  return ['equals', 'in', 'lt', 'lte', 'gt', 'gte'].includes(operator);
}

/** Whether a key that is read from one end of a relation, and sent back as a value, finds just what a join would. */
function keysCarryOver({ from, to }: Relation): boolean {
  const typeOf = ({ kind, native, stored }: Column): string =>
    kind === 'String' ? `${native?.name === 'VarChar' ? 'Text' : (native?.name ?? 'Text')} ${stored?.type}` : kind;
  return from.every(
    (column, i) => ['Int', 'BigInt', 'String', 'Enum'].includes(column.kind) && typeOf(column) === typeOf(to[i]!),
  );
}

/** Whether indexes lead to a superset of a filter's rows, if need be by starting from the far end of a relation. */
export function isSearchable(filter: Filter): boolean {
  switch (filter.kind) {
    case 'and':
      return filter.parts.some(isSearchable);
    case 'or':
      return filter.parts.every(isSearchable);
    case 'asClient':
      return isSearchable(filter.part);
    case 'some':
    case 'is':
      return isIndexed(filter.relation.from) && keysCarryOver(filter.relation) && isSearchable(filter.where);
    case 'relatedTo':
      return filter.wheres.every(isSearchable);
    default:
      return isPlainComparison(filter) && comparesWholeValue(filter) && isIndexed([filter.column]);
  }
}

/** Whether all the rows that a filter finds have one and the same parent, by an indexed foreign key. */
export function namesOneParent(table: Table, filter: Filter): boolean {
  const fixed = requiredTests(filter).flatMap((test) =>
    isPlainComparison(test) && test.operator === 'equals' && test.value !== null ? test.column : [],
  );
  return table.relations.some(
    ({ holdsKey, from }) => holdsKey && from.every((column) => fixed.includes(column)) && isIndexed(from),
  );
}
