import { compares } from '../../filter/filter.js';
import { annotation } from '../../model/annotations.js';
import { badColumns } from '../../model/column-error.js';
import type { Column } from '../../model/types.js';
import { integerRange } from '../../read/values.js';
import { Increment } from '../../sql/statements/change.js';
import { type Concern, ONLY_CLIENT } from '../rows/concern.js';
import { forbiddenColumn } from '../rows/rules.js';
import type { Writer } from '../rows/writer.js';

function boundsOf({ model }: Writer, column: Column): [bound: string, limit: string][] {
  const declared = annotation(column, 'range')?.named ?? [];
  // Only SQLite lets a sum outgrow its column.
  const [min, max] = model.provider === 'sqlite' && /Int/.test(column.kind) ? integerRange(column) : [];
  return [...declared, ...(min === undefined ? [] : Object.entries({ min: String(min), max: String(max) }))];
}

/** A column that is incremented stays within its `@gql.range` and its type. */
export const sums: Concern = {
  reasons: ONLY_CLIENT,

  before(_, { rows }) {
    // A range error would reveal a hidden value.
    for (const { unseen = [], given } of rows) {
      const hidden = unseen.find(({ name }) => given[name] instanceof Increment);
      if (hidden) throw forbiddenColumn(hidden, 'read');
    }
  },

  requires(writer, change) {
    return (change.kind === 'update' ? change.table.columns : []).flatMap((column) => {
      const rows = change.rows.filter(
        ({ given, values }) => given[column.name] instanceof Increment && values[column.name] instanceof Increment,
      );
      return (rows.length > 0 ? boundsOf(writer, column) : []).map(([bound, limit]) => {
        const isMin = bound === 'min';
        const isWhole = /^-?\d+$/.test(limit) || !/Int/.test(column.kind);
        const value = isWhole ? limit : (isMin ? Math.ceil : Math.floor)(Number(limit));
        const message = `After the increment, ${column.fieldName} must be at ${isMin ? 'least' : 'most'} ${limit}.`;
        return {
          rows,
          filter: compares(column, isMin ? 'gte' : 'lte', value),
          refusal: () => badColumns([column], 'range', message),
        };
      });
    });
  },
};
