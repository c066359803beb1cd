import { allOf, compares, type Filter } from '../../../filter/filter.js';
import { matching } from '../../../filter/related-rows.js';
import { assumed } from '../../../model/invariant.js';
import type { Column, Provider, Row, Table } from '../../../model/types.js';
import { selectRows } from '../../../read/rows.js';
import { secondDigits } from '../../../read/values.js';
import { fingerprint } from '../../../sql/codec.js';
import { followersOf } from '../../rows/followers.js';
import type { Writer } from '../../rows/writer.js';

let lastTime = 0;

const markOf = ({ softDelete }: Table): Column => assumed(softDelete, 'Only a table with a mark is surveyed.');

/**
 * Chooses the times with which one mutation field marks rows as deleted. A restore knows what went together by an
 * equal time, so rows that go together must store the same one, and related rows that went apart must not.
 */
export class MarkTimes {
  #time?: Date;
  /** Where columns are coarse: the rows that `#time` is known to suit. */
  readonly #surveyed = new Map<Table, Set<unknown>>();

  async timeFor(writer: Writer, table: Table, rows: readonly Row[]): Promise<Date> {
    const step = coarsestStep(writer.model.provider, table);
    if (this.#time && this.#unsurveyed(table, rows).length === 0) return this.#time;
    if (step === 1) return (this.#time ??= new Date((lastTime = Math.max(Date.now(), lastTime + 1))));

    let time = Math.floor((this.#time?.getTime() ?? Date.now()) / step) * step;
    const taken = new Set<number>();
    await this.#survey(writer, table, rows, new Date(time), taken);
    while (taken.has(time)) time += step;
    return (this.#time = new Date(time));
  }

  #unsurveyed(table: Table, rows: readonly Row[]): Row[] {
    return rows.filter((row) => !this.#surveyed.get(table)?.has(fingerprint(table.identity, row)));
  }

  /** Walks every row that could go with these, and collects the recent marks of the rows above and below them. */
  async #survey(writer: Writer, table: Table, rows: readonly Row[], since: Date, taken: Set<number>): Promise<void> {
    const fresh = this.#unsurveyed(table, rows);
    if (fresh.length === 0) return;
    const known = this.#surveyed.get(table) ?? new Set();
    this.#surveyed.set(table, known);
    for (const row of fresh) known.add(fingerprint(table.identity, row));
    const chosen = matching(table.identity, fresh);

    const neighbours = async (other: Table, where: Filter, lock?: 'update'): Promise<Row[]> => {
      const mark = markOf(other);
      const found = await selectRows(writer, { table: other, columns: [...other.identity, mark], where, lock });
      for (const row of this.#unsurveyed(other, found)) {
        if (row[mark.name] instanceof Date) taken.add((row[mark.name] as Date).getTime());
      }
      return found.filter((row) => !row[mark.name]);
    };
    for (const leader of writer.model.tables.filter(({ softDelete }) => softDelete?.kind === 'DateTime')) {
      for (const { rowsAbove } of followersOf(leader).filter(({ relation }) => relation.target === table)) {
        await neighbours(leader, allOf(rowsAbove(chosen), compares(markOf(leader), 'gte', since)));
      }
    }
    for (const { relation, rowsBelow } of followersOf(table).filter(({ relation }) => relation.target.softDelete)) {
      const live = await neighbours(relation.target, rowsBelow(chosen), 'update');
      await this.#survey(writer, relation.target, live, since, taken);
    }
  }
}

/** In milliseconds: the coarsest time that the table, or any that can follow it, can store. */
function coarsestStep(provider: Provider, table: Table): number {
  const tables = new Set([table]);
  for (const leader of tables) {
    for (const { relation } of followersOf(leader)) if (relation.target.softDelete) tables.add(relation.target);
  }
  return Math.max(...[...tables].map((own) => stepOf(provider, markOf(own))));
}

function stepOf(provider: Provider, mark: Column): number {
  return mark.kind === 'DateTime' ? 10 ** Math.max(0, 3 - (secondDigits(mark, provider) ?? 3)) : 1;
}
