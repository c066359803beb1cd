import type { Filter } from '../../filter/filter.js';
import type { Relation, Row, Table } from '../../model/types.js';
import { selectRows } from '../../read/rows.js';
import { fingerprint } from '../../sql/codec.js';
import type { HeldHandles } from '../rows/held-handles.js';
import type { Writer } from '../writer.js';

/**
 * The rows that lost an owner during one mutation field, by the relation from that owner. Whether they are orphans
 * is decided when the field ends, so one that finds another owner meanwhile is kept.
 */
export class Orphans {
  /** How many have been deleted. */
  deleted = 0;
  readonly #handles: HeldHandles;
  readonly #candidates = new Map<Relation, Map<unknown, Row>>();

  constructor(handles: HeldHandles) {
    this.#handles = handles;
  }

  /** Each row holds its `relation.to` columns, and its identity if it holds the foreign key. */
  add(relation: Relation, rows: readonly Row[]): void {
    if (rows.length === 0) return;
    const known = this.#candidates.get(relation) ?? new Map<unknown, Row>();
    this.#candidates.set(relation, known);
    for (const row of this.#handles.hold(relation.target, rows)) known.set(idOf(relation, row), row);
  }

  keep(relation: Relation, rows: readonly Row[]): void {
    for (const row of rows) this.#candidates.get(relation)?.delete(idOf(relation, row));
  }

  has(relation: Relation, row: Row): boolean {
    return this.#candidates.get(relation)?.has(idOf(relation, row)) ?? false;
  }

  /** The rows that lost an owner through this relation. */
  of(relation: Relation): Row[] {
    return [...(this.#candidates.get(relation)?.values() ?? [])];
  }

  /** Files the candidates anew, after a change of keys has been followed into their rows. */
  reindex(): void {
    for (const [relation, rows] of this.#candidates) {
      this.#candidates.set(relation, new Map([...rows.values()].map((row) => [idOf(relation, row), row])));
    }
  }

  /** A table that has candidates, if any has. */
  nextTable(): Table | undefined {
    return [...this.#candidates].find(([, rows]) => rows.size > 0)?.[0].target;
  }
}

function idOf({ holdsKey, to, target }: Relation, row: Row): unknown {
  return fingerprint(holdsKey ? to : target.identity, row);
}

/** Notes that the rows which meet a filter are losing an owner through `relation`. */
export async function noteCandidates(writer: Writer, relation: Relation, where: Filter): Promise<void> {
  const { target: table, holdsKey, to } = relation;
  const columns = holdsKey ? to : table.identity;
  writer.orphans.add(relation, await selectRows(writer, { table, columns, where }));
}
