import type { Relation, Row } from '../model/types.js';
import { fingerprint } from '../sql/codec.js';

/**
 * The rows that lost an owner during one mutation field, by the relation from that owner. Whether they are orphans
 * is decided when the field ends, so one that finds another owner meanwhile is kept.
 */
export class Orphans {
  /** How many have been deleted. */
  deleted = 0;
  readonly #candidates = new Map<Relation, Map<unknown, Row>>();

  /** Each row holds its `relation.to` columns, and its identity if it holds the foreign key. */
  add(relation: Relation, rows: readonly Row[]): void {
    if (rows.length === 0) return;
    const known = this.#candidates.get(relation) ?? new Map<unknown, Row>();
    this.#candidates.set(relation, known);
    for (const row of rows) known.set(idOf(relation, row), row);
  }

  keep(relation: Relation, rows: readonly Row[]): void {
    for (const row of rows) this.#candidates.get(relation)?.delete(idOf(relation, row));
  }

  has(relation: Relation, row: Row): boolean {
    return this.#candidates.get(relation)?.has(idOf(relation, row)) ?? false;
  }

  /** Hands over the candidates of one relation: the given one, or any. */
  take(only?: Relation): { relation: Relation; rows: Row[] } | undefined {
    for (const [relation, rows] of this.#candidates) {
      if (only && relation !== only) continue;
      this.#candidates.delete(relation);
      return { relation, rows: [...rows.values()] };
    }
    return undefined;
  }
}

function idOf({ holdsKey, to, target }: Relation, row: Row): unknown {
  return fingerprint(holdsKey ? to : target.identity, row);
}
