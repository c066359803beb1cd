import type { Column, Table } from '../../model/types.js';
import { LargeObject } from '../../read/mappings.js';
import { selectRows } from '../../read/rows.js';
import { createObjectsStatement, unlinkObjectsStatement } from '../../sql/statements/large-objects.js';
import { type Change, type Draft, rowsOf } from '../rows/change.js';
import type { Concern } from '../rows/concern.js';
import { together } from '../rows/together.js';
import { forUpkeep, type Writer } from '../rows/writer.js';

/** The oids of the large objects that rows have given up. They are deleted when the field ends. */
class Released {
  readonly oids: unknown[] = [];
}

function objectColumns({ columns }: Table): Column[] {
  return columns.filter(({ mapping }) => mapping?.kind === 'largeObject');
}

function newContents({ table, rows }: Change): { draft: Draft; name: string; content: Buffer }[] {
  return objectColumns(table).flatMap(({ name }) =>
    rows.flatMap((draft) => {
      const value = draft.values[name];
      return value instanceof LargeObject ? [{ draft, name, content: Buffer.from(value.content) }] : [];
    }),
  );
}

async function release(writer: Writer, change: Change, column: Column): Promise<void> {
  const { kind, table, rows } = change;
  const losing = kind === 'delete' ? rows : rows.filter(({ values }) => values[column.name] !== undefined);
  if (kind === 'update' && losing.length === 0) return;
  const query = { table, columns: [column], where: rowsOf(change, losing), lock: 'update' as const };
  for (const { [column.name]: oid } of await selectRows(forUpkeep(writer, table), query)) {
    if (oid !== null) writer.stateOf(Released).oids.push(oid);
  }
}

/** Each row gets an object of its own for a `@gql.largeObject` column, which is deleted with the row or when it is replaced. */
export const largeObjects: Concern = {
  reasons: {
    client: true,
    move: false,
    restore: false,
    shift: false,
    cascade: true,
    orphan: true,
    softDelete: false,
    replace: true,
    history: false,
  },

  before(writer, change) {
    const columns = change.kind === 'insert' ? [] : objectColumns(change.table);
    return columns.length > 0 ? together(columns.map((column) => release(writer, change, column))) : undefined;
  },

  mustPrepare: (_, change) => newContents(change).length > 0,

  async prepare(writer, change) {
    const slots = newContents(change);
    const statement = createObjectsStatement(
      writer,
      slots.map(({ content }) => content),
    );
    for (const [ordinal, oid] of await writer.session.query(statement)) {
      const { draft, name } = slots[Number(ordinal) - 1]!;
      draft.values[name] = Number(oid);
    }
  },

  async atFieldEnd(writer) {
    const { oids } = writer.stateOf(Released);
    if (oids.length > 0) await writer.session.query(unlinkObjectsStatement(writer, oids.splice(0)));
  },
};
