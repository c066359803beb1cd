import { matching, reachedFrom } from '../../filter/related-rows.js';
import { ApiError } from '../../model/errors.js';
import type { Column, Relation, Row, Table } from '../../model/types.js';
import { countRows, selectByKeys, selectRows } from '../../read/rows.js';
import { fingerprint, valuesOf } from '../../sql/codec.js';
import { updateEachStatement, updateStatement } from '../../sql/statements/change.js';
import type { Writer } from '../writer.js';
import { cleared, dependentsOf } from './foreign-keys.js';
import { handleColumns } from './handles.js';
import { sendChange } from './send.js';

// A changed key is carried into the rows that point at it: by the database, or here where it has no foreign keys.

/** The rows that point at some others through one relation, as they were before a key changed. */
export interface Dependents {
  relation: Relation;
  /** Empty unless the journal, or the rows that point at these in turn, need them. */
  rows: Row[];
  below: Dependents[];
}

interface KeyChange {
  before: Row;
  after: Row;
}

/** The columns of a table that foreign keys refer to. */
export function referencedColumns(table: Table): Column[] {
  return table.relations.flatMap(({ holdsKey, from }) => (holdsKey ? [] : from));
}

function affectedBy(table: Table, columns: readonly Column[]): Relation[] {
  return dependentsOf(table).filter(({ tag, from }) => !tag && from.some((column) => columns.includes(column)));
}

/** Call this before a write that may change `columns` of the rows. */
export async function readDependents(
  writer: Writer,
  table: Table,
  rows: readonly Row[],
  columns: readonly Column[],
  above: readonly Relation[] = [],
): Promise<Dependents[]> {
  const all: Dependents[] = [];
  for (const relation of rows.length > 0 ? affectedBy(table, columns).filter((other) => !above.includes(other)) : []) {
    const { target, from, to } = relation;
    const copies = to.filter((_, i) => columns.includes(from[i]!));
    const tracked = writer.journal.tracks(target);
    const shown = tracked ? writer.journal.imageQuery(target) : { columns: handleColumns(target) };
    const children =
      tracked || isFollowedBelow(writer, target, copies, [relation])
        ? await selectRows(writer, { table: target, ...shown, where: reachedFrom(relation, rows), lock: 'update' })
        : [];
    all.push({
      relation,
      rows: children,
      below: await readDependents(writer, target, children, copies, [...above, relation]),
    });
  }
  return all;
}

function isFollowedBelow(
  writer: Writer,
  table: Table,
  columns: readonly Column[],
  above: readonly Relation[],
): boolean {
  return affectedBy(table, columns).some(
    (relation) =>
      !above.includes(relation) &&
      (!relation.enforced ||
        writer.journal.tracks(relation.target) ||
        isFollowedBelow(writer, relation.target, relation.to, [...above, relation])),
  );
}

/** Call this after the write, with the rows as they were and as they were stored. */
export async function followKeyChanges(
  writer: Writer,
  table: Table,
  changes: readonly KeyChange[],
  dependents: readonly Dependents[],
): Promise<void> {
  // A trigger can change a key that the write left alone, and nothing was read for that.
  const unread = affectedBy(table, table.columns).filter(
    (other) => !dependents.some(({ relation }) => relation === other),
  );
  await carry(writer, changes, [...dependents, ...unread.map((relation) => ({ relation, rows: [], below: [] }))]);
  writer.handles.follow(
    table,
    changes.map(({ before, after }) => ({ before, after: { ...after } })),
  );
  writer.orphans.reindex();
}

async function carry(writer: Writer, changes: readonly KeyChange[], dependents: readonly Dependents[]): Promise<void> {
  for (const { relation, rows, below } of dependents) {
    const { target, from, to, onUpdate, opposite } = relation;
    const copy = (row: Row): Row => Object.fromEntries(to.map(({ name }, i) => [name, row[from[i]!.name]]));
    const moves = changes
      .filter(({ before, after }) => fingerprint(from, before) !== fingerprint(from, after))
      .map(({ before, after }) => ({
        key: copy(before),
        values: onUpdate === 'SetNull' ? cleared(opposite) : copy(after),
      }));
    if (moves.length === 0) continue;
    if (!relation.enforced) await moveForeignKeys(writer, relation, moves);

    const newKeys = new Map(moves.map(({ key, values }) => [fingerprint(to, key), values]));
    const carried = rows
      .filter((row) => newKeys.has(fingerprint(to, row)))
      .map((before) => ({ before, after: { ...before, ...newKeys.get(fingerprint(to, before)) } }));
    if (writer.journal.tracks(target)) {
      const keys = { columns: target.identity, rows: carried.map(({ after }) => valuesOf(target.identity, after)) };
      const found = await selectByKeys(writer, { table: target, keys, ...writer.journal.imageQuery(target) });
      writer.journal.add(
        target,
        carried.map(({ before }, i) => ({ table: target, before, after: found[i]![0] })),
      );
    }
    await carry(writer, carried, below);
  }
}

async function moveForeignKeys(
  writer: Writer,
  relation: Relation,
  moves: readonly { key: Row; values: Row }[],
): Promise<void> {
  const { table, target, to, onUpdate, opposite } = relation;
  const where = matching(
    to,
    moves.map(({ key }) => key),
  );
  if (onUpdate === 'Cascade') {
    await sendChange(writer, target, updateEachStatement(writer, target, to, moves, {}, { by: to }));
  } else if (onUpdate === 'SetNull' && opposite.nullable) {
    await sendChange(writer, target, updateStatement(writer, target, where, cleared(opposite)));
  } else if ((await countRows(writer, [{ table: target, where }]))[0]) {
    throw new ApiError('RESTRICTED', `This ${table.names.type} cannot change its key while other rows refer to it.`);
  }
}
