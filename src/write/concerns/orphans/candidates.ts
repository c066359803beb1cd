import type { Filter } from '../../../filter/filter.js';
import type { Column, Relation, Row, Table } from '../../../model/types.js';
import { selectRows } from '../../../read/rows.js';
import { fingerprint } from '../../../sql/codec.js';
import { forUpkeep, type Writer } from '../../rows/writer.js';

/**
 * The rows that lost an owner during one mutation field, by the relation from that owner. Whether they are orphans
 * is decided when the field ends, so one that finds another owner meanwhile is kept.
 */
class Candidates {
  readonly byRelation = new Map<Relation, Map<unknown, Row>>();
  /** How many changes of keys the maps have been built for. */
  keyChanges = 0;
}

/** The columns by which a candidate is known. */
export function candidateKey({ holdsKey, to, target }: Relation): Column[] {
  return holdsKey ? to : target.identity;
}

function candidatesIn(writer: Writer): Map<Relation, Map<unknown, Row>> {
  const state = writer.stateOf(Candidates);
  const { byRelation } = state;
  if (state.keyChanges !== writer.handles.keyChanges) {
    state.keyChanges = writer.handles.keyChanges;
    for (const [relation, rows] of byRelation) {
      byRelation.set(
        relation,
        new Map([...rows.values()].map((row) => [fingerprint(candidateKey(relation), row), row])),
      );
    }
  }
  return byRelation;
}

export function addCandidates(writer: Writer, relation: Relation, rows: readonly Row[]): void {
  if (rows.length === 0) return;
  const known = candidatesIn(writer).get(relation) ?? new Map<unknown, Row>();
  candidatesIn(writer).set(relation, known);
  for (const row of writer.handles.hold(relation.target, rows)) {
    known.set(fingerprint(candidateKey(relation), row), row);
  }
}

/** Notes that the rows which meet a filter are losing an owner through `relation`. */
export async function noteCandidates(writer: Writer, relation: Relation, where: Filter): Promise<void> {
  const { target: table } = relation;
  addCandidates(
    writer,
    relation,
    await selectRows(forUpkeep(writer, table), { table, columns: candidateKey(relation), where }),
  );
}

/** Notes that these rows have an owner through `relation` again, or have been decided on. */
export function dropCandidates(writer: Writer, relation: Relation, rows: readonly Row[]): void {
  const known = candidatesIn(writer).get(relation);
  if (known) for (const row of rows) known.delete(fingerprint(candidateKey(relation), row));
}

export function isCandidate(writer: Writer, relation: Relation, row: Row): boolean {
  return (
    candidatesIn(writer)
      .get(relation)
      ?.has(fingerprint(candidateKey(relation), row)) ?? false
  );
}

/** The rows that lost an owner through this relation. */
export function candidatesOf(writer: Writer, relation: Relation): Row[] {
  return [...(candidatesIn(writer).get(relation)?.values() ?? [])];
}

/** A table that has candidates, if any has. */
export function tableWithCandidates(writer: Writer): Table | undefined {
  return [...candidatesIn(writer)].find(([, rows]) => rows.size > 0)?.[0].target;
}
