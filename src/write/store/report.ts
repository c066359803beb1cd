import { allOf, type Filter, unless } from '../../filter/filter.js';
import { leadsTo } from '../../filter/inspect.js';
import { matching } from '../../filter/related-rows.js';
import { findingOnly } from '../../filter/rewrite.js';
import { handleColumns } from '../../model/handle-columns.js';
import { assumed } from '../../model/invariant.js';
import type { Row, Table } from '../../model/types.js';
import { countRows, selectRows } from '../../read/rows.js';
import { fingerprint } from '../../sql/codec.js';
import type { Selected } from '../../sql/statements/select.js';
import { type Change, type Draft, type Insert, rowsOf, senderOf, type Update } from '../rows/change.js';
import type { Requirement } from '../rows/concern.js';
import { handleOf } from '../rows/handles.js';
import { lostTrackOf } from '../rows/refusals.js';
import { together } from '../rows/together.js';
import type { Writer } from '../rows/writer.js';
import { judgeInBag } from './bag-rules.js';

/** Whether a filter gives the same verdict on the tables as a statement found them, which is how RETURNING sees them. */
function holdsForSnapshot(change: Change, { filter, hiding }: Requirement): boolean {
  return !leadsTo(filter, change.table) || hiding?.length === change.rows.length;
}

/** What is to be learned of a change's rows, and how much of it their statement's RETURNING can tell. */
export class Report {
  /** For the statement. Undefined if it cannot return rows, or need not. */
  readonly returned?: Selected;
  readonly #writer: Writer;
  readonly #change: Insert | Update;
  readonly #requirements: readonly Requirement[];
  /** The requirements that `returned` tests, by the name of the test. */
  readonly #tested = new Map<Requirement, string>();
  /** What RETURNING gave for each row, where that is the row as it stays. */
  readonly #finalRows = new Map<Draft, Row>();
  readonly #isFinal: boolean;

  constructor(writer: Writer, change: Insert | Update, requirements: readonly Requirement[] = []) {
    this.#writer = writer;
    this.#change = change;
    this.#requirements = requirements;
    const { table, kind } = change;
    change.needsHandles ||= requirements.length > 0 || !!change.image;
    this.#isFinal = table.keepsReturnedRows === true && (kind === 'insert' || !change.companions?.length);
    const canReturn = kind === 'insert' ? change.needsHandles : !change.where && !change.lift && !change.byDatabase;
    if (!writer.dialect.supportsReturning || !canReturn) return;

    const tests: Record<string, Filter> = {};
    const judgedNow = this.#isFinal && !(kind === 'insert' && change.nested);
    for (const [i, requirement] of requirements.entries()) {
      if (!judgedNow || !holdsForSnapshot(change, requirement)) continue;
      tests[`$${i}`] = requirement.filter;
      this.#tested.set(requirement, `$${i}`);
    }
    this.returned = { ...((this.#isFinal && change.image) || { columns: handleColumns(table) }), tests };
  }

  /** Takes note of a row that a statement made with `returned` gave. */
  noteReturned(draft: Draft, row: Row): void {
    if (this.#isFinal) this.#finalRows.set(draft, row);
  }

  /**
   * Gives each draft its image. A row is read back unless RETURNING told all, and also if `unsure` of its key.
   * `rows` has the handle that each draft is thought to have now, and the result the one that it has.
   */
  async complete(rows: ReadonlyMap<Draft, Row>, unsure = false): Promise<Map<Draft, Row>> {
    const { table, image } = this.#change;
    const unknown = image || unsure ? [...rows].filter(([draft]) => !this.#finalRows.has(draft)) : [];
    const expected = unknown.map(([, row]) => row);
    const query = { table, ...(image ?? { columns: handleColumns(table) }), where: matching(table.identity, expected) };
    const found =
      unknown.length > 0 ? pairUp(table, expected, await selectRows(senderOf(this.#writer, this.#change), query)) : [];
    const known = new Map([...rows, ...this.#finalRows, ...unknown.map(([draft], i) => [draft, found[i]!] as const)]);
    if (image) {
      for (const [draft, row] of known) {
        draft.stored = Object.fromEntries(image.columns.map(({ name }) => [name, row[name]]));
      }
    }
    return new Map([...known].map(([draft, row]) => [draft, handleOf(table, row)]));
  }

  /** Throws for a requirement that RETURNING showed to be broken, and gives those that it could not judge. */
  judge(): Requirement[] {
    return this.#requirements.filter((requirement) => {
      const test = this.#tested.get(requirement);
      const rows = requirement.rows.map((draft) => this.#finalRows.get(draft));
      if (!test || rows.includes(undefined)) return true;
      if (rows.some((row) => !row?.[test])) throw requirement.refusal();
      return false;
    });
  }
}

/** Judges requirements on the rows as the tables hold them now, in one statement. */
export function judgeStored(
  writer: Writer,
  change: Change,
  requirements: readonly Requirement[],
): Promise<void> | undefined {
  if (requirements.length === 0) return undefined;
  const { table } = change;
  if (table.isBag) return together(requirements.map((own) => judgeInBag(writer, change, own))).then(() => undefined);
  const sets = requirements.map(({ rows, filter, hiding = [] }) => {
    const rule = hiding.length > 0 ? findingOnly(filter, table, unless(rowsOf(change, hiding))) : filter;
    return { table, where: allOf(rowsOf(change, rows), rule) };
  });
  return countRows(writer, sets).then((counts) => {
    const broken = requirements.find(({ rows }, i) => counts[i] !== rows.length);
    if (broken) throw broken.refusal();
  });
}

/** Puts the rows that the database gave in the order of those that were expected. One of them may have another key. */
export function pairUp(table: Table, expected: readonly Row[], found: readonly Row[]): Row[] {
  const byKey = new Map(found.map((row) => [fingerprint(table.identity, row), row]));
  const pairs = expected.map((row) => {
    const key = fingerprint(table.identity, row);
    const match = byKey.get(key);
    if (!table.isBag) byKey.delete(key);
    return match;
  });
  const [leftOver] = table.isBag ? [] : byKey.values();
  if (pairs.filter((row) => !row).length > (leftOver ? 1 : 0)) throw lostTrackOf(table);
  return pairs.map((row) => row ?? assumed(leftOver, 'A row without a match has the one that is left over.'));
}
