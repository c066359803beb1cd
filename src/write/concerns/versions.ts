import type { Column } from '../../model/types.js';
import { Increment } from '../../sql/statements/change.js';
import { supply } from '../rows/change.js';
import type { Concern } from '../rows/concern.js';

/** Starts a new row's `@gql.version` and mark, and moves the version and `@updatedAt` with each update of a row. */
export const versions: Concern = {
  reasons: {
    client: true,
    move: false,
    restore: true,
    shift: false,
    cascade: false,
    orphan: true,
    softDelete: true,
    replace: true,
    history: false,
  },

  before(_, { kind, table, rows }) {
    const { version, softDelete, columns } = table;
    const stamps: [Column, unknown][] = [];
    if (kind === 'insert') {
      if (version && !version.defaultFrom) stamps.push([version, 0]);
      if (softDelete?.kind === 'Boolean') stamps.push([softDelete, false]);
    } else if (kind === 'update') {
      if (version) stamps.push([version, new Increment(1)]);
      for (const column of columns) if (column.updatedAt) stamps.push([column, new Date()]);
    }
    for (const [column, value] of stamps) {
      for (const draft of rows) if (draft.values[column.name] === undefined) supply(draft, column, value);
    }
  },
};
