import { isInSomeIndex } from '../../model/indexes.js';
import type { Column, Model } from '../../model/types.js';
import type { Statement } from '../../sql/builder.js';
import { oddTimesStatement } from '../../sql/statements/odd-times.js';

/** The rows that are looked at before each use of a column. */
const NEWEST_ROWS = 100;
const LEAST_PAUSE_MS = 60_000;
/** A whole column is looked at again only after so many times as long as that took. */
const PAUSE_FACTOR = 100;

type Run = (statement: Statement) => Promise<unknown[][]>;

interface Finding {
  isInOneForm: boolean;
  /** When to look at the whole column again. */
  expiresAt: number;
}

/**
 * Knows which of a SQLite file's indexed time columns hold only the form that we write. Only there is the index's order
 * that of the times. Another program may write another form at any moment, so what was found is checked again.
 */
export class TimeForms {
  readonly #findings = new Map<Column, Finding>();

  /** A column that cannot be looked at, such as one of a table that is missing, never counts as being in one form. */
  static async learn({ tables }: Model, run: Run): Promise<TimeForms> {
    const forms = new TimeForms();
    for (const column of tables.flatMap(({ columns }) => columns)) {
      if (column.kind !== 'DateTime' || !isInSomeIndex(column)) continue;
      await run(oddTimesStatement(column, NEWEST_ROWS))
        .then(() => forms.#lookAtAll(column, run))
        .catch(() => undefined);
    }
    return forms;
  }

  /** Those of the columns that are in one form now. */
  async among(columns: readonly Column[], run: Run): Promise<ReadonlySet<Column>> {
    const found = new Set<Column>();
    for (const column of new Set(columns)) {
      const finding = this.#findings.get(column);
      if (!finding) continue;
      if (Date.now() > finding.expiresAt) await this.#lookAtAll(column, run);
      else if (finding.isInOneForm && (await run(oddTimesStatement(column, NEWEST_ROWS))).length > 0) {
        finding.isInOneForm = false;
      }
      if (this.#findings.get(column)?.isInOneForm) found.add(column);
    }
    return found;
  }

  async #lookAtAll(column: Column, run: Run): Promise<void> {
    const start = Date.now();
    const isInOneForm = (await run(oddTimesStatement(column))).length === 0;
    const pause = Math.max(LEAST_PAUSE_MS, (Date.now() - start) * PAUSE_FACTOR);
    this.#findings.set(column, { isInOneForm, expiresAt: Date.now() + pause });
  }
}
